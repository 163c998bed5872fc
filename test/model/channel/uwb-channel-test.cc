// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/string.h"
#include "ns3/uwb-dual-slope-loss-model.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

double
GetEbN0Db(const TestNetwork& network, ShortAddress to)
{
    return ToDb(network.helper.GetChannel()->GetHop(0, to).cn0Hz / 5e6);
}

double
GetFingerprint(const std::string& settings,
               uint64_t run,
               const std::vector<Vector>& ends,
               int64_t stream = 0)
{
    RngSeedManager::SetRun(run);
    const TestNetwork network(settings, ends);
    network.helper.AssignStreams(network.devices, stream);
    const Hop hop = network.helper.GetChannel()->GetHop(ends.size() - 2, ends.size() - 1);
    return ToDb(hop.cn0Hz) + hop.GetRays()[0]->GetRmsDelaySpreadNs();
}

TEST(ChannelTest, FollowsTheLinkBudget)
{
    const TestNetwork network(
        "shadowing_db=0 los_exponent=1.7 nlos_exponent=3.5",
        {{0, 0, 0}, {1, 0, 0}, {0, 6, 8}, {-10, 0, 0}, {0.5, 0, 0}, {0, 0, 0}});
    network.helper.GetChannel()->AddWall({-2, -1, 0}, {-2, 1, 0}, 4);
    EXPECT_NEAR(GetEbN0Db(network, 1), 43.16, 0.01);
    EXPECT_NEAR(GetEbN0Db(network, 2), 43.16 - 17, 0.01);
    EXPECT_NEAR(GetEbN0Db(network, 3), 43.16 - 35 - 4, 0.01);
    EXPECT_NEAR(GetEbN0Db(network, 4), 43.16 + 6.02, 0.01) << "free space within a metre";
    EXPECT_NEAR(GetEbN0Db(network, 5), 43.16 + 44.44, 0.01) << "no loss at one point, and no gain";
}

TEST(ChannelTest, AModelOf4aBringsItsPathLoss)
{
    const TestNetwork network("shadowing_db=0 los=4a-CM1 nlos=4a-CM2",
                              {{0, 0, 0}, {1, 0, 0}, {10, 0, 0}, {0, 10, 0}, {0, -10, 0}});
    network.helper.GetChannel()->AddWall({-1, 2, 0}, {1, 2, 0});
    network.helper.GetChannel()->AddWall({-1, -2, 0}, {1, -2, 0}, 4);
    // Half the mean of (f / 5 GHz)^(-2 (kappa + 1)) from 3.1 to 5.1 GHz, against free space's 44.44
    // dB.
    const auto getFirstMetreDb = [](double lossDb, double kappa) {
        const double power = -2 * kappa - 1;
        return 43.16 + 44.44 - lossDb +
               ToDb(1.25 * (std::pow(1.02, power) - std::pow(0.62, power)) / power);
    };
    EXPECT_NEAR(GetEbN0Db(network, 1), getFirstMetreDb(43.9, 1.12), 0.02);
    EXPECT_NEAR(GetEbN0Db(network, 2), getFirstMetreDb(43.9, 1.12) - 17.9, 0.02);
    EXPECT_NEAR(GetEbN0Db(network, 3), getFirstMetreDb(48.7, 1.53) - 45.8, 0.02);
    EXPECT_NEAR(GetEbN0Db(network, 4), getFirstMetreDb(43.9, 1.12) - 17.9 - 4, 0.02);
    const auto source =
        MakeStatisticalSource({"4a-CM1", {}, "4a-CM2"}, {}, {{-1, 2, 1, 2}}, PULSE_BAND, 1);
    EXPECT_EQ(source->GetShadowingDb(source->GetMeanPath({}, {10, 0, 0})), 2.22);
    EXPECT_EQ(source->GetShadowingDb(source->GetMeanPath({}, {0, 10, 0})), 3.51);
}

TEST(ChannelTest, SolidWallsAreTraced)
{
    const TestNetwork network("", {{0, 0, 0}, {6, 0, 0}, {6, 0, 1}});
    const auto channel = network.helper.GetChannel();
    channel->AddSolidWall({3, -50, 0}, {3, 1, 0}, "Steel");
    channel->AddSolidWall({-50, 4, 0}, {50, 4, 0}, "metal");
    EXPECT_NEAR(channel->GetHop(0, 1).GetFlightNs(), 2 * std::hypot(3, 1) / LIGHT_M_PER_NS, 0.05)
        << "round the edge";
    EXPECT_EQ(GetEbN0Db(network, 1), GetEbN0Db(network, 2)) << "a z of 0 is 1 m";
    channel->SetAttribute("Diffraction", StringValue("false"));
    channel->SetAttribute("Diffuse", StringValue("false"));
    channel->SetAttribute("Reflections", StringValue("1"));
    EXPECT_NEAR(channel->GetHop(0, 1).GetFlightNs(), 10 / LIGHT_M_PER_NS, 0.01)
        << "off the far wall";
    EXPECT_NEAR(GetEbN0Db(network, 1), 43.16 - 20, 0.02);
    channel->SetAttribute("ShadowingDb", StringValue("0"));
    EXPECT_NEAR(GetEbN0Db(network, 1), 43.16 - 15.56 - 200, 0.02) << "statistical";
    EXPECT_THROW(channel->AddSolidWall({}, {1, 1, 0}, "cheese"), InputError);
}

