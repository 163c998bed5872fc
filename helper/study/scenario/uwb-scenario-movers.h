// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_MOVERS_H
#define UWB_SCENARIO_MOVERS_H

#include "uwb-scenario-document.h"
#include "uwb-scenario-floor.h"

namespace ns3::uwb
{

/** \return whether a node keeps a setting of its movement when another key of that is given a
 * value: a follower has both a position and a mobility, and without the latter it is parked */
bool IsStartAndFollow(const Setting& old, const std::string& key, const std::string& value);

/** \param floor with the walls and the zones \throw InputError if a relay that drives cannot set
 * out from its start */
void CheckRobotsStart(const Scenario::Node& node,
                      const Scenario& scenario,
                      const FloorRouter& floor);

/** \param floor likewise \return a note if that relay can get to the end of no flow, or else
 * nothing */
std::optional<std::string> DescribeConfinement(const Scenario::Node& node,
                                               const Scenario& scenario,
                                               const FloorRouter& floor);

/**
 * Gives a scenario the floors of its walkers and followers, and notes what a follower can hardly
 * do.
 *
 * \param document from which it came \param path of that \param floor its own \param scenario
 * otherwise complete \throw InputError if walkers have no room, or a follower cannot set out or
 * learn anything
 */
void PrepareMovers(const ScenarioDocument& document,
                   const std::string& path,
                   ScenarioFloor& floor,
                   Scenario& scenario);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_MOVERS_H
