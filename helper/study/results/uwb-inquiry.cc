// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-inquiry.h"

#include "ns3/uwb-replay.h"
#include "ns3/uwb-version.h"

#include <algorithm>

namespace ns3::uwb
{

bool
Inquiry::IsEffort(const std::string& key)
{
    for (const char* effort : {"runs",
                               "confirm",
                               "quick",
                               "first_run",
                               "max_runs",
                               "precision",
                               "link.precision",
                               "link.max_draws",
                               "link.ebn0_db"})
    {
        if (key == effort)
        {
            return true;
        }
    }
    return false;
}

bool
Inquiry::MayGrow(const std::string& key) const
{
    if (!IsEffort(key))
    {
        return false;
    }
    const std::vector<std::string> swept = sweep.GetKeys();
    return std::none_of(swept.begin(), swept.end(), [&](const std::string& typed) {
        return IsCalled(key, typed);
    });
}

std::string
Inquiry::GetDigest(size_t point) const
{
    std::string all;
    for (const auto& [key, value] : points[point].parameters)
    {
        all += MayGrow(key) ? "" : key + '\0' + value + '\0';
    }
    const Scenario* scenario = points[point].scenario;
    if (scenario == nullptr)
    {
        return Digest(all);
    }
    all += scenario->floorKeys->digest;
    for (const Scenario::Node& node : scenario->nodes)
    {
        all += Digest({reinterpret_cast<const char*>(node.track.data()),
                       node.track.size() * sizeof(TrackPoint)});
    }
    if (scenario->network.channel.replay)
    {
        all += scenario->network.channel.replay->digest;
    }
    return Digest(all);
}

std::string
Inquiry::GetDigest() const
{
    std::string all = GetBuild() + command;
    for (size_t point = 0; point < points.size(); ++point)
    {
        all += GetDigest(point);
    }
    return Digest(all);
}

} // namespace ns3::uwb
