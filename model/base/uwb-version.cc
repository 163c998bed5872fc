// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-version.h"

#include "uwb-text.h"

#include <dlfcn.h>

#include <fstream>
#include <sstream>

namespace ns3::uwb
{

std::string
GetVersion()
{
    return COOP_UWB_VERSION;
}

std::string
GetNs3Version()
{
    return COOP_UWB_NS3_VERSION;
}

std::string
GetBuild()
{
    static const std::string build = [] {
        Dl_info library{};
        std::ostringstream bytes;
        if (dladdr(&build, &library) != 0)
        {
            bytes << std::ifstream(library.dli_fname, std::ios::binary).rdbuf();
        }
        return Digest(bytes.str());
    }();
    return build;
}

} // namespace ns3::uwb
