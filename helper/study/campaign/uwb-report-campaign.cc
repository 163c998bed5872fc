// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-session.h"

namespace ns3::uwb
{

void
Report(const CampaignOptions& options, Front& front)
{
    const ResultFolder folder(options.inputs.at(0), {});
    front.ShowPath(
        ShowReport(Database(folder.GetDatabase()), folder.GetPath(), options.pdf, front));
}

} // namespace ns3::uwb
