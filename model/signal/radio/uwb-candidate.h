// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CANDIDATE_H
#define UWB_CANDIDATE_H

#include <algorithm>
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

/** \return the candidate that is a given relay; null if none is */
inline const Candidate*
FindCandidate(const std::vector<Candidate>& candidates, ShortAddress relay)
{
    const auto found =
        std::find_if(candidates.begin(), candidates.end(), [=](const Candidate& candidate) {
            return candidate.relay == relay;
        });
    return found == candidates.end() ? nullptr : &*found;
}

} // namespace ns3::uwb

#endif // UWB_CANDIDATE_H
