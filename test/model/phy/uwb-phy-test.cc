// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/boolean.h"
#include "ns3/simulator.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

using Losses = std::map<LossReason, int>;

/** \return settings with which the MAC sends at once, and nothing of its own */
std::string
Bare(const std::string& more = "")
{
    return "type=aloha selection=fixed hello_interval_s=0 rake=selective shadowing_db=0 " + more;
}

TEST(PhyTest, AirtimeIsPreambleHeaderPhasesAndTurnaround)
{
    TestNetwork network(Bare("scheme=ipc"), {{0, 0, 0}, {3, 0, 0}}, {{1, 1, 0}});
    Time arrival;
    Listen<Ptr<const Packet>, const FrameHeader&>(
        network.GetPhy(1),
        "RxEnd",
        [&](const auto&, const auto&) { arrival = Simulator::Now(); });
    network.Send(0, 1, 1, 103, Seconds(0));
    TestNetwork::Run(1);
    // 8 + 72 control symbols of 3.2 us; 103 + 20 + 2 bytes at 5 Mb/s; the turnaround; 3 m of
    // flight.
    EXPECT_EQ(arrival, NanoSeconds(80 * 3200 + 1000 * 200 + 10000 + 11));
    EXPECT_EQ(network.counts[2].relayed, 1);
}

TEST(PhyTest, AnOverhearerGetsItsOwnCopyAndChangesNothing)
{
    TestNetwork network(Bare("scheme=ipc"),
                        {{0, 0, 0}, {3, 0, 0}, {2, -1, 0}, {5000, 0, 0}, {2, -2, 0}},
                        {{1, 1, 0}});
    std::map<size_t, int> overheard;
    for (const size_t node : {2, 3})
    {
        UwbPhy::Listener listener{[](auto&&...) {}, [](auto&&...) { ADD_FAILURE(); }, [](auto) {}};
        listener.overheard = [&overheard, node](const Ptr<Packet>& packet,
                                                const FrameHeader& header) {
            overheard[node] += header.destination == 1 && header.relays.size() == 1 ? 1 : 0;
            packet->RemoveAtStart(packet->GetSize());
        };
        network.GetPhy(node)->SetListener(listener);
        network.GetPhy(node)->SetPromiscuous(true);
    }
    network.Send(0, 1, 10, 100, Seconds(0), MilliSeconds(10));
    TestNetwork::Run(1);
    EXPECT_EQ(overheard, (std::map<size_t, int>{{2, 10}})) << "the other is out of reach";
    EXPECT_EQ(network.counts[1].delivered, 10);
    EXPECT_EQ(network.counts[5].relayed, 10);
    EXPECT_EQ(network.counts[4].received, 0);
}

TEST(PhyTest, IsHalfDuplex)
{
    TestNetwork network(Bare(), {{0, 0, 0}, {3, 0, 0}});
    network.Send(0, 1, 1, 100, Seconds(0));
    network.Send(1, 0, 1, 100, Seconds(0));
    TestNetwork::Run(1);
    EXPECT_EQ(network.counts[0].lost, (Losses{{LossReason::TRANSMITTING, 1}}));
    EXPECT_EQ(network.counts[1].lost, (Losses{{LossReason::TRANSMITTING, 1}}));
}

TEST(PhyTest, LosesPayloadsThenHeadersThenEverything)
{
    TestNetwork network(Bare(), {{0, 0, 0}, {100, 0, 0}, {500, 0, 0}, {5000, 0, 0}});
    for (size_t to = 1; to <= 3; ++to)
    {
        network.Send(0, to, 20, 100, MilliSeconds(to), MilliSeconds(10));
    }
    TestNetwork::Run(1);
    EXPECT_EQ(network.counts[1].lost, (Losses{{LossReason::PAYLOAD, 20}}));
    EXPECT_EQ(network.counts[2].lost, (Losses{{LossReason::HEADER, 20}}));
    EXPECT_EQ(network.counts[3].lost, (Losses{{LossReason::TOO_WEAK, 20}}));
}

