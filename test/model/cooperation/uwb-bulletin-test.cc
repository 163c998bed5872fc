// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-bulletin.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

std::shared_ptr<const Hello>
MakeHello(const std::map<ShortAddress, double>& reports, bool whole = false)
{
    auto hello = std::make_shared<Hello>();
    hello->reports = reports;
    hello->whole = whole;
    return hello;
}

TEST(BulletinTest, ListenersShareWhatTheyHeardAlikeAndNothingElse)
{
    const auto first = MakeHello({{3, 8}, {5, 16}});
    const auto second = MakeHello({{3, 0}, {4, 32}});
    const auto both = Bulletin::GetBlank()->Add(*first, first);
    const auto missed = Bulletin::GetBlank()->Add(*first, first);
    EXPECT_EQ(both, missed);

    const auto later = both->Add(*second, second);
    const auto newcomer = Bulletin::GetBlank()->Add(*second, second);
    const auto list = [](const Bulletin& told) {
        return std::array{told.GetReportHz(3), told.GetReportHz(4), told.GetReportHz(5)};
    };
    EXPECT_EQ(list(*later), (std::array{0.0, 32.0, 16.0}));
    EXPECT_EQ(list(*missed), (std::array{8.0, 0.0, 16.0}));
    EXPECT_EQ(list(*newcomer), (std::array{0.0, 32.0, 0.0}));

    const auto whole = MakeHello({{3, 64}}, true);
    const auto anew = later->Add(*whole, whole);
    EXPECT_EQ(anew, missed->Add(*whole, whole));
    EXPECT_EQ(list(*anew), (std::array{64.0, 0.0, 0.0}));
}

TEST(BulletinTest, WhatIsNotToldAgainIsForgottenInTheEnd)
{
    const auto first = std::make_shared<Hello>();
    first->reports = {{3, 8}};
    first->offers = {{7, {1}}, {8, {Offer::WITHDRAWN}}};
    auto told = Bulletin::GetBlank()->Add(*first, first);
    for (int hellos = 0; hellos <= 48; ++hellos)
    {
        ASSERT_EQ(told->GetReportHz(3), 8);
        ASSERT_EQ(told->offers.size(), 1);
        const auto next = MakeHello({{4, 1}});
        told = told->Add(*next, next);
    }
    EXPECT_EQ(told->GetReportHz(3), 0);
    EXPECT_TRUE(told->offers.empty());
}

} // namespace

} // namespace ns3::uwb
