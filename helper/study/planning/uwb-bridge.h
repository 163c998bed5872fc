// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BRIDGE_H
#define UWB_BRIDGE_H

#include "ns3/uwb-link-graph.h"

namespace ns3::uwb
{

/**
 * Looks for the fewest further relays that join a link's ends by good links, within max_hops. It
 * finds ways round corners, where no single relay gains anything.
 *
 * \param sketch gives the costs
 * \param link the ends
 * \param relays those that stand already
 * \param candidates where further ones could
 * \param study the threads
 * \return indices into the candidates; none if there is no such way
 */
std::vector<size_t> FindBridge(const FloorSketch& sketch,
                               const FloorLink& link,
                               const std::vector<Station>& relays,
                               const std::vector<Station>& candidates,
                               const StudyOptions& study);

} // namespace ns3::uwb

#endif // UWB_BRIDGE_H
