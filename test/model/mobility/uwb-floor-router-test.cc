// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-floor-router.h"
#include "ns3/uwb-random.h"

#include <gtest/gtest.h>

#include <thread>
#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr Area ROUTED_FLOOR{0, 0, 20, 20};

Point
DrawPlace(Rng& rng)
{
    return {20 * rng.Uniform(), 20 * rng.Uniform(), 0};
}

/** \return walls at any angle, or on a grid, where they meet and lie on each other */
std::vector<Wall>
DrawWalls(Rng& rng, bool onGrid)
{
    std::vector<Wall> walls;
    for (int i = 0; i < 30; ++i)
    {
        const Point at = DrawPlace(rng);
        const double x = onGrid ? 2 * std::round(at[0] / 2) : at[0];
        const double y = onGrid ? 2 * std::round(at[1] / 2) : at[1];
        const double angle = onGrid ? M_PI_2 * rng.Below(4) : 2 * M_PI * rng.Uniform();
        const double lengthM = 2 * (1 + rng.Below(4));
        walls.push_back({x, y, x + lengthM * std::cos(angle), y + lengthM * std::sin(angle)});
    }
    return walls;
}

/** \return the shortest way's length by Dijkstra's search over all pairs of corners */
double
SearchAllCornersM(const FloorRouter& router, const std::vector<Wall>& walls, const Ends& ends)
{
    constexpr double OFF_M = WALL_CLEARANCE_M + 1e-5;
    std::vector<Point> points{ends[0], ends[1]};
    for (const Wall& wall : walls)
    {
        const double angle = std::atan2(wall.toY - wall.fromY, wall.toX - wall.fromX);
        for (int corner = 0; corner < 4; ++corner)
        {
            const double out = angle + M_PI_2 * corner - M_PI_4;
            points.push_back(
                {(corner < 2 ? wall.toX : wall.fromX) + M_SQRT2 * OFF_M * std::cos(out),
                 (corner < 2 ? wall.toY : wall.fromY) + M_SQRT2 * OFF_M * std::sin(out),
                 0});
        }
    }
    std::vector<double> open(points.size(), HUGE_VAL);
    std::vector<bool> done(points.size());
    open[0] = 0;
    while (true)
    {
        const size_t next = std::min_element(open.begin(), open.end()) - open.begin();
        const double lengthM = std::exchange(open[next], HUGE_VAL);
        if (next == 1 || std::isinf(lengthM))
        {
            return lengthM;
        }
        done[next] = true;
        for (size_t i = 0; i < points.size(); ++i)
        {
            if (!done[i] && router.IsClear(points[next], points[i]))
            {
                open[i] = std::min(open[i], lengthM + GetFloorLengthM({points[next], points[i]}));
            }
        }
    }
}

/** \return square rooms of 4 m with a door in each wall, but for the last room */
std::vector<Wall>
MakeRooms(int side)
{
    std::vector<Wall> walls;
    for (int i = 1; i < side; ++i)
    {
        for (int j = 0; j < side; ++j)
        {
            const double at = 4.0 * i;
            const double door = 4.0 * j + 0.5 + (i * 7 + j * 3) % 5 * 0.5;
            const double widthM = i == side - 1 && j == side - 1 ? 0 : 0.9;
            walls.push_back({at, 4.0 * j, at, door});
            walls.push_back({at, door + widthM, at, 4.0 * j + 4});
            walls.push_back({4.0 * j, at, door, at});
            walls.push_back({door + widthM, at, 4.0 * j + 4, at});
        }
    }
    return walls;
}

} // namespace

TEST(FloorRouter, FindsTheShortestWayAndCrossesNoWall)
{
    Rng rng(1);
    int detours = 0;
    int shut = 0;
    for (int floor = 0; floor < 40; ++floor)
    {
        const std::vector<Wall> walls = DrawWalls(rng, floor % 2 == 0);
        const FloorRouter router(walls, {}, ROUTED_FLOOR);
        for (int trial = 0; trial < 10; ++trial)
        {
            const Ends ends{DrawPlace(rng), DrawPlace(rng)};
            const auto way = router.FindWay(ends[0], ends[1]);
            for (size_t i = 1; way && i < way->size(); ++i)
            {
                ASSERT_EQ(FindObstruction(walls, (*way)[i - 1], (*way)[i]).walls, 0);
                ASSERT_TRUE(router.IsFree((*way)[i]));
            }
            if (router.IsFree(ends[0]) && router.IsFree(ends[1]))
            {
                const double shortestM = SearchAllCornersM(router, walls, ends);
                ASSERT_EQ(way.has_value(), std::isfinite(shortestM));
                ASSERT_TRUE(!way || std::abs(GetFloorLengthM(*way) - shortestM) < 1e-3);
                ASSERT_TRUE(!way || (way->front() == ends[0] && way->back() == ends[1]));
                detours += way && way->size() > 2 ? 1 : 0;
                shut += way ? 0 : 1;
            }
        }
    }
    EXPECT_GT(detours, 100);
    EXPECT_GT(shut, 5);
}

