// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_ESTIMATE_H
#define UWB_FLOOR_ESTIMATE_H

#include "uwb-floor-sketch.h"

#include "ns3/uwb-statistics.h"

#include <deque>
#include <numeric>

namespace ns3::uwb
{

/** A mean over each of FloorSketch's batches. */
struct Batched
{
    std::array<double, FloorSketch::BATCHES> means{};

    /** \return the mean over all of them, displaced for one as GetBatchInterval() asks */
    double Get(int batch = -1) const
    {
        const double mean = std::accumulate(means.begin(), means.end(), 0.0) / FloorSketch::BATCHES;
        return batch < 0 ? mean : Displace(mean, means.at(batch), FloorSketch::BATCHES);
    }
};

/** How a link does. */
struct LinkEstimate
{
    Batched delivery;
    Batched goodputKbps;
    int relay = -1; //!< the one that helps most frames through, if that is a tenth or more
};

/** Independent pools of draws, which all count alike. */
class SketchPools
{
  public:
    /** Draws the first. The arguments are as for FloorSketch. */
    SketchPools(const Scenario& scenario, const StudyOptions& options, uint64_t stream);

    /** \return the first, which holds the radios of all */
    const FloorSketch& GetFirst() const
    {
        return m_pools.front();
    }

    /** \return all of them */
    const std::deque<FloorSketch>& GetAll() const
    {
        return m_pools;
    }

    /**
     * Adds as many as an estimate seems to need, up to 64 in all.
     *
     * \param estimate from those that there are
     * \param precision half the interval's width over the estimate; none for any
     * \param options as before
     * \param met is set to whether the estimate has that precision
     * \return whether any were added
     */
    bool Grow(const Interval& estimate,
              const std::optional<double>& precision,
              const StudyOptions& options,
              bool& met);

  private:
    uint64_t m_stream;
    std::deque<FloorSketch> m_pools;
};

/**
 * Sketches links, and then judges a share of their draws exactly, with the relays and the rate that
 * the network would choose. The mean difference corrects the sketch, so the estimate is that of the
 * network's own models.
 *
 * \param pools the draws
 * \param links the links
 * \param relays all that stand on the floor
 * \param verdicts about how many draws of each pool to judge; each link has one in each batch at
 * least \param getNeighbours if set, gives the links so near to one that they share their
 * differences, if they do about as well \param options the threads and the progress \return an
 * estimate for each link
 */
std::vector<LinkEstimate> EstimateLinks(
    const SketchPools& pools,
    const std::vector<FloorLink>& links,
    const std::vector<Station>& relays,
    size_t verdicts,
    const std::function<std::vector<size_t>(size_t)>& getNeighbours,
    const StudyOptions& options);

} // namespace ns3::uwb

#endif // UWB_FLOOR_ESTIMATE_H
