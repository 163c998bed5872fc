// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SELECTION_H
#define UWB_SELECTION_H

#include "uwb-relay-policy.h"

#include "ns3/uwb-relay-chooser.h"

namespace ns3::uwb
{

class UwbPhy;

/** \param selection the way \param phy the source's, which must outlive the policy \return that
 * policy */
std::unique_ptr<RelayPolicy> MakeRelayPolicy(Selection selection, UwbPhy& phy);

} // namespace ns3::uwb

#endif // UWB_SELECTION_H
