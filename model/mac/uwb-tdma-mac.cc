// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-mac.h"

#include "uwb-tdma-net-device.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uwb-attributes.h"

#include <algorithm>
#include <utility>

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbTdmaMac");
NS_OBJECT_ENSURE_REGISTERED(UwbTdmaMac);

namespace
{

constexpr int64_t UNUSED_GRANT_MS = 100;

} // namespace

TypeId
UwbTdmaMac::GetTypeId()
{
    static const TypeId tid = [] {
        const std::string packet = "ns3::Packet::TracedCallback";
        TypeId type = TypeId("ns3::uwb::UwbTdmaMac")
                          .SetParent<UwbMac>()
                          .SetGroupName("Uwb")
                          .AddConstructor<UwbTdmaMac>()
                          .AddTraceSource("MacTx",
                                          "A packet comes from the layer above.",
                                          MakeTraceSourceAccessor(&UwbTdmaMac::m_txTrace),
                                          packet)
                          .AddTraceSource("MacRx",
                                          "A packet goes to the layer above.",
                                          MakeTraceSourceAccessor(&UwbTdmaMac::m_rxTrace),
                                          packet)
                          .AddTraceSource("MacRxDuplicate",
                                          "A packet came again, since its ACK was lost.",
                                          MakeTraceSourceAccessor(&UwbTdmaMac::m_duplicateTrace),
                                          packet)
                          .AddTraceSource("MacTxDrop",
                                          "A packet was given up.",
                                          MakeTraceSourceAccessor(&UwbTdmaMac::m_dropTrace),
                                          "ns3::uwb::UwbMac::DropTracedCallback")
                          .AddTraceSource("Slot",
                                          "A slot of this device starts.",
                                          MakeTraceSourceAccessor(&UwbTdmaMac::m_slotTrace),
                                          "ns3::uwb::UwbTdmaMac::SlotTracedCallback");
        AddParameterAttributes(type, &UwbTdmaMac::m_queueConfig);
        AddParameterAttributes(type, &UwbTdmaMac::m_config);
        return type;
    }();
    return tid;
}

UwbTdmaMac::UwbTdmaMac()
    : m_random(CreateObject<UniformRandomVariable>()),
      m_contention(m_random)
{
}

UwbTdmaMac::~UwbTdmaMac() = default;

int64_t
UwbTdmaMac::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
UwbTdmaMac::Attach(const Ptr<UwbCooperation>& cooperation, Deliver deliver)
{
    m_cooperation = cooperation;
    m_deliver = std::move(deliver);
    m_flowControl = UwbFlowControl::Of(cooperation->GetPhy().GetDevice());
    cooperation->SetListener(
        {[this](const Ptr<Packet>& packet, const FrameHeader& frame) { Receive(packet, frame); },
         [this](UwbPhy::State) { OnIdle(); },
         [this] { Wake(); }});
}

const TdmaTiming&
UwbTdmaMac::GetTiming()
{
    if (const UwbPhy& phy = m_cooperation->GetPhy(); !m_timing)
    {
        m_timing.emplace(m_config,
                         *m_cooperation,
                         phy.GetMembership().GetProfile(phy.GetAddress()),
                         CountMembers());
    }
    return *m_timing;
}

std::pair<Time, Time>
UwbTdmaMac::GetIdlePeriods()
{
    const auto members = CountMembers();
    const TdmaSchedule schedule = MakeSchedule(members, {}, GetTiming().GetLimits(members, 0));
    const Time superframe = m_timing->GetSuperframe(schedule);
    return {superframe, superframe * schedule.GetRound()};
}

uint16_t
UwbTdmaMac::CountMembers() const
{
    const UwbPhy& phy = m_cooperation->GetPhy();
    return phy.GetMembership().GetPiconet(phy.GetAddress()).members.size();
}

