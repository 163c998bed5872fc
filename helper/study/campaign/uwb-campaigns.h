// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CAMPAIGNS_H
#define UWB_CAMPAIGNS_H

#include "uwb-campaign-options.h"
#include "uwb-front.h"

namespace ns3::uwb
{

// Each campaign does what its folder lacks, gives the front its answer, and writes the report. It
// throws InputError for bad input, and std::runtime_error if a task has crashed.

void Run(const RunCampaign& options, Front& front);       //!< Simulates a scenario's network.
void Run(const LinkCampaign& options, Front& front);      //!< Measures error rates against Eb/N0.
void Run(const ChannelCampaign& options, Front& front);   //!< Measures the multipath models.
void Run(const PathsCampaign& campaign, Front& front);    //!< Measures the channel between points.
void Run(const RangeCampaign& campaign, Front& front);    //!< Finds how far a link reaches.
void Run(const CoverageCampaign& campaign, Front& front); //!< Maps a floor.
void Run(const PlaceCampaign& campaign, Front& front);    //!< Places relays.
void Run(const TrajectoryCampaign& campaign, Front& front);   //!< Plans their paths.
void Run(const ReproduceCampaign& options, Front& front);     //!< Draws the papers' figures.
void Run(const WaveformCampaign& options, Front& front);      //!< Gives the chips of an HRP frame.
void CheckMask(const CampaignOptions& options, Front& front); //!< Checks a radio's spectrum.
void Report(const ReportCampaign& options, Front& front);     //!< Draws a folder's report again.

/** Writes a short, commented scenario to a new file, and tells the front how to run it. */
void WriteStarter(const CampaignOptions& options, Front& front);

/** \return the placement in a text such as "[x,y],[x,y,z]" \throw InputError */
std::vector<Point> ReadCandidate(const std::string& text);

} // namespace ns3::uwb

#endif // UWB_CAMPAIGNS_H
