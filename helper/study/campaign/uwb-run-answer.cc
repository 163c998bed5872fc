// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-answer.h"

#include "uwb-reach.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

/** \return "MEAN [LOW, HIGH]", or as much of it as is defined */
std::string
FormatMean(const Table& summary, size_t row, const std::string& column, double scale, int decimals)
{
    const bool withSign = column.find("_diff") != std::string::npos;
    const auto format = [&](const std::string& name) {
        const double value = summary.At(row, name).GetNumber();
        const std::string text = std::isnan(value) ? "" : FormatFixed(scale * value, decimals);
        return (withSign && !text.empty() && text[0] != '-' ? "+" : "") + text;
    };
    const std::string low = format(column + "_low");
    return format(column) + (low.empty() ? "" : " [" + low + ", " + format(column + "_high") + "]");
}

/** Adds what a reader of the table could otherwise take for a relay's gain, or for its lack. */
void
NoteFlow(const Scenario& scenario, size_t flow, std::set<std::string>& notes)
{
    const size_t from = scenario.flows[flow].from;
    const int piconet = scenario.nodes[from].role.piconet;
    const auto radio = scenario.GetRadio(from);
    if (radio->GetRelayCounts().back() > 0 &&
        std::none_of(scenario.nodes.begin(), scenario.nodes.end(), [&](const Scenario::Node& node) {
            return node.role.relay && node.role.piconet == piconet;
        }))
    {
        notes.insert("no node of piconet " + std::to_string(piconet) +
                     " has relay = true, so its frames go direct");
    }
}

/** \return what the name of a reason means for a packet */
std::string
ExplainLoss(const std::string& reason)
{
    static const std::map<std::string, std::string> meanings{
        {"queued", "packets still waited when the run ended"},
        {"queue-full", "packets came faster than the MAC could send them"},
        {"retry-limit", "no attempt to send a frame was acknowledged"},
        {"channel-busy", "the MAC never found the channel free"},
        {"no-route", "IP knew no way to the sink"},
        {"unresolved", "no answer came when the next hop was asked for its address"},
        {"too-weak", "frames were too faint to try"},
        {"preamble", "noise hid the frames' preambles"},
        {"header", "noise spoiled the frames' headers"},
        {"payload", "noise spoiled the frames' payloads"},
        {"interference", "frames would have come through alone"},
        {"asleep", "the receiver was asleep"},
        {"switched-off", "a radio had no energy left"},
        {"no-station", "the sink is in another piconet"}};
    const auto found = meanings.find(reason);
    return found == meanings.end() ? "see the manual's reasons for a loss" : found->second;
}

/** \return the first relay whose battery has run out at a point, as a cause; empty if none has */
std::string
BlameRelay(const Scenario& scenario, const Database& database, size_t point)
{
    for (const auto& row : database
                               .Query("SELECT number FROM nodes WHERE point = ? AND off_s NOT NULL "
                                      "GROUP BY number ORDER BY min(off_s)",
                                      {point})
                               .rows)
    {
        const Scenario::Node& node = scenario.nodes.at(static_cast<size_t>(row[0].GetNumber()) - 1);
        if (node.role.relay)
        {
            return "the relay " + Quote(node.config.name) +
                   " ran out of energy, so a larger battery_j or a spare relay may help";
        }
    }
    return "";
}

/** Gives each flow that delivers under half of its packets at a point one note, with the main
 * reason and what would help. \return the names of those flows */