TEST(PhyTest, StaysWithTheFirstOfTwoFrames)
{
    TestNetwork network(Bare(), {{0, 0, 0}, {3, 0, 0}, {-3, 0, 0}});
    network.Send(1, 0, 1, 100, Seconds(0));
    network.Send(2, 0, 1, 100, MicroSeconds(50));
    TestNetwork::Run(1);
    EXPECT_EQ(network.counts[0].received, 1) << "the processing gain bears an equal interferer";
    EXPECT_EQ(network.counts[0].lost, (Losses{{LossReason::RECEIVING, 1}}));
}

TEST(PhyTest, LeavesAFrameForAMuchStrongerOne)
{
    for (const int captureDb : {10, 30})
    {
        TestNetwork network(Bare("capture_db=" + std::to_string(captureDb)),
                            {{0, 0, 0}, {12, 0, 0}, {-1, 0, 0}});
        network.Send(1, 0, 1, 100, Seconds(0));
        network.Send(2, 0, 1, 100, MicroSeconds(50));
        TestNetwork::Run(1);
        EXPECT_EQ(network.counts[0].lost[LossReason::CAPTURED], captureDb == 10 ? 1 : 0);
        EXPECT_EQ(network.counts[0].lost[LossReason::RECEIVING], captureDb == 10 ? 0 : 1);
        EXPECT_TRUE(captureDb > 10 || network.counts[0].received == 1);
    }
}

TEST(PhyTest, SwitchingEitherEndOffLosesTheFrame)
{
    for (const size_t node : {0, 1})
    {
        TestNetwork network(Bare(), {{0, 0, 0}, {3, 0, 0}});
        network.Send(0, 1, 2, 100, Seconds(0), MilliSeconds(10));
        Simulator::Schedule(MicroSeconds(300), &UwbPhy::SwitchOff, network.GetPhy(node));
        Simulator::Schedule(MilliSeconds(5), &UwbPhy::SwitchOn, network.GetPhy(node));
        TestNetwork::Run(1);
        EXPECT_EQ(network.counts[1].lost, (Losses{{LossReason::SWITCHED_OFF, 1}}));
        EXPECT_EQ(network.counts[1].delivered, 1);
    }
}

TEST(PhyTest, ANearInterfererSpoilsOnlyFramesThatItOverlaps)
{
    TestNetwork network(Bare("los=CM3"), {{0, 0, 0}, {15, 0, 0}, {15.05, 0, 0}, {18, 0, 0}});
    network.Send(0, 1, 2, 100, Seconds(0), MilliSeconds(10));
    network.Send(2, 3, 1, 100, MicroSeconds(300));
    network.Send(2, 3, 1, 100, MicroSeconds(10450));
    TestNetwork::Run(1);
    EXPECT_EQ(network.counts[1].lost, (Losses{{LossReason::INTERFERENCE, 1}}));
    EXPECT_EQ(network.counts[1].received, 1);
}

TEST(PhyTest, AFaintFrameIsNotBlamedForWhatNoiseSpoils)
{
    // The link loses its frames alone too. The other one comes from ten times as far.
    TestNetwork network(Bare(), {{0, 0, 0}, {110, 0, 0}});
    network.helper.Set("node.piconet", 1);
    network.Add({1200, 0, 0});
    network.Add({1201, 0, 0});
    network.Send(0, 1, 50, 100, Seconds(0), MilliSeconds(10));
    network.Send(2, 3, 50, 100, Seconds(0), MilliSeconds(10));
    TestNetwork::Run(1);
    EXPECT_EQ(network.counts[1].received, 0);
    EXPECT_GT(network.counts[1].lost[LossReason::PAYLOAD], 40);
    EXPECT_EQ(network.counts[1].lost[LossReason::INTERFERENCE], 0);
}

