// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RELEVANCE_H
#define UWB_RELEVANCE_H

#include "ns3/uwb-coverage.h"
#include "ns3/uwb-inquiry.h"

namespace ns3::uwb
{

/**
 * \param scenario one point of a sweep
 * \param usage what the command does with it; it is completed from the scenario
 * \param floor if the command is a study of the floor, its options
 * \return the scenario's keys that have no effect, by what their declarations say
 */
Reasons FindUnusedKeys(const Scenario& scenario, Usage& usage, const FloorOptions* floor = nullptr);

/**
 * Finds the settings that can change no result at any point of an inquiry. A setting that has its
 * default counts only if it was given in the command.
 *
 * \param inquiry what is asked
 * \param flags the command's own that were given
 * \param defaults the parameters of its points
 * \param findUnused gives the keys of a point that have no effect
 * \return a note for each reason, which names their keys
 */
std::set<std::string> NoteUnusedSettings(const Inquiry& inquiry,
                                         const Settings& flags,
                                         const std::vector<Parameter>& defaults,
                                         const std::function<Reasons(size_t point)>& findUnused);

} // namespace ns3::uwb

#endif // UWB_RELEVANCE_H
