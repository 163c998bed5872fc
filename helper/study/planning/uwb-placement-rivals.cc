// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-placement-rivals.h"

namespace ns3::uwb
{

std::vector<Rival>
ListRivals(const PlacementGoal& goal,
           const SiteList& list,
           const std::vector<RelaySite>& best,
           const std::vector<std::vector<Point>>& candidates,
           uint32_t seed)
{
    constexpr int TRIALS = 8; // of a misplacement, and of random sites
    const Scenario& scenario = goal.scenario;
    Rng rng(MakeSeed({seed, list.sites.size()}));
    Rival::second_type misplaced(TRIALS, best);
    Rival::second_type random(TRIALS, best);
    std::vector<RelaySite> middle;
    const int piconet = scenario.nodes[goal.centre].role.piconet;
    for (size_t k = 0; k < best.size(); ++k)
    {
        // Each relay goes round evenly, from an angle of its own.
        const double first = rng.Uniform();
        for (int trial = 0; trial < TRIALS; ++trial)
        {
            const double angle = 2 * M_PI * (first + static_cast<double>(trial) / TRIALS);
            misplaced[trial][k].position[0] += MISPLACEMENT_M * std::cos(angle);
            misplaced[trial][k].position[1] += MISPLACEMENT_M * std::sin(angle);
            random[trial][k].position =
                list.sites[rng.Below(static_cast<int>(list.sites.size()))].position;
        }
        Point a{scenario.area.minX, scenario.area.minY, 0};
        Point b{scenario.area.maxX, scenario.area.maxY, 0};
        int own = piconet;
        if (goal.objective == Objective::FLOWS)
        {
            const Scenario::Flow& flow = scenario.flows[k % scenario.flows.size()];
            a = goal.positions[flow.from];
            b = goal.positions[flow.to];
            own = scenario.nodes[flow.from].role.piconet;
        }
        middle.push_back({{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, list.heightM}, own});
    }
    std::vector<Rival> rivals{{"no relay", {{}}}};
    if (!best.empty())
    {
        rivals.insert(
            rivals.end(),
            {{"misplaced by 0.5 m", misplaced}, {"midpoint", {middle}}, {"random", random}});
    }
    for (size_t i = 0; i < candidates.size(); ++i)
    {
        std::vector<RelaySite> candidate;
        for (const auto& [x, y, z] : candidates[i])
        {
            candidate.push_back({{x, y, std::isnan(z) ? list.heightM : z}, piconet});
        }
        rivals.push_back({"candidate " + std::to_string(i + 1), {candidate}});
    }
    return rivals;
}

PlacementResult::Comparison
Compare(const Rival& rival,
        const PlacementObjective& objective,
        const FloorScore& best,
        size_t verdicts,
        const StudyOptions& study)
{
    const auto& [name, placements] = rival;
    const auto count = static_cast<double>(placements.size());
    std::vector<FloorScore> scores;
    GridError error;
    for (const std::vector<RelaySite>& relays : placements)
    {
        const auto done = static_cast<double>(scores.size());
        scores.push_back(objective
                             .Estimate(relays,
                                       verdicts / placements.size(),
                                       study.During(done / count, (done + 1) / count))
                             .score);
        error.bias += scores.back().error.bias / count;
        error.margin += scores.back().error.margin / count;
    }
    const auto getMean = [&](int batch) {
        double sum = 0;
        for (const FloorScore& score : scores)
        {
            sum += score.get(batch);
        }
        return sum / count;
    };
    const GridError ofLead{best.error.bias - error.bias,
                           std::hypot(best.error.margin, error.margin)};
    const auto getLead = [&](int batch) { return best.get(batch) - getMean(batch); };
    return {name,
            FloorScore{getMean, error}.GetInterval(),
            ofLead.Widen(GetBatchInterval(FloorSketch::BATCHES, getLead))};
}

} // namespace ns3::uwb
