// SPDX-License-Identifier: GPL-2.0-or-later

// TDMA beyond the coordinator's reach.

#include "uwb-network-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/uwb-mac.h"
#include "ns3/uwb-tdma-header.h"

#include <gtest/gtest.h>

#include <set>

namespace ns3::uwb
{

namespace
{

/** \return a coordinator and a node 40 m away, with four relays between */
std::unique_ptr<TestNetwork>
MakeChain(const std::string& settings = "")
{
    return std::make_unique<TestNetwork>(
        "rake=selective estimation=pilots los_exponent=3 shadowing_db=0 max_hops=5 " + settings,
        std::vector<Vector>{{0, 0, 0}, {40, 0, 0}},
        std::vector<Vector>{{8, 0, 0}, {16, 0, 0}, {24, 0, 0}, {32, 0, 0}});
}

void
WatchSchedule(const TestNetwork& network, TdmaSchedule& schedule)
{
    Listen<Ptr<const Packet>, const FrameHeader&>(
        network.GetPhy(0),
        "TxBegin",
        [&](const Ptr<const Packet>& packet, const FrameHeader& frame) {
            if (TdmaHeader header; frame.use == FrameUse::BEACON && packet->PeekHeader(header) > 0)
            {
                schedule = header.beacon.schedule;
            }
        });
}

TEST(TdmaTreeTest, MembersJoinOverTheAirAndAreDroppedWhenTheyLeave)
{
    TestNetwork network("rake=selective", {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {1e5, 0, 0}});
    TdmaSchedule schedule;
    WatchSchedule(network, schedule);
    TestNetwork::Run(0.5);
    EXPECT_EQ(schedule.polled, (std::vector<uint16_t>{0, 1, 2}));
    network.GetPhy(1)->SwitchOff();
    network.GetPhy(3)->GetMobility()->SetPosition({3, 0, 0});
    TestNetwork::Run(8);
    EXPECT_EQ(schedule.polled, (std::vector<uint16_t>{0, 2, 3}));
    network.GetPhy(1)->SwitchOn();
    TestNetwork::Run(0.5);
    EXPECT_EQ(schedule.polled, (std::vector<uint16_t>{0, 1, 2, 3}));
}

TEST(TdmaTreeTest, RelaysRepeatBeaconsOnlyWhileSomebodyNeedsThem)
{
    const auto network = MakeChain();
    TdmaSchedule schedule;
    WatchSchedule(*network, schedule);
    TestNetwork::Run(2);
    EXPECT_TRUE(schedule.HasSlots(1));
    EXPECT_GE(schedule.beacons.size(), 2);
    for (size_t node = 1; node < 6; ++node)
    {
        network->GetPhy(node)->GetMobility()->SetPosition({static_cast<double>(node), 0, 0});
    }
    TestNetwork::Run(5);
    EXPECT_EQ(schedule.beacons.size(), 1);
    EXPECT_EQ(schedule.polled.size(), 6);
}

/** Adds the times that packets take through the chain, from its first frame to its last. */
void
TimeCrossings(std::vector<Time>& crossings)
{
    const auto network = MakeChain();
    network->Send(0, 1, 200, 68, Seconds(2), MilliSeconds(23));
    network->Send(1, 0, 200, 68, Seconds(2), MilliSeconds(23));
    std::map<uint64_t, Time> starts; // of the first hop, by uid
    for (const size_t end : {0, 1})
    {
        Listen<Ptr<const Packet>, const FrameHeader&>(
            network->GetPhy(end),
            "TxBegin",
            [&](const Ptr<const Packet>& frame, const FrameHeader& header) {
                for (const auto& packet : header.parts.empty() ? std::vector{frame} : header.parts)
                {
                    starts[packet->GetUid()] = Simulator::Now();
                }
            });
        Listen<Ptr<const Packet>, const FrameHeader&>(
            network->GetPhy(end),
            "RxEnd",
            [&](const Ptr<const Packet>& packet, const FrameHeader& header) {
                if (header.use == FrameUse::DATA && Simulator::Now() > Seconds(4))
                {
                    crossings.push_back(Simulator::Now() - starts.at(packet->GetUid()));
                }
            });
    }
    TestNetwork::Run(7);
    EXPECT_EQ(network->counts[0].delivered, 200);
    EXPECT_EQ(network->counts[1].delivered, 200);
}

TEST(TdmaTreeTest, APacketCrossesFiveHopsInOneSuperframeBothWays)
{
    std::vector<Time> crossings;
    for (int run = 1; run <= 6; ++run)
    {
        RngSeedManager::SetRun(run);
        TimeCrossings(crossings);
    }
    std::sort(crossings.begin(), crossings.end());
    EXPECT_LT(crossings.at(crossings.size() * 98 / 100), MilliSeconds(20)) << "but for a few";
}

TEST(TdmaTreeTest, ACrowdThatContendsReachesBeyondItsCoordinatorToo)
{
    const auto network = MakeChain("open_slots=contended");
    network->Send(1, 0, 100, 68, Seconds(1), MilliSeconds(50));
    TestNetwork::Run(7);
    EXPECT_GE(network->counts[0].delivered, 95);
}

/** A seeded network of nodes that move, die, come back and sleep. */
class RandomNetworkTest : public testing::TestWithParam<int>
{
  protected:
    RandomNetworkTest()
        : m_rng(GetParam()),
          m_maxHops(1 + m_rng.Below(5)),
          m_network(std::string("rake=partial fingers=10 los_exponent=2.8 scheme=") +
                        std::array{"direct", "ipc", "decode-forward"}.at(m_rng.Below(3)) +
                        " retries=" + std::to_string(m_rng.Below(4)) +
                        " max_lost_beacons=" + std::to_string(1 + m_rng.Below(4)) +
                        " max_hops=" + std::to_string(m_maxHops),
                    {})
    {
        RngSeedManager::SetRun(GetParam());
        for (size_t node = 0; node < NODES; ++node)
        {
            m_network.Add({30 * m_rng.Uniform(), 8 * m_rng.Uniform(), 0}, node % 2 == 1);
            const Ptr<UwbPhy> phy = m_network.GetPhy(node);
            DynamicCast<ConstantVelocityMobilityModel>(phy->GetMobility())
                ->SetVelocity({node % 3 == 1 ? 4 * m_rng.Uniform() - 2 : 0, 0, 0});
            if (node % 4 == 2)
            {
                phy->GetObject<UwbEnergyModel>()->ExpectSource();
            }
            if (m_rng.Below(3) == 0)
            {
                const Time death = Seconds(1 + 4 * m_rng.Uniform());
                Simulator::Schedule(death, &UwbPhy::SwitchOff, phy);
                Simulator::Schedule(death + Seconds(3 * m_rng.Uniform()), &UwbPhy::SwitchOn, phy);
            }
            m_network.DropIf(node, [this](const Packet&) { return m_rng.Uniform() < 0.05; });
        }
    }

