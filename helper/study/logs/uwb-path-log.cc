// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-path-log.h"

#include "uwb-movement-file.h"

#include "ns3/uwb-sounder.h"
#include "ns3/uwb-stage.h"
#include "ns3/uwb-units.h"

#include <boost/algorithm/string/trim.hpp>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_SNAPSHOTS = 2000000;
constexpr size_t MAX_SNAPSHOT_RAYS = 1000000;
constexpr double LONGEST_DELAY_NS = 1e6;
constexpr double LONGEST_ECHO_NS = 2e4;
constexpr double FAINTEST_GAIN = 1e-15; //!< as an amplitude

/** Finds the first path and the mean gain of a snapshot. \return how long its strong echoes last */
double
SettleSnapshot(PathLog::Entry& entry, const Sounder& sounder)
{
    constexpr double FIRST_PATH_DB = 25; // below the strongest, as on a traced channel
    constexpr double LATE_SHARE = 0.01;
    ChannelSnapshot& snapshot = entry.snapshot;
    auto& rays = snapshot.rays;
    if (rays.empty())
    {
        snapshot.path = ChannelSnapshot().path;
        snapshot.path.distanceM = std::isnan(entry.firstNs) ? 0 : entry.firstNs * LIGHT_M_PER_NS;
        return 0;
    }
    std::stable_sort(rays.begin(), rays.end(), [](const auto& a, const auto& b) {
        return a.delayNs < b.delayNs;
    });
    rays.shrink_to_fit();
    if (rays.back().delayNs - rays[0].delayNs > LONGEST_ECHO_NS ||
        std::abs(entry.firstNs - rays[0].delayNs) > LONGEST_ECHO_NS)
    {
        throw InputError("its paths are more than " + FormatNumber(LONGEST_ECHO_NS) + " ns apart");
    }
    double strongest = 0;
    double energy = 0;
    double firstEnergy = 0; // between the first antennas
    for (const ChannelSnapshot::Arrival& ray : rays)
    {
        firstEnergy += ray.antennas[0] + ray.antennas[1] == 0 ? std::norm(ray.gain) : 0;
        strongest = std::max(strongest, std::norm(ray.gain));
        energy += std::norm(ray.gain);
    }
    const auto first = std::find_if(rays.begin(), rays.end(), [&](const auto& ray) {
        return std::norm(ray.gain) >= strongest * FromDb(-FIRST_PATH_DB);
    });
    const double firstNs = std::isnan(entry.firstNs) ? first->delayNs : entry.firstNs;
    const int pairs = snapshot.directed ? 1 : entry.antennas[0] * entry.antennas[1];
    double gain = firstEnergy / FromDb(entry.fadingDb);
    if (!(gain > 0))
    {
        gain = 1e-6 * energy / pairs; // for paths that cancel
        for (int pair = 0; pair < pairs; ++pair)
        {
            const auto own = snapshot.Trace(pair % entry.antennas[0], pair / entry.antennas[0]);
            gain += (own.size() == 1 ? own[0].gain * own[0].gain : sounder.GetGain(own)) / pairs;
        }
    }
    snapshot.path.distanceM = std::max(firstNs, 0.0) * LIGHT_M_PER_NS;
    snapshot.path.obstruction.lossDb = snapshot.path.shadowingDb - ToDb(gain);
    double late = 0;
    const auto last = std::find_if(rays.rbegin(), rays.rend(), [&](const auto& ray) {
        return (late += std::norm(ray.gain)) > LATE_SHARE * energy;
    });
    return last->delayNs - firstNs;
}

/** Makes the node that received the first. */
void
Reverse(PathLog::Entry& entry)
{
    std::swap(entry.antennas[0], entry.antennas[1]);
    for (ChannelSnapshot::Arrival& ray : entry.snapshot.rays)
    {
        std::swap(ray.cosines[0], ray.cosines[1]);
        std::swap(ray.antennas[0], ray.antennas[1]);
    }
}

