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

TEST(ReplicateTest, IsStudentsIntervalForAMean)
{
    const std::vector<double> batches{1, 2, 3, 4, 10};
    const Interval interval =
        Replicate(5, [&](int batch) { return batch < 0 ? 4 : Displace(4, batches[batch], 5); });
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
        const Interval count = Replicate(BATCHES, [&](int batch) {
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
