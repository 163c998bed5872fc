// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COMMANDS_H
#define UWB_COMMANDS_H

#include "uwb-command-line.h"

namespace ns3::uwb
{

/** One of the program's commands. */
struct Command
{
    Arguments::Syntax syntax;
    void (*execute)(const Arguments& arguments); //!< throws InputError for bad input
};

/** \return `run`: the network simulation */
Command GetRunCommand();

/** \return `link`: error rates against Eb/N0 */
Command GetLinkCommand();

/** \return `channel`: the statistics of the multipath models */
Command GetChannelCommand();

/** \return `mask`: a radio's spectrum against the rules */
Command GetMaskCommand();

/** \return `range`: how far a link reaches */
Command GetRangeCommand();

/** \return `coverage`: maps of a floor */
Command GetCoverageCommand();

/** \return `place`: the best places for relays */
Command GetPlaceCommand();

/** \return `reproduce`: the papers' figures and claims */
Command GetReproduceCommand();

/** \return `report`: plots and a web page from a database */
Command GetReportCommand();

/** \return all of those */
inline std::vector<Command>
GetCommands()
{
    return {GetRunCommand(),
            GetLinkCommand(),
            GetChannelCommand(),
            GetMaskCommand(),
            GetRangeCommand(),
            GetCoverageCommand(),
            GetPlaceCommand(),
            GetReproduceCommand(),
            GetReportCommand()};
}

/** \param words a command's name and its arguments \param front who calls it \throw InputError for
 * bad input */
void RunCommand(const std::vector<std::string>& words, Front& front);

/** \return the manual's reference page, which `parameters` prints */
std::string DescribeParameters();

} // namespace ns3::uwb

#endif // UWB_COMMANDS_H
