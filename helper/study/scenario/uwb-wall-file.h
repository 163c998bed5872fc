// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WALL_FILE_H
#define UWB_WALL_FILE_H

#include "uwb-scenario-document.h"

#include <set>

namespace ns3::uwb
{

/** What a CSV file of walls holds. */
struct WallFile
{
    std::vector<Entity> walls; //!< as if they stood in a scenario, but without their numbers
    std::set<std::string> notes;
};

/** \return its walls \throw InputError naming the line, also of a spreadsheet's row of totals */
WallFile ReadWallFile(const InputFile& file);

} // namespace ns3::uwb

#endif // UWB_WALL_FILE_H
