// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_POOL_H
#define UWB_LINK_POOL_H

#include "uwb-link-drawer.h"

namespace ns3::uwb
{

/**
 * Importance sampling for rare errors, which come from channels that are weak on every branch at
 * once. A few independent hops are drawn, and then combined with one another and with many
 * shadowings. Each branch takes a weak combination more often, and a weight undoes that, so every
 * weighted draw has the mean of a plain one.
 */
class LinkPool
{
  public:
    /** One draw. */
    struct Weighted
    {
        Realisation realisation;
        Budget budget; //!< with the direct link at a C/N0 of 1 before shadowing
        double weight;
    };

    /** The arguments are as for LinkDrawer. \param direct the scheme without relays, whose Rake
     * tells how strong a hop is */
    LinkPool(const RadioConfig& config,
             const LinkConfig& link,
             const Scheme& scheme,
             const Scheme& direct,
             const TapChannel& taps,
             uint64_t seed);

    /** Aims the draws that follow at an Eb/N0, as a ratio. */
    void Tilt(double ebn0);

    /** \return a draw */
    Weighted Draw(Rng& rng) const;

  private:
    /** One way for a branch to be: the direct link, or both hops of a relay. */
    struct Candidate
    {
        std::array<size_t, 2> hops;
        std::array<double, 2> cn0s;
        double offsetNs;
        double weight;   //!< of its hops
        double strength; //!< what it captures, as a share of the direct link's mean C/N0
    };

    struct Branch
    {
        std::vector<Candidate> candidates;
        std::vector<double> sums;    //!< of their preferences, up to each
        std::vector<double> weights; //!< likewise of their weights alone
    };

    /** A hop, which stands for more or fewer than one plain draw. */
    struct Hop
    {
        LinkRays rays;
        double weight;
        double captured = 0;
    };

    /** Adds a group of hops for a partial Rake, with more of the weak ones: their first rays tell
     * which those are, and cost little to draw. */
    void AddScreened(const RadioConfig& config, const MultipathModel& model, size_t size, Rng& rng);

    size_t m_relays;
    std::vector<Hop> m_hops;       //!< in a group for each hop of a draw
    std::vector<Branch> m_direct;  //!< by group
    std::vector<Branch> m_detours; //!< through each group and the next
};

} // namespace ns3::uwb

#endif // UWB_LINK_POOL_H
