// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OFDM_RESPONSE_H
#define UWB_OFDM_RESPONSE_H

#include "uwb-ofdm-scheme.h"

namespace ns3::uwb
{

/** A link's gains, by band: a row per subcarrier, and a column per pair of antennas. */
using OfdmResponse = std::vector<Eigen::MatrixXcd>;

/** The taps within the prefix, to which a receiver fits its pilots. */
constexpr int PREFIX_TAPS = SUBCARRIERS / 4 + 1;

/** \return the gains that the rays give */
OfdmResponse GetOfdmResponse(const OfdmScheme& scheme, const LinkRays& rays);

/** \return those gains as they are estimated from pilots, which the bands share equally */
OfdmResponse EstimateOfdmResponse(OfdmResponse response, const Pilots& pilots, Rng& rng);

} // namespace ns3::uwb

#endif // UWB_OFDM_RESPONSE_H
