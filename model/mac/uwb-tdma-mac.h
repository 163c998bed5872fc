// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_MAC_H
#define UWB_TDMA_MAC_H

#include "uwb-flow-control.h"
#include "uwb-mac.h"
#include "uwb-tdma-clock.h"
#include "uwb-tdma-contention.h"
#include "uwb-tdma-coordinator.h"
#include "uwb-tdma-demand.h"

#include <deque>

namespace ns3::uwb
{

/**
 * \ingroup uwb
 * \brief A beaconed TDMA MAC whose slots are given out by demand.
 *
 * In its slot a member sends its request, its hello and then its queue, each frame with its
 * cooperation period and its ACK. The superframe, the open slots and the beacon limit are read when
 * the simulation starts, and must be the same throughout a piconet.
 */
class UwbTdmaMac : public UwbMac
{
  public:
    /** The signature of the trace source Slot. */
    using SlotTracedCallback = void (*)(Time length);

    /** \return the TypeId */
    static TypeId GetTypeId();

    UwbTdmaMac();
    ~UwbTdmaMac() override;

    int64_t AssignStreams(int64_t stream) override;

    /** \name For the module's own layers */
    /** @{ */

    /** Takes a packet that arrived, with the header that it came under. */
    using Deliver = std::function<void(Ptr<Packet> packet, const TdmaHeader& header)>;

    /** Goes between a sublayer and a device. */
    void Attach(const Ptr<UwbCooperation>& cooperation, Deliver deliver);

    /** Queues a packet under a data header with its addresses and protocol. \return false if
     * dropped */
    bool Enqueue(const Ptr<Packet>& packet, TdmaHeader header);

    void Configure(const QueueConfig& queue, const TdmaConfig* tdma) override;
    Ptr<NetDevice> Install(const Ptr<Node>& node,
                           const Ptr<UwbCooperation>& cooperation,
                           const Ptr<UwbChannel>& channel) override;
    std::pair<Time, Time> GetIdlePeriods() override;

    /** @} */

  private:
    /** A packet in the queue. */
    struct Item // NOLINT(bugprone-exception-escape): as TdmaSchedule
    {
        Ptr<Packet> packet;
        TdmaHeader header;
        ShortAddress destination;
        FrameUse use;
        int attempts = 0;
    };

    void DoInitialize() override;
    void DoDispose() override;
    void Unwrap(Packet& frame, EthernetHeader& ethernet) const override;
    const TdmaTiming& GetTiming();
    Time Transmit(const TdmaHeader& header, ShortAddress destination, FrameUse use);

    /** \return the time that a queued packet takes under a frame's header */
    Time GetExchange(const Item& item, const FrameHeader& frame) const;

    /** \return whether the same question or answer of address resolution still waits */
    bool IsWaiting(const Packet& packet, ShortAddress destination) const;

    /** Takes the first packet off the queue. \return it */
    Ptr<Packet> Dequeue();

    /** Gives up the queue if the radio is off. */
    void OnIdle();
    /** Has the radio track the beacons for a while from now. */
    void Wake();
    void SendBeacon();
    void Follow(const TdmaHeader& beacon, const Time& start);
    /** \return the time that all queued frames need, and the longest of them */
    Demand GetBacklog() const;
    void StartSlot(const Time& length);
    /** Picks what to send in the open time that others may use too, and when. */
    void Contend(const Time& length);
    void StartContending(const Time& length, bool requests);
    /** Tells the coordinator a demand, and goes on to serve the queue. */
    void Request(const Demand& demand);
    void Serve();
    void ServeAfter(const Time& airtime);
    void SendAck(ShortAddress destination, uint16_t sequence);
    void OnAckTimeout();
    void Receive(const Ptr<Packet>& packet, const FrameHeader& frame);
    void ReceiveData(const Ptr<Packet>& packet, const TdmaHeader& header, ShortAddress source);
    uint16_t CountMembers() const;

    TdmaConfig m_config;
    Ptr<UwbCooperation> m_cooperation;
    Deliver m_deliver;
    Ptr<UwbFlowControl> m_flowControl;
    Ptr<UniformRandomVariable> m_random;

    std::optional<TdmaTiming> m_timing;
    std::optional<TdmaClock> m_clock;
    std::optional<TdmaCoordinator> m_coordinator; //!< on the coordinator only
    ShortAddress m_coordinatorAddress = 0;
    TdmaDemand m_demand;
    TdmaContention m_contention;

    std::deque<Item> m_queue;
    uint16_t m_sequence = 0;
    std::map<ShortAddress, uint16_t> m_lastSequences; //!< by source
    Time m_slotEnd;
    Time m_tracking;
    Time m_woken;
    Time m_queued;            //!< when the last packet came
    bool m_asking = false;    //!< whether the coordinator may hold a request of this member
    bool m_requested = false; //!< in this slot, and not in the one before
    EventId m_next;           //!< the next step in the slot
    EventId m_ackTimeout;

    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_duplicateTrace;

    TracedCallback<Time> m_slotTrace;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_MAC_H
