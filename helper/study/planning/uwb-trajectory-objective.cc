// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-trajectory-objective.h"

#include "ns3/uwb-movement.h"
#include "ns3/uwb-random.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t WALKER_DRAWS = 64;
constexpr size_t TRACED_WALKER_DRAWS = 24;
constexpr double LONGEST_WALK_S = 600; //!< after which a random walk's law changes no more
constexpr double VEHICLE_GAP_M = 0.5;  //!< between two, in the plan
constexpr double NODE_GAP_M = 0.25;    //!< between a vehicle and a node that stands
constexpr double HOPELESS_NEPERS = 8;  //!< above the logarithm of any route's cost

// Each new place of a node must be traced to every site, so in a long run near ones count as one.
constexpr size_t MAX_TRACED_STEPS = 64;
constexpr double MERGED_M = 1;

/** Replaces each place with the first that was in its square, unless a wall parts them. */
void
MergeNearPlaces(std::vector<Point>& places, const std::vector<Wall>& walls)
{
    std::map<Point, Point> firsts;
    for (Point& place : places)
    {
        Point square = place;
        for (double& coordinate : square)
        {
            coordinate = std::round(coordinate / MERGED_M);
        }
        const Point& first = firsts.try_emplace(square, place).first->second;
        place = FindObstruction(walls, first, place).walls == 0 ? first : place;
    }
}

} // namespace

TrajectoryObjective::TrajectoryObjective(const FloorSketch& sketch,
                                         std::vector<Vehicle> vehicles,
                                         uint32_t seed)
    : m_sketch(sketch),
      m_vehicles(std::move(vehicles))
{
    const Scenario& scenario = GetScenario();
    std::set<size_t> parties;
    std::set<int> piconets;
    std::vector<Point> starts;
    for (size_t i = 0; i < scenario.nodes.size(); ++i)
    {
        const Scenario::Node& node = scenario.nodes[i];
        starts.push_back(node.track.empty() ? Point{} : node.track[0].position);
        if (node.role.relay)
        {
            parties.insert(i);
        }
        if (piconets.insert(node.role.piconet).second && scenario.network.mac.GetTraits().slotted)
        {
            parties.insert(scenario.FindCoordinator(i));
        }
    }
    for (const Scenario::Flow& flow : scenario.flows)
    {
        parties.insert({flow.from, flow.to});
    }
    for (const Vehicle& vehicle : m_vehicles)
    {
        parties.erase(vehicle.node);
    }
    m_parties.assign(parties.begin(), parties.end());

    bool walks = false;
    for (const size_t node : m_parties)
    {
        walks = walks || scenario.nodes[node].track.empty();
        if (!IsMobile(scenario.nodes[node]))
        {
            m_standing.push_back(starts[node]);
        }
    }
    if (!walks)
    {
        m_draws = {starts};
        return;
    }
    const size_t draws =
        sketch.GetSource().CountEnsembles() == 0 ? TRACED_WALKER_DRAWS : WALKER_DRAWS;
    const double spacingS =
        std::min(scenario.durationS, LONGEST_WALK_S) / static_cast<double>(draws);
    Rng rng(sketch.GetSeed());
    for (size_t draw = 0; draw < draws; ++draw)
    {
        const double timeS = (static_cast<double>(draw) + 0.5) * spacingS;
        m_draws.push_back(FindPositions(scenario, seed, 1 + rng.Below(1000000), {timeS})[0]);
    }
}

