// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-channel.h"

#include "uwb-attributes.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/uwb-channel-model.h"
#include "ns3/uwb-material.h"

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbChannel");
NS_OBJECT_ENSURE_REGISTERED(UwbChannel);

namespace
{

constexpr size_t MAX_KEPT_PAIRS = 8192; //!< of antennas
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
        AddParameterAttributes(type, &UwbChannel::m_config, &UwbChannel::Invalidate);
        AddParameterAttributes(type, &UwbChannel::m_slope, &UwbChannel::Invalidate);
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
    for (const Station& station : m_stations)
    {
        station.phy->Dispose();
    }
    m_stations.clear();
    m_membership = {};
    m_signals.clear();
    m_sure = {};
    m_lossModel = nullptr;
    Invalidate();
    Channel::DoDispose();
}

void
UwbChannel::Invalidate()
{
    HandBack();
    m_source.reset();
    m_hasLevels = false;
    InvalidateLinks();
}

void
UwbChannel::SetLossModel(Ptr<PropagationLossModel> model)
{
    m_lossModel = model;
    Invalidate();
}

void
UwbChannel::AddWall(const Vector& from, const Vector& to, std::optional<double> lossDb)
{
    NS_LOG_FUNCTION(this << from << to << lossDb.value_or(NAN));
    m_walls.push_back({from.x, from.y, to.x, to.y, lossDb});
    Invalidate();
}

void
UwbChannel::AddSolidWall(const Vector& from,
                         const Vector& to,
                         const std::string& material,
                         std::optional<double> thicknessM,
                         std::optional<double> heightM)
{
    NS_LOG_FUNCTION(this << from << to << material);
    for (const auto& [key, valueM] :
         {std::pair{"wall.thickness_m", thicknessM}, {"wall.height_m", heightM}})
    {
        if (!(valueM.value_or(1) > 0))
        {
            throw InputError(key, "it must be more than 0");
        }
    }
    const Slab slab(NameMaterial(material), thicknessM);
    m_walls.push_back({from.x, from.y, to.x, to.y, {}, slab.material, thicknessM, heightM});
    Invalidate();
}

int64_t
UwbChannel::AssignStreams(int64_t stream)
{
    m_stream = stream;
    Invalidate();
    return 1 + (m_lossModel ? m_lossModel->AssignStreams(stream + 1) : 0);
}

std::size_t
UwbChannel::GetNDevices() const
{
    return m_membership.GetSize();
}

Ptr<NetDevice>
UwbChannel::GetDevice(std::size_t i) const
{
    return m_membership.GetDevice(i);
}

void
UwbChannel::Configure(const ChannelConfig& config,
                      const DualSlope& slope,
                      const std::vector<Wall>& walls)
{
    m_config = config;
    m_slope = slope;
    m_walls = walls;
    Invalidate();
}

ShortAddress
UwbChannel::Add(const Ptr<Object>& phy, Endpoint& endpoint, const Ptr<NetDevice>& device)
{
    NS_LOG_FUNCTION(this << phy << device);
    const auto familyOf = [](Endpoint& member) -> std::string {
        return member.GetRadio()->GetScheme(Rate::DATA).facts.family;
    };
    if (!m_stations.empty() && familyOf(endpoint) != familyOf(*m_stations[0].endpoint))
    {
        throw InputError("radio.scheme",
                         "one channel cannot mix " + familyOf(*m_stations[0].endpoint) + " and " +
                             familyOf(endpoint) + ": their interference is not modelled");
    }
    m_stations.push_back({phy, &endpoint, m_membership.Join(device)});
    InvalidateLinks();
    return m_stations.back().address;
}

Time
UwbChannel::GetTime() const
{
    return Simulator::Now() - m_origin;
}

void
UwbChannel::InvalidateLinks()
{
    ++m_epoch;
    m_safeLevels.clear();
    m_links.clear();
    m_passing.clear();
}

