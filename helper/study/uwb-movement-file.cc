// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-movement-file.h"

#include "uwb-csv.h"
#include "uwb-ns2-trace.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>

namespace ns3::uwb
{

namespace
{

enum class Format
{
    NS2,
    BONNMOTION,
    CSV
};

const CsvColumns&
GetColumns()
{
    static const CsvColumns columns{{"time", "node", "x", "y"},
                                    {"z"},
                                    {{"t", "time"},
                                     {"time_s", "time"},
                                     {"id", "node"},
                                     {"node_id", "node"},
                                     {"x_m", "x"},
                                     {"y_m", "y"},
                                     {"z_m", "z"}}};
    return columns;
}

Format
Recognise(const InputFile& file)
{
    std::optional<Format> first;
    bool hasHeader = false;
    bool hasOrder = false;
    file.ForEachLine([&](size_t line, std::string_view text) {
        hasHeader = hasHeader || IsCsvHeader(line, text, GetColumns());
        const size_t start = text.find_first_not_of(" \t");
        hasOrder = hasOrder || (start != std::string::npos && text[start] == '$');
        if (first)
        {
            return;
        }
        if (const auto words = SplitWords(text, " \t"); !words.empty())
        {
            first = ParseNumber(words[0]) ? Format::BONNMOTION : Format::CSV;
        }
    });
    return hasHeader ? Format::CSV : hasOrder ? Format::NS2 : first.value_or(Format::NS2);
}

/** Adds a point that is no earlier than the last. */
void
Extend(Track& track, const TrackPoint& point)
{
    if (track.empty() || point.timeS > track.back().timeS)
    {
        track.push_back(point);
    }
    else if (point.position != track.back().position)
    {
        throw InputError("the node is in two places at " + FormatNumber(point.timeS) + " s");
    }
}

Tracks
ReadBonnMotion(const InputFile& file)
{
    Tracks tracks;
    size_t numbers = 3;
    file.ForEachLine([&](size_t /* line */, std::string_view text) {
        numbers = boost::iequals(text.substr(0, 3), "#3D", std::locale::classic()) ? 4 : numbers;
        const std::vector<std::string> words = SplitWords(text, " \t");
        if (words.size() % numbers != 0)
        {
            throw InputError("a node's line has " + std::to_string(words.size()) +
                             " numbers, but each waypoint takes " +
                             (numbers == 3
                                  ? "three: time, x and y (or four, after a first line #3D)"
                                  : "four: time, x, y and z"));
        }
        Track track;
        double lastS = 0;
        for (size_t i = 0; i < words.size(); i += numbers)
        {
            TrackPoint point{ReadTime(words[i]),
                             {ReadCoordinate(words[i + 1]),
                              ReadCoordinate(words[i + 2]),
                              numbers == 4 ? ReadCoordinate(words[i + 3]) : 0}};
            if (point.timeS < std::exchange(lastS, point.timeS))
            {
                throw InputError("the time " + words[i] + " is before the one to its left");
            }
            // Some of its models jump, with two waypoints at one time.
            if (!track.empty() && point.timeS <= track.back().timeS)
            {
                point.timeS =
                    track.back().timeS + (point.position != track.back().position ? JUMP_S : 0);
            }
            Extend(track, point);
        }
        if (!track.empty())
        {
            tracks.emplace(std::to_string(tracks.size()), std::move(track));
        }
    });
    return tracks;
}

Tracks
ReadTable(const InputFile& file)
{
    std::map<std::string, std::vector<std::pair<TrackPoint, size_t>>> rows;
    std::map<std::string, std::string> spellings;
    ReadCsv(file, GetColumns(), [&](const CsvRow& row) {
        const std::string& node = row.cells.at("node");
        const auto number = ParseNumber(node); // a spreadsheet may have made 1.0 of 1
        const TrackPoint point{ReadTime(row.cells.at("time")),
                               {ReadCoordinate(row.cells.at("x")),
                                ReadCoordinate(row.cells.at("y")),
                                row.cells.count("z") > 0 ? ReadCoordinate(row.cells.at("z")) : 0}};
        const std::string& spelled =
            spellings.emplace(boost::to_lower_copy(node, std::locale::classic()), node)
                .first->second;
        if (spelled != node)
        {
            throw InputError("the nodes " + Quote(spelled) + " and " + Quote(node) +
                             " differ only in letter case");
        }
        rows[number && *number == std::floor(*number) ? FormatNumber(*number) : node].emplace_back(
            point,
            row.line);
    });
    Tracks tracks;
    for (auto& [node, points] : rows)
    {
        std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
            return a.first.timeS < b.first.timeS;
        });
        for (const auto& [point, line] : points)
        {
            try
            {
                Extend(tracks[node], point);
            }
            catch (const InputError& error)
            {
                throw InputError(file.Locate(line) + ": " + error.what());
            }
        }
    }
    return tracks;
}

} // namespace

Tracks
ReadMovementFile(const InputFile& file)
{
    const Format format = Recognise(file);
    if (format != Format::NS2)
    {
        return format == Format::CSV ? ReadTable(file) : ReadBonnMotion(file);
    }
    Tracks tracks;
    for (auto& [node, track] : ReadNs2Trace(file))
    {
        tracks[std::to_string(node)] = std::move(track);
    }
    return tracks;
}

} // namespace ns3::uwb
