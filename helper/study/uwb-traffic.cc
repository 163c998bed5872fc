// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-traffic.h"

#include "ns3/ipv6-header.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3::uwb
{

namespace
{

constexpr uint16_t FIRST_PORT = 10000; //!< flow i goes to this plus i, below the ephemeral ports

/** Follows a packet's bytes through compression and fragmentation. */
class Stamp : public Tag
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::uwb::Stamp").SetParent<Tag>().SetGroupName("Uwb").AddConstructor<Stamp>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof(number) + sizeof(sentS);
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(number);
        buffer.WriteDouble(sentS);
    }

    void Deserialize(TagBuffer buffer) override
    {
        number = buffer.ReadU64();
        sentS = buffer.ReadDouble();
    }

    void Print(std::ostream& os) const override
    {
        os << "number=" << number;
    }

    uint64_t number = 0;
    double sentS = 0;
};

} // namespace

Traffic::Traffic(const Scenario& scenario,
                 const IpStack& stack,
                 const std::vector<int64_t>& streams,
                 const std::function<void(size_t node)>& unrouted)
    : m_scenario(scenario)
{
    for (size_t node = 0; node < scenario.nodes.size(); ++node)
    {
        stack.Watch(
            node,
            [this](const Packet& packet, uint8_t protocol) { OnSent(packet, protocol); },
            [this](const Packet& packet, uint8_t protocol) { OnArrived(packet, protocol); });
    }
    for (const Scenario::Flow& flow : scenario.flows)
    {
        const size_t index = m_meters.size();
        FlowMeter& meter = m_meters.emplace_back(scenario, index);
        const bool udp = flow.config.protocol == Protocol::UDP;
        const Address address = stack.GetAddress(flow.to, FIRST_PORT + index);
        const Ptr<Application> sink =
            PacketSinkHelper(udp ? "ns3::UdpSocketFactory" : "ns3::TcpSocketFactory", address)
                .Install(stack.GetNode(flow.to))
                .Get(0);
        if (!udp)
        {
            sink->TraceConnectWithoutContext(
                "Rx",
                Callback<void, Ptr<const Packet>, const Address&>(
                    [&meter](const Ptr<const Packet>& packet, const Address&) {
                        meter.Deliver(Simulator::Now().GetSeconds(), packet->GetSize());
                    }));
        }
        m_sources.emplace_back(flow,
                               stack.GetNode(flow.from),
                               address,
                               streams[index],
                               [&meter, &flow, unrouted] {
                                   meter.Send();
                                   unrouted(flow.from);
                               });
    }
}

std::optional<size_t>
Traffic::FindFlow(const Packet& packet, uint8_t protocol) const
{
    std::array<uint8_t, 4> ports{};
    packet.CopyData(ports.data(), ports.size());
    const size_t flow = (ports[2] << 8 | ports[3]) - FIRST_PORT;
    // IPv6 hands over a reassembled packet under the header of its last fragment.
    const bool transport = protocol == UdpL4Protocol::PROT_NUMBER ||
                           protocol == TcpL4Protocol::PROT_NUMBER ||
                           protocol == Ipv6Header::IPV6_EXT_FRAGMENTATION;
    return transport && flow < m_meters.size() ? std::optional(flow) : std::nullopt;
}

void
Traffic::OnSent(const Packet& packet, uint8_t protocol)
{
    if (const auto flow = FindFlow(packet, protocol))
    {
        Stamp stamp;
        stamp.number = m_meters[*flow].Send();
        stamp.sentS = Simulator::Now().GetSeconds();
        packet.AddByteTag(stamp);
    }
}

void
Traffic::OnArrived(const Packet& packet, uint8_t protocol)
{
    const auto flow = FindFlow(packet, protocol);
    const double nowS = Simulator::Now().GetSeconds();
    Stamp stamp;
    // Datagrams are counted here rather than at the application, which would count duplicates too.
    if (flow && packet.FindFirstMatchingByteTag(stamp) &&
        m_meters[*flow].Receive(stamp.number, nowS - stamp.sentS) &&
        m_scenario.flows[*flow].config.protocol == Protocol::UDP)
    {
        m_meters[*flow].Deliver(nowS, m_scenario.flows[*flow].config.packetBytes);
    }
}

void
Traffic::Collect(RunResult& result)
{
    for (FlowMeter& meter : m_meters)
    {
        meter.Collect(result);
    }
}

} // namespace ns3::uwb
