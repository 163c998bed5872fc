// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PATH_EXPORT_H
#define UWB_PATH_EXPORT_H

#include "ns3/uwb-scenario.h"

#include <filesystem>

namespace ns3::uwb
{

/** Writes the channel that a scenario's first run meets as CSV, which channel.paths takes. */
class PathExport
{
  public:
    using NodePairs = std::vector<std::array<size_t, 2>>;

    /**
     * \param scenario must outlive this
     * \param seed of the run
     * \param pairs of nodes; none for all
     * \param stepS between the snapshots of a pair that moves
     * \throw InputError if the ways of the nodes are not known, or the file would be too large
     */
    PathExport(const Scenario& scenario, uint32_t seed, NodePairs pairs, double stepS);

    /** \throw InputError if a file is there that Write() has not made */
    static void CheckTarget(const std::filesystem::path& path);

    /** Writes the file whole, or not at all. \return a line on what it holds */
    std::string Write(const std::filesystem::path& path) const;

  private:
    /** \return whether a pair's channel changes */
    bool Changes(const std::array<size_t, 2>& pair) const;

    /** Writes a pair's rows at a time, if there is a stream. \return their number */
    size_t WritePair(const std::array<size_t, 2>& pair,
                     double timeS,
                     const std::vector<Point>& positions,
                     std::ostream* out) const;

    const Scenario& m_scenario;
    uint32_t m_seed;
    NodePairs m_pairs;
    std::shared_ptr<const RaySource> m_source; //!< null if the channel is itself imported
    std::vector<double> m_timesS{0};
};

} // namespace ns3::uwb

#endif // UWB_PATH_EXPORT_H
