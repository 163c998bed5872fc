// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-study-session.h"

#include "uwb-network-notes.h"

namespace ns3::uwb
{

namespace
{

void
AddConfirmation(const Confirmation& confirmation,
                const std::string& label,
                StudySession::Point& point)
{
    point.tables["confirmations"].Add({{"what", confirmation.what},
                                       {"fast", confirmation.fast},
                                       {"network", confirmation.network},
                                       {"agrees", confirmation.Agrees()}});
    if (confirmation.Agrees())
    {
        return;
    }
    std::vector<std::string> losses;
    for (const auto& [reason, share] : confirmation.losses)
    {
        if (share >= 0.0005)
        {
            losses.push_back(FormatFixed(100 * share, 1) + "% " + reason);
        }
    }
    point.notes.insert((label.empty() ? "" : "for " + label + " ") +
                       "the network differs. It adds beacons, queues, and hellos "
                       "that collide or are lost" +
                       (losses.empty() ? "" : ". Of its packets it lost " + Join(losses, ", ")));
}

} // namespace

StudySession::StudySession(const Call& call, const StudyCampaign& options)
    : m_call(call),
      m_loader(options.inputs.at(0), options.scenarioText),
      m_scenarios(m_loader.Load(call.sweep)),
      m_study(options.study),
      m_runs(options.confirm ? options.runs : 0)
{
    m_study.seed = options.seed;
    m_study.jobs = call.GetJobs();
    Describe(options.study);
    if (!options.confirm && call.Has("runs"))
    {
        throw InputError("--runs is for --confirm; the study itself takes the draws that it needs");
    }
}

void
StudySession::UseFloor(const FloorOptions& floor, const Usage& usage)
{
    Describe(floor);
    m_floor = &floor;
    m_usage = usage;
    m_usage.floor = true;
}

void
StudySession::Describe(const std::string& key, const std::string& value)
{
    for (Scenario& scenario : m_scenarios)
    {
        scenario.parameters.emplace_back(key, value);
    }
}

void
StudySession::Work(const Study& study, const Session::Task& task, const TaskOutput& output) const
{
    const double precision = task.more.At(0, "precision").GetNumber();
    const auto runs = static_cast<size_t>(task.more.At(0, "runs").GetNumber());
    StudyOptions options = m_study;
    options.progress = output.tell;
    const double studyShare = runs > 0 ? 0.5 : 1;
    Point point{task.point,
                m_scenarios[task.point],
                options.During(0, studyShare),
                std::isnan(precision) ? std::nullopt : std::optional(precision)};
    NoteNetwork(point.scenario, m_scenarios[0], point.notes);
    const std::string label = m_call.sweep.GetLabel(task.point);
    try
    {
        const auto confirm = study(point);
        if (runs > 0)
        {
            AddConfirmation(confirm(options.During(studyShare, 1), runs), label, point);
        }
    }
    catch (const InputError& error)
    {
        // A key with a section is the scenario's, and any other is a flag.
        const bool flag = !error.GetKey().empty() &&
                          error.GetKey().find('.') == std::string::npos &&
                          error.GetKey() != "routing";
        throw InputError((label.empty() ? "" : label + ": ") +
                         (flag ? BlameFlag(error, {}).what()
                               : m_call.options.inputs.at(0) + ": " + error.what()));
    }
    point.tables["notes"] = TabulateNotes(point.notes);
    point.tables["efforts"].Add({{"precision", precision}, {"runs", runs}});
    output.store(point.tables);
}

void
StudySession::Run(const std::string& question,
                  const std::optional<double>& precision,
                  const Study& study,
                  const KeyValues& headings)
{
    Session session(m_call, question, Session::ListPoints(m_scenarios), m_loader.GetFiles());
    if (!session.Open([&](const Session::Task& task, const TaskOutput& output) {
            Work(study, task, output);
        }))
    {
        return;
    }
    const ResultStore& store = session.GetStore();
    std::vector<Session::Task> tasks;
    for (size_t point = 0; point < m_scenarios.size(); ++point)
    {
        // A point is studied again only for more than it has, and then with the most that was
        // asked.
        const auto stored =
            store.GetDatabase().GetNumbers("SELECT precision, runs FROM efforts WHERE point = ?",
                                           {store.GetNumber(point)});
        const std::vector<double> had = stored.empty() ? std::vector<double>{NAN, 0} : stored[0];
        const bool tighter = precision && !(had[0] <= *precision);
        if (stored.empty() || tighter || had[1] < static_cast<double>(m_runs))
        {
            tasks.push_back({point,
                             NAN,
                             {{"precision", "runs"},
                              {{tighter ? *precision : had[0],
                                std::max(had[1], static_cast<double>(m_runs))}}}});
        }
    }
    session.Run(tasks, true, true);
    const auto findUnused = [this](size_t point) {
        Usage usage = m_usage;
        usage.packets = m_runs > 0;
        Reasons unused = FindUnusedKeys(m_scenarios[point], usage, m_floor);
        for (const auto& addUnused : m_options)
        {
            addUnused(usage, unused);
        }
        return unused;
    };
    session.Finish(MakeAnswer(question, store, headings),
                   session.NoteUnused(Scenario::List(), findUnused));
}

void
StudySession::Point::AddPlaces(const Scenario& placed,
                               const std::vector<uwb::Point>& positions,
                               double timeS)
{
    for (size_t i = 0; i < positions.size(); ++i)
    {
        const Scenario::Node& node = placed.nodes[i];
        tables["places"].Add({{"node", node.config.name},
                              {"relay", node.role.relay},
                              {"x", positions[i][0]},
                              {"y", positions[i][1]}});
        if (node.track.size() != 1)
        {
            notes.insert("nodes that move are taken where they are at " + FormatNumber(timeS) +
                         " s of the first run; see --at");
        }
    }
}

Answer
StudySession::MakeAnswer(const std::string& question,
                         const ResultStore& store,
                         KeyValues headings) const
{
    Table table = store.Select(headings[0].first);
    const Table confirmations = store.Select("confirmations");
    for (size_t column = 2; m_runs > 0 && column < confirmations.columns.size(); ++column)
    {
        table.columns.push_back(confirmations.columns[column]);
        for (auto& row : table.rows)
        {
            const auto own =
                std::find_if(confirmations.rows.begin(),
                             confirmations.rows.end(),
                             [&](const auto& other) { return other[0].value == row[0].value; });
            row.push_back(own == confirmations.rows.end() ? NAN : (*own)[column]);
        }
    }
    Answer answer{m_call.WithSweep(table), question + " Brackets hold 95% intervals."};
    headings.emplace_back("confirmations", "Delivery by this study and by the full ns-3 stack");
    for (const auto& [name, heading] : headings)
    {
        if (const Table section = store.Select(name); !section.rows.empty())
        {
            answer.sections.emplace_back(heading, m_call.WithSweep(section.WithIntervals()));
        }
    }
    return answer;
}

} // namespace ns3::uwb
