// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/uwb-matrix.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

/** \return the correlation of two antennas' readings over so many fingers, across places */
double
Correlate(double spacingM, int fingers)
{
    const TestNetwork network("rx=2 los=CM2 antenna_spacing_m=" + FormatNumber(spacingM),
                              {{0, 0, 0}, {1, 0, 0}});
    Rng rng(29);
    Eigen::Matrix2d moments = Eigen::Matrix2d::Zero();
    for (int place = 0; place < 1500; ++place)
    {
        network.GetPhy(1)->GetMobility()->SetPosition(
            {500 * rng.Uniform(), 500 * rng.Uniform(), 0});
        const LinkRays rays = network.helper.GetChannel()->GetHop(0, 1).GetRays();
        for (int finger = 0; finger < fingers; ++finger)
        {
            const Eigen::Vector2d readings(rays[0]->GetResponse(0.5 * finger),
                                           rays[1]->GetResponse(0.5 * finger));
            moments += readings * readings.transpose();
        }
    }
    return moments(0, 1) / std::sqrt(moments(0, 0) * moments(1, 1));
}

TEST(ArrayTest, CorrelationFallsWithSpacing)
{
    for (const int fingers : {1, 40})
    {
        double last = 1;
        for (const double spacingM : {0.001, 0.005, 0.01, 0.02, 0.1})
        {
            const double correlation = Correlate(spacingM, fingers);
            std::cout << fingers << " fingers, " << spacingM << " m: " << correlation << '\n';
            EXPECT_LT(correlation, last);
            EXPECT_TRUE(spacingM > 0.001 || correlation > 0.97);
            last = correlation;
        }
        EXPECT_NEAR(last, 0, 0.1);
    }
}

TEST(ArrayTest, IsReciprocalAndKeepsItsFirstAntenna)
{
    double aloneNs = 0;
    {
        const TestNetwork network("", {{0, 0, 0}, {4, 3, 0}});
        aloneNs = network.helper.GetChannel()->GetHop(0, 1).GetRays()[0]->GetRmsDelaySpreadNs();
    }
    TestNetwork network("rx=2", {{0, 0, 0}});
    network.helper.Set("radio.rx", 3);
    network.Add({4, 3, 0});
    const LinkRays there = network.helper.GetChannel()->GetHop(0, 1).GetRays(2);
    const LinkRays back = network.helper.GetChannel()->GetHop(1, 0).GetRays(3);
    ASSERT_EQ(there.size(), 6);
    for (size_t a = 0; a < 2; ++a)
    {
        for (size_t b = 0; b < 3; ++b)
        {
            EXPECT_EQ(there[b * 2 + a], back[a * 3 + b]);
        }
    }
    EXPECT_EQ(there[0]->GetRmsDelaySpreadNs(), aloneNs);
    EXPECT_NE(there[1]->GetRmsDelaySpreadNs(), aloneNs);
}

TEST(ArrayTest, NodesWithDifferentAntennasShareAPiconet)
{
    for (const std::string mac : {"tdma", "aloha"})
    {
        TestNetwork network("scheme=spatial-multiplexing rake=selective type=" + mac, {});
        for (const int antennas : {4, 1, 2})
        {
            network.helper.Set("radio.tx", antennas);
            network.helper.Set("radio.rx", antennas);
            network.Add({0, 0.5 * antennas, 0});
        }
        for (size_t from = 0; from < 3; ++from)
        {
            for (size_t step = 1; step < 3; ++step)
            {
                network.Send(from,
                             (from + step) % 3,
                             20,
                             1000,
                             MilliSeconds(10 * from + 5 * step),
                             MilliSeconds(30));
            }
        }
        TestNetwork::Run(1);
        for (size_t node = 0; node < 3; ++node)
        {
            EXPECT_EQ(network.counts[node].delivered, 40) << mac << ", node " << node;
        }
    }
}

TEST(ArrayTest, AntennasAtTheRelayAndTheDestinationEachHelp)
{
    const auto deliver = [](int atDestination, int atRelay) {
        TestNetwork network(
            "scheme=ipc selection=fixed type=aloha shadowing_db=0 control_pulses=256 los=CM2",
            {{0, 0, 0}});
        network.helper.Set("radio.rx", atDestination);
        network.Add({12, 0, 0});
        network.helper.Set("radio.rx", atRelay);
        network.Add({9, 5, 0}, true);
        network.helper.GetChannel()->AddWall({6, -1, 0}, {6, 1, 0});

        for (size_t node = 1; node < 3; ++node)
        {
            DynamicCast<ConstantVelocityMobilityModel>(network.GetPhy(node)->GetMobility())
                ->SetVelocity({0, 0, 0.5});
        }
        network.Send(0, 1, 300, 10, Seconds(0), MilliSeconds(20));
        TestNetwork::Run(7);
        return network.counts[1].delivered;
    };
    const int plain = deliver(1, 1);
    const int relayOnly = deliver(1, 4);
    EXPECT_GT(relayOnly, plain + 20);
    EXPECT_GT(deliver(4, 4), relayOnly + 20);
}

} // namespace

} // namespace ns3::uwb
