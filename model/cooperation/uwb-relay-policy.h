// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RELAY_POLICY_H
#define UWB_RELAY_POLICY_H

#include "ns3/uwb-frame.h"

namespace ns3::uwb
{

/** What a source knows when it sends a frame. All of it came over the air. */
struct RelayQuery
{
    ShortAddress source;
    ShortAddress destination;
    size_t bytes;    //!< of the payload
    double directHz; //!< the C/N0 of the direct link; 0 if it was not heard of late
    std::vector<Candidate> candidates; //!< the relays that report a link to the destination
    const std::vector<size_t>&
        counts;            //!< the numbers of relays that the scheme allows, rising from 0
    const Relays& current; //!< the relays of the last frame to that destination
    Time time{}; //!< the scenario's, which is negative in its warm-up; else the simulator's
};

/**
 * \ingroup uwb
 * \brief Chooses the relays for one source's frames. Give your own to UwbHelper::SetRelayPolicy().
 */
class RelayPolicy
{
  public:
    virtual ~RelayPolicy() = default;

    /** \return relays of the source's piconet, in one of the allowed numbers and without the two
     * ends */
    virtual Relays Select(const RelayQuery& query) = 0;
};

} // namespace ns3::uwb

#endif // UWB_RELAY_POLICY_H
