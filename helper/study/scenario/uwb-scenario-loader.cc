// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-loader.h"

#include "uwb-baseline.h"
#include "uwb-scenario-channel.h"
#include "uwb-scenario-checks.h"
#include "uwb-scenario-floor.h"
#include "uwb-scenario-movers.h"
#include "uwb-scenario-traces.h"

#include "ns3/uwb-number-list.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-stage.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_SCENARIO_MB = 16;
constexpr size_t MAX_FLOWS = 10000; //!< each takes a port
constexpr size_t MAX_RANGINGS = 10000;
constexpr int MAX_TCP_BYTES = 1448; //!< what the MTU leaves beside the headers and timestamps
constexpr double MAX_PACKETS_PER_S = 1e6;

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
    if (HasAutoPulses(scenario.network.scheme) && config.baseline != Baseline::HRP)
    {
        scenario.autoPulses = scenario.network.scheme.GetPulses();
    }
    scenario.routing = config.routing;
    scenario.baseline = config.baseline;
    ApplyBaseline(config.baseline, scenario);
    ApplySchemeDefaults(globals, scenario);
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

/** Checks the antennas of the last node, if it has its own. */
void
CheckAntennas(const Scenario& scenario)
{
    try
    {
        if (const NodeConfig& node = scenario.nodes.back().config; node.tx || node.rx)
        {
            scenario.GetRadio(scenario.nodes.size() - 1);
        }
    }
    catch (const InputError& error)
    {
        throw InputError("node.tx", error.GetProblem());
    }
}

/**
 * \param nodes their indices by name
 * \return a flow or a ranging, with its two nodes and the time at which it stops
 */
template <class Item>
Item
ReadPair(const Entity& entity, const std::map<std::string, size_t>& nodes, const Scenario& scenario)
{
    const auto config = ReadEntity<decltype(Item::config)>(entity.settings);
    const std::string& kind = entity.kind;
    const auto find = [&](const std::string& key, const std::string& name) {
        const auto found = nodes.find(name);
        return found != nodes.end() ? found->second : scenario.FindNode(key, name);
    };
    Item item{config,
              find(kind + ".from", config.from),
              find(kind + ".to", config.to),
              std::min(config.stopS.value_or(LONGEST_S), scenario.durationS)};
    if (item.from == item.to)
    {
        throw InputError(kind + ".to", "the " + kind + " ends where it starts");
    }
    if (scenario.nodes[item.from].role.piconet != scenario.nodes[item.to].role.piconet)
    {
        throw InputError(kind + ".to", "the two nodes are in different piconets");
    }
    if (config.startS >= item.stopS)
    {
        throw InputError(kind + ".start_s",
                         "the " + kind + " must start before it stops, at " +
                             FormatNumber(item.stopS) + " s");
    }
    return item;
}

/** \param nodes their indices by name */
void
AddRanging(const Entity& entity, const std::map<std::string, size_t>& nodes, Scenario& scenario)
{
    Require(entity, {"from", "to"});
    if (scenario.rangings.size() == MAX_RANGINGS)
    {
        throw InputError("a scenario has at most " + std::to_string(MAX_RANGINGS) +
                         " of [[ranging]]");
    }
    scenario.rangings.push_back(ReadPair<Scenario::Ranging>(entity, nodes, scenario));
    if (const double leastUs = scenario.network.framing.turnaroundUs;
        scenario.rangings.back().config.replyUs < leastUs)
    {
        throw InputError("ranging.reply_us",
                         "a radio cannot answer within its radio.turnaround_us, " +
                             FormatNumber(leastUs) + " us");
    }
    DescribeEntity(entity, scenario.rangings.back().config, scenario.parameters);
}

