// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-discovery-watch.h"

#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/sixlowpan-net-device.h"

namespace ns3::uwb
{

namespace
{

constexpr double LONGEST_WAIT_S = 10; //!< discovery asks three times, a second apart

} // namespace

DiscoveryWatch::DiscoveryWatch(const Ptr<NetDevice>& device, std::function<void()> lost)
    : m_lost(std::move(lost))
{
    const auto ip = device->GetNode()->GetObject<Ipv6L3Protocol>();
    ip->TraceConnectWithoutContext(
        "Tx",
        Callback<void, Ptr<const Packet>, Ptr<Ipv6>, uint32_t>(
            [this,
             own = static_cast<uint32_t>(ip->GetInterfaceForDevice(
                 device))](const Ptr<const Packet>& packet, const Ptr<Ipv6>&, uint32_t interface) {
                GiveUp(Simulator::Now() - Seconds(LONGEST_WAIT_S));
                if (interface == own)
                {
                    m_waiting[packet->GetUid()] = Simulator::Now();
                }
            }));
    device->TraceConnectWithoutContext(
        "Tx",
        Callback<void, Ptr<const Packet>, Ptr<SixLowPanNetDevice>, uint32_t>(
            [this](const Ptr<const Packet>& packet, const Ptr<SixLowPanNetDevice>&, uint32_t) {
                m_waiting.erase(packet->GetUid());
            }));
}

void
DiscoveryWatch::GiveUp(const Time& before)
{
    while (!m_waiting.empty() && m_waiting.begin()->second < before)
    {
        m_waiting.erase(m_waiting.begin());
        m_lost();
    }
}

} // namespace ns3::uwb
