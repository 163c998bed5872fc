// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-study-session.h"

#include "ns3/uwb-number-list.h"
#include "ns3/uwb-scenario-movers.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double SHORTEST_DRIVE_M = 0.5; //!< that can matter
constexpr double SLIGHT_GAIN = 0.005;
constexpr double OUTPACED = 0.2;      //!< a relay with less of a node's speed cannot follow it
constexpr double FARTHEST_STEP_M = 4; //!< of a node that the search still follows well
constexpr size_t DRAWN_WAYPOINTS = 500;

double
GetDriveReachM(const Scenario& scenario, size_t node)
{
    return scenario.nodes[node].config.speedMps * scenario.durationS;
}

/** \return a sentence on how little a relay gets about */
std::string
DescribeSlowness(const Scenario& scenario, size_t node)
{
    return "the speed is too low to matter: at " +
           FormatNumber(scenario.nodes[node].config.speedMps) + " m/s, " +
           Quote(scenario.nodes[node].config.name) + " gets only " +
           FormatSignificant(GetDriveReachM(scenario, node), 3) + " m far in " +
           FormatNumber(scenario.durationS) + " s";
}

size_t
FindFastest(const Scenario& scenario, const std::vector<size_t>& relays)
{
    return *std::max_element(relays.begin(), relays.end(), [&](size_t a, size_t b) {
        return GetDriveReachM(scenario, a) < GetDriveReachM(scenario, b);
    });
}

/** Says why driving gains nothing, if that is so. \param alone whether it is the only point \throw
 * InputError if it is, and no frame gets through at all */
void
NoteFutility(StudySession::Point& point, const TrajectoryResult& result, size_t fastest, bool alone)
{
    const Scenario& scenario = point.scenario;
    if (result.staying.lead.value >= SLIGHT_GAIN)
    {
        const NodeConfig& relay = scenario.nodes[fastest].config;
        if (result.parked.lead.value < SLIGHT_GAIN && result.score.value <= 1 - 2 * SLIGHT_GAIN &&
            !result.expected && relay.speedMps < OUTPACED * result.paceMps)
        {
            point.notes.insert(point.GetPrefix() + "the speed is too low to matter: at " +
                               FormatNumber(relay.speedMps) + " m/s, " + Quote(relay.name) +
                               " cannot keep up with a node that goes " +
                               FormatSignificant(result.paceMps, 3) +
                               " m/s, so no path beats driving to one place and parking");
        }
        return;
    }
    const Area& area = scenario.area;
    std::string why;
    if (result.score.value > 1 - 2 * SLIGHT_GAIN)
    {
        why = result.without.lead.value < SLIGHT_GAIN
                  ? "the flows need none of these relays, so no path gains anything"
                  : "the relays start where they serve the flows, so no path gains anything";
    }
    else if (GetDriveReachM(scenario, fastest) <
             std::max(SHORTEST_DRIVE_M,
                      std::hypot(area.maxX - area.minX, area.maxY - area.minY) / 10))
    {
        why = DescribeSlowness(scenario, fastest) +
              ", and no place so near helps more than its start";
    }
    else
    {
        why = std::string("no place that the relays can reach helps the flows") +
              (result.without.lead.value < SLIGHT_GAIN ? "" : " much more than their starts do") +
              (scenario.network.cooperation.selection == Selection::FIXED
                   ? ", and fixed selection takes only the first relays; try measured"
                   : "; try more relays with a higher cooperation.max_hops, a higher speed, or a "
                     "slower radio");
    }
    if (alone && std::max(result.score.value, result.given.score.value) < SLIGHT_GAIN)
    {
        throw InputError(why);
    }
    point.notes.insert(point.GetPrefix() + why);
}

void
NoteAssumptions(StudySession::Point& point, const TrajectoryResult& result)
{
    const Scenario& scenario = point.scenario;
    const FloorRouter floor(scenario.walls, scenario.forbidden, scenario.area);
    for (const TrajectoryResult::Relay& relay : result.relays)
    {
        const NodeConfig& node = scenario.nodes[relay.node].config;
        if (const auto note = DescribeConfinement(scenario.nodes[relay.node], scenario, floor))
        {
            point.notes.insert(*note);
        }
        if (!relay.canTakeGiven)
        {
            point.notes.insert(point.GetPrefix() + "the given path of " + Quote(node.name) +
                               " is faster than its speed, changes its height, or comes too near a "
                               "wall or into a zone, so it may score more than any plan");
        }
        if (node.mobility == Mobility::FOLLOW)
        {
            point.notes.insert(
                Quote(node.name) +
                " steers itself, which only run simulates; as given, it stands at its start");
        }
    }
    if (result.expected)
    {
        point.notes.insert("nodes that walk at random have no path that is known in advance, so "
                           "the plan is for where they are on average, and the scores are means "
                           "over runs; a relay that walks at random is not planned");
    }
    if (result.paceMps * result.stepS > FARTHEST_STEP_M)
    {
        point.notes.insert(point.GetPrefix() + "to bound its work the search looks only every " +
                           FormatSignificant(result.stepS, 3) + " s, in which a node goes " +
                           FormatSignificant(result.paceMps * result.stepS, 3) +
                           " m; a shorter duration_s gives a finer plan");
    }
    if (!result.converged)
    {
        point.notes.insert("the draws ran out before --precision");
    }
}

