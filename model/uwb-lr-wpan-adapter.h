// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LR_WPAN_ADAPTER_H
#define UWB_LR_WPAN_ADAPTER_H

#include "uwb-lr-wpan-device.h"
#include "uwb-lr-wpan.h"

namespace ns3::uwb
{

/**
 * \brief Puts ns-3's IEEE 802.15.4 MAC, unmodified, on the cooperation sublayer.
 *
 * The stock PHY stays as the MAC's clock and state machine, at its nominal 250 kb/s, but its
 * channel is this adapter. A frame that it starts goes out through the UwbPhy, relays and all, at
 * the start of its nominal airtime. One that comes through is handed to the stock PHY for the rest
 * of that time. The adapter and the UwbPhy are aggregated to the stock PHY.
 */
class UwbLrWpanAdapter : public Object
{
  public:
    /** The signature of the trace source Drop. */
    using DropTracedCallback = void (*)(Ptr<const Packet> packet, LossReason reason);

    /** \return the TypeId */
    static TypeId GetTypeId();

    UwbLrWpanAdapter();
    ~UwbLrWpanAdapter() override;

    /** Goes between a device that is on its node and a sublayer, and sets the MAC's addresses,
     * queue and retries. */
    void Attach(const Ptr<UwbLrWpanDevice>& device,
                const Ptr<UwbCooperation>& cooperation,
                uint32_t queuePackets,
                uint8_t retries);

    /** \param stream the first stream to use \return how many it took */
    int64_t AssignStreams(int64_t stream);

  private:
    void DoDispose() override;
    void Accept(const Ptr<const Packet>& packet);
    void TrySend();
    void Send(const Ptr<const Packet>& packet);
    void Receive(const Ptr<Packet>& packet, const FrameHeader& header);
    void OnConfirm(McpsDataConfirmParams confirm);

    /** Tells of a frame that cannot be sent, and gives up the rest of its packet. */
    void GiveUp(const Ptr<const Packet>& frame, LossReason reason);

    /** Makes the channel busy for the devices that could detect a frame. */
    void Announce(Ptr<const Packet> packet, const FrameHeader& header);

    /** Hands the stock PHY a signal: a frame, or without one just energy for its carrier sense. */
    void Signal(const Time& duration, const Ptr<Packet>& frame);

    Ptr<UwbLrWpanDevice> m_device;
    UwbCooperation* m_cooperation = nullptr; //!< in the same aggregate
    Ptr<UniformRandomVariable> m_jitter;
    std::deque<Ptr<const Packet>> m_held;
    ShortAddress m_lastSource = BROADCAST; //!< an ACK has no address, but answers the last frame
    Time m_quietAt;                        //!< when the last frame and its ACK are over
    EventId m_retry;
    Ptr<const Packet> m_givenUp;
    TracedCallback<Ptr<const Packet>, LossReason> m_dropTrace;
};

} // namespace ns3::uwb

#endif // UWB_LR_WPAN_ADAPTER_H