std::string
DigestSnapshot(const ChannelSnapshot& snapshot)
{
    const Path& path = snapshot.path;
    std::vector<double> numbers{snapshot.timeS,
                                snapshot.rangeError,
                                path.distanceM,
                                path.obstruction.lossDb,
                                path.shadowingDb,
                                path.wallDelayNs};
    for (const auto& [delayNs, gain, meanPower, cosines, antennas] : snapshot.rays)
    {
        numbers.insert(numbers.end(),
                       {delayNs,
                        gain.real(),
                        gain.imag(),
                        meanPower,
                        cosines[0],
                        cosines[1],
                        256.0 * antennas[0] + antennas[1]});
    }
    return Digest({reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)});
}

} // namespace

PathLog::PathLog(const PathRequest& asked)
    : request(asked),
      clock(std::nullopt, "put its unit in the heading, as in time_ms"),
      m_called(asked.names.size()),
      m_shifter(asked.band),
      m_amplitude(FromDb(asked.gainDb / 2))
{
    for (size_t node = 0; node < asked.names.size(); ++node)
    {
        const std::string& name =
            asked.fileNames[node].empty() ? asked.names[node] : asked.fileNames[node];
        if (const auto [other, fresh] =
                m_nodes.emplace(NameLoggedNode(boost::trim_copy(name)), node);
            !fresh)
        {
            throw InputError(Quote(asked.names[other->second]) + " and " +
                             Quote(asked.names[node]) + " are both " + Quote(name) +
                             " in the files; see node.paths_node");
        }
    }
}

bool
PathLog::Knows(const std::string& name) const
{
    return m_nodes.count(NameLoggedNode(name)) > 0;
}

std::optional<size_t>
PathLog::FindNode(const std::string& name)
{
    constexpr size_t MAX_STRANGERS = 1000;
    // A quote keeps a spreadsheet from taking a name for a formula.
    const std::string plain =
        NameLoggedNode(name.rfind('\'', 0) == 0 && !Knows(name) ? name.substr(1) : name);
    const auto known = m_nodes.find(plain);
    const double number = known != m_nodes.end() ? static_cast<double>(known->second)
                                                 : ParseNumber(plain).value_or(-1);
    const auto node = static_cast<size_t>(std::clamp(number, 0.0, 1e9));
    if (static_cast<double>(node) != number || node >= m_called.size() ||
        (known == m_nodes.end() && !request.fileNames[node].empty()))
    {
        if (m_strangers.size() < MAX_STRANGERS)
        {
            m_strangers.insert(plain);
        }
        return std::nullopt;
    }
    if (!m_called[node].empty() && m_called[node] != plain)
    {
        throw InputError(Quote(m_called[node]) + " and " + Quote(plain) +
                         " both stand for the node " + Quote(request.names[node]) +
                         "; see node.paths_node");
    }
    m_called[node] = plain;
    return node;
}

PathLog::Entry&
PathLog::FindEntry(size_t from, size_t to, double timeS)
{
    if (from == to)
    {
        throw InputError("the path ends at the node at which it starts");
    }
    const auto [entry, fresh] =
        m_pairs[{from, to}].try_emplace(timeS, Entry{{timeS, m_shifter}, result.files.size()});
    if (fresh && ++m_entries > MAX_SNAPSHOTS)
    {
        throw InputError("the scenario's pairs have more than " + std::to_string(MAX_SNAPSHOTS) +
                         " snapshots");
    }
    if (entry->second.file != result.files.size())
    {
        throw InputError(result.files[entry->second.file].path.string() +
                         " has this pair at this time too");
    }
    return entry->second;
}

