// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OFDM_ANALYSIS_H
#define UWB_OFDM_ANALYSIS_H

#include "uwb-ofdm-scheme.h"

#include "ns3/uwb-tap-channel.h"

namespace ns3::uwb
{

/** The least over all pairs of codewords; NaN where there are too many pairs to list. */
struct OfdmGains
{
    double diversity; //!< the slope of the pairwise error probability
    double coding;    //!< the geometric mean of the eigenvalues, over m~
};

/** \return the gains that follow eq. 22 of paper 003; for a random permutation, those of the stride
 */
OfdmGains FindOfdmGains(const OfdmScheme& scheme, const TapChannel& channel);

/**
 * Unions over all pairs of codewords, weighted by their wrong bits, by C/N0. "pairwise" sums the
 * probabilities of eq. 21 of paper 003, "bound" their Chernoff bounds, and "asymptote" those of eq.
 * 22 of paper 003.
 *
 * \throw InputError where the formulas are no bound, or the pairs are too many
 */
std::map<std::string, std::vector<double>> BoundOfdm(const OfdmScheme& scheme,
                                                     const TapChannel& channel,
                                                     const std::vector<double>& cn0sHz);

} // namespace ns3::uwb

#endif // UWB_OFDM_ANALYSIS_H
