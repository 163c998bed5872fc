// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRAFFIC_H
#define UWB_TRAFFIC_H

#include "uwb-flow-source.h"
#include "uwb-ip-stack.h"

#include "ns3/uwb-flow-meter.h"
#include "ns3/uwb-packet-ledger.h"

#include <deque>

namespace ns3::uwb
{

/** A scenario's flows, with what they send and deliver. Their times count from its making. */
class Traffic
{
  public:
    /**
     * \param scenario must outlive this
     * \param stack the nodes' addresses and sockets; likewise
     * \param streams for each flow's times
     * \param ledger is told of the packets at their ends, and must outlive this
     */
    Traffic(const Scenario& scenario,
            IpStack& stack,
            const std::vector<int64_t>& streams,
            PacketLedger& ledger);

    /** Sets the result's flows, bins, delays and outages, but for the counts of frames and of what
     * was sent. */
    void Collect(RunResult& result);

  private:
    /** \return the flow to whose port a packet of UDP or TCP goes, if any */
    std::optional<size_t> FindFlow(const Packet& packet) const;
    void OnSent(const Packet& packet, uint8_t protocol);
    void OnArrived(const Packet& packet, size_t node);
    double GetTimeS() const;

    const Scenario& m_scenario;
    IpStack& m_stack;
    PacketLedger& m_ledger;
    Time m_origin;
    std::deque<FlowSource> m_sources;
    std::deque<FlowMeter> m_meters;
};

} // namespace ns3::uwb

#endif // UWB_TRAFFIC_H
