// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-cooperation.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uwb-attributes.h"

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbCooperation");
NS_OBJECT_ENSURE_REGISTERED(UwbCooperation);

namespace
{

constexpr double HELLO_JITTER = 0.25; //!< of the interval, either way
constexpr int LIFETIME_HELLOS = 5;    //!< intervals after which a silent neighbour is forgotten
constexpr double ACTIVE_S = 5; //!< for so long after a data frame for it, a node asks for reports

} // namespace

const ParameterTable<CooperationConfig>&
CooperationConfig::GetParameters()
{
    using C = CooperationConfig;
    static const auto table =
        ParameterTable<C>()
            .Choice("cooperation.selection", &C::selection, {"fixed", "genie", "measured"})
            .Help("The relay nodes in order, the best by the true channels (a bound), or the best "
                  "by what was heard.")
            .When(USES_FLOOR, RELAYED)
            .Number("cooperation.hello_interval_s", &C::helloIntervalS, {0.005, 3600, "s"})
            .Help("The mean time between a node's hellos, which measured selection, rate control "
                  "and measured alignment need.")
            .When(SENDS_PACKETS)
            .If(&Usage::hellos, "nothing needs hellos")
            .Choice("cooperation.broadcast_rate", &C::broadcastRate, {"data", "control"})
            .Help("The rate of broadcasts but for ARP. A scenario with routing takes data, so that "
                  "routes use links that carry data.")
            .When(SENDS_PACKETS)
            .If(&Usage::broadcasts, "only routing, and IPv6 from a cold start, broadcast");
    return table;
}

TypeId
UwbCooperation::GetTypeId()
{
    static const TypeId tid = [] {
        TypeId type =
            TypeId("ns3::uwb::UwbCooperation")
                .SetParent<Object>()
                .SetGroupName("Uwb")
                .AddConstructor<UwbCooperation>()
                .AddTraceSource("RelaysChanged",
                                "A frame has other relays than the last one to its destination.",
                                MakeTraceSourceAccessor(&UwbCooperation::m_relaysTrace),
                                "ns3::uwb::UwbCooperation::RelaysTracedCallback");
        AddParameterAttributes(type, &UwbCooperation::m_config, &UwbCooperation::Reconfigure);
        return type;
    }();
    return tid;
}

UwbCooperation::UwbCooperation()
    : m_jitter(CreateObject<UniformRandomVariable>())
{
}

UwbCooperation::~UwbCooperation() = default;

void
UwbCooperation::DoInitialize()
{
    m_started = true;
    StartHellos();
    Object::DoInitialize();
}

void
UwbCooperation::DoDispose()
{
    m_started = false;
    m_helloTimer.Cancel();
    m_listener = {};
    m_userPolicy.reset();
    m_ownPolicy.reset();
    Object::DoDispose();
}

void
UwbCooperation::Reconfigure()
{
    m_chosenRadio.reset();
    m_helloInterval = Seconds(m_config.helloIntervalS);
    SetLongestWait({});
    StartHellos();
}

void
UwbCooperation::SetLongestWait(const Time& wait)
{
    m_table.SetLifetime(Max(m_helloInterval, wait) * LIFETIME_HELLOS);
}

int64_t
UwbCooperation::AssignStreams(int64_t stream)
{
    m_jitter->SetStream(stream);
    return 1;
}

void
UwbCooperation::Attach(const Ptr<UwbPhy>& phy)
{
    phy->AggregateObject(this);
    m_phy = PeekPointer(phy);
    SetListener({});
}

void
UwbCooperation::Configure(const CooperationConfig& config)
{
    m_config = config;
    Reconfigure();
}

void
UwbCooperation::SetListener(Listener listener)
{
    m_listener = std::move(listener);
    m_phy->SetListener(
        {[this](const FrameHeader& header, double cn0Hz, double captured) {
             Hear(header, cn0Hz, captured);
         },
         [this](const Ptr<Packet>& packet, const FrameHeader& header) { Receive(packet, header); },
         [this](UwbPhy::State before) {
             if (m_listener.becameIdle)
             {
                 m_listener.becameIdle(before);
             }
         },
         [this] { StartHellos(); },
         [this] {
             m_phy->GetMembership().SetProfile(m_phy->GetAddress(), [this] {
                 return Membership::Profile{m_phy->GetRadio(), Measures()};
             });
         },
         m_listener.sensed,
         m_listener.overheard});
}

