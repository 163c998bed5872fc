// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-loader.h"

#include "uwb-baseline.h"
#include "uwb-scenario-channel.h"
#include "uwb-scenario-movers.h"

#include "ns3/uwb-material.h"
#include "ns3/uwb-number-list.h"
#include "ns3/uwb-scheme-registry.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_SCENARIO_MB = 16;
constexpr size_t MAX_TRACE_MB = 512;
constexpr size_t MAX_FLOWS = 10000; //!< each takes a port
constexpr int MAX_TCP_BYTES = 1448; //!< what the MTU leaves beside the headers and timestamps
constexpr double MAX_PACKETS_PER_S = 1e6;
constexpr double MIN_SIDE_M = 0.1; //!< of an area to walk in

Track
ReadWaypoints(const std::string& list)
{
    Track track;
    for (const std::string& item : ReadItems(list))
    {
        const auto numbers = ReadNumbers("node.waypoints", item, 3, true, "points as [time, x, y]");
        if (numbers[0] < 0 || (!track.empty() && numbers[0] <= track.back().timeS))
        {
            throw InputError("node.waypoints",
                             "times must rise from 0 or later, but " + item + " does not");
        }
        track.push_back({numbers[0], {numbers[1], numbers[2], numbers[3]}});
    }
    return track;
}

template <class Config>
Config
ReadEntity(const Settings& settings)
{
    Config config;
    for (const Setting& setting : settings)
    {
        Config::GetParameters().Set(config, setting.key, setting.value);
    }
    return config;
}

/** Adds an entity's values under keys that hold its name, as --set takes them. */
template <class Config>
void
DescribeEntity(const Entity& entity, const Config& config, KeyValues& values)
{
    for (const Field& field : Config::GetParameters().GetFields())
    {
        const bool ofGroup = field.GetName() == "name" || field.GetName() == "count";
        if (!ofGroup && !field.Read(&config).empty())
        {
            values.emplace_back(entity.kind + "." + entity.name + "." + field.GetName(),
                                field.Read(&config));
        }
    }
}

void
Require(const Entity& entity, std::initializer_list<const char*> names)
{
    for (const std::string name : names)
    {
        if (FindSetting(entity.settings, entity.kind + "." + name) == nullptr)
        {
            throw InputError("this " + entity.kind + " needs '" + name + "'");
        }
    }
}

bool
HasAutoPulses(const RadioConfig& scheme)
{
    return !scheme.pulses && GetFamily(scheme).pulsed;
}

/** \return the fewest pulses that every one of these schemes allows, and needs at least */
int
FindCommonPulses(const std::vector<RadioConfig>& schemes)
{
    int minimum = 1;
    int step = 1;
    for (RadioConfig scheme : schemes)
    {
        const int own = scheme.GetPulses();
        minimum = std::max(minimum, own);
        try
        {
            scheme.pulses = own + 1;
            MakeScheme(scheme);
        }
        catch (const InputError&)
        {
            step = std::lcm(step, own); // it shares its pulses equally among its senders
        }
    }
    return (minimum + step - 1) / step * step;
}

void
ReadNetwork(const Settings& globals, const ScenarioConfig& config, Scenario& scenario)
{
    for (const Setting& setting : globals)
    {
        NetworkConfig::GetParameters().Set(scenario.network, setting.key, setting.value);
    }
    if (HasAutoPulses(scenario.network.scheme))
    {
        scenario.autoPulses = scenario.network.scheme.GetPulses();
    }
    scenario.routing = config.routing;
    scenario.baseline = config.baseline;
    ApplyBaseline(config.baseline, scenario);
    if (scenario.routing == Routing::NONE)
    {
        return;
    }
    if (scenario.network.mac.GetTraits().ipv6)
    {
        throw InputError(config.routing == Routing::NONE ? "baseline" : "routing",
                         "ns-3's AODV and OLSR are for IPv4, and lr-wpan carries only IPv6");
    }
    if (FindSetting(globals, "cooperation.broadcast_rate") == nullptr)
    {
        scenario.network.cooperation.broadcastRate = Rate::DATA;
    }
}

using WallLosses =
    std::map<std::pair<std::string, std::optional<double>>, double>; //!< by material and thickness

