// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-campaigns.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(CampaignTest, TakesTypedOptionsAndAnswersItsFront)
{
    struct : Front
    {
        void Show(const Answer& answer) override
        {
            table = answer.table;
        }

        Table table;
    } front;

    LinkCampaign options;
    options.jobs = 1;
    options.scheme.fingers = 1;
    options.scheme.paths = 1;
    options.scheme.fading = FadingLaw::NAKAGAMI;
    options.scheme.nakagamiM = 1;
    options.link.channel = "exponential";
    options.link.ebn0Db = "10";
    options.link.precision = 0.03;
    ns3::uwb::Run(options, front);
    ASSERT_EQ(front.table.rows.size(), 1);
    const double rayleigh = (1 - std::sqrt(10.0 / 11)) / 2;
    EXPECT_NEAR(front.table.At(0, "ber").GetNumber(), rayleigh, 0.1 * rayleigh);
}

} // namespace

} // namespace ns3::uwb
