// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-movement-file.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

constexpr const char* START = "$node_(3) set X_ 0\n$node_(3) set Y_ 0\n";

Tracks
Read(const std::string& text)
{
    InputStream stream(InputFile("/dev/null", text));
    return ReadMovementFile(stream, {{}, true}).tracks;
}

/** \return node 3's track as time, x, y */
std::vector<std::array<double, 3>>
Follow(const std::string& text)
{
    const auto tracks = Read(text);
    std::vector<std::array<double, 3>> points;
    for (const TrackPoint& point : tracks.at("3"))
    {
        points.push_back({point.timeS, point.position[0], point.position[1]});
    }
    return points;
}

using Points = std::vector<std::array<double, 3>>;

TEST(Ns2TraceTest, ANewOrderInterruptsTheLast)
{
    EXPECT_EQ(
        Follow(
            std::string(START) +
            "$ns_ at 3 \"$node_(3) setdest 4 -3 1\"\n$ns_ at 1.0 \"$node_(3) setdest 1e1 0 2\"\n"),
        (Points{{0, 0, 0}, {1, 0, 0}, {3, 4, 0}, {6, 4, -3}}));
}

TEST(Ns2TraceTest, NoSpeedOrNoDistanceIsARest)
{
    EXPECT_EQ(Follow(std::string(START) +
                     "$ns_ at 0 \"$node_(3) setdest 8 0 1\"\n$ns_ at 2 \"$node_(3) "
                     "setdest 8 0 0\"\n$ns_ at 4 \"$node_(3) setdest 2 0 5\""),
              (Points{{0, 0, 0}, {2, 2, 0}, {4, 2, 0}}));
}

TEST(Ns2TraceTest, TakesALateStartCommentsAndWindowsLines)
{
    EXPECT_EQ(Follow("# BonnMotion\r\n$ns_ at 5 \"$node_(3) setdest 1 4 1\" # go\r\n\r\n$god_ "
                     "set-dist 0 1 2\r\n$node_(3) set X_ 1\r\n$node_(3) set Y_ 2\r\n"),
              (Points{{0, 1, 2}, {5, 1, 2}, {7, 1, 4}}));
}

TEST(Ns2TraceTest, ATimedPositionIsAJump)
{
    EXPECT_EQ(Follow(std::string(START) +
                     "$ns_ at 2 \"$node_(3) set X_ 5\"\n$ns_ at 2 \"$node_(3) set Y_ 6\"\n"),
              (Points{{0, 0, 0}, {2 - 1e-6, 0, 0}, {2, 5, 6}}));
}

TEST(Ns2TraceTest, NamesTheBadLine)
{
    for (const char* line : {"$ns_ at 1 \"$node_(3) setdest 1 2\"",
                             "$ns_ at -1 \"$node_(3) setdest 1 2 1\"",
                             "$ns_ at 1 \"$node_(3) setdest 1,5 2 1\"",
                             "$node_($i) set X_ 1",
                             "$node_(3) set X_ nan",
                             "$ns_ at 1",
                             "hello",
                             "$node_(4) set X_ 1"})
    {
        try
        {
            Read(std::string(START) + line);
            ADD_FAILURE() << "accepted " << line;
        }
        catch (const InputError& error)
        {
            EXPECT_EQ(std::string(error.what()).rfind("/dev/null:3: ", 0), 0) << error.what();
        }
    }
}

} // namespace

} // namespace ns3::uwb
