// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FRONT_H
#define UWB_FRONT_H

#include "ns3/uwb-cluster.h"
#include "ns3/uwb-relay-policy.h"
#include "ns3/uwb-scenario.h"

#include <filesystem>
#include <iostream>

namespace ns3::uwb
{

/** Whoever calls a command. As it stands, that is the shell. */
class Front
{
  public:
    virtual ~Front() = default;

    /** Takes the table of --csv. */
    virtual void PrintCsv(const Table& table)
    {
        table.WriteCsv(std::cout);
    }

    /** Takes a note beside it. */
    virtual void PrintNote(const std::string& note)
    {
        std::cerr << "Note: " << note << ".\n";
    }

    /** Takes the path of a file that is the command's whole result. */
    virtual void PrintPath(const std::filesystem::path& path)
    {
        std::cout << path.string() << '\n';
    }

    /** Calls a function that waits a moment for the tasks. It may throw to stop them. */
    virtual void Wait(const std::function<void()>& wait)
    {
        wait();
    }

    /** Takes each table of the results, if it keeps all. */
    virtual void Keep(const std::string& /* name */, const Table& /* table */)
    {
    }

    Cluster* cluster = nullptr; //!< if the command runs on several ranks
    bool showsProgress = true;
    bool keepsAll = false;                   //!< whether it wants all that a folder would get
    std::optional<std::string> scenarioText; //!< stands in for the scenario's file
    /** If set, it makes each node's policy, in a run's own process. */
    std::function<std::shared_ptr<RelayPolicy>(const Scenario& scenario, uint32_t seed, size_t run)>
        makePolicy;
    std::string policyName;       //!< tells that policy from any other
    std::function<pid_t()> split; //!< if set, it stands in for fork()
};

} // namespace ns3::uwb

#endif // UWB_FRONT_H
