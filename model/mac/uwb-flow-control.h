// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_CONTROL_H
#define UWB_FLOW_CONTROL_H

#include "ns3/net-device-queue-interface.h"
#include "ns3/net-device.h"

namespace ns3::uwb
{

/**
 * \ingroup uwb
 * \brief Holds a device's queue disc back while the MAC's queue is full.
 *
 * Without a queue disc it never stops, since traffic control would then discard packets that the
 * MAC wants to see: it tells of each drop, and makes room for address resolution.
 */
class UwbFlowControl : public NetDeviceQueue
{
  public:
    /** \return the TypeId */
    static TypeId GetTypeId();

    /** \return a device's, which it gets now if it has none */
    static Ptr<UwbFlowControl> Of(const Ptr<NetDevice>& device);

    /** Notes that the MAC has queued a packet, and whether that fills its queue. */
    void NoteQueued(uint32_t bytes, bool full);

    /** Notes that a packet has left the MAC's queue, sent or not. */
    void NoteDequeued(uint32_t bytes);

    void SetWakeCallback(WakeCallback wake) override;

  private:
    void Resume();

    bool m_hasDisc = false;
    bool m_full = false;
    uint32_t m_heldBytes = 0;  //!< that the queue limits were told of and wait for
    uint32_t m_freedBytes = 0; //!< of those, the ones that have left
};

} // namespace ns3::uwb

#endif // UWB_FLOW_CONTROL_H
