// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-link-study.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-stoppm-metric.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

/** \return the log-likelihood ratio as a plain sum over a density of the gain's magnitude */
double
Integrate(const std::function<double(double)>& density, double s, double y)
{
    constexpr double STEP = 2e-4;
    double sum = 0;
    for (int i = -100000; i < 35000; ++i)
    {
        const double g = std::exp(i * STEP);
        sum += STEP * g * density(g) *
               (std::exp(std::sqrt(s) * g * y - s * g * g / 2) +
                std::exp(-std::sqrt(s) * g * y - s * g * g / 2)) /
               2;
    }
    return std::log(sum);
}

TEST(StoppmMetricTest, EnergyAndLnCoshHaveThePapersWeights)
{
    EXPECT_DOUBLE_EQ(2 * BranchMetric("energy", {FadingLaw::NAKAGAMI, 1.4, 0}).Compute(3, 2),
                     0.75 * 4);
    EXPECT_NEAR(BranchMetric("lncosh", {FadingLaw::NAKAGAMI, 1.4, 0}).Compute(3, -2),
                std::log(std::cosh(2 * 2 * std::sqrt(3 / 5.8))),
                1e-12);
    EXPECT_NEAR(BranchMetric("lncosh", {FadingLaw::LOGNORMAL, 0, 4.8}).Compute(3, 2),
                std::log(std::cosh(2 * std::sqrt(3) * std::exp(-std::pow(4.8 * M_LN10 / 20, 2)))),
                1e-12);
}

TEST(StoppmMetricTest, MlIsTheLikelihoodRatio)
{
    for (const double s : {0.01, 1.0, 30.0, 3000.0})
    {
        for (const double y : {0.0, 1.3, 5.0, 14.0})
        {
            EXPECT_NEAR(BranchMetric("ml", {FadingLaw::GAUSSIAN, 9, 9}).Compute(s, y),
                        s * y * y / (2 + 2 * s) - std::log1p(s) / 2,
                        1e-9);
            for (const double m : {0.8, 1.4, 6.0})
            {
                const auto density = [=](double g) {
                    return 2 * std::pow(m, m) / std::tgamma(m) * std::pow(g, 2 * m - 1) *
                           std::exp(-m * g * g);
                };
                EXPECT_NEAR(BranchMetric("ml", {FadingLaw::NAKAGAMI, m, 0}).Compute(s, y),
                            Integrate(density, s, y),
                            1e-5)
                    << "m = " << m << ", s = " << s << ", y = " << y;
            }
            for (const double db : {2.0, 4.8, 10.0})
            {
                const double sigma = db * M_LN10 / 20;
                const auto density = [=](double g) {
                    return std::exp(-std::pow(std::log(g) / sigma + sigma, 2) / 2) /
                           (g * sigma * std::sqrt(2 * M_PI));
                };
                EXPECT_NEAR(BranchMetric("ml", {FadingLaw::LOGNORMAL, 0, db}).Compute(s, y),
                            Integrate(density, s, y),
                            1e-3)
                    << db << " dB, s = " << s << ", y = " << y;
            }
        }
    }
}

TEST(StoppmMetricTest, ATableFollowsTheMetric)
{
    for (const char* detector : {"energy", "lncosh", "ml"})
    {
        const BranchMetric metric(detector, {FadingLaw::NAKAGAMI, 1.4, 0});
        const auto& table =
            metric.GetTable(static_cast<int>(std::lround(BranchMetric::FindTable(10))));
        for (const double y : {0.0, 0.31, -2.7, 15.99, 22.0})
        {
            EXPECT_NEAR(table(y), metric.Compute(10, y), 0.01 + 1e-3 * y * y) << detector;
        }
    }
}

TEST(StoppmPredictionTest, FallsAllTheWayOnOnePath)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=stoppm symbols=4 paths=1 detector=energy"));
    const auto receiver = scheme->TuneIdeal();
    double last = 1;
    for (int tenths = 80; tenths < 220; ++tenths)
    {
        const double loss =
            receiver->Predict({scheme->facts.bitRateBps * FromDb(0.1 * tenths)}, 100).loss;
        ASSERT_LE(loss, last) << tenths;
        last = loss;
    }
}

TEST(StoppmBoundTest, IsEquation18ForGaussianFading)
{
    const RadioConfig config = MakeConfig("scheme=stoppm tx=2 symbols=4 fading=gaussian");
    const TapChannel channel{0.5, {0.7, 0.3}, config.GetFading(), 3};
    const auto scheme = MakeScheme(config);
    double expected = 3 * 4.0 / 6; // L - 1 rivals, and eq. 26 for the bits
    for (const double power : channel.powers)
    {
        const double s = 2 * 2 * FromDb(11) * power / 2;
        expected *= std::pow((1 + s) / std::pow(1 + s / 2, 2), 3);
    }
    const std::vector cn0sHz{scheme->facts.bitRateBps * FromDb(11)};
    EXPECT_NEAR(scheme->Bound(channel, cn0sHz).at("bound")[0] / expected, 1, 1e-9);
    // Nakagami fading with m = 1/2 is the same law, but takes the numerical way.
    EXPECT_NEAR(
        MakeScheme(MakeConfig("scheme=stoppm tx=2 symbols=4 fading=nakagami nakagami_m=0.5"))
                ->Bound(channel, cn0sHz)
                .at("bound")[0] /
            expected,
        1,
        0.01);
}

TEST(StoppmTest, EchoesInOtherSlotsLeaveAnErrorFloor)
{
    // The echo lands one slot later, on the first ray's branch, and is the stronger.
    const Realisation rays{Single(Multipath({{0, 1, 0}, {10, 2, -9}}))};
    Rng rng(30);
    const auto getSer = [&](const std::string& more) {
        const auto scheme = MakeScheme(MakeConfig("scheme=stoppm paths=1 detector=energy " + more));
        const auto receiver = scheme->Tune(rays);
        const Budget budget{scheme->facts.bitRateBps * 1e4};
        const ErrorCount count = receiver->CountErrors({budget}, 20000, rng);
        EXPECT_EQ(receiver->Predict(budget, 1000).proven, count.symbolErrors == 0);
        return count.symbolErrors / count.symbols;
    };
    EXPECT_EQ(getSer("frame_ns=20 pulses=1"), 0);
    // A 0 is read as 1 unless a 1 came before it; a 1 is read as 0 if one did.
    EXPECT_NEAR(getSer("frame_ns=10 pulses=1"), 0.5, 0.02);
    // With more pulses most of the echo stays within the symbol, and the rival always wins.
    EXPECT_NEAR(getSer("frame_ns=10 pulses=4"), 1, 0.001);
}

} // namespace

} // namespace ns3::uwb
