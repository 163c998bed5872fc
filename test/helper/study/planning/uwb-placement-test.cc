// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-material.h"
#include "ns3/uwb-placement-objective.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

/** \return a source that two walls part from its two sinks */
Scenario
MakeFloor(const std::string& settings)
{
    Scenario scenario;
    for (const auto& [key, value] : ReadSettings("rake=selective nlos_exponent=3.5 " + settings))
    {
        NetworkConfig::GetParameters().Set(scenario.network, key, value);
    }
    scenario.area = {0, 0, 12, 9};
    scenario.walls = {{4, 1.2, 4, 9, 3}, {4, 5, 10.4, 5, 4}};
    for (const Point& position : {Point{0.5, 6, 0}, Point{11, 2, 0}, Point{9, 8, 0}})
    {
        Scenario::Node& node = scenario.nodes.emplace_back(Scenario::Node{{}, {}, {{0, position}}});
        node.config.name = std::to_string(scenario.nodes.size());
    }
    for (const size_t sink : {1, 2})
    {
        scenario.flows.push_back(
            {{"", "1", scenario.nodes[sink].config.name, Protocol::UDP, 1, 1, 0, 1}, 0, sink, 1});
    }
    return scenario;
}

TEST(PlacementTest, EqualsExhaustiveSearchOnASmallGrid)
{
    const Scenario scenario = MakeFloor("scheme=ipc relays=2 nlos=CM1");
    const StudyOptions study;
    const Grid grid(scenario.area, 0, 3, 1);
    const PlacementResult found = PlaceRelays(scenario, study, {"", 3}, {2});
    const PlacementObjective objective(scenario, found.positions, Objective::FLOWS, 0, study, 7);
    const auto ours = objective.Estimate(found.relays, 4096, study);
    double bestLead = HUGE_VAL;
    for (size_t a = 0; a < grid.GetSize(); ++a)
    {
        for (size_t b = a + 1; b < grid.GetSize(); ++b)
        {
            const auto other = objective.Estimate({grid[a], grid[b]}, 512, study);
            const Interval lead = GetBatchInterval(FloorSketch::BATCHES, [&](int batch) {
                return ours.get(batch) - other.get(batch);
            });
            EXPECT_GT(lead.value + 2 * (lead.high - lead.value), 0) << a << ", " << b;
            bestLead = std::min(bestLead, lead.value);
        }
    }
    EXPECT_NEAR(bestLead, 0, 0.02);
    EXPECT_GT(found.comparisons[0].lead.low, 0.2) << "relays must matter here";
}

class SketchTest : public testing::TestWithParam<const char*>
{
};

TEST_P(SketchTest, IsCloseToTheExactVerdicts)
{
    const Scenario scenario = MakeFloor(GetParam());
    const StudyOptions study;
    const PlacementObjective objective(scenario,
                                       {{0.5, 6, 0}, {11, 2, 0}, {9, 8, 0}},
                                       Objective::FLOWS,
                                       0,
                                       study,
                                       0);
    const std::vector<Point> relays{{3.5, 0.5, 0}, {5, 6, 0}, {3, 7, 0}};
    const double exact = objective.Estimate(relays, 4096, study).get(-1);
    std::cout << GetParam() << ": " << objective.Sketch(relays, false) << " for " << exact << '\n';
    EXPECT_NEAR(objective.Sketch(relays, false), exact, 0.06);
    EXPECT_TRUE(exact > 0.1 && exact < 0.95);
}

INSTANTIATE_TEST_SUITE_P(
    Schemes,
    SketchTest,
    testing::Values("scheme=ipc",
                    "scheme=balanced-isc selection=fixed",
                    "scheme=ipc relays=3 relaying=despread implementation_loss_db=8",
                    "scheme=decode-forward implementation_loss_db=8",
                    "rate_control=true control_pulses=8",
                    "scheme=antenna-permutation rx=2 pulses=4"));

TEST(MaterialTest, ASlabLosesWhatItsLimitsSay)
{
    // Thick concrete: two surfaces, and 1636 times the conductivity over the index, in dB per
    // metre.
    const double index = std::sqrt(5.24);
    const double surfacesDb = -2 * ToDb(1 - std::pow((index - 1) / (index + 1), 2));
    EXPECT_NEAR(GetWallLossDb("concrete", 0.3, {3.99e9, 4.01e9}),
                surfacesDb + 0.3 * 1636 * 0.0462 * std::pow(4, 0.7822) / index,
                0.1);
    // Glass half a wavelength thick reflects nothing.
    EXPECT_NEAR(
        GetWallLossDb("glass", 0.5 * LIGHT_M_PER_NS / 4 / std::sqrt(6.31), {3.99e9, 4.01e9}),
        0.3,
        0.1);
    EXPECT_EQ(GetWallLossDb("metal", {}, PULSE_BAND), 200);
}

} // namespace

} // namespace ns3::uwb
