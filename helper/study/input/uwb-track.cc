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
        rest.push_back({0, FindOnTrack(track, startS)});
    }
    std::transform(next, track.end(), std::back_inserter(rest), [=](const TrackPoint& point) {
        return TrackPoint{point.timeS - startS, point.position};
    });
    return rest;
}

Track
EndAt(const Track& track, double endS)
{
    const auto next = std::find_if(track.begin(), track.end(), [=](const TrackPoint& point) {
        return point.timeS >= endS;
    });
    Track first(track.begin(), next);
    if (next != track.end())
    {
        first.push_back({endS, FindOnTrack(track, endS)});
    }
    return first;
}

Point
FindOnTrack(const Track& track, double timeS)
{
    const auto next =
        std::partition_point(track.begin(), track.end(), [=](const TrackPoint& point) {
            return point.timeS <= timeS;
        });
    if (next == track.begin() || next == track.end())
    {
        return (next == track.end() ? track.back() : *next).position;
    }
    const TrackPoint& before = *(next - 1);
    return AddScaled(before.position,
                     (timeS - before.timeS) / (next->timeS - before.timeS),
                     AddScaled(next->position, -1, before.position));
}

Track
ThinTrack(const Track& track, double toleranceM)
{
    // Douglas and Peucker's method, in stretches, as laps would take it quadratic time.
    constexpr size_t STRETCH = 1000;
    Track thinned{track[0]};
    std::vector<size_t> ends;
    for (size_t from = 0; from + 1 < track.size();)
    {
        if (ends.empty())
        {
            ends.push_back(std::min(from + STRETCH, track.size() - 1));
        }
        const TrackPoint& a = track[from];
        const TrackPoint& b = track[ends.back()];
        const Point way = AddScaled(b.position, -1, a.position);
        size_t farthest = from;
        double mostM2 = toleranceM * toleranceM;
        for (size_t i = from + 1; i < ends.back(); ++i)
        {
            const double share = (track[i].timeS - a.timeS) / (b.timeS - a.timeS);
            const double offM2 = GetSquareM(AddScaled(a.position, share, way), track[i].position);
            if (offM2 > mostM2)
            {
                mostM2 = offM2;
                farthest = i;
            }
        }
        if (farthest > from)
        {
            ends.push_back(farthest);
            continue;
        }
        thinned.push_back(b);
        from = ends.back();
        ends.pop_back();
    }
    return thinned;
}

double
MeasureTrackM(const Track& track)
{
    double lengthM = 0;
    for (size_t i = 1; i < track.size(); ++i)
    {
        lengthM += std::sqrt(GetSquareM(track[i - 1].position, track[i].position));
    }
    return lengthM;
}

std::string
SpellSpan(double low, double high)
{
    const auto spell = [](double value) { return FormatNumber(std::round(1e3 * value) / 1e3); };
    return spell(low) + (spell(low) == spell(high) ? "" : " to " + spell(high));
}

std::string
SpellExtent(const Area& area)
{
    return "x " + SpellSpan(area.minX, area.maxX) + " m, y " + SpellSpan(area.minY, area.maxY) +
           " m";
}

void
ForEachWord(std::string_view line,
            std::string_view separators,
            const std::function<void(std::string_view)>& visit)
{
    line = line.substr(0, line.find('#'));
    for (size_t start = 0;
         (start = line.find_first_not_of(separators, start)) != std::string::npos;)
    {
        const std::string_view word =
            line.substr(start, line.find_first_of(separators, start) - start);
        visit(word);
        start += word.size();
    }
}

std::vector<std::string>
SplitWords(std::string_view line, std::string_view separators)
{
    constexpr size_t MAX_WORDS = 100000;
    std::vector<std::string> words;
    ForEachWord(line, separators, [&](std::string_view word) {
        if (words.size() < MAX_WORDS)
        {
            words.emplace_back(word);
        }
    });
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
