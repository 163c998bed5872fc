// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-commands.h"
#include "uwb-run-printer.h"
#include "uwb-session.h"

#include "ns3/uwb-output-files.h"
#include "ns3/uwb-run-summary.h"
#include "ns3/uwb-run-tables.h"
#include "ns3/uwb-simulation.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t MOST_RUNS = 1000000; //!< in a campaign, over all of its points

struct RunFlags
{
    int runs = 40;
    int firstRun = 1;
    std::optional<double> precision;
    int maxRuns = 1000;

    static const ParameterTable<RunFlags>& GetParameters()
    {
        using C = RunFlags;
        static const auto table =
            ParameterTable<C>()
                .Number("runs",
                        &C::runs,
                        {1, MOST_RUNS},
                        "The independent runs of each point; an interval takes two.")
                .Number("first_run",
                        &C::firstRun,
                        {1, 1e9},
                        "The number of the first, which is ns-3's RngRun.")
                .Number(
                    "precision",
                    &C::precision,
                    {0.0001, 10},
                    "Adds runs until both ends of each interval of delivery, goodput and delay are "
                    "within this share of its mean.")
                .Number("max_runs",
                        &C::maxRuns,
                        {2, MOST_RUNS},
                        "The runs of each point at which that stops in any case.");
        return table;
    }
};

RunFlags
ReadRunFlags(const Arguments& arguments)
{
    auto flags = ReadFlags<RunFlags>(arguments.GetFlags());
    if (!flags.precision && FindSetting(arguments.GetFlags(), "max_runs") != nullptr)
    {
        throw InputError("--max-runs is for --precision");
    }
    if (FindSetting(arguments.GetFlags(), "runs") == nullptr)
    {
        flags.runs = std::min(flags.runs, flags.maxRuns);
    }
    if (FindSetting(arguments.GetFlags(), "max_runs") != nullptr && flags.maxRuns < flags.runs)
    {
        throw InputError("--max-runs is below --runs, " + std::to_string(flags.runs));
    }
    if (std::max(flags.runs, flags.precision ? flags.maxRuns : 0) * arguments.GetSweep().GetSize() >
        MOST_RUNS)
    {
        throw InputError(std::string(flags.precision ? "--max-runs" : "--runs") +
                         ": a campaign has at most " + std::to_string(MOST_RUNS) +
                         " runs over all its points");
    }
    return flags;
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
        {"switched-off", "a radio had no energy left"},
        {"no-station", "the sink is in another piconet"}};
    const auto found = meanings.find(reason);
    return found == meanings.end() ? "see the manual's reasons for a loss" : found->second;
}

/** Names the main reason of each flow that delivers under half of its packets at a point. */
void
NoteMainLosses(const Database& database,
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
    std::map<std::string, std::vector<std::string>> flows; // by reason
    for (const auto& row : main.rows)
    {
        const std::string reason = row[0].GetText();
        const std::string meaning =
            row[3].GetNumber() > 0 ? "the source never had a TDMA slot" : ExplainLoss(reason);
        flows[reason + " (" + meaning + ")"].push_back(Quote(row[1].GetText()));
    }
    for (const auto& [reason, names] : flows)
    {
        notes.insert((label.empty() ? "" : "for " + label + " ") + Join(names, ", ") +
                     (names.size() == 1 ? " delivers" : " deliver") +
                     " under half; the main reason is " + reason);
    }
}

/** Runs of a scenario at every point of a sweep. */
class Campaign
{
  public:
    explicit Campaign(const Arguments& arguments)
        : m_arguments(arguments),
          m_flags(ReadRunFlags(arguments)),
          m_loader(arguments.GetOperand(), arguments.GetFront().scenarioText),
          m_scenarios(Load()),
          m_session(arguments,
                    "What do the flows of " + arguments.GetOperand() + " deliver?",
                    Session::ListPoints(m_scenarios),
                    m_loader.GetFiles())
    {
    }

    void Execute()
    {
        if (!m_session.Open([this](const Session::Task& task, const TaskOutput& output) {
                Work(task, output);
            }))
        {
            return;
        }
        auto runs = static_cast<size_t>(m_flags.runs);
        Simulate(0, runs);
        Table summary = SummariseAll(runs);
        // The steps go by the first runs alone, so they are the same whatever the folder held.
        for (Width widest;
             m_flags.precision && (widest = FindWidestInterval(summary)).share > *m_flags.precision;
             summary = SummariseAll(runs))
        {
            if (runs >= static_cast<size_t>(m_flags.maxRuns))
            {
                m_notes.insert("the runs reached --max-runs before --precision; the widest "
                               "interval is that of " +
                               widest.measure + " of " + Quote(widest.flow));
                break;
            }
            // An interval narrows at most as fast as the runs grow, so this does not overshoot.
            const double factor = std::clamp(widest.share / *m_flags.precision, 1.1, 3.0);
            const auto more =
                std::min<size_t>(std::ceil(factor * static_cast<double>(runs)), m_flags.maxRuns);
            Simulate(std::exchange(runs, more), more);
        }
        if (m_arguments.WantsCsv())
        {
            m_arguments.Print(summary);
        }
        else
        {
            PrintSummary(m_arguments, summary, runs);
        }
        for (size_t point = 0; point < m_scenarios.size(); ++point)
        {
            Conclude(point);
        }
        m_session.Finish(m_notes);
    }

