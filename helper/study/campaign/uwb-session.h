// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SESSION_H
#define UWB_SESSION_H

#include "uwb-call.h"
#include "uwb-relevance.h"

#include "ns3/uwb-process-pool.h"
#include "ns3/uwb-result-store.h"
#include "ns3/uwb-scenario-loader.h"

namespace ns3::uwb
{

/** One call of a command that computes: its tasks, wherever they run, and its results. */
class Session
{
  public:
    /** A piece of work for one point. Its request gets the point's index as the table's first cell.
     */
    struct Task
    {
        size_t point;
        Cell run = NAN; //!< which of the point's runs it is, if it has several
        Table more{};   //!< what else the work needs
    };

    /** The work for a task, whose tables lack the column point. */
    using TaskWork = std::function<void(const Task& task, const TaskOutput& output)>;

    /** \param call must outlive this \param question for the report \param points every one of
     * the sweep \param files that they came from */
    Session(const Call& call,
            const std::string& question,
            std::vector<Inquiry::Point> points,
            const std::vector<InputFile>& files = {});

    /** \return the points of some scenarios, which must outlive the session */
    static std::vector<Inquiry::Point> ListPoints(const std::vector<Scenario>& scenarios);

    /**
     * Opens the results; or on a rank that does not write, does the tasks that it is sent.
     *
     * \param work for all tasks
     * \return whether this process goes on
     * \throw InputError as ResultStore
     */
    bool Open(const TaskWork& work);

    /** Does a step of this process on all its points. \param doing such as "summing up"
     * \throw OutOfMemory with their sizes */
    void RunStep(const std::string& doing, const std::function<void()>& step) const;

    /** \return the results */
    ResultStore& GetStore()
    {
        return *m_store;
    }

    /**
     * Does some tasks, and stores their results as they come. One that crashes is recorded.
     *
     * \param tasks those that are missing
     * \param threaded whether each uses all the jobs itself
     * \param whole whether a task's tables take the place of the point's
     */
    void Run(const std::vector<Task>& tasks, bool threaded, bool whole);

    /** Does a task for each point that has no rows in a table, whose tables take the place of the
     * point's. */
    void Complete(const std::string& table);

    /**
     * Gives the front an answer, these notes and the stored ones, and writes the report.
     *
     * \throw std::runtime_error if a task has failed
     */
    void Finish(const Answer& answer, std::set<std::string> notes = {});

    /** \return all the notes that Finish() would give the front with these */
    std::set<std::string> ListNotes(std::set<std::string> notes) const;

    /** \return as NoteUnusedSettings() */
    std::set<std::string> NoteUnused(const std::vector<Parameter>& defaults,
                                     const std::function<Reasons(size_t point)>& findUnused) const
    {
        return NoteUnusedSettings(m_inquiry, m_call.flags, defaults, findUnused);
    }

  private:
    /** \return what a task does, for a Stage */
    std::string DescribeTask(const Task& task) const;
    void Fail(const Task& task, const std::string& why);
    /** Adds the notes of the scenarios. */
    void AddInputNotes(std::set<std::string>& notes) const;
    /** Gives the front every table. */
    void HandOver() const;

    const Call& m_call;
    Inquiry m_inquiry;
    Work m_work;
    std::optional<ResultStore> m_store;
    std::vector<std::string> m_failures;
};

/** Writes a folder's report, and tells the front of files that were in the way. \param delivery as
 * for WriteReport() \return its page */
std::filesystem::path ShowReport(const Database& database,
                                 const std::filesystem::path& folder,
                                 bool pdf,
                                 Front& front,
                                 std::optional<double> delivery = {});

} // namespace ns3::uwb

#endif // UWB_SESSION_H
