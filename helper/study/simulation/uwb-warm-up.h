// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WARM_UP_H
#define UWB_WARM_UP_H

#include "uwb-ip-stack.h"

namespace ns3::uwb
{

/** \return a scenario's warm-up: the one that it gives, or what its MAC and routing need */
Time FindWarmUp(const Scenario& scenario, const NetDeviceContainer& devices);

/**
 * Runs the simulator through a warm-up. The ends of each flow know each other's addresses, and
 * where relays or routes are found on demand, its source sends a few datagrams that are not
 * counted.
 *
 * \param scenario the flows
 * \param devices one for each node
 * \param stack must outlive the simulation
 * \param length of the warm-up
 */
void WarmUp(const Scenario& scenario,
            const NetDeviceContainer& devices,
            IpStack& stack,
            const Time& length);

} // namespace ns3::uwb

#endif // UWB_WARM_UP_H
