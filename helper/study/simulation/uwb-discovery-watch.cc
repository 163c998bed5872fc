// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-discovery-watch.h"

#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node.h"
#include "ns3/sixlowpan-net-device.h"
#include "ns3/uwb-compatibility.h"

#include <algorithm>

namespace ns3::uwb
{

DiscoveryWatch::DiscoveryWatch(const Ptr<NdiscCache>& cache,
                               std::function<void(const Packet&)> lost)
    : m_cache(cache),
      m_lost(std::move(lost))
{
    const Ptr<NetDevice> device = cache->GetDevice();
    const auto ip = device->GetNode()->GetObject<Ipv6L3Protocol>();
    Connect(*ip,
            "Tx",
            [this,
             own = static_cast<uint32_t>(ip->GetInterfaceForDevice(
                 device))](Ptr<const Packet> packet, Ptr<Ipv6>, uint32_t interface) {
                if (interface == own)
                {
                    OnLeft(packet);
                }
            });
    Connect(*device, "Tx", [this](Ptr<const Packet> frame, Ptr<SixLowPanNetDevice>, uint32_t) {
        OnCameOut(*frame);
    });
}

void
DiscoveryWatch::OnLeft(const Ptr<const Packet>& packet)
{
    Ipv6Header header;
    packet->PeekHeader(header);
    Packets& packets = m_waiting[header.GetDestination()];
    Settle(header.GetDestination(), packets);
    packets.push_back(packet);
}

void
DiscoveryWatch::OnCameOut(const Packet& frame)
{
    for (auto waiting = m_waiting.begin(); waiting != m_waiting.end();)
    {
        Packets& packets = waiting->second;
        packets.erase(std::remove_if(packets.begin(),
                                     packets.end(),
                                     [&](const Ptr<const Packet>& packet) {
                                         return packet->GetUid() == frame.GetUid();
                                     }),
                      packets.end());
        waiting = packets.empty() ? m_waiting.erase(waiting) : std::next(waiting);
    }
}

void
DiscoveryWatch::Settle(const Ipv6Address& destination, Packets& packets)
{
    const NdiscCache::Entry* entry = packets.empty() ? nullptr : m_cache->Lookup(destination);
    const size_t room = entry != nullptr && (entry->IsIncomplete() || entry->IsProbe())
                            ? m_cache->GetUnresQlen()
                            : 0;
    for (; packets.size() > room; packets.pop_front())
    {
        m_lost(*packets.front());
    }
}

void
DiscoveryWatch::Finish()
{
    for (auto& [destination, packets] : m_waiting)
    {
        Settle(destination, packets);
    }
}

} // namespace ns3::uwb
