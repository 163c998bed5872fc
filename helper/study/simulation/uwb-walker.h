// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WALKER_H
#define UWB_WALKER_H

#include "ns3/mobility-model.h"
#include "ns3/nstime.h"
#include "ns3/position-allocator.h"
#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

/**
 * \param config of a node that walks at random
 * \param floor with the walls that it goes round
 * \param places gives its start, and its waypoints; those that it cannot take are passed over
 * \param stream for its directions
 * \param start when it sets out
 * \return its mobility model
 */
Ptr<MobilityModel> MakeWalker(const NodeConfig& config,
                              const std::shared_ptr<const FloorRouter>& floor,
                              const Ptr<PositionAllocator>& places,
                              int64_t stream,
                              const Time& start);

} // namespace ns3::uwb

#endif // UWB_WALKER_H
