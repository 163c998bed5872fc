// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MASK_H
#define UWB_MASK_H

#include "uwb-link-budget.h"
#include "uwb-radio.h"

namespace ns3::uwb
{

/** \return the mean density that the FCC allows an indoor UWB device at a frequency, in dBm/MHz (47
 * CFR 15.517) */
double GetMaskDbmPerMhz(double hz);

/** A device's spectrum against that mask, from 0.96 to 12 GHz and as far beyond as its pulse
 * reaches. */
struct MaskCheck
{
    /** \param scheme the pulse or the bands \param budget the power */
    MaskCheck(const Scheme& scheme, const LinkBudget& budget);

    std::vector<std::pair<double, double>> spectrum; //!< Hz and dBm/MHz
    double inBand = 0;          //!< the share of the power that is within the scheme's band
    double marginDb = HUGE_VAL; //!< the least room under the mask; negative if it is broken
    double worstHz = 0;         //!< where that is
    double devices = 0; //!< the most devices' worth of power that a frame's senders use at one time
};

constexpr double PEAK_LIMIT_DBM = 0; //!< of the EIRP in 50 MHz (47 CFR 15.517(e))

/**
 * \return the highest EIRP that a spectrum analyser's Gaussian filter of 50 MHz shows at the top of
 * the spectrum, for any frame that a radio sends or forwards, with the worst data, and in the
 * direction in which its antennas add
 */
double FindPeakDbm(const Radio& radio, const LinkBudget& budget);

} // namespace ns3::uwb

#endif // UWB_MASK_H
