// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-commands.h"

#include "ns3/uwb-report.h"
#include "ns3/uwb-result-folder.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

void
Execute(const Arguments& arguments)
{
    const ResultFolder folder(arguments.GetOperand(), "");
    const Database database(folder.GetDatabase());
    OutputFiles files(folder.GetPath());
    arguments.GetFront().PrintPath(WriteReport(database, files, arguments.Has("pdf")));
    for (const std::string& note : files.GetNotes())
    {
        arguments.GetFront().PrintNote(Printable(note));
    }
}

} // namespace

Command
GetReportCommand()
{
    Command command{
        {"report", "Draws a folder's plots and its web page again, from its database.", "DIR", {}},
        Execute};
    command.syntax.computes = false;
    return command;
}

} // namespace ns3::uwb
