// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-drawn-walls.h"

#include "uwb-wall-line.h"

#include "ns3/uwb-track.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_PASSED_LINES = 20000;
constexpr double FARTHEST_ON_GLOBE_M = 5e4; //!< within which the globe is flat to 1 in 30,000
constexpr double THICKEST_PANE_M = 0.05;
constexpr double SHORTEST_WALL_M = 1e-4;

[[maybe_unused]] InputError
RefuseFormat(const InputStream& stream, const std::string& format, const std::string& library)
{
    return InputError(stream.path.string() + ": this build reads no " + format + ", for lack of " +
                      library);
}

/** \return whether a file starts with DXF's group for a section, after any comments */
bool
IsDxf(const InputStream& stream)
{
    std::vector<std::string_view> lines = stream.ListHeadLines();
    const auto getWord = [&](size_t i) {
        return i < lines.size() ? Join(SplitWords(lines[i], " \t"), " ") : "";
    };
    size_t i = 0;
    while (i < lines.size() && (getWord(i).empty() || getWord(i) == "999"))
    {
        i += getWord(i).empty() ? 1 : 2;
    }
    return getWord(i) == "0" && getWord(i + 1) == "SECTION";
}

std::optional<Drawing>
ReadAnyDrawing(InputStream& stream, [[maybe_unused]] const DrawingRequest& request)
{
    const std::string_view head = stream.GetHead();
    const std::string_view start = head.substr(0, head.find_first_not_of(" \t\r\n[") + 1);
    if (stream.IsXml())
    {
#if defined(COOP_UWB_LACKS_EXPAT) || defined(COOP_UWB_LACKS_SVGPP)
        throw RefuseFormat(stream, "SVG", "Expat or SVG++");
#else
        return ReadSvg(stream);
#endif
    }
    if (!start.empty() && start.back() == '{')
    {
        return ReadGeoJson(stream, request.origin);
    }
    if (IsDxf(stream))
    {
#ifdef COOP_UWB_LACKS_DXFLIB
        throw RefuseFormat(stream, "DXF", "dxflib");
#else
        return ReadDxf(stream);
#endif
    }
    return std::nullopt;
}

/** \throw InputError if walls are too large or too small for their unit to be the one that is meant
 */
void
CheckDrawnSize(const Drawing& drawing, std::vector<WallLine> lines)
{
    constexpr double LONGEST_USUAL_M = 150;
    constexpr double LONGEST_IN_METRES = 40; // a room of 4 m has 400 cm, or 157 inches
    Eigen::AlignedBox2d box;
    double restM = 0;
    for (const WallLine& line : lines)
    {
        box.extend(line.from).extend(line.to);
        restM += line.GetLengthM() / 2;
    }
    std::sort(lines.begin(), lines.end(), [](const WallLine& a, const WallLine& b) {
        return (a.to - a.from).squaredNorm() < (b.to - b.from).squaredNorm();
    });
    // Half of all the length is in lines up to this one.
    const auto usual = std::find_if(lines.begin(), lines.end() - 1, [&](const WallLine& line) {
        return (restM -= line.GetLengthM()) <= 0;
    });
    const std::string size = SpellSpan(box.sizes().x(), box.sizes().x()) + " by " +
                             SpellSpan(box.sizes().y(), box.sizes().y());
    // A few lines may be one screen, but many are a floor.
    const bool small = box.sizes().maxCoeff() < (lines.size() > 100  ? 5
                                                 : lines.size() > 20 ? 2.5
                                                                     : 0.9);
    // What has no unit in SVG is mostly pixels.
    const bool pixels =
        drawing.format == "SVG" && drawing.GetExtent().sizes().maxCoeff() > LONGEST_USUAL_M;
    if (!drawing.unitM &&
        (small || pixels || drawing.imperial || usual->GetLengthM() > LONGEST_IN_METRES) &&
        !(drawing.hasFeatures && !small && !drawing.imperial &&
          usual->GetLengthM() <= LONGEST_USUAL_M))
    {
        throw InputError(
            std::string(drawing.imperial ? "it may be in inches or feet, but " : "it ") +
            "states no unit, and its walls span " + size +
            "; give the metres that one unit is with walls_scale, such as 0.001 for millimetres");
    }
    if (drawing.unitM && !drawing.origin && (small || usual->GetLengthM() > LONGEST_USUAL_M))
    {
        throw InputError("in " + drawing.unitName + ", as it states, its walls span " + size +
                         " m; give the factor to their true size with walls_scale, such as 100 for "
                         "a plan at 1:100, or 1");
    }
}

