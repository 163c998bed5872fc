// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-run.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-process-pool.h"
#include "ns3/uwb-simulation.h"

#include <stdexcept>

namespace ns3::uwb
{

DeliveryTally
RunNetwork(const Scenario& scenario, const NetworkRunOptions& options)
{
    if (scenario.flows.empty())
    {
        throw InputError("there is no [[flow]] to simulate");
    }
    if (options.seed == 0 || options.runs == 0 || options.firstRun == 0 || options.jobs == 0)
    {
        throw InputError("the seed, the runs, the first run and the jobs must be 1 or more");
    }
    const auto request = [&](size_t task) { return Table{{"run"}, {{options.firstRun + task}}}; };
    const auto work = [&](const Table& asked, const TaskOutput& output) {
        const auto run = static_cast<size_t>(asked.rows[0][0].GetNumber());
        const RunResult result = Simulate(scenario, options.seed, run, [](double) {});
        Table packets{{"sent", "received"}};
        for (const RunResult::Flow& flow : result.flows)
        {
            packets.rows.push_back({flow.sent, flow.received});
        }
        output.store({{"packets", packets}});
    };
    DeliveryTally tally;
    const auto take = [&](size_t task, const Tables& tables) {
        const auto packets = tables.at("packets").GetNumbers();
        for (size_t i = 0; i < packets.size(); ++i)
        {
            const FlowConfig& flow = scenario.flows[i].config;
            tally.Add(options.firstRun + task,
                      flow.name,
                      packets[i][0],
                      packets[i][1],
                      flow.protocol == Protocol::TCP);
        }
    };
    const auto fail = [&](size_t task, const std::string& why) {
        throw std::runtime_error("run " + std::to_string(options.firstRun + task) +
                                 " failed: " + why);
    };
    Tasks{options.runs, request, work, take, fail, [](double, size_t, const std::string&) {}}.Run(
        options.jobs);
    return tally;
}

} // namespace ns3::uwb
