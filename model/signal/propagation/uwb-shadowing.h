// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SHADOWING_H
#define UWB_SHADOWING_H

#include "uwb-ray-source.h"

#include "ns3/uwb-matrix.h"

#include <functional>

namespace ns3::uwb
{

/**
 * Draws the shadowing of some links together, with the correlation that a source has between them.
 *
 * \param source the channel
 * \param links their ends
 * \param deviationsDb the standard deviation of each
 * \param draws how many
 * \param getNormals gives that many standard normal variates of a link's own, by its index
 * \return each link's (columns) shadowing in each draw, as a power ratio
 */
Eigen::ArrayXXf DrawShadowing(const RaySource& source,
                              const std::vector<Ends>& links,
                              const std::vector<double>& deviationsDb,
                              Index draws,
                              const std::function<const float*(size_t link)>& getNormals);

} // namespace ns3::uwb

#endif // UWB_SHADOWING_H
