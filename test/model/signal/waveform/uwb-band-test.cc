// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-mask.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

#include <set>

namespace ns3::uwb
{

namespace
{

class BandTest : public testing::TestWithParam<std::string>
{
  protected:
    static RadioConfig Configure(const std::string& more = "")
    {
        return MakeConfig("pulse=band-limited band_ghz=" + GetParam() + " " + more);
    }
};

TEST_P(BandTest, ThePulseFillsItAndKeepsToTheMask)
{
    const Band band = Configure().GetBand();
    const Pulse& pulse = Configure().GetPulse();
    for (const double edgeHz : {band.lowHz, band.highHz})
    {
        EXPECT_NEAR(ToDb(pulse.GetDensity(edgeHz) * pulse.filledHz), -11.5, 0.02);
    }
    const auto scheme = MakeScheme(Configure());
    EXPECT_NEAR(LinkBudget().GetTxPowerDbm(*scheme),
                -41.25 + ToDb(0.75e-6 * band.GetWidthHz()),
                1e-9);
    const MaskCheck check(*scheme, {});
    EXPECT_NEAR(check.inBand, 0.993, 0.002);
    EXPECT_NEAR(check.marginDb, 0.001, 0.001);
}

TEST_P(BandTest, TheAutocorrelationIsTheSpectrumsTransform)
{
    const Pulse& pulse = Configure().GetPulse();
    for (const double widths : {0.0, 0.0317, 0.31, 1.4, 2.6})
    {
        const double lagNs = widths * pulse.widthNs;
        double sum = 0;
        for (int step = 0; step < 15000; ++step)
        {
            const double mhz = step + 0.5;
            sum += 1e6 * pulse.GetDensity(1e6 * mhz) * std::cos(2e-3 * M_PI * mhz * lagNs);
        }
        EXPECT_NEAR(pulse.Autocorrelate(lagNs), sum, 1e-4) << lagNs;
    }
}

TEST_P(BandTest, AFingerFindsALoneRayAtAnyDelay)
{
    const RadioConfig config = Configure("rake=selective fingers=1");
    for (int step = 0; step < 40; ++step)
    {
        const Arrival ray{Single(Multipath({{0, 1e-3}, {50 + 0.0037 * step, 1}}))};
        EXPECT_GT(Rake(config, {ray}).GetCapturedEnergy(ray), 0.99) << step;
    }
}

TEST_P(BandTest, PositionsAreNearlyOrthogonalByDefault)
{
    // A partial Rake of the usual band first, whose correlators are kept and must not serve.
    const Realisation ray{Single(Multipath({{0, 1}}))};
    const std::string ppm = "positions=2 amplitudes=1 fingers=3 ";
    MakeScheme(MakeConfig(ppm + "pulse=band-limited"))->Tune(ray);
    const auto scheme = MakeScheme(Configure(ppm));
    Rng rng(1);
    const ErrorCount count =
        scheme->Tune(ray)->CountErrors({{4 * scheme->facts.bitRateBps}}, 40000, rng);
    const double shared = Configure().GetPulse().Autocorrelate(Configure().GetPositionShiftNs());
    EXPECT_LT(std::abs(shared), 0.27);
    EXPECT_NEAR(count.bitErrors / count.bits / GaussianTail(std::sqrt(4 * (1 - shared))), 1, 0.15);
}

INSTANTIATE_TEST_SUITE_P(
    Bands,
    BandTest,
    testing::Values("[3.7444,4.2436]", "[9.7344,10.2336]", "[6,8.5]", "[3.1,10.6]", "[0.25,0.75]"));

TEST(OfdmBandTest, EveryRateHopsOverTheBandsInside)
{
    const Radio radio(MakeConfig("scheme=ofdm-repetition band_ghz=[6,8.5]"), {});
    for (const Rate rate : {Rate::DATA, Rate::CONTROL})
    {
        std::set<double> lowsHz;
        for (const Emission& emission : radio.GetScheme(rate).Plan(2000, 0).emissions)
        {
            lowsHz.insert(emission.band.lowHz);
        }
        EXPECT_EQ(lowsHz, (std::set{6336e6, 6864e6, 7392e6, 7920e6}));
    }
    EXPECT_EQ(MakeScheme(MakeConfig("scheme=ofdm-repetition band_ghz=[3.696,4.224]"))
                  ->facts.occupancy.band,
              (Band{3696e6, 4224e6}));
}

} // namespace

} // namespace ns3::uwb