void
StoreTrajectories(StudySession::Point& point, const TrajectoryResult& result)
{
    const auto describe = [](const std::string& relay, const TrackPoint& waypoint) {
        const auto& [x, y, z] = waypoint.position;
        return Record{{"relay", relay}, {"time_s", waypoint.timeS}, {"x", x}, {"y", y}, {"z", z}};
    };
    for (const TrajectoryResult::Relay& relay : result.relays)
    {
        const Scenario::Node& node = point.scenario.nodes[relay.node];
        for (const TrackPoint& waypoint : relay.planned)
        {
            Record record = describe(node.config.name, waypoint);
            record.insert(record.end(),
                          {{"score", result.score},
                           {"score_parked", result.parked.score},
                           {"score_given", result.given.score}});
            point.tables["trajectories"].Add(record);
        }
        const Track given = EndAt(node.track, point.scenario.durationS);
        for (const auto& [plan, track] : {std::pair("parked", &relay.parked), {"given", &given}})
        {
            for (size_t i = 0; i < track->size(); i += track->size() / DRAWN_WAYPOINTS + 1)
            {
                Record record = describe(node.config.name, (*track)[i]);
                record.emplace_back("plan", plan);
                point.tables["rival_trajectories"].Add(record);
            }
        }
    }
    for (const auto& [name, rival] : {std::pair("parked", result.parked),
                                      {"parked from the start", result.placed},
                                      {"given", result.given},
                                      {"staying at the start", result.staying},
                                      {"without these relays", result.without}})
    {
        point.tables["comparisons"].Add(
            {{"placement", name}, {"score", rival.score}, {"lead", rival.lead}});
    }
    for (const auto& [plan, stretches] : result.overTime)
    {
        for (const TrajectoryResult::Stretch& stretch : stretches)
        {
            point.tables["trajectory_deliveries"].Add({{"plan", plan},
                                                       {"start_s", stretch.startS},
                                                       {"end_s", stretch.endS},
                                                       {"delivery", stretch.delivery}});
        }
    }
    point.tables["trajectory_searches"].Add({{"grid_m", result.cellM}, {"step_s", result.stepS}});
}

/** \return the scenario's file with the planned paths */
std::string
WritePlanned(ScenarioDocument document, const TrajectoryResult& result)
{
    for (const TrajectoryResult::Relay& relay : result.relays)
    {
        const std::string& name = result.scenario.nodes[relay.node].config.name;
        Settings& settings =
            std::find_if(document.entities.begin(),
                         document.entities.end(),
                         [&](const Entity& one) { return one.kind == "node" && one.name == name; })
                ->settings;
        const std::set<std::string> replaced{"node.position",
                                             "node.mobility",
                                             "node.follow",
                                             "node.pause_s",
                                             "node.trace",
                                             "node.trace_node",
                                             "node.trace_start_s"};
        settings.erase(
            std::remove_if(settings.begin(),
                           settings.end(),
                           [&](const Setting& old) { return replaced.count(old.key) > 0; }),
            settings.end());
        std::vector<std::string> waypoints;
        for (const auto& [timeS, at] : relay.planned)
        {
            waypoints.push_back("[" + SpellNumbers({timeS, at[0], at[1], at[2]}) + "]");
        }
        settings.push_back({"node.waypoints", "[" + Join(waypoints, ", ") + "]", ""});
        settings.push_back({"node.speed_mps",
                            FormatNumber(result.scenario.nodes[relay.node].config.speedMps),
                            ""});
    }
    document.PinFloor(result.scenario);
    return "# The relays' paths were planned by coop-uwb trajectory.\n" + document.Write();
}

} // namespace

void
Run(const TrajectoryCampaign& campaign, Front& front)
{
    const Call call("trajectory", campaign, front);
    StudySession session(call, campaign);
    Usage usage;
    usage.steers = true;
    session.FollowNodes(usage);
    session.Describe(campaign.trajectory);
    // No key's value tells a stated speed from the default.
    std::vector<std::string> stated;
    for (const Scenario::Node& node : session.GetScenarios()[0].nodes)
    {
        if (node.config.statesSpeed)
        {
            stated.push_back(node.config.name);
        }
    }
    session.Describe("stated_speeds", Join(stated, ", "));
    const bool alone = call.sweep.GetSize() == 1;
    const std::optional<int>& bits = campaign.study.frameBits;
    session.Run("Along which paths do the relays give the flows the best mean delivery of " +
                    (bits ? std::to_string(*bits) + "-bit frames?" : "their packets?"),
                campaign.trajectory.precision,
                [&](StudySession::Point& point) {
                    const Scenario& scenario = point.scenario;
                    const size_t fastest = FindFastest(scenario, ListPlannedRelays(scenario));
                    if (alone && GetDriveReachM(scenario, fastest) < SHORTEST_DRIVE_M)
                    {
                        throw InputError(
                            DescribeSlowness(scenario, fastest) +
                            "; raise speed_mps or duration_s, or see the command place");
                    }
                    const TrajectoryResult result =
                        PlanTrajectories(scenario,
                                         point.options,
                                         {campaign.trajectory.grid, point.precision});
                    NoteFutility(point, result, fastest, alone);
                    NoteAssumptions(point, result);
                    StoreTrajectories(point, result);
                    point.AddFlows(result.scenario, result.flows);
                    point.AddLoads(result.loads);
                    point.AddPlaces(result.scenario, std::nullopt);
                    const Settings settings =
                        Override(call.sweep.GetSettings(point.index), scenario.bySweep);
                    point.tables["placed_scenarios"].Add(
                        {{"content", WritePlanned(session.GetLoader().Resolve(settings), result)}});
                    return [result](const StudyOptions& later, size_t runs) {
                        return Confirm(later, result, runs);
                    };
                },
                {{"trajectories", "The waypoints"},
                 {"comparisons", "Other paths, and the planned ones' lead on the same fresh draws"},
                 {"planned_flows", "Each flow, at the first attempt"}});
}

} // namespace ns3::uwb