ChannelConfig
UwbChannel::GetSettledConfig() const
{
    ChannelConfig config = m_config;
    config.model = m_lossModel && config.model == ChannelModel::AUTO ? ChannelModel::STATISTICAL
                                                                     : config.model;
    return SettleChannel(config, m_walls);
}

uint64_t
UwbChannel::GetSeed() const
{
    return MakeChannelSeed(RngSeedManager::GetSeed(), RngSeedManager::GetRun(), m_stream);
}

const std::shared_ptr<const RaySource>&
UwbChannel::GetSource()
{
    if (!m_source && !m_config.replay)
    {
        const Band band = m_stations.at(0).endpoint->GetRadio()->GetBand();
        const ChannelConfig config = GetSettledConfig();
        std::vector<Wall> walls = m_walls;
        for (Wall& wall : walls)
        {
            if (!wall.lossDb && !wall.material.empty())
            {
                wall.lossDb = GetWallLossDb(std::string(wall.material), wall.thicknessM, band);
            }
        }
        m_source = MakeRaySource(config, m_slope, std::move(walls), band, GetSeed());
        m_hasLevels = m_source->CountEnsembles() > 0;
        m_hasFloor = config.model == ChannelModel::TRACED && config.ceilingM > 0.0;
    }
    return m_source;
}

void
UwbChannel::Check(const Radio& radio) const
{
    radio.CheckChannel(GetSettledConfig(), !m_walls.empty());
}

double
UwbChannel::GetCn0Hz(const Station& sender, const Station& receiver, const Path& path)
{
    double rxDbm = sender.txDbm;
    if (m_lossModel && !m_config.replay)
    {
        rxDbm = m_lossModel->CalcRxPower(rxDbm,
                                         sender.endpoint->GetMobility(),
                                         receiver.endpoint->GetMobility());
    }
    else if (!m_config.replay)
    {
        rxDbm -= GetSource()->GetDistanceLossDb(path, *sender.band);
    }
    return receiver.budget->GetCn0Hz(rxDbm, path);
}

SafeLevels*
UwbChannel::GetSafeLevels(const Radio& radio, const Path& path)
{
    SafeLevels*& levels = m_safeLevels[{&radio, path.ensemble}];
    if (levels == nullptr)
    {
        levels = &SafeLevels::Of(radio, *m_source->GetModel(path));
    }
    return levels;
}

UwbChannel::Station&
UwbChannel::GetStation(ShortAddress address)
{
    Station& station = m_stations.at(address);
    if (station.epoch == m_epoch)
    {
        return station;
    }
    GetSource();
    station.epoch = m_epoch;
    station.radio = station.endpoint->GetRadio();
    station.budget = &station.endpoint->GetLinkBudget();
    station.band = &station.radio->GetBand();
    const Scheme& scheme = station.radio->GetScheme(Rate::DATA);
    station.txDbm = station.budget->GetTxPowerDbm(scheme);
    station.txAntennas = scheme.facts.antennas;
    station.rxAntennas = station.radio->GetConfig().rx;
    station.antennas.spacingM = station.radio->GetConfig().GetAntennaSpacingM();
    station.peers = m_membership.GetPiconet(address).members.size() - 1;
    if (!station.course)
    {
        station.course.emplace(station.endpoint->GetMobility());
        station.node = m_membership.GetDevice(address)->GetNode()->GetId();
        station.antennas.position = GetPosition(station, Simulator::Now());
    }
    return station;
}

Point
UwbChannel::GetPosition(Station& station, const Time& now)
{
    const Vector position = station.course->GetPosition(now);
    // Scripts that think in a plane leave z at 0.
    return {position.x, position.y, m_hasFloor && position.z == 0 ? USUAL_HEIGHT_M : position.z};
}

const UwbChannel::Station&
UwbChannel::Locate(ShortAddress address, const Time& now)
{
    Station& station = GetStation(address);
    if (const Point position = GetPosition(station, now); position != station.antennas.position)
    {
        station.antennas.position = position;
        station.moved = now;
    }
    return station;
}

