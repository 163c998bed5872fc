// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/uwb-hello.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

using Changes = std::vector<std::pair<double, Relays>>;

void
Watch(const TestNetwork& network, Changes& changes)
{
    Listen<ShortAddress, const Relays&>(network.GetPhy(0)->GetObject<UwbCooperation>(),
                                        "RelaysChanged",
                                        [&](ShortAddress, const Relays& relays) {
                                            changes.emplace_back(Simulator::Now().GetSeconds(),
                                                                 relays);
                                        });
}

/** The corridor, with a direct link that is poor in every run, and traffic for 4 s. */
class CorridorTest : public testing::TestWithParam<std::string>
{
  protected:
    static std::unique_ptr<TestNetwork> Build(const Vector& relay, Changes& changes)
    {
        auto network = std::make_unique<TestNetwork>(
            "scheme=ipc rake=selective retries=0 shadowing_db=1 nlos_exponent=3.7 type=" +
                GetParam(),
            std::vector<Vector>{{0, 0, 0}, {7, 7, 0}},
            std::vector{relay});
        network->AddCorridor();
        network->Send(0, 1, 1250, 108, MilliSeconds(1), MicroSeconds(3200));
        Watch(*network, changes);
        return network;
    }
};

TEST_P(CorridorTest, AdoptsTheWalkerWithinHalfASecondOfItsSeeingBothEnds)
{
    double slowestS = 0;
    for (uint64_t run = 1; run <= 25; ++run)
    {
        RngSeedManager::SetRun(run);
        Changes changes;
        // It steps out of a shielded room at 2 s, so that it cannot have been adopted earlier.
        const auto network = Build({7, -4, 0}, changes);
        network->helper.GetChannel()->AddWall({-20, -1, 0}, {20, -1, 0}, 100);
        DynamicCast<ConstantVelocityMobilityModel>(network->GetPhy(2)->GetMobility())
            ->SetVelocity({0, 1.5, 0});
        TestNetwork::Run(3.2);
        ASSERT_EQ(changes.size(), 1) << "run " << run;
        EXPECT_EQ(changes[0].second, Relays{2});
        EXPECT_GT(changes[0].first, 2);
        slowestS = std::max(slowestS, changes[0].first - 2);
    }
    std::cout << "slowest adoption: " << slowestS << " s\n";
    EXPECT_LT(slowestS, 0.5);
}

TEST_P(CorridorTest, PicksNoRelayWithoutHellos)
{
    for (const bool allControl : {false, true})
    {
        Changes changes;
        const auto network = Build({7, 0, 0}, changes);
        // Of the control frames, only TDMA's beacons are longer than 11 bytes.
        for (size_t node = 0; node < 3; ++node)
        {
            network->DropIf(node, [=](const Packet& packet) {
                return packet.GetSize() < (allControl ? 100 : 12);
            });
        }
        TestNetwork::Run(4);
        EXPECT_GT(network->counts[0].sent, 1000);
        EXPECT_EQ(changes, Changes{});
    }
}

TEST_P(CorridorTest, ForgetsARelayThatFallsSilent)
{
    Changes changes;
    const auto network = Build({7, 0, 0}, changes);
    Simulator::Schedule(Seconds(2), [&] {
        network->GetPhy(2)->GetMobility()->SetPosition({1e5, 0, 0});
    });
    TestNetwork::Run(4);
    ASSERT_EQ(changes.size(), 2);
    EXPECT_EQ(changes[1].second, Relays{});
    EXPECT_NEAR(changes[1].first, 2.4, 0.2);
}

INSTANTIATE_TEST_SUITE_P(Macs, CorridorTest, testing::Values("tdma", "aloha"));

Changes
Select(const std::string& settings, const Vector& sink, const std::vector<Vector>& relays)
{
    TestNetwork network("rake=selective shadowing_db=0 " + settings, {{0, 0, 0}, sink}, relays);
    network.AddCorridor();
    Changes changes;
    Watch(network, changes);
    network.Send(0, 1, 50, 108, Seconds(1), MilliSeconds(20));
    TestNetwork::Run(2.5);
    EXPECT_GE(network.counts[0].sent, 50);
    return changes;
}

TEST(SelectionTest, FixedTakesTheRelaysInOrderAndInAnAllowedNumber)
{
    const std::vector<Vector> relays{{1, 0, 0}, {2, 0, 0}, {3, 0, 0}};
    EXPECT_EQ(Select("selection=fixed scheme=ipc relays=2", {4, 0, 0}, relays).at(0).second,
              (Relays{2, 3}));
    EXPECT_EQ(Select("selection=fixed scheme=balanced-isc relays=4 pulses=10", {4, 0, 0}, relays)
                  .at(0)
                  .second,
              Relays{2});
    EXPECT_EQ(Select("selection=fixed scheme=direct", {4, 0, 0}, relays), Changes{});
}

TEST(SelectionTest, GenieAndMeasuredTakeTheBestRelayAndOnlyIfItHelps)
{
    const std::vector<Vector> relays{{-4, 0, 0}, {2, 0, 0}, {7, 0, 0}, {7, 12, 0}};
    for (const std::string selection : {"genie", "measured"})
    {
        const Changes changes =
            Select("scheme=ipc nlos_exponent=3.8 selection=" + selection, {7, 7, 0}, relays);
        ASSERT_EQ(changes.size(), 1) << selection;
        EXPECT_EQ(changes[0].second, Relays{4}) << selection;
        EXPECT_EQ(Select("scheme=ipc selection=" + selection, {4, 0, 0}, relays), Changes{})
            << selection;
    }
}

TEST(SelectionTest, HysteresisKeepsTheCurrentRelayOnATie)
{
    const RelayChooser chooser(Radio::Share(MakeConfig("scheme=ipc"), {}));
    const auto choose = [&](const Relays& current) {
        return chooser
            .FindCheapest({100, 1, {{5, 2, 2}, {6, 1, 1}}, current},
                          [](const Relays& relays, int) { return relays.empty() ? 1 : 0.1; })
            .first;
    };
    EXPECT_EQ(choose({6}), Relays{6});
    EXPECT_EQ(choose({9}), Relays{5}) << "unless it is gone";
}

} // namespace

} // namespace ns3::uwb
