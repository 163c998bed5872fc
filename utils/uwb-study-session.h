// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STUDY_SESSION_H
#define UWB_STUDY_SESSION_H

#include "uwb-session.h"

#include "ns3/uwb-confirmation.h"

namespace ns3::uwb
{

/** What the commands range, coverage and place do alike: their flags, their points, their output
 * and --confirm. */
class StudySession
{
  public:
    /** The study of one point, in a process of its own. */
    struct Point
    {
        size_t index;

        const Scenario& scenario;
        StudyOptions options;
        std::optional<double> precision; //!< the tightest that any command has asked of it
        Tables tables{};
        std::set<std::string> notes{};

        /** Stores where the nodes of a scenario are, for the maps, and notes if they move. */
        void AddPlaces(const Scenario& placed,
                       const std::vector<uwb::Point>& positions,
                       double timeS);
    };

    /** Adds a point's rows and notes. \return how to confirm it */
    using Study =
        std::function<std::function<Confirmation(const StudyOptions&, size_t runs)>(Point& point)>;

    /** \return a study's syntax, with the flags that all three have */
    static Arguments::Syntax MakeSyntax(const std::string& name, const std::string& summary);

    /** Loads every point. \param arguments must outlive this \throw InputError */
    explicit StudySession(const Arguments& arguments);

    /** \return options from the flags, which are stored with each point's parameters \throw
     * InputError */
    template <class Options>
    Options Read()
    {
        auto options = ReadFlags<Options>(m_arguments.GetFlags());
        for (Scenario& scenario : m_scenarios)
        {
            Options::GetParameters().Describe(options, scenario.parameters);
        }
        return options;
    }

    /** Stores one more parameter with each point. */
    void Describe(const std::string& key, const std::string& value);

    /**
     * Studies the points that the folder lacks, prints the results and writes the report.
     *
     * \param question for the report
     * \param precision what the flags ask for
     * \param study is called for each such point
     * \param headings the tables to print, each with its heading; the first is that of --csv
     * \throw InputError naming the flag
     */
    void Run(const std::string& question,
             const std::optional<double>& precision,
             const Study& study,
             const KeyValues& headings);

    /** \return the loader */
    const ScenarioLoader& GetLoader() const
    {
        return m_loader;
    }

    /** \return the options that all studies share */
    const StudyOptions& GetOptions() const
    {
        return m_options;
    }

  private:
    void Work(const Study& study, const Session::Task& task, const TaskOutput& output) const;
    void Print(const std::string& question, const ResultStore& store, KeyValues headings) const;

    const Arguments& m_arguments;
    ScenarioLoader m_loader;
    std::vector<Scenario> m_scenarios;
    StudyOptions m_options;
    size_t m_runs; //!< 0 without --confirm
};

} // namespace ns3::uwb

#endif // UWB_STUDY_SESSION_H
