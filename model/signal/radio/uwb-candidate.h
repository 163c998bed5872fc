// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CANDIDATE_H
#define UWB_CANDIDATE_H

#include <cstdint>
#include <vector>

namespace ns3::uwb
{

using ShortAddress = uint16_t;            //!< a PHY's index on its channel
using Relays = std::vector<ShortAddress>; //!< in the order of the phases that they listen to

/**
 * A possible relay. Each C/N0 counts the power that a Rake captures, and is Eb/N0
 * times the bit rate.
 */
struct Candidate
{
    ShortAddress relay;
    double toRelayHz;   //!< from the source
    double fromRelayHz; //!< to the destination
};

} // namespace ns3::uwb

#endif // UWB_CANDIDATE_H
