// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-delivery-tally.h"
#include "ns3/uwb-network-run.h"
#include "ns3/uwb-random.h"
#include "ns3/uwb-scenario-loader.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

namespace ns3::uwb
{

namespace
{

/** \return a tally whose flows deliver the same packets out of 100 in every run */
DeliveryTally
TallySteady(const std::vector<double>& received, size_t runs)
{
    DeliveryTally tally;
    for (size_t run = 1; run <= runs; ++run)
    {
        for (size_t flow = 0; flow < received.size(); ++flow)
        {
            tally.Add(run, "f" + std::to_string(flow), 100, received[flow]);
        }
    }
    return tally;
}

TEST(DeliveryTallyTest, WeighsPacketsWithinARunAndRunsAlike)
{
    DeliveryTally tally;
    tally.Add(1, "heavy", 900, 900);
    tally.Add(1, "light", 100, 0);
    tally.Add(2, "heavy", 10, 8);
    tally.Add(2, "light", 10, 2);
    const NetworkTotals totals = tally.SumUp();
    EXPECT_DOUBLE_EQ(totals.delivery.value, (0.9 + 0.5) / 2);
    EXPECT_EQ(totals.served.value, 0.5); // a mean of exactly 0.9 is enough
    EXPECT_EQ(tally.SumUp(0.91).served.value, 0);
    EXPECT_EQ(totals.worstFlow, "light");
    EXPECT_DOUBLE_EQ(totals.worstDelivery.value, 0.1);
}

TEST(DeliveryTallyTest, LeavesOutASilentFlowButNotAFailedConnection)
{
    DeliveryTally tally;
    EXPECT_TRUE(std::isnan(tally.SumUp().served.value));
    tally.Add(1, "good", 9, 9);
    tally.Add(1, "silent", 0, 0);
    EXPECT_EQ(tally.SumUp().flows, 1);
    EXPECT_EQ(tally.SumUp().served.value, 1);
    tally.Add(1, "tcp", 0, 0, true);
    const NetworkTotals totals = tally.SumUp();
    EXPECT_EQ(totals.served.value, 0.5);
    EXPECT_EQ(totals.worstFlow, "tcp");
    for (const Interval& ofOneRun : {totals.delivery, totals.served, totals.worstDelivery})
    {
        EXPECT_TRUE(std::isnan(ofOneRun.low) && std::isnan(ofOneRun.high));
    }
}

TEST(DeliveryTallyTest, GivesClopperAndPearsonsEndsForAllOrNothing)
{
    const NetworkTotals perfect = TallySteady(std::vector(20, 100.0), 40).SumUp();
    EXPECT_NEAR(perfect.delivery.low, std::pow(0.025, 1.0 / 40), 1e-9);
    EXPECT_NEAR(perfect.worstDelivery.low, std::pow(0.025, 1.0 / 40), 1e-9);
    EXPECT_EQ(perfect.served.low, 1);
    EXPECT_EQ(TallySteady(std::vector(20, 100.0), 30).SumUp().served.low, 0); // 0.9^30 > 0.025

    const NetworkTotals dead = TallySteady(std::vector(20, 0.0), 40).SumUp();
    EXPECT_NEAR(dead.worstDelivery.high, 1 - std::pow(0.025 / 20, 1.0 / 40), 1e-9);
    EXPECT_EQ(dead.served.high, 0);
    EXPECT_EQ(dead.worstFlow, "f0");

    const NetworkTotals split = TallySteady({100, 0, 100, 0, 0}, 40).SumUp();
    EXPECT_EQ(split.served.low, 0.4);
    EXPECT_EQ(split.served.high, 0.4);
}

TEST(DeliveryTallyTest, ComparesTheRunsThatBothHave)
{
    DeliveryTally more = TallySteady({100, 60}, 40);
    more.Add(41, "f0", 100, 0);
    const NetworkTotals lead = more.Compare(TallySteady({10, 80}, 40));
    EXPECT_EQ(lead.runs, 40);
    EXPECT_NEAR(lead.delivery.value, 0.35, 1e-12);
    EXPECT_EQ(lead.served.value, 0.5);
    EXPECT_NEAR(lead.worstDelivery.value, 0.5, 1e-12);
    for (const Interval& gain : {lead.delivery, lead.served, lead.worstDelivery})
    {
        EXPECT_GT(gain.low, 0);
    }
}

/** Two networks, by their flows' true deliveries. */
struct NetworkPair
{
    const char* name;
    std::vector<double> own;
    std::vector<double> base;
};

/** \return the total, the served share and the least of true deliveries */
std::array<double, 3>
FindTrueTotals(const std::vector<double>& means)
{
    const auto flows = static_cast<double>(means.size());
    const auto served =
        std::count_if(means.begin(), means.end(), [](double m) { return m >= 0.9; });
    return {std::accumulate(means.begin(), means.end(), 0.0) / flows,
            static_cast<double>(served) / flows,
            *std::min_element(means.begin(), means.end())};
}

/** \param shared how often a flow has its run's luck, not its own \return how often the least
 * trusty of the six intervals holds the truth, when flows deliver all or nothing in a run */
double
MeasureHolding(const NetworkPair& pair, double shared, size_t runs, Rng& rng)
{
    constexpr int CAMPAIGNS = 200;
    const auto own = FindTrueTotals(pair.own);
    const auto base = FindTrueTotals(pair.base);
    std::array<int, 6> held{};
    for (int campaign = 0; campaign < CAMPAIGNS; ++campaign)
    {
        std::array<DeliveryTally, 2> tallies;
        for (size_t run = 0; run < runs; ++run)
        {
            const double common = rng.Uniform();
            for (size_t flow = 0; flow < pair.own.size(); ++flow)
            {
                const double luck = rng.Uniform() < shared ? common : rng.Uniform();
                const double baseLuck = rng.Uniform() < shared ? luck : rng.Uniform();
                tallies[0].Add(run, std::to_string(flow), 1, luck < pair.own[flow] ? 1 : 0);
                tallies[1].Add(run, std::to_string(flow), 1, baseLuck < pair.base[flow] ? 1 : 0);
            }
        }
        size_t i = 0;
        for (const NetworkTotals& found : {tallies[0].SumUp(), tallies[0].Compare(tallies[1])})
        {
            for (const Interval& interval : {found.delivery, found.served, found.worstDelivery})
            {
                const double truth = i < 3 ? own.at(i) : own.at(i - 3) - base.at(i - 3);
                held.at(i++) +=
                    interval.low <= truth + 1e-9 && truth - 1e-9 <= interval.high ? 1 : 0;
            }
        }
    }
    return *std::min_element(held.begin(), held.end()) / double{CAMPAIGNS};
}

TEST(DeliveryTallyTest, IntervalsHoldTheTruth)
{
    const std::vector<NetworkPair> pairs{
        {"just short", std::vector(10, 0.899), std::vector(10, 0.9)},
        {"just served", std::vector(10, 0.9), std::vector(10, 0.899)},
        {"alike and poor", std::vector(10, 0.5), std::vector(10, 0.6)},
        {"mixed",
         {1, 1, 0.99, 0.9, 0.899, 0.899, 0.5, 0.3},
         {0.3, 0.31, 1, 0.899, 0.9, 0.9, 1, 0.8}}};
    Rng rng(1);
    for (const NetworkPair& pair : pairs)
    {
        for (const auto& [shared, runs] : {std::pair(0.0, 5), {0.0, 40}, {0.8, 40}})
        {
            EXPECT_GE(MeasureHolding(pair, shared, runs, rng), 0.93)
                << pair.name << ", " << shared << " shared, " << runs << " runs";
        }
    }
}

TEST(DeliveryTallyTest, ComesFromRunningANetwork)
{
    ScenarioLoader loader("s.toml", R"(
        duration_s = 0.5
        node = [{ name = "hub", position = [0, 0] }, { name = "tag", count = 2, position = [1, 0] }]
        flow = [{ name = "a", from = "tag0", to = "hub", rate_kbps = 100 },
                { name = "b", from = "tag1", to = "hub", rate_kbps = 100 }])");
    NetworkRunOptions options;
    options.runs = 3;
    const DeliveryTally near = RunNetwork(loader.Load(Settings()), options);
    const DeliveryTally far =
        RunNetwork(loader.Load(ToSettings({{"node.*1.position", "[900, 0]"}})), options);
    EXPECT_EQ(near.SumUp().served.value, 1);
    EXPECT_EQ(far.SumUp().runs, 3);
    EXPECT_EQ(far.SumUp().worstFlow, "b");
    EXPECT_EQ(far.Compare(near).served.value, -0.5);
    options.runs = 0;
    EXPECT_THROW(RunNetwork(loader.Load(Settings()), options), InputError);
}

} // namespace

} // namespace ns3::uwb
