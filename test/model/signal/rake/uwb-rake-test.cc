// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-peaks.h"
#include "ns3/uwb-rake.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(RakeTest, CountsAnInstantOnce)
{
    const Multipath ray({{0, 1}});
    const Rake rake(MakeConfig("positions=4 fingers=3"), {{Single(ray)}});
    EXPECT_EQ(rake.Whiten(rake.Correlate({Single(ray)})).own.rows(), 6);
    EXPECT_NEAR(rake.GetCapturedEnergy({Single(ray)}), 1, 1e-9);
}

TEST(RakeTest, CloseFingersCatchARayOnlyOnce)
{
    const Multipath ray({{0, 1}});
    for (const double offsetNs : {0.0, 1e-5, 0.003, 0.05, 0.12, 0.3})
    {
        EXPECT_NEAR(Rake(MakeConfig("rake=selective fingers=1"),
                         {{Single(ray)}, {Single(ray), 1, offsetNs}})
                        .GetCapturedEnergy({Single(ray)}),
                    1,
                    1e-4)
            << offsetNs;
    }
    const Multipath late({{0, 0}, {3.14, 1}});
    EXPECT_LE(Rake(MakeConfig("fingers=256 finger_spacing_ns=0.1"), {{Single(late)}})
                  .GetCapturedEnergy({Single(late)}),
              1);
}

TEST(RakeTest, WhiteningLeavesWhiteNoise)
{
    Rng rng(5);
    const Pulse& pulse = Pulse::Get(PulseShape::GAUSSIAN);
    std::vector<Instant> instants(60);
    for (Instant& instant : instants)
    {
        instant = {rng.Below(2), 2.5 * rng.Uniform()};
    }
    const Matrix covariance = Matrix::NullaryExpr(60, 60, [&](Index i, Index j) {
        return pulse.Autocorrelate(instants[i].Since(instants[j]));
    });
    const Whitener whitener(instants, pulse);
    const Matrix white = whitener.Apply(whitener.Apply(covariance).transpose());
    EXPECT_GT(white.rows(), 40);
    EXPECT_TRUE(white.isIdentity(1e-5));
}

TEST(BlockWhitenerTest, GivesTheInnerProductsOfTheWholeWhitener)
{
    Rng rng(5);
    for (const PulseShape shape : {PulseShape::GAUSSIAN, PulseShape::BAND_LIMITED})
    {
        std::vector<Instant> instants(900);
        for (size_t i = 0; i < instants.size(); ++i)
        {
            instants[i] = {rng.Below(2), 0.4 * static_cast<double>(i) + 3 * rng.Uniform()};
        }
        StripMatrix outputs(900);
        for (Index column = 0; column < 21; ++column)
        {
            outputs.Append(40 * column, column == 3 ? 0 : 70) =
                Column::NullaryExpr(column == 3 ? 0 : 70, [&] { return rng.Normal(); });
        }
        const Whitener whole(instants, Pulse::Get(shape));
        const BlockWhitener block(whole);
        const Matrix white = block.Apply(outputs).ToDense();
        const Matrix gram = MultiplyByTranspose(whole.Apply(outputs.ToDense()).transpose());
        EXPECT_TRUE(MultiplyByTranspose(white.transpose()).isApprox(gram, 1e-8));
        EXPECT_TRUE(Multiply(block.Reverse(white).transpose(), outputs).isApprox(gram, 1e-8));
    }
}

/** \return the energy at the strongest peaks that a plain scan of the response finds */
double
ScanForPeaks(const Multipath& rays, int fingers)
{
    constexpr double STEP_NS = 0.004;
    std::vector<std::pair<double, double>> peaks;
    std::array<double, 3> last{};
    for (int i = -100; i * STEP_NS < std::min(rays.GetSpanNs(), 120.0); ++i)
    {
        last = {last[1], last[2], std::pow(rays.GetResponse(i * STEP_NS), 2)};
        if (last[1] > last[0] && last[1] >= last[2])
        {
            peaks.emplace_back(last[1], (i - 1) * STEP_NS);
        }
    }
    std::sort(peaks.rbegin(), peaks.rend());
    std::vector<double> takenNs;
    double energy = 0;
    for (const auto& peak : peaks)
    {
        if (static_cast<int>(takenNs.size()) < fingers &&
            std::all_of(takenNs.begin(), takenNs.end(), [&](double ns) {
                return std::abs(ns - peak.second) >= PULSE_WIDTH_NS;
            }))
        {
            takenNs.push_back(peak.second);
            energy += peak.first;
        }
    }
    return energy;
}

TEST(RakeTest, SelectiveFingersSitOnTheStrongestPeaks)
{
    Rng rng(6);
    for (const std::string model : {"CM1", "CM2", "CM3", "CM4", "4a-CM4"})
    {
        for (const int fingers : {1, 5, 30})
        {
            const RadioConfig config =
                MakeConfig("rake=selective fingers=" + std::to_string(fingers));
            double captured = 0;
            double scanned = 0;
            for (int draw = 0; draw < 60; ++draw)
            {
                const Multipath rays = GetMultipathModel(model).Draw(rng);
                captured += Rake(config, {{Single(rays)}}).GetCapturedEnergy({Single(rays)});
                scanned += ScanForPeaks(rays, fingers);
            }
            EXPECT_NEAR(captured / scanned, 1, 0.005) << model << " with " << fingers;
        }
    }
}

TEST(RakeTest, PeaksAreFoundBeforeTimeZero)
{
    const Pulse& pulse = Pulse::Get(PulseShape::BAND_LIMITED);
    for (const double firstNs : {-0.013, -7.0, -3000.0})
    {
        const auto peaksNs = FindPeaks({{firstNs + 20.31, -1}, {firstNs, 0.5}}, 2, pulse);
        ASSERT_EQ(peaksNs.size(), 2);
        EXPECT_NEAR(peaksNs[0], firstNs + 20.31, 1e-3);
        EXPECT_NEAR(peaksNs[1], firstNs, 1e-3);
    }
}

TEST(RakeTest, EveryTransmitterGetsItsOwnFingers)
{
    const Multipath source({{0, 1}, {2, 1}, {4, 0.1}});
    const Multipath relay({{0, 0.1}, {7, 1}, {9, -1}});
    const Rake rake(MakeConfig("rake=selective fingers=2"),
                    {{Single(source)}, {Single(relay), 1, 20}});
    EXPECT_NEAR(rake.GetCapturedEnergy({Single(source)}), 2 / 2.01, 1e-3);
    EXPECT_NEAR(rake.GetCapturedEnergy({Single(relay), 1, 20}), 2 / 2.01, 1e-3);
}

TEST(AlignmentTest, FollowsTheThreeDistances)
{
    EXPECT_EQ(MakeConfig("alignment=ideal").GetRelayOffsetNs(10, 5, 8), 0);
    EXPECT_NEAR(MakeConfig("alignment=none").GetRelayOffsetNs(10, 5, 8), 10.007, 1e-3);
    EXPECT_NEAR(MakeConfig("alignment=early").GetRelayOffsetNs(10, 5, 8), -6.671, 1e-3);
}

} // namespace

} // namespace ns3::uwb
