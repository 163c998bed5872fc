// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/simulator.h"
#include "ns3/uwb-tdma-net-device.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

std::vector<Vector>
MakeRing(int nodes)
{
    std::vector<Vector> ring;
    ring.reserve(nodes);
    for (int i = 0; i < nodes; ++i)
    {
        ring.emplace_back(2 * std::cos(2 * M_PI * i / nodes),
                          2 * std::sin(2 * M_PI * i / nodes),
                          0);
    }
    return ring;
}

bool
Is(const Packet& packet, TdmaHeader::Type type)
{
    TdmaHeader header;
    packet.PeekHeader(header);
    return header.type == type;
}

Ptr<UwbTdmaMac>
GetMac(const TestNetwork& network, size_t node)
{
    return DynamicCast<UwbTdmaNetDevice>(network.devices.Get(node))->GetMac();
}

void
CountDrops(const TestNetwork& network, size_t node, std::map<LossReason, int>& drops)
{
    Listen<Ptr<const Packet>, LossReason>(GetMac(network, node),
                                          "MacTxDrop",
                                          [&](const auto&, LossReason reason) { ++drops[reason]; });
}

TEST(TdmaTest, SharesTheAirByDemand)
{
    TestNetwork network("rake=selective", MakeRing(6));
    network.Send(0, 3, 2000, 1000, Seconds(0), MilliSeconds(2));
    network.Send(1, 4, 4000, 1000, Seconds(0), MilliSeconds(1));
    network.Send(2, 5, 200, 1000, Seconds(0), MilliSeconds(20));
    TestNetwork::Run(4);
    EXPECT_GE(network.counts[5].delivered, 198) << "the modest flow gets all that it asks for";
    EXPECT_NEAR(network.counts[3].delivered,
                network.counts[4].delivered,
                0.05 * network.counts[4].delivered);
    // A packet's own bits take 1.6 ms, and the rest is headers, ACKs, beacons and open slots.
    const int all =
        network.counts[3].delivered + network.counts[4].delivered + network.counts[5].delivered;
    EXPECT_GT(all * 1.6e-3, 0.8 * 4);
    EXPECT_LT(all * 1.6e-3, 4);
}

TEST(TdmaTest, RetriesAndFiltersDuplicates)
{
    TestNetwork network("rake=selective retries=20", MakeRing(2));
    Rng rng(21);
    network.DropIf(0, [&](const Packet& packet) {
        return Is(packet, TdmaHeader::Type::ACK) && rng.Uniform() < 0.3;
    });
    network.DropIf(1, [&](const Packet& packet) {
        return Is(packet, TdmaHeader::Type::DATA) && rng.Uniform() < 0.3;
    });
    int duplicates = 0;
    Listen<Ptr<const Packet>>(GetMac(network, 1), "MacRxDuplicate", [&](const auto&) {
        ++duplicates;
    });
    network.Send(0, 1, 200, 100, Seconds(0), MilliSeconds(5));
    TestNetwork::Run(2);
    EXPECT_EQ(network.counts[1].delivered, 200);
    EXPECT_GT(duplicates, 40);
    EXPECT_GE(network.counts[1].received, 200 + duplicates) << "and those that came after a gap";
}

TEST(TdmaTest, GivesEveryDropAReason)
{
    TestNetwork network("rake=selective retries=2 queue_packets=5", MakeRing(2));
    network.DropIf(1, [](const Packet& packet) { return Is(packet, TdmaHeader::Type::DATA); });
    std::map<LossReason, int> drops;
    CountDrops(network, 0, drops);
    network.Send(0, 1, 8, 100, Seconds(0));
    network.Send(0, 1, 1, 1501, Seconds(0));
    network.Send(0, 0, 1, 100, Seconds(0));
    TestNetwork::Run(1);
    EXPECT_EQ(network.counts[0].sent, 15);
    EXPECT_EQ(drops,
              (std::map<LossReason, int>{{LossReason::QUEUE_FULL, 3},
                                         {LossReason::TOO_LONG, 1},
                                         {LossReason::NO_STATION, 1},
                                         {LossReason::RETRY_LIMIT, 5}}));
}

