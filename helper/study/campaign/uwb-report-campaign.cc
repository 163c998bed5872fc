// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-session.h"

namespace ns3::uwb
{

void
Report(const ReportCampaign& options, Front& front)
{
    const ResultFolder folder(options.inputs.at(0), {});
    const Database database(folder.GetDatabase());
    if (options.delivery && database.GetMeta("study") != "run")
    {
        throw InputError("--delivery is for the results of run");
    }
    front.ShowPath(ShowReport(database, folder.GetPath(), options.pdf, front, options.delivery));
}

} // namespace ns3::uwb