/** \param nodes their indices by name */
void
AddFlow(const Entity& entity, const std::map<std::string, size_t>& nodes, Scenario& scenario)
{
    Require(entity, {"from", "to"});
    const auto flow = ReadPair<Scenario::Flow>(entity, nodes, scenario);
    const FlowConfig& config = flow.config;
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

/** \return for each node, where it was given its place */
std::vector<std::string>
ListOrigins(const ScenarioDocument& document)
{
    std::vector<std::string> origins;
    for (const Entity& entity : document.entities)
    {
        if (entity.kind == "node")
        {
            const Setting* position = FindSetting(entity.settings, "node.position");
            origins.push_back(position != nullptr ? position->origin : entity.origin);
        }
    }
    return origins;
}

/** \return the overrides of walls, boxes and zones, or else all others */
Settings
SelectOverrides(const Settings& overrides, bool ofFloor)
{
    Settings selected;
    std::copy_if(overrides.begin(),
                 overrides.end(),
                 std::back_inserter(selected),
                 [&](const Setting& setting) { return FloorKeys::Covers(setting.key) == ofFloor; });
    return selected;
}

void
AddNode(const Entity& entity, TraceFitter& traces, Scenario& scenario)
{
    Scenario::Node node{ReadEntity<NodeConfig>(entity.settings),
                        ReadEntity<RoleConfig>(entity.settings),
                        {}};
    NodeConfig& config = node.config;
    config.name = entity.name;
    const bool imported = scenario.network.channel.model == ChannelModel::IMPORTED;
    if (node.Follows() &&
        (imported || config.position.empty() || !config.waypoints.empty() || !config.trace.empty()))
    {
        throw InputError(
            "node.mobility",
            imported ? "an imported channel is the same wherever a follower goes"
                     : "a follower finds its own way, so it needs a position to start from, and "
                       "takes neither waypoints nor a trace");
    }
    const std::array ways{!config.position.empty(),
                          !config.waypoints.empty(),
                          config.mobility != Mobility::NONE && !node.Follows(),
                          !config.trace.empty()};
    if (const auto count = std::count(ways.begin(), ways.end(), true);
        count > 1 || (count == 0 && !imported))
    {
        throw InputError("node " + Quote(entity.name) +
                         " needs exactly one of position, waypoints, mobility and trace");
    }
    for (const Field& field : TraceConfig::GetParameters().GetFields())
    {
        if (config.trace.empty() &&
            field.Read(static_cast<const TraceConfig*>(&config)) != field.initial)
        {
            throw InputError(field.key, "the node has no trace");
        }
    }
    if (!config.waypoints.empty())
    {
        node.track = ReadWaypoints(config.waypoints);
    }
    else if (!config.trace.empty())
    {
        node.track = traces.Follow(entity, config);
    }
    else if (!ways[2])
    {
        const auto numbers =
            ReadNumbers("node.position", ways[0] ? config.position : "0, 0", 2, true, "[x, y]");
        node.track = {{0, {numbers[0], numbers[1], numbers[2]}}};
    }
    config.statesSpeed = FindSetting(entity.settings, "node.speed_mps") != nullptr;
    scenario.nodes.push_back(std::move(node));
    CheckAntennas(scenario);
    DescribeEntity(entity, scenario.nodes.back().config, scenario.parameters);
    DescribeEntity(entity, scenario.nodes.back().role, scenario.parameters);
}

/** Adds a document's nodes, and then its flows and rangings. \throw InputError that names the
 * origin */
void
AddEntities(ScenarioDocument& document, TraceFitter& traces, Scenario& scenario)
{
    std::set<std::pair<std::string, std::string>> names;
    std::map<std::string, size_t> nodes;
    std::set<int> coordinated;
    std::stable_partition(document.entities.begin(),
                          document.entities.end(),
                          [](const Entity& entity) { return entity.kind == "node"; });
    for (const Entity& entity : document.entities)
    {
        try
        {
            if (!names.emplace(entity.kind, entity.name).second)
            {
                throw InputError(entity.kind + ".name",
                                 "there are two called " + Quote(entity.name));
            }
            if (entity.kind == "flow")
            {
                AddFlow(entity, nodes, scenario);
            }
            else if (entity.kind == "ranging")
            {
                AddRanging(entity, nodes, scenario);
            }
            else
            {
                nodes.emplace(entity.name, scenario.nodes.size());
                AddNode(entity, traces, scenario);
                const RoleConfig& role = scenario.nodes.back().role;
                if (role.coordinator && !coordinated.insert(role.piconet).second)
                {
                    throw InputError("node.coordinator", "the piconet has a coordinator already");
                }
            }
        }
        catch (const InputError& error)
        {
            throw Locate(error, entity.settings, entity.origin);
        }
    }
    for (const Entity& layer : document.layers)
    {
        DescribeEntity(layer,
                       ReadEntity<LayerConfig>(WithPlainMaterial(layer.settings)),
                       scenario.parameters);
    }
}

/** Gives each piconet its preamble code, if the scheme has such. \throw InputError with the origin
 */
void
AssignPreambleCodes(const ScenarioDocument& document, Scenario& scenario)
{
    Usage usage;
    scenario.network.scheme.Describe(usage);
    std::map<int, const NodeConfig*> stating; // by piconet
    for (size_t i = 0; usage.hrp && i < scenario.nodes.size(); ++i)
    {
        const NodeConfig& node = scenario.nodes[i].config;
        const int piconet = scenario.nodes[i].role.piconet;
        if (!node.preambleCode)
        {
            scenario.preambleCodes.try_emplace(piconet,
                                               scenario.network.scheme.GetCodeOfPiconet(piconet));
            continue;
        }
        const auto [first, fresh] = stating.try_emplace(piconet, &node);
        try
        {
            if (const NodeConfig& other = *first->second; other.preambleCode != node.preambleCode)
            {
                throw InputError("node.preamble_code",
                                 "a piconet has one code, but in piconet " +
                                     std::to_string(piconet) + " " + Quote(other.name) + " has " +
                                     std::to_string(other.preambleCode.value_or(0)) + " and " +
                                     Quote(node.name) + " has " +
                                     std::to_string(*node.preambleCode));
            }
            scenario.preambleCodes[piconet] = *node.preambleCode;
            if (fresh)
            {
                scenario.GetRadio(i);
            }
        }
        catch (const InputError& error)
        {
            // The nodes come first among the entities.
            const Entity& entity = document.entities[i];
            throw Locate(InputError("node.preamble_code", error.GetProblem()),
                         entity.settings,
                         entity.origin);
        }
    }
    if (scenario.preambleCodes.size() == 1 && stating.empty() &&
        scenario.preambleCodes.count(0) > 0)
    {
        scenario.preambleCodes.clear(); // it is the radio's own
    }
}

/** Takes what a file of walls has beside them. */
void
NoteWallFile(const WallFile& file, const std::string& name, Scenario& scenario)
{
    scenario.notes.insert(file.notes.begin(), file.notes.end());
    if (file.walls.empty())
    {
        scenario.notes.insert(name + " has no walls");
    }
    scenario.hasWallFile = true;
    scenario.hasDrawing = file.drawn;
    scenario.origin = file.origin;
}

} // namespace

