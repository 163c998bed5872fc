// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LR_WPAN_DEVICE_H
#define UWB_LR_WPAN_DEVICE_H

#include "uwb-flow-control.h"

#include "ns3/lr-wpan-net-device.h"
#include "ns3/sixlowpan-net-device.h"
#include "ns3/uwb-compatibility.h"
#include "ns3/uwb-frame.h"

#include <deque>

namespace ns3::uwb
{

using namespace lrwpan;

/** \return whether a frame's payload is IPv6 neighbour discovery under 6LoWPAN's compression */
bool IsCompressedDiscovery(const Packet& payload);

/**
 * \ingroup uwb
 * \brief ns-3's LrWpanNetDevice behind a queue of whole packets, in which discovery goes first.
 *
 * The stock MAC queues frames. Past its capacity it would drop some fragments of nearly every
 * packet and send the others in vain, so it gets one frame at a time.
 */
class UwbLrWpanDevice : public LrWpanNetDevice
{
  public:
    /** Takes a frame of a packet that is given up. */
    using Dropped = std::function<void(const Ptr<const Packet>& frame, LossReason reason)>;

    /** Sets the queue's length, on a device that is on its node. */
    void Attach(uint32_t queuePackets, Dropped dropped);

    bool Send(Ptr<Packet> frame, const Address& destination, uint16_t protocol) override;

    /** Gives up the fragments that follow the frame which the MAC has. */
    void Abandon();

  private:
    /** A packet of 6LoWPAN. */
    struct Item
    {
        std::deque<Ptr<Packet>> frames; //!< that the MAC has not had yet
        Address destination;
        uint16_t protocol;
        uint32_t bytes;
        bool resolves;
        bool started = false;
    };

    /** What became of the last frame that came, which the other fragments of its packet share. */
    struct Admission
    {
        uint64_t uid = 0;
        Time time = Time::Min();
        bool admitted = false;
    };

    void OnDeviceAdded(Ptr<NetDevice> device);
    void Feed();

    /** \return that of the 6LoWPAN device above, which is the one that IP sees, or else its own */
    UwbFlowControl& GetFlowControl() const;

    size_t m_room = 0;
    Dropped m_dropped;
    std::deque<Item> m_queue;
    Admission m_last;
    size_t m_inMac = 0; //!< frames
    EventId m_feed;
    // The node and the aggregates own these; the stock class lets no heir release anything.
    std::vector<std::pair<SixLowPanNetDevice*, UwbFlowControl*>> m_adaptations;
    UwbFlowControl* m_flowControl = nullptr;
};

} // namespace ns3::uwb

#endif // UWB_LR_WPAN_DEVICE_H
