// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-channel.h"

#include "ns3/uwb-channel-model.h"

#include <boost/algorithm/cxx11/all_of.hpp>
#include <boost/algorithm/cxx11/any_of.hpp>

namespace ns3::uwb
{

namespace
{

constexpr double ON_FLOOR_M = 1e-3; //!< the z of a node that takes off from the floor

/** \return the lowest and the highest z that any node is given */
std::pair<double, double>
FindHeightsM(const Scenario& scenario)
{
    std::pair<double, double> heightsM{0, 0};
    for (const Scenario::Node& node : scenario.nodes)
    {
        for (const TrackPoint& point : node.track)
        {
            heightsM = {std::fmin(heightsM.first, point.position[2]),
                        std::fmax(heightsM.second, point.position[2])};
        }
    }
    return heightsM;
}

/** \return whether a key of the statistical channel is stated, or else one of the traced */
bool
StatesChannelKey(const Settings& globals, bool statistical)
{
    return boost::algorithm::any_of(globals, [=](const Setting& setting) {
        return setting.key.rfind("channel.", 0) == 0 && setting.key != "channel.model" &&
               ChannelConfig::IsStatisticalKey(setting.key) == statistical;
    });
}

/** \return whether a scenario that leaves the model open has a reason of its own not to be traced
 */
bool
ShunsTracing(const Settings& globals, Scenario& scenario)
{
    if (StatesChannelKey(globals, true))
    {
        return true;
    }
    const auto bare = std::find_if(scenario.walls.begin(),
                                   scenario.walls.end(),
                                   [](const Wall& wall) { return wall.material.empty(); });
    if (bare != scenario.walls.end() &&
        boost::algorithm::any_of(scenario.walls,
                                 [](const Wall& wall) { return !wall.material.empty(); }))
    {
        scenario.notes.insert(
            "wall " + std::to_string(bare - scenario.walls.begin() + 1) +
            " has no material, so the channel is the statistical one; see channel.model");
    }
    // One that says nothing of a floor or a ceiling may count its heights from anywhere.
    const bool sunk = HaveMaterials(scenario.walls) && FindHeightsM(scenario).first < 0 &&
                      !StatesChannelKey(globals, false);
    if (sunk)
    {
        scenario.notes.insert("a node has a negative z, so there can be no floor, and the channel "
                              "is the statistical one; see channel.model");
    }
    return sunk;
}

/** \return the height of a drawing's storey, if most of its walls end there and nothing is higher
 */
std::optional<double>
FindStoreyM(const Scenario& scenario, double highestM)
{
    constexpr double LOWEST_STOREY_M = 2.2;
    if (!scenario.hasDrawing || scenario.walls.empty())
    {
        return std::nullopt;
    }
    std::map<double, double> lengthsM; // by height
    double wholeM = 0;
    for (const Wall& wall : scenario.walls)
    {
        const double lengthM = std::hypot(wall.toX - wall.fromX, wall.toY - wall.fromY);
        lengthsM[wall.heightM.value_or(0)] += wall.material == "metal" ? 0 : lengthM; // racks
        wholeM += lengthM;
    }
    const auto [heightM, lengthM] = *lengthsM.rbegin();
    return heightM >= LOWEST_STOREY_M && heightM > highestM && 2 * lengthM > wholeM
               ? std::optional(heightM)
               : std::nullopt;
}

void
GiveHeights(Scenario::Node& node, Scenario& scenario)
{
    const ChannelConfig& channel = scenario.network.channel;
    const bool hasFloor = channel.model == ChannelModel::TRACED && channel.ceilingM > 0.0;
    // Movement files, and those who think in a plane, write 0 for none.
    const bool typed = node.config.trace.empty();
    const bool flat =
        (hasFloor || !typed) && boost::algorithm::all_of(node.track, [](const TrackPoint& point) {
            return !(std::abs(point.position[2]) > 0);
        });
    for (TrackPoint& point : node.track)
    {
        double& z = point.position[2];
        if (flat && typed && z == 0)
        {
            scenario.notes.insert(
                "a z of 0 counts as none, so such nodes stand " + FormatNumber(USUAL_HEIGHT_M) +
                " m above the floor; for one that lies on it, give a few centimetres");
        }
        z = flat || std::isnan(z) ? scenario.GetUsualHeightM()
            : hasFloor && z == 0  ? ON_FLOOR_M
                                  : z;
        scenario.CheckHeight("", z);
    }
    if (node.track.empty())
    {
        scenario.CheckHeight("", scenario.GetUsualHeightM());
    }
}

} // namespace

void
SettleChannel(const Settings& globals,
              const std::vector<std::string>& nodeOrigins,
              Scenario& scenario)
{
    ChannelConfig& channel = scenario.network.channel;
    const ChannelConfig given = channel;
    if (channel.model == ChannelModel::AUTO && ShunsTracing(globals, scenario))
    {
        channel.model = ChannelModel::STATISTICAL;
    }
    const double highestM = FindHeightsM(scenario).second;
    const std::optional<double> restingM = SettleChannel(channel, scenario.walls).ceilingM;
    channel = SettleChannel(channel, scenario.walls, highestM);
    if (channel.ceilingM != restingM)
    {
        scenario.notes.insert(
            "a node at a height of " + FormatNumber(highestM) + " m puts the ceiling at " +
            FormatNumber(channel.ceilingM.value_or(0)) + " m; see channel.ceiling_m");
    }
    if (const auto storeyM = FindStoreyM(scenario, highestM);
        !given.ceilingM && storeyM && storeyM < channel.ceilingM)
    {
        channel.ceilingM = storeyM;
        scenario.notes.insert("most walls are " + FormatNumber(*storeyM) +
                              " m high, so the ceiling rests on them; see channel.ceiling_m");
    }
    for (auto& [key, value] : scenario.parameters)
    {
        if ((key == "channel.model" && given.model != channel.model) ||
            (key == "channel.ceiling_m" && given.ceilingM != channel.ceilingM))
        {
            value = ChannelConfig::GetParameters().Find(key)->Read(&channel);
            scenario.settledKeys.insert(key);
        }
    }
    for (size_t i = 0; i < scenario.nodes.size(); ++i)
    {
        try
        {
            GiveHeights(scenario.nodes[i], scenario);
        }
        catch (const InputError& error)
        {
            const NodeConfig& node = scenario.nodes[i].config;
            const char* key = !node.position.empty()    ? "position"
                              : !node.waypoints.empty() ? "waypoints"
                              : !node.trace.empty()     ? "trace"
                                                        : "mobility";
            throw InputError(nodeOrigins[i] + ": node." + key + " of " + Quote(node.name) + ": " +
                             error.GetProblem());
        }
    }
}

void
ChooseImport(const Settings& globals, Scenario& scenario)
{
    const auto config = ReadEntity<ImportConfig>(globals);
    ImportConfig::GetParameters().Describe(config, scenario.parameters);
    ChannelModel& model = scenario.network.channel.model;
    if (model == ChannelModel::IMPORTED && config.paths.empty())
    {
        throw InputError("channel.model", "an imported channel needs its files in channel.paths");
    }
    if (model == ChannelModel::AUTO && !config.paths.empty())
    {
        model = ChannelModel::IMPORTED;
        scenario.settledKeys.insert("channel.model");
        for (auto& [key, value] : scenario.parameters)
        {
            value = key == "channel.model" ? "imported" : value;
        }
    }
}

void
ImportChannel(const Settings& globals, const Band& band, ScenarioFiles& files, Scenario& scenario)
{
    if (scenario.network.channel.model != ChannelModel::IMPORTED)
    {
        return;
    }
    const auto config = ReadEntity<ImportConfig>(globals);
    PathRequest request{files.FindEach(*FindSetting(globals, "channel.paths")),
                        {},
                        {},
                        band,
                        config.stepS,
                        config.gainDb,
                        config.unlisted == "silent"};
    for (const Scenario::Node& node : scenario.nodes)
    {
        request.antennas.push_back(scenario.CountAntennas(request.names.size()));
        request.names.push_back(node.config.name);
        request.fileNames.push_back(node.config.pathsNode);
    }
    const PathFiles& paths = files.LoadPaths(request);
    scenario.network.channel.replay = paths.replay;
    scenario.notes.insert(paths.notes.begin(), paths.notes.end());
    if (paths.firstS > 0 && std::isfinite(paths.lastS))
    {
        scenario.notes.insert(paths.replay->source + " begins at " +
                              FormatSignificant(paths.firstS, 6) +
                              " s, and its first paths hold until then");
    }
    if (scenario.durationS > paths.lastS + 1e-6)
    {
        scenario.notes.insert(paths.replay->source + " ends at " +
                              FormatSignificant(paths.lastS, 6) +
                              " s, and its last paths hold for the rest of duration_s");
    }
}

void
NoteChangedModel(const Settings& globals, bool hadMaterials, Scenario& scenario)
{
    if (scenario.settledKeys.count("channel.model") == 0 || scenario.network.channel.replay)
    {
        return;
    }
    if (!hadMaterials && scenario.network.channel.model == ChannelModel::TRACED)
    {
        scenario.notes.insert("the settings give every wall a material, so the channel is traced "
                              "in place of the statistical one; see channel.model");
    }
    // If only some have lost theirs, ShunsTracing() has named one.
    if (hadMaterials && !StatesChannelKey(globals, true) &&
        boost::algorithm::all_of(scenario.walls,
                                 [](const Wall& wall) { return wall.material.empty(); }))
    {
        scenario.notes.insert("the settings leave no wall a material, so the channel is "
                              "statistical in place of traced; see channel.model");
    }
}

} // namespace ns3::uwb
