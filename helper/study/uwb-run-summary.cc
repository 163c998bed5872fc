// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-summary.h"

#include "uwb-run-tables.h"
#include "uwb-statistics.h"

namespace ns3::uwb
{

namespace
{

constexpr std::array<const char*, 3> MEASURES{"delivery",
                                              "goodput_kbps",
                                              "delay_ms"}; //!< that get intervals
constexpr std::array<double, 3> MOST{1, HUGE_VAL, HUGE_VAL};

/** Which of a flow's rows count, with the four values of a query. */
constexpr const char* WHERE =
    " WHERE own.point = ?1 AND own.flow = ?2 AND own.run BETWEEN ?3 AND ?4";

void
AddIntervals(const Database& database, std::vector<Cell> values, size_t base, Record& record)
{
    values.emplace_back(base);
    std::array<Sample, 2 * MEASURES.size()> samples;
    for (const auto& row :
         database
             .Query(std::string("SELECT own.delivery, own.goodput_kbps, own.delay_ms, own.delivery "
                                "- base.delivery, own.goodput_kbps - base.goodput_kbps, "
                                "own.delay_ms - base.delay_ms "
                                "FROM flows AS own LEFT JOIN flows AS base ON base.point = ?5 AND "
                                "base.run = own.run AND base.flow = own.flow") +
                        WHERE + " ORDER BY own.run",
                    values)
             .GetNumbers())
    {
        for (size_t i = 0; i < samples.size(); ++i)
        {
            samples[i].Add(row[i]);
        }
    }
    for (size_t i = 0; i < samples.size(); ++i)
    {
        const bool paired = i >= MEASURES.size();
        const double most = MOST[i % MEASURES.size()];
        record.emplace_back(MEASURES[i % MEASURES.size()] + std::string(paired ? "_diff" : ""),
                            GetInterval(samples[i]).Within(paired ? -most : 0, most));
    }
}

Record
SummariseFlow(const Database& database, const std::vector<Cell>& values, size_t base)
{
    const Table pooled = database.Query(
        std::string(
            "SELECT count(*) AS runs, ifnull(sum(sent), 0) AS sent, ifnull(sum(received), 0) AS "
            "received, "
            "total(relayed * own.frames) / sum(own.frames) AS relayed, avg(outage) AS outage, "
            "max(outage_longest_s) AS outage_longest_s, avg(relay_switches) AS relay_switches, "
            "sum(energy_j) / sum(bits) AS joules_per_bit, total(runs.decoded) / sum(runs.frames) "
            "AS decoded FROM flows AS own JOIN runs USING (point, run)") +
            WHERE,
        values);
    const auto delays = database
                            .Query(std::string("SELECT delay_ms, sum(packets) FROM delays AS own") +
                                       WHERE + " GROUP BY delay_ms ORDER BY delay_ms",
                                   values)
                            .GetNumbers();
    Record record{{"flow", values[1]}};
    const auto copy = [&](std::initializer_list<const char*> columns) {
        for (const char* column : columns)
        {
            record.emplace_back(column, pooled.At(0, column));
        }
    };
    copy({"runs", "sent", "received"});
    AddIntervals(database, values, base, record);
    copy({"relayed"});
    AddDelayQuantiles(delays, record);
    copy({"outage", "outage_longest_s", "relay_switches", "joules_per_bit", "decoded"});
    return record;
}

} // namespace

Table
Summarise(const Database& database,
          const Scenario& scenario,
          size_t point,
          size_t base,
          const RunSpan& runs)
{
    Table table;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        Record record =
            SummariseFlow(database, {point, flow.config.name, runs.first, runs.last}, base);
        record.emplace_back("bit_rate_mbps",
                            scenario.GetRadio(flow.from)->GetScheme(Rate::DATA).GetBitRateBps() /
                                1e6);
        record.emplace_back("genie_bound", scenario.network.IsGenieBound());
        table.Add(record);
    }
    return table;
}

double
GetWidestInterval(const Table& summary)
{
    double widest = 0;
    for (size_t row = 0; row < summary.rows.size(); ++row)
    {
        for (const std::string measure : MEASURES)
        {
            const double mean = summary.At(row, measure).GetNumber();
            const double margin = std::max(summary.At(row, measure + "_high").GetNumber() - mean,
                                           mean - summary.At(row, measure + "_low").GetNumber());
            // What is 0 or undefined in every run has no width.
            widest =
                std::max(widest, mean > 0 ? (std::isnan(margin) ? HUGE_VAL : margin / mean) : 0);
        }
    }
    return widest;
}

} // namespace ns3::uwb
