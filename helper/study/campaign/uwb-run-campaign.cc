// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-network-notes.h"
#include "uwb-run-answer.h"
#include "uwb-session.h"

#include "ns3/uwb-output-files.h"
#include "ns3/uwb-ranging-summary.h"
#include "ns3/uwb-run-summary.h"
#include "ns3/uwb-run-tables.h"
#include "ns3/uwb-run-totals.h"
#include "ns3/uwb-simulation.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t RICH_REPLAY_FRAMES = 16000; //!< and slots
constexpr double RICH_REPLAYS = 48;          //!< a page has no room for as many at more points

/** \return the runs to begin with \throw InputError if the flags do not go together */
size_t
CountFirstRuns(const Call& call, const RunCampaign& options)
{
    if (!options.precision && call.Has("max_runs"))
    {
        throw InputError("--max-runs is for --precision");
    }
    const int runs = call.Has("runs") ? options.runs : std::min(options.runs, options.maxRuns);
    if (call.Has("max_runs") && options.maxRuns < runs)
    {
        throw InputError("--max-runs is below --runs, " + std::to_string(runs));
    }
    if (std::max(runs, options.precision ? options.maxRuns : 0) * call.sweep.GetSize() >
        RunCampaign::MAX_RUNS)
    {
        throw InputError(std::string(options.precision ? "--max-runs" : "--runs") +
                         ": a campaign has at most " + std::to_string(RunCampaign::MAX_RUNS) +
                         " runs over all its points");
    }
    return runs;
}

/** Runs of a scenario at every point of a sweep. */
class Runs
{
  public:
    Runs(const RunCampaign& options, Front& front)
        : m_call("run", options, front),
          m_options(options),
          m_firstRuns(CountFirstRuns(m_call, options)),
          m_loader(options.inputs.at(0), options.scenarioText),
          m_scenarios(Load()),
          m_session(m_call,
                    HasFlows() ? "What do the flows of " + options.inputs.at(0) + " deliver?"
                               : "How well do the nodes of " + options.inputs.at(0) +
                                     " measure their ranges?",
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
        m_session.RunStep("summing up", [this] { RunAndSumUp(); });
    }

  private:
    void RunAndSumUp()
    {
        size_t runs = m_firstRuns;
        Simulate(0, runs);
        Table summary = SummariseAll(runs);
        // The steps go by the first runs alone, so they are the same whatever the folder held.
        for (Width widest; m_options.precision &&
                           (widest = FindWidest(summary, runs)).share > *m_options.precision;
             summary = SummariseAll(runs))
        {
            if (runs >= static_cast<size_t>(m_options.maxRuns))
            {
                m_notes.insert("the runs reached --max-runs before --precision; the widest "
                               "interval is that of " +
                               widest.measure + " of " + Quote(widest.flow));
                break;
            }
            // An interval narrows at most as fast as the runs grow, so this does not overshoot.
            const double factor = std::clamp(widest.share / *m_options.precision, 1.1, 3.0);
            const auto more =
                std::min<size_t>(std::ceil(factor * static_cast<double>(runs)), m_options.maxRuns);
            Simulate(std::exchange(runs, more), more);
        }
        RunFindings findings = Gather(std::move(summary), runs);
        for (size_t point = 0; point < m_scenarios.size(); ++point)
        {
            Conclude(point, findings.shortfalls);
        }
        ResultStore& store = m_session.GetStore();
        if (HasFlows())
        {
            store.ReplaceAll("totals", TabulateTotals(store.GetDatabase(), m_options.delivery));
        }
        std::vector<Parameter> defaults = Scenario::List();
        defaults.push_back({"policy", ""});
        defaults.push_back({"controller", ""});
        m_notes.merge(
            m_session.NoteUnused(defaults, [this](size_t point) { return FindUnused(point); }));
        findings.notes = m_session.ListNotes(m_notes);
        m_session.Finish(AnswerRuns(m_call, findings), m_notes);
    }

