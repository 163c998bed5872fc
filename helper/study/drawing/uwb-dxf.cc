// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-drawing.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-track.h"

#include <boost/algorithm/string.hpp>
#include <dxflib/dl_creationadapter.h>
#include <dxflib/dl_dxf.h>
#include <iconv.h>

#include <set>
#include <sstream>

namespace ns3::uwb
{

namespace
{

constexpr size_t LONGEST_DXF_NAME = 255;
constexpr size_t MAX_DXF_TAGS = 8;
constexpr double DXF_DEGREE = M_PI / 180;

using DxfPlacement = Eigen::AffineCompact3d; //!< a block may stand upright, as a window does

/** The values of $INSUNITS that a building may have. */
const std::map<int, std::pair<double, const char*>>&
GetDxfUnits()
{
    static const std::map<int, std::pair<double, const char*>> units{
        {1, {0.0254, "inches"}},
        {2, {0.3048, "feet"}},
        {3, {1609.344, "miles"}},
        {4, {1e-3, "millimetres"}},
        {5, {1e-2, "centimetres"}},
        {6, {1, "metres"}},
        {7, {1e3, "kilometres"}},
        {10, {0.9144, "yards"}},
        {14, {0.1, "decimetres"}},
        {21, {1200.0 / 3937, "US survey feet"}}};
    return units;
}

/** The model space, or a block. */
struct DxfBlock
{
    /** An outline, or copies of another block. */
    struct Part
    {
        size_t line;
        std::string layer;
        DxfPlacement placement;
        Eigen::Vector3d rise; //!< by which its lines are extruded
        Outline outline{};
        double width = 0;
        std::string block{};
        std::array<int, 2> copies{1, 1};
        std::array<Eigen::Vector3d, 2>
            steps{}; //!< from a copy to the next in a row, and in a column
    };

    Eigen::Vector3d base = Eigen::Vector3d::Zero();
    std::vector<Part> parts;
    std::map<std::string, size_t> others; //!< as in a Drawing, and counted once
    double size = NAN;                    //!< its lines and copies, with those of the blocks in it
};

/** Takes what dxflib finds. */
class DxfEntities : public DL_CreationAdapter
{
  public:
    void setVariableInt(const std::string& key, int value, int /* code */) override
    {
        if (const auto unit = GetDxfUnits().find(value);
            key == "$INSUNITS" && unit != GetDxfUnits().end())
        {
            std::tie(drawing.unitM, drawing.unitName) = unit->second;
        }
        drawing.imperial = drawing.imperial || (key == "$MEASUREMENT" && value == 0);
    }

    void setVariableString(const std::string& key,
                           const std::string& value,
                           int /* code */) override
    {
        // From AutoCAD 2007 on, text is UTF-8 whatever the code page.
        m_unicode = m_unicode || (key == "$ACADVER" && value >= "AC1021");
        if (key == "$DWGCODEPAGE" && boost::istarts_with(value, "ANSI_"))
        {
            m_codePage = "CP" + value.substr(5);
        }
    }

    void addLayer(const DL_LayerData& data) override
    {
        const bool frozen = (data.flags & 1) != 0;
        hidden[Fold(data.name)] = frozen || reader.getIntValue(62, 0) < 0;
    }

    void addBlock(const DL_BlockData& data) override
    {
        m_block = &blocks[Fold(data.name)];
        m_block->base = {data.bpx, data.bpy, data.bpz};
    }

    void endBlock() override
    {
        m_block = &model;
    }

    void addLine(const DL_LineData& data) override
    {
        DxfBlock::Part& part = AddPart(false);
        part.outline = {{0, 0}, {1, 0}};
        part.placement.translation() << data.x1, data.y1, data.z1;
        part.placement.linear().col(0) << data.x2 - data.x1, data.y2 - data.y1, data.z2 - data.z1;
    }

    void addArc(const DL_ArcData& data) override
    {
        AppendArc(Eigen::Translation2d(data.cx, data.cy) * Placement(Eigen::Scaling(data.radius)),
                  DXF_DEGREE * data.angle1,
                  FindSweep(DXF_DEGREE * (data.angle2 - data.angle1)),
                  AddPart(true).outline);
    }

