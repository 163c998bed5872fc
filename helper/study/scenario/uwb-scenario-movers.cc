// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-movers.h"

#include "ns3/uwb-random.h"

#include <boost/algorithm/string/predicate.hpp>

namespace ns3::uwb
{

namespace
{

std::string
SpellPlace(const Point& point)
{
    return "[" + FormatNumber(point[0]) + ", " + FormatNumber(point[1]) + "]";
}

void
CheckRoomToWalk(const FloorRouter& floor)
{
    constexpr int TRIES = 1000;
    const Area& area = floor.GetBounds();
    Rng rng(1);
    for (int i = 0; i < TRIES; ++i)
    {
        if (floor.IsFree({area.minX + rng.Uniform() * (area.maxX - area.minX),
                          area.minY + rng.Uniform() * (area.maxY - area.minY),
                          0}))
        {
            return;
        }
    }
    throw InputError("area",
                     "nodes that walk at random keep " + FormatNumber(WALL_CLEARANCE_M) +
                         " m from walls, which leaves them no room");
}

void
CheckFollowersTask(const Scenario::Node& node, const Scenario& scenario)
{
    const std::string name = Quote(node.config.name);
    if (!node.role.relay)
    {
        throw InputError("node.mobility",
                         "only a relay can follow; give " + name + " relay = true");
    }
    if (node.config.follow.empty())
    {
        throw InputError("node.mobility",
                         "say which flow " + name + " serves, as follow = \"FLOW\"");
    }
    const Scenario::Flow& flow = scenario.FindFollowed(node);
    if (&scenario.nodes[flow.from] == &node || &scenario.nodes[flow.to] == &node)
    {
        throw InputError("node.follow", name + " is an end of that flow, and cannot relay it");
    }
    if (scenario.nodes[flow.from].role.piconet != node.role.piconet)
    {
        throw InputError("node.follow",
                         name + " would never hear that flow, which is in another piconet");
    }
    if (scenario.network.cooperation.helloIntervalS == 0 && scenario.routing == Routing::NONE &&
        scenario.CountRelaysInRow() > 0)
    {
        throw InputError("node.mobility",
                         name + " finds and ranges the flow's ends by their hellos, but "
                                "cooperation.hello_interval_s is 0");
    }
}

/** \return whether a node is ever audible from within the area, if no wall were in the way */
bool
CouldBeHeard(const Scenario::Node& node, const Scenario& scenario)
{
    Area visited{FARTHEST_M, FARTHEST_M, -FARTHEST_M, -FARTHEST_M};
    for (const TrackPoint& point : node.track)
    {
        visited.Include(point.position[0], point.position[1]);
    }
    const Area& area = scenario.area;
    const Point nearest = (node.track.empty() ? area : visited).Clamp({area.minX, area.minY, 0});
    const double gapM = GetFloorDistanceM(nearest, area.Clamp(nearest));
    if (gapM == 0)
    {
        return true;
    }
    const NetworkConfig& network = scenario.network;
    const auto radio = network.GetRadio(network.scheme);
    const auto source = network.MakeSource({});
    const double z = scenario.GetUsualHeightM();
    return radio->IsAudible(
        network.linkBudget.GetCn0Hz(radio->GetScheme(Rate::DATA),
                                    *source,
                                    source->GetBestPath({0, 0, z}, {gapM, 0, z}),
                                    network.linkBudget));
}

void
CheckFollowersReach(const Scenario::Node& node, Scenario& scenario)
{
    const Scenario::Flow& flow = scenario.FindFollowed(node);
    std::vector<std::string> unheard;
    for (const size_t end : {flow.from, flow.to})
    {
        if (!CouldBeHeard(scenario.nodes[end], scenario))
        {
            unheard.push_back(Quote(scenario.nodes[end].config.name));
        }
    }
    const std::string problem = Quote(node.config.name) + " can never hear " +
                                Join(unheard, " or ") +
                                ", since all of the area is out of the radio's reach from there";
    if (unheard.size() == 2)
    {
        throw InputError("node.follow", problem);
    }
    if (!unheard.empty())
    {
        scenario.notes.insert(problem);
    }
}

void
NoteFollowersSpeed(const Scenario::Node& node, Scenario& scenario)
{
    constexpr int MOMENTS_TRIED = 16;
    constexpr double LEAST_SHARE = 1.0 / 3; // of the way to go
    constexpr double LEAST_WAY_M = 1;
    const Scenario::Flow& flow = scenario.FindFollowed(node);
    const Area& area = scenario.area;
    double wayM = 0;
    for (int i = 0; i <= MOMENTS_TRIED; ++i)
    {
        const double timeS =
            flow.config.startS + (flow.stopS - flow.config.startS) * i / MOMENTS_TRIED;
        Point middle{};
        for (const size_t end : {flow.from, flow.to})
        {
            // A random walker may be in any corner.
            const Track& track = scenario.nodes[end].track;
            const Point corner{i % 2 == 0 ? area.minX : area.maxX,
                               i % 4 < 2 ? area.minY : area.maxY,
                               0};
            middle =
                AddScaled(middle, 0.5, track.empty() ? corner : StartAt(track, timeS)[0].position);
        }
        wayM = std::max(wayM, GetFloorDistanceM(node.track[0].position, area.Clamp(middle)));
    }
    if (const double coveredM = node.config.speedMps * flow.stopS;
        wayM > LEAST_WAY_M && coveredM < LEAST_SHARE * wayM)
    {
        scenario.notes.insert(Quote(node.config.name) + " is too slow to matter: at " +
                              FormatNumber(node.config.speedMps) + " m/s it covers " +
                              FormatSignificant(coveredM, 2) +
                              " m before the flow stops, whose middle is up to " +
                              FormatSignificant(wayM, 2) + " m from its start; see node.speed_mps");
    }
}

} // namespace

void
CheckRobotsStart(const Scenario::Node& node, const Scenario& scenario, const FloorRouter& floor)
{
    const Point& start = node.track[0].position;
    const std::string starts = Quote(node.config.name) + " starts at " + SpellPlace(start);
    const char* key = !node.config.waypoints.empty() ? "node.waypoints"
                      : !node.config.trace.empty()   ? "node.trace"
                                                     : "node.position";
    if (!scenario.area.Holds(start))
    {
        throw InputError(key, starts + ", outside the area");
    }
    for (size_t zone = 0; zone < scenario.forbidden.size(); ++zone)
    {
        if (scenario.forbidden[zone].Holds(start))
        {
            throw InputError(key, starts + ", inside forbidden zone " + std::to_string(zone + 1));
        }
    }
    if (!floor.StepClear(start))
    {
        throw InputError(key,
                         starts + ", from where it cannot get " + FormatNumber(WALL_CLEARANCE_M) +
                             " m clear of the walls");
    }
}

std::optional<std::string>
DescribeConfinement(const Scenario::Node& node, const Scenario& scenario, const FloorRouter& floor)
{
    constexpr int MAX_TRIES = 8;
    int tries = 0;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        for (const size_t end : {flow.from, flow.to})
        {
            const Track& track = scenario.nodes[end].track;
            const auto place = track.empty() || tries == MAX_TRIES
                                   ? std::nullopt
                                   : floor.StepClear(track[0].position);
            if (place && floor.FindWay(node.track[0].position, *place))
            {
                return std::nullopt;
            }
            tries += place ? 1 : 0;
        }
    }
    if (tries < 2)
    {
        return std::nullopt;
    }
    return "walls or zones shut " + Quote(node.config.name) +
           " off from the ends of the flows; a door needs a gap of over " +
           FormatNumber(2 * WALL_CLEARANCE_M) + " m";
}

