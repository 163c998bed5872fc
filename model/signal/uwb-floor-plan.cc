// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-plan.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** \return positive if the point is left of the line, negative if right, 0 if on it */
double
GetSide(double fromX, double fromY, double toX, double toY, double x, double y)
{
    return (toX - fromX) * (y - fromY) - (toY - fromY) * (x - fromX);
}

} // namespace

Obstruction
FindObstruction(const std::vector<Wall>& walls, const Point& a, const Point& b)
{
    const Point& p = std::min(a, b);
    const Point& q = std::max(a, b);
    Obstruction obstruction;
    for (const Wall& wall : walls)
    {
        const auto sideOfWall = [&](const Point& end) {
            return GetSide(wall.fromX, wall.fromY, wall.toX, wall.toY, end[0], end[1]);
        };
        // A wall's end on the line counts as right of it, which is what counts a joint once.
        const auto isLeft = [&](double x, double y) {
            return GetSide(p[0], p[1], q[0], q[1], x, y) > 0;
        };
        if (sideOfWall(p) * sideOfWall(q) < 0 &&
            isLeft(wall.fromX, wall.fromY) != isLeft(wall.toX, wall.toY))
        {
            ++obstruction.walls;
            obstruction.lossDb += wall.lossDb;
        }
    }
    return obstruction;
}

} // namespace ns3::uwb
