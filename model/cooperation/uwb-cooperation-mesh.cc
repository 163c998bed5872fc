// SPDX-License-Identifier: GPL-2.0-or-later

// The part of UwbCooperation that takes packets over several hops.

#include "uwb-cooperation.h"

#include "ns3/simulator.h"

namespace ns3::uwb
{

MeshHeader
UwbCooperation::Originate(ShortAddress destination)
{
    MeshHeader header;
    header.origin = m_phy->GetAddress();
    header.destination = destination;
    header.sequence = destination == BROADCAST ? m_broadcasts++ : 0;
    header.since = Simulator::Now();
    if (destination != BROADCAST && m_config.maxHops > 1)
    {
        FollowRadio();
        m_paths->Want(destination);
    }
    return header;
}

std::optional<ShortAddress>
UwbCooperation::FindNextHop(const MeshHeader& packet)
{
    if (m_config.maxHops == 1 || packet.destination == BROADCAST || !Measures())
    {
        return packet.destination;
    }
    FollowRadio();
    const auto hop = m_paths->FindNextHop(packet);
    m_waiting = m_waiting || !hop;
    if (m_mac.sleeps && !hop)
    {
        Scan();
    }
    else if (hop != packet.destination)
    {
        Recheck(true);
    }
    return hop;
}

size_t
UwbCooperation::GetFloodLinks(FrameUse use) const
{
    // With one hop, a routing protocol's broadcasts must find the links that there are.
    if (!Measures() || (m_config.maxHops == 1 && use != FrameUse::RESOLUTION))
    {
        return 1;
    }
    const size_t links = m_phy->GetRadio()->GetRelayCounts().back() > 0 ? 2 : 1;
    return links * m_config.maxHops;
}

bool
UwbCooperation::NeedsMeshHeader(const MeshHeader& packet, ShortAddress hop, FrameUse use) const
{
    return !packet.through.empty() || hop != packet.destination ||
           (hop == BROADCAST && GetFloodLinks(use) > 1);
}

bool
UwbCooperation::IsNewBroadcast(const MeshHeader& header)
{
    Seen& seen = m_seen.try_emplace(header.origin, Seen{header.sequence, {}}).first->second;
    const auto behind = static_cast<int16_t>(seen.last - header.sequence);
    if (behind < 0)
    {
        seen = {header.sequence, seen.before << -behind};
    }
    const size_t index = std::max<int16_t>(behind, 0);
    if (index >= seen.before.size() || seen.before[index])
    {
        return false;
    }
    seen.before.set(index);
    return true;
}

bool
UwbCooperation::Accept(const Ptr<const Packet>& packet,
                       MeshHeader header,
                       FrameUse use,
                       const std::function<void(const MeshHeader&)>& forward)
{
    constexpr double FLOOD_WAIT = 10; // airtimes at most, so that two relays' copies seldom meet
    const ShortAddress self = m_phy->GetAddress();
    if (header.destination == self)
    {
        return true;
    }
    const bool broadcast = header.destination == BROADCAST;
    if (broadcast && (header.HasVisited(self) || !IsNewBroadcast(header)))
    {
        return false;
    }
    header.through.push_back(self);
    header.since = Simulator::Now();
    if (!broadcast)
    {
        m_forwardTrace(packet, header);
        forward(header);
    }
    else if (m_phy->GetRole().relay && header.through.size() < GetFloodLinks(use))
    {
        const double airtimeS = GetAirtime(packet->GetSize(), Recall(BROADCAST, use)).GetSeconds();
        ScheduleCall(Seconds(m_jitter->GetValue(0, FLOOD_WAIT * airtimeS)),
                     [forward, header] { forward(header); });
    }
    return broadcast;
}

} // namespace ns3::uwb
