// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CLUSTER_H
#define UWB_CLUSTER_H

#include "uwb-task.h"

#include <optional>

namespace ns3::uwb
{

/** The ranks of one command on several machines. Rank 0 hands out the work and alone writes. */
class Cluster
{
  public:
    static constexpr int POLL_MS =
        2; //!< between looks for a message, which leaves the cores to the work

    virtual ~Cluster() = default;

    /** \return the number of ranks */
    virtual int GetSize() const = 0;

    /** \return this process's */
    virtual int GetRank() const = 0;

    /** Sends bytes to a rank. */
    virtual void Send(int rank, const std::string& bytes) = 0;

    /** \return a rank and the bytes that it sent, if any have come */
    virtual std::optional<std::pair<int, std::string>> Receive() = 0;

    /** On any rank but 0, does what that asks until it is dismissed, if it has not been. \param
     * identity as in Tasks */
    void Serve(const Work& work, const std::string& identity);

    /** On rank 0, stops all others, whatever they are doing. */
    void Dismiss();

  private:
    bool m_dismissed = false;
};

} // namespace ns3::uwb

#endif // UWB_CLUSTER_H
