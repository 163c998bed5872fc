// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-link-graph.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr float NEVER = 1e9;
constexpr float HOP_COST = 2e-3;  //!< so that of two safe routes the shorter wins
constexpr float SAFE_COST = 3e-4; //!< a leg that costs less needs no second choice
constexpr float WATERFALL = 0.15; //!< nepers: the deviation that stands for a frame's own noise
constexpr float MAX_DEFICIT = 14; //!< nepers: beyond 60 dB only the distance tells links apart
constexpr size_t MAX_ROUTES = 7;  //!< with the direct one
constexpr size_t NEAREST_RELAYS = 24;

float
GetLinkCost(float margin, float deviation, const Exposure& exposure, float distanceM)
{
    const auto getChance = [=](float nepers) {
        return 0.5F * std::erfc(-nepers / (static_cast<float>(M_SQRT2) * deviation));
    };
    float chance = getChance(margin);
    if (exposure.chance > 0)
    {
        chance += exposure.chance * (getChance(margin - std::log(exposure.rise)) - chance);
    }
    const float deficit = std::clamp(-margin, 0.0F, MAX_DEFICIT);
    return chance > 1e-3F ? -std::log(chance)
                          : LinkCosts::BROKEN + deficit * deficit + 0.1F * distanceM;
}

float
MeasureM(const Station& a, const Station& b)
{
    return static_cast<float>(std::hypot(a.position[0] - b.position[0],
                                         a.position[1] - b.position[1],
                                         a.position[2] - b.position[2]));
}

/** \return the correlation between the shadows of two stations' links to one that is far away */
float
CorrelateShadows(const FloorSketch& sketch, const Station& a, const Station& b)
{
    constexpr Point FAR{1e9, 1e9, 0};
    return static_cast<float>(
        sketch.GetSource().GetShadowingCorrelation({a.position, FAR}, {b.position, FAR}));
}

/** \return the relays that make the least detour, in their own order */
std::vector<Station>
KeepNearest(const std::vector<Station>& relays, const FloorLink& link)
{
    std::vector<std::pair<float, size_t>> detours;
    detours.reserve(relays.size());
    for (const Station& relay : relays)
    {
        detours.emplace_back(MeasureM(link.from, relay) + MeasureM(relay, link.to), detours.size());
    }
    std::partial_sort(detours.begin(), detours.begin() + NEAREST_RELAYS, detours.end());
    std::sort(detours.begin(), detours.begin() + NEAREST_RELAYS, [](const auto& a, const auto& b) {
        return a.second < b.second;
    });
    std::vector<Station> nearest;
    for (size_t i = 0; i < NEAREST_RELAYS; ++i)
    {
        nearest.push_back(relays[detours[i].second]);
    }
    return nearest;
}

} // namespace

LinkCosts::LinkCosts(const FloorSketch& sketch, const Station& from, const Station& to, float bonus)
{
    const FloorSketch::Margins margins = sketch.GetMargins(from, to);
    const float deviation = std::hypot(margins.deviation, WATERFALL);
    const float distanceM = MeasureM(from, to);
    const auto getCost = [&](float margin) {
        return std::isnan(margin) ? NEVER
                                  : GetLinkCost(margin + bonus, deviation, to.exposure, distanceM);
    };
    direct = getCost(margins.direct);
    toRelay = getCost(margins.toRelay);
    fromRelay = getCost(margins.fromRelay);
    control = GetLinkCost(margins.control, deviation, {}, distanceM);
}

RelayMesh::Costs::Costs(Index rows, Index columns)
    : direct(Eigen::ArrayXXf::Constant(rows, columns, NEVER)),
      toRelay(direct),
      fromRelay(direct),
      control(direct)
{
}

void
RelayMesh::Costs::Set(Index from, Index to, const LinkCosts& costs)
{
    direct(from, to) = costs.direct;
    toRelay(from, to) = costs.toRelay;
    fromRelay(from, to) = costs.fromRelay;
    control(from, to) = costs.control;
}

