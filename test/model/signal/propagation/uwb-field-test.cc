// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-link-budget.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-ray-source.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

#include <numeric>

namespace ns3::uwb
{

namespace
{

Point
DrawPoint(Rng& rng)
{
    return {40 * rng.Uniform() - 20, 40 * rng.Uniform() - 20, 0};
}

Point
Move(const Point& from, double distanceM, Rng& rng)
{
    const double angle = 2 * M_PI * rng.Uniform();
    return {from[0] + distanceM * std::cos(angle), from[1] + distanceM * std::sin(angle), 0};
}

Column
GetTaps(const Multipath& rays)
{
    return Column::NullaryExpr(400, [&](Index i) {
        return rays.GetResponse(0.1 * static_cast<double>(i));
    });
}

/** \return the mean and the tenth percentile, in dB */
std::pair<double, double>
Describe(std::vector<double> energies)
{
    std::sort(energies.begin(), energies.end());
    return {ToDb(std::accumulate(energies.begin(), energies.end(), 0.0) /
                 static_cast<double>(energies.size())),
            ToDb(energies[energies.size() / 10])};
}

class FieldTest : public testing::TestWithParam<std::string>
{
};

using Field3aTest = FieldTest;

TEST_P(FieldTest, IsReciprocal)
{
    const auto source = MakeStatisticalSource({GetParam(), 2, GetParam(), {}},
                                              {},
                                              {{0, -30, 0, 30, 4}},
                                              PULSE_BAND,
                                              1);
    Rng rng(7);
    for (int trial = 0; trial < 50; ++trial)
    {
        const Point a = DrawPoint(rng);
        const Point b = DrawPoint(rng);
        const Path there = source->GetPath(a, b);
        const Path back = source->GetPath(b, a);
        EXPECT_EQ(there.shadowingDb, back.shadowingDb);
        EXPECT_EQ(there.obstruction.lossDb, back.obstruction.lossDb);
        EXPECT_EQ(GetTaps(source->GetRays(there, a, b)), GetTaps(source->GetRays(back, b, a)));
    }
}

TEST_P(FieldTest, TracedRaysAreThePathTimesTheUnitRays)
{
    const auto source = MakeStatisticalSource({GetParam(), 2, GetParam(), {}},
                                              {},
                                              {{0, -30, 0, 30, 4}},
                                              PULSE_BAND,
                                              1);
    Rng rng(13);
    for (int trial = 0; trial < 20; ++trial)
    {
        const Point a = DrawPoint(rng);
        const Point b = DrawPoint(rng);
        const Path path = source->GetPath(a, b);
        double energy = 0;
        std::vector<Ray> rays;
        for (const TracedRay& ray : source->Trace(a, b))
        {
            energy += ray.gain * ray.gain;
            rays.push_back({ray.delayNs - path.distanceM / LIGHT_M_PER_NS, ray.gain});
        }
        const LinkBudget budget;
        const auto scheme = MakeScheme(MakeConfig(""));
        EXPECT_NEAR(budget.GetCn0Hz(budget.GetTxPowerDbm(*scheme) + ToDb(energy)) /
                        budget.GetCn0Hz(*scheme, *source, path, budget),
                    1,
                    1e-9);
        EXPECT_LT((GetTaps(Multipath(rays)) - GetTaps(source->GetRays(path, a, b))).norm(), 1e-6);
    }
}

TEST_P(FieldTest, ARayShortensAlongItsDirections)
{
    // A delay has a float's digits, so a longer model needs a longer step.
    const double stepM = GetMultipathModel(GetParam()).GetReachNs() > 400 ? 1e-3 : 1e-4;
    const auto source =
        MakeStatisticalSource({GetParam(), 2, GetParam(), {}}, {}, {}, PULSE_BAND, 2);
    const Point a{1, 2, 1};
    const Point b{6, 4, 1.5};
    const auto rays = source->Trace(a, b);
    EXPECT_NEAR(rays[0].departure[0], 5 / std::sqrt(GetSquareM(a, b)), 1e-12);
    EXPECT_NEAR(rays[0].arrival[1], -2 / std::sqrt(GetSquareM(a, b)), 1e-12);
    const auto getExcessNs = [&](size_t ray, const Point& from, const Point& to) {
        const auto moved = source->Trace(from, to);
        return moved.at(ray).delayNs - moved[0].delayNs;
    };
    for (size_t i = 1; i < rays.size(); i += std::max<size_t>(17, rays.size() / 100))
    {
        const double hereNs = getExcessNs(i, a, b);
        const Point& along = rays[i].departure;
        const double fallNs = hereNs - getExcessNs(i, AddScaled(a, stepM, along), b);
        EXPECT_GT(fallNs, 0) << i;
        EXPECT_NEAR(getExcessNs(i, AddScaled(a, stepM, {along[1], -along[0], 0}), b),
                    hereNs,
                    0.05 * fallNs + 2e-5)
            << i;
        EXPECT_LT(getExcessNs(i, a, AddScaled(b, stepM, rays[i].arrival)), hereNs) << i;
    }
}

TEST_P(Field3aTest, APathHasTheStatisticsOfIndependentDraws)
{
    constexpr int SAMPLES = 20000;
    const MultipathModel& model = GetMultipathModel(GetParam());
    const auto field = model.MakeField(8);
    const std::array configs{MakeConfig("rake=partial fingers=5"),
                             MakeConfig("rake=partial fingers=20"),
                             MakeConfig("rake=selective fingers=5")};
    std::array<std::vector<double>, 3> along;
    std::array<std::vector<double>, 3> drawn;
    std::array<double, 2> spreadsNs{};
    Rng rng(9);
    for (int i = 0; i < SAMPLES; ++i)
    {
        // Long steps, since a cluster of CM4 takes some 100 m to come and go.
        const Multipath here = field->At({0, 0, 0}, {3 + 120.0 * i, 1 + 74.0 * i, 0});
        const Multipath other = model.Draw(rng);
        spreadsNs = {spreadsNs[0] + here.GetRmsDelaySpreadNs(),
                     spreadsNs[1] + other.GetRmsDelaySpreadNs()};
        for (size_t r = 0; r < configs.size(); ++r)
        {
            along[r].push_back(
                Rake(configs[r], {{Single(here)}}).GetCapturedEnergy({Single(here)}));
            drawn[r].push_back(
                Rake(configs[r], {{Single(other)}}).GetCapturedEnergy({Single(other)}));
        }
    }
    for (size_t r = 0; r < configs.size(); ++r)
    {
        const auto [mean, tenth] = Describe(along[r]);
        const auto [drawnMean, drawnTenth] = Describe(drawn[r]);
        EXPECT_NEAR(mean, drawnMean, 0.3) << "Rake " << r;
        EXPECT_NEAR(tenth, drawnTenth, 0.3) << "Rake " << r;
        std::cout << "Rake " << r << ": mean " << mean - drawnMean << " dB, tenth percentile "
                  << tenth - drawnTenth << " dB\n";
    }
    EXPECT_NEAR(spreadsNs[0] / spreadsNs[1], 1, 0.04);
}

TEST_P(Field3aTest, TapsDecorrelateOverCentimetres)
{
    const auto field = GetMultipathModel(GetParam()).MakeField(10);
    Rng rng(11);
    for (const auto& [distanceM, expected, tolerance] :
         {std::array{0.001, 1.0, 0.01}, {0.007, 0.9, 0.04}, {0.017, 0.5, 0.08}, {0.3, 0.0, 0.2}})
    {
        double sum = 0;
        for (int trial = 0; trial < 200; ++trial)
        {
            const Point a = DrawPoint(rng);
            const Point b = DrawPoint(rng);
            sum += GetTaps(field->At(a, b))
                       .normalized()
                       .dot(GetTaps(field->At(a, Move(b, distanceM, rng))).normalized());
        }
        EXPECT_NEAR(sum / 200, expected, tolerance) << "after " << distanceM << " m";
        std::cout << distanceM << " m: " << sum / 200 << '\n';
    }
}

INSTANTIATE_TEST_SUITE_P(Models, FieldTest, testing::ValuesIn(GetMultipathModelNames()));
INSTANTIATE_TEST_SUITE_P(Models, Field3aTest, testing::Values("CM1", "CM2", "CM3", "CM4"));

TEST(ShadowingTest, HasThreeDecibelsOverTwoMetres)
{
    Rng rng(12);
    double squares = 0;
    double products = 0;
    double opposite = 0;
    for (int seed = 0; seed < 4000; ++seed)
    {
        const auto source = MakeStatisticalSource({}, {}, {}, PULSE_BAND, seed);
        const Point b = DrawPoint(rng);
        const double here = source->GetPath({0, 0, 0}, b).shadowingDb;
        squares += here * here;
        products += here * source->GetPath({0, 0, 0}, Move(b, 2, rng)).shadowingDb;
        opposite += source->GetPath({-5, 0, 0}, {5, 0, 0}).shadowingDb *
                    source->GetPath({0, -5, 0}, {0, 5, 0}).shadowingDb;
    }
    EXPECT_NEAR(std::sqrt(squares / 4000), 3, 0.12);
    EXPECT_NEAR(products / squares, std::exp(-1), 0.06);
    EXPECT_NEAR(opposite / squares, 0, 0.06) << "links with one midpoint are unrelated";
}

} // namespace

} // namespace ns3::uwb
