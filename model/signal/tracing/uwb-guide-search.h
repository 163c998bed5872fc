// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_GUIDE_SEARCH_H
#define UWB_GUIDE_SEARCH_H

#include "uwb-beam.h"

#include <functional>

namespace ns3::uwb
{

/** A mirror, with the image of a ray's start in it and in all before it. */
struct Mirroring
{
    Face face;
    PlanPoint image;
};

using Mirrorings = boost::container::small_vector<Mirroring, 9>; //!< the first is the start itself

/** How far a search for guided rays goes. */
struct GuideLimits
{
    size_t fewest;    //!< reflections
    size_t most;      //!< likewise
    size_t mostLossy; //!< of those, off walls that are not of metal
    double leastPerM; //!< the share of its field that a ray must keep, over its length
};

/**
 * Finds the rays that tall walls guide, as down an aisle. Between metal, and in deep shadow, far
 * more reflections count than the method of images could try. This follows wedges of light, which
 * are split where they meet different walls and go through none, and so only tries what is lit.
 *
 * \param near the walls
 * \param a the start
 * \param b the end
 * \param limits which rays are wanted
 * \param visit is called for each series of mirrors that leads from one to the other
 */
void FindGuidedRoutes(const Surroundings& near,
                      const PlanPoint& a,
                      const PlanPoint& b,
                      const GuideLimits& limits,
                      const std::function<void(const Mirrorings&)>& visit);

} // namespace ns3::uwb

#endif // UWB_GUIDE_SEARCH_H