/** \return the storey of a line of DXF: its z, in whole metres */
std::string
NameStorey(const DrawnLine& line, double unitM)
{
    return FormatNumber(std::round(unitM * line.elevation));
}

/** \throw InputError if a DXF drawing has walls on several storeys, and a level does not choose one
 */
void
CheckStoreys(const Drawing& drawing,
             const std::vector<std::optional<WallKind>>& kinds,
             double unitM,
             const std::string& level)
{
    std::map<double, double> lengths; // by z
    double whole = 0;
    for (const DrawnLine& line : drawing.lines)
    {
        const double length = kinds[line.layer] ? (line.to - line.from).norm() : 0;
        lengths[std::isfinite(line.elevation) ? std::round(unitM * line.elevation) : 0] += length;
        whole += length;
    }
    // Lintels and stray lines have a z too, but little length.
    std::set<std::string> levels;
    double lastM = -HUGE_VAL;
    for (const auto& [heightM, length] : lengths)
    {
        if (level.empty() ? length > whole / 6 && heightM >= lastM + 2 : length > 0)
        {
            levels.insert(FormatNumber(lastM = heightM));
        }
    }
    CheckLevel(levels, level);
}

/** \return how a drawing's numbers became metres */
std::string
DescribeDrawnUnit(const Drawing& drawing, const DrawingRequest& request)
{
    const std::string scale = request.scale ? FormatNumber(*request.scale) : "";
    return drawing.unitM   ? " in " + drawing.unitName + (scale.empty() ? "" : " times " + scale)
           : scale.empty() ? ", which states no unit, in metres (see walls_scale)"
                           : " in units of " + scale + " m";
}

void
NoteDrawing(const std::string& path,
            const Drawing& drawing,
            const std::vector<std::optional<WallKind>>& kinds,
            DrawnWalls& result)
{
    std::vector<std::string> passed;
    if (const std::string layers = ListLayers(drawing, [&](size_t i) { return !kinds[i]; });
        !layers.empty())
    {
        passed.push_back("the layers " + layers + ", which [[layer]] can make walls");
    }
    std::vector<std::string> others;
    for (const auto& [kind, count] : drawing.others)
    {
        others.push_back(std::to_string(count) + " " + Printable(kind));
    }
    passed.insert(passed.end(), others.empty() ? 0 : 1, Join(others, ", "));
    if (!passed.empty())
    {
        result.notes.insert("passed over in " + path + ": " + Join(passed, "; "));
    }
    const std::string bare = ListLayers(drawing, [&](size_t i) {
        return kinds[i] && kinds[i]->material.empty() && !kinds[i]->lossDb;
    });
    if (!bare.empty())
    {
        result.notes.insert("the walls on " + bare + " of " + path +
                            " have no material; give them one with [[layer]], or with --set "
                            "layer.NAME.material=brick");
    }
}

/** Keeps the longest of some lines, which are no walls. */
void
KeepPassedOver(std::vector<WallLine>& lines, DrawnWalls& result)
{
    std::stable_sort(lines.begin(), lines.end(), [](const WallLine& a, const WallLine& b) {
        return (a.to - a.from).squaredNorm() > (b.to - b.from).squaredNorm();
    });
    for (size_t i = 0; i < std::min(lines.size(), MAX_PASSED_LINES); ++i)
    {
        result.passedOver.push_back(
            {lines[i].from.x(), lines[i].from.y(), lines[i].to.x(), lines[i].to.y()});
    }
}

/** Makes the walls of centre lines, in the order of the file. \return how many there are, and where
 */
