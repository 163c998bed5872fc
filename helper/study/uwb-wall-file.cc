// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-wall-file.h"

#include "uwb-csv.h"
#include "uwb-scenario.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

std::vector<Entity>
ReadWallFile(const InputFile& file)
{
    const CsvColumns columns{{"x1", "y1", "x2", "y2"},
                             {"loss_db", "material", "thickness_m", "name"},
                             {{"from_x", "x1"}, {"from_y", "y1"}, {"to_x", "x2"}, {"to_y", "y2"}}};
    std::vector<Entity> walls;
    ReadCsv(file, columns, [&](const CsvRow& row) {
        if (walls.size() == MOST_WALLS)
        {
            throw InputError("a scenario has at most " + std::to_string(MOST_WALLS) + " walls");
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
        for (const std::string column : {"loss_db", "material", "thickness_m"})
        {
            if (row.cells.count(column) > 0)
            {
                settings.push_back({"wall." + column, row.cells.at(column), origin});
            }
        }
        walls.push_back({"wall", origin, "", settings});
    });
    return walls;
}

} // namespace ns3::uwb
