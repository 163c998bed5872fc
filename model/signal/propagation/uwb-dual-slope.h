// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DUAL_SLOPE_H
#define UWB_DUAL_SLOPE_H

#include "ns3/uwb-parameter-table.h"

namespace ns3::uwb
{

/** A path loss that turns from free space to a steeper slope. GetParameters() explains each member.
 */
struct DualSlope
{
    double breakpointM = 10;
    double farExponent = 3;

    /** \return the loss beyond that of free space: -10 log10(1 - exp(-(breakpoint / d)^(exponent -
     * 2))) */
    double GetExcessDb(double distanceM) const;

    /** \return the declarations of the members */
    static const ParameterTable<DualSlope>& GetParameters();
};

/** \return the loss in free space by Friis, 20 log10(4 pi d f / c), which is never a gain */
double GetFreeSpaceLossDb(double distanceM, double frequencyHz);

} // namespace ns3::uwb

#endif // UWB_DUAL_SLOPE_H