const RelayMesh::Costs&
RelayMesh::GetCosts(float ease) const
{
    const std::lock_guard lock(m_pricing);
    const auto count = static_cast<Index>(m_relays.size());
    const auto [entry, fresh] = m_costs.try_emplace(ease, count, count);
    for (Index from = 0; fresh && from < count; ++from)
    {
        for (Index to = 0; to < count; ++to)
        {
            if (from != to)
            {
                entry->second.Set(from, to, {m_sketch, m_relays[from], m_relays[to], ease});
            }
        }
    }
    return entry->second;
}

LinkGraph::Newcomer::Newcomer(const RelayMesh& mesh, const Station& relay, float ease)
    : station(relay),
      arriving(static_cast<Index>(mesh.GetRelays().size()) + 2, 1),
      leaving(arriving)
{
    Index row = 2;
    for (const Station& other : mesh.GetRelays())
    {
        shared = std::max(shared, CorrelateShadows(mesh.GetSketch(), other, relay));
        arriving.Set(row, 0, {mesh.GetSketch(), other, relay, ease});
        leaving.Set(row++, 0, {mesh.GetSketch(), relay, other, ease});
    }
}

LinkGraph::LinkGraph(const RelayMesh& mesh,
                     const FloorLink& link,
                     const Station* coordinator,
                     size_t failed)
    : m_sketch(mesh.GetSketch()),
      m_size(link.size),
      m_stations{link.from, link.to},
      m_absent(2),
      m_hops(m_sketch.GetScenario().network.cooperation.CountHops())
{
    std::optional<RelayMesh> nearest;
    const RelayMesh& own = mesh.GetRelays().size() > MAX_STATIONS
                               ? nearest.emplace(m_sketch, KeepNearest(mesh.GetRelays(), link))
                               : mesh;
    const auto relays = static_cast<Index>(own.GetRelays().size());
    const LinkCosts alone(m_sketch, link.from, link.to, GetEase());
    if (coordinator != nullptr && !link.EndsAt(*coordinator) &&
        (alone.direct > SAFE_COST || m_sketch.MayMissBeacons(*coordinator, link.from)))
    {
        m_coordinator = *coordinator;
    }
    m_hops = std::min(m_hops, relays + 2);
    m_costs = RelayMesh::Costs(relays + 2, relays + 2);
    if (m_hops > 1 || m_coordinator)
    {
        const RelayMesh::Costs& among = own.GetCosts(GetEase());
        m_costs.direct.bottomRightCorner(relays, relays) = among.direct;
        m_costs.toRelay.bottomRightCorner(relays, relays) = among.toRelay;
        m_costs.fromRelay.bottomRightCorner(relays, relays) = among.fromRelay;
        m_costs.control.bottomRightCorner(relays, relays) = among.control;
    }
    m_costs.Set(0, 1, alone);
    for (const Station& relay : own.GetRelays())
    {
        const auto index = static_cast<Index>(m_stations.size());
        m_stations.push_back(relay);
        m_absent.push_back(relay.node == failed || relay.node == link.from.node ||
                           relay.node == link.to.node);
        m_costs.Set(0, index, {m_sketch, link.from, relay, GetEase()});
        m_costs.Set(index, 1, {m_sketch, relay, link.to, GetEase()});
        for (auto* costs :
             {&m_costs.direct, &m_costs.toRelay, &m_costs.fromRelay, &m_costs.control})
        {
            if (m_absent.back())
            {
                costs->row(index).setConstant(NEVER);
                costs->col(index).setConstant(NEVER);
            }
        }
    }
    // The ends relay nothing.
    m_costs.toRelay.leftCols(2).setConstant(NEVER);
    m_costs.fromRelay.topRows(2).setConstant(NEVER);
    if (m_coordinator)
    {
        SpreadBeacons();
        // A relay must have the beacons to forward, or to be found by its hellos.
        const auto joining = m_beacons.tail(relays).transpose();
        m_costs.direct.rightCols(relays).rowwise() += joining;
        m_costs.toRelay.rightCols(relays).rowwise() += joining * (IsMeasured() ? 1.0F : 0.0F);
    }
    JoinLegs();
    m_forward = Label(true);
    m_backward = Label(false);
}