void
AddWall(const Entity& entity, const Band& band, WallLosses& lossesDb, Scenario& scenario)
{
    Require(entity, {"from", "to"});
    Settings settings = entity.settings;
    for (Setting& setting : settings)
    {
        setting.value =
            setting.key == "wall.material" ? NameMaterial(setting.value) : setting.value;
    }
    auto wall = ReadEntity<WallConfig>(settings);
    const auto from = ReadNumbers("wall.from", wall.from, 2, false, "[x, y]");
    const auto to = ReadNumbers("wall.to", wall.to, 2, false, "[x, y]");
    if (from[0] == to[0] && from[1] == to[1])
    {
        throw InputError("wall.to", "the wall has no length");
    }
    if (wall.lossDb && wall.material != "none")
    {
        throw InputError("wall.loss_db", "give a loss or a material, not both");
    }
    if (wall.thicknessM && wall.material == "none")
    {
        throw InputError("wall.thickness_m", "the wall has no material");
    }
    if (wall.material != "none")
    {
        const auto [known, fresh] = lossesDb.try_emplace({wall.material, wall.thicknessM});
        wall.lossDb = known->second =
            fresh ? GetWallLossDb(wall.material, wall.thicknessM, band) : known->second;
    }
    const Field& materials = *WallConfig::GetParameters().Find("wall.material");
    const size_t material = materials.ReadChoice(wall.material);
    scenario.walls.push_back({from[0],
                              from[1],
                              to[0],
                              to[1],
                              wall.lossDb,
                              material > 0 ? materials.choices[material] : std::string_view(),
                              wall.thicknessM,
                              wall.heightM});
    DescribeEntity(entity, wall, scenario.parameters);
}

void
AddZone(const Entity& entity, Scenario& scenario)
{
    Require(entity, {"from", "to"});
    const auto zone = ReadEntity<ZoneConfig>(entity.settings);
    const auto from = ReadNumbers("forbidden.from", zone.from, 2, false, "[x, y]");
    const auto to = ReadNumbers("forbidden.to", zone.to, 2, false, "[x, y]");
    scenario.forbidden.emplace_back(Area{from[0], from[1], from[0], from[1]}).Include(to[0], to[1]);
    DescribeEntity(entity, zone, scenario.parameters);
}

/** Checks the antennas of the last node. */
void
CheckAntennas(const Scenario& scenario)
{
    try
    {
        scenario.GetRadio(scenario.nodes.size() - 1);
    }
    catch (const InputError& error)
    {
        throw InputError("node.tx", error.GetProblem());
    }
}

void
AddFlow(const Entity& entity, Scenario& scenario)
{
    Require(entity, {"from", "to"});
    const auto config = ReadEntity<FlowConfig>(entity.settings);
    const Scenario::Flow flow{config,
                              scenario.FindNode("flow.from", config.from),
                              scenario.FindNode("flow.to", config.to),
                              std::min(config.stopS.value_or(LONGEST_S), scenario.durationS)};
    if (flow.from == flow.to)
    {
        throw InputError("flow.to", "the flow ends where it starts");
    }
    if (scenario.nodes[flow.from].role.piconet != scenario.nodes[flow.to].role.piconet)
    {
        throw InputError("flow.to", "the two nodes are in different piconets");
    }
    if (config.startS >= flow.stopS)
    {
        throw InputError("flow.start_s",
                         "the flow must start before it stops, at " + FormatNumber(flow.stopS) +
                             " s");
    }
    if (config.protocol == Protocol::UDP && !config.rateKbps)
    {
        throw InputError("flow.rate_kbps", "a UDP flow needs a rate");
    }
    if (config.protocol == Protocol::TCP && config.packetBytes > MAX_TCP_BYTES)
    {
        throw InputError("flow.packet_bytes",
                         "a TCP segment holds at most " + std::to_string(MAX_TCP_BYTES) + " bytes");
    }
    if (125 * config.rateKbps.value_or(0) / config.packetBytes > MAX_PACKETS_PER_S)
    {
        throw InputError("flow.rate_kbps",
                         "that is more than " + FormatNumber(MAX_PACKETS_PER_S) +
                             " packets a second");
    }
    if (scenario.flows.size() == MAX_FLOWS)
    {
        throw InputError("a scenario has at most " + std::to_string(MAX_FLOWS) + " flows");
    }
    scenario.flows.push_back(flow);
    DescribeEntity(entity, config, scenario.parameters);
}

/** \return for each node or wall, where it was given its place */
std::vector<std::string>
ListOrigins(const ScenarioDocument& document, const std::string& kind)
{
    std::vector<std::string> origins;
    for (const Entity& entity : document.entities)
    {
        if (entity.kind == kind)
        {
            const Setting* position = FindSetting(entity.settings, "node.position");
            origins.push_back(position != nullptr ? position->origin : entity.origin);
        }
    }
    return origins;
}

