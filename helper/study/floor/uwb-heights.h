// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HEIGHTS_H
#define UWB_HEIGHTS_H

#include "ns3/uwb-scenario.h"

// The heights at which the studies of a floor work, unless they are given one. In all of these,
// `centre` is the node that covers the area, and `positions` are those of the scenario's nodes.

namespace ns3::uwb
{

/** \return the other end of each flow to or from the centre. If it has none, both ends of every
 * flow; without flows, the centre itself. */
std::vector<size_t> ListFarEnds(const Scenario& scenario, size_t centre);

/** \return the mean height of the far ends, to a millimetre */
double FindCellHeightM(const Scenario& scenario,
                       const std::vector<Point>& positions,
                       size_t centre);

/** \return the mean height of both ends of every flow, or without flows the centre's, to a
 * millimetre */
double FindRelayHeightM(const Scenario& scenario,
                        const std::vector<Point>& positions,
                        size_t centre);

} // namespace ns3::uwb

#endif // UWB_HEIGHTS_H
