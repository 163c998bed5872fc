// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/uinteger.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

/** A MAC and an IP version, on a link whose data rate gets through only by the relay. */
class StackTest : public testing::TestWithParam<std::tuple<std::string, int>>
{
  protected:
    /** \return the bytes that the sink got and the packets that FlowMonitor saw arrive */
    static std::pair<uint64_t, uint32_t> Transfer(const std::string& scheme, bool tcp)
    {
        const auto& [mac, version] = GetParam();
        TestNetwork network("rake=selective shadowing_db=0 nlos_exponent=4 scheme=" + scheme +
                                " type=" + mac,
                            {{0, 0, 0}, {7, 7, 0}},
                            {{7, 0, 0}});
        network.AddCorridor();
        InternetStackHelper internet;
        internet.Install(network.nodes);
        internet.AssignStreams(network.nodes, 1000);
        const Address address =
            version == 4 ? Address(InetSocketAddress(Ipv4AddressHelper("10.0.0.0", "255.255.255.0")
                                                         .Assign(network.devices)
                                                         .GetAddress(1),
                                                     9))
                         : Address(Inet6SocketAddress(
                               Ipv6AddressHelper().Assign(network.devices).GetAddress(1, 1),
                               9));

        const std::string factory = tcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
        const auto sink = DynamicCast<PacketSink>(
            PacketSinkHelper(factory, address).Install(network.nodes.Get(1)).Get(0));
        OnOffHelper udp(factory, address);
        udp.SetConstantRate(DataRate("80kb/s"), 500);
        udp.SetAttribute("MaxBytes", UintegerValue(50000));
        BulkSendHelper bulk(factory, address);
        bulk.SetAttribute("MaxBytes", UintegerValue(50000));
        (tcp ? bulk.Install(network.nodes.Get(0)) : udp.Install(network.nodes.Get(0)))
            .Start(Seconds(2));

        FlowMonitorHelper monitor;
        monitor.InstallAll();
        TestNetwork::Run(15);
        const auto& flows = monitor.GetMonitor()->GetFlowStats();
        return {sink->GetTotalRx(), flows.empty() ? 0 : flows.begin()->second.rxPackets};
    }
};

TEST_P(StackTest, UdpGetsThroughFromColdCachesOnlyWithTheRelay)
{
    const auto [bytes, packets] = Transfer("ipc", false);
    EXPECT_GE(packets, 90);
    EXPECT_EQ(bytes, 500 * packets);
    EXPECT_EQ(Transfer("direct", false).first, 0);
}

TEST_P(StackTest, TcpCompletes)
{
    const auto [bytes, packets] = Transfer("ipc", true);
    EXPECT_EQ(bytes, 50000);
    EXPECT_GE(packets, 50000 / 536);
}

INSTANTIATE_TEST_SUITE_P(Stacks,
                         StackTest,
                         testing::Combine(testing::Values("tdma", "aloha"), testing::Values(4, 6)));

} // namespace

} // namespace ns3::uwb
