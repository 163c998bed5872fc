// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-confirmation.h"

#include "ns3/uwb-process-pool.h"
#include "ns3/uwb-simulation.h"

namespace ns3::uwb
{

namespace
{

constexpr double PACKETS =
    20; //!< of a flow in a run; its channels stand still, so more would tell little
constexpr double RELAY_GAP_M = 0.2;

/** \return the scenario with its nodes standing at these positions, on the mains */
Scenario
Freeze(Scenario scenario, const std::vector<Point>& positions)
{
    for (size_t node = 0; node < positions.size(); ++node)
    {
        scenario.nodes[node].track = {{0, positions[node]}};
        scenario.nodes[node].config.batteryJ.reset();
    }
    return scenario;
}

size_t
AddNode(Scenario& scenario, const Point& position, const RoleConfig& role)
{
    scenario.nodes.push_back({{}, role, {{0, position}}});
    scenario.nodes.back().config.name =
        "\n" + std::to_string(scenario.nodes.size()); // like no other
    return scenario.nodes.size() - 1;
}

/** Gives a scenario light flows of the study's frames between these nodes. */
void
SetFlows(Scenario& scenario,
         const StudyOptions& study,
         const std::vector<std::pair<size_t, size_t>>& ends)
{
    NetworkConfig& network = scenario.network;
    network.mac.retries = 0;
    network.cooperation.maxHops = 1; // as in the study
    const auto bytes = static_cast<int>(study.GetBytes(scenario));
    const auto radio = network.GetRadio(network.scheme);
    const double airtimeS = 1e-9 * radio->GetLongestAirtimeNs(bytes);
    const double gapS = std::max(0.02, 10 * airtimeS) * static_cast<double>(ends.size());
    FlowConfig config;
    config.packetBytes = std::clamp(bytes - network.mac.GetTraits().overheadBytes, 1, 1472);
    config.rateKbps = 8e-3 * config.packetBytes / gapS;
    scenario.warmupS.reset(); // a study is of the steady state
    scenario.durationS = PACKETS * gapS;
    scenario.flows.clear();
    for (const auto& [from, to] : ends)
    {
        config.name = std::to_string(scenario.flows.size());
        scenario.flows.push_back({config, from, to, scenario.durationS});
    }
}

/** \return a run's packets by flow, and those that it lost by reason */
Tables
Tabulate(const RunResult& result)
{
    Table flows{{"sent", "received"}};
    Table losses{{"reason", "count"}};
    for (const RunResult::Flow& flow : result.flows)
    {
        flows.rows.push_back({flow.sent, flow.received});
    }
    for (const RunResult::PacketLoss& loss : result.packetLosses)
    {
        losses.rows.push_back({GetName(loss.reason), loss.count});
    }
    return {{"flows", flows}, {"losses", losses}};
}

Confirmation
Run(Confirmation confirmation,
    const StudyOptions& study,
    size_t runs,
    const std::function<Scenario(size_t run)>& make)
{
    std::vector<Tables> results(runs);
    const Tasks tasks{runs,
                      [](size_t run) {
                          return Table{{"run"}, {{run}}};
                      },
                      [&](const Table& request, const TaskOutput& output) {
                          const auto run = static_cast<size_t>(request.rows[0][0].GetNumber());
                          // From 2, since the first would note its positions.
                          output.store(
                              Tabulate(Simulate(make(run), study.seed, run + 2, [&](double share) {
                                  output.tell(share, "");
                              })));
                      },
                      [&](size_t run, const Tables& tables) { results[run] = tables; },
                      [](size_t run, const std::string& why) {
                          throw std::runtime_error("confirming run " + std::to_string(run + 1) +
                                                   " failed: " + why);
                      },
                      [&](double share, size_t done, const std::string&) {
                          study.Tell(share,
                                     "confirming, " + std::to_string(done) + " of " +
                                         std::to_string(runs) + " runs");
                      }};
    tasks.Run(study.jobs);

    Sample delivery;
    double sent = 0;
    for (const Tables& result : results)
    {
        Sample flows;
        for (const auto& flow : result.at("flows").GetNumbers())
        {
            flows.Add(flow[1] / flow[0]);
            sent += flow[0];
        }
        delivery.Add(flows.GetMean());
        for (const auto& loss : result.at("losses").rows)
        {
            confirmation.losses[loss[0].GetText()] += loss[1].GetNumber();
        }
    }
    for (auto& [reason, count] : confirmation.losses)
    {
        count /= sent;
    }
    confirmation.network = delivery.GetInterval(0, 1);
    return confirmation;
}

} // namespace

Confirmation
Confirm(const Scenario& scenario,
        const StudyOptions& study,
        const RangeOptions& options,
        const RangeResult& result,
        size_t runs)
{
    Scenario line;
    line.network = scenario.network;
    line.network.cooperation.selection = Selection::FIXED;
    line.network.framing.rateControl = false;
    line.network.channel.shadowingDistanceM =
        0.01; // so that every hop has its own, as in the study
    const double z = line.GetUsualHeightM();
    AddNode(line, {0, 0, z}, {});
    AddNode(line, {result.rangeM.value, 0, z}, {});
    for (size_t k = 0; k < result.relays; ++k)
    {
        AddNode(
            line,
            {options.relayAt * result.rangeM.value,
             RELAY_GAP_M * (static_cast<double>(k) - 0.5 * static_cast<double>(result.relays - 1)),
             z},
            {true});
    }
    SetFlows(line, study, {{0, 1}});
    return Run({"at the range", result.delivery, {}, {}}, study, runs, [&](size_t) {
        return line;
    });
}

Confirmation
Confirm(const Scenario& scenario,
        const StudyOptions& study,
        const CoverageResult& result,
        size_t runs)
{
    return Run({"over the area", result.delivery, {}, {}}, study, runs, [&](size_t run) {
        Scenario frozen = Freeze(scenario, result.positions);
        const Point& cell =
            result.cells[MakeSeed({study.seed, run}) % result.cells.size()].position;
        SetFlows(frozen,
                 study,
                 {{result.centre,
                   AddNode(frozen, cell, {false, scenario.nodes[result.centre].role.piconet})}});
        return frozen;
    });
}

Confirmation
Confirm(const StudyOptions& study,
        const FloorOptions& floor,
        Objective objective,
        const PlacementResult& result,
        size_t runs)
{
    Scenario frozen = Freeze(result.scenario, result.positions);
    if (objective == Objective::AREA)
    {
        const CoverageResult coverage =
            MapCoverage(frozen,
                        study.During(0, 0.3),
                        {frozen.nodes[result.centre].config.name, floor.grid});
        return Confirm(frozen, study.During(0.3, 1), coverage, runs);
    }
    std::vector<std::pair<size_t, size_t>> ends;
    for (const Scenario::Flow& flow : frozen.flows)
    {
        ends.emplace_back(flow.from, flow.to);
    }
    SetFlows(frozen, study, ends);
    return Run({"of the flows", result.score, {}, {}}, study, runs, [&](size_t) { return frozen; });
}

} // namespace ns3::uwb
