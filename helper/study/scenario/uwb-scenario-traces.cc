// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-traces.h"

#include "uwb-scenario-checks.h"

#include "ns3/uwb-heading.h"
#include "ns3/uwb-number-list.h"

namespace ns3::uwb
{

namespace
{

/** Calls a function if an entity is a node with a trace, and gives its error the origin. */
void
WithTrace(const Entity& entity, const std::function<void()>& step)
{
    const Setting* trace = FindSetting(entity.settings, "node.trace");
    try
    {
        if (trace != nullptr && !trace->value.empty())
        {
            step();
        }
    }
    catch (const InputError& error)
    {
        throw Locate(error, entity.settings, entity.origin);
    }
}

Tracks::const_iterator
FindTrack(const MovementFile& file, const std::string& path, const NodeConfig& config)
{
    const auto asked = config.GetTraceNode();
    const auto track = !asked && file.names.size() == 1
                           ? file.tracks.begin()
                           : file.tracks.find(NameLoggedNode(asked.value_or(config.name)));
    if (track != file.tracks.end())
    {
        return track;
    }
    const std::string nodes = path + ", which has " + ListNames(file.names, 5);
    throw InputError(
        "node.trace_node",
        asked ? "there is no node " + Printable(*asked) + " in " + nodes
              : "say which node to follow in " + nodes + ", or * for a group with one for each" +
                    (file.timed ? (file.format.rfind("a table", 0) == 0
                                       ? "; if those are no nodes, see node.trace_columns"
                                       : "")
                                : "; they stand, as there is no column for the time, "
                                  "which node.trace_columns would name"));
}

/** \return whether the keys move a track \throw InputError if that is out of range */
bool
FitTrack(const NodeConfig& config, Track& track)
{
    std::vector<double> offsetM{0, 0, 0};
    if (!config.traceOffset.empty())
    {
        offsetM = ReadNumbers("node.trace_offset", config.traceOffset, 2, true, "[x, y]");
    }
    else if (!config.traceScale && config.traceRotationDeg == 0)
    {
        return false;
    }
    // A quarter turn is exact.
    const double angle = M_PI / 180 * config.traceRotationDeg;
    const std::complex<double> turn(std::round(1e15 * std::cos(angle)) / 1e15,
                                    std::round(1e15 * std::sin(angle)) / 1e15);
    const double scale = config.traceScale.value_or(1);
    for (auto& [timeS, place] : track)
    {
        const std::complex<double> turned =
            turn * std::complex(ApplyUnit(place[0], scale), ApplyUnit(place[1], scale));
        place = {turned.real() + offsetM[0],
                 turned.imag() + offsetM[1],
                 ApplyUnit(place[2], scale) + (std::isnan(offsetM[2]) ? 0 : offsetM[2])};
        if (std::max({std::abs(place[0]), std::abs(place[1]), std::abs(place[2])}) > FARTHEST_M)
        {
            throw InputError(config.traceScale ? "node.trace_scale" : "node.trace_offset",
                             "it puts the track beyond " + FormatNumber(FARTHEST_M) + " m");
        }
    }
    return true;
}

} // namespace

void
FindMembers(const Settings& overrides,
            std::optional<LonLat> origin,
            ScenarioFiles& files,
            ScenarioDocument& document)
{
    for (Entity& entity : document.entities)
    {
        if (entity.kind != "node")
        {
            continue;
        }
        const Entity node = ScenarioDocument::Foresee(entity, overrides);
        WithTrace(node, [&] {
            const auto config = ReadEntity<NodeConfig>(node.settings);
            if (config.traceNode == EVERY_NODE && config.count)
            {
                throw InputError("node.count", "with trace_node = \"*\" the file gives the count");
            }
            if (config.traceNode == EVERY_NODE)
            {
                files.Announce(node);
                entity.members = files.LoadTrace(node, origin).names;
            }
        });
    }
}

void
AnnounceTraces(const ScenarioDocument& document, ScenarioFiles& files)
{
    for (const Entity& entity : document.entities)
    {
        WithTrace(entity, [&] { files.Announce(entity); });
    }
}

TraceFitter::TraceFitter(ScenarioFiles& files,
                         const std::optional<LonLat>& origin,
                         Scenario& scenario)
    : m_files(files),
      m_origin(scenario.origin ? scenario.origin : origin),
      m_scenario(scenario)
{
}

Track
TraceFitter::Follow(const Entity& entity, const NodeConfig& config)
{
    const MovementFile& file = m_files.LoadTrace(entity, m_origin);
    m_scenario.origin = file.origin ? file.origin : m_scenario.origin;
    Use& use =
        m_uses.try_emplace(&file, Use{m_files.Find(*FindSetting(entity.settings, "node.trace"))})
            .first->second;
    const auto found = use.tracks[m_scenario.nodes.size()] = FindTrack(file, use.path, config);
    Track track = StartAt(found->second, config.traceStartS);
    if (FitTrack(config, track))
    {
        for (const TrackPoint& point : track)
        {
            use.fitted.Include(point.position[0], point.position[1]);
        }
    }
    return track;
}

void
TraceFitter::Note() const
{
    for (const auto& [file, use] : m_uses)
    {
        NoteFile(*file, use);
        NoteMissedMovement(use);
    }
    NoteClocks();
    if (const auto& origin = m_scenario.origin)
    {
        m_scenario.notes.insert("x and y are metres east and north of longitude " +
                                FormatSignificant((*origin)[0], 10) + " and latitude " +
                                FormatSignificant((*origin)[1], 10) + "; see origin_deg");
    }
}

void
TraceFitter::NoteFile(const MovementFile& file, const Use& use) const
{
    constexpr double WIDEST_FLOOR_M = 1000;
    constexpr double FASTEST_MPS = 100;
    std::set<std::string>& notes = m_scenario.notes;
    notes.insert(file.notes.begin(), file.notes.end());
    const bool fitted = use.fitted.minX <= use.fitted.maxX;
    notes.insert(use.path + " is read as " + file.Describe() +
                 (fitted ? "; on the floor, " + SpellExtent(use.fitted) : ""));
    std::set<std::string> followed;
    std::vector<const Track*> unscaled;
    bool huge = false;
    for (const auto& [node, entry] : use.tracks)
    {
        const auto& [name, track] = *entry;
        if (followed.insert(name).second && !m_scenario.nodes[node].config.traceScale &&
            !file.origin)
        {
            unscaled.push_back(&track);
            huge =
                huge ||
                (file.timed ? MeasureTrackM(track) >
                                  FASTEST_MPS * std::max(track.back().timeS - track[0].timeS, 1.0)
                            : std::max(file.extent.maxX - file.extent.minX,
                                       file.extent.maxY - file.extent.minY) > WIDEST_FLOOR_M);
        }
    }
    NoteDegrees("the coordinates in " + use.path, unscaled, m_scenario);
    if (huge)
    {
        notes.insert("in metres, the nodes of " + use.path +
                     (file.timed ? " go faster than 100 m/s" : " are over 1 km apart") +
                     "; for millimetres, set the node's trace_scale to 0.001");
    }
    std::vector<std::string> unused;
    std::copy_if(file.names.begin(),
                 file.names.end(),
                 std::back_inserter(unused),
                 [&](const std::string& name) { return followed.count(name) == 0; });
    if (!unused.empty())
    {
        // Names before numbers, since a misspelt one is what the user has to see.
        std::stable_partition(unused.begin(), unused.end(), [](const std::string& name) {
            return !ParseNumber(name);
        });
        notes.insert("no node follows " + ListNames(unused) + " of " + use.path);
    }
}

void
TraceFitter::NoteMissedMovement(const Use& use) const
{
    std::vector<std::string> late;
    std::vector<std::string> over;
    double firstS = HUGE_VAL;
    double lastS = 0;
    for (const auto& [node, track] : use.tracks)
    {
        const NodeConfig& config = m_scenario.nodes[node].config;
        const auto movingS = FindMovingS(track->second);
        if (movingS && movingS->first >= config.traceStartS + m_scenario.durationS)
        {
            late.push_back(config.name);
            firstS = std::min(firstS, movingS->first);
        }
        else if (movingS && movingS->second <= config.traceStartS)
        {
            over.push_back(config.name);
            lastS = std::max(lastS, movingS->second);
        }
    }
    if (!late.empty())
    {
        m_scenario.notes.insert("the movement of " + ListNames(late) + " begins at " +
                                FormatNumber(firstS) + " s of " + use.path +
                                ", after the run has ended; set the node's trace_start_s to the "
                                "time in the file at which the run starts");
    }
    if (!over.empty())
    {
        m_scenario.notes.insert("the movement of " + ListNames(over) + " is over at " +
                                FormatNumber(lastS) + " s of " + use.path +
                                ", before trace_start_s");
    }
}

void
TraceFitter::NoteClocks() const
{
    constexpr double TOGETHER_S = 0.01;
    std::set<std::pair<double, std::string>> startsS; // what each file's clock shows at time 0
    for (const auto& [file, use] : m_uses)
    {
        for (const auto& [node, track] : use.tracks)
        {
            if (file->clockS)
            {
                startsS.emplace(*file->clockS + m_scenario.nodes[node].config.traceStartS,
                                use.path);
            }
        }
    }
    if (startsS.empty())
    {
        return;
    }
    const auto& [firstS, first] = *startsS.begin();
    const auto& [lastS, last] = *startsS.rbegin();
    if (first != last && lastS - firstS > TOGETHER_S)
    {
        m_scenario.notes.insert("each file's clock counts from its own first row; to keep " +
                                first + " in step with " + last + ", add " +
                                FormatFixed(lastS - firstS, 3) +
                                " s to the trace_start_s of its nodes");
    }
}

} // namespace ns3::uwb
