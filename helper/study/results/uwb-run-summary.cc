// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-summary.h"

#include "uwb-run-tables.h"

#include "ns3/uwb-statistics.h"

namespace ns3::uwb
{

namespace
{

constexpr std::array<const char*, 3> MEASURES{"delivery",
                                              "goodput_kbps",
                                              "delay_ms"}; //!< that get intervals

/** With the runs as the outer loop, SQLite finds a flow's rows by their keys. */
constexpr const char* FROM_FLOWS = " FROM runs CROSS JOIN flows AS own USING (point, run)";

/** Which of a flow's rows count, with the four values of a query. */
constexpr const char* WHERE =
    " WHERE own.point = ?1 AND own.flow = ?2 AND own.run BETWEEN ?3 AND ?4";

void
AddIntervals(const Database& database, std::vector<Cell> values, size_t base, Record& record)
{
    const bool isBase = values[0].GetNumber() == static_cast<double>(base);
    values.emplace_back(base);
    std::array<Sample, MEASURES.size()> own;
    std::array<Sample, MEASURES.size()> differences;
    std::array<double, MEASURES.size()> ownLimits{};
    std::array<double, MEASURES.size()> baseLimits{};
    for (const auto& row : database.GetNumbers(
             std::string("SELECT own.delivery, 1, base.delivery, 1, own.goodput_kbps, "
                         "own.goodput_kbps_limit, base.goodput_kbps, "
                         "base.goodput_kbps_limit, own.delay_ms, own.delay_ms_limit, "
                         "base.delay_ms, base.delay_ms_limit") +
                 FROM_FLOWS +
                 " LEFT JOIN flows AS base ON base.point = ?5 AND base.run = own.run AND base.flow "
                 "= own.flow" +
                 WHERE + " ORDER BY runs.run",
             values))
    {
        for (size_t i = 0; i < MEASURES.size(); ++i)
        {
            own[i].Add(row[4 * i]);
            ownLimits[i] = std::fmax(ownLimits[i], row[4 * i + 1]);
            differences[i].Add(row[4 * i] - row[4 * i + 2]);
            baseLimits[i] = std::fmax(baseLimits[i], row[4 * i + 3]);
        }
    }
    for (size_t i = 0; i < MEASURES.size(); ++i)
    {
        record.emplace_back(MEASURES[i], own[i].GetInterval(0, ownLimits[i]));
    }
    for (size_t i = 0; i < MEASURES.size(); ++i)
    {
        record.emplace_back(MEASURES[i] + std::string("_diff"),
                            isBase ? differences[i].GetInterval(0, 0)
                                   : differences[i].GetInterval(-baseLimits[i], ownLimits[i]));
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
            "AS decoded") +
            FROM_FLOWS + WHERE,
        values);
    const auto delays =
        database.GetNumbers(std::string("SELECT delay_ms, sum(packets) FROM delays AS own") +
                                WHERE + " GROUP BY delay_ms ORDER BY delay_ms",
                            values);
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

/** Adds how a flow's packets went, over all its runs. */
void
AddWays(const Database& database, const std::vector<Cell>& values, Record& record)
{
    const Table ways =
        database.Query(std::string("SELECT total(direct * received) / sum(received) AS direct, "
                                   "total(cooperative * received) / sum(received) AS cooperative, "
                                   "total(multihop * received) / sum(received) AS multihop, "
                                   "total(hops * received) / sum(received) AS hops") +
                           FROM_FLOWS + WHERE,
                       values);
    for (const std::string& column : ways.columns)
    {
        record.emplace_back(column, ways.At(0, column));
    }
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
    const auto radios = scenario.ListRadios();
    for (const Scenario::Flow& flow : scenario.flows)
    {
        const std::vector<Cell> values{point, flow.config.name, runs.first, runs.last};
        Record record = SummariseFlow(database, values, base);
        record.emplace_back("bit_rate_mbps",
                            radios[flow.from]->GetScheme(Rate::DATA).facts.bitRateBps / 1e6);
        record.emplace_back("genie_bound", scenario.network.IsGenieBound());
        AddWays(database, values, record);
        table.Add(record);
    }
    return table;
}

Table
SummariseBatteries(const Database& database, size_t point, const RunSpan& runs)
{
    return database.Query(
        "SELECT node, avg(battery_life_days) AS \"mean days\", min(battery_life_days) AS \"least "
        "days\", 1e3 * avg(energy_j) AS \"used mJ\" FROM nodes WHERE point = ? AND run BETWEEN ? "
        "AND ? AND "
        "battery_life_days NOT NULL GROUP BY number",
        {point, runs.first, runs.last});
}

Table
SummariseLosses(const Database& database, size_t point, const RunSpan& runs)
{
    return database.Query(
        "SELECT flow, reason, max(lost) FROM (SELECT flow, reason, sum(count) AS lost FROM "
        "packet_losses WHERE point = ? AND run BETWEEN ? AND ? GROUP BY flow, reason) GROUP BY "
        "flow",
        {point, runs.first, runs.last});
}

Width
FindWidestInterval(const Table& summary)
{
    Width widest;
    for (size_t row = 0; row < summary.rows.size(); ++row)
    {
        const auto get = [&](const std::string& column) {
            return summary.At(row, column).GetNumber();
        };
        for (const std::string measure : MEASURES)
        {
            const double mean = get(measure);
            const double margin =
                std::max(get(measure + "_high") - mean, mean - get(measure + "_low"));
            // A mean of 0 has no shares. Such a flow is known once its delivery is, out of 1.
            const double share = mean > 0 ? margin / mean : get("delivery_high") - get("delivery");
            const double width = get("runs") < 2 ? HUGE_VAL : share;
            if (width > widest.share)
            {
                widest = {width, measure, summary.At(row, "flow").GetText()};
            }
        }
    }
    return widest;
}

} // namespace ns3::uwb
