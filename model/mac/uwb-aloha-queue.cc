// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-aloha-queue.h"

#include "ns3/aloha-noack-mac-header.h"
#include "ns3/llc-snap-header.h"

#include <algorithm>

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(UwbAlohaQueue);

AlohaPacket::AlohaPacket(const Packet& packet)
{
    const Ptr<Packet> payload = packet.Copy();
    AlohaNoackMacHeader mac;
    LlcSnapHeader llc;
    payload->RemoveHeader(mac);
    payload->RemoveHeader(llc);
    destination = mac.GetDestination();
    resolves = ResolvesAddresses(*payload, llc.GetType());
}

TypeId
UwbAlohaQueue::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::uwb::UwbAlohaQueue")
                                  .SetParent<Queue<Packet>>()
                                  .SetGroupName("Uwb")
                                  .AddConstructor<UwbAlohaQueue>();
    return tid;
}

std::pair<UwbAlohaQueue::ConstIterator, UwbAlohaQueue::ConstIterator>
UwbAlohaQueue::GetEnds() const
{
#ifdef COOP_UWB_WAF
    return {begin(), end()};
#else
    return {GetContainer().begin(), GetContainer().end()};
#endif
}

bool
UwbAlohaQueue::Enqueue(Ptr<Packet> packet)
{
    if (!AlohaPacket(*packet).resolves)
    {
        return DoEnqueue(GetEnds().second, packet);
    }
    if (GetCurrentSize() >= GetMaxSize())
    {
        DoRemove(std::prev(GetEnds().second));
    }
    return DoEnqueue(
        std::find_if(GetEnds().first,
                     GetEnds().second,
                     [](const Ptr<Packet>& queued) { return !AlohaPacket(*queued).resolves; }),
        packet);
}

Ptr<Packet>
UwbAlohaQueue::Dequeue()
{
    return DoDequeue(GetEnds().first);
}

Ptr<Packet>
UwbAlohaQueue::Remove()
{
    return DoRemove(GetEnds().first);
}

Ptr<const Packet>
UwbAlohaQueue::Peek() const
{
    return DoPeek(GetEnds().first);
}

} // namespace ns3::uwb
