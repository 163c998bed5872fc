// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-flow-outcome.h"

namespace ns3::uwb
{

namespace
{

/** \return the mean over some links of a function of their delivery */
FloorScore
Average(const std::vector<LinkEstimate>& estimates, const std::function<double(double)>& get)
{
    std::map<int, double> means; // by batch
    for (int batch = -1; batch < FloorSketch::BATCHES; ++batch)
    {
        double sum = 0;
        for (const LinkEstimate& estimate : estimates)
        {
            sum += get(estimate.delivery.Get(batch));
        }
        means[batch] = sum / static_cast<double>(estimates.size());
    }
    return {[means](int batch) { return means.at(batch); }};
}

/** \param shares of the time, by flow \param hops of the longest route \return the piconet's load
 * when it is highest */
AirtimeLoad
FindPeak(const Scenario& scenario, int piconet, const std::map<size_t, double>& shares, size_t hops)
{
    std::map<double, double> steps; // by time
    for (const auto& [flow, share] : shares)
    {
        steps[scenario.flows[flow].config.startS] += share;
        steps[scenario.flows[flow].stopS] -= share;
    }
    AirtimeLoad load{piconet, 0, GetAvailableAirtime(scenario.network, hops), 0, hops};
    double sum = 0;
    double peakS = 0;
    for (const auto& [timeS, step] : steps)
    {
        if (sum += step; sum > load.offered + 1e-12)
        {
            load.offered = sum;
            peakS = timeS;
        }
    }
    if (const MacTraits& mac = scenario.network.mac.GetTraits(); mac.slotted || mac.nominalBps)
    {
        return load;
    }
    // A frame is open to those of other sources for twice its length.
    std::map<size_t, double> bySource;
    for (const auto& [index, share] : shares)
    {
        const Scenario::Flow& flow = scenario.flows[index];
        bySource[flow.from] += flow.config.startS <= peakS && peakS < flow.stopS ? share : 0;
    }
    for (const auto& [source, share] : bySource)
    {
        load.collisions += share / load.offered * -std::expm1(-2 * (load.offered - share));
    }
    return load;
}

} // namespace

FloorScore
GetMeanDelivery(const std::vector<LinkEstimate>& estimates)
{
    return Average(estimates, [](double delivery) { return delivery; });
}

FloorScore
GetServedShare(const std::vector<LinkEstimate>& estimates, double delivery)
{
    return Average(estimates, [=](double own) { return own >= delivery ? 1.0 : 0.0; });
}

std::vector<FlowOutcome>
ListOutcomes(const std::vector<LinkEstimate>& estimates, double delivery)
{
    std::vector<FlowOutcome> outcomes;
    outcomes.reserve(estimates.size());
    for (const LinkEstimate& estimate : estimates)
    {
        outcomes.push_back({GetMeanDelivery({estimate}).GetInterval(),
                            estimate.delivery.Get() >= delivery,
                            estimate.hops,
                            estimate.ListBusyRelays()});
    }
    return outcomes;
}

std::vector<AirtimeLoad>
FindLoads(const SketchPools& pools, const Scenario& scenario, const StudyOptions& options)
{
    const Survey survey(pools.GetFirst(), scenario, pools.GetSampling(), options.seed);
    const std::vector<Connection> connections = ListConnections(scenario);
    std::map<int, std::map<size_t, double>> shares; // by piconet and flow
    std::map<int, size_t> hops;
    for (size_t index = 0; index < connections.size(); ++index)
    {
        const Scenario::Flow& flow = scenario.flows[index];
        if (!flow.config.rateKbps || flow.stopS <= flow.config.startS)
        {
            continue;
        }
        for (const Sight& sight : survey.Look(connections[index], 0))
        {
            const int piconet = sight.link.from.piconet;
            const FlowAirtime airtime = sight.scene->FindAirtime(flow);
            shares[piconet][index] += sight.weight * airtime.share;
            hops[piconet] = std::max(hops[piconet], airtime.hops);
        }
    }
    std::vector<AirtimeLoad> loads;
    loads.reserve(shares.size());
    for (const auto& [piconet, own] : shares)
    {
        loads.push_back(FindPeak(scenario, piconet, own, hops[piconet]));
    }
    return loads;
}

} // namespace ns3::uwb