void
UwbTdmaMac::Configure(const QueueConfig& queue, const TdmaConfig* tdma)
{
    UwbMac::Configure(queue, tdma);
    m_config = tdma != nullptr ? *tdma : m_config;
}

Ptr<NetDevice>
UwbTdmaMac::Install(const Ptr<Node>& node,
                    const Ptr<UwbCooperation>& cooperation,
                    const Ptr<UwbChannel>& channel)
{
    const auto device = CreateObject<UwbTdmaNetDevice>();
    cooperation->GetPhy().Attach(device, channel);
    device->Attach(this, cooperation);
    device->SetAddress(Mac48Address::Allocate());
    node->AddDevice(device);
    return device;
}

void
UwbTdmaMac::Unwrap(Packet& frame, EthernetHeader& ethernet) const
{
    TdmaHeader header;
    frame.RemoveHeader(header);
    ethernet.SetDestination(header.destination);
    ethernet.SetLengthType(header.protocol);
}

void
UwbTdmaMac::DoInitialize()
{
    const UwbPhy& phy = m_cooperation->GetPhy();
    m_coordinatorAddress = phy.GetMembership().GetPiconet(phy.GetAddress()).coordinator;
    m_tracking = Seconds(m_config.trackingS);
    m_clock.emplace(GetTiming(),
                    phy.GetMembership().GetIndex(phy.GetAddress()),
                    m_config.maxLostBeacons,
                    TdmaClock::Listener{[this] { SendBeacon(); },
                                        [this](const Time& length, bool contended) {
                                            m_slotTrace(length);
                                            contended ? Contend(length) : StartSlot(length);
                                        }});
    if (m_timing->IsContended() && m_queue.empty())
    {
        m_cooperation->GetPhy().TrackBeacons(false);
    }
    if (m_coordinatorAddress == phy.GetAddress())
    {
        m_coordinator.emplace(*m_timing, m_config.maxLostBeacons);
        // Piconets are not synchronised, so each starts at a phase of its own.
        const Time superframe = m_timing->ToTime(m_timing->GetLimits(1, 0).length);
        m_next = Simulator::Schedule(Seconds(m_random->GetValue(0, superframe.GetSeconds())),
                                     &UwbTdmaMac::SendBeacon,
                                     this);
    }
    Object::DoInitialize();
}

void
UwbTdmaMac::DoDispose()
{
    m_next.Cancel();
    m_ackTimeout.Cancel();
    m_clock.reset();
    m_queue.clear();
    m_cooperation = nullptr;
    m_deliver = nullptr;
    m_flowControl = nullptr;
    Object::DoDispose();
}

bool
UwbTdmaMac::Enqueue(const Ptr<Packet>& packet, TdmaHeader header)
{
    NS_LOG_FUNCTION(this << packet << header.destination);
    m_txTrace(packet);
    m_queued = Simulator::Now();
    Wake();
    const auto destination = m_cooperation->Resolve(header.destination);
    const auto refusal = packet->GetSize() > m_cooperation->GetPhy().GetDevice()->GetMtu()
                             ? LossReason::TOO_LONG
                             : m_cooperation->Refuse(destination);
    if (refusal)
    {
        m_dropTrace(packet, *refusal);
        return false;
    }

    const bool resolves = ResolvesAddresses(*packet, header.protocol);

    // ARP asks again each second, which is sooner than a member of a large piconet gets a slot.
    if (resolves && IsWaiting(*packet, *destination))
    {
        return true;
    }
    header.sequence = m_sequence++;
    header.wantsAck = *destination != BROADCAST && m_queueConfig.retries > 0;
    // Address resolution goes first, or a node whose traffic fills its queue could never answer it.
    const auto place = !resolves
                           ? m_queue.end()
                           : std::find_if(m_queue.begin(), m_queue.end(), [](const Item& item) {
                                 return item.use != FrameUse::RESOLUTION && item.attempts == 0;
                             });
    const bool last = place == m_queue.end();
    m_queue.insert(place, {packet, header, *destination, ChooseUse(*destination, resolves)});
    const auto room = static_cast<size_t>(m_queueConfig.queuePackets);
    // Nor is it dropped: a coordinator may owe an answer to every member at once.
    if (m_queue.size() > room && m_queue.back().use != FrameUse::RESOLUTION)
    {
        const Ptr<Packet> dropped = m_queue.back().packet;
        m_queue.pop_back();
        m_dropTrace(dropped, LossReason::QUEUE_FULL);
        if (last)
        {
            return false;
        }
        m_flowControl->NoteDequeued(dropped->GetSize());
    }
    m_flowControl->NoteQueued(packet->GetSize(), m_queue.size() >= room);
    if (Simulator::Now() < m_slotEnd && !IsPending(m_next) && !IsPending(m_ackTimeout))
    {
        m_next = Simulator::ScheduleNow(&UwbTdmaMac::Serve, this);
    }
    return true;
}