    void addCircle(const DL_CircleData& data) override
    {
        addArc({data.cx, data.cy, data.cz, data.radius, 0, 360});
    }

    void addEllipse(const DL_EllipseData& data) override
    {
        const double minor = std::copysign(data.ratio, reader.getRealValue(230, 1));
        Placement ellipse;
        ellipse.matrix() << data.mx, -minor * data.my, data.cx, data.my, minor * data.mx, data.cy;
        AppendArc(ellipse,
                  data.angle1,
                  FindSweep(data.angle2 - data.angle1),
                  AddPart(false).outline);
    }

    void addTrace(const DL_TraceData& data) override
    {
        Outline& outline = AddPart(true).outline;
        for (const int corner : {0, 1, reader.hasValue(13) ? 3 : 2, 2, 0})
        {
            outline.emplace_back(data.x[corner], data.y[corner]);
        }
    }

    void addSolid(const DL_SolidData& data) override
    {
        addTrace(data);
    }

    void addPolyline(const DL_PolylineData& data) override
    {
        constexpr int SPATIAL = 8;
        constexpr int MESH = 16 | 64;
        m_polyline = (data.flags & MESH) == 0 ? &AddPart((data.flags & SPATIAL) == 0) : nullptr;
        m_closed = (data.flags & 1) != 0;
        if (m_polyline == nullptr)
        {
            CountOther("mesh");
            return;
        }
        m_polyline->width = reader.getRealValue(43, reader.getRealValue(40, 0));
    }

    void addVertex(const DL_VertexData& data) override
    {
        constexpr int SPLINE_FRAME = 16;
        if (m_polyline != nullptr && (reader.getIntValue(70, 0) & SPLINE_FRAME) == 0)
        {
            GoTo({data.x, data.y}, m_polyline->outline);
            m_bulge = data.bulge;
        }
    }

    void endEntity() override
    {
        if (m_polyline != nullptr && m_closed && !m_polyline->outline.empty())
        {
            GoTo(PlanPoint(m_polyline->outline[0]), m_polyline->outline);
        }
        m_polyline = nullptr;
    }

    void addInsert(const DL_InsertData& data) override
    {
        DxfBlock::Part& part = AddPart(true);
        part.block = Fold(data.name);
        part.placement.translate(Eigen::Vector3d(data.ipx, data.ipy, 0))
            .rotate(Eigen::AngleAxisd(DXF_DEGREE * data.angle, Eigen::Vector3d::UnitZ()));
        part.copies = {std::max(data.cols, 1), std::max(data.rows, 1)};
        part.steps = {data.colSp * part.placement.linear().col(0),
                      data.rowSp * part.placement.linear().col(1)};
        part.placement.scale(Eigen::Vector3d(data.sx, data.sy, data.sz));
    }

    /** Counts a thing that is no line. */
    void CountOther(const std::string& kind)
    {
        constexpr size_t MAX_KINDS = 100;
        ++m_block->others[m_block->others.size() < MAX_KINDS ? kind : "other"];
    }

    /** \return a name in UTF-8 */
    std::string Decode(std::string name) const
    {
        const auto isPlain = [](char letter) { return (letter & 0x80) == 0; };
        if (m_unicode || m_codePage.empty() || std::all_of(name.begin(), name.end(), isPlain))
        {
            return name;
        }
        std::string text(4 * name.size(), '\0');
        std::array next{name.data(), text.data()};
        std::array left{name.size(), text.size()};
        iconv_t converter = iconv_open("UTF-8", m_codePage.c_str());
        if (reinterpret_cast<intptr_t>(converter) == -1)
        {
            return name;
        }
        iconv(converter, next.data(), left.data(), &next[1], &left[1]);
        iconv_close(converter);
        return text.substr(0, text.size() - left[1]);
    }

    /** \return a name as it is compared */
    static std::string Fold(const std::string& name)
    {
        return boost::to_upper_copy(name, std::locale::classic());
    }

    DL_Dxf reader;
    Drawing drawing;
    DxfBlock model;
    std::map<std::string, DxfBlock> blocks;
    std::map<std::string, bool> hidden; //!< by layer
    size_t line = 0;                    //!< of the entity that is reported next

