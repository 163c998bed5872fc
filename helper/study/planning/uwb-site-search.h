// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SITE_SEARCH_H
#define UWB_SITE_SEARCH_H

#include "uwb-study-options.h"

namespace ns3::uwb
{

/** Indices into a list of sites, one for each relay. */
using Siting = std::vector<size_t>;

/** Looks for the sites at which some relays score best. */
struct SiteSearch
{
    size_t sites;
    size_t relays;
    int starts; //!< the first is greedy, and the others are random

    /** The score, on common random numbers; if `rough`, on fewer of them. Threads call it. */
    std::function<double(const Siting& siting, bool rough)> score;

    /** \return the rough score of moving one relay to each site */
    std::vector<double> Scan(const Siting& siting, size_t relay, const StudyOptions& options) const;

    /**
     * From each start, moves one relay at a time to its best site, until none gains by moving.
     *
     * \return the distinct sitings at which that ended, the best first
     */
    std::vector<Siting> Run(const StudyOptions& options) const;

    /**
     * Moves a relay off the edge of a plateau: of the sites that score as well as its own, to the
     * one with the best surroundings.
     *
     * \param siting is changed
     * \param relay which
     * \param scan as Scan() gives it
     * \param getAround gives the mean of that round a site
     */
    void Centre(Siting& siting,
                size_t relay,
                const std::vector<double>& scan,
                const std::function<double(size_t site)>& getAround) const;
};

} // namespace ns3::uwb

#endif // UWB_SITE_SEARCH_H
