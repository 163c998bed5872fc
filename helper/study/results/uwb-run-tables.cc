// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-tables.h"

#include "uwb-flow-limits.h"
#include "uwb-ranging-summary.h"

namespace ns3::uwb
{

namespace
{

constexpr double DAY_S = 86400;
constexpr std::array LOST_NAMES{"data", "control", "relaying", "packet"};

/** \return a ratio; NaN if its denominator is 0 */
double
Divide(double part, double whole)
{
    return whole > 0 ? part / whole : NAN;
}

/** One run's rows, without the point and the run. */
class RunTables
{
  public:
    RunTables(const Scenario& scenario, const RunResult& result)
        : m_scenario(scenario),
          m_result(result),
          m_limits(scenario),
          m_bits(result.CountDeliveredBits()),
          m_outages(result.flows.size())
    {
        for (const RunResult::Outage& outage : result.outages)
        {
            auto& [sumS, longestS] = m_outages[outage.flow];
            sumS += outage.durationS;
            longestS = std::max(longestS, outage.durationS);
        }
        for (const RunResult::Node& node : result.nodes)
        {
            m_joules += node.energyJ;
            m_frames += static_cast<double>(node.frames);
            m_decoded += static_cast<double>(node.decoded);
        }
    }

    Table GetTotals(uint32_t seed) const
    {
        return {{"seed", "bits", "energy_j", "frames", "decoded", "warmup_s"},
                {{seed, m_bits, m_joules, m_frames, m_decoded, m_result.warmupS}}};
    }

    std::pair<Table, Table> GetFlowsAndDelays() const
    {
        Table delays{{"flow", "delay_ms", "packets"}};
        std::vector<std::vector<std::vector<double>>> byFlow(m_result.flows.size());
        for (const auto& [flow, bin, count] : m_result.delays)
        {
            delays.rows.push_back({NameFlow(flow), 1e3 * GetDelayS(bin), count});
            byFlow[flow].push_back({1e3 * GetDelayS(bin), static_cast<double>(count)});
        }
        Table flows;
        for (size_t flow = 0; flow < byFlow.size(); ++flow)
        {
            Record record = MeasureFlow(flow);
            AddDelayQuantiles(byFlow[flow], record);
            flows.Add(record);
        }
        return {flows, delays};
    }

    Table GetGoodput() const
    {
        Table table{{"flow", "start_s", "end_s", "goodput_kbps"}};
        const TimeBins bins(m_scenario.durationS);
        for (size_t i = 0; i < m_result.binBytes.size(); ++i)
        {
            const size_t bin = i % bins.count;
            table.rows.push_back({NameFlow(i / bins.count),
                                  bins.GetStartS(bin),
                                  bins.GetStartS(bin + 1),
                                  bins.GetKbps(bin, m_result.binBytes[i])});
        }
        return table;
    }

    Table GetOutages() const
    {
        Table table{{"flow", "start_s", "duration_s"}};
        for (const auto& outage : m_result.outages)
        {
            table.rows.push_back({NameFlow(outage.flow), outage.startS, outage.durationS});
        }
        return table;
    }

    Table GetNodes() const
    {
        Table table{{"node",
                     "number",
                     "energy_j",
                     "joules_per_bit",
                     "off_s",
                     "frames",
                     "decoded",
                     "battery_life_days"}};
        for (size_t i = 0; i < m_result.nodes.size(); ++i)
        {
            const RunResult::Node& node = m_result.nodes[i];
            table.rows.push_back({NameNode(i),
                                  i + 1,
                                  node.energyJ,
                                  Divide(node.energyJ, m_bits),
                                  node.offS,
                                  node.frames,
                                  node.decoded,
                                  GetLifeS(i) / DAY_S});
        }
        return table;
    }

    Table GetAirtime() const
    {
        Table table{{"node", "use", "seconds"}};
        for (size_t i = 0; i < m_result.nodes.size(); ++i)
        {
            const RunResult::Node& node = m_result.nodes[i];
            std::map<std::string, double> uses{{"header", node.headersS},
                                               {"pilots", node.pilotsS},
                                               {"relaying", node.relayingS}};
            for (size_t use = 0; use < node.airtimeS.size(); ++use)
            {
                uses[GetName(static_cast<FrameUse>(use))] = node.airtimeS.at(use);
            }
            for (const auto& [use, seconds] : uses)
            {
                if (seconds > 0)
                {
                    table.rows.push_back({NameNode(i), use, seconds});
                }
            }
        }
        return table;
    }

    Table GetEnergy() const
    {
        Table table{{"node", "activity", "energy_j"}};
        for (size_t i = 0; i < m_result.nodes.size(); ++i)
        {
            for (const auto& [activity, joules] : m_result.nodes[i].activitiesJ)
            {
                if (joules > 0)
                {
                    table.rows.push_back({NameNode(i), activity, joules});
                }
            }
        }
        return table;
    }

    Table GetLosses() const
    {
        Table table{{"node", "what", "reason", "count"}};
        for (const auto& loss : m_result.losses)
        {
            table.rows.push_back({NameNode(loss.node),
                                  LOST_NAMES.at(static_cast<size_t>(loss.what)),
                                  GetName(loss.reason),
                                  loss.count});
        }
        return table;
    }

