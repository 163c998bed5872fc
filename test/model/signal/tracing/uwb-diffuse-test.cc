// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-building.h"

#include "ns3/uwb-reverberation.h"
#include "ns3/uwb-statistics.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

std::vector<Wall>
MakeHall(double sideM, const char* material)
{
    return MakeRoom({{0, 0}, {sideM, 0}, {sideM, sideM}, {0, sideM}}, material);
}

std::vector<TracedRay>
ListKind(std::vector<TracedRay> rays, bool random)
{
    rays.erase(std::remove_if(rays.begin(),
                              rays.end(),
                              [=](const TracedRay& ray) {
                                  return (ray.kind == TracedRay::Kind::RANDOM) != random;
                              }),
               rays.end());
    return rays;
}

/** \return the correlation of two links' responses, by the time since they were sent */
double
CorrelateRays(const std::vector<TracedRay>& one, const std::vector<TracedRay>& other)
{
    const auto multiply = [](const std::vector<TracedRay>& a, const std::vector<TracedRay>& b) {
        double sum = 0;
        for (const TracedRay& x : a)
        {
            for (const TracedRay& y : b)
            {
                sum += x.gain * y.gain *
                       Pulse::Get(PulseShape::BAND_LIMITED).Autocorrelate(x.delayNs - y.delayNs);
            }
        }
        return sum;
    };
    return multiply(one, other) / std::sqrt(multiply(one, one) * multiply(other, other));
}

TEST(DiffuseTest, ARoomDecaysBySabinesLaw)
{
    for (const auto& [sideM, material, absorbed] :
         {std::tuple{4.0, "concrete", 0.8}, {12.0, "concrete", 0.8}, {6.0, "metal", 0.1}})
    {
        ChannelConfig config = MakeSpecular(3);
        config.floorMaterial = config.ceilingMaterial = material;
        const Building building(config, MakeHall(sideM, material), PULSE_BAND);
        const double sabineNs =
            4 * 3 * sideM * sideM / ((2 * sideM * sideM + 12 * sideM) * absorbed * LIGHT_M_PER_NS);
        EXPECT_NEAR(Rooms(building).At({0.45 * sideM, 0.4 * sideM, 1}).decayNs / sabineNs, 1, 0.12)
            << sideM;
    }
}

TEST(DiffuseTest, OnlyTheTailDiffersBetweenSeedsAndItHasTheMeanOfTheBudget)
{
    const Point a{1, 1, 1};
    const Point b{5, 4, 1.5};
    std::vector<Wall> walls = MakeHall(6, "brick");
    walls.push_back(MakeWall({3, 1.5, 3, 3.5}, "metal"));
    const auto first = MakeRaySource({}, {}, walls, PULSE_BAND, 0);
    const auto rays = first->Trace(a, b);
    Sample energy;
    Sample alike;
    for (uint64_t seed = 1; seed <= 60; ++seed)
    {
        const auto source = MakeRaySource({}, {}, walls, PULSE_BAND, seed);
        const auto own = source->Trace(a, b);
        EXPECT_EQ(SumRaysDb(ListKind(own, false)), SumRaysDb(ListKind(rays, false)));
        EXPECT_EQ(GetPathGainDb(*source, a, b), GetPathGainDb(*first, a, b));
        EXPECT_EQ(SumRaysDb(source->Trace(b, a)), SumRaysDb(own));
        alike.Add(CorrelateRays(ListKind(own, true), ListKind(rays, true)));
        energy.Add(FromDb(SumRaysDb(own)));
    }
    EXPECT_NEAR(alike.GetMean(), 0, 0.04);
    EXPECT_NEAR(ToDb(energy.GetMean()), GetPathGainDb(*first, a, b), 0.4);
    EXPECT_GT(ToDb(energy.GetMean()), SumRaysDb(ListKind(rays, false)) + 1);
}

TEST(DiffuseTest, TheTailDecorrelatesOverAWavelength)
{
    const auto source = MakeRaySource({}, {}, MakeHall(8, "concrete"), PULSE_BAND, 1);
    Rng rng(1);
    std::map<double, Sample> correlations{{0.001, {}}, {0.01, {}}, {0.3, {}}};
    for (int link = 0; link < 60; ++link)
    {
        const Point a{1 + 6 * rng.Uniform(), 1 + 6 * rng.Uniform(), 1};
        const Point b{1 + 6 * rng.Uniform(), 1 + 6 * rng.Uniform(), 1};
        for (auto& [stepM, correlation] : correlations)
        {
            correlation.Add(
                CorrelateRays(ListKind(source->Trace(a, b), true),
                              ListKind(source->Trace(a, {b[0] + stepM, b[1], 1}), true)));
        }
    }
    EXPECT_GT(correlations[0.001].GetMean(), 0.98);
    EXPECT_NEAR(correlations[0.01].GetMean(), 0.75, 0.15); // Clarke's J0 is 0.82
    EXPECT_NEAR(correlations[0.3].GetMean(), 0, 0.15);
}

TEST(DiffuseTest, AReceiverGetsTheTracedRaysAtEachAntenna)
{
    const auto source = MakeRaySource({}, {}, MakeHall(8, "concrete"), PULSE_BAND, 1);
    const Point a{1, 2, 1};
    const Path path = source->GetPath(a, {6, 3, 1});
    for (const double x : {6.0, 5.9, 6.1})
    {
        const Multipath rays = source->GetRays(path, a, {x, 3, 1});
        const auto traced = source->Trace(a, {x, 3, 1});
        const double scale = FromDb(GetPathGainDb(*source, a, {6, 3, 1}) / 2);
        for (int step = -20; step < 400; ++step)
        {
            double response = 0;
            for (const TracedRay& ray : traced)
            {
                response +=
                    ray.gain *
                    Pulse::Get(PulseShape::GAUSSIAN)
                        .Autocorrelate(0.05 * step + path.distanceM / LIGHT_M_PER_NS - ray.delayNs);
            }
            ASSERT_NEAR(rays.GetResponse(0.05 * step), response / scale, 1e-4);
        }
        EXPECT_NEAR(rays.GetPeaksNs(1)[0],
                    (std::hypot(x - 1, 1) - std::hypot(5, 1)) / LIGHT_M_PER_NS,
                    0.02);
    }
}

TEST(ChannelModelTest, AutoTracesWallsOfMaterials)
{
    std::vector<Wall> walls = MakeHall(5, "brick");
    EXPECT_EQ(SettleChannel({}, walls).model, ChannelModel::TRACED);
    EXPECT_EQ(SettleChannel({}, walls).ceilingM, 3);
    EXPECT_EQ(SettleChannel({}, walls, 4).ceilingM, 4.5);
    EXPECT_EQ(SettleChannel({"CM3"}, walls).model, ChannelModel::STATISTICAL);
    EXPECT_EQ(SettleChannel({}, {}).model, ChannelModel::STATISTICAL);
    walls.push_back({1, 1, 1, 4, 7});
    EXPECT_EQ(SettleChannel({}, walls).model, ChannelModel::STATISTICAL);
    EXPECT_NEAR(MakeRaySource(MakeSpecular(0, 0, false), {}, walls, PULSE_BAND, 1)
                    ->GetPath({0.5, 1, 1}, {2, 4, 1})
                    .obstruction.lossDb,
                7,
                1e-3);
    walls.push_back({2, 1, 2, 4});
    EXPECT_THROW(SettleChannel(MakeSpecular(3), walls), InputError);
}

} // namespace

} // namespace ns3::uwb
