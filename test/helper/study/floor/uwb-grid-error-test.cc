// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-grid-error.h"
#include "ns3/uwb-random.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{
namespace
{

constexpr double SIDE_M = 10;
constexpr int TRIALS = 400;

using Region = std::function<bool(double x, double y)>;

Interval
Count(const Region& region, double cellM, const std::vector<Wall>& walls = {})
{
    const Grid grid({0, 0, SIDE_M, SIDE_M}, 0, cellM, 0);
    std::vector<bool> inside(grid.GetSize());
    double share = 0;
    for (size_t cell = 0; cell < grid.GetSize(); ++cell)
    {
        inside[cell] = region(grid[cell][0], grid[cell][1]);
        share += inside[cell] ? 1 / static_cast<double>(grid.GetSize()) : 0;
    }
    return FindGridError(grid, inside, walls).Widen({share, share, share});
}

TEST(GridErrorTest, HoldsTheAreaOfDiscsRoomsAndWedges)
{
    Rng rng(1);
    std::array<int, 4> held{};
    double widest = 0;
    for (int trial = 0; trial < TRIALS; ++trial)
    {
        const double cellM = 0.2 + rng.Uniform();
        const double a = 3 + 6 * rng.Uniform();
        const double b = 3 + 6 * rng.Uniform();
        const std::array<std::pair<Region, double>, 4> shapes{
            {{[=](double x, double y) { return std::hypot(x, y) < a; }, M_PI * a * a / 4},
             {[=](double x, double y) { return x < a && y < b; }, a * b},
             {[=](double x, double y) { return x + y < a; }, a * a / 2},
             {[=](double x, double y) { return x / a + y / b < 1; }, a * b / 2}}};
        for (size_t shape = 0; shape < shapes.size(); ++shape)
        {
            const Interval share = Count(shapes[shape].first, cellM);
            const double truth = shapes[shape].second / (SIDE_M * SIDE_M);
            held.at(shape) += share.low <= truth && truth <= share.high ? 1 : 0;
            widest = std::max(widest, (share.high - share.low) * SIDE_M / cellM);
        }
    }
    EXPECT_GE(*std::min_element(held.begin(), held.end()), 0.93 * TRIALS);
    EXPECT_LT(widest, 1.6) << "in rows of cells";
}

TEST(GridErrorTest, KnowsWhereAWallEndsARegion)
{
    for (const double wallM : {4.0, 4.1, 4.4})
    {
        const Interval share = Count([=](double x, double) { return x < wallM; },
                                     0.5,
                                     {{wallM, -1, wallM, SIDE_M + 1}});
        EXPECT_LE(share.low, wallM / SIDE_M);
        EXPECT_GE(share.high, wallM / SIDE_M);
        EXPECT_NEAR(share.high - share.low, std::abs(share.value - wallM / SIDE_M) + 0.005, 0.001);
    }
}

} // namespace
} // namespace ns3::uwb