  private:
    static double FindSweep(double turn)
    {
        const double rest = std::fmod(turn, 2 * M_PI);
        return rest > 1e-5 ? rest : rest + 2 * M_PI;
    }

    /** \param planar whether its coordinates are those of its own plane */
    DxfBlock::Part& AddPart(bool planar)
    {
        m_polyline = nullptr;
        const Eigen::Vector3d normal = Eigen::Vector3d(getExtrusion()->getDirection()).normalized();
        DxfBlock::Part& part =
            m_block->parts.emplace_back(DxfBlock::Part{line,
                                                       reader.getStringValue(8, "0"),
                                                       DxfPlacement::Identity(),
                                                       reader.getRealValue(39, 0) * normal});
        if (planar && normal.norm() > 0)
        {
            // DXF's "arbitrary axis algorithm", by which a mirrored copy has its x reversed.
            const bool level = normal.head<2>().cwiseAbs().maxCoeff() < 1.0 / 64;
            const Eigen::Vector3d x =
                Eigen::Vector3d::Unit(level ? 1 : 2).cross(normal).normalized();
            part.placement.matrix() << x, normal.cross(x), normal,
                getExtrusion()->getElevation() * normal;
        }
        return part;
    }

    /** Goes on to a vertex, along the arc of the last one's bulge. */
    void GoTo(const PlanPoint& to, Outline& outline) const
    {
        if (!outline.empty() && std::abs(m_bulge) > 1e-6)
        {
            const PlanPoint from = outline.back();
            const PlanPoint left((from - to).y(), (to - from).x());
            const PlanPoint centre = (from + to) / 2 + (1 / m_bulge - m_bulge) / 4 * left;
            const PlanPoint arm = from - centre;
            AppendArc(Eigen::Translation2d(centre) * Placement(Eigen::Scaling(arm.norm())),
                      std::atan2(arm.y(), arm.x()),
                      4 * std::atan(m_bulge),
                      outline);
            outline.pop_back();
        }
        outline.push_back(to);
    }

    DxfBlock* m_block = &model;
    DxfBlock::Part* m_polyline = nullptr;
    bool m_closed = false;
    double m_bulge = 0;
    bool m_unicode = false;
    std::string m_codePage;
};

/**
 * Gives dxflib the groups that a floor plan needs, once they are checked. It would take any word
 * for the number 0, believe any count of vertices, and never get past a long line.
 */
class DxfGate
{
  public:
    explicit DxfGate(DxfEntities& entities)
        : m_entities(entities)
    {
    }

    void Take(size_t line, std::string_view text)
    {
        text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
        text = text.substr(0, text.find_last_not_of(" \t") + 1);
        if (ended || (m_code < 0 && text.empty()))
        {
            return;
        }
        if (m_code < 0)
        {
            m_code = static_cast<int>(ReadValue(std::string(text), "group code", 0, 1071));
            return;
        }
        const int code = std::exchange(m_code, -1);
        if (code == 0 || code == 9)
        {
            Close();
            m_type = text.substr(0, LONGEST_DXF_NAME);
            m_line = line - 1;
            ended = text == "EOF";
            m_drawn =
                IsAmong(text,
                        "LINE LWPOLYLINE POLYLINE VERTEX ARC CIRCLE ELLIPSE SOLID TRACE INSERT");
            m_wanted =
                m_drawn ||
                IsAmong(text,
                        "SECTION LAYER BLOCK ENDBLK $INSUNITS $MEASUREMENT $ACADVER $DWGCODEPAGE");
        }
        else if (m_wanted)
        {
            AddGroup(code, std::string(text.substr(0, LONGEST_DXF_NAME)));
        }
    }

