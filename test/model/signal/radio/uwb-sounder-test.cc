// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-sounder.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

#include <random>

namespace ns3::uwb
{

namespace
{

constexpr Band SOUNDED_WIDE{3.1e9, 5.1e9};
constexpr Band SOUNDED_NARROW{3.744e9, 4.2432e9};

TracedRay
MakeEcho(double delayNs, double gain)
{
    return {delayNs, gain, {}, {}};
}

/** \return rays at random delays, whose power falls by 35 dB over their span */
std::vector<TracedRay>
DrawEchoes(size_t count, double spanNs, unsigned seed)
{
    std::mt19937 engine(seed);
    const auto draw = [&] { return static_cast<double>(engine()) / std::mt19937::max(); };
    std::vector<TracedRay> rays;
    for (size_t i = 0; i < count; ++i)
    {
        const double share = draw();
        rays.push_back(MakeEcho(20 + share * spanNs, 1e-3 * (draw() - 0.5) * std::exp(-4 * share)));
    }
    return rays;
}

/** \return the gain by its definition */
double
SumOverBand(const Band& band, const std::vector<TracedRay>& rays)
{
    constexpr int STEPS = 20000;
    double sum = 0;
    for (int step = 0; step < STEPS; ++step)
    {
        const double hz = band.lowHz + (step + 0.5) / STEPS * band.GetWidthHz();
        std::complex<double> response;
        for (const TracedRay& ray : rays)
        {
            response += ray.gain * std::polar(1.0, -2e-9 * M_PI * hz * ray.delayNs);
        }
        sum += std::norm(response * band.GetCentreHz() / hz);
    }
    return sum / STEPS;
}

TEST(SounderTest, GivesALoneRayItsOwnGainHoweverWeak)
{
    for (const Band& band : {SOUNDED_WIDE, SOUNDED_NARROW, Band{3.1e9, 10.6e9}})
    {
        const Sounder sounder(band);
        for (const double gain : {-1e-3, 1e-60})
        {
            EXPECT_NEAR(ToDb(sounder.GetGain({MakeEcho(33.3, gain)})), ToDb(gain * gain), 1e-4);
            const auto powers = sounder.GetResponse({MakeEcho(33.3, gain)}).at(0).powers;
            EXPECT_NEAR(*std::max_element(powers.begin(), powers.end()) / (gain * gain), 1, 1e-5);
        }
    }
}

TEST(SounderTest, AddsRaysCoherently)
{
    for (const Band& band : {SOUNDED_WIDE, SOUNDED_NARROW})
    {
        const Sounder sounder(band);
        for (const double lagNs : {0.01, 0.125, 0.25, 0.7, 3.3, 127.3, 255.1})
        {
            const std::vector rays{MakeEcho(10 + lagNs, -1e-3), MakeEcho(10, 1e-3)};
            EXPECT_NEAR(ToDb(sounder.GetGain(rays)), ToDb(SumOverBand(band, rays)), 0.01) << lagNs;
        }
        const auto rays = DrawEchoes(100, 200, 1);
        EXPECT_NEAR(ToDb(sounder.GetGain(rays)), ToDb(SumOverBand(band, rays)), 0.005);
    }
}

TEST(SounderTest, MeasuresNothingWithoutEnergy)
{
    const Sounder sounder(SOUNDED_WIDE);
    using Rays = std::vector<TracedRay>;
    for (const Rays& rays : {Rays(), Rays{MakeEcho(5, 0)}, Rays{MakeEcho(5, 1), MakeEcho(5, -1)}})
    {
        EXPECT_EQ(sounder.GetGain(rays), 0);
        EXPECT_TRUE(std::isnan(sounder.GetRmsDelayNs(rays)));
    }
}

TEST(SounderTest, SpreadIsThatOfThePulseAndOfTheRaysWithin25Db)
{
    // It arrives with a Gaussian spectrum, so that its power is a Gaussian of 1 / (4 pi sigma).
    constexpr double SIGMA_GHZ = 0.2;
    const Sounder sounder(SOUNDED_WIDE, [](double hz) {
        return hz * hz * std::exp(-std::pow((1e-9 * hz - 4) / SIGMA_GHZ, 2) / 2);
    });
    // The energy and the variance of such a pulse, where it is within so many dB of its peak.
    const auto cut = [](double db) {
        const double x = std::sqrt(db * M_LN10 / 5);
        const double energy = 1 - 2 * GaussianTail(x);
        return std::pair(energy,
                         (1 - x * std::sqrt(2 / M_PI) * std::exp(-x * x / 2) / energy) /
                             std::pow(4 * M_PI * SIGMA_GHZ, 2));
    };
    const auto [energy, variance] = cut(25);
    const TracedRay first = MakeEcho(7, 1);
    EXPECT_NEAR(sounder.GetRmsDelayNs({first}), std::sqrt(variance), 0.002);
    EXPECT_NEAR(sounder.GetRmsDelayNs({first, MakeEcho(57, std::sqrt(FromDb(-25.5)))}),
                std::sqrt(variance),
                0.002);
    for (const double lagNs : {30.03, 5e6})
    {
        for (const double db : {0.0, 10.0, 20.0})
        {
            const auto [kept, own] = cut(25 - db);
            const double share = kept * FromDb(-db) / (energy + kept * FromDb(-db));
            const double spreadNs = std::sqrt(share * (1 - share) * lagNs * lagNs + share * own +
                                              (1 - share) * variance);
            const std::vector rays{MakeEcho(7 + lagNs, -std::sqrt(FromDb(-db))), first};
            EXPECT_NEAR(sounder.GetRmsDelayNs(rays), spreadNs, 0.01 * spreadNs) << db;
            EXPECT_NEAR(sounder.GetGain(rays), 1 + FromDb(-db), 0.02);
        }
    }
}

TEST(SounderTest, SpreadDoesNotDependOnTheGrid)
{
    for (const PulseShape shape : {PulseShape::GAUSSIAN, PulseShape::BAND_LIMITED})
    {
        const auto density = [&](double hz) { return Pulse::Get(shape).GetDensity(hz); };
        const Sounder usual(SOUNDED_WIDE, density);
        const Sounder fine(SOUNDED_WIDE, density, 4);
        for (unsigned seed = 1; seed <= 10; ++seed)
        {
            const auto rays = DrawEchoes(300, 100, seed);
            EXPECT_NEAR(usual.GetRmsDelayNs(rays) / fine.GetRmsDelayNs(rays), 1, 0.005);
        }
    }
}

} // namespace

} // namespace ns3::uwb