bool
LinkGraph::IsSafe() const
{
    return m_costs.direct(0, 1) <= SAFE_COST && !m_coordinator;
}

bool
LinkGraph::IsMeasured() const
{
    return m_sketch.GetScenario().network.cooperation.selection == Selection::MEASURED;
}

void
LinkGraph::JoinLegs()
{
    m_legs = m_costs.direct;
    for (Index to = 1; to < (m_hops > 1 ? m_legs.cols() : 2); ++to)
    {
        for (Index relay = 2; relay < m_legs.cols(); ++relay)
        {
            m_legs.col(to) =
                m_legs.col(to).min(m_costs.toRelay.col(relay) + m_costs.fromRelay(relay, to));
        }
    }
    m_legs += HOP_COST;
}

Eigen::ArrayXXf
LinkGraph::Spread(const Eigen::ArrayXXf& legs, Index start, Index hops)
{
    Eigen::ArrayXXf held = Eigen::ArrayXXf::Constant(legs.rows(), hops + 1, NEVER);
    held.row(start).setZero();
    for (Index hop = 1; hop <= hops; ++hop)
    {
        for (Index to = 0; to < legs.cols(); ++to)
        {
            held(to, hop) =
                std::min(held(to, hop - 1), (held.col(hop - 1) + legs.col(to)).minCoeff());
        }
    }
    return held;
}

LinkGraph::Labels
LinkGraph::Label(bool forward) const
{
    Labels labels{forward ? Spread(m_legs, 0, m_hops) : Spread(m_legs.transpose(), 1, m_hops),
                  Eigen::ArrayXXf::Constant(m_legs.rows(), m_hops + 1, NEVER)};
    const Eigen::ArrayXXf last = forward ? m_costs.toRelay : m_costs.fromRelay.transpose();
    for (Index hop = 1; hop <= m_hops; ++hop)
    {
        for (Index relay = 2; relay < last.cols(); ++relay)
        {
            labels.relayed(relay, hop) = (labels.held.col(hop - 1) + last.col(relay)).minCoeff();
        }
    }
    return labels;
}

void
LinkGraph::SpreadBeacons()
{
    const auto count = static_cast<Index>(m_stations.size());
    m_beacons.resize(count);
    m_parents.assign(count, -1);
    for (Index i = 0; i < count; ++i)
    {
        m_beacons(i) = m_absent[i] ? NEVER
                       : m_stations[i].node == m_coordinator->node
                           ? 0
                           : LinkCosts(m_sketch, *m_coordinator, m_stations[i]).control;
    }
    for (bool changed = true; std::exchange(changed, false);)
    {
        for (Index relay = 2; relay < count; ++relay)
        {
            for (Index to = 0; to < count; ++to)
            {
                // Only the source's links towards the relays are known, and they are reciprocal.
                const float cost =
                    m_beacons(relay) + HOP_COST +
                    (to == 0 ? m_costs.control(0, relay) : m_costs.control(relay, to));
                if (cost < m_beacons(to))
                {
                    m_beacons(to) = cost;
                    m_parents[to] = relay;
                    changed = true;
                }
            }
        }
    }
}