TEST(ChannelTest, AStatedLossReplacesTheSteeperExponent)
{
    const TestNetwork network("shadowing_db=0 los_exponent=1.7",
                              {{0, 0, 0}, {10, 0, 0}, {0, 10, 0}, {-10, 0, 0}, {0, -10, 0}});
    const auto channel = network.helper.GetChannel();
    channel->AddWall({2, -1, 0}, {2, 1, 0}, 4);
    channel->AddWall({-1, 2, 0}, {1, 2, 0}, 0);
    channel->AddWall({-2, -1, 0}, {-2, 1, 0});
    channel->AddWall({-1, -2, 0}, {1, -2, 0}, 4);
    channel->AddWall({-1, -3, 0}, {1, -3, 0});
    EXPECT_NEAR(GetEbN0Db(network, 1), 43.16 - 17 - 4, 0.01);
    EXPECT_NEAR(GetEbN0Db(network, 2), 43.16 - 17, 0.01) << "0 dB is a statement too";
    EXPECT_NEAR(GetEbN0Db(network, 3), 43.16 - 35, 0.01);
    EXPECT_NEAR(GetEbN0Db(network, 4), 43.16 - 35 - 4, 0.01) << "a wall of each kind";

    channel->SetAttribute("LosExponent", DoubleValue(4));
    EXPECT_NEAR(GetEbN0Db(network, 3), 43.16 - 40, 0.01) << "a wall is never a gain";

    channel->SetAttribute("PathLoss", StringValue("dual-slope"));
    EXPECT_NEAR(GetEbN0Db(network, 1), 23.16 + ToDb(1 - std::exp(-1)) - 4, 0.01);
    EXPECT_NEAR(GetEbN0Db(network, 3), 23.16 + ToDb(1 - std::exp(-1)), 0.01);
}

TEST(ChannelTest, TakesAStockLossModel)
{
    const TestNetwork network("shadowing_db=0", {{0, 0, 0}, {3, 0, 0}});
    const auto loss = CreateObject<MatrixPropagationLossModel>();
    loss->SetDefaultLoss(64.44);
    network.helper.GetChannel()->SetAttribute("PropagationLossModel", PointerValue(loss));
    EXPECT_NEAR(GetEbN0Db(network, 1), 23.16, 0.01);
}

TEST(ChannelTest, TheDualSlopeTurnsAtItsBreakpoint)
{
    const TestNetwork network("shadowing_db=0 path_loss=dual-slope breakpoint_m=10 far_exponent=4",
                              {{0, 0, 0}, {1, 0, 0}, {10, 0, 0}, {1000, 0, 0}});
    const std::array expectedDb{43.16, 23.16 + ToDb(1 - std::exp(-1)), 23.16 - 80};
    for (ShortAddress to = 1; to <= 3; ++to)
    {
        EXPECT_NEAR(GetEbN0Db(network, to), expectedDb.at(to - 1), 0.01);
    }

    const auto model =
        CreateObjectWithAttributes<UwbDualSlopePropagationLossModel>("BreakpointM",
                                                                     DoubleValue(100));
    EXPECT_NEAR(
        model->CalcRxPower(0, network.GetPhy(0)->GetMobility(), network.GetPhy(3)->GetMobility()),
        -44.44 - 60 + ToDb(1 - std::exp(-0.1)),
        0.01);
}

TEST(ChannelTest, AWallChangesTheMultipathModel)
{
    const TestNetwork network("los=CM1 nlos=CM4", {{0, 0, 0}, {5, 0, 0}, {-5, 0, 0}});
    network.helper.GetChannel()->AddWall({-2, -1, 0}, {-2, 1, 0}, 0);
    const auto getSpanNs = [&](ShortAddress to) {
        return network.helper.GetChannel()->GetHop(0, to).GetRays()[0]->GetSpanNs();
    };
    EXPECT_LT(getSpanNs(1), 10 * (7.1 + 4.3));
    EXPECT_GT(getSpanNs(2), 200);
}

TEST(ChannelTest, DependsOnlyOnTheRunTheStreamAndThePositions)
{
    const double first = GetFingerprint("scheme=direct", 1, {{0, 0, 0}, {5, 1, 0}});
    EXPECT_EQ(GetFingerprint("scheme=ipc type=aloha", 1, {{2, 2, 0}, {5, 1, 0}, {0, 0, 0}}), first);
    EXPECT_NE(GetFingerprint("scheme=direct", 2, {{0, 0, 0}, {5, 1, 0}}), first);
    EXPECT_NE(GetFingerprint("scheme=direct", 1, {{0, 0, 0}, {5, 1, 0}}, 7), first);
}

} // namespace

} // namespace ns3::uwb