    static constexpr size_t NODES = 10;
    Rng m_rng;
    int m_maxHops;
    TestNetwork m_network;
};

TEST_P(RandomNetworkTest, KeepsItsInvariants)
{
    Time airFree;
    int overlaps = 0;
    int loops = 0;
    int duplicates = 0;
    std::set<std::pair<size_t, uint64_t>> delivered;
    for (size_t node = 0; node < NODES; ++node)
    {
        const Ptr<UwbPhy> phy = m_network.GetPhy(node);
        // Requests alone may meet, in the contended time.
        Listen<Ptr<const Packet>, const FrameHeader&>(
            phy,
            "TxBegin",
            [&, radio = phy->GetRadio()](const Ptr<const Packet>& packet,
                                         const FrameHeader& header) {
                const bool request = header.use == FrameUse::REQUEST;
                overlaps += Simulator::Now() < airFree ? 1 : 0;
                airFree =
                    request ? airFree
                            : Simulator::Now() +
                                  ToTime(radio->GetAirtimeNs(packet->GetSize(), header.GetMode()));
            });
        Listen<Ptr<const Packet>, const MeshHeader&>(
            phy->GetObject<UwbCooperation>(),
            "Forward",
            [&](const auto&, const MeshHeader& header) {
                std::set<ShortAddress> visited(header.through.begin(), header.through.end());
                visited.insert({header.origin, header.destination});
                loops += visited.size() < header.through.size() + 2 ||
                                 header.through.size() >= static_cast<size_t>(m_maxHops)
                             ? 1
                             : 0;
            });
        Listen<Ptr<const Packet>>(UwbMac::Of(m_network.devices.Get(node)),
                                  "MacRx",
                                  [&, node](const Ptr<const Packet>& packet) {
                                      duplicates +=
                                          delivered.emplace(node, packet->GetUid()).second ? 0 : 1;
                                  });
        m_network.Send(node,
                       (node + 1 + m_rng.Below(NODES - 1)) % NODES,
                       100,
                       1 + m_rng.Below(300),
                       Seconds(m_rng.Uniform()),
                       MilliSeconds(5 + m_rng.Below(50)));
        Simulator::Schedule(Seconds(5 * m_rng.Uniform()), [device = m_network.devices.Get(node)] {
            device->Send(Create<Packet>(28), device->GetBroadcast(), 0x0806);
        });
    }
    TestNetwork::Run(7);
    EXPECT_EQ(overlaps, 0);
    EXPECT_EQ(loops, 0);
    EXPECT_EQ(duplicates, 0);
    EXPECT_GT(delivered.size(), 50);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomNetworkTest, testing::Range(1, 25));

} // namespace

} // namespace ns3::uwb