void
TrajectoryObjective::SetSteps(size_t steps)
{
    const Scenario& scenario = GetScenario();
    m_steps = steps;
    // Where nodes go far in a step, a fixed beat could meet them at the same point of every round.
    constexpr double FAR_M = 4;
    const double stepS = GetTimeS(1);
    const double jitterS = GetPaceMps() * stepS > FAR_M ? stepS : 0;
    for (const size_t node : m_parties)
    {
        const Track& track = scenario.nodes[node].track;
        if (track.empty() || !IsMobile(scenario.nodes[node]))
        {
            continue;
        }
        std::vector<Point>& places = m_movers[node] = {};
        Rng rng(m_sketch.GetSeed());
        for (size_t moment = 0; moment <= steps; ++moment)
        {
            places.push_back(
                FindOnTrack(track, GetTimeS(moment) + jitterS * (rng.Uniform() - 0.5)));
        }
        if (m_sketch.GetSource().CountEnsembles() == 0 && steps > MAX_TRACED_STEPS)
        {
            MergeNearPlaces(places, scenario.walls);
        }
    }
}

double
TrajectoryObjective::GetPaceMps() const
{
    const Scenario& scenario = GetScenario();
    double longestM = 0;
    for (const size_t node : m_parties)
    {
        longestM = std::max(longestM,
                            MeasureTrackM(EndAt(scenario.nodes[node].track, scenario.durationS)));
    }
    return longestM / scenario.durationS;
}

size_t
TrajectoryObjective::CountPlaces() const
{
    size_t count = m_standing.size();
    for (const auto& [node, places] : m_movers)
    {
        count += std::set<Point>(places.begin(), places.end()).size();
    }
    return count + (m_parties.size() - m_standing.size() - m_movers.size()) * m_draws.size();
}

double
TrajectoryObjective::GetTimeS(size_t moment) const
{
    return GetScenario().durationS * static_cast<double>(moment) / static_cast<double>(m_steps);
}

double
TrajectoryObjective::GetWeightS(size_t moment, const Scenario::Flow& flow) const
{
    const Scenario& scenario = GetScenario();
    const double timeS = GetTimeS(moment);
    const Snapshot stretch{timeS, timeS - GetTimeS(1) / 2, timeS + GetTimeS(1) / 2, {}};
    return stretch.OverlapS(flow.config.startS, flow.stopS) / (flow.stopS - flow.config.startS) *
           scenario.durationS / static_cast<double>(scenario.flows.size() * m_draws.size());
}

Snapshot
TrajectoryObjective::MakeSnapshot(size_t moment, size_t draw, const FleetTracks& tracks) const
{
    const double timeS = GetTimeS(moment);
    const double fromS = std::max(timeS - GetTimeS(1) / 2, 0.0);
    const double toS = std::min(timeS + GetTimeS(1) / 2, GetScenario().durationS);
    Snapshot snapshot{(fromS + toS) / 2, fromS, toS, m_draws[draw]};
    for (const auto& [node, places] : m_movers)
    {
        snapshot.positions[node] = places[moment];
    }
    for (size_t i = 0; i < m_vehicles.size(); ++i)
    {
        snapshot.positions[m_vehicles[i].node] =
            tracks[i].empty() ? m_vehicles[i].start : FindOnTrack(tracks[i], timeS);
    }
    return snapshot;
}

bool
TrajectoryObjective::Repeats(size_t moment, const FleetTracks& tracks, size_t vehicle) const
{
    const std::vector<Scenario::Flow>& flows = GetScenario().flows;
    const auto stands = [&](const auto& mover) {
        return mover.second[moment] == mover.second[moment - 1];
    };
    const auto goesOn = [&](const Scenario::Flow& flow) {
        const double weightS = GetWeightS(moment, flow);
        return std::abs(weightS - GetWeightS(moment - 1, flow)) <= 1e-9 * weightS;
    };
    return moment > 0 && std::all_of(m_movers.begin(), m_movers.end(), stands) &&
           std::all_of(flows.begin(), flows.end(), goesOn) &&
           ListOthers(moment, tracks, vehicle) == ListOthers(moment - 1, tracks, vehicle);
}

