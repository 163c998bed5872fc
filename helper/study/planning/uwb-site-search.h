// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SITE_SEARCH_H
#define UWB_SITE_SEARCH_H

#include "uwb-siting-model.h"

namespace ns3::uwb
{

/** Looks for the sites at which some relays score best, by moving one at a time to its best site.
 */
class SiteSearch
{
  public:
    /** \param model must outlive this \param sketches whether a scan sketches each site, and does
     * not only guess at it */
    SiteSearch(const SitingModel& model, bool sketches)
        : m_model(model),
          m_sketches(sketches)
    {
    }

    /** \return the score of a siting */
    double Score(const Siting& siting, const StudyOptions& options) const;

    /** \return the rough score of moving one relay to each site */
    std::vector<double> Scan(const Siting& siting, size_t relay, const StudyOptions& options) const;

    /** Adds a relay at its best site, and moves the relays near it until none gains. */
    void Grow(Siting& siting, const StudyOptions& options) const;

    /** Adds the relays that one more route takes, as SitingModel::Step::Bridge() finds them.
     * \return false if it finds none, or they would make more than so many */
    bool Bridge(Siting& siting, size_t most, const StudyOptions& options) const;

    /** Takes out the relay that is missed least, and moves those near it likewise. */
    void Shrink(Siting& siting, const StudyOptions& options) const;

    /**
     * \param given sitings of one size that have settled
     * \param starts how many random ones to try beside them
     * \param options the seed, the threads and the progress
     * \return the distinct sitings at which no relay gains by moving, the best first
     */
    std::vector<Siting> Restart(const std::vector<Siting>& given,
                                int starts,
                                const StudyOptions& options) const;

    /**
     * Moves a relay off the edge of a plateau: of the sites that score as well as its own, to the
     * one with the best surroundings.
     *
     * \param siting is changed
     * \param relay which
     * \param scan as Scan() gives it
     * \param getAround gives the mean of that round a site
     * \param options the threads
     */
    void Centre(Siting& siting,
                size_t relay,
                const std::vector<double>& scan,
                const std::function<double(size_t site)>& getAround,
                const StudyOptions& options) const;

  private:
    /** Moves a relay to its best site. \return whether that is another */
    bool Move(Siting& siting, size_t relay, const StudyOptions& options) const;

    /** Moves some relays in turn. \param settled how many of them are at their best, from the last
     */
    void Settle(Siting& siting,
                const std::vector<size_t>& relays,
                size_t settled,
                const StudyOptions& options) const;

    /** \return the few relays that are nearest to a site, the nearest last */
    std::vector<size_t> ListNear(const Siting& siting, size_t site) const;

    const SitingModel& m_model;
    bool m_sketches;
};

} // namespace ns3::uwb

#endif // UWB_SITE_SEARCH_H
