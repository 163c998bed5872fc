// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_SOURCE_H
#define UWB_FLOW_SOURCE_H

#include "uwb-ip-stack.h"

#include "ns3/random-variable-stream.h"
#include "ns3/socket.h"
#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

/**
 * A flow's sending end, on a stock socket. Unlike ns-3's applications, it sends its first packet
 * within one interval of its start, sets its own segment size, and outlives a failed connection.
 */
class FlowSource
{
  public:
    /**
     * \param flow must outlive this; its times count from now
     * \param stack of its nodes
     * \param sink where to
     * \param stream for the times
     * \param unrouted is told of each datagram that the socket has no route for
     */
    FlowSource(const Scenario::Flow& flow,
               IpStack& stack,
               const Address& sink,
               int64_t stream,
               std::function<void()> unrouted);
    FlowSource(const FlowSource&) = delete;
    FlowSource& operator=(const FlowSource&) = delete;

  private:
    void Start();
    void Connect();
    void SendOne();
    void Fill(Ptr<Socket> socket, uint32_t room);

    /** \return the time to the next packet, from the last one or from the start */
    Time DrawGap(bool first);

    const Scenario::Flow& m_flow;
    Address m_sink;
    Time m_stop;
    std::function<void()> m_unrouted;
    Ptr<Socket> m_socket;
    Ptr<UniformRandomVariable> m_random;
};

} // namespace ns3::uwb

#endif // UWB_FLOW_SOURCE_H
