// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-track-log.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_LOGGED_NODES = 1000000;
constexpr size_t MAX_KEPT_POINTS = 20000000;

/** Gives each point without a height that of the one before it, or else of the first with one. */
void
FillHeights(Track& track)
{
    const auto known = std::find_if(track.begin(), track.end(), [](const TrackPoint& point) {
        return !std::isnan(point.position[2]);
    });
    double heightM = known == track.end() ? 0 : known->position[2];
    for (TrackPoint& point : track)
    {
        heightM = point.position[2] = std::isnan(point.position[2]) ? heightM : point.position[2];
    }
}

} // namespace

TrackLog::TrackLog(std::string name, const TrackRequest& asked)
    : path(std::move(name)),
      request(asked)
{
}

size_t
TrackLog::Find(const std::string& name)
{
    if (const auto known = m_numbers.find(name); known != m_numbers.end())
    {
        return known->second;
    }
    if (m_numbers.size() == MAX_LOGGED_NODES)
    {
        throw InputError("a file has at most " + std::to_string(MAX_LOGGED_NODES) +
                         " nodes; if its rows are one track, see node.trace_columns");
    }
    const std::string plain = NameLoggedNode(name);
    const auto [entry, fresh] =
        m_spellings.emplace(boost::to_lower_copy(plain, std::locale::classic()), m_wanted.size());
    if (fresh)
    {
        file.names.push_back(plain);
        m_wanted.push_back(request.wantsAll || request.wanted.count(plain) > 0);
    }
    else if (file.names[entry->second] != plain)
    {
        throw InputError("the nodes " + Quote(file.names[entry->second]) + " and " + Quote(plain) +
                         " differ only in letter case");
    }
    return m_numbers[name] = entry->second;
}

void
TrackLog::See(double timeS)
{
    file.firstS = std::min(file.firstS, timeS);
    file.lastS = std::max(file.lastS, timeS);
}

void
TrackLog::See(const Point& position)
{
    Area& box = file.extent;
    box = {std::fmin(box.minX, position[0]),
           std::fmin(box.minY, position[1]),
           std::fmax(box.maxX, position[0]),
           std::fmax(box.maxY, position[1])};
    file.heightsM = {std::fmin(file.heightsM.first, position[2]),
                     std::fmax(file.heightsM.second, position[2])};
}

void
TrackLog::Count(size_t points)
{
    if ((m_points += points) > MAX_KEPT_POINTS)
    {
        throw InputError("the tracks that nodes follow have more than " +
                         std::to_string(MAX_KEPT_POINTS) + " points");
    }
}

Point
TrackLog::Project(const LonLat& place)
{
    if (!IsOnGlobe(place))
    {
        throw InputError("the longitude " + FormatNumber(place[0]) + " and the latitude " +
                         FormatNumber(place[1]) + " are not in degrees");
    }
    file.origin = file.origin.value_or(request.origin.value_or(place));
    return ToLocal(place, *file.origin);
}

void
TrackLog::Add(size_t node, const TrackPoint& point)
{
    See(point.timeS);
    See(point.position);
    if (Keeps(node))
    {
        Count(1);
        m_samples[node].push_back(point);
    }
}

void
TrackLog::NoteGaps(const std::string& name, const Track& track)
{
    constexpr double LEAST_GAP_S = 1;
    constexpr double LEAST_STEPS = 20; // of the mean length of the others
    for (size_t i = 1; i < track.size() && track.size() > 10; ++i)
    {
        const double gapS = track[i].timeS - track[i - 1].timeS;
        const double stepS =
            (track.back().timeS - track[0].timeS - gapS) / static_cast<double>(track.size() - 2);
        if (gapS > std::max({LEAST_GAP_S, LEAST_STEPS * stepS, m_longestGapS}) &&
            track[i].position != track[i - 1].position)
        {
            m_longestGapS = gapS;
            m_gapNote = path + " has no position of " + Quote(name) + " from " +
                        SpellSpan(track[i - 1].timeS, track[i].timeS) +
                        " s, so it goes straight in that time";
        }
    }
}

void
TrackLog::Finish(const LogClock& clock)
{
    const double shiftS = clock.GetOriginS() ? file.firstS : 0;
    if (const auto originS = clock.GetOriginS())
    {
        file.clockS = *originS + shiftS;
        file.firstS = 0;
        file.lastS -= shiftS;
    }
    size_t superseded = 0;
    double farthestM = 0;
    for (auto& [node, track] : m_samples)
    {
        if (track.empty() || !Keeps(node))
        {
            continue;
        }
        std::stable_sort(track.begin(), track.end(), [](const TrackPoint& a, const TrackPoint& b) {
            return a.timeS < b.timeS;
        });
        FillHeights(track);
        size_t kept = 0;
        for (TrackPoint point : track)
        {
            point.timeS -= shiftS;
            if (kept > 0 && point.timeS == track[kept - 1].timeS)
            {
                const double apartM = std::sqrt(GetSquareM(track[--kept].position, point.position));
                superseded += apartM > 0 ? 1 : 0;
                farthestM = std::max(farthestM, apartM);
            }
            track[kept++] = point;
        }
        track.resize(kept);
        NoteGaps(file.names[node], track);
        Put(node, std::move(track));
    }
    if (!m_gapNote.empty())
    {
        file.notes.insert(m_gapNote);
    }
    if (superseded > 0)
    {
        file.notes.insert(path + " repeats a node's time with another position, up to " +
                          FormatSignificant(farthestM, 3) + " m away; the last counts, and " +
                          SpellCount(superseded, "row") + (superseded == 1 ? " is" : " are") +
                          " passed over");
    }
}

void
TrackLog::Put(size_t node, Track track)
{
    if (Keeps(node))
    {
        file.tracks[file.names[node]] = std::move(track);
    }
}

} // namespace ns3::uwb
