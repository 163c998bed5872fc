// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-wall-file.h"

#include "uwb-scenario.h"

#include "ns3/uwb-csv.h"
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

} // namespace

WallFile
ReadWallFile(const InputFile& file)
{
    const CsvColumns columns{{"x1", "y1", "x2", "y2"},
                             {"loss_db", "material", "thickness_m", "height_m", "name"},
                             {{"from_x", "x1"}, {"from_y", "y1"}, {"to_x", "x2"}, {"to_y", "y2"}}};
    std::vector<Entity> walls;
    Coordinates sums{};
    bool lastIsSum = false;
    ReadCsv(file, columns, [&](const CsvRow& row) {
        if (walls.size() == MAX_WALLS)
        {
            throw InputError("a scenario has at most " + std::to_string(MAX_WALLS) + " walls");
        }
        const std::string origin = file.Locate(row.line);
        const auto getNumber = [&](const char* column) {
            if (!ParseNumber(row.cells.at(column)))
            {
                throw InputError(column + std::string(": ") + Quote(row.cells.at(column)) +
                                 " is not a number");
            }
            return row.cells.at(column);
        };
        Settings settings{{"wall.from", Join({getNumber("x1"), getNumber("y1")}, ", "), origin},
                          {"wall.to", Join({getNumber("x2"), getNumber("y2")}, ", "), origin}};
        for (const std::string column : {"loss_db", "material", "thickness_m", "height_m"})
        {
            if (row.cells.count(column) > 0)
            {
                settings.push_back({"wall." + column, row.cells.at(column), origin});
            }
        }
        if (row.cells.count("name") > 0 && IsSummary(row.cells.at("name")))
        {
            throw InputError("the row " + Quote(row.cells.at("name")) +
                             " seems to sum up others; delete it, or rename it if it is a wall");
        }
        Coordinates ends{};
        for (size_t i = 0; i < ends.size(); ++i)
        {
            ends[i] = ParseNumber(row.cells.at(columns.required[i])).value_or(0);
        }
        lastIsSum = walls.size() > 1 && IsSum(ends, sums);
        std::transform(ends.begin(), ends.end(), sums.begin(), sums.begin(), std::plus());
        walls.push_back({"wall", origin, "", settings});
    });
    if (!lastIsSum)
    {
        return {std::move(walls), {}};
    }
    const std::string doubt = walls.back().origin + ": the last row is the sum of those above it";
    // On a regular grid, a wall may well be the sum of two others.
    if (walls.size() > 3)
    {
        throw InputError(doubt + "; delete it, or move it up if it is a wall");
    }
    return {std::move(walls), {doubt + ", and is read as a wall; delete it if it is a total"}};
}

} // namespace ns3::uwb
