// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRACK_H
#define UWB_TRACK_H

#include "ns3/uwb-area.h"
#include "ns3/uwb-plane-wave.h"

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::uwb
{

constexpr double FARTHEST_M = 1e7; //!< the largest coordinate; it holds UTM northings
constexpr double LONGEST_S = 1e7;  //!< the latest time
constexpr double JUMP_S = 1e-6;    //!< the time that a jump in a movement file takes

/** Where a node is at a time. */
struct TrackPoint
{
    double timeS;
    Point position;

    /** \return whether both members are equal */
    bool operator==(const TrackPoint& other) const
    {
        return timeS == other.timeS && position == other.position;
    }
};

/** Points at rising times. A node goes straight from each to the next, and rests before and after.
 */
using Track = std::vector<TrackPoint>;

/** \return a track on a clock that shows 0 at a time of its own, without what came before */
Track StartAt(const Track& track, double startS);

/** \return a track without what comes after a time */
Track EndAt(const Track& track, double endS);

/** \return where a track, which must not be empty, is at a time */
Point FindOnTrack(const Track& track, double timeS);

/** \return few of the points of a track that is not empty, which keep within a distance of it at
 * all times */
Track ThinTrack(const Track& track, double toleranceM);

/** \return a track's length */
double MeasureTrackM(const Track& track);

/** \return "LOW to HIGH" to three decimals, or one number if they are the same */
std::string SpellSpan(double low, double high);

/** \return likewise the x and the y of an area */
std::string SpellExtent(const Area& area);

/** Calls a function with each word of a line, up to any comment. */
void ForEachWord(std::string_view line,
                 std::string_view separators,
                 const std::function<void(std::string_view)>& visit);

/** \return those words, but no more than any command has */
std::vector<std::string> SplitWords(std::string_view line, std::string_view separators);

/** \return one of them as a number \throw InputError that says what it is, if it is none in the
 * range */
double ReadValue(const std::string& word, const char* what, double minimum, double maximum);

/** \return likewise a time */
double ReadTime(const std::string& word);

/** \return likewise a coordinate */
double ReadCoordinate(const std::string& word);

} // namespace ns3::uwb

#endif // UWB_TRACK_H
