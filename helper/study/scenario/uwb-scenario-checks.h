// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_CHECKS_H
#define UWB_SCENARIO_CHECKS_H

#include "uwb-scenario.h"

// What is well formed in a scenario, but seldom what the user meant.

namespace ns3::uwb
{

/** \return when a node first leaves its place, and when it last arrives; nothing if it stands */
std::optional<std::pair<double, double>> FindMovingS(const Track& track);

/** Notes if some tracks look like longitudes and latitudes. \param what names them */
void NoteDegrees(const std::string& what,
                 const std::vector<const Track*>& tracks,
                 Scenario& scenario);

class WallIndex;

/** \param origins where each wall was given \return what CheckFloor() needs to know of them */
std::shared_ptr<const WallIndex> IndexWalls(const SharedList<Wall>& walls,
                                            std::vector<std::string> origins);

/**
 * Notes walls and positions that look like degrees, and the nodes that stay on a wall for a part of
 * the run.
 *
 * \param nodeOrigins where each node was put \param index of the scenario's walls
 * \throw InputError for a node that stands on a wall and never moves
 */
void CheckFloor(const std::vector<std::string>& nodeOrigins,
                const WallIndex& index,
                Scenario& scenario);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_CHECKS_H
