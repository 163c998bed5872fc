// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-random.h"
#include "ns3/uwb-statistics.h"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numeric>
#include <vector>

namespace ns3::uwb
{

namespace
{

TEST(SampleTest, GivesStudentsInterval)
{
    Sample first;
    Sample second;
    EXPECT_TRUE(std::isnan(first.GetMean()));
    first.Add(1);
    EXPECT_TRUE(std::isnan(first.GetMargin()));
    for (const double value : {2.0, 3.0, double{NAN}, 4.0, 10.0})
    {
        second.Add(value);
    }
    first.Add(second);
    EXPECT_EQ(first.GetCount(), 5);
    EXPECT_DOUBLE_EQ(first.GetMean(), 4);
    EXPECT_NEAR(first.GetMargin(), 2.776445 * std::sqrt(12.5 / 5), 1e-5);
}

/** A law of one run's delivery, by its mean. */
struct Law
{
    const char* name;
    double (*draw)(double mean, Rng& rng);
};

const std::array LAWS{
    Law{"all or nothing", [](double mean, Rng& rng) { return rng.Uniform() < mean ? 1.0 : 0.0; }},
    Law{"all or any share",
        [](double mean, Rng& rng) { return rng.Uniform() < 2 * (1 - mean) ? rng.Uniform() : 1; }},
    Law{"a steady loss with rare blackouts",
        [](double mean, Rng& rng) {
            const double usual = (1 + mean) / 2;
            return rng.Uniform() < mean / usual ? usual : 0;
        }},
    Law{"twenty independent packets", [](double mean, Rng& rng) {
            int received = 0;
            for (int packet = 0; packet < 20; ++packet)
            {
                received += rng.Uniform() < mean ? 1 : 0;
            }
            return received / 20.0;
        }}};

/** \return the share of trials in which an interval holds a value */
template <class Trial>
double
MeasureCoverage(double truth, Trial trial)
{
    constexpr int TRIALS = 1000;
    int held = 0;
    for (int i = 0; i < TRIALS; ++i)
    {
        const Interval interval = trial();
        held += interval.low <= truth && truth <= interval.high ? 1 : 0;
    }
    return static_cast<double>(held) / TRIALS;
}

TEST(SampleTest, HoldsTheMeanDeliveryWhateverTheLawOfARun)
{
    Rng rng(5);
    for (const Law& law : LAWS)
    {
        for (const double mean : {0.5, 0.7, 0.85, 0.92, 0.96, 0.99})
        {
            for (const int runs : {2, 5, 40, 200})
            {
                const auto trial = [&] {
                    Sample sample;
                    for (int run = 0; run < runs; ++run)
                    {
                        sample.Add(law.draw(mean, rng));
                    }
                    return sample.GetInterval(0, 1);
                };
                EXPECT_GE(MeasureCoverage(mean, trial), 0.93)
                    << law.name << ", mean " << mean << ", " << runs << " runs";
            }
        }
    }
}

TEST(SampleTest, HoldsItAlsoWhenRunsAreAddedUntilItIsNarrow)
{
    Rng rng(6);
    for (const Law& law : LAWS)
    {
        for (const double mean : {0.5, 0.85, 0.96, 0.99})
        {
            const auto trial = [&] {
                Sample sample;
                for (size_t runs = 5;; runs += runs / 3)
                {
                    while (sample.GetCount() < runs)
                    {
                        sample.Add(law.draw(mean, rng));
                    }
                    const Interval interval = sample.GetInterval(0, 1);
                    if (std::max(interval.high - interval.value, interval.value - interval.low) <
                        0.1 * interval.value)
                    {
                        return interval;
                    }
                }
            };
            EXPECT_GE(MeasureCoverage(mean, trial), 0.93) << law.name << ", mean " << mean;
        }
    }
}

TEST(SampleTest, HoldsAPairedGainThatFewRunsShow)
{
    Rng rng(7);
    for (const double gain : {0.01, 0.05, 0.3})
    {
        const auto trial = [&] {
            Sample differences;
            for (int run = 0; run < 40; ++run)
            {
                differences.Add(rng.Uniform() < gain ? 1 : 0);
            }
            return differences.GetInterval(-1, 1);
        };
        EXPECT_GE(MeasureCoverage(gain, trial), 0.93) << gain;
    }
}

TEST(SampleTest, IsClopperAndPearsonsIntervalForRunsThatAreAllOrNothing)
{
    Sample sample;
    for (int run = 0; run < 40; ++run)
    {
        sample.Add(1);
    }
    EXPECT_NEAR(sample.GetInterval(0, 1).low, std::pow(0.025, 1.0 / 40), 1e-9);
    EXPECT_EQ(sample.GetInterval(0, 1).high, 1);
    for (int run = 0; run < 10; ++run)
    {
        sample.Add(0);
    }
    EXPECT_NEAR(sample.GetInterval(0, 1).low, 0.6628, 1e-4);
    EXPECT_NEAR(sample.GetInterval(0, 1).high, 0.8997, 1e-4);
}

TEST(ReplicateTest, IsStudentsIntervalForAMean)
{
    const std::vector<double> batches{1, 2, 3, 4, 10};
    const Interval interval = GetBatchInterval(5, [&](int batch) {
        return batch < 0 ? 4 : Displace(4, batches[batch], 5);
    });
    EXPECT_DOUBLE_EQ(interval.value, 4);
    EXPECT_NEAR(interval.high - 4, 2.776445 * std::sqrt(12.5 / 5), 1e-5);
}

TEST(ReplicateTest, HoldsTheTrueCountOfAFewCells)
{
    // Six cells whose means have a standard error of 1, of which three are above 0.
    constexpr int BATCHES = 8;
    constexpr int TRIALS = 1000;
    const std::vector<double> truths{-6, -2.5, -0.8, 0.8, 2.5, 6};
    Rng rng(3);
    int held = 0;
    for (int trial = 0; trial < TRIALS; ++trial)
    {
        std::vector<std::array<double, BATCHES>> cells(truths.size());
        for (size_t cell = 0; cell < cells.size(); ++cell)
        {
            for (double& value : cells[cell])
            {
                value = truths[cell] + std::sqrt(BATCHES) * rng.Normal();
            }
        }
        const Interval count = GetBatchInterval(BATCHES, [&](int batch) {
            return static_cast<double>(
                std::count_if(cells.begin(), cells.end(), [&](const auto& values) {
                    const double mean =
                        std::accumulate(values.begin(), values.end(), 0.0) / BATCHES;
                    return (batch < 0 ? mean : Displace(mean, values.at(batch), BATCHES)) > 0;
                }));
        });
        held += count.low <= 3 && count.high >= 3 ? 1 : 0;
    }
    EXPECT_GT(held, 0.92 * TRIALS);
}

} // namespace

} // namespace ns3::uwb
