// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-commands.h"

#include "ns3/uwb-text.h"
#include "ns3/uwb-version.h"

#include <fcntl.h>
#include <unistd.h>

#include <iomanip>

namespace ns3::uwb
{

namespace
{

void
PrintUsage(const std::vector<Command>& commands)
{
    std::cout << "Usage: coop-uwb COMMAND [FLAGS]\n\n" << std::left;
    for (const Command& command : commands)
    {
        std::cout << "  " << std::setw(12) << command.syntax.name << command.syntax.summary << '\n';
    }
    std::cout
        << "  parameters  Prints every key and flag.\n"
        << "  example     Builds and runs a script in examples/ (the launcher only).\n"
        << "  python      Starts Python with the module coop_uwb (the launcher only).\n"
        << "  package     Builds a Debian package (the launcher only).\n"
        << "  bench       Times the program beside its peers (the launcher only).\n"
        << "  test        Builds and runs the tests (the launcher only).\n\n"
        << "'coop-uwb COMMAND --help' lists a command's flags; --version prints the release.\n";
}

} // namespace

void
RunCommand(const std::vector<std::string>& words, Front& front)
{
    // A closed stream's number would go to the next file that is opened, and its output with it.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    {
        if (fcntl(stream, F_GETFD) < 0)
        {
            open("/dev/null", O_RDONLY);
        }
    }
    if (words.empty())
    {
        throw InputError("name a command; 'coop-uwb --help' lists them");
    }
    const std::string& name = words[0];
    const std::vector<Command> commands = GetCommands();
    std::vector<std::string> names{"parameters"};
    for (const Command& command : commands)
    {
        names.push_back(command.syntax.name);
        if (name == command.syntax.name)
        {
            const Arguments arguments(command.syntax, {words.begin() + 1, words.end()}, front);
            if (arguments.WantsHelp())
            {
                std::cout << arguments.GetHelp();
            }
            else
            {
                command.execute(arguments);
            }
            return;
        }
    }
    if (name == "--help" || name == "-h" || name == "help")
    {
        PrintUsage(commands);
    }
    else if (name == "--version")
    {
        std::cout << "coop-uwb " << GetVersion() << " on ns-" << GetNs3Version() << '\n';
    }
    else if (name == "parameters")
    {
        std::cout << DescribeParameters();
    }
    else
    {
        throw InputError(DescribeUnknown("command", name, names));
    }
}

} // namespace ns3::uwb
