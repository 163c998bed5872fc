// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_POINT_H
#define UWB_POINT_H

#include <array>
#include <cmath>

namespace ns3::uwb
{

using Point = std::array<double, 3>; //!< x, y and z in metres

/** \return the square of the distance between two points */
inline double
GetSquareM(const Point& a, const Point& b)
{
    const auto getSquare = [&](size_t axis) { return (a[axis] - b[axis]) * (a[axis] - b[axis]); };
    return getSquare(0) + getSquare(1) + getSquare(2);
}

/** \return a + factor b */
inline Point
AddScaled(const Point& a, double factor, const Point& b)
{
    return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

using Ends = std::array<Point, 2>; //!< of a link

} // namespace ns3::uwb

#endif // UWB_POINT_H
