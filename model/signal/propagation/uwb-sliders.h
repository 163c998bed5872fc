// SPDX-License-Identifier: GPL-2.0-or-later
// What the position-consistent fields share. A slider is a plane wave that carries an arrival in
// from the far end of a span of delays, bounces it off the near end and carries it out again.

#ifndef UWB_SLIDERS_H
#define UWB_SLIDERS_H

#include "uwb-multipath.h"
#include "uwb-plane-wave.h"

#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

constexpr int CLUSTER_SLIDERS = 96; //!< each is filled on only some laps, for a Poisson-like count
constexpr int RAY_SLIDERS_PER_RAY = 2; //!< likewise: a ray's slider is filled on every second lap
constexpr double CLUSTER_PACE = 0.6;   //!< a cluster's mean direction is shorter than a ray's
constexpr double FIRST_CLUSTER_DISTANCE_M = 1;
constexpr double FIRST_RAY_DISTANCE_M = 0.022; //!< so that its tap decorrelates as the others do

/** \return the bound under which a slider's upper 16 bits fill it with some probability */
inline uint32_t
GetFillLimit(double probability)
{
    return static_cast<uint32_t>(std::lround(probability * 0x1p16));
}

/** \return an arrival's delay as a share of its span; its bits change at the far end */
inline float
GetShare(float turns)
{
    return 2 * std::abs(turns);
}

/** \return the laps that a metre makes: a lap is the span twice, in and out */
inline double
LapsPerM(double spanNs)
{
    return 1 / (2 * spanNs * LIGHT_M_PER_NS);
}

/** How fast a ray's delay grows as either end moves, in ns/m. */
using Slopes = std::array<Point, 2>;

/** \return some slopes, and those of an arrival that a wave slides over a span */
inline Slopes
AddSlopes(const Slopes& slopes,
          const PlaneWaves& waves,
          size_t wave,
          const LinkEnds& ends,
          float turns,
          double spanNs)
{
    const auto [atA, atB] = waves.GetGradients(wave, ends);
    const double nsPerTurn = std::copysign(2 * spanNs, turns);
    return {AddScaled(slopes[0], nsPerTurn, atA), AddScaled(slopes[1], nsPerTurn, atB)};
}

/** \return the direction in which a delay falls fastest; if it never does, along another vector */
inline Point
GetDirection(const Point& slope, const Point& otherwise)
{
    const Point along = slope == Point{} ? otherwise : AddScaled({}, -1, slope);
    return AddScaled({}, 1 / std::max(std::sqrt(GetSquareM(along, {})), 1e-300), along);
}

/** \return some rays between two points, with the directions that their slopes stand for */
inline std::vector<TracedRay>
AddDirections(const std::vector<Ray>& rays,
              const std::vector<Slopes>& slopes,
              const Point& a,
              const Point& b)
{
    std::vector<TracedRay> traced(rays.size());
    for (size_t i = 0; i < traced.size(); ++i)
    {
        traced[i] = {rays[i].delayNs,
                     rays[i].gain,
                     GetDirection(slopes[i][0], AddScaled(b, -1, a)),
                     GetDirection(slopes[i][1], AddScaled(a, -1, b))};
    }
    return traced;
}

} // namespace ns3::uwb

#endif // UWB_SLIDERS_H
