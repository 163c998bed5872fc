// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SITES_H
#define UWB_SITES_H

#include "uwb-placement.h"

#include "ns3/uwb-grid.h"

namespace ns3::uwb
{

/** A place for a relay, and the piconet that it would join there. */
struct RelaySite
{
    Point position;
    int piconet = 0;
    size_t spot = 0; //!< as in SiteList
};

/** Where a search may put relays. */
struct SiteList
{
    /**
     * \param scenario its area, its walls, its zones and its flows
     * \param nodes the positions to keep clear of
     * \param centre the node whose piconet covers the area
     * \param floor the grid and the height
     * \param options the mounting
     * \param usualSpots about how many there are at most, unless the grid or the sites are given
     * \throw InputError if there is no site
     */
    SiteList(const Scenario& scenario,
             const std::vector<Point>& nodes,
             size_t centre,
             const FloorOptions& floor,
             const PlacementOptions& options,
             size_t usualSpots);

    double heightM;               //!< the first of the heights
    std::optional<Grid> grid;     //!< if the spots are its cells
    std::vector<Point> spots;     //!< on the plan, those where no relay may stand too
    std::vector<RelaySite> sites; //!< for each spot that is allowed, each height and each piconet
    std::set<std::string> notes;
};

/** \param key is blamed \throw InputError if a relay cannot be at a point, whose z may be NaN */
void CheckSite(const Scenario& scenario, const std::string& key, const Point& site);

/** \return a scenario with further nodes, which are relays at some sites */
Scenario AddRelays(Scenario scenario, const std::vector<RelaySite>& sites);

} // namespace ns3::uwb

#endif // UWB_SITES_H
