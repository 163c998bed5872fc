// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_IDEAL_RECEIVER_H
#define UWB_IDEAL_RECEIVER_H

#include "ns3/uwb-scheme.h"

namespace ns3::uwb
{

/** \return Scheme::TuneIdeal(), or for a scheme without one a receiver of one ray from each antenna
 */
std::unique_ptr<Receiver> MakeIdealReceiver(const Scheme& scheme);

/** \return the C/N0 in nepers, between two, at which errors that fall with it come to so many */
double FindCrossing(const std::function<double(double)>& getErrors,
                    double errors,
                    double low,
                    double high);

/** \return the C/N0 at which a scheme without relays expects so many errors in a block, on an ideal
 * channel */
double FindThresholdHz(const Scheme& scheme, size_t bits, double errors);

} // namespace ns3::uwb

#endif // UWB_IDEAL_RECEIVER_H
