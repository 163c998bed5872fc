// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-track-formats.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

/** BonnMotion's lines, read as waypoints of so many numbers for as long as that makes sense. */
struct WaypointReading
{
    WaypointReading(size_t count, const TrackLog& like)
        : numbers(count),
          log(like.path, like.request)
    {
    }

    void Add(const std::vector<double>& values)
    {
        if (values.size() % numbers != 0)
        {
            throw InputError("a node's line has " + SpellCount(values.size(), "number") +
                             ", but each of BonnMotion's waypoints takes " +
                             (numbers == 3
                                  ? "three: time, x and y (or four, after a first line #3D)"
                                  : "four: time, x, y and z"));
        }
        Track track;
        for (size_t i = 0; i < values.size(); i += numbers)
        {
            TrackPoint point{values[i],
                             {values[i + 1], values[i + 2], numbers == 4 ? values[i + 3] : 0}};
            if (point.timeS < (i == 0 ? 0 : values[i - numbers]))
            {
                throw InputError("the time " + FormatNumber(point.timeS) + " is before " +
                                 (i == 0 ? "0" : "the one to its left"));
            }
            log.See(point.timeS);
            log.See(point.position);
            // Some of its models jump, with two waypoints at one time.
            if (!track.empty() && point.timeS <= track.back().timeS)
            {
                point.timeS = track.back().timeS + JUMP_S;
                if (point.position == track.back().position)
                {
                    continue;
                }
            }
            track.push_back(point);
        }
        oneEach = oneEach && values.size() == numbers;
        const size_t node = log.Find(std::to_string(log.file.names.size()));
        log.Count(log.Keeps(node) ? track.size() : 0);
        log.Put(node, std::move(track));
    }

    size_t numbers;
    TrackLog log;
    bool oneEach = true;
    std::string problem; //!< why it makes no sense, with the line
};

} // namespace

void
ReadBonnMotion(InputStream& stream, TrackLog& log)
{
    std::array readings{WaypointReading(3, log), WaypointReading(4, log)};
    WaypointReading& flat = readings[0];
    WaypointReading& solid = readings[1];
    bool marked = false;
    size_t nodes = 0;
    const auto refuse = [&](const std::string& problem) {
        return InputError(problem + "; for a table, " + ADVICE_ON_COLUMNS);
    };
    std::vector<double> values;
    stream.ForEachLine([&](size_t line, std::string_view text) {
        marked = marked || (nodes == 0 && IsMarkOfHeights(text));
        values.clear();
        ForEachWord(text, " \t[]", [&](std::string_view word) {
            const auto number = ParseNumber(word);
            if (!number || std::abs(*number) > FARTHEST_M)
            {
                throw refuse(Quote(std::string(word)) + " is not a number within " +
                             FormatNumber(FARTHEST_M) + ", as BonnMotion's are");
            }
            values.push_back(*number);
        });
        nodes += values.empty() ? 0 : 1;
        for (WaypointReading& reading : readings)
        {
            try
            {
                if (!values.empty() && reading.problem.empty() && (!marked || reading.numbers == 4))
                {
                    reading.Add(values);
                }
            }
            catch (const InputError& error)
            {
                reading.problem =
                    error.what() + (nodes == 1 ? "" : " in line " + std::to_string(line));
            }
        }
        if (!solid.problem.empty() && (marked || !flat.problem.empty()))
        {
            throw refuse(marked ? solid.problem : flat.problem);
        }
    });
    WaypointReading& chosen = marked || !flat.problem.empty() ? solid : flat;
    log.file = std::move(chosen.log.file);
    log.file.format =
        std::string("BonnMotion's movements") + (&chosen == &solid ? " with heights" : "");
    if (nodes > 1 && log.request.wanted.count("0") == 0 && !log.request.wantsAll)
    {
        log.file.tracks.erase("0");
    }
    if (chosen.oneEach && nodes > 0 && log.file.firstS != log.file.lastS)
    {
        throw refuse(log.path + ": each line has " + std::to_string(chosen.numbers) +
                     " numbers, and no header tells what they are");
    }
    if (nodes > 0 && &chosen == &flat && solid.problem.empty())
    {
        log.file.notes.insert(log.path +
                              " is read as waypoints of time, x and y, but would also do as ones "
                              "with heights; if it has them, start it with a line #3D");
    }
}

} // namespace ns3::uwb
