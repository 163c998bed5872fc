// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WALL_FILE_H
#define UWB_WALL_FILE_H

#include "uwb-scenario-document.h"

#include "ns3/uwb-drawn-walls.h"

namespace ns3::uwb
{

/** What a file of walls holds. */
struct WallFile
{
    std::vector<Entity> walls; //!< and boxes, as if they stood in a scenario, but without numbers
    std::set<std::string> notes{};
    std::vector<Wall> passedOver{}; //!< some of a drawing's other lines
    std::optional<LonLat> origin{}; //!< if it is in longitudes and latitudes
    bool drawn = false;
};

/** \return the walls of a drawing or of CSV \throw InputError naming the line, also of a
 * spreadsheet's row of totals */
WallFile ReadWallFile(InputStream& stream, const DrawingRequest& request);

} // namespace ns3::uwb

#endif // UWB_WALL_FILE_H
