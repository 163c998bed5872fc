// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef UWB_MOVEMENT_FILE_H
#define UWB_MOVEMENT_FILE_H

#include "uwb-input-file.h"
#include "uwb-track.h"

#include <map>
#include <set>
#include <string>

namespace ns3::uwb
{

using Tracks = std::map<std::string, Track>; //!< by the number or name that a file gives the node

/** What a movement file holds. */
struct MovementFile
{
    Tracks tracks;
    std::set<std::string> notes{}; //!< on how it was read, where there was a choice
};

/**
 * Reads an ns-2 trace, BonnMotion's own movements, or CSV of time, node, x and y. The content tells
 * which it is.
 *
 * \throw InputError naming the first line that is not understood
 */
MovementFile ReadMovementFile(const InputFile& file);

} // namespace ns3::uwb

#endif // UWB_MOVEMENT_FILE_H
