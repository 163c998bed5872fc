// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DRAWN_WALLS_H
#define UWB_DRAWN_WALLS_H

#include "uwb-layer-table.h"

#include "ns3/uwb-floor-plan.h"

namespace ns3::uwb
{

constexpr size_t MAX_DRAWING_MB = 256;     //!< of a file of walls
constexpr size_t MAX_DRAWN_WALLS = 200000; //!< that it may make, as two faces may give three walls

/** What a scenario says of its file of walls. */
struct DrawingRequest
{
    std::optional<double> scale{};
    PlanPoint offsetM = PlanPoint::Zero();
    std::optional<LonLat> origin{};
    std::string level{};
    std::vector<LayerConfig> layers{};
};

/** The walls that a drawing shows. */
struct DrawnWalls
{
    /** One of them, in metres. */
    struct Piece
    {
        PlanPoint from;
        PlanPoint to;
        WallKind kind;
        std::string origin; //!< in the file
    };

    std::vector<Piece> walls;
    std::vector<Wall> passedOver; //!< the longest of its other lines, for a plot
    std::optional<LonLat> origin; //!< if it is in longitudes and latitudes
    std::set<std::string> notes;
};

/**
 * Reads DXF, SVG or GeoJSON. The content tells which it is.
 *
 * \param stream the file
 * \param request the scenario's keys
 * \return nothing if it is none of them, and then has not been read
 * \throw InputError that names the file
 */
std::optional<DrawnWalls> ReadDrawnWalls(InputStream& stream, const DrawingRequest& request);

} // namespace ns3::uwb

#endif // UWB_DRAWN_WALLS_H