    Table GetPacketLosses() const
    {
        Table table{{"flow", "reason", "count"}};
        for (const auto& loss : m_result.packetLosses)
        {
            table.rows.push_back({NameFlow(loss.flow), GetName(loss.reason), loss.count});
        }
        return table;
    }

  private:
    /** \return when a node's battery ran out, or would at the run's mean power; NaN without one */
    double GetLifeS(size_t index) const
    {
        const RunResult::Node& node = m_result.nodes[index];
        const double joules = m_scenario.nodes[index].config.batteryJ.value_or(NAN);
        return std::isnan(node.offS) ? Divide(joules * m_scenario.durationS, node.energyJ)
                                     : node.offS;
    }

    Record MeasureFlow(size_t index) const
    {
        const Scenario::Flow& flow = m_scenario.flows[index];
        const RunResult::Flow& totals = m_result.flows[index];
        const double activeS = flow.stopS - flow.config.startS;
        const auto [outageS, longestS] = m_outages[index];
        const auto received = static_cast<double>(totals.received);
        const double delayMs = Divide(1e3 * totals.delaySumS, received);
        return {
            {"flow", flow.config.name},
            {"sent", totals.sent},
            {"received", totals.received},
            {"delivery", Divide(received, static_cast<double>(totals.sent))},
            {"goodput_kbps", 8e-3 * static_cast<double>(totals.bytes) / activeS},
            {"goodput_kbps_limit", m_limits.GetGoodputKbps(index)},
            {"delay_ms", delayMs},
            {"delay_ms_limit", m_limits.GetDelayMs(activeS, delayMs)},
            {"relayed",
             Divide(static_cast<double>(totals.relayedFrames), static_cast<double>(totals.frames))},
            {"outage", outageS / activeS},
            {"outage_longest_s", longestS},
            {"relay_switches", totals.relaySwitches},
            {"joules_per_bit", Divide(m_joules, m_bits)},
            {"decoded", Divide(m_decoded, m_frames)},
            {"frames", totals.frames},
            {"silenced", totals.silenced},
            {"direct",
             Divide(static_cast<double>(totals.received - totals.cooperative - totals.multihop),
                    received)},
            {"cooperative", Divide(static_cast<double>(totals.cooperative), received)},
            {"multihop", Divide(static_cast<double>(totals.multihop), received)},
            {"hops", Divide(static_cast<double>(totals.hops), received)}};
    }

    const std::string& NameFlow(size_t flow) const
    {
        return m_scenario.flows[flow].config.name;
    }

    const std::string& NameNode(size_t node) const
    {
        return m_scenario.nodes[node].config.name;
    }

    const Scenario& m_scenario;
    const RunResult& m_result;
    FlowLimits m_limits;
    double m_bits;                                    //!< that all flows delivered
    std::vector<std::pair<double, double>> m_outages; //!< by flow, their sum and the longest
    double m_joules = 0; //!< this and the rest are of the whole network
    double m_frames = 0;
    double m_decoded = 0;
};

} // namespace

Tables
TabulateRun(const Scenario& scenario,
            const RunResult& result,
            uint32_t seed,
            size_t run,
            bool whole)
{
    const RunTables of(scenario, result);
    Tables tables{{"runs", of.GetTotals(seed)}, {"packet_losses", of.GetPacketLosses()}};
    std::tie(tables["flows"], tables["delays"]) = of.GetFlowsAndDelays();
    tables.merge(TabulateRanging(scenario, result));
    if (whole || std::any_of(scenario.nodes.begin(),
                             scenario.nodes.end(),
                             [](const Scenario::Node& node) { return node.config.batteryJ; }))
    {
        tables["nodes"] = of.GetNodes();
    }
    if (whole)
    {
        tables.insert({{"goodput", of.GetGoodput()},
                       {"outages", of.GetOutages()},
                       {"airtime", of.GetAirtime()},
                       {"energy", of.GetEnergy()},
                       {"losses", of.GetLosses()}});
    }
    for (auto& [name, table] : tables)
    {
        table.columns.emplace_back("run");
        for (auto& row : table.rows)
        {
            row.emplace_back(run);
        }
    }
    return tables;
}

void
AddDelayQuantiles(const std::vector<std::vector<double>>& delays, Record& record)
{
    double packets = 0;
    for (const auto& row : delays)
    {
        packets += row[1];
    }
    for (const int percent : {50, 95, 99})
    {
        double left = packets * percent / 100;
        const auto kept =
            std::find_if(delays.begin(), delays.end(), [&](const std::vector<double>& row) {
                return (left -= row[1]) <= 1e-6;
            });
        record.emplace_back("delay_p" + std::to_string(percent) + "_ms",
                            kept == delays.end() ? NAN : (*kept)[0]);
    }
}

Table
TabulateNodes(const Scenario& scenario)
{
    Table table{{"node", "relay"}};
    for (const Scenario::Node& node : scenario.nodes)
    {
        table.rows.push_back({node.config.name, node.role.relay});
    }
    return table;
}

} // namespace ns3::uwb
