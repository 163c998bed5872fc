// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PATH_LOG_H
#define UWB_PATH_LOG_H

#include "uwb-path-files.h"

#include "ns3/uwb-input-stream.h"
#include "ns3/uwb-log-clock.h"

#include <unordered_map>

namespace ns3::uwb
{

/** Gathers what the readers find in files of paths, and makes a Replay of it. */
class PathLog
{
  public:
    /** A snapshot as it is read, with the node that sends first. */
    struct Entry
    {
        ChannelSnapshot snapshot;
        size_t file;
        std::array<int, 2> antennas{1, 1};
        double firstNs = NAN;  //!< the first path's delay, if the file marks it
        double fadingDb = NAN; //!< the rays' energy over the link's mean gain, likewise
    };

    /** \param asked must outlive this \throw InputError if two nodes have one name in the files */
    explicit PathLog(const PathRequest& asked);

    /** \return whether a name in a file is that of one of the scenario's nodes */
    bool Knows(const std::string& name) const;

    /** \return that node, which a number may also count from 0; nothing if there is none \throw
     * InputError if it went by another name before */
    std::optional<size_t> FindNode(const std::string& name);

    /** \return the entry of two nodes at a time \throw InputError if another file has it too */
    Entry& FindEntry(size_t from, size_t to, double timeS);

    /** Adds a path, with a gain as PhaseShifter takes it. \return its ray; null
     * if it has no gain \throw InputError if it is out of range */
    ChannelSnapshot::Arrival* Add(Entry& entry, double delayNs, std::complex<double> gain);

    /** Notes if the frequency at which a file's gains hold is not the radio's. */
    void NoteCarrier(const std::filesystem::path& path, double hz);

    /** \return the channel \throw InputError */
    PathFiles Finish();

    const PathRequest& request;
    LogClock clock;
    double earliestS = 0; //!< of the times that it has read
    PathFiles result;     //!< whose files are those read so far
    std::set<std::string> formats;

  private:
    using Entries = std::map<double, Entry>; //!< by time

    void Describe(const Replay& replay);

    std::unordered_map<std::string, size_t> m_nodes; //!< by name in the files
    std::vector<std::string> m_called;               //!< by node, the name that the files have used
    std::set<std::string> m_strangers;               //!< some of the names that are no node's
    std::map<std::pair<size_t, size_t>, Entries> m_pairs;
    PhaseShifter m_shifter;
    double m_amplitude;
    size_t m_rays = 0;
    size_t m_entries = 0;
};

/** Reads CSV with a row for each path. \throw InputError naming the line */
void ReadPathTable(InputStream& stream, PathLog& log);

/** \return the numbers of the two nodes in the name of a Q-D file; nothing if it is none */
std::optional<std::array<std::string, 2>> SplitQdName(const std::filesystem::path& path);

/** \return the Q-D files in a scenario's folder, or in one below it \throw InputError if none */
std::vector<std::filesystem::path> ListQdFiles(const std::filesystem::path& folder);

/** Reads the time steps of two nodes, with the first of so many blocks in each. \throw InputError
 */
void ReadQdStream(InputStream& stream,
                  const std::array<size_t, 2>& nodes,
                  std::optional<double> stepS,
                  size_t arrayPairs,
                  PathLog& log);

/** Reads a Q-D file, unless one of its nodes is not the scenario's. \throw InputError */
void ReadQdFile(const std::filesystem::path& path, PathLog& log);

} // namespace ns3::uwb

#endif // UWB_PATH_LOG_H
