// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_MAC_H
#define UWB_TDMA_MAC_H

#include "uwb-tdma-clock.h"
#include "uwb-tdma-contention.h"
#include "uwb-tdma-coordinator.h"
#include "uwb-tdma-demand.h"
#include "uwb-tdma-receiver.h"
#include "uwb-tdma-tree.h"

#include "ns3/uwb-mac.h"

namespace ns3::uwb
{

/**
 * \ingroup uwb
 * \brief A beaconed TDMA MAC whose slots are given out by demand, to members that join over the
 * air.
 *
 * In its slot a member sends its requests, its hello and then its queue, each frame with its
 * cooperation period. The superframe, the open slots, the beacon limit and the wake interval are
 * read when the simulation starts, and must be the same throughout a piconet.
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

    /** Takes a packet that arrived or was overheard, with its addresses and its protocol. */
    using Deliver = std::function<void(Ptr<Packet> packet, const EthernetHeader& ethernet)>;

    /** Goes between a sublayer and a device. */
    void Attach(const Ptr<UwbCooperation>& cooperation, Deliver deliver);

    /** Queues a packet from above. \return false if it was dropped */
    bool Enqueue(const Ptr<Packet>& packet, const Mac48Address& destination, uint16_t protocol);

    void Configure(const QueueConfig& queue, const TdmaConfig* tdma) override;
    Ptr<NetDevice> Install(const Ptr<Node>& node,
                           const Ptr<UwbCooperation>& cooperation,
                           const Ptr<UwbChannel>& channel) override;
    Formation PredictFormation(size_t levels) override;

    /** \return whether the slot that the trace source Slot tells of is the contended time */
    bool IsSlotContended() const
    {
        return m_toldContended;
    }

    /** @} */

  private:
    /** One packet of a data frame. */
    struct Part
    {
        Ptr<Packet> packet;
        TdmaPacketHeader header;
        MeshHeader mesh;
    };

    /** A grant of this member's for a sleeper. */
    struct Call
    {
        Time since;
        std::optional<uint16_t> answered{}; //!< the last superframe in which that got a packet
    };

    /** A beacon that is coming in parts. */
    struct Assembly
    {
        ShortAddress sender;
        Time start;
        Time end; //!< of its latest part
        std::vector<std::shared_ptr<const BeaconPart>> parts;
    };

    // Packets.
    void DoInitialize() override;
    void DoDispose() override;
    std::vector<Ptr<Packet>> Unwrap(const Packet& frame, const FrameHeader& header) const override;
    /** Makes all that needs the piconet's timing, if that is yet to be done. */
    void Start();
    UwbPhy& GetPhy() const;
    uint16_t CountMembers() const;
    bool Queue(TdmaSender::Item item);
    void Receive(const Ptr<const Packet>& packet, const FrameHeader& frame);
    void ReceiveData(const Ptr<Packet>& payload,
                     const TdmaHeader& header,
                     const FrameHeader& frame);
    void Overhear(const Ptr<Packet>& packet, const FrameHeader& frame);
    /** \param payload a data frame's, after its TdmaHeader */
    static std::vector<Part> Split(const Ptr<Packet>& payload, const FrameHeader& frame);
    EthernetHeader MakeEthernet(const Part& part) const;
    void SendAck(const FrameHeader& frame, uint16_t next);
    /** Starts a frame of the MAC's own. \return as UwbCooperation::Send() */
    Time Transmit(const TdmaHeader& header, ShortAddress destination, FrameUse use, int speedup);

    // Beacons, adverts and requests.
    void StartSuperframe();
    void SendBeacon(Beacon beacon, const Time& room);
    /** Sends one part of a beacon, and has the next follow. */
    void SendBeaconPart(const Ptr<const Packet>& beacon, uint8_t index, int speedup);
    void ReceiveBeaconPart(const std::shared_ptr<const BeaconPart>& part,
                           ShortAddress sender,
                           const Time& start);
    void Follow(const std::shared_ptr<const Beacon>& heard, const Time& start);
    void ReceiveBeacon(const std::shared_ptr<const Beacon>& heard,
                       ShortAddress sender,
                       const Time& start);
    void ReceiveAdvert(const Advert& advert, ShortAddress sender, const Time& start);
    void ReceiveRequests(const TdmaHeader& header, ShortAddress sender);
    /** \return the mean time between its own adverts */
    Time GetAdvertGap() const;
    void StartAdverts();
    void OnAdvertTimer();
    void OnKeepAliveTimer();
    /** Has a request of this member's go to the coordinator; without a demand it only says that the
     * member is there. */
    void Ask(const Lane& lane, const std::optional<Demand>& demand = {});
    /** Sends the requests that fit a time. \return the frame's airtime; zero if none does */
    Time SendRequests(const Time& room, int speedup);
    /** \return whether its parent or the coordinator has yet to act on what it is */
    bool IsUnknown();

    // Slots.
    void StartSlot(const Slot& slot);

