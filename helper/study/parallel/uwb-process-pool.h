// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PROCESS_POOL_H
#define UWB_PROCESS_POOL_H

#include "uwb-cluster.h"

namespace ns3::uwb
{

/** Requests that each need a process of their own. All but the work is called in the parent. */
struct Tasks
{
    size_t count;
    std::function<Table(size_t task)> request;
    Work work;
    /** Takes a task's results, in no fixed order. */
    std::function<void(size_t task, const Tables& tables)> take;
    /** Is told that a task has crashed or thrown, and why. */
    std::function<void(size_t task, const std::string& why)> fail;
    /** Is told several times a second the share of all work, the tasks that are done, and the
     * latest step. */
    std::function<void(double share, size_t done, const std::string& step)> progress;
    std::string identity{}; //!< by which the ranks make sure that their work is the same
    /** If set, it is given each wait for the processes to carry out. */
    std::function<void(const std::function<void()>& wait)> idle{};
    std::function<pid_t()> split{}; //!< if set, it stands in for fork()

    /** Takes what a task logs before its results; it must be set if the work does that. */
    std::function<void(size_t task, const Tables& events)> stage{};

    /**
     * Does them all, each as soon as a process is free. An exception stops the local ones.
     *
     * \param jobs the processes on this machine
     * \param cluster if not null, each of its other ranks takes a task at a time too
     * \throw InputError if the work does
     */
    void Run(size_t jobs, Cluster* cluster = nullptr) const;
};

} // namespace ns3::uwb

#endif // UWB_PROCESS_POOL_H