TEST(TdmaTest, KeepsItsScheduleThroughThreeLostBeaconsButNotFour)
{
    for (const int lost : {3, 4, 9})
    {
        TestNetwork network("rake=selective", MakeRing(2));
        network.Send(1, 0, 1000, 1400, Seconds(0), MilliSeconds(1)); // or it would skip beacons
        int beacons = 0;
        network.DropIf(1, [&](const Packet& packet) {
            return Is(packet, TdmaHeader::Type::ADVERT) ||
                   (Is(packet, TdmaHeader::Type::BEACON) && ++beacons > 10 && beacons <= 10 + lost);
        });
        int slots = 0;
        Listen<Time>(GetMac(network, 1), "Slot", [&](const Time&) {
            slots += beacons <= 30 ? 1 : 0;
        });
        TestNetwork::Run(1);
        EXPECT_EQ(slots, 30 - (lost - 3));
    }
}

TEST(TdmaTest, NeverCollidesWhileBeaconsAreLostAndDemandShifts)
{
    TestNetwork network("rake=selective", MakeRing(8));
    Rng rng(22);
    std::map<bool, Time> ends; // of the last request, and of the last other frame
    int overlaps = 0;
    for (size_t node = 0; node < 8; ++node)
    {
        network.DropIf(node, [&](const Packet& packet) {
            return Is(packet, TdmaHeader::Type::BEACON) && rng.Uniform() < 0.5;
        });
        // Only the requests of those who join may meet, in the contended time.
        Listen<Ptr<const Packet>, const FrameHeader&>(
            network.GetPhy(node),
            "TxBegin",
            [&, radio = network.GetPhy(node)->GetRadio()](const Ptr<const Packet>& packet,
                                                          const FrameHeader& header) {
                const bool request = header.use == FrameUse::REQUEST;
                overlaps +=
                    Simulator::Now() < (request ? ends[false] : Max(ends[false], ends[true])) ? 1
                                                                                              : 0;
                ends[request] =
                    Max(ends[request],
                        Simulator::Now() +
                            ToTime(radio->GetAirtimeNs(packet->GetSize(), header.GetMode())));
            });
        for (int burst = 0; burst < 8; ++burst)
        {
            network.Send(node,
                         (node + 1) % 8,
                         12,
                         1 + rng.Below(1500),
                         Seconds(15 * rng.Uniform()),
                         MilliSeconds(rng.Below(10)));
        }
    }
    TestNetwork::Run(20);
    EXPECT_EQ(overlaps, 0);
    for (size_t node = 0; node < 8; ++node)
    {
        EXPECT_EQ(network.counts[node].delivered, 96);
    }
}

TEST(TdmaTest, DemandTravelsOverTheAir)
{
    const auto deliver = [](bool requestsLost) {
        TestNetwork network("rake=selective", MakeRing(10));
        network.DropIf(0, [=](const Packet& packet) {
            return requestsLost && Is(packet, TdmaHeader::Type::REQUEST);
        });
        network.Send(1, 2, 2000, 1000, Seconds(0), MilliSeconds(1));
        TestNetwork::Run(2);
        return network.counts[2].delivered;
    };
    EXPECT_GT(deliver(false), 5 * deliver(true));
}

TEST(TdmaTest, EachPiconetHasItsOwnCoordinator)
{
    TestNetwork network("rake=selective", {{0, 0, 0}, {1, 0, 0}});
    network.helper.Set("node.piconet", 7);
    network.Add({0, 5, 0});
    network.helper.Set("node.coordinator", "true");
    network.Add({1, 5, 0});
    std::map<size_t, int> beacons;
    for (size_t node = 0; node < 4; ++node)
    {
        Listen<Ptr<const Packet>, const FrameHeader&>(
            network.GetPhy(node),
            "TxBegin",
            [&, node](const Ptr<const Packet>& packet, const auto&) {
                beacons[node] += Is(*packet, TdmaHeader::Type::BEACON) ? 1 : 0;
            });
    }
    network.Send(1, 0, 50, 100, Seconds(0), MilliSeconds(10));
    network.Send(2, 3, 50, 100, Seconds(0), MilliSeconds(10));
    TestNetwork::Run(1);
    EXPECT_EQ(beacons, (std::map<size_t, int>{{0, 50}, {1, 0}, {2, 0}, {3, 50}}));
    EXPECT_EQ(network.counts[0].delivered, 50);
    EXPECT_EQ(network.counts[3].delivered, 50);
}

} // namespace

} // namespace ns3::uwb