TEST(FloorRouter, SlipsThroughNoJoint)
{
    Rng rng(2);
    for (int trial = 0; trial < 200; ++trial)
    {
        // A closed polygon whose corners were rounded to millimetres, far from the origin or not.
        const double shiftM = trial % 3 == 0 ? 5e6 : 0;
        const int sides = 3 + rng.Below(6);
        const double turn = rng.Uniform();
        const auto place = [&](int corner, double phase) {
            return shiftM + 10 + 5 * std::cos(turn + 2 * M_PI * corner / sides - phase) +
                   1e-3 * (rng.Uniform() - 0.5);
        };
        std::vector<Wall> walls;
        walls.reserve(sides);
        for (int i = 0; i < sides; ++i)
        {
            walls.push_back({place(i, 0), place(i, M_PI_2), place(i + 1, 0), place(i + 1, M_PI_2)});
        }
        const Area bounds{shiftM, shiftM, shiftM + 20, shiftM + 20};
        const double clearanceM = trial % 2 * WALL_CLEARANCE_M;
        const Ends ends{{{shiftM + 10, shiftM + 10, 0}, {shiftM + 1, shiftM + 1, 0}}};
        EXPECT_FALSE(FloorRouter(walls, {}, bounds, clearanceM).FindWay(ends[0], ends[1]));
        walls.pop_back();
        EXPECT_TRUE(FloorRouter(walls, {}, bounds, clearanceM).FindWay(ends[0], ends[1]));
    }
}

TEST(FloorRouter, TakesOnlyDoorsThatAreWideEnough)
{
    for (const double widthM : {0.39, 0.41})
    {
        const FloorRouter router({{10, 0, 10, 5}, {10, 5 + widthM, 10, 20}}, {}, ROUTED_FLOOR);
        EXPECT_EQ(router.FindWay({5, 15, 0}, {15, 15, 0}).has_value(), widthM > 0.4);
    }
}

TEST(FloorRouter, CountsAWallsThickness)
{
    const FloorRouter router({{10, 0, 10, 5, 20, "concrete"}}, {}, ROUTED_FLOOR);
    EXPECT_FALSE(router.IsFree({10.29, 2, 0}));
    EXPECT_TRUE(router.IsFree({10.31, 2, 0}));
}

TEST(FloorRouter, GoesRoundZonesAndClimbsEvenly)
{
    const FloorRouter router({}, {{8, 0, 12, 14}}, ROUTED_FLOOR);
    const auto way = router.FindWay({5, 10, 1}, {15, 10, 2.4}).value();
    ASSERT_EQ(way.size(), 4);
    EXPECT_NEAR(GetFloorLengthM(way), 14, 1e-3);
    EXPECT_NEAR(way[1][2], 1.5, 1e-3);
    EXPECT_FALSE(router.IsFree({8, 3, 0}));
    EXPECT_FALSE(router.FindWay({9, 3, 0}, {1, 1, 0}));
    EXPECT_FALSE(router.FindWay({1, 1, 0}, {-1, 1, 0}));
}

TEST(FloorRouter, LeavesAWallOnItsOwnSide)
{
    const FloorRouter router({{10, 0, 10, 10}, {10, 10, 20, 10}}, {}, ROUTED_FLOOR);
    EXPECT_TRUE(router.FindWay({10.01, 9.99, 0}, {15, 5, 0}));
    EXPECT_FALSE(router.FindWay({10.01, 9.99, 0}, {5, 5, 0}));
    EXPECT_TRUE(router.FindWay({9.99, 9.99, 0}, {15, 15, 0}));
}

TEST(FloorRouter, StopsAStraightWayAtTheFirstContact)
{
    const FloorRouter router({{10, 0, 10, 10}, {12, 0, 12, 10}}, {}, ROUTED_FLOOR);
    const auto wall = router.FindContact({5, 5, 0}, {25, 5, 0}).value();
    EXPECT_NEAR(wall.position[0], 9.8, 1e-4);
    EXPECT_EQ(wall.normal, (Point{-1, 0, 0}));
    EXPECT_EQ(router.FindContact({5, 15, 0}, {5, 25, 0}).value().position, (Point{5, 20, 0}));
    EXPECT_FALSE(router.FindContact({5, 15, 0}, {15, 15, 0}));
}

TEST(FloorRouter, ServesThreadsOnAHugeFloor)
{
    constexpr int SIDE = 158;
    const std::vector<Wall> walls = MakeRooms(SIDE);
    ASSERT_GT(walls.size(), 99000);
    const FloorRouter router(walls, {}, {0, 0, 4 * SIDE, 4 * SIDE});
    EXPECT_FALSE(router.FindWay({2, 2, 0}, {4 * SIDE - 2, 4 * SIDE - 2, 0}));
    std::array<std::optional<std::vector<Point>>, 2> ways;
    std::thread other([&] { ways[0] = router.FindWay({2, 2, 0}, {202, 102, 0}); });
    ways[1] = router.FindWay({2, 2, 0}, {202, 102, 0});
    other.join();
    EXPECT_EQ(ways[0], ways[1]);
    EXPECT_LT(GetFloorLengthM(ways[0].value()), 300);
}

} // namespace ns3::uwb
