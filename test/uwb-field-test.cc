// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-environment.h"
#include "ns3/uwb-rake.h"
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

TEST_P(FieldTest, IsReciprocal)
{
    Environment environment({GetParam(), 2, GetParam(), {}}, {{0, -30, 0, 30, 4}}, 1);
    Rng rng(7);
    for (int trial = 0; trial < 50; ++trial)
    {
        const Point a = DrawPoint(rng);
        const Point b = DrawPoint(rng);
        const Path there = environment.GetPath(a, b);
        const Path back = environment.GetPath(b, a);
        EXPECT_EQ(there.shadowingDb, back.shadowingDb);
        EXPECT_EQ(there.obstruction.lossDb, back.obstruction.lossDb);
        EXPECT_EQ(GetTaps(environment.GetRays(there, a, b)),
                  GetTaps(environment.GetRays(back, b, a)));
    }
}

TEST_P(FieldTest, APathHasTheStatisticsOfIndependentDraws)
{
    constexpr int SAMPLES = 20000;
    const MultipathModel& model = GetMultipathModel(GetParam());
    const MultipathField field(model, 8);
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
        const Multipath here = field.At({0, 0, 0}, {3 + 120.0 * i, 1 + 74.0 * i, 0});
        const Multipath other = model.Draw(rng);
        spreadsNs = {spreadsNs[0] + here.GetRmsDelaySpreadNs(),
                     spreadsNs[1] + other.GetRmsDelaySpreadNs()};
        for (size_t r = 0; r < configs.size(); ++r)
        {
            along[r].push_back(Rake(configs[r], {{Single(here)}}).GetCaughtEnergy({Single(here)}));
            drawn[r].push_back(
                Rake(configs[r], {{Single(other)}}).GetCaughtEnergy({Single(other)}));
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

TEST_P(FieldTest, TapsDecorrelateOverCentimetres)
{
    const MultipathField field(GetMultipathModel(GetParam()), 10);
    Rng rng(11);
    for (const auto& [distanceM, expected, tolerance] :
         {std::array{0.001, 1.0, 0.01}, {0.007, 0.9, 0.04}, {0.017, 0.5, 0.08}, {0.3, 0.0, 0.2}})
    {
        double sum = 0;
        for (int trial = 0; trial < 200; ++trial)
        {
            const Point a = DrawPoint(rng);
            const Point b = DrawPoint(rng);
            sum += GetTaps(field.At(a, b))
                       .normalized()
                       .dot(GetTaps(field.At(a, Move(b, distanceM, rng))).normalized());
        }
        EXPECT_NEAR(sum / 200, expected, tolerance) << "after " << distanceM << " m";
        std::cout << distanceM << " m: " << sum / 200 << '\n';
    }
}

INSTANTIATE_TEST_SUITE_P(Models, FieldTest, testing::ValuesIn(GetMultipathModelNames()));

TEST(ShadowingTest, HasThreeDecibelsOverTwoMetres)
{
    Rng rng(12);
    double squares = 0;
    double products = 0;
    double opposite = 0;
    for (int seed = 0; seed < 4000; ++seed)
    {
        const Environment environment({}, {}, seed);
        const Point b = DrawPoint(rng);
        const double here = environment.GetPath({0, 0, 0}, b).shadowingDb;
        squares += here * here;
        products += here * environment.GetPath({0, 0, 0}, Move(b, 2, rng)).shadowingDb;
        opposite += environment.GetPath({-5, 0, 0}, {5, 0, 0}).shadowingDb *
                    environment.GetPath({0, -5, 0}, {0, 5, 0}).shadowingDb;
    }
    EXPECT_NEAR(std::sqrt(squares / 4000), 3, 0.12);
    EXPECT_NEAR(products / squares, std::exp(-1), 0.06);
    EXPECT_NEAR(opposite / squares, 0, 0.06) << "links with one midpoint are unrelated";
}

} // namespace

} // namespace ns3::uwb
