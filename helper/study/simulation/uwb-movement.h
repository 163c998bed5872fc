// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MOVEMENT_H
#define UWB_MOVEMENT_H

#include "ns3/net-device-container.h"
#include "ns3/node.h"
#include "ns3/uwb-motion-controller.h"
#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

/** Gives a node the stock MobilityModel that its description asks for, which stands at its
 * starting place until a time. A follower stays there until StartFollowers(). */
void InstallMovement(const Ptr<Node>& node,
                     const Scenario::Node& description,
                     const Scenario& scenario,
                     const Time& start = {});

/** Has the followers steer from a time on, unless nothing can be relayed. \param scenario with them
 * \param devices one for each node \param start that time \param makeController as in FollowOptions
 */
void StartFollowers(const Scenario& scenario,
                    const NetDeviceContainer& devices,
                    const Time& start,
                    const MotionController::Factory& makeController);

/** \return where every node is at a time, in the first run of a seed; this uses the simulator, and
 * destroys it afterwards */
std::vector<Point> FindPositions(const Scenario& scenario, uint32_t seed, double timeS);

/** \param timesS rising \return the same for each of several times, in any run */
std::vector<std::vector<Point>> FindPositions(const Scenario& scenario,
                                              uint32_t seed,
                                              uint64_t run,
                                              const std::vector<double>& timesS);

} // namespace ns3::uwb

#endif // UWB_MOVEMENT_H