bool
UwbTdmaMac::IsWaiting(const Packet& packet, ShortAddress destination) const
{
    const auto getBytes = [](const Packet& of) {
        std::vector<uint8_t> bytes(of.GetSize());
        of.CopyData(bytes.data(), of.GetSize());
        return bytes;
    };
    return std::any_of(m_queue.begin(), m_queue.end(), [&](const Item& item) {
        return item.use == FrameUse::RESOLUTION && item.destination == destination &&
               getBytes(*item.packet) == getBytes(packet);
    });
}

Ptr<Packet>
UwbTdmaMac::Dequeue()
{
    NS_ASSERT(!m_queue.empty());
    Ptr<Packet> packet = m_queue.front().packet;
    m_queue.pop_front();
    m_flowControl->NoteDequeued(packet->GetSize());
    return packet;
}

void
UwbTdmaMac::Wake()
{
    m_woken = Simulator::Now();
    m_cooperation->GetPhy().TrackBeacons(true);
}

void
UwbTdmaMac::OnIdle()
{
    while (m_cooperation->GetPhy().GetState() == UwbPhy::State::OFF && !m_queue.empty())
    {
        m_ackTimeout.Cancel();
        m_dropTrace(Dequeue(), LossReason::SWITCHED_OFF);
    }
}

Time
UwbTdmaMac::Transmit(const TdmaHeader& header, ShortAddress destination, FrameUse use)
{
    const auto packet = Create<Packet>();
    packet->AddHeader(header);
    return m_cooperation->Send(packet, m_cooperation->Recall(destination, use));
}

Time
UwbTdmaMac::GetExchange(const Item& item, const FrameHeader& frame) const
{
    return m_timing->GetExchange(
        m_cooperation->GetAirtime(item.packet->GetSize() + TdmaHeader::DATA_BYTES, frame),
        item.header.wantsAck);
}

void
UwbTdmaMac::SendBeacon()
{
    if (m_coordinator)
    {
        const TdmaHeader beacon = m_coordinator->MakeBeacon(CountMembers());
        Transmit(beacon, BROADCAST, FrameUse::BEACON);
        Follow(beacon, Simulator::Now());
    }
}

void
UwbTdmaMac::Follow(const TdmaHeader& beacon, const Time& start)
{
    m_cooperation->SetLongestWait(m_timing->GetSuperframe(beacon.schedule) *
                                  beacon.schedule.GetRound());
    m_clock->Follow(beacon, start);
}

Demand
UwbTdmaMac::GetBacklog() const
{
    Time backlog;
    Time longest;
    for (const Item& item : m_queue)
    {
        const Time exchange = GetExchange(item, m_cooperation->Recall(item.destination, item.use));
        backlog += exchange;
        longest = Max(longest, exchange);
    }
    return {m_timing->ToTicks(backlog), m_timing->ToTicks(longest)};
}

