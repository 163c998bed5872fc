// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_UNITS_H
#define UWB_UNITS_H

#include <cmath>

namespace ns3::uwb
{

constexpr double LIGHT_M_PER_NS = 0.299792458; //!< the speed of light

/** \return the power ratio of so many decibels */
inline double
FromDb(double db)
{
    return std::pow(10.0, db / 10);
}

/** \return a power ratio in decibels */
inline double
ToDb(double ratio)
{
    return 10 * std::log10(ratio);
}

/** \return the probability that a standard normal variate exceeds x */
inline double
GaussianTail(double x)
{
    return 0.5 * std::erfc(x * M_SQRT1_2);
}

} // namespace ns3::uwb

#endif // UWB_UNITS_H
