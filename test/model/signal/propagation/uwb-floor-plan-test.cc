// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-floor-plan.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

using Walls = std::vector<Wall>;

/** Expects a loss however the plan is turned, mirrored, shifted, ordered and rounded. */
void
ExpectLoss(const Walls& walls, const Point& a, const Point& b, int count, double lossDb)
{
    Rng rng(1);
    for (int trial = 0; trial < 200; ++trial)
    {
        const double angle = trial < 32 ? M_PI_2 * (trial / 8 % 4) : 2 * M_PI * rng.Uniform();
        const double mirror = trial % 2 == 0 ? 1 : -1;
        const double shiftM = trial % 3 == 0 ? 5e6 : 0;
        const double noiseM = trial % 5 == 0 ? 0 : 4e-4;
        const auto move = [&](double x, double y) {
            return Point{shiftM + mirror * x * std::cos(angle) - y * std::sin(angle) +
                             noiseM * (rng.Uniform() - 0.5),
                         shiftM + mirror * x * std::sin(angle) + y * std::cos(angle) +
                             noiseM * (rng.Uniform() - 0.5),
                         0};
        };
        Walls moved;
        for (const Wall& wall : walls)
        {
            Point from = move(wall.fromX, wall.fromY);
            Point to = move(wall.toX, wall.toY);
            if (rng.Below(2) == 0)
            {
                std::swap(from, to);
            }
            moved.insert(moved.begin() + rng.Below(static_cast<int>(moved.size()) + 1),
                         {from[0], from[1], to[0], to[1], wall.lossDb});
        }
        const Point start = move(a[0], a[1]);
        const Point end = move(b[0], b[1]);
        for (const Obstruction& found :
             {FindObstruction(moved, start, end), FindObstruction(moved, end, start)})
        {
            ASSERT_EQ(found.walls, count) << "trial " << trial;
            ASSERT_EQ(found.lossDb, lossDb) << "trial " << trial;
        }
    }
}

TEST(FloorPlanTest, AddsUpTheWallsInTheWay)
{
    const Walls walls{{0, 0, 2, 0, 3}, {2, 0, 4, 0, 3}, {0, 2, 4, 2, 5}, {0, 2.01, 4, 2.01, 1}};
    ExpectLoss(walls, {1, -1, 0}, {1, 3, 0}, 3, 9);
    ExpectLoss(walls, {5, -1, 0}, {5, 3, 0}, 0, 0);
    ExpectLoss(walls, {-1, 0, 0}, {5, 0, 0}, 0, 0);
    EXPECT_EQ(FindObstruction(walls, {1, 1, 0}, {1, 1, 2}).walls, 0) << "straight up";
}

TEST(FloorPlanTest, WallsThatLieOnEachOtherAreOne)
{
    const Walls walls{{2, -2, 2, 1, 3}, {2, -1, 2, 2, 7}, {2, -1, 2, 2, 7}, {2, -9, 2, 0.5}};
    ExpectLoss(walls, {0, 0, 0}, {4, 0, 0}, 1, 7);
    ExpectLoss(walls, {1.9, -4, 0}, {2.1, 4, 0}, 1, 7);
    ExpectLoss(walls, {0, -1.5, 0}, {4, -1.5, 0}, 1, 3);
    EXPECT_FALSE(FindObstruction(walls, {0, 0, 0}, {4, 0, 0}).unstatedLoss);
    EXPECT_TRUE(FindObstruction(walls, {0, -5, 0}, {4, -5, 0}).unstatedLoss);
}

TEST(FloorPlanTest, ALinkClearsAnEndButNotAJoint)
{
    const Point a{-2, -2, 0};
    const Point b{2, 2, 0};
    const Wall east{0, 0, 3, 0, 1};
    const Wall north{0, 0, 0, 3, 2};
    const Wall west{0, 0, -3, 0, 4};
    const Wall south{0, 0, 0, -3, 8};
    ExpectLoss({east}, a, b, 0, 0);
    ExpectLoss({east, south}, a, b, 0, 0);
    ExpectLoss({east, west}, a, b, 1, 1);
    ExpectLoss({east, north}, a, b, 1, 1);
    ExpectLoss({{-3, 0, 3, 0, 1}, north}, a, b, 1, 1);
    ExpectLoss({east, north, west, south, east, north}, a, b, 2, 6);
    // Along the middle of a Z.
    ExpectLoss({north, east, {3, 0, 3, -3, 8}}, {-2, 0, 0}, {5, 0, 0}, 1, 2);
}

TEST(FloorPlanTest, APointOnAWallIsInOneRoom)
{
    const Walls walls{{-3, -9, 3, 9, 10}, {0, 0, 9, 0, 10}};
    for (const Point& point :
         {Point{0, 0, 0}, Point{1, 3, 0}, Point{4, 0, 0}, Point{1e-8, 3e-8, 0}})
    {
        int seen = 0;
        for (const Point& room : {Point{-4, 1, 0}, Point{5, 4, 0}, Point{3, -4, 0}})
        {
            seen += FindObstruction(walls, point, room).walls == 0 ? 1 : 0;
        }
        EXPECT_EQ(seen, 1) << point[0];
        EXPECT_TRUE(FindWallUnder(walls, point));
    }
    for (const double side : {-1, 1})
    {
        EXPECT_EQ(FindObstruction(walls, {4, side * 1e-5, 0}, {4, side, 0}).walls, 0);
        EXPECT_EQ(FindObstruction(walls, {4, side * 1e-5, 0}, {4, -side, 0}).walls, 1);
    }
}

TEST(FloorPlanTest, AFreeEndHasNoSides)
{
    const Walls twice{{0, 0, 0, 3, 5}, {0, 2, 0, 0, 5}};
    EXPECT_FALSE(FindWallUnder(twice, {0, 0, 0}));
    ExpectLoss(twice, {0, 0, 0}, {0.1, 2, 0}, 0, 0);
    ExpectLoss(twice, {0, 0, 0}, {-0.1, 2, 0}, 0, 0);
}

} // namespace

} // namespace ns3::uwb
