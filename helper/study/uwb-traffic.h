// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRAFFIC_H
#define UWB_TRAFFIC_H

#include "uwb-flow-meter.h"
#include "uwb-flow-source.h"
#include "uwb-ip-stack.h"

#include <deque>

namespace ns3::uwb
{

/** A scenario's flows, with what they send and deliver. */
class Traffic
{
  public:
    /**
     * \param scenario must outlive this
     * \param stack the nodes' addresses
     * \param streams for each flow's times
     * \param unrouted is told the node whose socket had no route for a packet
     */
    Traffic(const Scenario& scenario,
            const IpStack& stack,
            const std::vector<int64_t>& streams,
            const std::function<void(size_t node)>& unrouted);

    /** Sets the result's flows, bins, delays and outages, but for the counts of frames. */
    void Collect(RunResult& result);

  private:
    /** \return the flow that a transport header is for, if any */
    std::optional<size_t> FindFlow(const Packet& packet, uint8_t protocol) const;

    void OnSent(const Packet& packet, uint8_t protocol);
    void OnArrived(const Packet& packet, uint8_t protocol);

    const Scenario& m_scenario;
    std::deque<FlowSource> m_sources;
    std::deque<FlowMeter> m_meters;
};

} // namespace ns3::uwb

#endif // UWB_TRAFFIC_H
