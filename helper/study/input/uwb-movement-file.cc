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

/** \return the waypoints in a line of BonnMotion's, each of so many numbers */
Track
ReadWaypointRows(const std::vector<std::string>& words, size_t numbers)
{
    if (words.size() % numbers != 0)
    {
        throw InputError("a node's line has " + std::to_string(words.size()) +
                         " numbers, but each waypoint takes " +
                         (numbers == 3 ? "three: time, x and y (or four, after a first line #3D)"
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
            throw InputError(
                "the time " + words[i] + " is before the one to its left" +
                (numbers == 3 && words.size() % 4 == 0
                     ? "; if the waypoints have heights, start the file with a line #3D"
                     : ""));
        }
        // Some of its models jump, with two waypoints at one time.
        if (!track.empty() && point.timeS <= track.back().timeS)
        {
            point.timeS =
                track.back().timeS + (point.position != track.back().position ? JUMP_S : 0);
        }
        Extend(track, point);
    }
    return track;
}

/** \return whether a line makes sense as waypoints of time, x, y and z */
bool
MayHaveHeights(const std::vector<std::string>& words)
{
    for (size_t i = 4; i < words.size(); i += 4)
    {
        if (ParseNumber(words[i]) < ParseNumber(words[i - 4]))
        {
            return false;
        }
    }
    return words.size() % 4 == 0;
}

/** \return the one track of a file that has a waypoint in each line, and not a node */
Track
JoinLines(const InputFile& file, const std::vector<std::pair<Track, size_t>>& lines)
{
    Track joined;
    for (const auto& [track, line] : lines)
    {
        const bool repeated = !joined.empty() && track[0].timeS == joined.back().timeS &&
                              track[0].position == joined.back().position;
        if (!joined.empty() && track[0].timeS <= joined.back().timeS && !repeated)
        {
            throw InputError(file.Locate(line) +
                             ": each line has one waypoint, but the times neither rise, as along "
                             "one track, nor are the same, as for nodes that stand; write CSV with "
                             "the header time,node,x,y");
        }
        Extend(joined, track[0]);
    }
    return joined;
}

MovementFile
ReadBonnMotion(const InputFile& file)
{
    std::vector<std::pair<Track, size_t>> lines;
    size_t numbers = 3;
    bool mayHaveHeights = true;
    bool oneEach = true;
    bool startTogether = true;
    file.ForEachLine([&](size_t line, std::string_view text) {
        if (const size_t mark = text.find('#'); mark != std::string::npos && lines.empty())
        {
            const auto comment = SplitWords(text.substr(mark + 1), " \t");
            numbers = !comment.empty() && (comment[0] == "3D" || comment[0] == "3d") ? 4 : numbers;
        }
        const std::vector<std::string> words = SplitWords(text, " \t");
        if (!words.empty())
        {
            lines.emplace_back(ReadWaypointRows(words, numbers), line);
            mayHaveHeights = mayHaveHeights && numbers == 3 && MayHaveHeights(words);
            oneEach = oneEach && words.size() == numbers;
            startTogether = startTogether && lines.back().first[0].timeS == lines[0].first[0].timeS;
        }
    });
    if (oneEach && !startTogether)
    {
        return {
            {{"0", JoinLines(file, lines)}},
            {file.path.string() + " is read as one track, with a time and a place in each line"}};
    }
    MovementFile movement;
    for (auto& [track, line] : lines)
    {
        movement.tracks.emplace(std::to_string(movement.tracks.size()), std::move(track));
    }
    if (mayHaveHeights)
    {
        movement.notes.insert(file.path.string() +
                              " is read as waypoints of time, x and y, but would also do as ones "
                              "with heights; if it has them, start it with a line #3D");
    }
    return movement;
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

MovementFile
ReadMovementFile(const InputFile& file)
{
    const Format format = Recognise(file);
    if (format != Format::NS2)
    {
        return format == Format::CSV ? MovementFile{ReadTable(file)} : ReadBonnMotion(file);
    }
    Tracks tracks;
    for (auto& [node, track] : ReadNs2Trace(file))
    {
        tracks[std::to_string(node)] = std::move(track);
    }
    return {std::move(tracks)};
}

} // namespace ns3::uwb