/** Adds a file's walls to a document, numbered after its own. */
void
AppendWalls(const WallFile& file, ScenarioDocument& document)
{
    auto number = std::count_if(document.entities.begin(),
                                document.entities.end(),
                                [](const Entity& entity) { return entity.kind == "wall"; });
    for (const Entity& wall : file.walls)
    {
        document.entities.emplace_back(wall).name = std::to_string(++number);
    }
}

Area
FindArea(const std::string& given, const Scenario& scenario)
{
    Area area{FARTHEST_M, FARTHEST_M, -FARTHEST_M, -FARTHEST_M};
    bool mustHaveRoom = !given.empty();
    if (mustHaveRoom)
    {
        const auto corners = ReadNumbers("area", given, 4, false, "[x, y, x, y]");
        area.Include(corners[0], corners[1]);
        area.Include(corners[2], corners[3]);
    }
    else
    {
        for (const Wall& wall : scenario.walls)
        {
            area.Include(wall.fromX, wall.fromY);
            area.Include(wall.toX, wall.toY);
        }
        for (const Scenario::Node& node : scenario.nodes)
        {
            mustHaveRoom = mustHaveRoom || node.track.empty();
            for (const TrackPoint& point : node.track)
            {
                area.Include(point.position[0], point.position[1]);
            }
        }
    }
    if (mustHaveRoom && std::min(area.maxX - area.minX, area.maxY - area.minY) < MIN_SIDE_M)
    {
        throw InputError(
            "area",
            std::string(given.empty() ? "nodes that walk at random need one, " : "it must be ") +
                "at least " + FormatNumber(MIN_SIDE_M) + " m each way");
    }
    return area;
}

} // namespace

ScenarioLoader::ScenarioLoader(const std::filesystem::path& path,
                               const std::optional<std::string>& text)
    : m_files{text ? InputFile(path, *text) : InputFile(path, MAX_SCENARIO_MB)},
      m_document(m_files[0])
{
}

std::filesystem::path
ScenarioLoader::FindFile(const Setting& setting) const
{
    // A path that was typed in the shell may also be relative to where it was typed.
    std::error_code ignored;
    const bool typed = setting.origin.compare(0, 2, "--") == 0;
    return typed && std::filesystem::exists(setting.value, ignored)
               ? std::filesystem::path(setting.value)
               : m_files[0].path.parent_path() / setting.value;
}

const Setting*
ScenarioLoader::FindWalls(const Settings& overrides) const
{
    const Setting* setting = FindSetting(overrides, "walls");
    setting = setting != nullptr ? setting : FindSetting(m_document.globals, "walls");
    return setting == nullptr || setting->value.empty() ? nullptr : setting;
}

void
ScenarioLoader::LoadWalls(const Settings& overrides,
                          ScenarioDocument& document,
                          std::set<std::string>& notes)
{
    const Setting* setting = FindWalls(overrides);
    if (setting == nullptr)
    {
        return;
    }
    const std::filesystem::path path = FindFile(*setting);
    if (m_walls.count(path) == 0)
    {
        try
        {
            InputFile file(path, MAX_SCENARIO_MB);
            m_walls[path] = ReadWallFile(file);
            m_files.push_back(std::move(file));
        }
        catch (const InputError& error)
        {
            throw setting->Blame(error.what());
        }
    }
    notes.insert(m_walls[path].notes.begin(), m_walls[path].notes.end());
    if (m_walls[path].walls.empty())
    {
        notes.insert(setting->value + " has no walls");
    }
    AppendWalls(m_walls[path], document);
}

ScenarioDocument
ScenarioLoader::Resolve(const Settings& overrides) const
{
    ScenarioDocument document = m_document;
    if (const Setting* walls = FindWalls(overrides))
    {
        const std::filesystem::path path = FindFile(*walls);
        const auto known = m_walls.find(path);
        AppendWalls(known != m_walls.end() ? known->second
                                           : ReadWallFile(InputFile(path, MAX_SCENARIO_MB)),
                    document);
    }
    const auto filed =
        static_cast<ptrdiff_t>(document.entities.size() - m_document.entities.size());
    document.Apply(overrides);
    const auto firstFiled = document.entities.end() - filed;
    if (std::all_of(firstFiled, document.entities.end(), [](const Entity& wall) {
            return wall.settings.back().origin == wall.origin;
        }))
    {
        document.entities.erase(firstFiled, document.entities.end());
    }
    else
    {
        Settings& globals = document.globals;
        globals.erase(std::remove_if(globals.begin(),
                                     globals.end(),
                                     [](const Setting& setting) { return setting.key == "walls"; }),
                      globals.end());
    }
    const auto anchor = [this](Settings& settings) {
        for (Setting& setting : settings)
        {
            if ((setting.key == "walls" || setting.key == "node.trace") && !setting.value.empty())
            {
                setting.value = std::filesystem::absolute(FindFile(setting));
            }
        }
    };
    anchor(document.globals);
    for (Entity& entity : document.entities)
    {
        anchor(entity.settings);
    }
    return document;
}

