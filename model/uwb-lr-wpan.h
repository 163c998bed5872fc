// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LR_WPAN_H
#define UWB_LR_WPAN_H

// All that the other layers know of lr-wpan, which a build may lack.

#include "uwb-cooperation.h"

namespace ns3::uwb
{

/**
 * \return the control pulses with which every frame keeps the MAC's timing: the given ones, or for
 * "auto" as many as do \throw InputError if there are none, or the build has no bridge
 */
int FitLrWpanControlPulses(const RadioConfig& scheme, FrameConfig framing);

/** \return a new stock device on a node, over a sublayer whose PHY it attaches to a channel */
Ptr<NetDevice> InstallLrWpan(const Ptr<Node>& node,
                             const Ptr<UwbCooperation>& cooperation,
                             const Ptr<UwbChannel>& channel,
                             uint32_t queuePackets,
                             uint8_t retries);

/** \return whether a PHY is under such a device */
bool IsUnderLrWpan(const UwbPhy& phy);

/** Fixes that device's random streams. */
void AssignLrWpanStreams(const UwbPhy& phy, int64_t stream);

} // namespace ns3::uwb

#endif // UWB_LR_WPAN_H
