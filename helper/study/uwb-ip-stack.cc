// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ip-stack.h"

#include "ns3/aodv-helper.h"
#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/sixlowpan-helper.h"
#include "ns3/uinteger.h"

namespace ns3::uwb
{

namespace
{

void
SetDefaults(const Scenario& scenario)
{
    // The stock values lose all but three packets of a start, give up on a neighbour for 100 s, and
    // keep an IPv6 address out of use for its first second.
    const UintegerValue waiting(scenario.network.tdma.queuePackets);
    Config::SetDefault("ns3::ArpCache::PendingQueueSize", waiting);
    Config::SetDefault("ns3::ArpCache::DeadTimeout", TimeValue(Seconds(1)));
    Config::SetDefault("ns3::NdiscCache::UnresolvedQueueSize", waiting);
    Config::SetDefault("ns3::Icmpv6L4Protocol::DAD", BooleanValue(false));
}

template <class Protocol, class Header>
void
WatchIp(const Ptr<Node>& node,
        const char* source,
        uint8_t (Header::*getProtocol)() const,
        const IpStack::PacketHook& hook)
{
    node->GetObject<Protocol>()->TraceConnectWithoutContext(
        source,
        Callback<void, const Header&, Ptr<const Packet>, uint32_t>(
            [=](const Header& header, const Ptr<const Packet>& packet, uint32_t) {
                hook(*packet, (header.*getProtocol)());
            }));
}

template <class Protocol, class Header, class Ip>
void
WatchIpDrops(const Ptr<Node>& node, const std::function<void(LossReason)>& dropped)
{
    using Reason = typename Protocol::DropReason;
    node->GetObject<Protocol>()->TraceConnectWithoutContext(
        "Drop",
        Callback<void, const Header&, Ptr<const Packet>, Reason, Ptr<Ip>, uint32_t>(
            [=](const Header&, const Ptr<const Packet>&, Reason, const Ptr<Ip>&, uint32_t) {
                dropped(LossReason::NO_ROUTE);
            }));
}

} // namespace

IpStack::IpStack(const Scenario& scenario,
                 const NetDeviceContainer& devices,
                 const std::vector<int64_t>& streams)
    : m_devices(devices),
      m_ipv6(scenario.network.mac.type == "lr-wpan")
{
    SetDefaults(scenario);
    InternetStackHelper internet;
    AodvHelper aodv;
    OlsrHelper olsr;
    internet.SetIpv4StackInstall(!m_ipv6);
    internet.SetIpv6StackInstall(m_ipv6);
    if (scenario.routing == Routing::AODV)
    {
        internet.SetRoutingHelper(aodv);
    }
    else if (scenario.routing == Routing::OLSR)
    {
        internet.SetRoutingHelper(olsr);
    }

    Ipv4AddressHelper ipv4("10.0.0.0", "255.255.0.0");
    Ipv6AddressHelper ipv6;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const Ptr<Node> node = GetNode(i);
        internet.Install(node);
        const int64_t stream = streams[i] + internet.AssignStreams(node, streams[i]);
        if (m_ipv6)
        {
            SixLowPanHelper adaptation;
            const NetDeviceContainer device = adaptation.Install(devices.Get(i));
            adaptation.AssignStreams(device, stream);
            m_adaptations.Add(device);
            m_addresses.push_back(ipv6.Assign(device).GetAddress(0, 1));
        }
        else
        {
            m_addresses.push_back(ipv4.Assign(devices.Get(i)).GetAddress(0));
            aodv.AssignStreams(node, stream);
            olsr.AssignStreams(node, stream);
        }
    }
}

Address
IpStack::GetAddress(size_t node, uint16_t port) const
{
    if (m_ipv6)
    {
        return Inet6SocketAddress(Ipv6Address::ConvertFrom(m_addresses[node]), port);
    }
    return InetSocketAddress(Ipv4Address::ConvertFrom(m_addresses[node]), port);
}

void
IpStack::Watch(size_t node, const PacketHook& sent, const PacketHook& arrived) const
{
    for (const auto& [source, hook] : {std::pair{"SendOutgoing", sent}, {"LocalDeliver", arrived}})
    {
        if (m_ipv6)
        {
            WatchIp<Ipv6L3Protocol>(GetNode(node), source, &Ipv6Header::GetNextHeader, hook);
        }
        else
        {
            WatchIp<Ipv4L3Protocol>(GetNode(node), source, &Ipv4Header::GetProtocol, hook);
        }
    }
}

void
IpStack::WatchDrops(size_t node, const std::function<void(LossReason)>& dropped)
{
    if (m_ipv6)
    {
        WatchIpDrops<Ipv6L3Protocol, Ipv6Header, Ipv6>(GetNode(node), dropped);
        m_discoveries.emplace_back(m_adaptations.Get(node),
                                   [=] { dropped(LossReason::UNRESOLVED); });
        return;
    }
    WatchIpDrops<Ipv4L3Protocol, Ipv4Header, Ipv4>(GetNode(node), dropped);
    const auto ip = GetNode(node)->GetObject<Ipv4L3Protocol>();
    const Callback<void, Ptr<const Packet>> unresolved(
        [=](const Ptr<const Packet>&) { dropped(LossReason::UNRESOLVED); });
    GetNode(node)->GetObject<ArpL3Protocol>()->TraceConnectWithoutContext("Drop", unresolved);
    ip->GetInterface(ip->GetInterfaceForDevice(m_devices.Get(node)))
        ->GetArpCache()
        ->TraceConnectWithoutContext("Drop", unresolved);
}

void
IpStack::Finish()
{
    for (DiscoveryWatch& discovery : m_discoveries)
    {
        discovery.GiveUp(Time::Max());
    }
}

} // namespace ns3::uwb