std::set<std::string>
NoteMainLosses(const Scenario& scenario,
               const Database& database,
               size_t point,
               const std::string& label,
               std::set<std::string>& notes)
{
    const Table main = database.Query(
        "SELECT reason, flow, max(lost), slotless FROM (SELECT flow, reason, sum(count) AS lost, "
        "2 * sum(count * silenced) > sum(count) AS slotless FROM packet_losses JOIN flows USING "
        "(point, run, flow) WHERE point = ?1 GROUP BY flow, reason) WHERE flow IN "
        "(SELECT flow FROM flows WHERE point = ?1 GROUP BY flow HAVING avg(delivery) < 0.5) "
        "GROUP BY flow ORDER BY length(flow), flow",
        {point});
    if (main.rows.empty())
    {
        return {};
    }
    std::map<std::string, const Scenario::Flow*> byName;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        byName[flow.config.name] = &flow;
    }
    ReachAdviser adviser(scenario);
    const std::string deadRelay = BlameRelay(scenario, database, point);
    std::set<std::string> noted;
    std::map<std::string, std::vector<std::string>> flows; // by what is said of them
    for (const auto& row : main.rows)
    {
        const std::string reason = row[0].GetText();
        const bool slotless = row[3].GetNumber() > 0;
        const std::string gap = adviser.Explain(*byName.at(row[1].GetText()));
        const std::string advice = gap.empty() ? deadRelay : gap;
        // A queue that fills for lack of a way says nothing of the load.
        const bool misleads = !gap.empty() && (reason == "queue-full" || reason == "queued");
        const std::string meaning = slotless   ? "the source never had a TDMA slot"
                                    : misleads ? "packets waited for a slot or a way"
                                               : ExplainLoss(reason);
        flows[reason + " (" + meaning + ")" + (advice.empty() ? "" : ": " + advice)].push_back(
            Quote(row[1].GetText()));
        noted.insert(row[1].GetText());
    }
    for (const auto& [reason, names] : flows)
    {
        notes.insert((label.empty() ? "" : "for " + label + " ") + Join(names, ", ") +
                     (names.size() == 1 ? " delivers" : " deliver") +
                     " under half; the main reason is " + reason);
    }
    return noted;
}

} // namespace

Answer
AnswerRuns(const Call& call, const Table& summary, const Table& batteries, size_t runs)
{
    Table values;
    Table differences;
    for (size_t row = 0; row < summary.rows.size(); ++row)
    {
        const auto describe = [&](const std::string& kind) {
            return Record{{"point", summary.At(row, "point")},
                          {"flow", summary.At(row, "flow")},
                          {"delivery %", FormatMean(summary, row, "delivery" + kind, 100, 1)},
                          {"goodput kb/s", FormatMean(summary, row, "goodput_kbps" + kind, 1, 1)},
                          {"delay ms", FormatMean(summary, row, "delay_ms" + kind, 1, 2)}};
        };
        const auto getPercent = [&](const char* column) {
            return std::round(100 * summary.At(row, column).GetNumber());
        };
        Record record = describe("");
        record.insert(record.end(),
                      {{"99% within ms", summary.At(row, "delay_p99_ms")},
                       {"outage %", std::round(1e3 * summary.At(row, "outage").GetNumber()) / 10},
                       {"direct %", getPercent("direct")},
                       {"cooperative %", getPercent("cooperative")},
                       {"multi-hop %", getPercent("multihop")},
                       {"PHY Mb/s", summary.At(row, "bit_rate_mbps")}});
        values.Add(record);
        if (summary.At(row, "point").GetNumber() > 0)
        {
            differences.Add(describe("_diff"));
        }
    }
    Answer answer{call.WithSweep(summary),
                  (runs > 1 ? "Means of " + std::to_string(runs) + " runs, with 95% intervals"
                            : "One run, so no intervals") +
                      " (seed " + std::to_string(call.options.seed) + "):",
                  {{"", call.WithSweep(values)}}};
    if (!differences.rows.empty())
    {
        answer.sections.emplace_back("Paired differences from " + call.sweep.GetLabel(0),
                                     call.WithSweep(differences));
    }
    if (!batteries.rows.empty())
    {
        answer.sections.emplace_back("Battery life, at the mean power of a run",
                                     call.WithSweep(batteries));
    }
    return answer;
}

std::set<std::string>
NoteFlows(const Scenario& scenario,
          const Database& database,
          size_t point,
          const std::string& label)
{
    std::set<std::string> notes;
    const std::set<std::string> noted = NoteMainLosses(scenario, database, point, label, notes);
    for (size_t flow = 0; flow < scenario.flows.size(); ++flow)
    {
        const FlowConfig& config = scenario.flows[flow].config;
        if (noted.count(config.name) > 0)
        {
            continue;
        }
        NoteFlow(scenario, flow, notes);
        if (!database.Lacks("SELECT 1 FROM flows WHERE point = ? AND flow = ? AND silenced",
                            {point, config.name}))
        {
            notes.insert(
                "in some runs " + Quote(config.from) +
                " never had a TDMA slot; it may be out of reach of its coordinator and the relays");
        }
    }
    return notes;
}

} // namespace ns3::uwb