Hop
UwbChannel::GetHop(ShortAddress from, ShortAddress to)
{
    const Time now = Simulator::Now();
    return GetHop(Locate(from, now), Locate(to, now), now);
}

Hop
UwbChannel::GetHop(const Station& start, const Station& end, const Time& now)
{
    const ShortAddress from = start.address;
    const ShortAddress to = end.address;
    const Station& low = from < to ? start : end;
    const Station& high = from < to ? end : start;
    if (std::exchange(m_instant, now) != now && !m_passing.empty())
    {
        m_passing.clear();
    }
    if (m_links.size() * end.rxAntennas * start.txAntennas > MAX_KEPT_PAIRS)
    {
        m_links.clear();
    }
    const bool passes = !m_config.replay && (start.moved == now || end.moved == now);
    auto& link =
        (passes ? m_passing : m_links)[static_cast<uint32_t>(low.address) << 16 | high.address];
    if (m_config.replay)
    {
        const ChannelSnapshot& snapshot =
            m_config.replay->Find(low.address, high.address, GetTime().GetSeconds());
        if (!link || !link->Replays(snapshot))
        {
            Rng rng(MakeSeed({GetSeed(),
                              low.address,
                              high.address,
                              static_cast<uint64_t>(std::llround(1e9 * snapshot.timeS))}));
            link = std::make_shared<Link>(snapshot,
                                          low.antennas,
                                          high.antennas,
                                          std::isnan(snapshot.rangeError) ? rng.Normal()
                                                                          : snapshot.rangeError);
        }
    }
    else if (!link || !link->Joins(low.antennas, high.antennas))
    {
        link = std::make_shared<Link>(GetSource(), low.antennas, high.antennas);
    }
    Link::Kept& kept = link->GetKept(from < to);
    if (m_lossModel || std::isnan(kept.cn0Hz))
    {
        kept = {GetCn0Hz(start, end, link->GetPath())};
    }
    return {link,
            from < to,
            end.rxAntennas,
            kept.cn0Hz,
            m_hasLevels && IsPassing(start, end, now) ? GetSafeLevels(*start.radio, link->GetPath())
                                                      : nullptr};
}

UwbChannel::Level
UwbChannel::GetLevel(ShortAddress from, ShortAddress to)
{
    const Time now = Simulator::Now();
    const Station& start = Locate(from, now);
    const Station& end = Locate(to, now);
    if (!m_hasLevels || !IsPassing(start, end, now))
    {
        const Hop hop = GetHop(start, end, now);
        return {hop.cn0Hz, hop.GetFlightNs()};
    }
    const Path path = m_source->GetPath((from < to ? start : end).antennas.position,
                                        (from < to ? end : start).antennas.position);
    return {GetCn0Hz(start, end, path), path.distanceM / LIGHT_M_PER_NS};
}

Route
UwbChannel::GetRoute(const FrameHeader& header, std::optional<ShortAddress> listener)
{
    const Time now = Simulator::Now();
    const Station& source = Locate(header.source, now);
    const Station& destination = Locate(listener.value_or(header.destination), now);
    Route route{header.GetHopping(), GetHop(source, destination, now)};
    const Radio& radio = *source.radio;
    for (const ShortAddress address : header.relays)
    {
        const Station& relay = Locate(address, now);
        const Detour& detour = route.relays.emplace_back(
            Detour{GetHop(source, relay, now), GetHop(relay, destination, now)});
        const auto measure = [&](const Hop& hop) {
            return hop.link->MeasureRangeM(radio.GetConfig().rangingErrorM);
        };
        route.Align(route.relays.size() - 1,
                    radio.GetConfig(),
                    radio.MeasuresRanges()
                        ? measure(detour.to) + measure(detour.from) - measure(route.direct)
                        : 0);
    }
    return route;
}

} // namespace ns3::uwb
