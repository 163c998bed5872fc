// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MOVEMENT_FILE_H
#define UWB_MOVEMENT_FILE_H

#include "ns3/uwb-area.h"
#include "ns3/uwb-globe.h"
#include "ns3/uwb-input-stream.h"
#include "ns3/uwb-track.h"

#include <map>
#include <optional>
#include <set>

namespace ns3::uwb
{

constexpr size_t MAX_LOG_MB = 4096; //!< of a file of movements or of paths

using Tracks = std::map<std::string, Track>; //!< by the number or name that a file gives the node

/** How to read a movement file, and what to keep of it. */
struct TrackRequest
{
    std::set<std::string>
        wanted{}; //!< as NameLoggedNode() spells them; an only node is kept anyway
    bool wantsAll = false;
    std::string columns{};          //!< as node.trace_columns gives them
    std::optional<double> tickS{};  //!< the unit of the times
    bool scaled = false;            //!< whether the user gives that of the coordinates
    std::optional<LonLat> origin{}; //!< of longitudes and latitudes; else the file's first
};

/** What a movement file holds. */
struct MovementFile
{
    Tracks tracks;                  //!< those that were wanted
    std::vector<std::string> names; //!< of all its nodes, in their order
    std::string format;             //!< for the user, with the columns that were taken
    bool timed = true;              //!< if not, its nodes stand
    double firstS = HUGE_VAL;
    double lastS = -HUGE_VAL;
    Area extent{FARTHEST_M, FARTHEST_M, -FARTHEST_M, -FARTHEST_M};
    std::pair<double, double> heightsM{FARTHEST_M, -FARTHEST_M};
    std::optional<double> clockS; //!< a clock's reading at time 0, if the file has one
    std::optional<LonLat> origin; //!< if it has longitudes and latitudes
    std::set<std::string> notes;  //!< on how it was read, where there was a choice

    /** \return its format, nodes, time span and extent */
    std::string Describe() const;
};

/** \return a node's name in a file, with one spelling for each whole number */
std::string NameLoggedNode(const std::string& text);

/**
 * Reads a table of positions, a TUM trajectory, an ns-2 trace, BonnMotion's movements or SUMO's
 * floating car data. The content tells which it is.
 *
 * \throw InputError naming the first line that is not understood
 */
MovementFile ReadMovementFile(InputStream& stream, const TrackRequest& request);

} // namespace ns3::uwb

#endif // UWB_MOVEMENT_FILE_H
