// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-channel.h"

#include "uwb-attributes.h"
#include "uwb-phy.h"

#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbChannel");
NS_OBJECT_ENSURE_REGISTERED(UwbChannel);

namespace
{

constexpr size_t MOST_KEPT_PAIRS = 8192;     //!< of antennas
constexpr double FAINTEST_INTERFERER = 1e-4; //!< of the noise in the band
constexpr double FAINTEST_PULSES = 1e-3; //!< likewise; the pulses of a weaker one pass for noise
constexpr double MOST_SHADOWS =
    4; //!< the deviations by which shadowing may lift a faint interferer

/** \return what tells a frame from all others */
uint64_t
Identify(const AirFrame& frame)
{
    return MakeSeed({frame.header.source, static_cast<uint64_t>(frame.start.GetTimeStep())});
}

/** Frames may start at round times, but no two radios' pulses lie on one grid. */
double
GetPhaseNs(const AirFrame& frame)
{
    return static_cast<double>(Identify(frame) >> 11) * 0x1p-53 * frame.radio->GetConfig().frameNs;
}

/** \return the function that gives an interferer the pulses of a part of another frame */
std::function<void(Interferer&)>
FindPulsesLater(const AirFrame& frame,
                const AirFrame& other,
                const Radio::Part& part,
                const Hop& hop)
{
    return [&frame, &other, &part, hop](Interferer& interferer) {
        const Emission& emission = part.emission;
        interferer.pulses = part.scheme->GetPulses(emission, other.header.GetHopping());
        interferer.lateNs = GetPhaseNs(other) - GetPhaseNs(frame);
        interferer.rays = hop.GetRaysFrom(emission.antenna);
        interferer.data = Identify(other);
        if (emission.noiseHz > 0)
        {
            interferer.noiseShare =
                emission.noiseHz / (emission.noiseHz + other.relays[emission.node - 1].caughtHz);
        }
    };
}

AntennaArray
GetAntennas(UwbPhy& phy)
{
    const Vector position = phy.GetMobility()->GetPosition();
    return {{position.x, position.y, position.z}, phy.GetRadio()->GetConfig().GetAntennaSpacingM()};
}

} // namespace

TypeId
UwbChannel::GetTypeId()
{
    static const TypeId tid = [] {
        TypeId type =
            TypeId("ns3::uwb::UwbChannel")
                .SetParent<Channel>()
                .SetGroupName("Uwb")
                .AddConstructor<UwbChannel>()
                .AddAttribute(
                    "PropagationLossModel",
                    "Stands in for the loss with distance. Walls and shadowing still apply.",
                    PointerValue(),
                    MakePointerAccessor(&UwbChannel::SetLossModel, &UwbChannel::GetLossModel),
                    MakePointerChecker<PropagationLossModel>());
        AddParameterAttributes(type, &UwbChannel::m_config, &UwbChannel::Forget);
        AddParameterAttributes(type, &UwbChannel::m_slope, &UwbChannel::Forget);
        return type;
    }();
    return tid;
}

UwbChannel::UwbChannel() = default;
UwbChannel::~UwbChannel() = default;

void
UwbChannel::DoDispose()
{
    // A stock device lets go of its PHY without disposing of it.
    for (const auto& phy : m_phys)
    {
        phy->Dispose();
    }
    m_phys.clear();
    m_signals.clear();
    m_lossModel = nullptr;
    Forget();
    Channel::DoDispose();
}

void
UwbChannel::Forget()
{
    m_environment.reset();
    NoteChange();
}

void
UwbChannel::SetLossModel(Ptr<PropagationLossModel> model)
{
    m_lossModel = model;
    Forget();
}

Ptr<PropagationLossModel>
UwbChannel::GetLossModel() const
{
    return m_lossModel;
}

void
UwbChannel::AddWall(const Vector& from, const Vector& to, std::optional<double> lossDb)
{
    NS_LOG_FUNCTION(this << from << to << lossDb.value_or(NAN));
    m_walls.push_back({from.x, from.y, to.x, to.y, lossDb});
    Forget();
}

int64_t
UwbChannel::AssignStreams(int64_t stream)
{
    m_stream = stream;
    Forget();
    return 1 + (m_lossModel ? m_lossModel->AssignStreams(stream + 1) : 0);
}

std::size_t
UwbChannel::GetNDevices() const
{
    return m_phys.size();
}

Ptr<NetDevice>
UwbChannel::GetDevice(std::size_t i) const
{
    return m_phys.at(i)->GetDevice();
}

ShortAddress
UwbChannel::Add(const Ptr<UwbPhy>& phy)
{
    NS_ABORT_MSG_IF(m_phys.size() == BROADCAST, "a UwbChannel holds at most 65535 devices");
    const auto familyOf = [](const Ptr<UwbPhy>& member) {
        return member->GetRadio()->GetScheme(Rate::DATA).GetFamily();
    };
    if (!m_phys.empty() && familyOf(phy) != familyOf(m_phys[0]))
    {
        throw InputError("radio.scheme",
                         "one channel cannot mix " + familyOf(m_phys[0]) + " and " + familyOf(phy) +
                             ": their interference is not modelled");
    }
    m_ends.push_back({static_cast<ShortAddress>(m_phys.size())});
    m_phys.push_back(phy);
    NoteChange();
    return static_cast<ShortAddress>(m_phys.size() - 1);
}

