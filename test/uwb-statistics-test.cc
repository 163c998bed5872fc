// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-statistics.h"

#include <gtest/gtest.h>

#include <cmath>

namespace ns3::uwb
{

namespace
{

TEST(SampleTest, GivesStudentsInterval)
{
    Sample first;
    Sample second;
    EXPECT_TRUE(std::isnan(first.GetMean()));
    first.Add(1);
    EXPECT_TRUE(std::isnan(first.GetMargin()));
    for (const double value : {2.0, 3.0, double{NAN}, 4.0, 10.0})
    {
        second.Add(value);
    }
    first.Add(second);
    EXPECT_EQ(first.GetCount(), 5);
    EXPECT_DOUBLE_EQ(first.GetMean(), 4);
    EXPECT_NEAR(first.GetMargin(), 2.776445 * std::sqrt(12.5 / 5), 1e-5);
}

} // namespace

} // namespace ns3::uwb
