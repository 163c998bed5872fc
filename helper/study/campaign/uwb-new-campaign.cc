// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-call.h"
#include "uwb-campaigns.h"

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace ns3::uwb
{

namespace
{

constexpr const char* STARTER =
    R"toml(# A camera streams to a screen round the corner of a building. Nothing gets through until a helper
# who carries a relay nears the corner, after some 3 s.
#
# Lengths are in metres. The command "parameters" lists every key with its default.
duration_s = 10

[radio]
scheme = "ipc"         # a relay amplifies and forwards; "direct" uses none

# If every wall has a material, the channel is ray-traced. For your own drawing in DXF, SVG or
# GeoJSON, write walls = "plan.dxf" below duration_s.
[[wall]]
from = [0, 2]          # x, y
to = [6, 2]
material = "concrete"  # or brick, plasterboard, wood, glass or metal

[[wall]]
from = [6, 2]
to = [6, 8]
material = "concrete"

[[node]]
name = "camera"
position = [1, 0]      # a third number is its height, else 1

[[node]]
name = "screen"
position = [8, 7]

[[node]]
name = "helper"
relay = true           # it may forward the others' packets
waypoints = [[0, 2, 1], [4, 7, 1]]  # time in s, x, y; it then stays there

[[flow]]
name = "video"
from = "camera"
to = "screen"
rate_kbps = 200        # over UDP
packet_bytes = 250
)toml";

/** Writes a file that nothing has the name of yet, or leaves none. */
void
CreateStarter(const std::string& path)
{
    const std::string failure = path + ": cannot write the file";
    std::FILE* file = std::fopen(path.c_str(), "wx"); // which follows no symbolic link either
    if (file == nullptr)
    {
        const int error = errno;
        std::error_code ignored;
        if (error == EEXIST || std::filesystem::is_directory(path, ignored))
        {
            throw InputError(path + " exists already, and new overwrites nothing; choose another "
                                    "name for the file");
        }
        if (error == ENOENT || error == ENOTDIR || error == EISDIR)
        {
            throw InputError(failure + ": there is no folder " +
                             Quote(std::filesystem::path(path).parent_path()));
        }
        if (error == ENOSPC || error == EDQUOT || error == EIO)
        {
            throw std::system_error(error, std::generic_category(), failure);
        }
        throw InputError(failure + ": " + std::generic_category().message(error));
    }
    const int writeError = std::fputs(STARTER, file) < 0 ? errno : 0;
    const int error = std::fclose(file) != 0 ? errno : writeError;
    if (error != 0)
    {
        std::remove(path.c_str());
        throw std::system_error(error, std::generic_category(), failure);
    }
}

} // namespace

void
WriteStarter(const CampaignOptions& options, Front& front)
{
    const std::string& name = options.inputs.at(0);
    if (name.empty() || name.find('\0') != std::string::npos)
    {
        throw InputError("new needs the name of a file, such as my.toml");
    }
    if (front.cluster != nullptr && front.cluster->GetRank() != 0)
    {
        return;
    }
    CreateStarter(name);

    const std::string path = (name[0] == '-' ? "./" : "") + name; // else it would be a flag
    const std::string out = std::filesystem::path(path).replace_extension().string() + "-results";
    Answer answer;
    answer.lead = "Wrote " + name + ". Run it without and with its relay, and then open " + out +
                  "/report.html:";
    answer.closing =
        "\n    " +
        QuoteForShell(
            {front.program, "run", path, "--sweep", "radio.scheme=direct,ipc", "--out", out});
    front.Show(answer);
}

} // namespace ns3::uwb
