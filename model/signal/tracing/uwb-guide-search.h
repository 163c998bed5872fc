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
    Front front;
    PlanPoint image;
};

using Mirrorings = boost::container::small_vector<Mirroring, 9>; //!< the first is the start itself

/**
 * Finds the rays that tall metal walls guide, as down an aisle. These lose nothing as they turn, so
 * far more reflections count than the method of images could try. It follows wedges of light, which
 * are split where they meet different walls, and so only tries what is really lit.
 *
 * \param near the walls
 * \param a the start
 * \param b the end
 * \param reflections the fewest and the most
 * \param visit is called for each series of mirrors that leads from one to the other
 */
void FindGuidedRoutes(const Surroundings& near,
                      const PlanPoint& a,
                      const PlanPoint& b,
                      const std::pair<size_t, size_t>& reflections,
                      const std::function<void(const Mirrorings&)>& visit);

} // namespace ns3::uwb

#endif // UWB_GUIDE_SEARCH_H
