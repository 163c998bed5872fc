// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef UWB_FIGURE_READING_H
#define UWB_FIGURE_READING_H

#include "uwb-figure.h"
#include "uwb-link-study.h"

#include "ns3/uwb-table.h"

namespace ns3::uwb
{

/** What was measured for one link of a figure's curve. */
struct MeasuredLink
{
    const Scheme* scheme;
    std::vector<ErrorRates> rates;
};

/**
 * Turns error rates into a figure's curves, and reads its claims from those.
 *
 * \param figure what to draw
 * \param links for each link of each curve, in their order
 * \return rows of the tables figures, figure_points and claims
 */
Tables ReadFigure(const Figure& figure, const std::vector<MeasuredLink>& links);

} // namespace ns3::uwb

#endif // UWB_FIGURE_READING_H
