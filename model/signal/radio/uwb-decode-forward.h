// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DECODE_FORWARD_H
#define UWB_DECODE_FORWARD_H

#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/**
 * Two hops of a direct scheme, each at the whole mask. The relay sends on what it decided, right or
 * wrong, and the destination takes whichever of its two copies passes the check.
 *
 * \param hop that scheme
 * \param pauseNs the time between the hops
 * \return the scheme with one relay
 */
std::unique_ptr<const Scheme> MakeDecodeForwardScheme(std::unique_ptr<const Scheme> hop,
                                                      double pauseNs);

} // namespace ns3::uwb

#endif // UWB_DECODE_FORWARD_H
