// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRACER_H
#define UWB_TRACER_H

#include "uwb-ray-collector.h"

namespace ns3::uwb
{

/**
 * Finds the specular rays between two antennas by the method of images, and those that one edge
 * diffracts. They are reciprocal, and with diffraction continuous wherever no antenna crosses a
 * wall.
 *
 * \param building the walls
 * \param config the reflections, and whether edges diffract
 * \param a one antenna
 * \param b the other
 * \param courses if not null, is set to the same rays with their courses from a to b
 * \return the rays, in no order; none if no way leads from one to the other
 */
std::vector<SpecularRay> TraceSpecular(const Building& building,
                                       const ChannelConfig& config,
                                       const Point& a,
                                       const Point& b,
                                       std::vector<TracedRay>* courses = nullptr);

} // namespace ns3::uwb

#endif // UWB_TRACER_H
