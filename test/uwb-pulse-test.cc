// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-mask.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-scheme-registry.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(PulseTest, TheAutocorrelationIsTheSpectrumsTransform)
{
    for (const PulseShape shape : {PulseShape::GAUSSIAN, PulseShape::BAND_LIMITED})
    {
        const Pulse& pulse = Pulse::Get(shape);
        for (const double lagNs : {0.0, 0.0617, 0.12, 0.5, 1.1, 3.5})
        {
            double sum = 0;
            for (int mhz = 0; mhz < 20000; ++mhz)
            {
                sum += 1e6 * pulse.GetDensity(1e6 * mhz) * std::cos(2e-3 * M_PI * mhz * lagNs);
            }
            EXPECT_NEAR(pulse.Autocorrelate(lagNs), sum, 1e-4) << lagNs;
        }
    }
    EXPECT_NEAR(Pulse::Get(PulseShape::GAUSSIAN).correlationNs, 35.0 / 48 * M_SQRT1_2 * 0.2, 1e-9);
}

TEST(PulseTest, OnlyTheBandLimitedOneFitsTheMask)
{
    const MaskCheck gaussian(*MakeScheme(MakeConfig("")), {});
    EXPECT_NEAR(gaussian.inBand, 0.53, 0.005);
    EXPECT_LT(gaussian.marginDb, -20);
    const auto scheme = MakeScheme(MakeConfig("pulse=band-limited"));
    EXPECT_GT(MaskCheck(*scheme, {}).inBand, 0.99);
    EXPECT_NEAR(MaskCheck(*scheme, {}).marginDb, 0.001, 0.001) << "it fits, and wastes nothing";
    EXPECT_NEAR(MaskCheck(*scheme, {-38.25, std::nullopt}).marginDb, -3, 0.001);
}

TEST(PulseTest, NoRakeCatchesMoreOfABandLimitedRayThanThereIs)
{
    const LinkRays ray = Single(Multipath({{0, 0}, {6.283, 1}}));
    for (const char* spacing : {"0.1", "0.17", "0.2"})
    {
        const SchemeConfig config =
            MakeConfig(std::string("pulse=band-limited fingers=128 finger_spacing_ns=") + spacing);
        // Sampling at 5 or 10 GHz folds the top of the band, which costs a little.
        const double caught = Rake(config, {{ray}}).GetCaughtEnergy({ray});
        EXPECT_TRUE(caught > 0.985 && caught < 1.002) << caught << " at " << spacing;
    }
    EXPECT_NEAR(
        Rake(MakeConfig("pulse=band-limited rake=selective"), {{ray}}).GetCaughtEnergy({ray}),
        1,
        0.003);
}

} // namespace

} // namespace ns3::uwb
