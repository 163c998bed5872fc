// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PEAKS_H
#define UWB_PEAKS_H

#include "uwb-multipath.h"

namespace ns3::uwb
{

/**
 * Places a selective Rake's fingers: greedily on the strongest peaks of the correlator response, at
 * least a pulse width apart, so that no ray's sidelobe counts as a ray.
 *
 * \param rays the channel; delays may be negative
 * \param count how many peaks are wanted
 * \param pulse the shape
 * \return their delays in ns, strongest first; fewer if the channel has no more
 */
std::vector<double> FindPeaks(const std::vector<Ray>& rays, int count, const Pulse& pulse);

} // namespace ns3::uwb

#endif // UWB_PEAKS_H
