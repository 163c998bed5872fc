// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_CHANNEL_H
#define UWB_SCENARIO_CHANNEL_H

#include "uwb-scenario-files.h"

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

/** Makes the model the imported one if it is open, and there are files of paths. \throw InputError
 * if it is that, and there are none */
void ChooseImport(const Settings& globals, Scenario& scenario);

/** Gives a scenario with all its nodes its channel, if that is imported. \throw InputError */
void ImportChannel(const Settings& globals,
                   const Band& band,
                   ScenarioFiles& files,
                   Scenario& scenario);

/** Notes if overrides of the walls have given a settled scenario another channel model. \param
 * hadMaterials whether each had a material before them */
void NoteChangedModel(const Settings& globals, bool hadMaterials, Scenario& scenario);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_CHANNEL_H