ScenarioLoader::ScenarioLoader(const std::filesystem::path& path,
                               const std::optional<std::string>& text)
{
    RunStage(DescribeReading(path),
             "a shorter scenario, with its nodes in groups (node.NAME.count) and its walls in a "
             "file (walls)",
             [&] {
                 m_files = std::make_shared<ScenarioFiles>(text ? InputFile(path, *text)
                                                                : InputFile(path, MAX_SCENARIO_MB));
                 m_document = ScenarioDocument(GetFiles()[0]);
             });
    std::vector<Entity>& entities = m_document.entities;
    const auto first =
        std::stable_partition(entities.begin(), entities.end(), [](const Entity& entity) {
            return !FloorKeys::Covers(entity.kind);
        });
    std::move(first, entities.end(), std::back_inserter(m_floorEntities));
    entities.erase(first, entities.end());
}

const std::vector<InputFile>&
ScenarioLoader::GetFiles() const
{
    return m_files->GetAll();
}

ScenarioDocument
ScenarioLoader::Apply(const Settings& overrides, const WallFile*& walls) const
{
    ScenarioDocument document = m_document;
    const Settings globals = Override(document.globals, overrides);
    walls = m_files->LoadWalls(globals, document.OverrideLayers(overrides));
    FindMembers(overrides,
                walls != nullptr && walls->origin ? walls->origin : ReadOrigin(globals),
                *m_files,
                document);
    document.Apply(SelectOverrides(overrides, false));
    AnnounceTraces(document, *m_files);
    return document;
}

