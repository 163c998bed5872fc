// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-dual-slope.h"

#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

double
DualSlope::GetExcessDb(double distanceM) const
{
    return -ToDb(-std::expm1(-std::pow(breakpointM / distanceM, farExponent - 2)));
}

const ParameterTable<DualSlope>&
DualSlope::GetParameters()
{
    static const auto table =
        ParameterTable<DualSlope>()
            .Number("channel.breakpoint_m", &DualSlope::breakpointM, {0.1, 10000, "m"})
            .Help("Dual slope: where the loss turns from that of free space.")
            .Number("channel.far_exponent", &DualSlope::farExponent, {2.1, 10})
            .Help("Dual slope: the exponent well beyond that.");
    return table;
}

double
GetFreeSpaceLossDb(double distanceM, double frequencyHz)
{
    return 2 * ToDb(std::max(1.0, 4 * M_PI * distanceM * frequencyHz * 1e-9 / LIGHT_M_PER_NS));
}

} // namespace ns3::uwb