void
UwbChannel::SetTimeOrigin(const Time& origin)
{
    m_origin = origin;
}

Time
UwbChannel::GetTime() const
{
    return Simulator::Now() - m_origin;
}

const std::vector<Ptr<UwbPhy>>&
UwbChannel::GetPhys() const
{
    return m_phys;
}

const std::vector<UwbPhy*>&
UwbChannel::GetPiconet(int piconet)
{
    if (m_piconets.empty())
    {
        for (const auto& phy : m_phys)
        {
            m_piconets[phy->GetRole().piconet].push_back(PeekPointer(phy));
        }
    }
    return m_piconets.at(piconet);
}

void
UwbChannel::NoteChange()
{
    m_piconets.clear();
    m_links.clear();
    m_passing.clear();
}

std::optional<ShortAddress>
UwbChannel::Resolve(const Mac48Address& address)
{
    auto found = m_addresses.find(address);
    if (found == m_addresses.end() || GetDevice(found->second)->GetAddress() != address)
    {
        m_addresses.clear();
        for (const auto& phy : m_phys)
        {
            m_addresses[Mac48Address::ConvertFrom(phy->GetDevice()->GetAddress())] =
                phy->GetAddress();
        }
        found = m_addresses.find(address);
    }
    return found == m_addresses.end() ? std::nullopt : std::optional(found->second);
}

const std::shared_ptr<Environment>&
UwbChannel::GetEnvironment()
{
    if (!m_environment)
    {
        // Not an automatic stream, whose number would depend on the objects made before it.
        const uint64_t seed = MakeSeed(
            {RngSeedManager::GetSeed(), RngSeedManager::GetRun(), static_cast<uint64_t>(m_stream)});
        m_environment = std::make_shared<Environment>(m_config, m_walls, seed, m_slope);
    }
    return m_environment;
}

void
UwbChannel::Check(const Radio& radio) const
{
    radio.CheckChannel(m_config, !m_walls.empty());
}

double
UwbChannel::GetLevelHz(UwbPhy& sender, const UwbPhy& receiver, const Path& path)
{
    const Scheme& scheme = sender.GetRadio()->GetScheme(Rate::DATA);
    const double txDbm = sender.GetLinkBudget().GetTxPowerDbm(scheme);
    const double rxDbm =
        m_lossModel ? m_lossModel->CalcRxPower(txDbm, sender.GetMobility(), receiver.GetMobility())
                    : txDbm - GetEnvironment()->GetDistanceLossDb(path, scheme.GetBand());
    return receiver.GetLinkBudget().GetLevelHz(rxDbm - path.obstruction.lossDb + path.shadowingDb);
}

const UwbChannel::End&
UwbChannel::Locate(ShortAddress address)
{
    End& end = m_ends.at(address);
    if (const AntennaArray antennas = GetAntennas(*m_phys[address]); !(antennas == end.antennas))
    {
        end = {address, antennas, Simulator::Now()};
    }
    return end;
}

Hop
UwbChannel::GetHop(ShortAddress from, ShortAddress to)
{
    return GetHop(Locate(from), Locate(to));
}

std::vector<Hop>
UwbChannel::GetHops(ShortAddress from, const std::vector<ShortAddress>& to)
{
    const End& start = Locate(from);
    std::vector<Hop> hops;
    hops.reserve(to.size());
    for (const ShortAddress address : to)
    {
        hops.push_back(GetHop(start, Locate(address)));
    }
    return hops;
}

Hop
UwbChannel::GetHop(const End& start, const End& end)
{
    const ShortAddress from = start.address;
    const ShortAddress to = end.address;
    const End& low = from < to ? start : end;
    const End& high = from < to ? end : start;
    if (m_instant != Simulator::Now())
    {
        m_instant = Simulator::Now();
        m_passing.clear();
    }
    UwbPhy& sender = *m_phys[from];
    UwbPhy& receiver = *m_phys[to];
    const int antennas = receiver.GetRadio()->GetConfig().rx;
    if (m_links.size() * antennas * sender.GetRadio()->GetScheme(Rate::DATA).GetAntennas() >
        MOST_KEPT_PAIRS)
    {
        m_links.clear();
    }
    Links& links = start.moved == m_instant || end.moved == m_instant ? m_passing : m_links;
    auto& link = links[static_cast<uint32_t>(low.address) << 16 | high.address];
    if (!link || !link->Joins(low.antennas, high.antennas))
    {
        link = std::make_shared<Link>(GetEnvironment(), low.antennas, high.antennas);
    }
    double& levelHz = link->GetKeptLevelHz(from < to);
    if (m_lossModel || std::isnan(levelHz))
    {
        levelHz = GetLevelHz(sender, receiver, link->GetPath());
    }
    return {link, from < to, antennas, levelHz};
}

