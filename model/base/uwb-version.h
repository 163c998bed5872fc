// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_VERSION_H
#define UWB_VERSION_H

#include <string>

namespace ns3::uwb
{

/** \return the release of coop-uwb */
std::string GetVersion();

/** \return the release of ns-3 that it was built with */
std::string GetNs3Version();

/** \return a digest of the library's file, which changes with any change to its code */
std::string GetBuild();

} // namespace ns3::uwb

#endif // UWB_VERSION_H