std::optional<ShortAddress>
UwbCooperation::Resolve(const Mac48Address& address) const
{
    return address.IsGroup() ? BROADCAST
                             : m_phy->GetMembership().Resolve(m_phy->GetAddress(), address);
}

std::optional<LossReason>
UwbCooperation::Refuse(const std::optional<ShortAddress>& destination) const
{
    if (m_phy->GetState() == UwbPhy::State::OFF)
    {
        return LossReason::SWITCHED_OFF;
    }
    return destination ? std::nullopt : std::optional(LossReason::NO_STATION);
}

void
UwbCooperation::SetPolicy(std::shared_ptr<RelayPolicy> policy)
{
    m_userPolicy = std::move(policy);
    StartHellos();
}

void
UwbCooperation::CheckChoice(const Relays& relays, const RelayQuery& query) const
{
    if (std::count(query.counts.begin(), query.counts.end(), relays.size()) == 0)
    {
        throw InputError("the relay policy chose " + std::to_string(relays.size()) +
                         " relays, which the scheme and its pulses do not allow");
    }

    for (const ShortAddress relay : relays)
    {
        if (!m_phy->GetMembership().IsPeer(query.source, relay) || relay == query.destination ||
            std::count(relays.begin(), relays.end(), relay) > 1)
        {
            throw InputError("the relay policy chose device " + std::to_string(relay) +
                             " twice, or it is an end of the link or not in its piconet");
        }
    }
}

void
UwbCooperation::Choose(ShortAddress destination, size_t bytes)
{
    const auto& radio = m_phy->GetRadio();
    if (m_chosenRadio != radio)
    {
        m_chosenRadio = radio;
        m_ownPolicy = MakeRelayPolicy(m_config.selection, *m_phy);
        m_rates = std::make_unique<RelayChooser>(radio);
        m_choices.clear();
    }
    auto& [current, slowdown] = m_choices.try_emplace(destination, Relays(), 1).first->second;
    RelayQuery query{m_phy->GetAddress(),
                     destination,
                     bytes,
                     m_table.GetCn0Hz(destination),
                     {},
                     radio->GetRelayCounts(),
                     current,
                     m_phy->GetChannel()->GetTime()};
    if (query.counts.back() > 0)
    {
        query.candidates = m_table.GetCandidates(destination);
        const Relays relays = (m_userPolicy ? *m_userPolicy : *m_ownPolicy).Select(query);
        if (relays != current)
        {
            CheckChoice(relays, query);
            NS_LOG_INFO("now uses " << relays.size() << " relays to " << destination);
            current = relays;
            m_relaysTrace(destination, relays);
        }
    }
    slowdown = m_rates->ChooseSlowdown(bytes, query.directHz, current);
}

FrameHeader
UwbCooperation::Prepare(ShortAddress destination, FrameUse use, size_t bytes)
{
    if (use == FrameUse::DATA)
    {
        Choose(destination, bytes);
    }
    return Recall(destination, use);
}

FrameHeader
UwbCooperation::Recall(ShortAddress destination, FrameUse use) const
{
    FrameHeader header{m_phy->GetAddress(),
                       destination,
                       use == FrameUse::BROADCAST ? m_config.broadcastRate : Rate::CONTROL,
                       {},
                       use};
    if (use == FrameUse::DATA)
    {
        header.rate = Rate::DATA;
        const auto choice = m_choices.find(destination);
        if (choice != m_choices.end() && m_chosenRadio == m_phy->GetRadio())
        {
            std::tie(header.relays, header.slowdown) = choice->second;
        }
    }
    return header;
}

std::map<ShortAddress, Relays>
UwbCooperation::GetChosenRelays() const
{
    std::map<ShortAddress, Relays> chosen;
    for (const auto& [destination, choice] : m_choices)
    {
        if (!choice.first.empty())
        {
            chosen[destination] = choice.first;
        }
    }
    return chosen;
}