TEST(PhyTest, TheOutcomeOfAFrameThatIsLostEarlyTellsWhetherItsRelayForwarded)
{
    // The destination is out of everyone's reach, so its verdict comes before the relay's.
    for (const double relayM : {1.0, 5e4})
    {
        TestNetwork network(Bare("scheme=ipc"), {{0, 0, 0}, {1e5, 0, 0}}, {{0, relayM, 0}});
        std::vector<bool> forwarded;
        Listen<Ptr<const Packet>, const FrameHeader&, const FrameOutcome&>(
            network.GetPhy(1),
            "RxOutcome",
            [&](const auto&, const auto&, const FrameOutcome& of) { forwarded = of.forwarded; });
        network.Send(0, 1, 1, 100, Seconds(0));
        TestNetwork::Run(1);
        EXPECT_EQ(forwarded, std::vector{relayM == 1});
    }
}

TEST(PhyTest, WhatARelayForwardsDisturbsOthers)
{
    TestNetwork network(Bare("scheme=ipc los=CM3"), {{0, 0, 0}, {0, 20, 0}}, {{20, 10, 0}});
    network.helper.Set("node.piconet", 1);
    network.Add({20.05, 10, 0});
    network.Add({35, 10, 0});
    network.Send(4, 3, 2, 100, Seconds(0), MilliSeconds(10));
    network.Send(0, 1, 2, 100, Seconds(0), MilliSeconds(10));
    Simulator::Schedule(MilliSeconds(5),
                        [&] { network.GetPhy(2)->SetAttribute("Relay", BooleanValue(false)); });
    TestNetwork::Run(1);
    EXPECT_EQ(network.counts[3].lost, (Losses{{LossReason::INTERFERENCE, 1}}));
    EXPECT_EQ(network.counts[3].received, 1) << "once the relay has stopped";
}

/** A link that works only through its relay, node 2. Node 3 is a bystander by the relay. */
class RelayTest : public testing::Test
{
  protected:
    RelayTest()
        : m_network(Bare("scheme=ipc control_pulses=200 interference=gaussian nlos_exponent=3.5"),
                    {{0, 0, 0}, {8, 0, 0}},
                    {{4, 3, 0}})
    {
        m_network.helper.GetChannel()->AddWall({4, -1, 0}, {4, 1, 0}, 14);
        m_network.Add({4, 3.02, 0});
        m_network.Send(0, 1, 1, 100, MilliSeconds(10));
    }

    TestNetwork m_network;
};

TEST_F(RelayTest, CarriesTheFrame)
{
    TestNetwork::Run(1);
    EXPECT_EQ(m_network.counts[1].received, 1);
}

TEST_F(RelayTest, StaysSilentWhenBusy)
{
    m_network.Send(2, 3, 1, 100, MicroSeconds(9000));
    TestNetwork::Run(1);
    EXPECT_EQ(m_network.counts[2].notRelayed, (Losses{{LossReason::TRANSMITTING, 1}}));
    EXPECT_EQ(m_network.counts[1].lost, (Losses{{LossReason::PAYLOAD, 1}}));
}

TEST_F(RelayTest, StaysSilentWhenItHasLeft)
{
    m_network.GetPhy(2)->GetMobility()->SetPosition({4, 1e5, 0});
    TestNetwork::Run(1);
    EXPECT_EQ(m_network.counts[2].notRelayed, (Losses{{LossReason::TOO_WEAK, 1}}));
    EXPECT_EQ(m_network.counts[1].lost, (Losses{{LossReason::PAYLOAD, 1}}));
}

TEST_F(RelayTest, IsReservedAndKeepsItsOwnFrameForLater)
{
    m_network.Send(2, 3, 1, 100, MicroSeconds(11650));
    m_network.helper.Set("cooperation.selection", "genie");
    m_network.Add({4, 9, 0});
    m_network.Send(4, 2, 1, 100, MicroSeconds(11700));
    TestNetwork::Run(1);
    EXPECT_EQ(m_network.counts[1].received, 1);
    EXPECT_EQ(m_network.counts[3].received, 1);
    EXPECT_EQ(m_network.counts[2].lost, (Losses{{LossReason::RELAYING, 1}}));
}

} // namespace

} // namespace ns3::uwb