    std::vector<Scenario> Load()
    {
        std::vector<Scenario> scenarios = m_loader.Load(m_call.sweep);
        if (scenarios[0].flows.empty() && scenarios[0].rangings.empty())
        {
            throw InputError(m_options.inputs.at(0) +
                             ": there is no [[flow]] to simulate, and no [[ranging]]");
        }
        const bool folder = !m_options.out.empty();
        for (const auto& [name, wanted, possible] :
             {std::tuple{"pcap", m_options.pcap, folder},
              {"ascii", m_options.ascii, folder},
              {"log-frames", m_options.logFrames, m_call.WantsDetail()}})
        {
            if (wanted && !possible)
            {
                throw InputError(std::string("--") + name + " needs --out, the folder to write to");
            }
            for (Scenario& scenario : scenarios)
            {
                scenario.parameters.emplace_back(name, wanted ? "true" : "false");
            }
        }
        for (Scenario& scenario : scenarios)
        {
            scenario.CheckReplay();
            scenario.parameters.emplace_back("policy", m_call.front.policyName);
            scenario.parameters.emplace_back("controller", m_call.front.controllerName);
        }
        return scenarios;
    }

    Reasons FindUnused(size_t point) const
    {
        Usage usage;
        usage.floor = usage.packets = usage.traffic = true;
        usage.draws = !m_options.out.empty();
        usage.ownPolicy = m_call.front.makePolicy != nullptr;
        Reasons unused = FindUnusedKeys(m_scenarios[point], usage);
        if (!usage.relays)
        {
            unused["policy"] = RELAYED.reason;
        }
        if (!usage.follows)
        {
            unused["controller"] = "no relay follows a flow";
        }
        return unused;
    }

    void Work(const Session::Task& task, const TaskOutput& output) const
    {
        Tracing tracing{"",
                        m_options.pcap,
                        m_options.ascii,
                        m_options.logFrames,
                        m_call.WantsDetail() ? output.log : nullptr};
        if (task.more.At(0, "replays").GetNumber() > 0)
        {
            tracing.replay = task.more.At(0, "number").GetNumber() < RICH_REPLAYS
                                 ? RICH_REPLAY_FRAMES
                                 : RICH_REPLAY_FRAMES / 20;
        }
        std::optional<Scratch> traces;
        if (tracing.pcap || tracing.ascii)
        {
            const std::string name =
                "point" + task.more.At(0, "number").GetText() + "-run" + task.run.GetText();
            tracing.prefix = traces.emplace(m_options.out, name).GetPath() / (name + "-node");
        }
        const Scenario& scenario = m_scenarios[task.point];
        const auto run = static_cast<size_t>(task.run.GetNumber());
        Front& front = m_call.front;
        const std::function<std::shared_ptr<RelayPolicy>()> makePolicy = [&] {
            return front.makePolicy(scenario, m_options.seed, run);
        };
        const MotionController::Factory makeController = [&] {
            return front.makeController ? front.makeController(scenario, m_options.seed, run)
                                        : nullptr;
        };
        const RunResult result = uwb::Simulate(
            scenario,
            m_options.seed,
            run,
            [&](double share) { output.tell(share, ""); },
            tracing,
            front.makePolicy ? makePolicy : nullptr,
            makeController);
        if (traces)
        {
            traces->MoveTo(std::filesystem::path(m_options.out) / "traces");
        }
        output.store(TabulateRun(scenario, result, m_options.seed, run, m_call.WantsDetail()));
    }

    /** \return whether a run is recorded for the report: run 1, or the first of a point without */
    bool Replays(size_t number, size_t run)
    {
        return !m_options.out.empty() &&
               (run == 1 || (run == static_cast<size_t>(m_options.firstRun) &&
                             m_session.GetStore().GetDatabase().Lacks(
                                 "SELECT 1 FROM positions WHERE point = ? LIMIT 1",
                                 {number})));
    }

    /** Does those of some runs, counted from the first, that are not stored. */
    void Simulate(size_t first, size_t end)
    {
        const ResultStore& store = m_session.GetStore();
        std::vector<Session::Task> tasks;
        // The points take turns, so that the time left is a fair guess and early results come in
        // pairs.
        for (size_t run = m_options.firstRun + first; run < m_options.firstRun + end; ++run)
        {
            for (size_t point = 0; point < m_scenarios.size(); ++point)
            {
                const size_t number = store.GetNumber(point);
                if (store.GetDatabase().Lacks("SELECT 1 FROM runs WHERE point = ? AND run = ?",
                                              {number, run}))
                {
                    tasks.push_back(
                        {point, run, {{"number", "replays"}, {{number, Replays(number, run)}}}});
                }
            }
        }
        m_session.Run(tasks, false, false);
    }

