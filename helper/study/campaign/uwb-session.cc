// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-session.h"

#include "ns3/uwb-progress.h"
#include "ns3/uwb-report.h"
#include "ns3/uwb-stage.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr double QUIET_S = 1; //!< a study that is over so soon shows no progress

/** \return a task as a table, with its point and its run before each of its rows */
Table
ToRequest(const Session::Task& task)
{
    Table request = task.more;
    request.rows.resize(std::max<size_t>(request.rows.size(), 1));
    request.columns.insert(request.columns.begin(), {"point", "run"});
    for (auto& row : request.rows)
    {
        row.insert(row.begin(), {task.point, task.run});
    }
    return request;
}

} // namespace

Session::Session(const Call& call,
                 const std::string& question,
                 std::vector<Inquiry::Point> points,
                 const std::vector<InputFile>& files)
    : m_call(call),
      m_inquiry{call.name,
                question,
                call.GetCommand(),
                call.options.seed,
                call.sweep,
                call.DescribeFixed(),
                std::move(points),
                files,
                ListOutputs(call.name),
                call.WantsDetail()}
{
}

std::vector<Inquiry::Point>
Session::ListPoints(const std::vector<Scenario>& scenarios)
{
    std::vector<Inquiry::Point> points;
    points.reserve(scenarios.size());
    for (const Scenario& scenario : scenarios)
    {
        points.push_back({scenario.parameters, &scenario});
    }
    return points;
}

void
Session::RunStep(const std::string& doing, const std::function<void()>& step) const
{
    const Scenario* scenario = m_inquiry.points[0].scenario;
    std::vector<std::string> advice;
    if (m_inquiry.points.size() > 1)
    {
        advice.emplace_back("fewer values of --sweep");
    }
    if (m_inquiry.study == "run")
    {
        advice.emplace_back("fewer --runs");
    }
    advice.push_back(scenario != nullptr ? scenario->AdviseSmaller() : "fewer --jobs");
    const std::string& out = m_call.options.out;
    RunStage(doing + " " + SpellCount(m_inquiry.points.size(), "point") +
                 (scenario != nullptr ? " with " + scenario->DescribeSize() : ""),
             Join(advice, ", ") +
                 (out.empty() || !m_store ? "" : "; what is finished stays in " + out),
             step);
}

std::string
Session::DescribeTask(const Task& task) const
{
    const Scenario* scenario = m_inquiry.points[task.point].scenario;
    return "working on " + m_inquiry.study +
           (scenario != nullptr ? " with " + scenario->DescribeSize() : "");
}

bool
Session::Open(const TaskWork& work)
{
    m_work = [this, work](const Table& request, const TaskOutput& output) {
        const Task task{static_cast<size_t>(request.rows[0][0].GetNumber()),
                        request.rows[0][1],
                        request};
        const Scenario* scenario = m_inquiry.points[task.point].scenario;
        const Stage stage(DescribeTask(task),
                          scenario != nullptr ? scenario->AdviseSmaller()
                                              : "fewer antennas, relays or fingers, fewer --jobs");
        work(task, output);
    };
    Cluster* cluster = m_call.front.cluster;
    if (cluster != nullptr && cluster->GetRank() > 0)
    {
        cluster->Serve(m_work, m_inquiry.GetDigest());
        return false;
    }
    RunStep("storing the parameters of",
            [this] { m_store.emplace(m_inquiry, m_call.options.out); });
    return true;
}

void
Session::Run(const std::vector<Task>& tasks, bool threaded, bool whole)
{
    Front& front = m_call.front;
    for (size_t i = 0;
         i < tasks.size() && !m_store->GetDatabase().Lacks("SELECT 1 FROM failures LIMIT 1");
         ++i)
    {
        m_store->ClearFailure(tasks[i].point, tasks[i].run);
    }
    Progress progress(threaded ? m_inquiry.study : "simulating", threaded ? QUIET_S : 0);
    const Tasks all{tasks.size(),
                    [&](size_t i) { return ToRequest(tasks[i]); },
                    m_work,
                    [&](size_t i, const Tables& tables) {
                        whole ? m_store->Replace(tasks[i].point, tables)
                              : m_store->Conclude(tasks[i].point, tasks[i].run, tables, true);
                    },
                    [&](size_t i, const std::string& why) { Fail(tasks[i], why); },
                    [&](double share, size_t done, const std::string& step) {
                        if (front.showsProgress)
                        {
                            progress.Show(share,
                                          threaded && !step.empty()
                                              ? Printable(step)
                                              : std::to_string(done) + " of " +
                                                    std::to_string(tasks.size()) +
                                                    (threaded ? " tasks" : " runs"));
                        }
                    },
                    front.cluster != nullptr ? m_inquiry.GetDigest() : "",
                    [&](const std::function<void()>& wait) { front.Wait(wait); },
                    front.split,
                    [&](size_t i, const Tables& events) {
                        m_store->Stage(tasks[i].point, tasks[i].run, events);
                    }};
    RunStep("storing the results of", [&] {
        all.Run(threaded || front.cluster != nullptr ? 1 : m_call.GetJobs(), front.cluster);
    });
}