Route
UwbChannel::GetRoute(const FrameHeader& header)
{
    const End& source = Locate(header.source);
    const End& destination = Locate(header.destination);
    Route route{header.GetHopping(), GetHop(source, destination)};
    const Radio& radio = *m_phys[header.source]->GetRadio();
    for (const ShortAddress address : header.relays)
    {
        const End& relay = Locate(address);
        Detour& detour =
            route.relays.emplace_back(Detour{GetHop(source, relay), GetHop(relay, destination)});
        if (radio.MeasuresRanges())
        {
            const auto measure = [&](const Hop& hop) {
                return hop.link->MeasureRangeM(radio.GetConfig().rangingErrorM);
            };
            detour.measuredM = measure(detour.to) + measure(detour.from) - measure(route.direct);
        }
    }
    return route;
}

void
UwbChannel::Emit(const std::shared_ptr<const AirFrame>& frame, size_t role)
{
    // A frame that is yet to be judged began at most its airtime and its flight ago.
    const Time airtime = ToTime(frame->times.endNs);
    m_longestFrame = Max(m_longestFrame, airtime);
    const Time oldest = Simulator::Now() - m_longestFrame - ToTime(1e6);
    while (!m_signals.empty() && m_signals.front().end < oldest)
    {
        m_signals.pop_front();
    }
    const ShortAddress sender = role == 0 ? frame->header.source : frame->header.relays[role - 1];
    m_signals.push_back(
        {frame, role, sender, frame->start + airtime, GetAntennas(*m_phys[sender]).position});
}

void
UwbChannel::Silence(ShortAddress sender)
{
    for (Signal& signal : m_signals)
    {
        signal.end = signal.sender == sender ? Min(signal.end, Simulator::Now()) : signal.end;
    }
}

const Hop*
UwbChannel::Meet(Signal& signal, ShortAddress listener, std::optional<Point>& position)
{
    signal.faint.resize(m_phys.size());
    if (signal.faint[listener])
    {
        return nullptr;
    }
    if (const auto known = signal.hops.find(listener); known != signal.hops.end())
    {
        return &known->second;
    }
    if (!position)
    {
        position = GetAntennas(*m_phys[listener]).position;
    }
    // Most of a large network is too far to matter, which takes no link to tell.
    Path best = GetEnvironment()->GetBarePath(signal.position, *position);
    best.shadowingDb = MOST_SHADOWS * m_config.shadowingDb;
    const double faintestHz =
        FAINTEST_INTERFERER * signal.frame->GetParts()[0].emission.band.GetWidthHz();
    if (!m_lossModel && GetLevelHz(*m_phys[signal.sender], *m_phys[listener], best) <= faintestHz)
    {
        signal.faint[listener] = true;
        return nullptr;
    }
    return &signal.hops.emplace(listener, GetHop(signal.sender, listener)).first->second;
}

std::vector<Interferer>
UwbChannel::GetInterferers(const AirFrame& frame,
                           ShortAddress listener,
                           double flightNs,
                           const std::pair<double, double>& spanNs,
                           bool withPulses)
{
    std::vector<Interferer> interferers;
    std::optional<Point> position;
    for (Signal& signal : m_signals)
    {
        const AirFrame& other = *signal.frame;
        if (signal.end <= frame.start || &other == &frame || signal.sender == listener)
        {
            continue;
        }
        const Hop* met = Meet(signal, listener, position);
        if (met == nullptr)
        {
            continue;
        }
        const Hop& hop = *met;
        const double lateNs =
            hop.GetFlightNs() - flightNs +
            (signal.role > 0 ? other.detours[signal.role - 1].to.GetFlightNs() : 0);
        const double originNs =
            static_cast<double>((other.start - frame.start).GetNanoSeconds()) + lateNs;
        const double lastNs = static_cast<double>((signal.end - other.start).GetNanoSeconds());
        for (const Radio::Part& part : other.GetParts())
        {
            const Emission& emission = part.emission;
            Interferer interferer{0,
                                  originNs + emission.startNs,
                                  originNs + std::min(emission.endNs, lastNs),
                                  emission.power * hop.levelHz,
                                  emission.band};
            const double share = interferer.levelHz / emission.band.GetWidthHz();
            if (emission.node != static_cast<int>(signal.role) || share <= FAINTEST_INTERFERER ||
                std::max(interferer.startNs, spanNs.first) >=
                    std::min(interferer.endNs, spanNs.second))
            {
                continue;
            }
            if (withPulses && share > FAINTEST_PULSES && part.scheme->GetPulse() != nullptr)
            {
                interferer.complete = FindPulsesLater(frame, other, part, hop);
            }
            interferers.push_back(std::move(interferer));
        }
    }
    return interferers;
}

} // namespace ns3::uwb
