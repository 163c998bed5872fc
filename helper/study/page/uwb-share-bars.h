// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SHARE_BARS_H
#define UWB_SHARE_BARS_H

#include "uwb-conclusions.h"

namespace ns3::uwb
{

// Pictures of a run's accounts: a bar for each point, split by what it is made of. They are HTML,
// and so fit any screen. Each is empty if the database has nothing for it.

std::string DrawLossBars(const Findings& findings);    //!< \return why packets were lost
std::string DrawAirtimeBars(const Findings& findings); //!< \return where the airtime went
std::string DrawEnergyBars(const Findings& findings);  //!< \return where the energy went

/** \return each point's delivery with its interval, for a sweep too long for a sentence */
std::string DrawDeliveryBars(const Findings& findings);

} // namespace ns3::uwb

#endif // UWB_SHARE_BARS_H