ScenarioFloor&
ScenarioLoader::FindFloor(const WallFile* walls, const Settings& overrides, const Band& band)
{
    const Settings own = SelectOverrides(overrides, true);
    std::pair<const WallFile*, KeyValues> key{walls, {}};
    for (const Setting& setting : own)
    {
        key.second.emplace_back(setting.key, setting.value);
    }
    const auto [first, end] = m_floors.equal_range(key);
    const auto known =
        std::find_if(first, end, [&](const auto& entry) { return entry.second->Suits(band); });
    if (known != end)
    {
        return *known->second;
    }
    const size_t count = m_floorEntities.size() + (walls != nullptr ? walls->walls.size() : 0);
    const auto floor = RunStage(
        "building a floor of " + SpellCount(count, "wall") +
            (m_floors.empty() ? "" : ", beside " + SpellCount(m_floors.size(), "other")),
        std::string("fewer walls (walls_level, layer.NAME.skip)") +
            (m_floors.empty() ? "" : ", or fewer values of --sweep that change them"),
        [&] { return std::make_shared<ScenarioFloor>(m_floorEntities, walls, own, band); });
    m_floors.emplace(key, floor);
    return *floor;
}

ScenarioDocument
ScenarioLoader::Resolve(const Settings& overrides) const
{
    const WallFile* walls = nullptr;
    ScenarioDocument document = Apply(overrides, walls);
    Settings& globals = document.globals;
    ScenarioDocument floor;
    floor.entities = m_floorEntities;
    if (const Settings own = SelectOverrides(overrides, true); !own.empty())
    {
        if (walls != nullptr)
        {
            AppendWalls(*walls, floor.entities);
        }
        floor.Apply(own);
    }
    const auto firstFiled = floor.entities.begin() + static_cast<ptrdiff_t>(m_floorEntities.size());
    const bool takesFile = std::any_of(firstFiled, floor.entities.end(), [](const Entity& wall) {
        return wall.settings.back().origin != wall.origin;
    });
    std::move(floor.entities.begin(),
              takesFile ? floor.entities.end() : firstFiled,
              std::back_inserter(document.entities));
    if (walls != nullptr && takesFile)
    {
        globals.erase(std::remove_if(globals.begin(),
                                     globals.end(),
                                     [](const Setting& setting) {
                                         return setting.key.rfind("walls", 0) == 0;
                                     }),
                      globals.end());
        document.layers.clear();
        if (const auto& origin = walls->origin)
        {
            globals.push_back({"origin_deg", SpellNumbers({(*origin)[0], (*origin)[1]}), ""});
        }
    }
    const auto anchor = [this](Settings& settings) {
        for (Setting& setting : settings)
        {
            if ((setting.key == "walls" || setting.key == "node.trace") && !setting.value.empty())
            {
                setting.value = std::filesystem::absolute(m_files->Find(setting));
            }
            else if (setting.key == "channel.paths" && !setting.value.empty())
            {
                std::vector<std::string> paths;
                for (const std::filesystem::path& path : m_files->FindEach(setting))
                {
                    paths.push_back(std::filesystem::absolute(path));
                }
                setting.value =
                    paths.size() == 1 ? paths[0] : "[\"" + Join(paths, "\", \"") + "\"]";
            }
        }
    };
    anchor(globals);
    for (Entity& entity : document.entities)
    {
        anchor(entity.settings);
    }
    return document;
}

