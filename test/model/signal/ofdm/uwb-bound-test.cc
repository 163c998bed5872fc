// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-link-study.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

struct BoundCase
{
    const char* settings;
    const char* channel;
    const char* ebn0Db;
    double correlation = 0;
};

class BoundTest : public testing::TestWithParam<BoundCase>
{
};

TEST_P(BoundTest, LiesAboveTheSimulationAndNearIt)
{
    LinkConfig link;
    link.channel = GetParam().channel;
    link.ebn0Db = GetParam().ebn0Db;
    link.correlation = GetParam().correlation;
    link.precision = 0.08;
    const LinkStudy study(MakeConfig(GetParam().settings), link, true);
    for (const ErrorRates& rates : study.Run(study.Start(), 1, 1))
    {
        const double ratio = rates.bounds.at("bound") / rates.ber.GetMean();
        std::cout << GetParam().settings << " at " << rates.ebn0Db << " dB: " << rates.ber.GetMean()
                  << ", bound " << ratio << " times that\n";
        EXPECT_TRUE(rates.converged);
        EXPECT_GT(ratio, 1);
        EXPECT_LT(ratio, 40);
    }
}

INSTANTIATE_TEST_SUITE_P(
    Schemes,
    BoundTest,
    testing::Values(
        BoundCase{"scheme=stoppm paths=4 fading=gaussian", "exponential", "10,20"},
        BoundCase{"scheme=stoppm paths=4 tx=2 rx=2 symbols=4 detector=energy",
                  "exponential",
                  "6,11",
                  0.6},
        BoundCase{"scheme=stoppm paths=4 tx=3 fading=nakagami nakagami_m=0.8",
                  "exponential",
                  "9,14"},
        BoundCase{"scheme=stoppm paths=4 rx=2 fading=nakagami nakagami_m=1.4 detector=lncosh",
                  "exponential",
                  "7,12"},
        BoundCase{"scheme=stoppm paths=4 rx=2 symbols=3 fading=lognormal detector=energy",
                  "exponential",
                  "6,11"},
        BoundCase{"scheme=stoppm paths=4 tx=2 fading=lognormal", "exponential", "9,14"},
        BoundCase{"scheme=stoppm paths=4 fading=lognormal detector=lncosh", "exponential", "10,17"},
        BoundCase{"scheme=stoppm paths=16 rx=2", "CM2", "10,16"},
        BoundCase{"scheme=ofdm-repetition", "exponential", "5,17"},
        BoundCase{"scheme=ofdm-repetition tx=2 rx=2 mapping=qpsk blocks=2 hopping=slow",
                  "exponential",
                  "2,8",
                  0.5},
        BoundCase{"scheme=ofdm-full-rate tx=2 fading=nakagami nakagami_m=2", "exponential", "5,11"},
        BoundCase{"scheme=ofdm-full-rate spread=3 permutation=random mapping=qpsk",
                  "exponential",
                  "8,15"},
        BoundCase{"scheme=ofdm-full-rate blocks=2 permutation=none", "exponential", "8,16"},
        BoundCase{"scheme=ofdm-repetition tx=2", "CM3", "6,14"}));

} // namespace

} // namespace ns3::uwb
