// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario.h"

#include "ns3/uwb-mask.h"
#include "ns3/uwb-material.h"
#include "ns3/uwb-robot.h"

namespace ns3::uwb
{

namespace
{

constexpr const char* IDLE =
    "coverage takes one node and the relays, and place replaces the relays";
constexpr const char* PARKED = "a follower moves only in a run in which relays carry packets";

} // namespace

const ParameterTable<ScenarioConfig>&
ScenarioConfig::GetParameters()
{
    using C = ScenarioConfig;
    static const auto table =
        ParameterTable<C>()
            .Number("format", &C::format, {1, SCENARIO_FORMAT})
            .Help("The version of the file format.")
            .Number("duration_s", &C::durationS, {0.001, LONGEST_S, "s"})
            .Help("The simulated time.")
            .If([](auto&, auto& u) { return u.traffic || u.spansRun || u.steers; }, NOT_TO_COMMAND)
            .Number("warmup_s", &C::warmupS, {0, LONGEST_S, "s"})
            .Help("The time before 0 in which the network forms, with the nodes at their starting "
                  "places; auto is what the MAC and the routing need, and 0 a cold start.")
            .When(RUNS_TRAFFIC)
            .Text("area", &C::area, "[x, y, x, y] in m")
            .Help("Two corners of the floor, within which nodes walk at random or follow; else the "
                  "box round the nodes and walls.")
            .When(USES_FLOOR)
            .If([](auto&,
                   auto& u) { return u.walksAtRandom || u.follows || u.draws || !u.traffic; },
                "no node walks at random or follows, and no floor is drawn")
            .Text("walls", &C::walls, "a path")
            .Help("A CSV file of further walls, with the columns x1, y1, x2, y2, and any of "
                  "loss_db, material, thickness_m and height_m.")
            .When(USES_FLOOR)
            .Choice("routing", &C::routing, {"none", "aodv", "olsr"})
            .Help("One hop to every node, or one of ns-3's routing protocols on all nodes.")
            .When(RECEIVES)
            .Choice("baseline",
                    &C::baseline,
                    {"none",
                     "direct",
                     "slow",
                     "rate-control",
                     "fingers",
                     "decode-forward",
                     "aodv",
                     "olsr"})
            .Help("Replaces the scheme with a simpler system; sweep it to compare them on the same "
                  "channels.");
    return table;
}

const ParameterTable<WallConfig>&
WallConfig::GetParameters()
{
    using C = WallConfig;
    static const auto table = ParameterTable<C>()
                                  .Text("wall.from", &C::from, "[x, y] in m")
                                  .Help("One end.")
                                  .When(USES_FLOOR)
                                  .Text("wall.to", &C::to, "[x, y] in m")
                                  .Help("The other end.")
                                  .When(USES_FLOOR)
                                  .Number("wall.loss_db", &C::lossDb, {0, 1000, "dB"})
                                  .Help("What a link loses in the wall; auto is that of its "
                                        "material, or without one a steeper path loss exponent.")
                                  .When(USES_FLOOR)
                                  .Choice("wall.material", &C::material, GetMaterialNames())
                                  .Help("What it is made of.")
                                  .When(USES_FLOOR)
                                  .Number("wall.thickness_m", &C::thicknessM, {0.001, 5, "m"})
                                  .Help("How thick that is; auto is usual for the material.")
                                  .When(USES_FLOOR)
                                  .Number("wall.height_m", &C::heightM, {0.01, 1e4, "m"})
                                  .Help("Its height above the floor; auto reaches the ceiling.")
                                  .When(USES_FLOOR)
                                  .If(&Usage::traced, "only to a traced channel");
    return table;
}

const ParameterTable<ZoneConfig>&
ZoneConfig::GetParameters()
{
    constexpr const char* UNHEEDED = "only to place and trajectory, and to relays that follow";
    const auto heeds = [](const ZoneConfig&, const Usage& u) {
        return u.places || u.steers || u.follows;
    };
    static const auto table = ParameterTable<ZoneConfig>()
                                  .Text("forbidden.from", &ZoneConfig::from, "[x, y] in m")
                                  .Help("One corner of a rectangle in which place puts no relay, "
                                        "and which no follower and no planned path enters.")
                                  .If(heeds, UNHEEDED)
                                  .Text("forbidden.to", &ZoneConfig::to, "[x, y] in m")
                                  .Help("The opposite corner.")
                                  .If(heeds, UNHEEDED);
    return table;
}

const ParameterTable<NodeConfig>&
NodeConfig::GetParameters()
{
    using C = NodeConfig;
    const auto takesPart = [](const C&, const Usage& u) { return !u.idle; };
    const auto isLocated = [](const C&, const Usage& u) { return !u.idle || u.setsHeight; };
    static const auto table =
        ParameterTable<C>()
            .Text("node.name", &C::name, "text")
            .Help("What flows, results and --set call the node.")
            .Number("node.count", &C::count, {0, MAX_NODES})
            .Help("Makes so many nodes, NAME0, NAME1 and so on; auto is one, called NAME.")
            .Text("node.position", &C::position, "[x, y] or [x, y, z] in m")
            .Help("The node stands here, or starts here to follow.")
            .When(USES_FLOOR)
            .If(isLocated, IDLE)
            .Text("node.waypoints", &C::waypoints, "[[s, x, y], ...], with z if wanted")
            .Help("The node goes straight from each point to the next.")
            .When(USES_FLOOR)
            .If(isLocated, IDLE)
            .Choice("node.mobility",
                    &C::mobility,
                    {"none", "random-waypoint", "random-walk", "follow"})
            .Help("The node walks at random within the area, round the walls; or it is a relay "
                  "that steers itself.")
            .When(USES_FLOOR)
            .If(isLocated, IDLE)
            .If([](auto& c, auto& u) { return c.mobility != Mobility::FOLLOW || u.follows; },
                PARKED)
            .Text("node.follow", &C::follow, "a flow's name")
            .Help("The flow that such a relay moves to serve, by what it hears.")
            .When(USES_FLOOR)
            .If([](auto& c, auto&) { return c.mobility == Mobility::FOLLOW; },
                "only to mobility = follow")
            .If(&Usage::follows, PARKED)
            .Number("node.speed_mps", &C::speedMps, {0.001, 1000, "m/s"})
            .Help("The speed of a random walk, or the most that a follower can do. A relay that "
                  "states one has its path planned by trajectory.")
            .When(USES_FLOOR)
            .If(takesPart, IDLE)
            .If([](auto& c, auto& u) { return c.mobility != Mobility::NONE || u.planned; },
                "only to a node that walks at random or follows, and to the relays of trajectory")
            .If([](auto& c,
                   auto& u) { return c.mobility != Mobility::FOLLOW || u.follows || u.planned; },
                PARKED)
            .Number("node.pause_s", &C::pauseS, {0, LONGEST_S, "s"})
            .Help("The rest at each random waypoint.")
            .When(USES_FLOOR)
            .If(takesPart, IDLE)
            .If([](auto& c, auto&) { return c.mobility == Mobility::RANDOM_WAYPOINT; },
                "only to random waypoints")
            .Text("node.trace", &C::trace, "a path")
            .Help("The node follows this file: an ns-2 trace, BonnMotion's movements, or CSV.")
            .When(USES_FLOOR)
            .If(isLocated, IDLE)
            .Number("node.trace_node", &C::traceNode, {0, 1e9})
            .Help("Its number in that file, counting up through a group; auto is the file's only "
                  "node, or in CSV the one of its name.")
            .When(USES_FLOOR)
            .If(isLocated, IDLE)
            .Number("node.trace_start_s", &C::traceStartS, {-LONGEST_S, LONGEST_S, "s"})
            .Help("The time in that file at which the run starts; a negative one delays the "
                  "movement.")
            .When(USES_FLOOR)
            .If(isLocated, IDLE)
            .Number("node.tx", &C::tx, {1, MAX_ANTENNAS})
            .Help("Its own transmit antennas; auto is radio.tx. With one, it sends as direct does.")
            .If([](auto&, auto& u) { return u.floor || !u.receives; }, NOT_TO_COMMAND)
            .If(takesPart, IDLE)
            .When(MULTI_ANTENNA)
            .Number("node.rx", &C::rx, {1, MAX_ANTENNAS})
            .Help("Its own receive antennas; auto is radio.rx.")
            .When(USES_FLOOR)
            .If(takesPart, IDLE)
            .Number("node.battery_j", &C::batteryJ, {1e-6, 1e9, "J"})
            .Help("The energy after which its radio is off; auto is the mains.")
            .When(RUNS_TRAFFIC);
    return table;
}

const ParameterTable<FlowConfig>&
FlowConfig::GetParameters()
{
    using C = FlowConfig;
    static const auto table =
        ParameterTable<C>()
            .Text("flow.name", &C::name, "text")
            .Help("What results and --set call the flow.")
            .Text("flow.from", &C::from, "a node's name")
            .Help("The source.")
            .When(USES_FLOOR)
            .If([](auto&, auto& u) { return !u.idle || u.setsHeight; }, IDLE)
            .Text("flow.to", &C::to, "a node's name")
            .Help("The sink.")
            .When(USES_FLOOR)
            .If([](auto&, auto& u) { return !u.maps || u.setsHeight || u.loads; }, NOT_TO_COMMAND)
            .Choice("flow.protocol", &C::protocol, {"udp", "tcp"})
            .Help("The transport: over IPv4, or IPv6 under lr-wpan.")
            .When(RUNS_TRAFFIC)
            .Number("flow.rate_kbps", &C::rateKbps, {0.001, 1e7, "kb/s"})
            .Help("The rate of the payload. UDP needs one; auto lets TCP send all it can.")
            .When(COUNTS_LOAD)
            .Choice("flow.arrivals", &C::arrivals, {"constant", "poisson"})
            .Help("Packets at that rate come evenly, or at random.")
            .When(RUNS_TRAFFIC)
            .If([](auto& c, auto&) { return c.rateKbps.has_value(); }, "only to a flow with a rate")
            .Number("flow.packet_bytes", &C::packetBytes, {1, 1472, "bytes"})
            .Help("The payload of a datagram or a segment.")
            .When(COUNTS_LOAD)
            .Number("flow.start_s", &C::startS, {0, LONGEST_S, "s"})
            .Help("When the flow starts.")
            .When(COUNTS_LOAD)
            .Number("flow.stop_s", &C::stopS, {0, LONGEST_S, "s"})
            .Help("When it stops; auto is the end.")
            .When(COUNTS_LOAD)
            .Number("flow.outage_s", &C::outageS, {1e-6, LONGEST_S, "s"})
            .Help("A longer time without a delivery is an outage; auto is 0.1 s, or ten packets if "
                  "they take longer.")
            .When(RUNS_TRAFFIC);
    return table;
}

size_t
Scenario::FindNode(const std::string& key, const std::string& name) const
{
    std::vector<std::string> names;
    for (const Node& node : nodes)
    {
        if (node.config.name == name)
        {
            return names.size();
        }
        names.push_back(node.config.name);
    }
    throw InputError(key, DescribeUnknown("node", name, names));
}

const Scenario::Flow&
Scenario::FindFollowed(const Node& node) const
{
    std::vector<std::string> names;
    for (const Flow& flow : flows)
    {
        if (flow.config.name == node.config.follow)
        {
            return flow;
        }
        names.push_back(flow.config.name);
    }
    throw InputError("node.follow", DescribeUnknown("flow", node.config.follow, names));
}

size_t
Scenario::CountRelaysInRow() const
{
    return routing != Routing::NONE ? nodes.size()
                                    : UwbRobot::CountRelaysInRow(*network.GetRadio(network.scheme),
                                                                 network.cooperation.maxHops);
}

RadioConfig
Scenario::GetScheme(size_t node) const
{
    const NodeConfig& own = nodes[node].config;
    RadioConfig scheme = network.scheme;
    scheme.tx = own.tx ? own.tx : scheme.tx;
    scheme.rx = own.rx.value_or(scheme.rx);
    return scheme;
}

std::shared_ptr<const Radio>
Scenario::GetRadio(size_t node) const
{
    return network.GetRadio(GetScheme(node));
}

double
Scenario::GetUsualHeightM() const
{
    return network.channel.model == ChannelModel::TRACED ? USUAL_HEIGHT_M : 0;
}

void
Scenario::CheckHeight(const std::string& key, double heightM) const
{
    network.channel.CheckHeight(key, heightM);
}

bool
Scenario::RelaysPackets() const
{
    return (network.GetRadio(network.scheme)->GetRelayCounts().back() > 0 &&
            network.cooperation.FindsRelays()) ||
           network.cooperation.CountHops() > 1;
}

void
Scenario::CheckRelaying(const std::string& lacking) const
{
    if (!RelaysPackets() && network.cooperation.helloIntervalS == 0 &&
        network.cooperation.NeedsHellos(*network.GetRadio(network.scheme), true))
    {
        throw InputError("cooperation.hello_interval_s",
                         "with 0 nobody learns of relays, so there is " + lacking +
                             "; set it above 0");
    }
    if (!RelaysPackets())
    {
        throw InputError("radio.scheme",
                         network.scheme.scheme +
                             " with cooperation.relays = " + std::to_string(network.scheme.relays) +
                             " uses no relay, so there is " + lacking +
                             "; try ipc or "
                             "decode-forward, or cooperation.max_hops above 1");
    }
}

size_t
Scenario::FindCoordinator(size_t node) const
{
    std::optional<size_t> first;
    for (size_t i = 0; i < nodes.size(); ++i)
    {
        if (nodes[i].role.piconet == nodes[node].role.piconet)
        {
            if (nodes[i].role.coordinator)
            {
                return i;
            }
            first = first.value_or(i);
        }
    }
    return first.value_or(node);
}

bool
Scenario::CouldSleep() const
{
    for (size_t i = 0; routing == Routing::NONE && i < nodes.size(); ++i)
    {
        if (nodes[i].config.batteryJ && !nodes[i].role.relay && FindCoordinator(i) != i)
        {
            return true;
        }
    }
    return false;
}

double
Scenario::GetPeakDbm() const
{
    const auto common = network.GetRadio(network.scheme);
    double peakDbm = FindPeakDbm(*common, network.linkBudget);
    std::set<int> antennas{network.scheme.GetTx()};
    for (size_t node = 0; node < nodes.size(); ++node)
    {
        if (antennas.insert(GetScheme(node).GetTx()).second)
        {
            peakDbm = std::max(peakDbm, FindPeakDbm(*GetRadio(node), network.linkBudget));
        }
    }
    return peakDbm;
}

std::vector<Parameter>
Scenario::List()
{
    std::vector<Parameter> parameters;
    ScenarioConfig::GetParameters().List(parameters);
    NetworkConfig::GetParameters().List(parameters);
    WallConfig::GetParameters().List(parameters);
    ZoneConfig::GetParameters().List(parameters);
    NodeConfig::GetParameters().List(parameters);
    RoleConfig::GetParameters().List(parameters);
    FlowConfig::GetParameters().List(parameters);
    return parameters;
}

} // namespace ns3::uwb
