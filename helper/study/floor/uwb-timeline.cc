// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-timeline.h"

#include "ns3/uwb-movement.h"
#include "ns3/uwb-random.h"

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_CUTS = 32; //!< at the flows' starts and stops

/** \return the borders of the stretches, from 0 to the end of the run */
std::vector<double>
CutRun(const Scenario& scenario, size_t moments)
{
    std::set<double> distinct{0, scenario.durationS};
    for (const Scenario::Flow& flow : scenario.flows)
    {
        distinct.insert({std::min(flow.config.startS, scenario.durationS),
                         std::min(flow.stopS, scenario.durationS)});
    }
    const std::vector<double> all(distinct.begin(), distinct.end());
    const size_t stride = all.size() / MAX_CUTS + 1;
    std::vector<double> cutsS{0};
    for (size_t from = 0; from + 1 < all.size(); from += stride)
    {
        const double lengthS = all[std::min(from + stride, all.size() - 1)] - all[from];
        const auto parts = static_cast<int>(
            std::ceil(static_cast<double>(moments) * lengthS / scenario.durationS - 1e-9));
        for (int part = 1; part <= std::max(parts, 1); ++part)
        {
            cutsS.push_back(all[from] + lengthS * part / std::max(parts, 1));
        }
    }
    return cutsS;
}

} // namespace

bool
IsMobile(const Scenario::Node& node)
{
    return node.track.empty() ||
           std::any_of(node.track.begin(), node.track.end(), [&](const TrackPoint& point) {
               return point.position != node.track[0].position;
           });
}

bool
ChangesOverTime(const Scenario& scenario)
{
    // Flows of two piconets disturb each other only while both send.
    const auto differs = [&](const Scenario::Flow& flow) {
        const Scenario::Flow& first = scenario.flows[0];
        return scenario.nodes[flow.from].role.piconet != scenario.nodes[first.from].role.piconet &&
               (flow.config.startS != first.config.startS || flow.stopS != first.stopS);
    };
    return std::any_of(scenario.nodes.begin(), scenario.nodes.end(), IsMobile) ||
           std::any_of(scenario.flows.begin(), scenario.flows.end(), differs);
}

std::vector<std::vector<Snapshot>>
SampleRun(const Scenario& scenario,
          const Sampling& sampling,
          uint32_t seed,
          uint64_t stream,
          int batches)
{
    if (sampling.atS || !ChangesOverTime(scenario))
    {
        const double timeS = sampling.atS.value_or(0);
        return {{{timeS, 0, scenario.durationS, FindPositions(scenario, seed, timeS), true}}};
    }
    const std::vector<double> cutsS = CutRun(scenario, sampling.moments);
    std::vector<std::vector<Snapshot>> snapshots(batches);
    Rng rng(MakeSeed({seed, stream}));
    std::vector<int> parts(batches);
    std::iota(parts.begin(), parts.end(), 0);
    for (size_t cut = 1; cut < cutsS.size(); ++cut)
    {
        for (int batch = 0; batch < batches; ++batch)
        {
            std::swap(parts[batch], parts[batch + rng.Below(batches - batch)]);
            const double share = (parts[batch] + rng.Uniform()) / batches;
            snapshots[batch].push_back({cutsS[cut - 1] + share * (cutsS[cut] - cutsS[cut - 1]),
                                        cutsS[cut - 1],
                                        cutsS[cut],
                                        {}});
        }
    }
    for (std::vector<Snapshot>& ofBatch : snapshots)
    {
        std::vector<double> timesS(ofBatch.size());
        std::transform(ofBatch.begin(), ofBatch.end(), timesS.begin(), [](const Snapshot& one) {
            return one.timeS;
        });
        auto positions = FindPositions(scenario, seed, 1 + rng.Below(1000000), timesS);
        for (size_t i = 0; i < ofBatch.size(); ++i)
        {
            ofBatch[i].positions = std::move(positions[i]);
        }
    }
    return snapshots;
}

} // namespace ns3::uwb
