// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef UWB_RELEVANCE_H
#define UWB_RELEVANCE_H

#include "uwb-inquiry.h"

#include <set>
#include <string>

namespace ns3::uwb
{

/**
 * Finds the settings that can change no result at any point of an inquiry. A setting that has its
 * default counts only if it was typed in the command.
 *
 * \param inquiry what is asked
 * \param flags the command's own
 * \param confirms whether a study is checked in the full stack
 * \param draws whether there are plots
 * \return a note for each reason, which names their keys
 */
std::set<std::string> NoteUnusedSettings(const Inquiry& inquiry,
                                         const Settings& flags,
                                         bool confirms,
                                         bool draws);

} // namespace ns3::uwb

#endif // UWB_RELEVANCE_H
