// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WAY_LOG_H
#define UWB_WAY_LOG_H

#include "ns3/uwb-event-log.h"
#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"

#include <map>
#include <tuple>

namespace ns3::uwb
{

/** Counts, for a replay, which ways the packets take and what becomes of them, in steps of time
 * whose number does not depend on the run's duration. */
class WayLog
{
  public:
    using Way = uint32_t; //!< the number of a chain of hops, each with its relays; 0 has no hop

    /** \param scenario must outlive this \param origin its time 0 on the simulator's clock */
    WayLog(const Scenario& scenario, const Time& origin);

    /** \return the way that goes on from another by a frame's hop */
    Way Extend(Way way, const FrameHeader& header);

    /** Counts a packet that leaves its source now. */
    void NoteSent(size_t flow);

    /** Counts the fate of one. \param time on the simulator's clock \param loss none if it has
     * arrived \param packets -1 takes a fate back */
    void NoteFate(size_t flow,
                  const Time& time,
                  Way way,
                  const std::optional<LossReason>& loss,
                  int packets = 1);

    /** Has a way written out, as are those of the packets. */
    void Keep(Way way);

    /** Writes the tables packet_events and ways. */
    void Write(EventLog& log);

  private:
    using Hop = std::tuple<Way, ShortAddress, ShortAddress, Relays>; //!< after the way before it

    size_t FindStep(const Time& time) const;
    void WriteWay(EventLog& log, Way way) const;

    const Scenario& m_scenario;
    Time m_origin;
    TimeBins m_steps;
    std::map<Hop, Way> m_numbers;
    std::vector<const Hop*> m_lastHops{nullptr};         //!< by way
    std::map<std::pair<size_t, size_t>, int64_t> m_sent; //!< by flow and step
    std::map<std::tuple<size_t, size_t, Way, std::optional<LossReason>>, int64_t> m_fates;
    std::set<Way> m_kept;
};

} // namespace ns3::uwb

#endif // UWB_WAY_LOG_H
