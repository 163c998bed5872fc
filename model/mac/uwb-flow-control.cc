// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-flow-control.h"

#include "ns3/object-factory.h"
#include "ns3/simulator.h"

#include <algorithm>
#include <utility>

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(UwbFlowControl);

TypeId
UwbFlowControl::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::uwb::UwbFlowControl")
                                  .SetParent<NetDeviceQueue>()
                                  .SetGroupName("Uwb")
                                  .AddConstructor<UwbFlowControl>();
    return tid;
}

Ptr<UwbFlowControl>
UwbFlowControl::Of(const Ptr<NetDevice>& device)
{
    auto queues = device->GetObject<NetDeviceQueueInterface>();
    if (!queues)
    {
        queues = CreateObjectWithAttributes<NetDeviceQueueInterface>("TxQueuesType",
                                                                     TypeIdValue(GetTypeId()));
        device->AggregateObject(queues);
    }
    return DynamicCast<UwbFlowControl>(queues->GetTxQueue(0));
}

void
UwbFlowControl::SetWakeCallback(WakeCallback wake)
{
    m_hasDisc = !wake.IsNull();
    NetDeviceQueue::SetWakeCallback(wake);
    if (!m_hasDisc)
    {
        Start();
    }
}

void
UwbFlowControl::NoteQueued(uint32_t bytes, bool full)
{
    if (!m_hasDisc)
    {
        return;
    }
    m_heldBytes += bytes;
    NotifyQueuedBytes(bytes);
    m_full = full;
    if (full)
    {
        Stop();
    }
}

void
UwbFlowControl::NoteDequeued(uint32_t bytes)
{
    if (m_hasDisc)
    {
        m_full = false;
        m_freedBytes = std::min(m_freedBytes + bytes, m_heldBytes);
        // Not at once, or the next packet would come in the middle of the MAC's step.
        Simulator::ScheduleNow(&UwbFlowControl::Resume, Ptr<UwbFlowControl>(this));
    }
}

void
UwbFlowControl::Resume()
{
    m_heldBytes -= m_freedBytes;
    NotifyTransmittedBytes(std::exchange(m_freedBytes, 0));
    if (!m_full)
    {
        Wake();
    }
}

} // namespace ns3::uwb
