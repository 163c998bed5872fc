// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TIMELINE_H
#define UWB_TIMELINE_H

#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

/** Where the nodes are at one time, which stands for a stretch of the run. */
struct Snapshot
{
    double timeS;
    double fromS;
    double toS;
    std::vector<Point> positions; //!< by node
    bool frozen = false;          //!< whether the nodes stay there

    /** \return for how long that stretch and another overlap */
    double OverlapS(double startS, double stopS) const
    {
        return std::max(0.0, std::min(toS, stopS) - std::max(fromS, startS));
    }
};

/** When a study looks at the nodes. */
struct Sampling
{
    std::optional<double> atS{}; //!< at this moment of the first run alone; else all along
    size_t moments = 16;         //!< about so many in each batch, if anything changes
};

/** \return whether a node may be anywhere but where it starts */
bool IsMobile(const Scenario::Node& node);

/** \return whether a study of the whole run needs more than one Snapshot */
bool ChangesOverTime(const Scenario& scenario);

/**
 * Cuts the run into stretches, also where flows start and stop, and takes a moment of each. The
 * batches take theirs in turn from the equal parts of a stretch, and each from a run of its own.
 * It uses ns-3's simulator, and destroys that.
 *
 * \param scenario the nodes and the flows
 * \param sampling how many moments
 * \param seed ns-3's RngSeed
 * \param stream tells samples of one seed apart
 * \param batches how many
 * \return each batch's snapshots, by time; if one snapshot serves them all, only that
 */
std::vector<std::vector<Snapshot>> SampleRun(const Scenario& scenario,
                                             const Sampling& sampling,
                                             uint32_t seed,
                                             uint64_t stream,
                                             int batches);

} // namespace ns3::uwb

#endif // UWB_TIMELINE_H