    /** Hands over the last entity. */
    void Close()
    {
        const bool unseen = m_drawn && m_type != "VERTEX" && std::exchange(m_unseen, false);
        m_inUnseen = m_type == "VERTEX" ? m_inUnseen : unseen;
        if (unseen)
        {
            m_entities.CountOther("hidden or on a layout");
        }
        else if (m_wanted && !m_inUnseen)
        {
            m_entities.line = m_line;
            if (m_widths.size() > 1)
            {
                m_groups += "43\n0\n";
                m_entities.CountOther("polyline's changing width");
            }
            Feed((m_type[0] == '$' ? "9\n" : "0\n") + m_type + "\n" +
                 (m_type == "LWPOLYLINE" ? "90\n" + std::to_string(m_vertices) + "\n" : "") +
                 m_groups + (m_type == "VERTEX" ? "" : "0\nEND\n"));
        }
        else if (m_type == "SEQEND")
        {
            Feed("0\nSEQEND\n");
        }
        else if ((inEntities || m_inBlocks) &&
                 !IsAmong(m_type, "ENDSEC VERTEX ATTRIB ATTDEF VIEWPORT"))
        {
            m_entities.CountOther(m_type);
        }
        inEntities =
            m_type == "SECTION" ? m_groups == "2\nENTITIES\n" : inEntities && m_type != "ENDSEC";
        m_inBlocks = m_type == "SECTION" ? m_groups == "2\nBLOCKS\n" : m_inBlocks;
        hadEntities = hadEntities || inEntities;
        m_groups.clear();
        m_type.clear();
        m_widths.clear();
        m_vertices = 0;
        m_wanted = m_drawn = m_unseen = false;
    }

    bool ended = false;
    bool inEntities = false;
    bool hadEntities = false;

  private:
    void AddGroup(int code, std::string value)
    {
        const bool numeric = (code >= 10 && code <= 71) || (code >= 210 && code <= 230);
        if (numeric)
        {
            const double number =
                ReadValue(boost::replace_first_copy(value, ",", "."), "value", -1e100, 1e100);
            if (code == 40 && m_type == "LWPOLYLINE" && m_widths.size() < 2)
            {
                m_widths.insert(number);
            }
            m_unseen = m_unseen || ((code == 60 || code == 67) && number == 1);
        }
        m_vertices += code == 10 ? 1 : 0;
        m_points += code == 10 && m_drawn ? 1 : 0;
        if (m_points > MAX_DRAWN_LINES || m_groups.size() > 100 * MAX_DRAWN_LINES)
        {
            throw RefuseMoreLines();
        }
        if ((numeric || code <= 8) && code != 5 &&
            !(code == 42 && m_type == "LWPOLYLINE" && m_vertices == 0))
        {
            m_groups += std::to_string(code) + "\n" +
                        (numeric ? value : m_entities.Decode(std::move(value)).substr(0, 1000)) +
                        "\n";
        }
    }

    void Feed(const std::string& groups)
    {
        m_stream.str(groups);
        m_stream.clear();
        while (m_stream.rdbuf()->in_avail() > 0)
        {
            m_entities.reader.readDxfGroups(m_stream, &m_entities);
        }
    }

    DxfEntities& m_entities;
    std::istringstream m_stream;
    int m_code = -1; //!< whose value comes next
    std::string m_type;
    std::string m_groups;
    size_t m_line = 0;
    size_t m_vertices = 0;
    size_t m_points = 0;       //!< in the whole file
    std::set<double> m_widths; //!< the first two that differ
    bool m_inBlocks = false;
    bool m_drawn = false;
    bool m_wanted = false;
    bool m_unseen = false;
    bool m_inUnseen = false; //!< whether vertices belong to such a polyline
};

/** Puts the copies of blocks in their places. */
class DxfExpander
{
  public:
    DxfExpander(DxfEntities& entities, const InputStream& stream)
        : m_entities(entities),
          m_stream(stream)
    {
    }

    /** \return the size of a block \throw InputError if that has no end, or is too large */
    double Measure(DxfBlock& block, size_t depth) const
    {
        double size = 0;
        for (const DxfBlock::Part& part : block.parts)
        {
            auto own = static_cast<double>(std::max<size_t>(part.outline.size(), 2) - 1);
            if (const auto inner = m_entities.blocks.find(part.block);
                inner != m_entities.blocks.end())
            {
                CheckDepth(part, depth);
                DxfBlock& copied = inner->second;
                own = std::max(1.0,
                               std::isnan(copied.size) ? Measure(copied, depth + 1) : copied.size);
            }
            if ((size += own * part.copies[0] * part.copies[1]) > MAX_DRAWN_LINES)
            {
                throw InputError(m_stream.Locate(part.line) +
                                 ": with all copies of its blocks, a drawing has at most " +
                                 std::to_string(MAX_DRAWN_LINES) + " lines");
            }
        }
        for (const auto& [kind, count] : block.others)
        {
            m_entities.drawing.others[kind] += count;
        }
        return block.size = size;
    }