std::string
ListWalls(const std::string& origin,
          std::vector<WallLine>& lines,
          const std::vector<const WallKind*>& kinds,
          size_t drawnLines,
          DrawnWalls& result)
{
    std::stable_sort(lines.begin(), lines.end(), [](const WallLine& a, const WallLine& b) {
        return a.place < b.place;
    });
    Area extent{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    size_t paired = 0;
    const auto tidy = [&](const PlanPoint& point) {
        extent.Include(point.x(), point.y());
        return PlanPoint((1e6 * point).array().round() / 1e6);
    };
    for (const WallLine& line : lines)
    {
        WallKind kind = *kinds[line.kind];
        paired += line.thicknessM > 0 ? 1 : 0;
        // The lines of a window are those of its sills.
        if (!kind.thicknessM && line.thicknessM > 0 &&
            (kind.material != "glass" || line.thicknessM <= THICKEST_PANE_M))
        {
            kind.thicknessM = std::round(1e3 * line.thicknessM) / 1e3;
        }
        result.walls.push_back(
            {tidy(line.from), tidy(line.to), kind, origin + std::to_string(line.place)});
    }
    return SpellCount(lines.size(), "wall") + " from " + SpellCount(drawnLines, "line") +
           (paired > 0 ? ", " + std::to_string(paired) + " of them between two faces" : "") + ", " +
           SpellExtent(extent);
}

DrawnWalls
MakeWalls(const std::string& path, const Drawing& drawing, const DrawingRequest& request)
{
    DrawnWalls result;
    const double unitM = drawing.unitM.value_or(1) * request.scale.value_or(1);
    const auto kindOfLayer = ClassifyLayers(drawing,
                                            drawing.drawsSizes ? unitM : 1,
                                            request.layers,
                                            request.level,
                                            result.notes);
    const bool storeyed = drawing.drawsSizes && !request.level.empty();
    std::map<WallKind, uint32_t> numbers;
    std::vector<const WallKind*> kinds;
    std::vector<double> maxThicknessM;
    std::vector<WallLine> lines;
    std::vector<WallLine> passed;
    for (const DrawnLine& drawn : drawing.lines)
    {
        WallLine line{unitM * drawn.from + request.offsetM,
                      unitM * drawn.to + request.offsetM,
                      0,
                      drawn.place};
        if (const std::optional<WallKind>& kind = kindOfLayer[drawn.layer];
            !kind || (storeyed && NameStorey(drawn, unitM) != request.level))
        {
            passed.push_back(line);
        }
        else if (line.GetLengthM() >= SHORTEST_WALL_M || !request.scale)
        {
            const auto [entry, fresh] = numbers.try_emplace(*kind, kinds.size());
            kinds.insert(kinds.end(), fresh ? 1 : 0, &entry->first);
            maxThicknessM.resize(kinds.size(), kind->maxThicknessM);
            line.kind = entry->second;
            lines.push_back(line);
        }
    }
    NoteDrawing(path, drawing, kindOfLayer, result);
    if (!request.scale && !lines.empty())
    {
        CheckDrawnSize(drawing, lines);
    }
    if (drawing.drawsSizes)
    {
        CheckStoreys(drawing, kindOfLayer, unitM, request.level);
    }
    if (lines.empty())
    {
        throw InputError("it has no walls" +
                         (result.notes.empty() ? "" : "; " + *result.notes.rbegin()));
    }
    const auto isFar = [&](const WallLine& line) {
        return (line.from - request.offsetM).norm() > FARTHEST_ON_GLOBE_M * unitM;
    };
    if (drawing.origin && std::any_of(lines.begin(), lines.end(), isFar))
    {
        throw InputError("some of its walls are over 50 km from the origin, which origin_deg = "
                         "[longitude, latitude] puts near them");
    }

    const auto isTiny = [](const WallLine& line) {
        return !(line.GetLengthM() >= SHORTEST_WALL_M);
    };
    lines.erase(std::remove_if(lines.begin(), lines.end(), isTiny), lines.end());
    const size_t drawnLines = lines.size();
    WorkLimit limit;
    PairArcs(lines, maxThicknessM, limit);
    lines = PairFaces(std::move(lines), maxThicknessM, limit);
    lines.erase(std::remove_if(lines.begin(), lines.end(), isTiny), lines.end());
    JoinWalls(lines, limit);
    lines.erase(std::remove_if(lines.begin(), lines.end(), isTiny), lines.end());
    if (lines.size() > MAX_DRAWN_WALLS)
    {
        throw InputError("it has " + std::to_string(lines.size()) +
                         " walls, and a drawing at most " + std::to_string(MAX_DRAWN_WALLS));
    }
    result.notes.insert(path + " is read as " + drawing.format +
                        DescribeDrawnUnit(drawing, request) + ": " +
                        ListWalls(path + (drawing.hasFeatures ? ": feature " : ":"),
                                  lines,
                                  kinds,
                                  drawnLines,
                                  result));
    KeepPassedOver(passed, result);
    result.origin = drawing.origin;
    return result;
}

} // namespace

std::optional<DrawnWalls>
ReadDrawnWalls(InputStream& stream, const DrawingRequest& request)
{
    const std::optional<Drawing> drawing = ReadAnyDrawing(stream, request);
    return BlamePlace(stream.path.string(), [&] {
        return drawing ? std::optional(MakeWalls(stream.path.string(), *drawing, request))
                       : std::nullopt;
    });
}

} // namespace ns3::uwb
