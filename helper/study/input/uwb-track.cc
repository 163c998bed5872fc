// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-track.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

Track
StartAt(const Track& track, double startS)
{
    const auto next = std::find_if(track.begin(), track.end(), [=](const TrackPoint& point) {
        return point.timeS > startS;
    });
    Track rest;
    if (next != track.begin())
    {
        const TrackPoint& before = *(next - 1);
        Point here = before.position;
        for (size_t axis = 0; next != track.end() && axis < here.size(); ++axis)
        {
            here[axis] += (startS - before.timeS) / (next->timeS - before.timeS) *
                          (next->position[axis] - before.position[axis]);
        }
        rest.push_back({0, here});
    }
    std::transform(next, track.end(), std::back_inserter(rest), [=](const TrackPoint& point) {
        return TrackPoint{point.timeS - startS, point.position};
    });
    return rest;
}

std::vector<std::string>
SplitWords(std::string_view line, std::string_view separators)
{
    line = line.substr(0, line.find('#'));
    std::vector<std::string> words;
    for (size_t start = 0; (start = line.find_first_not_of(separators, start)) != std::string::npos;
         start += words.back().size())
    {
        words.emplace_back(line.substr(start, line.find_first_of(separators, start) - start));
    }
    return words;
}

double
ReadValue(const std::string& word, const char* what, double minimum, double maximum)
{
    const auto value = ParseNumber(word);
    if (!value || *value < minimum || *value > maximum)
    {
        throw InputError(std::string("the ") + what + " " + Quote(word) + " is not a number from " +
                         FormatNumber(minimum) + " to " + FormatNumber(maximum));
    }
    return *value;
}

double
ReadTime(const std::string& word)
{
    return ReadValue(word, "time", 0, LONGEST_S);
}

double
ReadCoordinate(const std::string& word)
{
    return ReadValue(word, "coordinate", -FARTHEST_M, FARTHEST_M);
}

} // namespace ns3::uwb