    /** \param layer that of the insertion, with the outer blocks' names as tags */
    void Expand(const DxfBlock& block,
                const DxfPlacement& placement,
                const DrawnLayer& layer,
                size_t depth) const
    {
        Drawing& drawing = m_entities.drawing;
        for (const DxfBlock::Part& part : block.parts)
        {
            DrawnLayer own = layer;
            own.name = own.tags[0] = part.layer == "0" ? layer.name : part.layer;
            const auto known = m_entities.hidden.find(DxfEntities::Fold(own.name));
            own.hidden = layer.hidden || (known != m_entities.hidden.end() && known->second);
            if (part.block.empty())
            {
                const auto matrix = (placement * part.placement).matrix();
                Placement fromAbove;
                fromAbove.matrix() << matrix.topLeftCorner<2, 2>(), matrix.topRightCorner<2, 1>();
                own.height = std::abs((placement.linear() * part.rise).z());
                own.thickness =
                    part.width > 0
                        ? part.width * std::sqrt(std::abs(fromAbove.linear().determinant()))
                        : 0;
                Blame(part, [&] {
                    if (!std::isfinite(own.height + own.thickness))
                    {
                        throw InputError("a size is out of all range");
                    }
                    own.centred = true;
                    const size_t first = drawing.lines.size();
                    drawing.Add(part.outline, fromAbove, drawing.Find(own), part.line);
                    for (size_t i = first; i < drawing.lines.size(); ++i)
                    {
                        drawing.lines[i].elevation = matrix(2, 3);
                    }
                });
                continue;
            }
            const auto inner = m_entities.blocks.find(part.block);
            if (inner == m_entities.blocks.end() || inner->second.parts.empty())
            {
                ++drawing.others["INSERT of a block without lines"];
                continue;
            }
            CheckDepth(part, depth);
            own.tags.resize(std::min(own.tags.size() + 1, MAX_DXF_TAGS), "block=" + part.block);
            for (int copy = 0; copy < part.copies[0] * part.copies[1]; ++copy)
            {
                const auto [row, column] = std::div(copy, part.copies[0]);
                const Eigen::Translation3d step(column * part.steps[0] + row * part.steps[1]);
                Expand(inner->second,
                       placement * step * part.placement *
                           Eigen::Translation3d(-inner->second.base),
                       own,
                       depth + 1);
            }
        }
    }

  private:
    void CheckDepth(const DxfBlock::Part& part, size_t depth) const
    {
        if (depth == MAX_NESTING)
        {
            throw InputError(m_stream.Locate(part.line) + ": the block " + Quote(part.block) +
                             " holds itself, or blocks are nested more than " +
                             std::to_string(MAX_NESTING) + " deep");
        }
    }

    void Blame(const DxfBlock::Part& part, const std::function<void()>& step) const
    {
        try
        {
            step();
        }
        catch (const InputError& error)
        {
            throw InputError(m_stream.Locate(part.line) + ": " + error.what());
        }
    }

    DxfEntities& m_entities;
    const InputStream& m_stream;
};

} // namespace

Drawing
ReadDxf(InputStream& stream)
{
    DxfEntities entities;
    std::istringstream nothing("999\n\n");
    entities.reader.in(nothing, &entities); // which alone sets up its state
    DxfGate gate(entities);
    stream.ForEachLine([&](size_t line, std::string_view text) { gate.Take(line, text); });
    gate.Close();
    if (gate.inEntities || !gate.hadEntities)
    {
        throw InputError(
            stream.path.string() + ": the DXF is cut short, " +
            (gate.inEntities ? "within its entities" : "or has no section of entities"));
    }
    const DxfExpander expander(entities, stream);
    expander.Measure(entities.model, 0);
    expander.Expand(entities.model, DxfPlacement::Identity(), {"0", {"0"}}, 0);
    entities.drawing.format = "DXF";
    entities.drawing.drawsSizes = true;
    return std::move(entities.drawing);
}

} // namespace ns3::uwb
