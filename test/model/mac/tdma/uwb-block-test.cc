// SPDX-License-Identifier: GPL-2.0-or-later

// How TDMA keeps its overhead low: aggregates, block ACKs and fitted control rates.

#include "uwb-network-fixture.h"

#include "ns3/simulator.h"
#include "ns3/uwb-mac.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(TdmaBlockTest, SmallPacketsShareFramesAndLargeOnesShareAcks)
{
    for (const uint32_t bytes : {40, 1400})
    {
        TestNetwork network("rake=selective", {{0, 0, 0}, {2, 0, 0}});
        network.Send(1, 0, 90, bytes, Seconds(1));
        TestNetwork::Run(2);
        EXPECT_EQ(network.counts[0].delivered, 90);
        const auto count = [&](FrameUse use) {
            return network.counts[0].frames[use] + network.counts[1].frames[use];
        };
        EXPECT_TRUE(bytes == 40 ? count(FrameUse::DATA) < 6 : count(FrameUse::DATA) == 90)
            << count(FrameUse::DATA);
        EXPECT_LT(count(FrameUse::ACK), bytes == 40 ? 5 : 25);
    }
}

TEST(TdmaBlockTest, EachPacketArrivesOnceInOrderAndWithItsOwnUidWhateverIsLost)
{
    TestNetwork network("rake=selective retries=30 queue_packets=2000", {{0, 0, 0}, {2, 0, 0}});
    Rng rng(24);
    std::vector<uint64_t> sent;
    std::vector<uint64_t> delivered;
    for (const auto& [node, uids] : {std::pair{1, &sent}, {0, &delivered}})
    {
        network.DropIf(node, [&](const Packet&) { return rng.Uniform() < 0.1; });
        Listen<Ptr<const Packet>>(
            UwbMac::Of(network.devices.Get(node)),
            node == 1 ? "MacTx" : "MacRx",
            [list = uids](const Ptr<const Packet>& packet) { list->push_back(packet->GetUid()); });
    }
    for (int burst = 0; burst < 60; ++burst)
    {
        network.Send(1,
                     0,
                     30,
                     1 + rng.Below(burst % 2 == 0 ? 100 : 1500),
                     MilliSeconds(50) * burst);
    }
    TestNetwork::Run(8);
    EXPECT_EQ(sent.size(), 1800);
    EXPECT_EQ(delivered, sent);
}

TEST(TdmaBlockTest, TheControlRateFitsTheLink)
{
    int last = 32;
    for (const double distanceM : {2, 35, 110})
    {
        TestNetwork network("rake=selective shadowing_db=0", {{0, 0, 0}, {distanceM, 0, 0}});
        int speedup = 0;
        Listen<Ptr<const Packet>, const FrameHeader&>(
            network.GetPhy(1),
            "TxBegin",
            [&](const auto&, const FrameHeader& header) {
                speedup = header.use == FrameUse::DATA && speedup == 0 ? header.speedup : speedup;
            });
        network.Send(1, 0, 1, 40, Seconds(1));
        TestNetwork::Run(2);
        EXPECT_TRUE(last < 32 || speedup == 16);
        EXPECT_LT(speedup, std::exchange(last, speedup)) << distanceM;
        EXPECT_EQ(network.counts[0].lost[LossReason::HEADER], 0);
    }
    EXPECT_EQ(last, 1);
}

TEST(TdmaBlockTest, APromiscuousHandlerGetsThePacketsForOthers)
{
    TestNetwork network("rake=selective", {{0, 0, 0}, {2, 0, 0}, {1, 1, 0}});
    std::map<NetDevice::PacketType, int> types;
    network.nodes.Get(2)->RegisterProtocolHandler(
        Node::ProtocolHandler([&](const Ptr<NetDevice>&,
                                  const Ptr<const Packet>& packet,
                                  uint16_t,
                                  const Address& from,
                                  const Address& to,
                                  NetDevice::PacketType type) {
            EXPECT_EQ(from, network.devices.Get(1)->GetAddress());
            EXPECT_EQ(to, network.devices.Get(0)->GetAddress());
            EXPECT_EQ(packet->GetSize(), 40);
            ++types[type];
        }),
        0,
        nullptr,
        true);
    network.Send(1, 0, 20, 40, Seconds(1));
    TestNetwork::Run(2);
    EXPECT_EQ(types, (std::map<NetDevice::PacketType, int>{{NetDevice::PACKET_OTHERHOST, 20}}));
    EXPECT_EQ(network.counts[2].delivered, 0);
}

} // namespace

} // namespace ns3::uwb
