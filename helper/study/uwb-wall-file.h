// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WALL_FILE_H
#define UWB_WALL_FILE_H

#include "uwb-scenario-document.h"

namespace ns3::uwb
{

/** \return the walls of a CSV file, as if they stood in a scenario but without their numbers \throw
 * InputError */
std::vector<Entity> ReadWallFile(const InputFile& file);

} // namespace ns3::uwb

#endif // UWB_WALL_FILE_H
