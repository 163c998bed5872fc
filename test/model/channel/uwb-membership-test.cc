// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(MembershipTest, KeepsPiconetsApartAndFollowsTheRoles)
{
    using Members = std::vector<ShortAddress>;
    TestNetwork network("type=aloha", {{0, 0, 0}, {1, 0, 0}});
    network.helper.Set("node.piconet", "7");
    network.Add({2, 0, 0});
    network.Add({3, 0, 0}, true);
    Membership& membership = network.helper.GetChannel()->GetMembership();
    EXPECT_EQ(membership.GetPiconet(1).members, (Members{0, 1}));
    EXPECT_EQ(membership.GetPiconet(2).members, (Members{2, 3}));
    EXPECT_EQ(membership.GetPiconet(2).relays, Relays{3});
    EXPECT_EQ(membership.GetPiconet(3).coordinator, 2);
    EXPECT_EQ(membership.GetIndex(3), 1);

    const auto address = Mac48Address::ConvertFrom(network.devices.Get(3)->GetAddress());
    EXPECT_EQ(membership.Resolve(2, address), 3);
    EXPECT_FALSE(membership.Resolve(0, address));
    membership.SetRole(3, {false, 0, true});
    EXPECT_EQ(membership.Resolve(0, address), 3);
    EXPECT_EQ(membership.GetPiconet(0).coordinator, 3);
}

} // namespace

} // namespace ns3::uwb
