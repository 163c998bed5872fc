// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_GLOBE_H
#define UWB_GLOBE_H

#include "ns3/uwb-point.h"

namespace ns3::uwb
{

using LonLat = std::array<double, 2>; //!< degrees east and north, on WGS 84

/** \return whether two numbers can be that */
bool IsOnGlobe(const LonLat& place);

/** \return the metres east and north of an origin, on the plane that touches the globe there */
Point ToLocal(const LonLat& place, const LonLat& origin);

} // namespace ns3::uwb

#endif // UWB_GLOBE_H