    RunSpan GetSpan(size_t runs) const
    {
        const auto first = static_cast<size_t>(m_options.firstRun);
        return {first, first + runs - 1};
    }

    Table SummariseAll(size_t runs)
    {
        const ResultStore& store = m_session.GetStore();
        Table all;
        for (size_t point = 0; point < m_scenarios.size(); ++point)
        {
            all.Append(point,
                       Summarise(store.GetDatabase(),
                                 m_scenarios[point],
                                 store.GetNumber(point),
                                 store.GetNumber(0),
                                 GetSpan(runs)));
        }
        return all;
    }

    Table SummariseAllRanging(size_t runs)
    {
        const ResultStore& store = m_session.GetStore();
        Table all;
        for (size_t point = 0; point < m_scenarios.size(); ++point)
        {
            all.Append(point,
                       SummariseRanging(store.GetDatabase(),
                                        m_scenarios[point],
                                        store.GetNumber(point),
                                        GetSpan(runs)));
        }
        return all;
    }

    /** \param summary of the flows \return the widest of its intervals and of the ranging's */
    Width FindWidest(const Table& summary, size_t runs)
    {
        const Width ofFlows = FindWidestInterval(summary);
        const Width ofRanging = FindWidestRanging(SummariseAllRanging(runs));
        return ofRanging.share > ofFlows.share ? ofRanging : ofFlows;
    }

    bool HasFlows() const
    {
        return !m_scenarios[0].flows.empty();
    }

    /** \return the tables of the points and runs that the command names */
    RunFindings Gather(Table summary, size_t runs)
    {
        const ResultStore& store = m_session.GetStore();
        const Database& database = store.GetDatabase();
        RunFindings findings;
        findings.runs = runs;
        findings.seed = m_options.seed;
        findings.base = m_call.sweep.GetLabel(0);
        findings.summary = std::move(summary);
        std::vector<size_t> numbers;
        for (size_t point = 0; point < m_scenarios.size(); ++point)
        {
            const size_t number = numbers.emplace_back(store.GetNumber(point));
            findings.losses.Append(point, SummariseLosses(database, number, GetSpan(runs)));
            findings.batteries.Append(point, SummariseBatteries(database, number, GetSpan(runs)));
        }
        if (HasFlows())
        {
            findings.totals = TabulateTotals(database, numbers, GetSpan(runs), m_options.delivery);
        }
        findings.ranging = SummariseAllRanging(runs);
        return findings;
    }

    /** Stores a point's summary of all the runs that the database has, and its notes. \param all
     * gets its shortfalls */
    void Conclude(size_t point, std::vector<FlowShortfall>& all)
    {
        ResultStore& store = m_session.GetStore();
        const Scenario& scenario = m_scenarios[point];
        const size_t number = store.GetNumber(point);
        const auto shortfalls =
            FindShortfalls(scenario, store.GetDatabase(), number, m_call, point);
        all.insert(all.end(), shortfalls.begin(), shortfalls.end());
        std::set<std::string> notes =
            NoteFlows(scenario, store.GetDatabase(), number, shortfalls, m_options.delivery);
        NoteNetwork(scenario, m_scenarios[0], notes);
        const Table ranging =
            SummariseRanging(store.GetDatabase(), scenario, number, {1, INT64_MAX});
        notes.merge(NoteRanging(ranging, m_call.sweep.GetLabel(point)));
        store.Replace(
            point,
            {{"summary", Summarise(store.GetDatabase(), scenario, number, 0, {1, INT64_MAX})},
             {"ranging_summary", ranging},
             {"notes", TabulateNotes(notes)}});
    }

    Call m_call;
    const RunCampaign& m_options;
    size_t m_firstRuns;
    ScenarioLoader m_loader;
    std::vector<Scenario> m_scenarios;
    Session m_session;
    std::set<std::string> m_notes;
};

} // namespace

void
Run(const RunCampaign& options, Front& front)
{
    Runs(options, front).Execute();
}

} // namespace ns3::uwb
