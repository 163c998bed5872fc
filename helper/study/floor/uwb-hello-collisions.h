// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HELLO_COLLISIONS_H
#define UWB_HELLO_COLLISIONS_H

#include "uwb-floor-sketch.h"

namespace ns3::uwb
{

/**
 * Without TDMA, a frame is lost if its receiver or its relay is busy with a hello that the sender
 * did not hear, or heard too late, or if its receiver leaves it for a much stronger hello. This
 * sets each leg's chance of escaping both.
 *
 * \param sketch gives the margins
 * \param members of the piconet
 * \param routes is changed
 */
void AddHelloCollisions(const FloorSketch& sketch, size_t members, RouteSet& routes);

} // namespace ns3::uwb

#endif // UWB_HELLO_COLLISIONS_H
