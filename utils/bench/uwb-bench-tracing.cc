// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench.h"

#include "ns3/uwb-coverage.h"
#include "ns3/uwb-scenario-loader.h"

namespace ns3::uwb
{

namespace
{

Scenario
LoadOffice(const std::string& model)
{
    return ScenarioLoader(std::string(COOP_UWB_EXAMPLES) + "/office.toml")
        .Load(Settings{{"channel.model", model, ""}});
}

Timing
CompareMaps()
{
    const auto time = [](const char* model) {
        FloorOptions floor;
        floor.at = 0;
        return TimeProcessor(
            [office = LoadOffice(model), floor] { MapCoverage(office, {}, floor); });
    };
    return {time("traced"), time("statistical"), "s for the office's map"};
}

/**
 * \param columns of offices side by side, each with all its walls
 * \param rows likewise
 * \param local whether a link has both ends in one office, or each anywhere
 * \return the time of one link's rays, with its share of making the source
 */
double
TimeLinks(int columns, int rows, bool local)
{
    constexpr int LINKS = 20000;
    const Scenario office = LoadOffice("traced");
    const double widthM = office.area.maxX;
    const double depthM = office.area.maxY;
    std::vector<Wall> walls;
    for (int tile = 0; tile < columns * rows; ++tile)
    {
        const auto [row, column] = std::div(tile, columns);
        for (Wall wall : office.walls)
        {
            wall.fromX += column * widthM;
            wall.toX += column * widthM;
            wall.fromY += row * depthM;
            wall.toY += row * depthM;
            walls.push_back(wall);
        }
    }
    Rng rng(1);
    const auto drawTile = [&] {
        return Point{rng.Below(columns) * widthM, rng.Below(rows) * depthM, USUAL_HEIGHT_M};
    };
    const auto drawPlace = [&](const Point& tile) {
        return Point{tile[0] + rng.Uniform() * widthM, tile[1] + rng.Uniform() * depthM, tile[2]};
    };
    return 1e6 / LINKS * TimeProcessor([&] {
               const auto source = office.network.MakeSource(walls);
               for (int link = 0; link < LINKS; ++link)
               {
                   const Point tile = drawTile();
                   const Point a = drawPlace(tile);
                   const Point b = drawPlace(local ? tile : drawTile());
                   source->GetRays(source->GetPath(a, b), a, b);
               }
           });
}

} // namespace

std::vector<BenchCase>
ListTracingCases()
{
    const auto compare = [](int columns, int rows, int baseColumns, int baseRows, bool local) {
        return [=] {
            return Timing{TimeLinks(columns, rows, local),
                          TimeLinks(baseColumns, baseRows, local),
                          "us per link"};
        };
    };
    return {{"traced-map", "statistical", 1.0 / 3, CompareMaps},
            {"traced-offices-10", "one office", 0.5, compare(2, 5, 1, 1, true)},
            {"traced-offices-100", "ten offices", 0.5, compare(10, 10, 2, 5, true)},
            {"traced-offices-10-across", "one office", 0.5, compare(2, 5, 1, 1, false)}};
}

} // namespace ns3::uwb
