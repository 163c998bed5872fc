// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WORKER_H
#define UWB_WORKER_H

#include "uwb-task.h"

#include <sys/types.h>

namespace ns3::uwb
{

/**
 * A child process at work on one request, as ns-3's simulator needs, so that a crash ends only that
 * task. It is killed if it outlives this object, or the parent.
 */
class Worker
{
  public:
    /** Starts it. */
    Worker(const Work& work, const Table& request, const std::function<pid_t()>& split = {});
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker();

    /** Waits until one of some workers has something to read, or for so long. */
    static void Wait(const std::vector<const Worker*>& workers, int milliseconds);

    /** \return the messages that have come, without waiting; after the one that ends its task there
     * are none */
    std::vector<Message> Read();

  private:
    /** Waits for a process that has ended before its task. \return why it has */
    std::string Reap();

    pid_t m_pid = 0;
    int m_pipe = -1;
    std::string m_bytes;
    std::string m_stage; //!< the last that it has told of
};

} // namespace ns3::uwb

#endif // UWB_WORKER_H