Track
ScenarioLoader::LoadTrace(const Entity& entity,
                          const NodeConfig& node,
                          size_t index,
                          TraceUses& uses)
{
    const std::filesystem::path path = FindFile(*FindSetting(entity.settings, "node.trace"));
    if (m_traces.count(path) == 0)
    {
        try
        {
            InputFile file(path, MAX_TRACE_MB);
            m_traces[path] = ReadMovementFile(file);
            m_files.push_back(std::move(file));
        }
        catch (const InputError& error)
        {
            throw InputError("node.trace", error.what());
        }
    }
    const auto& tracks = m_traces[path].tracks;
    if (tracks.empty())
    {
        throw InputError("node.trace", path.string() + " has no nodes");
    }
    const auto track =
        !node.traceNode && tracks.size() == 1
            ? tracks.begin()
            : tracks.find(node.traceNode ? std::to_string(*node.traceNode) : entity.name);
    if (track == tracks.end())
    {
        const auto [first, last] =
            std::minmax_element(tracks.begin(), tracks.end(), [](const auto& a, const auto& b) {
                return std::pair(a.first.size(), a.first) < std::pair(b.first.size(), b.first);
            });
        throw InputError("node.trace_node",
                         (node.traceNode
                              ? "there is no node " + std::to_string(*node.traceNode) + " in "
                              : "say which node to follow in ") +
                             path.string() + ", whose nodes run from " + Printable(first->first) +
                             " to " + Printable(last->first));
    }
    TraceUse& use = uses[path];
    use.file = &m_traces[path];
    use.tracks[index] = track;
    return StartAt(track->second, node.traceStartS);
}

void
ScenarioLoader::AddNode(const Entity& entity, Scenario& scenario, TraceUses& uses)
{
    Scenario::Node node{ReadEntity<NodeConfig>(entity.settings),
                        ReadEntity<RoleConfig>(entity.settings),
                        {}};
    NodeConfig& config = node.config;
    config.name = entity.name;
    if (node.Follows() &&
        (config.position.empty() || !config.waypoints.empty() || !config.trace.empty()))
    {
        throw InputError("node.mobility",
                         "a follower finds its own way, so it needs a position to start from, and "
                         "takes neither waypoints nor a trace");
    }
    const std::array ways{!config.position.empty(),
                          !config.waypoints.empty(),
                          config.mobility != Mobility::NONE && !node.Follows(),
                          !config.trace.empty()};
    if (std::count(ways.begin(), ways.end(), true) != 1)
    {
        throw InputError("node " + Quote(entity.name) +
                         " needs exactly one of position, waypoints, mobility and trace");
    }
    if ((config.traceNode || config.traceStartS != 0) && config.trace.empty())
    {
        throw InputError(config.traceNode ? "node.trace_node" : "node.trace_start_s",
                         "the node has no trace");
    }
    if (!config.position.empty())
    {
        const auto numbers = ReadNumbers("node.position", config.position, 2, true, "[x, y]");
        node.track = {{0, {numbers[0], numbers[1], numbers[2]}}};
    }
    else if (!config.waypoints.empty())
    {
        node.track = ReadWaypoints(config.waypoints);
    }
    else if (!config.trace.empty())
    {
        node.track = LoadTrace(entity, config, scenario.nodes.size(), uses);
    }
    config.statesSpeed = FindSetting(entity.settings, "node.speed_mps") != nullptr;
    scenario.nodes.push_back(std::move(node));
}

