// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_PLAN_H
#define UWB_FLOOR_PLAN_H

#include "ns3/uwb-point.h"

#include <optional>
#include <string_view>
#include <vector>

namespace ns3::uwb
{

/** Things so close touch. It covers coordinates that were rounded to millimetres. */
constexpr double TOUCHING_M = 0.75e-3;

/** An upright wall between two points in metres. */
struct Wall
{
    double fromX;
    double fromY;
    double toX;
    double toY;
    std::optional<double> lossDb{}; //!< none if all that is known is that it blocks the view
    std::string_view
        material{}; //!< one of GetMaterialNames(), from which that loss follows; or empty
    std::optional<double> thicknessM{}; //!< of that; none for the usual one
    std::optional<double> heightM{};    //!< on a traced channel; none if it reaches the ceiling
};

/** What stands between two points. */
struct Obstruction
{
    int walls = 0;
    double lossDb = 0;         //!< of those that state one
    bool unstatedLoss = false; //!< whether any of them states none
};

/**
 * \return the walls that the line from a to b crosses. Neither its direction nor the order of the
 * walls matters.
 *
 * - Walls that lie on each other are one, with the greatest loss that any of them states.
 * - A line that touches the end of a wall passes just left or just right of all such ends,
 *   whichever loses less. So it clears a jamb, but does not leak through a joint.
 * - A point on a wall is on one side of it, the same for all lines.
 */
Obstruction FindObstruction(const std::vector<Wall>& walls, const Point& a, const Point& b);

/** \return a point that is on a wall moved a few millimetres off it, to where there is most room */
Point StepAside(const std::vector<Wall>& walls, const Point& point);

/** \return the index of the first wall on which a point stands, unless that is at a free end */
std::optional<size_t> FindWallUnder(const std::vector<Wall>& walls, const Point& point);

} // namespace ns3::uwb

#endif // UWB_FLOOR_PLAN_H