ChannelSnapshot::Arrival*
PathLog::Add(Entry& entry, double delayNs, std::complex<double> gain)
{
    constexpr double LARGEST_GAIN = 1e10;
    constexpr double EARLIEST_NS = -10; // an array's other antennas may be nearer than its first
    gain *= m_amplitude;
    if (std::abs(gain) < FAINTEST_GAIN)
    {
        return nullptr;
    }
    if (!(delayNs >= EARLIEST_NS && delayNs <= LONGEST_DELAY_NS && std::abs(gain) < LARGEST_GAIN))
    {
        throw InputError(!(std::abs(gain) < LARGEST_GAIN)
                             ? "the gain is out of all range"
                             : "a delay of " + FormatSignificant(1e-9 * delayNs, 6) +
                                   " s is not from 0 to 1 ms");
    }
    if (++m_rays > MAX_KEPT_RAYS || entry.snapshot.rays.size() == MAX_SNAPSHOT_RAYS)
    {
        throw InputError("the scenario's pairs have more than " + std::to_string(MAX_KEPT_RAYS) +
                         " paths, or more than " + std::to_string(MAX_SNAPSHOT_RAYS) +
                         " at one time");
    }
    return &entry.snapshot.rays.emplace_back(ChannelSnapshot::Arrival{delayNs, gain});
}

void
PathLog::NoteCarrier(const std::filesystem::path& path, double hz)
{
    const Band& band = request.band;
    if (hz < band.lowHz || hz > band.highHz)
    {
        result.notes.insert(path.string() + " gives paths at " + FormatSignificant(1e-9 * hz, 4) +
                            " GHz, outside the radio's band, and " +
                            "they are replayed as they are; in free space the band would have " +
                            FormatFixed(2 * ToDb(hz / band.GetCentreHz()), 1) +
                            " dB more, which channel.gain_db can add");
    }
}

PathFiles
PathLog::Finish()
{
    constexpr double RECIPROCAL_DB = 1;
    const Sounder sounder(request.band);
    const auto replay = std::make_shared<Replay>();
    replay->source =
        request.files[0].string() + (request.files.size() > 1 ? " with the other files" : "");
    replay->names = request.names;
    replay->silentIfUnlisted = request.silentIfUnlisted;
    for (auto& [nodes, entries] : m_pairs)
    {
        const std::string names =
            Quote(request.names[nodes.first]) + " to " + Quote(request.names[nodes.second]);
        for (auto& [timeS, entry] : entries)
        {
            try
            {
                replay->reachNs = std::max(replay->reachNs, SettleSnapshot(entry, sounder));
            }
            catch (const InputError& error)
            {
                throw InputError(replay->source + ", from " + names + " at " + FormatNumber(timeS) +
                                 " s: " + error.what());
            }
        }
        if (nodes.first < nodes.second)
        {
            continue;
        }
        // The channel is reciprocal, so the way back counts only at times that the way there lacks.
        Entries& there = m_pairs[{nodes.second, nodes.first}];
        for (auto& [timeS, entry] : entries)
        {
            Reverse(entry);
            const double lossDb = entry.snapshot.path.obstruction.lossDb;
            const auto [kept, fresh] = there.try_emplace(timeS, std::move(entry));
            if (std::abs(kept->second.snapshot.path.obstruction.lossDb - lossDb) > RECIPROCAL_DB)
            {
                result.notes.insert("some pairs of " + replay->source +
                                    " differ between their two directions by over 1 dB; "
                                    "the one from the scenario's earlier node serves for both");
            }
        }
        entries.clear();
    }
    for (auto& [nodes, entries] : m_pairs)
    {
        for (auto& [timeS, entry] : entries)
        {
            Replay::Pair& pair =
                replay->pairs.try_emplace(nodes, Replay::Pair{{}, {MAX_ANTENNAS, MAX_ANTENNAS}})
                    .first->second;
            for (size_t end = 0;
                 end < 2 && !entry.snapshot.directed && !entry.snapshot.rays.empty();
                 ++end)
            {
                pair.antennas.at(end) = std::min(pair.antennas.at(end), entry.antennas.at(end));
            }
            entry.snapshot.timeS -= clock.GetOriginS() ? earliestS : 0;
            replay->digest = Digest(replay->digest + std::to_string(nodes.first) + " " +
                                    std::to_string(nodes.second) + DigestSnapshot(entry.snapshot));
            pair.snapshots.push_back(std::move(entry.snapshot));
        }
        entries.clear();
    }
    Describe(*replay);
    result.replay = replay;
    return std::move(result);
}

