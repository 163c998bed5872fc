// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CODED_SCHEME_H
#define UWB_CODED_SCHEME_H

#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/** \param inner has a SymbolReceiver \return that scheme under its family's channel code */
std::unique_ptr<const Scheme> MakeCodedScheme(std::unique_ptr<const Scheme> inner);

} // namespace ns3::uwb

#endif // UWB_CODED_SCHEME_H
