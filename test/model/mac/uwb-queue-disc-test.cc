// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/queue-disc.h"
#include "ns3/sixlowpan-helper.h"
#include "ns3/traffic-control-helper.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

using Case = std::tuple<const char*, const char*>; //!< a MAC and a queue disc

class QueueDiscTest : public testing::TestWithParam<Case>
{
};

TEST_P(QueueDiscTest, HoldsTheBacklogThatTheMacHasNoRoomFor)
{
    const std::string mac = std::get<0>(GetParam());
    const bool ipv6 = mac == "lr-wpan";
    TestNetwork network("queue_packets=4 shadowing_db=0 type=" + mac, {{0, 0, 0}, {1, 0, 0}});
    InternetStackHelper().Install(network.nodes);
    const NetDeviceContainer devices =
        ipv6 ? SixLowPanHelper().Install(network.devices) : network.devices;
    TrafficControlHelper control;
    control.SetRootQueueDisc(std::string("ns3::") + std::get<1>(GetParam()));
    const Ptr<QueueDisc> disc = control.Install(devices).Get(0);
    const Address address =
        ipv6 ? Address(Inet6SocketAddress(Ipv6AddressHelper().Assign(devices).GetAddress(1, 1), 9))
             : Address(InetSocketAddress(
                   Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices).GetAddress(1),
                   9));

    // Several times what the link carries, so the disc must both hold packets back and drop some.
    OnOffHelper source("ns3::UdpSocketFactory", address);
    source.SetConstantRate(DataRate(ipv6 ? "400kb/s" : "20Mb/s"), 300);
    source.Install(network.nodes.Get(0)).Start(Seconds(2));
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::UdpSocketFactory", address).Install(network.nodes.Get(1)).Get(0));
    TestNetwork::Run(3);
    const uint64_t early = sink->GetTotalRx();
    TestNetwork::Run(1);

    const QueueDisc::Stats& stats = disc->GetStats();
    EXPECT_GT(early, 5000);
    EXPECT_GT(sink->GetTotalRx(), 1.7 * static_cast<double>(early));
    EXPECT_GT(disc->GetNPackets(), 10);
    EXPECT_GT(stats.nTotalDroppedPackets, 0);
    // The MAC loses none of those that the disc lets through, but for its queue and discovery.
    EXPECT_NEAR(static_cast<double>(sink->GetTotalRx()) / 300,
                stats.nTotalSentPackets,
                15 + 0.02 * stats.nTotalSentPackets);
}

INSTANTIATE_TEST_SUITE_P(Macs,
                         QueueDiscTest,
                         testing::Combine(testing::Values("tdma", "aloha", "lr-wpan"),
                                          testing::Values("FqCoDelQueueDisc", "CoDelQueueDisc")));

} // namespace

} // namespace ns3::uwb
