// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-flow-source.h"

#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::uwb
{

namespace
{

constexpr double TCP_SPREAD_S =
    0.01; //!< of the starts, or on Aloha two flows' timers would collide for ever
constexpr int64_t RECONNECT_MS = 100;
constexpr uint32_t TCP_RETRIES = 1000000; //!< a flow comes back however long its link was gone

} // namespace

FlowSource::FlowSource(const Scenario::Flow& flow,
                       IpStack& stack,
                       const Address& sink,
                       int64_t stream,
                       std::function<void()> unrouted)
    : m_flow(flow),
      m_sink(sink),
      m_stop(Simulator::Now() + Seconds(flow.stopS)),
      m_unrouted(std::move(unrouted)),
      m_random(CreateObject<UniformRandomVariable>())
{
    m_random->SetStream(stream);
    const bool tcp = flow.config.protocol == Protocol::TCP;
    const Ptr<Node> node = stack.GetNode(flow.from);
    m_socket = tcp ? Socket::CreateSocket(node, TcpSocketFactory::GetTypeId())
                   : stack.GetUdpSocket(flow.from);
    if (tcp)
    {
        m_socket->SetAttribute("SegmentSize", UintegerValue(flow.config.packetBytes));
        m_socket->SetAttribute("DataRetries", UintegerValue(TCP_RETRIES));
        // Not more, since ns-3 doubles the wait for each by a shift.
        m_socket->SetAttribute("ConnCount", UintegerValue(30));
    }
    Simulator::ScheduleWithContext(
        node->GetId(),
        Seconds(flow.config.startS + (tcp ? m_random->GetValue(0, TCP_SPREAD_S) : 0)),
        &FlowSource::Start,
        this);
}

void
FlowSource::Connect()
{
    // TCP does not start without a route, which OLSR takes seconds to find.
    if (m_socket->Connect(m_sink) != 0)
    {
        Simulator::Schedule(MilliSeconds(RECONNECT_MS), &FlowSource::Connect, this);
    }
}

void
FlowSource::Start()
{
    if (m_flow.config.protocol == Protocol::TCP)
    {
        Connect();
    }
    if (m_flow.config.rateKbps)
    {
        Simulator::Schedule(DrawGap(true), &FlowSource::SendOne, this);
    }
    else
    {
        m_socket->SetSendCallback(MakeCallback(&FlowSource::Fill, this));
    }
}

Time
FlowSource::DrawGap(bool first)
{
    const double meanS = m_flow.config.GetGapS();
    if (m_flow.config.arrivals == Arrivals::POISSON)
    {
        return Seconds(-meanS * std::log(m_random->GetValue()));
    }
    // A random phase, or flows of one rate would send at the very same instants for ever.
    return Seconds(first ? meanS * m_flow.phase.value_or(m_random->GetValue()) : meanS);
}

void
FlowSource::SendOne()
{
    if (Simulator::Now() < m_stop)
    {
        const auto packet = Create<Packet>(m_flow.config.packetBytes);
        if (m_flow.config.protocol == Protocol::TCP)
        {
            m_socket->Send(packet);
        }
        else if (m_socket->SendTo(packet, 0, m_sink) < 0)
        {
            m_unrouted();
        }
        Simulator::Schedule(DrawGap(false), &FlowSource::SendOne, this);
    }
}

void
FlowSource::Fill(Ptr<Socket> socket, uint32_t /* room */)
{
    const auto bytes = static_cast<uint32_t>(m_flow.config.packetBytes);
    while (Simulator::Now() < m_stop && socket->GetTxAvailable() >= bytes &&
           socket->Send(Create<Packet>(bytes)) > 0)
    {
    }
}

} // namespace ns3::uwb
