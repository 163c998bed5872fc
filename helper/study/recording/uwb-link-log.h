// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_LOG_H
#define UWB_LINK_LOG_H

#include "ns3/uwb-event-log.h"
#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"

#include <unordered_map>

namespace ns3::uwb
{

/** Writes the table links for a replay: in each step of time, all links that carried data, and the
 * strongest others that each node heard. */
class LinkLog
{
  public:
    /** Both arguments must outlive this. */
    LinkLog(const Scenario& scenario, EventLog& log);

    /** Counts a frame at a destination. \param rateBps the bit rate to which Eb/N0 refers */
    void Note(double timeS,
              ShortAddress node,
              const FrameHeader& header,
              const FrameOutcome& outcome,
              double rateBps);

    /** Writes the present step. */
    void Flush();

  private:
    /** The frames that one node sent to another. */
    struct Heard
    {
        uint64_t frames = 0;
        uint64_t dataFrames = 0;
        uint64_t unaided = 0; //!< those that needed no other link
        uint64_t unaidedReceived = 0;
        double ebN0Sum = 0;
    };

    const Scenario& m_scenario;
    EventLog& m_log;
    TimeBins m_steps;
    size_t m_step = 0;
    std::vector<std::unordered_map<ShortAddress, Heard>> m_heard; //!< by receiver, then by sender
};

} // namespace ns3::uwb

#endif // UWB_LINK_LOG_H
