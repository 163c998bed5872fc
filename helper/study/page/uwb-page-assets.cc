// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-page-assets.h"

#include <map>

namespace ns3::uwb
{

const std::string&
GetPageAsset(const std::string& name)
{
    static const std::map<std::string, std::string> assets{
#include "uwb-page-assets.inc"
    };
    return assets.at(name);
}

} // namespace ns3::uwb