    /** \return whether it would send nothing in the slots of this superframe, and nobody follows
     * them */
    bool IsIdle();

    /** Does what StartSlot() would have done then, as it was idle. */
    void PassSlot(const Slot& slot, const Time& start);

    /** Notes the start of a slot in which it may send. */
    void OpenSlot(const Slot& slot, const Time& start);
    /** \return whether a sleeper listens in its grant of this superframe */
    bool IsAwake(ShortAddress sleeper) const;
    void NoteAnswer(ShortAddress sleeper);
    /** Adds the time for ranging to that for packets. */
    void AddExchanges(std::map<Lane, Demand>& backlog) const;
    /** Notes what waits in each lane. */
    void SampleDemands();
    /** Asks for what has changed. \param slots the time that it has in this superframe */
    void UpdateDemands(Ticks slots);
    /** Picks what to send in the time that others may use too, and when. */
    void Contend(const Time& length);
    void StartContending(const Time& length, int requestSpeedup);
    void Serve();
    void ServeAfter(const Time& wait);
    /** Serves, and rests if nothing is left to do. */
    void Resume();
    /** Sends a hello or an advert, if one is due and fits. \return whether it did */
    bool ServeNeighbours(const Time& left);

    /** Starts a ranging exchange, if one is due that fits and whose peer is awake. \return whether
     * it did */
    bool ServeRanging(const Time& left);

    // Listening and sleep.
    /** \return whether it has anything for a slot */
    bool HasWork() const;
    /** \return whether it is a member that sleeps when it can */
    bool IsSleeper() const;
    /** Does what has become possible, and has the radio listen or sleep as it now must. */
    void Attend();
    /** Has Attend() run when the present step is over. */
    void AttendSoon();
    /** Sets the beacons and adverts that the radio locks on. \param mayStop whether it is up to
     * date */
    void Track(bool mayStop);
    /** Puts a sleeper's radio to sleep until it is next needed, or wakes it. */
    void Rest();
    /** \param waking the time that takes \return when a sleeper must next be awake */
    Time FindNeed(const Time& waking);
    /** \return for how long one listens for a beacon */
    Time GetSearchTime() const;

    TdmaConfig m_config;
    Ptr<UwbCooperation> m_cooperation;
    Deliver m_deliver;
    Ptr<UniformRandomVariable> m_random;

    std::optional<TdmaTiming> m_timing;
    std::optional<TdmaClock> m_clock;
    std::optional<TdmaTree> m_tree;
    std::optional<TdmaSender> m_sender;
    std::optional<TdmaCoordinator> m_coordinator; //!< on the coordinator only
    TdmaReceiver m_receiver;
    TdmaContention m_contention;
    uint16_t m_member = 0;                              //!< this device's index
    std::optional<std::pair<uint64_t, int>> m_arriving; //!< the uid and stage of what goes up now

    std::map<Lane, TdmaDemand> m_demands;
    std::map<Lane, TdmaRequest> m_requests; //!< that are yet to go up, its children's too
    std::map<ShortAddress, Call> m_calling; //!< by sleeper
    std::optional<uint16_t> m_updated;      //!< the superframe of the last UpdateDemands()
    int m_repeatSpeedup = 0;                //!< as the coordinator was last told
    bool m_advertises = false;              //!< whether their timer runs
    bool m_advertDue = false;
    bool m_advertLate = false; //!< whether that has waited for a whole interval
    Time m_asked;              //!< when it last sent a request of its own
    Time m_queued;             //!< when the last packet came
    Time m_contended;          //!< when it last could have contended
    std::optional<Assembly> m_assembly;
    EventId m_nextPart; //!< of its own beacon
    EventId m_advertTimer;
    EventId m_keepAliveTimer;

    Time m_slotEnd;
    std::optional<Time> m_deferred; //!< the end of the slot in which a hello or an advert gave way
    std::optional<ShortAddress> m_listener; //!< the sleeper that is awake in this slot
    bool m_mayRequest = false;              //!< in this slot still
    bool m_shared = false;                  //!< whether others contend for it
    EventId m_next;                         //!< the next step in it
    Time m_pauseEnd; //!< before which no step comes, if it had no work for one
    EventId m_ack;

    bool m_tracks = true;
    Time m_woken;                          //!< when it last had traffic
    Time m_listenEnd;                      //!< of a slot in which a sleeper listens
    Time m_heard;                          //!< the start of the parent's last beacon
    Time m_offset;                         //!< of that in its superframe
    std::optional<Time> m_seeking{Time()}; //!< since when a sleeper has looked for the next
    Time m_sleepersKnown = Time::Max();    //!< from when all members know that some sleep
    EventId m_attend;
    EventId m_alarm;

    TracedCallback<Ptr<const Packet>> m_txTrace;
    TracedCallback<Ptr<const Packet>> m_rxTrace;
    TracedCallback<Ptr<const Packet>> m_duplicateTrace;
    TracedCallback<Time> m_slotTrace;
    bool m_toldContended = false;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_MAC_H