void
PathLog::Describe(const Replay& replay)
{
    const std::string strangers = ListNames({m_strangers.begin(), m_strangers.end()});
    if (replay.pairs.empty())
    {
        throw InputError(replay.source + " has no pair of the nodes " + ListNames(request.names) +
                         (strangers.empty()
                              ? ""
                              : ", but has " + strangers +
                                    "; node.paths_node gives a node's name or number there"));
    }
    std::pair spanS{HUGE_VAL, -HUGE_VAL};
    double leastLossDb = HUGE_VAL;
    size_t rays = 0;
    bool flies = false;
    for (const auto& [nodes, pair] : replay.pairs)
    {
        const auto& all = pair.snapshots;
        spanS = {std::min(spanS.first, all[0].timeS), std::max(spanS.second, all.back().timeS)};
        result.lastS = all.size() == 1
                           ? result.lastS
                           : std::max(result.lastS, 2 * all.back().timeS - (all.end() - 2)->timeS);
        for (const ChannelSnapshot& snapshot : all)
        {
            rays += snapshot.rays.size();
            leastLossDb =
                std::min(leastLossDb, snapshot.path.obstruction.lossDb - snapshot.path.shadowingDb);
            flies = flies || (!snapshot.rays.empty() && snapshot.rays[0].delayNs > 0.2);
        }
    }
    result.firstS = spanS.first;
    result.lastS = result.lastS > 0 ? result.lastS : HUGE_VAL;
    std::vector<std::string> renamed;
    for (size_t node = 0; node < m_called.size() && renamed.size() < 4; ++node)
    {
        if (!m_called[node].empty() && m_called[node] != request.names[node])
        {
            renamed.push_back(renamed.size() == 3 ? "and so on"
                                                  : Printable(m_called[node]) + " as " +
                                                        Quote(request.names[node]));
        }
    }
    result.notes.insert(replay.source + " is read as " +
                        Join({formats.begin(), formats.end()}, " and ") + ": " +
                        SpellCount(replay.pairs.size(), "pair") + ", " +
                        SpellSpan(spanS.first, spanS.second) + " s, " + SpellCount(rays, "path") +
                        (renamed.empty() ? "" : ", with " + Join(renamed, ", ")) +
                        "; every run meets this channel, whatever the positions and walls");
    if (!strangers.empty())
    {
        result.notes.insert("no node is " + strangers + " of " + replay.source +
                            "; see node.paths_node");
    }
    if (leastLossDb < 1)
    {
        result.notes.insert("a link of " + replay.source + " has a gain of " +
                            FormatFixed(-leastLossDb, 1) +
                            " dB; gains must include the path loss, which channel.gain_db can add");
    }
    if (!flies && rays > 0)
    {
        result.notes.insert("the delays of " + replay.source +
                            " start at 0, so the time of flight is missing from ranges and from "
                            "the alignment of relays");
    }
}

PathFiles
ReadPathFiles(const PathRequest& request)
{
    PathLog log(request);
    for (const std::filesystem::path& given : request.files)
    {
        std::error_code unknown;
        for (const auto& path : std::filesystem::is_directory(given, unknown) ? ListQdFiles(given)
                                                                              : std::vector{given})
        {
            RunStage(DescribeReading(path),
                     "fewer paths or snapshots in channel.paths, or fewer nodes",
                     [&] {
                         if (SplitQdName(path))
                         {
                             ReadQdFile(path, log);
                             return;
                         }
                         InputStream stream(path, MAX_LOG_MB);
                         ReadPathTable(stream, log);
                         log.result.files.push_back(stream.Finish());
                     });
        }
    }
    return log.Finish();
}

} // namespace ns3::uwb
