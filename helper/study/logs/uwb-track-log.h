// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRACK_LOG_H
#define UWB_TRACK_LOG_H

#include "uwb-movement-file.h"

#include "ns3/uwb-log-clock.h"

#include <unordered_map>

namespace ns3::uwb
{

/** Gathers what a reader finds in a movement file, and holds only the tracks that are wanted. */
class TrackLog
{
  public:
    /** \param name of the file \param asked must outlive this */
    TrackLog(std::string name, const TrackRequest& asked);

    /** \return the number of the node of a name \throw InputError if there are too many */
    size_t Find(const std::string& name);

    /** \return whether a node's track may be needed */
    bool Keeps(size_t node) const
    {
        return m_wanted[node] || m_wanted.size() == 1;
    }

    /** Widens the file's time span. */
    void See(double timeS);

    /** Widens its extent, along the axes that are not NaN. */
    void See(const Point& position);

    /** Counts points that are kept. \throw InputError if they are too many */
    void Count(size_t points);

    /** \return a place on the globe in metres \throw InputError if it is none */
    Point Project(const LonLat& place);

    /** Takes a node's position, in any order of time. Its z may be NaN. */
    void Add(size_t node, const TrackPoint& point);

    /** \return the points that Add() has kept of a node */
    const Track& GetSamples(size_t node)
    {
        return m_samples[node];
    }

    /** Makes tracks of those, with the last of several at one time. \param clock has read the times
     */
    void Finish(const LogClock& clock);

    /** Takes a node's whole track, if it is wanted. */
    void Put(size_t node, Track track);

    const std::string path;
    const TrackRequest& request;
    MovementFile file;

  private:
    void NoteGaps(const std::string& name, const Track& track);

    std::unordered_map<std::string, size_t> m_numbers;   //!< by name, as it is written
    std::unordered_map<std::string, size_t> m_spellings; //!< by name, in lower case
    std::vector<bool> m_wanted;
    std::map<size_t, Track> m_samples;
    size_t m_points = 0;
    double m_longestGapS = 0;
    std::string m_gapNote;
};

} // namespace ns3::uwb

#endif // UWB_TRACK_LOG_H