  private:
    std::vector<Scenario> Load()
    {
        std::vector<Scenario> scenarios = m_loader.Load(m_arguments.GetSweep());
        if (scenarios[0].flows.empty())
        {
            throw InputError(m_arguments.GetOperand() + ": there is no [[flow]] to simulate");
        }
        for (const char* name : {"pcap", "ascii", "log-frames"})
        {
            if (m_arguments.Has(name) &&
                !(name == std::string("log-frames") ? m_arguments.WantsDetail()
                                                    : m_arguments.WantsFolder()))
            {
                throw InputError(std::string("--") + name + " needs --out, the folder to write to");
            }
            for (Scenario& scenario : scenarios)
            {
                scenario.parameters.emplace_back(name, m_arguments.Has(name) ? "true" : "false");
            }
        }
        for (Scenario& scenario : scenarios)
        {
            scenario.parameters.emplace_back("policy", m_arguments.GetFront().policyName);
        }
        return scenarios;
    }

    void Work(const Session::Task& task, const TaskOutput& output) const
    {
        Tracing tracing{"",
                        m_arguments.Has("pcap"),
                        m_arguments.Has("ascii"),
                        m_arguments.Has("log-frames")};
        std::optional<Scratch> traces;
        if (tracing.pcap || tracing.ascii)
        {
            const std::string name =
                "point" + task.more.At(0, "number").GetText() + "-run" + task.run.GetText();
            tracing.prefix =
                traces.emplace(m_arguments.GetFolder(), name).GetPath() / (name + "-node");
        }
        const Scenario& scenario = m_scenarios[task.point];
        const auto run = static_cast<size_t>(task.run.GetNumber());
        Front& front = m_arguments.GetFront();
        const std::function<std::shared_ptr<RelayPolicy>()> makePolicy = [&] {
            return front.makePolicy(scenario, m_arguments.GetSeed(), run);
        };
        const RunResult result = uwb::Simulate(
            scenario,
            m_arguments.GetSeed(),
            run,
            [&](double share) { output.tell(share, ""); },
            tracing,
            front.makePolicy ? makePolicy : nullptr);
        if (traces)
        {
            traces->MoveTo(m_arguments.GetFolder() / "traces");
        }
        output.store(
            TabulateRun(scenario, result, m_arguments.GetSeed(), run, m_arguments.WantsDetail()));
    }

    /** Does those of some runs, counted from the first, that are not stored. */
    void Simulate(size_t first, size_t end)
    {
        const ResultStore& store = m_session.GetStore();
        std::vector<Session::Task> tasks;
        // The points take turns, so that the time left is a fair guess and early results come in
        // pairs.
        for (size_t run = m_flags.firstRun + first; run < m_flags.firstRun + end; ++run)
        {
            for (size_t point = 0; point < m_scenarios.size(); ++point)
            {
                if (store.GetDatabase()
                        .Query("SELECT 1 FROM runs WHERE point = ? AND run = ?",
                               {store.GetNumber(point), run})
                        .rows.empty())
                {
                    tasks.push_back({point, run, {{"number"}, {{store.GetNumber(point)}}}});
                }
            }
        }
        m_session.Run(tasks, false, false);
    }

    Table SummariseAll(size_t runs)
    {
        const ResultStore& store = m_session.GetStore();
        const auto first = static_cast<size_t>(m_flags.firstRun);
        Table all;
        for (size_t point = 0; point < m_scenarios.size(); ++point)
        {
            all.Append(point,
                       Summarise(store.GetDatabase(),
                                 m_scenarios[point],
                                 store.GetNumber(point),
                                 store.GetNumber(0),
                                 {first, first + runs - 1}));
        }
        return all;
    }

    /** Stores a point's summary of all the runs that the database has, and its notes. */
    void Conclude(size_t point)
    {
        ResultStore& store = m_session.GetStore();
        const Scenario& scenario = m_scenarios[point];
        std::set<std::string> notes;
        NoteNetwork(scenario, notes);
        NoteBitRate(scenario, m_scenarios[0], notes);
        for (size_t flow = 0; flow < scenario.flows.size(); ++flow)
        {
            NoteFlow(scenario, flow, notes);
            const FlowConfig& config = scenario.flows[flow].config;
            if (!store.GetDatabase()
                     .Query("SELECT 1 FROM flows WHERE point = ? AND flow = ? AND silenced",
                            {store.GetNumber(point), config.name})
                     .rows.empty())
            {
                notes.insert("in some runs " + Quote(config.from) +
                             " never had a TDMA slot; it may be out of its coordinator's reach");
            }
        }
        NoteMainLosses(store.GetDatabase(),
                       store.GetNumber(point),
                       m_arguments.GetSweep().GetLabel(point),
                       notes);
        store.Replace(
            point,
            {{"summary",
              Summarise(store.GetDatabase(), scenario, store.GetNumber(point), 0, {1, INT64_MAX})},
             {"places", TabulateNodes(scenario)},
             {"notes", TabulateNotes(notes)}});
    }

    const Arguments& m_arguments;
    RunFlags m_flags;
    ScenarioLoader m_loader;
    std::vector<Scenario> m_scenarios;
    Session m_session;
    std::set<std::string> m_notes;
};

} // namespace

Command
GetRunCommand()
{
    Command command{{"run", "Simulates a scenario's network in ns-3.", "SCENARIO", {}},
                    [](const Arguments& arguments) { Campaign(arguments).Execute(); }};
    RunFlags::GetParameters().List(command.syntax.parameters);
    command.syntax.switches = {
        {"pcap", "Writes each node's frames to a pcap file in traces/, for every run."},
        {"ascii", "Writes them as lines of text there, with the lost and the relayed ones."},
        {"log-frames", "Stores every data frame with its relays, its links' levels and its fate."}};
    return command;
}

} // namespace ns3::uwb