double
LinkGraph::FindBeaconChance(Index station) const
{
    if (m_stations[station].node == m_coordinator->node)
    {
        return 1;
    }
    // Each neighbour that has the beacons is a chance of its own. A relay's have them before it.
    double loss = -std::expm1(-LinkCosts(m_sketch, *m_coordinator, m_stations[station]).control);
    for (Index relay = 2; relay < m_beacons.size(); ++relay)
    {
        if (m_stations[relay].node != m_coordinator->node &&
            (station == 0 || m_beacons(relay) < m_beacons(station)))
        {
            loss *= -std::expm1(-m_beacons(relay) - m_costs.control(station, relay));
        }
    }
    return 1 - loss;
}

void
LinkGraph::AddSchedule(RouteSet& routes) const
{
    if (!m_coordinator)
    {
        return;
    }
    routes.scheduled = FindBeaconChance(0);
    for (Index relay = 2; relay < m_beacons.size(); ++relay)
    {
        const auto listed =
            std::find_if(routes.stations.begin() + 2,
                         routes.stations.end(),
                         [&](const Station& one) { return one.node == m_stations[relay].node; });
        listed->joined = static_cast<float>(FindBeaconChance(relay));
    }
    for (const Index parent : m_parents)
    {
        if (parent >= 0)
        {
            routes.parents.insert(m_stations[parent].node);
        }
    }
}

std::vector<size_t>
LinkGraph::FindPath(const Eigen::ArrayXXf& legs) const
{
    const Eigen::ArrayXXf held = Spread(legs, 0, m_hops);
    if (held(1, m_hops) >= LinkCosts::BROKEN)
    {
        return {};
    }
    std::vector<size_t> path{1};
    for (Index hop = m_hops, at = 1; at != 0; --hop)
    {
        if (held(at, hop) < held(at, hop - 1))
        {
            (held.col(hop - 1) + legs.col(at)).eval().minCoeff(&at);
            path.insert(path.begin(), at);
        }
    }
    return path;
}

