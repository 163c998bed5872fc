// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_CHECKS_H
#define UWB_SCENARIO_CHECKS_H

#include "uwb-scenario.h"

#include "ns3/uwb-movement-file.h"

// What is well formed in a scenario, but seldom what the user meant.

namespace ns3::uwb
{

/** Which tracks of a movement file the nodes of a scenario follow. */
struct TraceUse
{
    const MovementFile* file = nullptr;
    std::map<size_t, Tracks::const_iterator> tracks; //!< by the index of the node
};

/** \return the first few of some names in quotes, and how many more there are, for a note */
std::string ListNames(const std::vector<std::string>& names, size_t most = 10);

/** Notes the tracks that no node follows, the movement that the run misses, and coordinates that
 * look like degrees. \param path names the file */
void NoteTrace(const std::string& path, const TraceUse& use, Scenario& scenario);

/**
 * Notes walls and positions that look like degrees, and the nodes that stay on a wall for a part of
 * the run.
 *
 * \param nodeOrigins where each node was put \param wallOrigins likewise each wall
 * \throw InputError for a node that stands on a wall and never moves
 */
void CheckFloor(const std::vector<std::string>& nodeOrigins,
                const std::vector<std::string>& wallOrigins,
                Scenario& scenario);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_CHECKS_H
