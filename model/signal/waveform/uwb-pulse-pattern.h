// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PULSE_PATTERN_H
#define UWB_PULSE_PATTERN_H

#include "uwb-constellation.h"

namespace ns3::uwb
{

/** The pulses that one antenna sends for a codeword, as others meet them. */
struct PulsePattern
{
    /**
     * \param period the time from one codeword to the next
     * \param times of the places where a pulse may be, from the start of a codeword
     * \param amplitudes a row for each, and a column for each coordinate of the symbols; at any
     * scale \param symbols must outlive this
     */
    PulsePattern(double period,
                 const std::vector<double>& times,
                 const Matrix& amplitudes,
                 const Constellation& symbols)
        : periodNs(period),
          constellation(symbols)
    {
        std::vector<Index> used;
        for (Index row = 0; row < amplitudes.rows(); ++row)
        {
            if (!amplitudes.row(row).isZero())
            {
                used.push_back(row);
                timesNs.push_back(times[row]);
            }
        }
        map = amplitudes(used, Eigen::all);
        map /= std::sqrt(symbols.GetVariance(map) + symbols.GetMean(map).squaredNorm());
    }

    double periodNs;
    std::vector<double> timesNs;
    Matrix map; //!< with a mean energy of 1 per codeword
    const Constellation& constellation;
};

} // namespace ns3::uwb

#endif // UWB_PULSE_PATTERN_H
