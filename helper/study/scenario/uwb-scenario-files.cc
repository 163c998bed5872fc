// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-files.h"

#include "ns3/uwb-material.h"
#include "ns3/uwb-number-list.h"
#include "ns3/uwb-stage.h"

#include <boost/algorithm/string.hpp>

namespace ns3::uwb
{

namespace
{

DrawingRequest
MakeDrawingRequest(const Settings& globals, const std::vector<Entity>& layers)
{
    const auto config = ReadEntity<ScenarioConfig>(globals);
    DrawingRequest request{config.wallsScale,
                           PlanPoint::Zero(),
                           ReadOrigin(globals),
                           config.wallsLevel};
    if (!config.wallsOffset.empty())
    {
        request.offsetM =
            PlanPoint(ReadNumbers("walls_offset", config.wallsOffset, 2, false, "[x, y]").data());
    }
    for (const Entity& entity : layers)
    {
        try
        {
            const auto& layer = request.layers.emplace_back(
                ReadEntity<LayerConfig>(WithPlainMaterial(entity.settings)));
            if (layer.lossDb && layer.material != "auto" && layer.material != "none")
            {
                throw InputError("layer.loss_db", "give a loss or a material, not both");
            }
        }
        catch (const InputError& error)
        {
            throw Locate(error, entity.settings, entity.origin);
        }
    }
    return request;
}

/** \return the values of some settings as one text */
std::string
SpellValues(const Settings& settings, std::initializer_list<const char*> keys)
{
    std::string text;
    for (const char* key : keys)
    {
        const Setting* setting = FindSetting(settings, key);
        text += (setting != nullptr ? setting->value : "") + '\0';
    }
    return text;
}

} // namespace

std::optional<LonLat>
ReadOrigin(const Settings& globals)
{
    const Setting* setting = FindSetting(globals, "origin_deg");
    if (setting == nullptr || setting->value.empty())
    {
        return std::nullopt;
    }
    const auto numbers =
        ReadNumbers(setting->key, setting->value, 2, false, "[longitude, latitude]");
    if (!IsOnGlobe({numbers[0], numbers[1]}))
    {
        throw InputError(setting->key,
                         "expected [longitude, latitude], not " + Quote(setting->value));
    }
    return LonLat{numbers[0], numbers[1]};
}

ScenarioFiles::ScenarioFiles(InputFile scenario)
{
    m_files.push_back(std::move(scenario));
}

std::filesystem::path
ScenarioFiles::Find(const Setting& setting) const
{
    // A path that was typed in the shell may also be relative to where it was typed.
    std::error_code ignored;
    const bool typed = setting.origin.compare(0, 2, "--") == 0;
    return typed && std::filesystem::exists(setting.value, ignored)
               ? std::filesystem::path(setting.value)
               : m_files[0].path.parent_path() / setting.value;
}

std::vector<std::filesystem::path>
ScenarioFiles::FindEach(const Setting& setting) const
{
    const bool list =
        boost::starts_with(setting.value, "[") && boost::ends_with(setting.value, "]");
    std::vector<std::filesystem::path> paths;
    for (const std::string& item : list ? ReadItems(setting.value) : std::vector{setting.value})
    {
        paths.push_back(Find({setting.key,
                              list ? boost::trim_copy_if(item, boost::is_any_of("\"")) : item,
                              setting.origin}));
    }
    return paths;
}

void
ScenarioFiles::Keep(InputFile file)
{
    if (std::none_of(m_files.begin(), m_files.end(), [&](const InputFile& known) {
            return known.path.native() == file.path.native();
        }))
    {
        m_files.push_back(std::move(file));
    }
}

const WallFile*
ScenarioFiles::LoadWalls(const Settings& globals, const std::vector<Entity>& layers)
{
    const Setting* setting = FindSetting(globals, "walls");
    DrawingRequest request;
    try
    {
        request = MakeDrawingRequest(globals, layers);
    }
    catch (const InputError& error)
    {
        throw error.GetKey().empty() ? error : Locate(error, globals, m_files[0].path.string());
    }
    if (setting == nullptr || setting->value.empty())
    {
        return nullptr;
    }
    const std::filesystem::path path = Find(*setting);
    std::string key =
        path.string() + '\0' +
        SpellValues(globals, {"walls_scale", "walls_offset", "walls_level", "origin_deg"});
    for (const Entity& layer : layers)
    {
        for (const Setting& own : layer.settings)
        {
            key += own.key + '=' + own.value + '\0';
        }
    }
    if (m_walls.count(key) == 0)
    {
        try
        {
            RunStage(DescribeReading(path),
                     "a file with fewer walls, or a part of it (walls_level, layer.NAME.skip)",
                     [&] {
                         InputStream stream(path, MAX_DRAWING_MB);
                         m_walls[key] = ReadWallFile(stream, request);
                         Keep(stream.Finish());
                     });
        }
        catch (const InputError& error)
        {
            throw setting->Blame(error.what());
        }
    }
    return &m_walls[key];
}

ScenarioFiles::Trace&
ScenarioFiles::FindTrace(const Entity& node)
{
    const auto config = ReadEntity<NodeConfig>(node.settings);
    const std::filesystem::path path = Find(*FindSetting(node.settings, "node.trace"));
    const std::string key = path.string() + (config.traceScale ? "\n" : "\t") +
                            SpellValues(node.settings, {"node.trace_columns", "node.trace_tick_s"});
    const TrackRequest request{{},
                               false,
                               config.traceColumns,
                               config.traceTickS,
                               config.traceScale.has_value()};
    return m_traces.try_emplace(key, Trace{path, request, {}}).first->second;
}

void
ScenarioFiles::Announce(const Entity& node)
{
    Trace& trace = FindTrace(node);
    const std::string name =
        ReadEntity<NodeConfig>(node.settings).GetTraceNode().value_or(node.name);
    const bool fresh =
        name == EVERY_NODE
            ? !std::exchange(trace.request.wantsAll, true)
            : trace.request.wanted.insert(NameLoggedNode(name)).second && !trace.request.wantsAll;
    if (fresh && trace.file && trace.file->names.size() > 1)
    {
        trace.file.reset();
    }
}

const MovementFile&
ScenarioFiles::LoadTrace(const Entity& node, std::optional<LonLat>& origin)
{
    Trace& trace = FindTrace(node);
    if (!trace.file ||
        (trace.file->origin && origin != trace.file->origin && origin != trace.request.origin))
    {
        try
        {
            trace.request.origin = origin;
            RunStage(DescribeReading(trace.path),
                     "a shorter or thinner log, or fewer of its nodes (node.NAME.trace_node)",
                     [&] {
                         InputStream stream(trace.path, MAX_LOG_MB);
                         trace.file = ReadMovementFile(stream, trace.request);
                         Keep(stream.Finish());
                     });
        }
        catch (const InputError& error)
        {
            throw error.GetKey().empty() ? InputError("node.trace", error.what()) : error;
        }
    }
    if (trace.file->names.empty())
    {
        throw InputError("node.trace",
                         trace.path.string() + " has no nodes" +
                             (trace.file->notes.empty() ? "" : "; " + *trace.file->notes.begin()));
    }
    origin = origin ? origin : trace.file->origin;
    return *trace.file;
}

const PathFiles&
ScenarioFiles::LoadPaths(const PathRequest& request)
{
    std::string key = SpellNumbers({request.band.lowHz,
                                    request.band.highHz,
                                    request.stepS.value_or(0),
                                    request.gainDb,
                                    request.silentIfUnlisted ? 1.0 : 0.0});
    key.append(request.antennas.begin(), request.antennas.end());
    for (const auto& texts : {request.names,
                              request.fileNames,
                              std::vector<std::string>(request.files.begin(), request.files.end())})
    {
        key += '\n' + Join(texts, std::string(1, '\0'));
    }
    if (m_paths.count(key) == 0)
    {
        try
        {
            PathFiles read = ReadPathFiles(request);
            for (InputFile& file : std::exchange(read.files, {}))
            {
                Keep(std::move(file));
            }
            m_paths[key] = std::move(read);
        }
        catch (const InputError& error)
        {
            throw InputError("channel.paths", error.what());
        }
    }
    return m_paths[key];
}

} // namespace ns3::uwb