double
TrajectoryObjective::Sketch(size_t moment,
                            const FleetTracks& tracks,
                            int batches,
                            const std::optional<std::pair<size_t, Point>>& moved) const
{
    const Scenario& scenario = GetScenario();
    double valueS = 0;
    for (size_t draw = 0; draw < m_draws.size(); ++draw)
    {
        Snapshot snapshot = MakeSnapshot(moment, draw, tracks);
        if (moved)
        {
            snapshot.positions[m_vehicles[moved->first].node] = moved->second;
        }
        const Scene scene(m_sketch, scenario, snapshot);
        for (const Scenario::Flow& flow : scenario.flows)
        {
            const double weightS = GetWeightS(moment, flow);
            if (weightS <= 0)
            {
                continue;
            }
            const RouteSet routes = scene.FindRoutes(scene.Locate(Connect(flow)));
            for (int i = 0; i < batches; ++i)
            {
                // The moments take turns, so that the errors of the batches cancel along a path.
                const auto batch =
                    static_cast<int>(((moment + draw) * batches + i) % FloorSketch::BATCHES);
                valueS += weightS * m_sketch.Sketch(routes, batch).delivery / batches;
            }
        }
    }
    return valueS;
}

bool
TrajectoryObjective::IsTaken(const Point& place) const
{
    return std::any_of(m_standing.begin(), m_standing.end(), [&](const Point& node) {
        return GetSquareM(node, place) < NODE_GAP_M * NODE_GAP_M;
    });
}

std::vector<Point>
TrajectoryObjective::ListOthers(size_t moment, const FleetTracks& tracks, size_t vehicle) const
{
    std::vector<Point> others;
    for (size_t other = 0; other < tracks.size(); ++other)
    {
        if (other != vehicle && !tracks[other].empty())
        {
            others.push_back(FindOnTrack(tracks[other], GetTimeS(moment)));
        }
    }
    return others;
}

double
TrajectoryObjective::GetCrowding(const std::vector<Point>& others, const Point& place) const
{
    const bool crowded = std::any_of(others.begin(), others.end(), [&](const Point& other) {
        return GetFloorDistanceM(other, place) < VEHICLE_GAP_M;
    });
    return crowded ? GetTimeS(1) : 0; // all that a moment can be worth
}

TrajectoryObjective::Outlook::Outlook(const TrajectoryObjective& objective,
                                      size_t moment,
                                      const FleetTracks& tracks,
                                      size_t vehicle,
                                      double lure)
    : m_objective(objective),
      m_node(objective.m_vehicles[vehicle].node),
      m_lure(lure)
{
    const Scenario& scenario = objective.GetScenario();
    const int piconet = scenario.nodes[m_node].role.piconet;
    // A vehicle that is more than a relay changes the links themselves.
    bool newcomer =
        !scenario.network.mac.GetTraits().slotted || scenario.FindCoordinator(m_node) != m_node;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        const double weightS = objective.GetWeightS(moment, flow);
        if (weightS > 0 && scenario.nodes[flow.from].role.piconet == piconet)
        {
            m_flows.emplace_back(Connect(flow), weightS);
            newcomer = newcomer && flow.from != m_node && flow.to != m_node;
        }
    }
    const auto relays =
        std::count_if(scenario.nodes.begin(), scenario.nodes.end(), [=](const auto& node) {
            return node.role.relay && node.role.piconet == piconet;
        });
    newcomer = newcomer && static_cast<size_t>(relays) <= LinkGraph::MAX_STATIONS;
    for (size_t other = 0; other < tracks.size(); ++other)
    {
        if (other == vehicle ? newcomer : tracks[other].empty())
        {
            m_absent.insert(objective.m_vehicles[other].node);
        }
    }
    for (size_t i = 0; !m_flows.empty() && i < objective.m_draws.size(); ++i)
    {
        Draw& draw = m_draws.emplace_back(Draw{objective.MakeSnapshot(moment, i, tracks)});
        if (!newcomer)
        {
            continue;
        }
        const Scene& scene = draw.scene.emplace(MakeScene(draw.snapshot));
        draw.meshed = scenario.network.cooperation.CountHops() > 1;
        for (const auto& [connection, weightS] : m_flows)
        {
            draw.graphs.push_back(scene.GetGraph(scene.Locate(connection)));
            draw.meshed = draw.meshed || draw.graphs.back().GetScheduleCost() > 0;
        }
    }
}

