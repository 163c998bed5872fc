// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_PLAN_H
#define UWB_FLOOR_PLAN_H

#include "uwb-plane-wave.h"

#include <vector>

namespace ns3::uwb
{

/** A wall from floor to ceiling, between two points in metres. */
struct Wall
{
    double fromX;
    double fromY;
    double toX;
    double toY;
    double lossDb;
};

/** What stands between two points. */
struct Obstruction
{
    int walls = 0;
    double lossDb = 0;
};

/**
 * \return the walls that the line from a to b crosses, the same in both directions. A line through
 * the joint of two walls crosses one of them, not both; a point on a wall is on neither side.
 */
Obstruction FindObstruction(const std::vector<Wall>& walls, const Point& a, const Point& b);

} // namespace ns3::uwb

#endif // UWB_FLOOR_PLAN_H
