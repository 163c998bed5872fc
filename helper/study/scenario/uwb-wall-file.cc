// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-wall-file.h"

#include "uwb-scenario.h"

#include "ns3/uwb-csv.h"
#include "ns3/uwb-number-list.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>

namespace ns3::uwb
{

namespace
{

using Coordinates = std::array<double, 4>; //!< x1, y1, x2 and y2

/** \return whether a name is what a spreadsheet calls a row that sums up others */
bool
IsSummary(const std::string& name)
{
    static const std::set<std::string> labels{"total",
                                              "totals",
                                              "subtotal",
                                              "sub total",
                                              "grand total",
                                              "sum",
                                              "sums",
                                              "average",
                                              "mean",
                                              "summe",
                                              "gesamt",
                                              "gesamtergebnis",
                                              "somme",
                                              "suma",
                                              "totale",
                                              "totaal"};
    const std::string words =
        Join(SplitWords(boost::to_lower_copy(name, std::locale::classic()), " :-_.*="), " ");
    return labels.count(words) > 0 || boost::starts_with(words, "total ") ||
           boost::starts_with(words, "subtotal ") || boost::ends_with(words, " total");
}

/** \return whether a row holds the sums, as far as a spreadsheet shows them */
bool
IsSum(const Coordinates& ends, const Coordinates& sums)
{
    return std::equal(ends.begin(), ends.end(), sums.begin(), [](double a, double b) {
        return std::abs(a - b) < 0.011;
    });
}

/** \return the settings of a wall or a box in the current row */
Settings
ReadWallRow(CsvFile& table, const std::string& kind, const std::string& origin)
{
    Settings settings;
    for (const std::string column : {"loss_db", "material", "thickness_m", "height_m"})
    {
        const std::string& cell = table.Get(column);
        const auto number = table.numbers.Parse(cell);
        if (!cell.empty())
        {
            settings.push_back(
                {kind + "." + column,
                 number ? FormatNumber(ApplyUnit(*number, table.GetUnit(column).value_or(1)))
                        : cell,
                 origin});
        }
    }
    return settings;
}

WallFile
ReadWallTable(InputStream& stream, const DrawingRequest& request)
{
    constexpr std::array END_COLUMNS{"x1", "y1", "x2", "y2"};
    CsvFile table(stream,
                  {{"x1", true, Quantity::LENGTH, "x_1 from_x start_x x_start x_from"},
                   {"y1", true, Quantity::LENGTH, "y_1 from_y start_y y_start y_from"},
                   {"x2", true, Quantity::LENGTH, "x_2 to_x end_x x_end x_to"},
                   {"y2", true, Quantity::LENGTH, "y_2 to_y end_y y_end y_to"},
                   {"loss_db", false, Quantity::NONE, "loss attenuation attenuation_db"},
                   {"material"},
                   {"thickness_m", false, Quantity::LENGTH},
                   {"height_m", false, Quantity::LENGTH},
                   {"shape"},
                   {"level", false, Quantity::NONE, "floor storey story"},
                   {"name"}});
    table.RefuseMisspelt();
    WallFile file;
    std::vector<Entity>& walls = file.walls;
    Coordinates sums{};
    bool lastIsSum = false;
    std::set<std::string> levels;
    table.ForEachRow([&](size_t line) {
        if (const std::string& level = table.Get("level"); !level.empty())
        {
            levels.insert(levels.size() < MAX_WALLS ? level : request.level);
            if (!request.level.empty() && level != request.level)
            {
                return;
            }
        }
        if (walls.size() == MAX_WALLS)
        {
            throw InputError("a scenario has at most " + std::to_string(MAX_WALLS) + " walls");
        }
        Coordinates ends{};
        std::vector<double> fitted;
        for (size_t i = 0; i < ends.size(); ++i)
        {
            ends[i] = table.GetCoordinate(END_COLUMNS.at(i));
            fitted.push_back(ApplyUnit(ends[i], request.scale.value_or(1)) +
                             request.offsetM(static_cast<Eigen::Index>(i % 2)));
        }
        if (IsSummary(table.Get("name")))
        {
            throw InputError("the row " + Quote(table.Get("name")) +
                             " seems to sum up others; delete it, or rename it if it is a wall");
        }
        const std::string kind =
            table.Get("shape").empty()
                ? "wall"
                : boost::to_lower_copy(table.Get("shape"), std::locale::classic());
        if (!IsAmong(kind, "wall box"))
        {
            throw InputError("the shape " + Quote(kind) + " is neither wall nor box");
        }
        const std::string origin = stream.Locate(line);
        Settings settings = ReadWallRow(table, kind, origin);
        settings.push_back({kind + ".from", SpellNumbers({fitted[0], fitted[1]}), origin});
        settings.push_back({kind + ".to", SpellNumbers({fitted[2], fitted[3]}), origin});
        lastIsSum = walls.size() > 1 && IsSum(ends, sums);
        std::transform(ends.begin(), ends.end(), sums.begin(), sums.begin(), std::plus());
        walls.push_back({kind, origin, "", settings});
    });
    BlamePlace(stream.path.string(), [&] { CheckLevel(levels, request.level); });
    if (!table.GetOthers().empty())
    {
        file.notes.insert(DescribeOtherColumns(table.GetOthers(), stream.path));
    }
    if (!lastIsSum)
    {
        return file;
    }
    const std::string doubt = walls.back().origin + ": the last row is the sum of those above it";
    // On a regular grid, a wall may well be the sum of two others.
    if (walls.size() > 3)
    {
        throw InputError(doubt + "; delete it, or move it up if it is a wall");
    }
    file.notes.insert(doubt + ", and is read as a wall; delete it if it is a total");
    return file;
}

Entity
MakeWallEntity(const DrawnWalls::Piece& piece)
{
    Entity wall{"wall", piece.origin, "", {}};
    const auto add = [&](const char* key, const std::string& value) {
        wall.settings.push_back({key, value, piece.origin});
    };
    add("wall.from", SpellNumbers({piece.from.x(), piece.from.y()}));
    add("wall.to", SpellNumbers({piece.to.x(), piece.to.y()}));
    const WallKind& kind = piece.kind;
    if (!kind.material.empty())
    {
        add("wall.material", kind.material);
    }
    for (const auto& [key, number] :
         {std::pair("wall.loss_db", kind.lossDb),
          {"wall.thickness_m", kind.material.empty() ? std::nullopt : kind.thicknessM},
          {"wall.height_m", kind.heightM}})
    {
        if (number)
        {
            add(key, FormatNumber(*number));
        }
    }
    return wall;
}

} // namespace

WallFile
ReadWallFile(InputStream& stream, const DrawingRequest& request)
{
    auto drawn = ReadDrawnWalls(stream, request);
    if (!drawn)
    {
        return ReadWallTable(stream, request);
    }
    WallFile file{{}, std::move(drawn->notes), std::move(drawn->passedOver), drawn->origin, true};
    std::transform(drawn->walls.begin(),
                   drawn->walls.end(),
                   std::back_inserter(file.walls),
                   MakeWallEntity);
    return file;
}

} // namespace ns3::uwb
