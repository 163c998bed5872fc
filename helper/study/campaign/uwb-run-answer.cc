// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-answer.h"

#include "uwb-reach.h"

#include "ns3/uwb-scenario-checks.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

/** Adds what a reader of the table could otherwise take for a relay's gain, or for its lack. */
void
NoteLackOfRelays(const Scenario& scenario,
                 const std::set<size_t>& sources,
                 std::set<std::string>& notes)
{
    std::set<int> withRelays;
    for (const Scenario::Node& node : scenario.nodes)
    {
        if (node.role.relay)
        {
            withRelays.insert(node.role.piconet);
        }
    }
    const auto radios = scenario.ListRadios();
    for (const size_t source : sources)
    {
        if (const int piconet = scenario.nodes[source].role.piconet;
            withRelays.count(piconet) == 0 && radios[source]->GetRelayCounts().back() > 0)
        {
            notes.insert("no node of piconet " + std::to_string(piconet) +
                         " has relay = true, so its frames go direct");
        }
    }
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

/** Notes the flows that have no part in the totals, and those that are served at too low a rate. */
void
NoteCounting(const Scenario& scenario,
             const Database& database,
             size_t point,
             double threshold,
             std::set<std::string>& notes)
{
    std::map<std::string, std::vector<Cell>> means;
    for (const auto& row : database
                               .Query("SELECT flow, avg(delivery), avg(goodput_kbps) FROM flows "
                                      "WHERE point = ? GROUP BY flow",
                                      {point})
                               .rows)
    {
        means[row[0].GetText()] = row;
    }
    std::vector<std::string> silent;
    std::vector<std::string> slowed;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        const auto found = means.find(flow.config.name);
        if (found == means.end())
        {
            continue;
        }
        const double delivery = found->second[1].GetNumber();
        const bool tcp = flow.config.protocol == Protocol::TCP;
        if (!tcp && std::isnan(delivery))
        {
            silent.push_back(flow.config.name);
        }
        if (tcp && delivery >= threshold &&
            found->second[2].GetNumber() < threshold * flow.config.rateKbps.value_or(0))
        {
            slowed.push_back(flow.config.name);
        }
    }
    if (!silent.empty())
    {
        notes.insert("the totals leave out a flow that sent nothing in any run: " +
                     ListNames(silent));
    }
    if (!slowed.empty())
    {
        notes.insert(
            "TCP is served if its segments arrive, also where it falls short of its rate: " +
            ListNames(slowed));
    }
}

} // namespace

std::vector<FlowShortfall>
FindShortfalls(const Scenario& scenario,
               const Database& database,
               size_t number,
               const Call& call,
               size_t point)
{
    const Table main = database.Query(
        "SELECT reason, flow, max(lost), slotless FROM (SELECT flow, reason, sum(count) AS lost, "
        "2 * sum(count * silenced) > sum(count) AS slotless FROM packet_losses JOIN flows USING "
        "(point, run, flow) WHERE point = ?1 GROUP BY flow, reason) WHERE flow IN "
        "(SELECT flow FROM flows WHERE point = ?1 GROUP BY flow HAVING avg(delivery) < 0.5) "
        "GROUP BY flow ORDER BY length(flow), flow",
        {number});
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
    const std::string deadRelay = BlameRelay(scenario, database, number);
    const std::string label = call.sweep.GetLabel(point);
    std::vector<FlowShortfall> shortfalls;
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
        shortfalls.push_back({point, label, row[1].GetText(), reason, meaning, advice});
    }
    return shortfalls;
}

Answer
AnswerRuns(const Call& call, const RunFindings& findings)
{
    const RunScreen screen(findings, [&](Table table) { return call.WithSweep(std::move(table)); });
    const bool flows = !findings.summary.rows.empty();
    return {call.WithSweep(flows ? findings.summary : findings.ranging),
            screen.lead,
            screen.sections,
            screen.foldedNotes,
            screen.closing,
            flows ? call.WithSweep(findings.totals) : Table()};
}

std::set<std::string>
NoteFlows(const Scenario& scenario,
          const Database& database,
          size_t point,
          const std::vector<FlowShortfall>& shortfalls,
          double threshold)
{
    const std::vector<std::string> losses = NoteShortfalls(shortfalls);
    std::set<std::string> notes(losses.begin(), losses.end());
    NoteCounting(scenario, database, point, threshold, notes);
    std::set<std::string> noted;
    for (const FlowShortfall& shortfall : shortfalls)
    {
        noted.insert(shortfall.flow);
    }
    std::set<std::string> silenced;
    for (const auto& row :
         database.Query("SELECT DISTINCT flow FROM flows WHERE point = ? AND silenced", {point})
             .rows)
    {
        silenced.insert(row[0].GetText());
    }
    std::set<size_t> sources;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        const FlowConfig& config = flow.config;
        if (noted.count(config.name) > 0)
        {
            continue;
        }
        sources.insert(flow.from);
        if (silenced.count(config.name) > 0)
        {
            notes.insert(
                "in some runs " + Quote(config.from) +
                " never had a TDMA slot; it may be out of reach of its coordinator and the relays");
        }
    }
    NoteLackOfRelays(scenario, sources, notes);
    return notes;
}

std::set<std::string>
NoteRanging(const Table& summary, const std::string& label)
{
    std::vector<std::string> names;
    for (size_t row = 0; row < summary.rows.size(); ++row)
    {
        if (summary.At(row, "completed").GetNumber() < 0.5)
        {
            names.push_back(summary.At(row, "name").GetText());
        }
    }
    if (names.empty())
    {
        return {};
    }
    return {(label.empty() ? "" : "for " + label + " ") + "under half of the exchanges of " +
            ListNames(names) +
            " complete; both ends must hear each other without a relay, and have the airtime. The "
            "table losses tells why control frames were lost"};
}

} // namespace ns3::uwb
