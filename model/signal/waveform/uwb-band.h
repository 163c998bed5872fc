// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BAND_H
#define UWB_BAND_H

#include <cmath>

namespace ns3::uwb
{

/** The spectrum that a scheme occupies. */
struct Band
{
    double lowHz;
    double highHz;

    /** \return its width */
    double GetWidthHz() const
    {
        return highHz - lowHz;
    }

    /** \return its geometric centre */
    double GetCentreHz() const
    {
        return std::sqrt(lowHz * highHz);
    }

    /** \return whether both ends are another's */
    bool operator==(const Band& other) const
    {
        return lowHz == other.lowHz && highHz == other.highHz;
    }

    /** \return whether it shares any frequency with another */
    bool Overlaps(const Band& other) const
    {
        return lowHz < other.highHz && other.lowHz < highHz;
    }
};

constexpr Band PULSE_BAND{3.1e9, 5.1e9}; //!< of an impulse radio that is given none

/** How a signal fills its band. */
struct Occupancy
{
    Band band;       //!< all of the spectrum that it uses, over which the mask is averaged
    double filledHz; //!< its power over the density of the mask
    double perHz;    //!< the density that another such signal adds to the noise, over its power
};

} // namespace ns3::uwb

#endif // UWB_BAND_H
