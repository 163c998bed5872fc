// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STUDY_SESSION_H
#define UWB_STUDY_SESSION_H

#include "uwb-session.h"

#include "ns3/uwb-confirmation.h"

namespace ns3::uwb
{

/** \return the first few of some flows' names, in quotes */
std::string NameFlows(const Scenario& scenario, const std::vector<size_t>& flows);

/** What the commands range, coverage, place and trajectory do alike: their flags, their points,
 * their output and --confirm. */
class StudySession
{
  public:
    /** The study of one point, in a process of its own. */
    struct Point
    {
        size_t index;
        std::string label; //!< its swept values

        const Scenario& scenario;
        StudyOptions options;
        std::optional<double> precision; //!< the tightest that any command has asked of it
        Tables tables{};
        std::set<std::string> notes{};

        /** \return what starts a note on this point alone */
        std::string GetPrefix() const
        {
            return label.empty() ? "" : "for " + label + ", ";
        }

        /** Stores for the maps where the nodes of a scenario are at a moment, or else their paths.
         */
        void AddPlaces(const Scenario& placed, const std::optional<double>& atS);

        /** Stores how each flow of a planned scenario fares, and names those that are not served.
         */
        void AddFlows(const Scenario& planned, const std::vector<FlowOutcome>& flows);

        /** Stores the piconets' loads, and notes those that the airtime does not carry. */
        void AddLoads(const std::vector<AirtimeLoad>& loads);
    };

    /** Adds a point's rows and notes. \return how to confirm it */
    using Study =
        std::function<std::function<Confirmation(const StudyOptions&, size_t runs)>(Point& point)>;

    /** Loads every point. \param call and the options must outlive this \throw InputError */
    StudySession(const Call& call, const StudyCampaign& options);

    /** Stores some options with each point's parameters, and notes those that have no effect. */
    template <class Options>
    void Describe(const Options& options)
    {
        for (Scenario& scenario : m_scenarios)
        {
            Options::GetParameters().Describe(options, scenario.parameters);
        }
        m_options.push_back([&options](const Usage& usage, Reasons& unused) {
            Options::GetParameters().FindUnused(options, usage, unused);
        });
    }

    /** Says what the study does with a floor. \param floor must outlive this */
    void UseFloor(const FloorOptions& floor, const Usage& usage);

    /** Says likewise what a study does that has no FloorOptions, and follows the whole run. */
    void FollowNodes(const Usage& usage);

    /** Stores one more file that the results depend on. */
    void AddInput(const InputFile& file)
    {
        m_files.push_back(file);
    }

    /** Stores one more parameter with each point. */
    void Describe(const std::string& key, const std::string& value);

    /**
     * Studies the points that the folder lacks, gives the answer and writes the report.
     *
     * \param question for the report
     * \param precision what the flags ask for
     * \param study is called for each such point
     * \param headings the tables to show, each with its heading; the first is that of --csv, and
     * without a heading is shown whole \throw InputError naming the flag
     */
    void Run(const std::string& question,
             const std::optional<double>& precision,
             const Study& study,
             const KeyValues& headings);

    /** \return each point's scenario */
    const std::vector<Scenario>& GetScenarios() const
    {
        return m_scenarios;
    }

    /** \return the loader */
    const ScenarioLoader& GetLoader() const
    {
        return m_loader;
    }

  private:
    void Work(const Study& study, const Session::Task& task, const TaskOutput& output) const;
    Answer MakeAnswer(const std::string& question,
                      const ResultStore& store,
                      KeyValues headings) const;

    const Call& m_call;
    ScenarioLoader m_loader;
    std::vector<Scenario> m_scenarios;
    std::vector<InputFile> m_files;
    StudyOptions m_study;
    std::vector<std::function<void(const Usage&, Reasons&)>> m_options;
    Usage m_usage;
    const FloorOptions* m_floor = nullptr;
    size_t m_runs; //!< 0 without --confirm
};

} // namespace ns3::uwb

#endif // UWB_STUDY_SESSION_H
