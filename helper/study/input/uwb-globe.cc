// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-globe.h"

namespace ns3::uwb
{

namespace
{

constexpr double EQUATOR_RADIUS_M = 6378137;
constexpr double SQUARED_ECCENTRICITY = 6.69437999014e-3;
constexpr double RADIANS_PER_DEGREE = M_PI / 180;

/** \return how far a latitude is from the globe's axis, and from the plane of the equator */
std::pair<double, double>
LocateParallelM(double latitude)
{
    const double sine = std::sin(latitude);
    const double normalM = EQUATOR_RADIUS_M / std::sqrt(1 - SQUARED_ECCENTRICITY * sine * sine);
    return {normalM * std::cos(latitude), normalM * (1 - SQUARED_ECCENTRICITY) * sine};
}

} // namespace

bool
IsOnGlobe(const LonLat& place)
{
    return std::abs(place[0]) <= 360 && std::abs(place[1]) <= 90;
}

Point
ToLocal(const LonLat& place, const LonLat& origin)
{
    const double latitude = RADIANS_PER_DEGREE * origin[1];
    const double turn = RADIANS_PER_DEGREE * (place[0] - origin[0]);
    const auto [outM, upM] = LocateParallelM(RADIANS_PER_DEGREE * place[1]);
    const auto [originOutM, originUpM] = LocateParallelM(latitude);
    return {outM * std::sin(turn),
            std::cos(latitude) * (upM - originUpM) -
                std::sin(latitude) * (outM * std::cos(turn) - originOutM),
            0};
}

} // namespace ns3::uwb
