// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_CHANNEL_H
#define UWB_SCENARIO_CHANNEL_H

#include "uwb-scenario-document.h"
#include "uwb-scenario.h"

namespace ns3::uwb
{

/**
 * Decides which channel a scenario has, and gives its nodes their heights.
 *
 * \param globals the settings that were stated
 * \param nodeOrigins for each node, where it was given its place
 * \param scenario with all its walls and nodes, whose z is NaN where none was given
 * \throw InputError if a wall or a height does not suit that channel
 */
void SettleChannel(const Settings& globals,
                   const std::vector<std::string>& nodeOrigins,
                   Scenario& scenario);

/** \return whether a document has walls, and names a material for each */
bool StatesMaterials(const ScenarioDocument& document);

/** Notes if overrides of the walls have given a settled scenario another channel model. \param
 * hadMaterials what StatesMaterials() said before them */
void NoteChangedModel(const Settings& globals, bool hadMaterials, Scenario& scenario);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_CHANNEL_H
