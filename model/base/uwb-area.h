// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_AREA_H
#define UWB_AREA_H

#include "uwb-point.h"

#include <algorithm>

namespace ns3::uwb
{

/** A rectangle in metres. */
struct Area
{
    double minX;
    double minY;
    double maxX;
    double maxY;

    /** Widens it to hold a point. */
    void Include(double x, double y)
    {
        *this = {std::min(minX, x), std::min(minY, y), std::max(maxX, x), std::max(maxY, y)};
    }

    /** \return whether it holds a point, on its border too */
    bool Holds(const Point& point) const
    {
        return point[0] >= minX && point[0] <= maxX && point[1] >= minY && point[1] <= maxY;
    }

    /** \return the nearest point that it holds */
    Point Clamp(const Point& point) const
    {
        return {std::clamp(point[0], minX, maxX), std::clamp(point[1], minY, maxY), point[2]};
    }
};

} // namespace ns3::uwb

#endif // UWB_AREA_H