Scenario
ScenarioLoader::Load(const Settings& overrides)
{
    ScenarioDocument document = m_document;
    Scenario scenario;
    LoadWalls(overrides, document, scenario.notes);
    const bool hadMaterials = StatesMaterials(document);
    document.Apply(overrides);
    scenario.setBy = std::move(document.setBy);
    const std::string path = m_files[0].path.string();
    TraceUses uses;
    const Entity* current = nullptr;
    try
    {
        const auto config = ReadEntity<ScenarioConfig>(document.globals);
        scenario.durationS = config.durationS;
        scenario.warmupS = config.warmupS;
        ReadNetwork(document.globals, config, scenario);
        // Held, so that the nodes with the same antennas share it.
        const auto radio = scenario.network.GetRadio(scenario.network.scheme);
        scenario.network.framing = radio->GetFraming(); // as its MAC needs it
        NetworkConfig::GetParameters().Describe(scenario.network, scenario.parameters);
        ScenarioConfig::GetParameters().Describe(config, scenario.parameters);

        std::set<std::pair<std::string, std::string>> names;
        std::set<int> coordinated;
        WallLosses lossesDb;
        std::stable_partition(document.entities.begin(),
                              document.entities.end(),
                              [](const Entity& entity) { return entity.kind != "flow"; });
        for (const Entity& entity : document.entities)
        {
            current = &entity;
            if (!names.emplace(entity.kind, entity.name).second)
            {
                throw InputError(entity.kind + ".name",
                                 "there are two called " + Quote(entity.name));
            }
            if ((entity.kind == "wall" || entity.kind == "forbidden") &&
                scenario.walls.size() + scenario.forbidden.size() == MAX_WALLS)
            {
                throw InputError("a scenario has at most " + std::to_string(MAX_WALLS) +
                                 " walls and forbidden zones");
            }
            if (entity.kind == "wall")
            {
                AddWall(entity, radio->GetBand(), lossesDb, scenario);
            }
            else if (entity.kind == "forbidden")
            {
                AddZone(entity, scenario);
            }
            else if (entity.kind == "flow")
            {
                AddFlow(entity, scenario);
            }
            else
            {
                AddNode(entity, scenario, uses);
                const Scenario::Node& node = scenario.nodes.back();
                if (node.role.coordinator && !coordinated.insert(node.role.piconet).second)
                {
                    throw InputError("node.coordinator", "the piconet has a coordinator already");
                }
                CheckAntennas(scenario);
                DescribeEntity(entity, node.config, scenario.parameters);
                DescribeEntity(entity, node.role, scenario.parameters);
            }
        }
        current = nullptr;
        SettleChannel(document.globals, ListOrigins(document, "node"), scenario);
        NoteChangedModel(document.globals, hadMaterials, scenario);
        for (size_t node = 0; node < scenario.nodes.size(); ++node)
        {
            scenario.GetRadio(node)->CheckChannel(scenario.network.channel,
                                                  !scenario.walls.empty());
        }
        scenario.area = FindArea(config.area, scenario);
        scenario.statesArea = !config.area.empty();
    }
    catch (const InputError& error)
    {
        throw current != nullptr ? Locate(error, current->settings, current->origin)
                                 : Locate(error, document.globals, path);
    }
    for (const auto& [file, use] : uses)
    {
        NoteTrace(file.string(), use, scenario);
    }
    CheckFloor(ListOrigins(document, "node"), ListOrigins(document, "wall"), scenario);
    PrepareMovers(document, path, scenario);
    return scenario;
}

std::vector<Scenario>
ScenarioLoader::Load(const Sweep& sweep)
{
    std::vector<Scenario> scenarios;
    std::set<int> counts;
    for (size_t point = 0; point < sweep.GetSize(); ++point)
    {
        if (const auto pulses = scenarios.emplace_back(Load(sweep.GetSettings(point))).autoPulses)
        {
            counts.insert(*pulses);
        }
    }
    if (counts.size() < 2)
    {
        return scenarios;
    }

    // A slower point would reach further by that alone.
    std::vector<RadioConfig> schemes;
    for (size_t point = 0; point < scenarios.size(); ++point)
    {
        if (scenarios[point].autoPulses)
        {
            schemes.push_back(ReadEntity<RadioConfig>(Resolve(sweep.GetSettings(point)).globals));
        }
    }
    const int common = FindCommonPulses(schemes);
    const Setting pulses{"radio.pulses", std::to_string(common), "--sweep"};
    for (size_t point = 0; point < scenarios.size(); ++point)
    {
        Scenario& scenario = scenarios[point];
        if (scenario.autoPulses)
        {
            scenario = Load(Override(sweep.GetSettings(point), {pulses}));
            scenario.autoPulses = common;
            scenario.bySweep = {pulses};
            scenario.notes.insert("radio.pulses = auto stands for " + pulses.value +
                                  " at every point, so that the relays do not change the bit rate");
        }
    }
    return scenarios;
}

} // namespace ns3::uwb
