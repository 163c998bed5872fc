// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/simulator.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(HelloTest, CarriesItsReportsAndOffers)
{
    Hello sent;
    sent.relay = sent.whole = true;
    sent.calls = 2;
    sent.antennas = 8;
    sent.backoff = 4;
    sent.reports = {{3, 1e8}, {700, 0}};
    sent.offers = {{1, {2, {{{5, 6}, 3000, 2000}, {{}, 90000, 0}}}}, {2, {}}};
    Packet packet;
    packet.AddHeader(sent);
    Hello read;
    EXPECT_EQ(packet.RemoveHeader(read), 2 + 6 + 1 + 13 + 3);
    EXPECT_EQ(
        std::tie(read.relay, read.active, read.whole, read.calls, read.antennas, read.backoff),
        std::tie(sent.relay, sent.active, sent.whole, sent.calls, sent.antennas, sent.backoff));
    EXPECT_NEAR(read.reports.at(3), 1e8, 1);
    EXPECT_EQ(read.reports.at(700), 0);
    EXPECT_EQ(read.offers.at(1).ways.at(0).through, (Relays{5, 6}));
    EXPECT_NEAR(read.offers.at(1).ways.at(0).restUs, 2000, 60);
    EXPECT_EQ(read.offers.at(2).distance, Offer::WITHDRAWN);
}

TEST(HelloTest, ComesSeldomWhileNothingChangesAndOftenAgainWhenSomethingDoes)
{
    TestNetwork network("scheme=ipc rake=selective", {{0, 0, 0}, {4, 0, 0}}, {{2, 1, 0}});
    int& hellos = network.counts[1].frames[FrameUse::HELLO];
    TestNetwork::Run(5);
    hellos = 0;
    TestNetwork::Run(16);
    EXPECT_GE(hellos, 3);
    EXPECT_LE(hellos, 11) << "of 160; its requests stand for some";
    network.GetPhy(2)->GetMobility()->SetPosition({12, 1, 0});
    TestNetwork::Run(0.3); // its next advert, or the coordinator's next beacon, tells it
    hellos = 0;
    TestNetwork::Run(1);
    EXPECT_GE(hellos, 3);
}

TEST(HelloTest, AHeaderThatReachesAsFarStandsForIt)
{
    // Without ACKs a sink stays at the least interval. The relay alone joins the two ends.
    std::vector<int> counts;
    for (const int frames : {0, 500})
    {
        TestNetwork network("scheme=ipc rake=selective shadowing_db=0 type=aloha",
                            {{0, 0, 0}, {6, 0, 0}},
                            {{3, 3, 0}});
        network.helper.GetChannel()->AddWall({3, -1, 0}, {3, 1, 0}, 200);
        network.Send(0, 1, 100, 20, Seconds(0), MilliSeconds(100));
        network.Send(1, 0, frames, 20, MilliSeconds(7), MilliSeconds(20));
        TestNetwork::Run(10);
        counts.push_back(network.counts[1].frames[FrameUse::HELLO]);
        EXPECT_GT(network.counts[2].relayed, 0.9 * (100 + frames));
    }
    EXPECT_NEAR(counts[0], 100, 6);
    EXPECT_LT(counts[1], 35);
}

} // namespace

} // namespace ns3::uwb
