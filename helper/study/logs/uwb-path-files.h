// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PATH_FILES_H
#define UWB_PATH_FILES_H

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-replay.h"

#include <set>

namespace ns3::uwb
{

constexpr size_t MAX_KEPT_RAYS = 20000000; //!< of an imported channel

/** What a scenario says of its imported channel. */
struct PathRequest
{
    std::vector<std::filesystem::path> files{}; //!< or folders of the Q-D format
    std::vector<std::string> names{};           //!< of its nodes
    std::vector<std::string> fileNames{};       //!< likewise in the files; empty for the same
    Band band{};
    std::optional<double> stepS{}; //!< of Q-D's files
    double gainDb = 0;             //!< added to every path
    bool silentIfUnlisted = false;
    std::vector<int> antennas{}; //!< by node; the paths of further ones are passed over
};

/** An imported channel. */
struct PathFiles
{
    std::shared_ptr<const Replay> replay;
    std::vector<InputFile> files; //!< for the results to hold
    std::set<std::string> notes;
    double firstS = 0;
    double lastS = 0; //!< until which its last snapshots are meant; infinite if nothing changes
};

/** Reads CSV, or the Q-D format, and keeps the pairs of a scenario's nodes. \throw InputError that
 * names the file and the line */
PathFiles ReadPathFiles(const PathRequest& request);

} // namespace ns3::uwb

#endif // UWB_PATH_FILES_H