void
UwbTdmaMac::StartSlot(const Time& length)
{
    NS_LOG_FUNCTION(this << length);
    m_slotEnd = Simulator::Now() + length - TdmaTiming::GetGuard();
    m_contention.Reset();
    // A large piconet is short of grants, so one that is not used goes back.
    const bool releases = m_timing->IsContended() && m_queue.empty() && m_asking &&
                          Simulator::Now() - m_queued > MilliSeconds(UNUSED_GRANT_MS);
    if (releases)
    {
        m_demand = {};
    }
    const auto demand =
        releases ? Demand() : m_demand.Update(GetBacklog(), m_timing->ToTicks(length));
    m_requested = demand && !m_coordinator && !m_requested;
    demand ? Request(*demand) : Serve();
}

void
UwbTdmaMac::Contend(const Time& length)
{
    const Time step = m_timing->GetControlSlot(TdmaHeader::REQUEST_BYTES);
    const Time hello = m_cooperation->GetDueHelloAirtime();
    Time needed = hello.IsZero() ? hello : hello + m_timing->GetGap();
    bool requests = false;
    if (m_queue.empty())
    {
        m_contention.Reset();
    }
    else if (const Item& item = m_queue.front();
             m_queue.size() == 1 && item.header.wantsAck && item.attempts < m_queueConfig.retries &&
             needed + m_timing->ToTime(GetBacklog().unit) <= length / 2)
    {
        // A lone frame takes its chance, and gets a grant only for its last attempt: a grant lasts
        // for many superframes, and a few too many would crowd the open time out.
        needed += m_timing->ToTime(GetBacklog().unit);
    }
    else if (!m_clock->IsGranted() &&
             m_contention.MayRequest(length.GetTimeStep() / step.GetTimeStep(), CountMembers()))
    {
        requests = true;
        needed += step - TdmaTiming::GetGuard();
        if (m_contention.IsUnheard())
        {
            const Time first = GetExchange(item, m_cooperation->Recall(item.destination, item.use));
            needed += needed + first + TdmaTiming::GetGuard() <= length ? first : Time();
        }
    }
    if (needed.IsZero())
    {
        return;
    }
    m_next =
        Simulator::Schedule(m_contention.DrawStart(length - TdmaTiming::GetGuard() - needed, step),
                            &UwbTdmaMac::StartContending,
                            this,
                            needed,
                            requests);
}

void
UwbTdmaMac::StartContending(const Time& length, bool requests)
{
    m_slotEnd = Simulator::Now() + length;
    m_requested = false;
    if (requests && !m_queue.empty())
    {
        m_demand = {}; // since the coordinator may know nothing of it
        Request(*m_demand.Update(GetBacklog(), 0));
        return;
    }
    Serve();
}

void
UwbTdmaMac::Request(const Demand& demand)
{
    m_asking = demand.unit > 0;
    if (m_coordinator)
    {
        m_coordinator->Request(
            m_cooperation->GetPhy().GetMembership().GetIndex(m_coordinatorAddress),
            demand);
        Serve();
        return;
    }
    TdmaHeader request;
    request.type = TdmaHeader::Type::REQUEST;
    request.demand = demand;
    ServeAfter(Transmit(request, m_coordinatorAddress, FrameUse::REQUEST));
}

void
UwbTdmaMac::ServeAfter(const Time& airtime)
{
    m_next = Simulator::Schedule(airtime + m_timing->GetGap(), &UwbTdmaMac::Serve, this);
}

