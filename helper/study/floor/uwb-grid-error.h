// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_GRID_ERROR_H
#define UWB_GRID_ERROR_H

#include "uwb-grid.h"

#include "ns3/uwb-statistics.h"

namespace ns3::uwb
{

/** By how much the share of the area that a region takes may differ from its share of the cells. */
struct GridError
{
    double bias = 0;   //!< the part that is known, where the region ends at walls
    double margin = 0; //!< half the 95% interval of the rest

    /** \return an interval of the share of the cells, as one of the share of the area */
    Interval Widen(const Interval& ofCells) const;

    /** \return whether a share misses a precision, and this alone takes over half of that */
    bool Exceeds(const std::optional<double>& precision, const Interval& share) const
    {
        const double wanted = precision.value_or(0) * share.value;
        return wanted > 0 && std::abs(bias) + margin > wanted / 2 && share.GetMargin() > wanted;
    }
};

/**
 * Between a cell inside and its neighbour outside, a region ends at the wall that parts them, or
 * else anywhere. Such ends err together as far as they lie in line, along an axis or a diagonal.
 *
 * \param grid the cells
 * \param inside whether the centre of each is in the region
 * \param walls those of the floor
 * \return the error of counting them
 */
GridError FindGridError(const Grid& grid,
                        const std::vector<bool>& inside,
                        const std::vector<Wall>& walls);

} // namespace ns3::uwb

#endif // UWB_GRID_ERROR_H
