// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_STUDY_H
#define UWB_LINK_STUDY_H

#include "uwb-link-drawer.h"

#include "ns3/uwb-statistics.h"

#include <atomic>
#include <functional>

namespace ns3::uwb
{

/** The error rates at one Eb/N0, as far as they are measured. */
struct ErrorRates
{
    static constexpr size_t WEIGHTED_DRAWS = 100; //!< from one LinkPool

    double ebn0Db = 0;
    bool weighted = false; //!< whether the draws are from LinkPools; a sample is then the mean of
                           //!< one pool's, and else one draw
    Sample ber{};
    Sample ser{};
    double bits = 0;
    size_t drawsWithErrors = 0;
    bool converged = false; //!< whether it met the precision before the draws ran out
    std::map<std::string, double>
        bounds{}; //!< as Scheme::Bound() names them, if they were asked for

    /** \return the channel draws */
    size_t GetDraws() const
    {
        return ber.GetCount() * (weighted ? WEIGHTED_DRAWS : 1);
    }
};

/** Error rates against Eb/N0, over independent draws of every channel. */
class LinkStudy
{
  public:
    static constexpr size_t BITS_PER_DRAW =
        128; //!< about as costly to decode as the channels are to draw

    /** \param bounds whether to work those out too \throw InputError if the parameters do not go
     * together */
    LinkStudy(const RadioConfig& scheme, const LinkConfig& link, bool bounds = false);

    /** \return the scheme's figures of merit; on a multipath model, for the mean of many profiles
     */
    Description Describe() const;

    /** \return the scheme */
    const Scheme& GetScheme() const
    {
        return *m_scheme;
    }

    /** \return the rates at each Eb/N0 before any draw */
    std::vector<ErrorRates> Start() const;

    /** Sets whether some rates have converged. \return whether they need more draws, and may have
     * them */
    bool Review(ErrorRates& rates) const;

    /**
     * Draws until the precision is met. Stopping and going on changes no result.
     *
     * \param points from Start(), or from an earlier call
     * \param seed with which each Eb/N0 gives the same numbers, whatever the others and the jobs
     * \param jobs the threads
     * \param progress if set, is told the share that seems to be done, and the draws so far
     * \param save if set, is given the points whenever they are fit to go on from
     * \return the points
     */
    std::vector<ErrorRates> Run(
        std::vector<ErrorRates> points,
        uint64_t seed,
        size_t jobs,
        const std::function<void(double, size_t)>& progress = {},
        const std::function<void(const std::vector<ErrorRates>&)>& save = {}) const;

  private:
    using Group =
        std::vector<ErrorRates*>; //!< points that are equally far, and so share their draws

    /** \return the errors of one draw */
    ErrorCount Count(Receiver& receiver,
                     const Budget& budget,
                     double ebn0Db,
                     size_t bits,
                     Rng& noise) const;
    /** \return the rates over one chunk of plain draws */
    std::vector<ErrorRates> RunChunk(uint64_t seed,
                                     size_t chunk,
                                     const Group& group,
                                     std::atomic<size_t>& draws) const;
    /** \return likewise over one pool */
    std::vector<ErrorRates> RunPool(uint64_t seed,
                                    size_t chunk,
                                    const Group& group,
                                    std::atomic<size_t>& draws) const;
    /** Adds the draws up to the next look at the precision. */
    void RunRound(const Group& group,
                  uint64_t seed,
                  size_t jobs,
                  const std::function<void(size_t)>& tick) const;
    /** Sets the bounds, as means over the profiles and the shadowing of the channel model. */
    void AddBounds(uint64_t seed, std::vector<ErrorRates>& points) const;
    /** \return the draws that the precision seems to need */
    double EstimateDraws(const ErrorRates& rates) const;

    RadioConfig m_schemeConfig;
    LinkConfig m_link;
    std::unique_ptr<const Scheme> m_scheme;
    std::unique_ptr<const Scheme> m_direct; //!< the same without relays or a channel code
    TapChannel m_taps;
    bool m_bounds;
    std::vector<double> m_ebn0Db;
    double m_unitCn0Hz = 0; //!< on the direct link, at an Eb/N0 of 1
};

} // namespace ns3::uwb

#endif // UWB_LINK_STUDY_H
