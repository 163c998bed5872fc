// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_ESTIMATE_H
#define UWB_FLOOR_ESTIMATE_H

#include "uwb-scene.h"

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
    double hops = 0;                //!< the mean of its routes, as sketched
    std::map<size_t, float> uses{}; //!< as in FloorSketch::Means

    /** \return the nodes that help a tenth of the frames through or more, the busiest first */
    std::vector<size_t> ListBusyRelays() const;
};

/** Independent pools of draws, which all count alike. */
class SketchPools
{
  public:
    /** Draws the first. The arguments are as for FloorSketch, and each pool has moments of its own.
     */
    SketchPools(const Scenario& scenario,
                const StudyOptions& options,
                uint64_t stream,
                const Sampling& sampling = {});

    /** \return when they look at the nodes */
    const Sampling& GetSampling() const
    {
        return m_sampling;
    }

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
    Sampling m_sampling;
    std::deque<FloorSketch> m_pools;
};

class VerdictMemo;

/** The links that EstimateLinks() is to judge. */
struct LinkQuestion
{
    std::vector<Connection> connections;

    /** About how many frames of each pool to judge. A link has one in each batch and moment at
     * least. */
    size_t verdicts;

    /** If set, it gives the links so near to one that they share their differences, if they do
     * about as well. */
    std::function<std::vector<size_t>(size_t)> getNeighbours{};

    size_t failed = NO_NODE;     //!< a relay that is not there
    VerdictMemo* memo = nullptr; //!< if set, it is shared with other questions of the same links
};

/**
 * Sketches links over their time, and then judges a share of their draws exactly: each hop of the
 * sketch's route with the relays and the rate that the network would choose, and among the frames
 * of other piconets. The mean difference corrects the sketch, so the estimate is that of the
 * network's own models. Scenarios meet the same draws and moments on the same pools.
 *
 * \param pools the draws
 * \param scenario theirs, or one that differs only in its relays and in the nodes' paths
 * \param question the links
 * \param options the seed, the threads and the progress
 * \return an estimate for each link
 */
std::vector<LinkEstimate> EstimateLinks(const SketchPools& pools,
                                        const Scenario& scenario,
                                        const LinkQuestion& question,
                                        const StudyOptions& options);

} // namespace ns3::uwb

#endif // UWB_FLOOR_ESTIMATE_H
