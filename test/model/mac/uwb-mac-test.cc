// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/uwb-mac.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

class MacTest : public testing::TestWithParam<std::string>
{
};

TEST_P(MacTest, TellsOfItsDropsThroughOneTraceSource)
{
    TestNetwork network("queue_packets=3 type=" + GetParam(), {{0, 0, 0}, {1, 0, 0}});
    std::map<LossReason, int> drops;
    Listen<Ptr<const Packet>, LossReason>(UwbMac::Of(network.devices.Get(0)),
                                          "Drop",
                                          [&](const auto&, LossReason reason) { ++drops[reason]; });
    network.Send(0, 1, 10, 50, Seconds(0.5));
    TestNetwork::Run(2);
    EXPECT_GE(network.counts[1].delivered, 3);
    EXPECT_LE(network.counts[1].delivered, 4);
    EXPECT_EQ(
        drops,
        (std::map<LossReason, int>{{LossReason::QUEUE_FULL, 10 - network.counts[1].delivered}}));
}

INSTANTIATE_TEST_SUITE_P(Macs, MacTest, testing::Values("tdma", "aloha"));

} // namespace

} // namespace ns3::uwb
