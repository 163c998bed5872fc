// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-commands.h"

#include "ns3/uwb-report.h"
#include "ns3/uwb-result-folder.h"

namespace ns3::uwb
{

namespace
{

void
Execute(const Arguments& arguments)
{
    const ResultFolder folder(arguments.GetOperand(), "");
    WriteReport(Database(folder.GetDatabase()), folder.GetPath(), arguments.Has("pdf"));
    arguments.GetFront().PrintPath(folder.GetPath() / "report.html");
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