bool
IsStartAndFollow(const Setting& old, const std::string& key, const std::string& value)
{
    const auto is = [](const std::string& text, const char* word) {
        return boost::iequals(text, word, std::locale::classic());
    };
    return (old.key == "node.mobility" && is(old.value, "follow") && key == "node.position") ||
           (old.key == "node.position" && key == "node.mobility" &&
            (is(value, "follow") || is(value, "none")));
}

void
PrepareMovers(const ScenarioDocument& document,
              const std::string& path,
              ScenarioFloor& floor,
              Scenario& scenario)
{
    auto node = scenario.nodes.begin();
    for (const Entity& entity : document.entities)
    {
        if (entity.kind != "node")
        {
            continue;
        }
        try
        {
            if (node->track.empty() && !scenario.walls.empty() && !scenario.walkersFloor)
            {
                scenario.walkersFloor = floor.GetRouter(scenario.area, false);
                CheckRoomToWalk(*scenario.walkersFloor);
            }
            if (node->Follows() && !scenario.followersFloor)
            {
                scenario.followersFloor = floor.GetRouter(scenario.area, true);
            }
            if (node->Follows())
            {
                CheckFollowersTask(*node, scenario);
                CheckRobotsStart(*node, scenario, *scenario.followersFloor);
                CheckFollowersReach(*node, scenario);
                NoteFollowersSpeed(*node, scenario);
                if (const auto note =
                        DescribeConfinement(*node, scenario, *scenario.followersFloor))
                {
                    scenario.notes.insert(*note);
                }
            }
        }
        catch (const InputError& error)
        {
            throw error.GetKey() == "area" ? Locate(error, document.globals, path)
                                           : Locate(error, entity.settings, entity.origin);
        }
        ++node;
    }
}

} // namespace ns3::uwb
