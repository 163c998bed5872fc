// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-channel.h"

#include "uwb-attributes.h"

#include "ns3/log.h"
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
    m_lossModel = nullptr;
    Invalidate();
    Channel::DoDispose();
}

void
UwbChannel::Invalidate()
{
    m_source.reset();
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
UwbChannel::GetCn0Hz(ShortAddress from, ShortAddress to, const Path& path)
{
    Endpoint& sender = *m_stations[from].endpoint;
    const Endpoint& receiver = *m_stations[to].endpoint;
    const Scheme& scheme = sender.GetRadio()->GetScheme(Rate::DATA);
    if (m_config.replay)
    {
        return receiver.GetLinkBudget().GetCn0Hz(sender.GetLinkBudget().GetTxPowerDbm(scheme),
                                                 path);
    }
    if (!m_lossModel)
    {
        return sender.GetLinkBudget().GetCn0Hz(scheme,
                                               *GetSource(),
                                               path,
                                               receiver.GetLinkBudget());
    }
    const double rxDbm = m_lossModel->CalcRxPower(sender.GetLinkBudget().GetTxPowerDbm(scheme),
                                                  sender.GetMobility(),
                                                  receiver.GetMobility());
    return receiver.GetLinkBudget().GetCn0Hz(rxDbm, path);
}

Point
UwbChannel::GetPosition(ShortAddress address)
{
    GetSource();
    const Vector position = m_stations[address].endpoint->GetMobility()->GetPosition();
    // Scripts that think in a plane leave z at 0.
    return {position.x, position.y, m_hasFloor && position.z == 0 ? USUAL_HEIGHT_M : position.z};
}

const UwbChannel::Station&
UwbChannel::Locate(ShortAddress address)
{
    Station& station = m_stations.at(address);
    const AntennaArray antennas{GetPosition(address),
                                station.endpoint->GetRadio()->GetConfig().GetAntennaSpacingM()};
    if (!(antennas == station.antennas))
    {
        station.antennas = antennas;
        station.moved = Simulator::Now();
    }
    return station;
}

Hop
UwbChannel::GetHop(ShortAddress from, ShortAddress to)
{
    return GetHop(Locate(from), Locate(to));
}

Hop
UwbChannel::GetHop(const Station& start, const Station& end)
{
    const ShortAddress from = start.address;
    const ShortAddress to = end.address;
    const Station& low = from < to ? start : end;
    const Station& high = from < to ? end : start;
    if (m_instant != Simulator::Now())
    {
        m_instant = Simulator::Now();
        m_passing.clear();
    }
    const int antennas = end.endpoint->GetRadio()->GetConfig().rx;
    if (m_links.size() * antennas *
            start.endpoint->GetRadio()->GetScheme(Rate::DATA).facts.antennas >
        MAX_KEPT_PAIRS)
    {
        m_links.clear();
    }
    const bool passes = !m_config.replay && (start.moved == m_instant || end.moved == m_instant);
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
    double& cn0Hz = link->GetKeptCn0Hz(from < to);
    if (m_lossModel || std::isnan(cn0Hz))
    {
        cn0Hz = GetCn0Hz(from, to, link->GetPath());
    }
    return {link, from < to, antennas, cn0Hz};
}

Route
UwbChannel::GetRoute(const FrameHeader& header, std::optional<ShortAddress> listener)
{
    const Station& source = Locate(header.source);
    const Station& destination = Locate(listener.value_or(header.destination));
    Route route{header.GetHopping(), GetHop(source, destination)};
    const Radio& radio = *source.endpoint->GetRadio();
    for (const ShortAddress address : header.relays)
    {
        const Station& relay = Locate(address);
        const Detour& detour =
            route.relays.emplace_back(Detour{GetHop(source, relay), GetHop(relay, destination)});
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
