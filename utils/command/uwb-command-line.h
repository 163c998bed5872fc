// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COMMAND_LINE_H
#define UWB_COMMAND_LINE_H

#include "ns3/uwb-commands.h"

namespace ns3::uwb
{

/** The help of the one flag that may repeat beside those of a sweep. */
inline constexpr const char* CANDIDATE_HELP =
    "A placement of your own to compare with, as '[x,y],[x,y,z]'; without z, at --height. May "
    "repeat.";

/** \param program as the user has called it \param words a command's name and its arguments
 * \param cluster if it runs on several ranks \throw InputError for bad input */
void RunCommandLine(const std::string& program,
                    const std::vector<std::string>& words,
                    Cluster* cluster);

/** \return the manual's reference page, which `parameters` prints */
std::string DescribeParameters();

} // namespace ns3::uwb

#endif // UWB_COMMAND_LINE_H