void
UwbTdmaMac::Serve()
{
    const Time left = m_slotEnd - Simulator::Now();
    const Time hello = m_cooperation->GetDueHelloAirtime();
    // A grant has room for a request or a short hello beside its frames, and both would displace
    // one.
    if (!hello.IsZero() && hello + m_timing->GetGap() <= left && (m_queue.empty() || !m_requested))
    {
        ServeAfter(m_cooperation->SendHello(m_queue.empty() ? left - m_timing->GetGap() : hello));
        return;
    }
    if (m_queue.empty())
    {
        return;
    }
    Item& item = m_queue.front();
    const FrameHeader frame =
        m_cooperation->Prepare(item.destination,
                               item.use,
                               item.packet->GetSize() + TdmaHeader::DATA_BYTES);
    if (GetExchange(item, frame) > left)
    {
        return;
    }
    const Ptr<Packet> packet = item.packet->Copy();
    packet->AddHeader(item.header);
    const Time airtime = m_cooperation->Send(packet, frame);
    if (airtime.IsZero())
    {
        ServeAfter(airtime);
    }
    else if (item.header.wantsAck)
    {
        item.header.retry = true;
        ++item.attempts;
        m_ackTimeout =
            Simulator::Schedule(airtime + m_timing->GetAckWait(), &UwbTdmaMac::OnAckTimeout, this);
    }
    else
    {
        Dequeue();
        ServeAfter(airtime);
    }
}

void
UwbTdmaMac::OnAckTimeout()
{
    ServeAfter({});
    if (m_queue.front().attempts > m_queueConfig.retries)
    {
        NS_LOG_INFO("gave up packet " << m_queue.front().header.sequence);
        m_dropTrace(Dequeue(), LossReason::RETRY_LIMIT);
    }
}

void
UwbTdmaMac::SendAck(ShortAddress destination, uint16_t sequence)
{
    TdmaHeader ack;
    ack.type = TdmaHeader::Type::ACK;
    ack.sequence = sequence;
    Transmit(ack, destination, FrameUse::ACK);
}

void
UwbTdmaMac::Receive(const Ptr<Packet>& packet, const FrameHeader& frame)
{
    const uint32_t bytes = packet->GetSize();
    TdmaHeader header;
    packet->RemoveHeader(header);
    NS_LOG_FUNCTION(this << header);
    switch (header.type)
    {
    case TdmaHeader::Type::DATA:
        if (frame.destination != BROADCAST)
        {
            Wake(); // an answer may follow
        }
        ReceiveData(packet, header, frame.source);
        break;
    case TdmaHeader::Type::ACK:
        if (IsPending(m_ackTimeout) && header.sequence == m_queue.front().header.sequence)
        {
            m_ackTimeout.Cancel();
            Dequeue();
            ServeAfter({});
        }
        break;
    case TdmaHeader::Type::BEACON:
        Follow(header, Simulator::Now() - m_cooperation->GetControlAirtime(bytes));
        // Every beacon tells of the time to contend in, so only a grant needs tracking there.
        if (m_queue.empty() && m_cooperation->GetDueHelloAirtime().IsZero() &&
            (m_timing->IsContended() ? !m_clock->IsGranted()
                                     : Simulator::Now() - m_woken > m_tracking))
        {
            m_cooperation->GetPhy().TrackBeacons(false);
        }
        break;
    case TdmaHeader::Type::REQUEST:
        if (m_coordinator)
        {
            m_coordinator->Request(m_cooperation->GetPhy().GetMembership().GetIndex(frame.source),
                                   header.demand);
        }
        break;
    }
}

void
UwbTdmaMac::ReceiveData(const Ptr<Packet>& packet, const TdmaHeader& header, ShortAddress source)
{
    if (header.wantsAck)
    {
        Simulator::Schedule(ToTime(m_cooperation->GetPhy().GetRadio()->GetTurnaroundNs()),
                            &UwbTdmaMac::SendAck,
                            this,
                            source,
                            header.sequence);
        // A sender stays with one packet until it is done, so only its last can come again.
        const auto [last, first] = m_lastSequences.try_emplace(source, header.sequence);
        if (!first && std::exchange(last->second, header.sequence) == header.sequence &&
            header.retry)
        {
            m_duplicateTrace(packet);
            return;
        }
    }
    m_rxTrace(packet);
    m_deliver(packet, header);
}

} // namespace ns3::uwb