std::vector<size_t>
LinkGraph::ListHelpers(size_t from, size_t to, size_t most) const
{
    const bool fixed = m_sketch.GetScenario().network.cooperation.selection == Selection::FIXED;
    const auto a = static_cast<Index>(from);
    const auto b = static_cast<Index>(to);
    std::vector<std::pair<float, size_t>> ranked;
    for (Index relay = 2; relay < m_legs.rows(); ++relay)
    {
        // One relay's weak link still adds to the direct one's.
        const float cost = m_costs.toRelay(a, relay) + m_costs.fromRelay(relay, b);
        if (!m_absent[relay] && relay != a && relay != b &&
            (fixed || (cost < 2 * LinkCosts::BROKEN && m_costs.direct(a, b) > SAFE_COST)))
        {
            ranked.emplace_back(fixed ? 0 : cost, relay);
        }
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<size_t> helpers;
    for (size_t i = 0; i < std::min(most, ranked.size()); ++i)
    {
        helpers.push_back(ranked[i].second);
    }
    std::sort(helpers.begin(), helpers.end());
    return helpers;
}

RouteSet
LinkGraph::ListRoutes() const
{
    RouteSet set{m_stations, {}};
    set.size = m_size;
    const auto addLeg = [&](size_t from, size_t to) {
        const auto known = std::find_if(set.legs.begin(), set.legs.end(), [&](const auto& leg) {
            return leg.from == from && leg.to == to;
        });
        if (known != set.legs.end())
        {
            return static_cast<size_t>(known - set.legs.begin());
        }
        const size_t most = m_stations[from].radio->GetRelayCounts().back();
        set.legs.push_back({from, to, ListHelpers(from, to, most > 0 ? most + 2 : 0)});
        return set.legs.size() - 1;
    };
    addLeg(0, 1);
    // Each route that is found has those after it do without one of its weak legs.
    std::vector<Eigen::ArrayXXf> pending{m_legs};
    for (size_t next = 0; next < std::min(pending.size(), 3 * MAX_ROUTES) &&
                          set.routes.size() < MAX_ROUTES && m_costs.direct(0, 1) > SAFE_COST;
         ++next)
    {
        const std::vector<size_t> path = FindPath(pending[next]);
        std::vector<size_t> route;
        for (size_t i = 1; i < path.size(); ++i)
        {
            const auto from = static_cast<Index>(path[i - 1]);
            const auto to = static_cast<Index>(path[i]);
            route.push_back(addLeg(from, to));
            if (m_legs(from, to) > HOP_COST + SAFE_COST)
            {
                pending.push_back(pending[next]);
                pending.back()(from, to) = NEVER;
            }
        }
        if (!route.empty() && std::count(set.routes.begin(), set.routes.end(), route) == 0)
        {
            set.routes.push_back(route);
        }
    }
    AddSchedule(set);
    return set;
}

std::optional<RouteSet>
LinkGraph::FindBestRoute() const
{
    // The network weighs airtime too, and so takes no second hop for one frame in a hundred.
    const std::vector<size_t> path = FindPath(m_legs + 0.01F);
    if (path.empty())
    {
        return std::nullopt;
    }
    RouteSet set{m_stations, {}, {{}}};
    for (size_t i = 1; i < path.size(); ++i)
    {
        const auto from = static_cast<Index>(path[i - 1]);
        const auto to = static_cast<Index>(path[i]);
        const bool helped = m_legs(from, to) + 0.01F < m_costs.direct(from, to);
        set.routes[0].push_back(set.legs.size());
        set.legs.push_back({path[i - 1], path[i], ListHelpers(from, to, helped ? 1 : 0)});
    }
    return set;
}

LinkGraph::Gain
LinkGraph::Try(Newcomer& newcomer) const
{
    RelayMesh::Costs& in = newcomer.arriving;
    RelayMesh::Costs& out = newcomer.leaving;
    in.Set(0, 0, {m_sketch, m_stations[0], newcomer.station, GetEase()});
    out.Set(1, 0, {m_sketch, newcomer.station, m_stations[1], GetEase()});
    const Labels& before = m_forward;
    const Labels& after = m_backward;
    const bool stores = m_sketch.GetScenario().network.cooperation.CountHops() > 1;
    Gain gain{std::min(in.toRelay(0) + out.fromRelay(1) + HOP_COST,
                       stores ? in.direct(0) + out.direct(1) + 2 * HOP_COST : NEVER),
              NEVER,
              GetScheduleCost(),
              std::max({newcomer.shared,
                        CorrelateShadows(m_sketch, m_stations[0], newcomer.station),
                        CorrelateShadows(m_sketch, m_stations[1], newcomer.station)})};
    for (Index hop = 1; hop <= m_hops; ++hop)
    {
        const Index left = m_hops - hop;
        gain.any = std::min(gain.any,
                            (before.held.col(hop - 1) + in.toRelay.col(0)).minCoeff() + HOP_COST +
                                (after.held.col(left) + out.fromRelay.col(0)).minCoeff());
        if (left > 0)
        {
            const float holding = (before.held.col(hop - 1) + in.direct.col(0))
                                      .min(before.relayed.col(hop) + in.fromRelay.col(0))
                                      .minCoeff();
            const float onward = (after.held.col(left - 1) + out.direct.col(0))
                                     .min(after.relayed.col(left) + out.toRelay.col(0))
                                     .minCoeff();
            gain.any = std::min(gain.any, holding + onward + 2 * HOP_COST);
        }
    }
    if (m_coordinator)
    {
        const Index relays = m_beacons.size() - 2;
        float own = LinkCosts(m_sketch, *m_coordinator, newcomer.station).control;
        own = relays > 0 ? std::min(own, (m_beacons + in.control.col(0)).tail(relays).minCoeff())
                         : own;
        gain.schedule = std::min(m_beacons(0), own + in.control(0));
        gain.alone += IsMeasured() ? own : 0;
        gain.any += IsMeasured() ? own : 0;
    }
    return gain;
}

} // namespace ns3::uwb
