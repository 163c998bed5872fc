// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FRONT_H
#define UWB_FRONT_H

#include "ns3/uwb-cluster.h"
#include "ns3/uwb-motion-controller.h"
#include "ns3/uwb-relay-policy.h"
#include "ns3/uwb-scenario.h"

#include <filesystem>

namespace ns3::uwb
{

/** What a campaign has found. */
struct Answer
{
    Table table;        //!< for a program; it has a column for each swept key
    std::string lead{}; //!< for a reader, who then gets the sections in place of that table
    std::vector<std::pair<std::string, Table>> sections{}; //!< each under a heading, if any
    std::vector<std::string> foldedNotes{}; //!< if any, lines for a screen in place of the notes
    std::string closing{};                  //!< tells a reader where the rest is
    Table totals{};                         //!< of `run`: the whole network's, a row for each point
};

/** Whoever runs a campaign: the shell, Python or a program. As it stands, it takes nothing. */
class Front
{
  public:
    virtual ~Front() = default;

    /** Takes the answer, before the report is drawn. */
    virtual void Show(const Answer& /* answer */)
    {
    }

    /** Takes a note on the answer, or on the files in its folder. */
    virtual void Note(const std::string& /* note */, bool /* onFiles */)
    {
    }

    /** Takes the path of a file that is the whole result. */
    virtual void ShowPath(const std::filesystem::path& /* path */)
    {
    }

    /** Calls a function that waits a moment for the tasks. It may throw to stop them. */
    virtual void Wait(const std::function<void()>& wait)
    {
        wait();
    }

    /** Takes each table of the results, if it keeps all: in one part or more, of a few thousand
     * rows at most. */
    virtual void Keep(const std::string& /* name */, const Table& /* part */)
    {
    }

    Cluster* cluster = nullptr;       //!< if the campaign runs on several ranks
    std::string program = "coop-uwb"; //!< what the user types to start the command
    bool showsProgress = false;
    bool keepsAll = false; //!< whether it wants all that a folder would get

    /** If set, it makes each node's policy, in a run's own process. */
    std::function<std::shared_ptr<RelayPolicy>(const Scenario& scenario, uint32_t seed, size_t run)>
        makePolicy;
    std::string policyName;       //!< tells that policy from any other
    std::function<pid_t()> split; //!< if set, it stands in for fork()

    /** If set, it makes each follower's controller, likewise. */
    std::function<
        std::shared_ptr<MotionController>(const Scenario& scenario, uint32_t seed, size_t run)>
        makeController;
    std::string controllerName; //!< tells that from any other
};

} // namespace ns3::uwb

#endif // UWB_FRONT_H