Scenario
ScenarioLoader::Load(const Settings& overrides)
{
    const WallFile* walls = nullptr;
    const std::string loading = "loading " + GetFiles()[0].path.string();
    const std::string remedy =
        "fewer nodes (node.NAME.count), flows or walls, or fewer values of --sweep";
    ScenarioDocument document = RunStage(loading, remedy, [&] { return Apply(overrides, walls); });
    const auto count = [&](const char* kind) {
        return SpellCount(std::count_if(document.entities.begin(),
                                        document.entities.end(),
                                        [=](const Entity& entity) { return entity.kind == kind; }),
                          kind);
    };
    return RunStage(loading + " with " + count("node") + " and " + count("flow"), remedy, [&] {
        return Build(document, walls, overrides);
    });
}

Scenario
ScenarioLoader::Build(ScenarioDocument& document, const WallFile* walls, const Settings& overrides)
{
    const Settings& globals = document.globals;
    const std::string path = GetFiles()[0].path.string();
    const auto blameGlobals = [&](const std::function<void()>& step) {
        try
        {
            step();
        }
        catch (const InputError& error)
        {
            throw Locate(error, globals, path);
        }
    };
    Scenario scenario;
    scenario.setBy = std::move(document.setBy);
    ScenarioConfig config;
    std::shared_ptr<const Radio> radio; // held, so that the nodes with the same antennas share it
    blameGlobals([&] {
        config = ReadEntity<ScenarioConfig>(globals);
        scenario.durationS = config.durationS;
        scenario.warmupS = config.warmupS;
        ReadNetwork(globals, config, scenario);
        radio = scenario.network.GetRadio(scenario.network.scheme);
        scenario.network.framing = radio->GetFraming(); // as its MAC needs it
        NetworkConfig::GetParameters().Describe(scenario.network, scenario.parameters);
        ScenarioConfig::GetParameters().Describe(config, scenario.parameters);
        ChooseImport(globals, scenario);
    });
    if (walls != nullptr)
    {
        NoteWallFile(*walls, config.walls, scenario);
    }
    ScenarioFloor& floor = FindFloor(walls, overrides, radio->GetBand());
    floor.Furnish(scenario);
    TraceFitter traces(*m_files, ReadOrigin(globals), scenario);
    AddEntities(document, traces, scenario);
    AssignPreambleCodes(document, scenario);
    const std::vector<std::string> origins = ListOrigins(document);
    blameGlobals([&] {
        SettleChannel(globals, origins, scenario);
        ImportChannel(globals, radio->GetBand(), *m_files, scenario);
        NoteChangedModel(globals, floor.HadMaterials(), scenario);
        for (const auto& own : scenario.ListRadios())
        {
            own->CheckChannel(scenario.network.channel, !scenario.walls.empty());
        }
        scenario.area = FindArea(config.area, scenario);
        scenario.statesArea = !config.area.empty();
    });
    traces.Note();
    CheckFloor(origins, floor.GetIndex(), scenario);
    PrepareMovers(document, path, floor, scenario);
    return scenario;
}

std::vector<Scenario>
ScenarioLoader::Load(const Sweep& sweep)
{
    std::vector<Scenario> scenarios;
    std::set<int> counts;
    const std::vector<std::string> swept = sweep.GetKeys();
    if (std::any_of(swept.begin(), swept.end(), [](const std::string& key) {
            return key.rfind("node.", 0) == 0;
        }))
    {
        // So that one reading of a movement file finds the tracks of all points.
        const WallFile* walls = nullptr;
        for (size_t point = 0; point < sweep.GetSize(); ++point)
        {
            Apply(sweep.GetSettings(point), walls);
        }
    }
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
            schemes.push_back(
                ReadEntity<RadioConfig>(Override(m_document.globals, sweep.GetSettings(point))));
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