Time
UwbCooperation::Send(const Ptr<const Packet>& packet, const FrameHeader& header)
{
    NS_LOG_FUNCTION(this << packet << header.destination << GetName(header.use));
    return m_phy->Send(packet, header);
}

Time
UwbCooperation::GetAirtime(size_t bytes, const FrameHeader& header) const
{
    return ToTime(m_phy->GetRadio()->GetAirtimeNs(bytes, header.GetMode()));
}

Time
UwbCooperation::GetControlAirtime(size_t bytes) const
{
    return ToTime(m_phy->GetRadio()->GetAirtimeNs(bytes, {Rate::CONTROL}));
}

bool
CooperationConfig::NeedsHellos(const Radio& radio, bool ownPolicy) const
{
    const bool listens = ownPolicy || selection == Selection::MEASURED || radio.MeasuresRanges();
    return (listens && radio.GetRelayCounts().back() > 0) || radio.GetSlowdowns().size() > 1;
}

bool
UwbCooperation::Measures() const
{
    return m_config.NeedsHellos(*m_phy->GetRadio(), m_userPolicy != nullptr);
}

Time
UwbCooperation::GetHelloInterval() const
{
    return Measures() ? m_helloInterval : Time();
}

void
UwbCooperation::StartHellos()
{
    if (m_started && !IsPending(m_helloTimer))
    {
        m_helloTimer = Simulator::Schedule(Seconds(m_jitter->GetValue(0, m_config.helloIntervalS)),
                                           &UwbCooperation::OnHelloTimer,
                                           this);
    }
}

void
UwbCooperation::OnHelloTimer()
{
    const Time interval = GetHelloInterval();
    if (interval.IsZero())
    {
        return;
    }
    m_helloTimer = Simulator::Schedule(
        Seconds(interval.GetSeconds() * m_jitter->GetValue(1 - HELLO_JITTER, 1 + HELLO_JITTER)),
        &UwbCooperation::OnHelloTimer,
        this);
    m_helloDue = true;
    if (m_listener.helloIsDue)
    {
        m_listener.helloIsDue();
    }
}

Hello
UwbCooperation::MakeHello(size_t reports) const
{
    Hello hello;
    hello.relay = m_phy->GetRole().relay;
    hello.antennas = m_phy->GetRadio()->GetConfig().rx;
    hello.active = Simulator::Now() < m_activeUntil;
    if (hello.relay)
    {
        hello.reports = m_table.GetReports(reports);
    }
    return hello;
}

Time
UwbCooperation::GetDueHelloAirtime() const
{
    return m_helloDue ? GetControlAirtime(MakeHello(Hello::MIN_REPORTS).GetSerializedSize())
                      : Time();
}

Time
UwbCooperation::SendHello(const Time& room)
{
    size_t reports = Hello::MAX_REPORTS;
    while (reports > Hello::MIN_REPORTS && GetControlAirtime(Hello::GetSize(reports)) > room)
    {
        --reports;
    }

    const auto packet = Create<Packet>();
    const Hello hello = MakeHello(reports);
    packet->AddHeader(hello);
    m_table.NoteReported(hello);
    Time airtime = m_phy->Send(packet, Recall(BROADCAST, FrameUse::HELLO));
    m_helloDue = airtime.IsZero() && m_phy->GetState() != UwbPhy::State::OFF;
    return airtime;
}

void
UwbCooperation::Hear(const FrameHeader& header, double cn0Hz, double captured)
{
    if (!Measures())
    {
        return;
    }
    m_table.Hear(header.source, cn0Hz, captured);
    if (header.destination == m_phy->GetAddress() && header.use == FrameUse::DATA)
    {
        m_activeUntil = Simulator::Now() + Seconds(ACTIVE_S);
    }
}

void
UwbCooperation::Receive(const Ptr<Packet>& packet, const FrameHeader& header)
{
    if (header.use != FrameUse::HELLO)
    {
        m_listener.received(packet, header);
        return;
    }
    Hello hello;
    packet->RemoveHeader(hello);
    m_table.Learn(header.source, hello);
}

} // namespace ns3::uwb
