// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PAGE_ASSETS_H
#define UWB_PAGE_ASSETS_H

#include <string>

namespace ns3::uwb
{

/** \return a file of helper/study/page/web, which the build puts into the library \throw
 * std::out_of_range if there is none of that name */
const std::string& GetPageAsset(const std::string& name);

} // namespace ns3::uwb

#endif // UWB_PAGE_ASSETS_H
