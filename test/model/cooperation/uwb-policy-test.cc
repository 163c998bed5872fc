// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/string.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

class GivenPolicy : public RelayPolicy
{
  public:
    Relays Select(const RelayQuery& query) override
    {
        candidates = query.candidates.size();
        return relays;
    }

    Relays relays;
    size_t candidates = 0;
};

std::unique_ptr<TestNetwork>
Build(const std::shared_ptr<GivenPolicy>& policy)
{
    auto network =
        std::make_unique<TestNetwork>("scheme=balanced-isc relays=3 selection=fixed rake=selective",
                                      std::vector<Vector>());
    network->helper.SetRelayPolicy([=] { return policy; });
    for (int i = 0; i < 5; ++i)
    {
        network->Add({0.5 * i, 0, 0}, i > 1);
    }
    network->Send(0, 1, 10, 100, Seconds(1), MilliSeconds(10));
    return network;
}

TEST(PolicyTest, SeesTheReportsAndIsObeyed)
{
    const auto policy = std::make_shared<GivenPolicy>();
    policy->relays = {3};
    const auto network = Build(policy);
    TestNetwork::Run(2);
    EXPECT_EQ(policy->candidates, 3);
    EXPECT_EQ(network->counts[2].relayed, 0);
    EXPECT_EQ(network->counts[3].relayed, 10);
}

TEST(PolicyTest, HellosStartWhenTheyAreFirstNeeded)
{
    for (const std::string change : {"Relay", "RateControl"})
    {
        TestNetwork network("scheme=ipc type=aloha", {{0, 0, 0}, {1, 0, 0}});
        int hellos = 0;
        Listen<Ptr<const Packet>, const FrameHeader&>(network.GetPhy(0),
                                                      "TxBegin",
                                                      [&](const auto&, const auto&) { ++hellos; });
        TestNetwork::Run(1);
        ASSERT_EQ(hellos, 0);
        network.GetPhy(1)->SetAttribute(change, StringValue("true"));
        network.GetPhy(0)->SetAttribute(change, StringValue("true"));
        TestNetwork::Run(0.5);
        EXPECT_GE(hellos, 2) << change;
    }
}

TEST(PolicyTest, AnImpossibleChoiceIsAnError)
{
    for (const Relays& relays : {Relays{2, 3}, Relays{1}, Relays{9}, Relays{2, 2, 3}})
    {
        const auto policy = std::make_shared<GivenPolicy>();
        policy->relays = relays;
        const auto network = Build(policy);
        EXPECT_THROW(TestNetwork::Run(2), InputError);
    }
}

TEST(RateControlTest, SlowsDownJustAsFarAsTheLinkNeeds)
{
    int last = 0;
    for (const double distanceM : {5, 60, 110})
    {
        TestNetwork network("rate_control=true rake=selective shadowing_db=0 retries=0",
                            {{0, 0, 0}, {distanceM, 0, 0}});
        int slowdown = 0;
        Listen<Ptr<const Packet>, const FrameHeader&>(network.GetPhy(0),
                                                      "TxBegin",
                                                      [&](const auto&, const FrameHeader& header) {
                                                          slowdown = header.use == FrameUse::DATA
                                                                         ? header.slowdown
                                                                         : slowdown;
                                                      });
        network.Send(0, 1, 100, 100, Seconds(1), MilliSeconds(20));
        TestNetwork::Run(4);
        EXPECT_GE(network.counts[1].delivered, 97) << distanceM;
        EXPECT_GT(slowdown, last) << distanceM;
        EXPECT_TRUE(last > 0 || slowdown == 1);
        last = slowdown;
    }
}

} // namespace

} // namespace ns3::uwb
