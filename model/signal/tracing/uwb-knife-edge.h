// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_KNIFE_EDGE_H
#define UWB_KNIFE_EDGE_H

#include <algorithm>
#include <cmath>

// The knife edge of ITU-R P.526, in two parts. With nu the Fresnel-Kirchhoff parameter, the field
// behind an edge is K(nu) = (1 + j) / 2 times the integral of exp(-j pi t^2 / 2) from nu on. The
// penumbra is the part that every ray takes along, with its own delay. The rest is a ray of its
// own, which leaves the edge.

namespace ns3::uwb
{

constexpr double PENUMBRA_NU = 2; //!< where the way round an edge is one wavelength longer

/** \return the share of a ray's field that passes beyond nu: it has the value and the slope of |K|
 * at 0, and is 0 from PENUMBRA_NU on */
inline double
GetPenumbra(double nu)
{
    const double left = std::max(0.0, 1 - std::abs(nu) / PENUMBRA_NU);
    return 0.5 - std::copysign(0.5 - 0.5 * left * left, nu);
}

/** The field of a ray that leaves an edge, against one in free space that is as long. */
struct EdgeWave
{
    double amplitude;
    double lateCycles; //!< its phase, behind that ray's
};

/** \return what K(nu) has beside the penumbra, for nu from 0 up; it starts from nothing */
EdgeWave GetEdgeWave(double nu);

/** \return |K(nu)| for nu from 0 up, and without its ripple below */
double GetKnifeEdge(double nu);

} // namespace ns3::uwb

#endif // UWB_KNIFE_EDGE_H
