// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NETWORK_NOTES_H
#define UWB_NETWORK_NOTES_H

#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

/** Adds the notes that any result for a network needs: that it breaks the mask, is a genie's bound,
 * or has another bit rate than the first point of its sweep. */
void NoteNetwork(const Scenario& scenario, const Scenario& first, std::set<std::string>& notes);

} // namespace ns3::uwb

#endif // UWB_NETWORK_NOTES_H