void
Session::Complete(const std::string& table)
{
    std::vector<Task> tasks;
    for (size_t point = 0; point < m_inquiry.points.size(); ++point)
    {
        if (m_store->GetDatabase().Lacks("SELECT 1 FROM " + table + " WHERE point = ?",
                                         {m_store->GetNumber(point)}))
        {
            tasks.push_back({point});
        }
    }
    Run(tasks, true, true);
}

void
Session::Fail(const Task& task, const std::string& why)
{
    const std::string run = task.run.GetText(10);
    const std::string label = m_inquiry.sweep.GetLabel(task.point);
    const Scenario* scenario = m_inquiry.points[task.point].scenario;
    const std::string command =
        m_call.Repeat(task.point, scenario != nullptr ? scenario->bySweep : Settings()) +
        (run.empty() ? "" : " --first-run " + run + " --runs 1");
    m_store->Conclude(task.point,
                      task.run,
                      {{"failures", {{"run", "message", "command"}, {{task.run, why, command}}}}},
                      false);
    m_failures.push_back((run.empty() ? "the study" : "run " + run) +
                         (label.empty() ? "" : " of " + label) + " failed (" + why +
                         "); this repeats it: " + command);
}

void
Session::HandOver() const
{
    const Table names =
        m_store->GetDatabase().Query("SELECT name, sql LIKE '%WITHOUT ROWID' FROM sqlite_master "
                                     "WHERE type = 'table' AND name NOT IN ('meta', 'inputs')");
    for (const auto& row : names.rows)
    {
        const std::string name = row[0].GetText();
        const auto hand = [&](const Table& part) {
            Table swept = m_call.WithSweep(part);
            swept.columns.emplace_back("point");
            for (size_t i = 0; i < part.rows.size(); ++i)
            {
                swept.rows[i].push_back(part.rows[i][0]);
            }
            m_call.front.Keep(name, swept);
        };
        // A table without row numbers is in the order of its keys.
        RunStep("handing over the table " + name + " of",
                [&] { m_store->Select(name, row[1].GetNumber() > 0 ? "point" : "rowid", hand); });
    }
}

void
Session::AddInputNotes(std::set<std::string>& notes) const
{
    for (const Inquiry::Point& point : m_inquiry.points)
    {
        if (point.scenario != nullptr)
        {
            notes.insert(point.scenario->notes.begin(), point.scenario->notes.end());
        }
    }
}

std::set<std::string>
Session::ListNotes(std::set<std::string> notes) const
{
    AddInputNotes(notes);
    for (const auto& row : m_store->Select("notes").rows)
    {
        notes.insert(row[1].GetText());
    }
    return notes;
}

void
Session::Finish(const Answer& answer, std::set<std::string> notes)
{
    Front& front = m_call.front;
    front.Show(answer);
    for (const std::string& note : ListNotes(notes))
    {
        front.Note(Printable(note), false);
    }
    AddInputNotes(notes);
    m_store->Finish(notes);
    try
    {
        if (!m_call.options.out.empty())
        {
            ShowReport(m_store->GetDatabase(), m_call.options.out, m_call.options.pdf, front);
        }
    }
    catch (const std::runtime_error& error)
    {
        // What made a run fail, such as a lack of memory, may fail the plots too, and matters more.
        if (m_failures.empty())
        {
            throw;
        }
        front.Note(Printable(error.what()), false);
    }
    if (front.keepsAll)
    {
        HandOver();
    }
    if (!m_failures.empty())
    {
        throw std::runtime_error(
            m_failures[0] + (m_failures.size() == 1 ? ""
                                                    : " (" + std::to_string(m_failures.size() - 1) +
                                                          " more failed too)"));
    }
}

std::filesystem::path
ShowReport(const Database& database,
           const std::filesystem::path& folder,
           bool pdf,
           Front& front,
           std::optional<double> delivery)
{
    OutputFiles files(folder);
    std::vector<std::string> sizes;
    for (const auto& [noun, sql] :
         {std::pair{"point", "SELECT count(*) FROM points"},
          {"run", "SELECT count(*) FROM runs"},
          {"node", "SELECT count(*) FROM places WHERE point = 0"},
          {"flow", "SELECT count(*) FROM summary WHERE point = 0"},
          {"wall", "SELECT count(*) FROM shapes WHERE point = 0 AND kind = 'wall'"},
          {"grid cell",
           "SELECT count(*) FROM coverage_cells WHERE point = 0 AND direction = 'from'"}})
    {
        if (const auto count = static_cast<size_t>(database.GetNumbers(sql)[0][0]); count > 0)
        {
            sizes.push_back(SpellCount(count, noun));
        }
    }
    std::filesystem::path page =
        RunStage("writing the report of " + Join(sizes, ", "),
                 "the command report with more memory; the results stay in " + folder.string(),
                 [&] { return WriteReport(database, files, pdf, delivery); });
    for (const std::string& note : files.GetNotes())
    {
        front.Note(Printable(note), true);
    }
    return page;
}

} // namespace ns3::uwb
