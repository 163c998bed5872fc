// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-ieee-4a.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-statistics.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

#include <complex>

namespace ns3::uwb
{

namespace
{

/** A model's mean delays, from a separate numpy model of the same procedure. */
struct Spread
{
    std::string model;
    double meanNs;
    double rmsNs;
    int draws; //!< that tell them to about 1.5%
};

void
PrintTo(const Spread& spread, std::ostream* stream)
{
    *stream << spread.model;
}

class Ieee4aTest : public testing::TestWithParam<Spread>
{
  protected:
    /** \return an independent draw, or the field's rays far from the last */
    Multipath Take(bool fromField)
    {
        return fromField ? *m_field->Draw({1, 1, 1}, m_rng)[0] : m_model.Draw(m_rng);
    }

    const MultipathModel& m_model = GetMultipathModel(GetParam().model);
    std::unique_ptr<const MultipathField> m_field = m_model.MakeField(3);
    Rng m_rng{4};
};

TEST_P(Ieee4aTest, DrawsAndFieldHaveTheModelsDelays)
{
    const RadioConfig config = MakeConfig("pulse=band-limited rake=selective");
    std::array<Sample, 2> captured;
    for (const bool fromField : {false, true})
    {
        Sample meanNs;
        Sample rmsNs;
        for (int draw = 0; draw < GetParam().draws; ++draw)
        {
            const Arrival arrival{Single(Take(fromField))};
            meanNs.Add(arrival.rays[0]->GetMeanExcessDelayNs());
            rmsNs.Add(arrival.rays[0]->GetRmsDelaySpreadNs());
            if (draw < 400)
            {
                captured.at(fromField ? 1 : 0)
                    .Add(Rake(config, {arrival}).GetCapturedEnergy(arrival));
            }
        }
        EXPECT_NEAR(meanNs.GetMean() / GetParam().meanNs, 1, 0.08) << fromField;
        EXPECT_NEAR(rmsNs.GetMean() / GetParam().rmsNs, 1, 0.06) << fromField;
    }
    EXPECT_NEAR(ToDb(captured[1].GetMean() / captured[0].GetMean()), 0, 0.5);
}

TEST_P(Ieee4aTest, ARaysMeanPowerIsThatOfItsGain)
{
    // Early and late rays alike, against the mean that each states.
    std::array<Sample, 2> drawn;
    for (uint64_t seed = 0; drawn[1].GetCount() < 20000; ++seed)
    {
        for (const Ray& ray : m_model.DrawRays(seed, HUGE_VAL))
        {
            drawn.at(ray.delayNs > 3 * GetParam().meanNs ? 1 : 0)
                .Add(std::pow(ray.gain / std::exp(ray.meanNepers), 2));
        }
    }
    for (const Sample& sample : drawn)
    {
        EXPECT_NEAR(sample.GetMean(), 1, 4 * sample.GetStandardError());
    }
    // The field's rays have a scale of their own, so only that ratio's spread tells.
    const auto getShareAlike = [this](bool fromField) {
        Sample alike;
        while (alike.GetCount() < 10000)
        {
            const Multipath multipath = Take(fromField);
            const std::vector<Ray>& rays = multipath.GetRays();
            const auto getFading = [&](size_t i) {
                return std::log(std::abs(rays[i].gain)) - rays[i].meanNepers;
            };
            for (size_t i = 0; i < rays.size() / 2; ++i)
            {
                alike.Add(std::abs(getFading(i) - getFading(rays.size() - 1 - i)) < 0.3 ? 1 : 0);
            }
        }
        return alike.GetMean();
    };
    EXPECT_NEAR(getShareAlike(true), getShareAlike(false), 0.03);
}

TEST_P(Ieee4aTest, AHorizonOnlyCutsADrawShort)
{
    const auto list = [this](uint64_t seed, double horizonNs) {
        std::vector<std::pair<double, double>> early;
        for (const Ray& ray : m_model.DrawRays(seed, horizonNs))
        {
            if (ray.delayNs < 30)
            {
                early.emplace_back(ray.delayNs, ray.gain);
            }
        }
        return early;
    };
    for (uint64_t seed = 0; seed < 20; ++seed)
    {
        EXPECT_EQ(list(seed, 30), list(seed, HUGE_VAL));
    }
}

TEST_P(Ieee4aTest, TheFieldHasNoStep)
{
    const auto getEnergyByDelay = [this](double xM) {
        // Smooth in every delay, and blind to the carrier.
        Column sums = Column::Zero(3);
        const Multipath rays = m_field->At({0, 0, 0}, {xM, 0.6 * xM, 0});
        const std::vector<double> powers = rays.GetMeanPowers();
        for (size_t i = 0; i < powers.size(); ++i)
        {
            const double late = rays.GetRays()[i].delayNs / GetParam().rmsNs;
            sums += Eigen::Vector3d(powers[i] / (1 + late),
                                    powers[i] * late / (3 + late),
                                    std::pow(rays.GetRays()[i].gain, 2) / (1 + late));
        }
        return sums;
    };
    // Halving a metre towards its greater change ends on any step that is in it.
    for (int metre = 1; metre <= GetParam().draws / 40; ++metre)
    {
        std::array<double, 2> endsM{metre + 0.0, metre + 1.0};
        std::array sums{getEnergyByDelay(endsM[0]), getEnergyByDelay(endsM[1])};
        while (endsM[1] - endsM[0] > 1e-7)
        {
            const double middleM = (endsM[0] + endsM[1]) / 2;
            const Column middle = getEnergyByDelay(middleM);
            const size_t end = (middle - sums[0]).norm() > (middle - sums[1]).norm() ? 1 : 0;
            endsM.at(end) = middleM;
            sums.at(end) = middle;
        }
        EXPECT_LT((sums[1] - sums[0]).norm(), 2e-3) << "at " << endsM[0];
    }
}

INSTANTIATE_TEST_SUITE_P(Models,
                         Ieee4aTest,
                         testing::Values(Spread{"4a-CM1", 15.65, 16.32, 3000},
                                         Spread{"4a-CM2", 20.34, 18.95, 3000},
                                         Spread{"4a-CM3", 8.84, 10.04, 2000},
                                         Spread{"4a-CM4", 16.67, 13.43, 200},
                                         Spread{"4a-CM5", 24.43, 28.77, 1500},
                                         Spread{"4a-CM6", 78.38, 79.22, 1500},
                                         Spread{"4a-CM7", 5.52, 8.18, 2000},
                                         Spread{"4a-CM8", 99.71, 86.30, 100},
                                         Spread{"4a-CM9", 18.08, 21.29, 8000}));

TEST(Ieee4aLawTest, TapsLeaveNoCombInTheSpectrum)
{
    // On a grid of taps, the gains at f and at the taps' rate less f would be conjugates.
    Rng rng(5);
    std::complex<double> product;
    for (int draw = 0; draw < 400; ++draw)
    {
        std::array<std::complex<double>, 2> gains{};
        const Multipath rays = GetMultipathModel("4a-CM4").Draw(rng);
        for (const Ray& ray : rays.GetRays())
        {
            gains[0] += ray.gain * std::polar(1.0, 2 * M_PI * 3 * ray.delayNs);
            gains[1] +=
                ray.gain * std::polar(1.0, 2 * M_PI * (1 / Ieee4aModel::TAP_NS - 3) * ray.delayNs);
        }
        product += gains[0] * gains[1] / 400.0;
    }
    EXPECT_LT(std::abs(product), 0.15);
}

TEST(Ieee4aLawTest, FadingIsNakagami)
{
    // With m = 1 the power is exponential.
    const NakagamiTable rayleigh(0, 0);
    for (const double probability : {0.1, 0.5, 0.9})
    {
        EXPECT_NEAR(rayleigh.GetQuantile(probability), std::sqrt(-std::log1p(-probability)), 0.01);
    }
}

TEST(Ieee4aLawTest, ThePathLossFollowsTheBand)
{
    EXPECT_FALSE(GetMultipathModel("CM1").GetPathLoss());
    const PathLossLaw home = GetMultipathModel("4a-CM1").GetPathLoss().value();
    EXPECT_EQ(home.exponent, 1.79);
    EXPECT_EQ(home.shadowingDb, 2.22);
    EXPECT_NEAR(home.GetLossAtOneMetreDb({4.999e9, 5.001e9}), 43.9 + ToDb(2), 1e-4);
    EXPECT_NEAR(home.GetLossAtOneMetreDb({9.999e9, 10.001e9}), 43.9 + 5.24 * ToDb(2), 1e-4);
    // The mean of 1 / f^2 is its value at the geometric centre.
    EXPECT_NEAR(GetMultipathModel("4a-CM9").GetPathLoss()->GetLossAtOneMetreDb({2.5e9, 10e9}),
                48.96 + ToDb(2),
                1e-9);
}

} // namespace

} // namespace ns3::uwb
