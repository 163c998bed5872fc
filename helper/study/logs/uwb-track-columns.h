// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRACK_COLUMNS_H
#define UWB_TRACK_COLUMNS_H

#include "uwb-movement-file.h"

#include "ns3/uwb-csv-rows.h"

namespace ns3::uwb
{

/** The end of a message about columns that are missing or in doubt. */
inline constexpr const char* ADVICE_ON_COLUMNS =
    "name or number the columns with node.trace_columns, as in \"time=1, node=id, x=3, y=4\"";

/** What the columns of a table of positions hold. */
struct TrackTable
{
    /** What one may hold. */
    enum Role
    {
        TIME,
        NODE,
        X, //!< or the longitude
        Y, //!< or the latitude
        Z,
        DATE,     //!< beside a time of day
        FRACTION, //!< of a second, beside whole ones
        ROLES
    };

    std::string format; //!< for the user
    CsvLayout layout;
    std::array<std::optional<size_t>, ROLES> places{};
    bool onGlobe = false;
    bool counted = false;                //!< whether the times are numbers of frames
    std::optional<double> frameS{};      //!< the time of one, if a comment gives it
    bool saysNode = false;               //!< whether the user has said which is the node's, or none
    std::vector<size_t> possibleNodes{}; //!< other columns, if none is known to be the node's
};

/** \return whether a line is the "#3D" with which BonnMotion starts a file that has heights */
bool IsMarkOfHeights(std::string_view line);

/**
 * \param stream of which only the head is looked at
 * \param request has the user's word on the columns
 * \param mustBeOne whether a header that lacks a column is an error
 * \return nothing if the file is no table
 * \throw InputError that names a column which is missing or in doubt
 */
std::optional<TrackTable> FindTrackTable(const InputStream& stream,
                                         const TrackRequest& request,
                                         bool mustBeOne);

} // namespace ns3::uwb

#endif // UWB_TRACK_COLUMNS_H