Scene
TrajectoryObjective::Outlook::MakeScene(const Snapshot& snapshot) const
{
    const Scene whole(m_objective.m_sketch, m_objective.GetScenario(), snapshot);
    std::vector<Station> relays;
    for (const Station& relay : whole.ListRelays())
    {
        if (m_absent.count(relay.node) == 0)
        {
            relays.push_back(relay);
        }
    }
    return whole.WithRelays(relays);
}

double
TrajectoryObjective::Outlook::Appraise(double loss, double cost, double scheduleCost) const
{
    return (1 - loss) * std::exp(-scheduleCost) +
           (m_lure > 0 ? m_lure * (HOPELESS_NEPERS - std::log1p(cost + scheduleCost)) : 0);
}

double
TrajectoryObjective::Outlook::GuessAsNewcomer(const Draw& draw, const Point& place) const
{
    const Scene& scene = draw.scene.value();
    Station station = scene.Locate(Terminal{m_node});
    station.position = place;
    if (const Neighbourhood* neighbourhood = scene.GetNeighbourhood())
    {
        station.exposure = neighbourhood->Expose(station);
    }
    // Links among relays are dear to trace, and left as broken where no packet or beacon takes one.
    const RelayMesh& mesh = scene.GetMesh(station.piconet);
    const RelayMesh none(mesh.GetSketch(), {});
    std::map<float, LinkGraph::Newcomer> newcomers; // by ease
    double gainS = 0;
    for (size_t i = 0; i < m_flows.size(); ++i)
    {
        const LinkGraph& graph = draw.graphs[i];
        const auto [entry, fresh] = newcomers.try_emplace(graph.GetEase(),
                                                          draw.meshed ? mesh : none,
                                                          station,
                                                          graph.GetEase());
        LinkGraph::Newcomer& newcomer = entry->second;
        if (fresh && !draw.meshed && !mesh.GetRelays().empty())
        {
            newcomer.arriving = newcomer.leaving =
                RelayMesh::Costs(static_cast<Index>(mesh.GetRelays().size()) + 2, 1);
        }
        const LinkGraph::Gain gain = graph.Try(newcomer);
        const double cost = std::min(graph.GetCost(), gain.any);
        // A way of its own is a second chance, though not an independent one: shadows are shared.
        const double before = 1 - std::exp(-graph.GetCost());
        const double alone = 1 - std::exp(-gain.alone);
        const double loss = std::min(1 - std::exp(-cost),
                                     std::min(before, alone) * std::sqrt(std::max(before, alone)));
        gainS += m_flows[i].second * (Appraise(loss, cost, gain.schedule) -
                                      Appraise(before, graph.GetCost(), graph.GetScheduleCost()));
    }
    return gainS;
}

double
TrajectoryObjective::Outlook::GuessAfresh(Snapshot snapshot, const Point& place) const
{
    snapshot.positions[m_node] = place;
    const Scene scene = MakeScene(snapshot);
    double valueS = 0;
    for (const auto& [connection, weightS] : m_flows)
    {
        const LinkGraph graph = scene.GetGraph(scene.Locate(connection));
        valueS +=
            weightS *
            Appraise(1 - std::exp(-graph.GetCost()), graph.GetCost(), graph.GetScheduleCost());
    }
    return valueS;
}

double
TrajectoryObjective::Outlook::Guess(const Point& place) const
{
    double gainS = 0;
    for (const Draw& draw : m_draws)
    {
        gainS += draw.scene ? GuessAsNewcomer(draw, place) : GuessAfresh(draw.snapshot, place);
    }
    return gainS;
}

} // namespace ns3::uwb
