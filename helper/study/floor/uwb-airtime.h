// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_AIRTIME_H
#define UWB_AIRTIME_H

#include "uwb-floor-sketch.h"

namespace ns3::uwb
{

/** Frames of one kind, which a piconet sends again and again. */
struct FrameStream
{
    std::vector<Station> senders; //!< the source, and then its relays
    size_t bytes;
    Mode mode;
    double perS;
    int burst = 1; //!< so many follow each other at once

    /** \return the time of one */
    double GetLengthNs() const
    {
        return senders[0].radio->GetAirtimeNs(bytes, mode);
    }
};

/** What a flow puts on the air. */
struct FlowAirtime
{
    std::vector<FrameStream> streams{}; //!< its data, hop by hop, and their ACKs
    double share = 0;                   //!< of the time, with the MAC's pauses and requests
    size_t hops = 1;
};

/** \return how the frames of one of a route's legs are sent, with all the helpers that they can
 * take */
Mode FitMode(const FloorSketch& sketch, const RouteSet& route, const RouteSet::Leg& leg);

/**
 * \param sketch gives the radios
 * \param flow its rate and its packets; one without a rate takes all the time that there is
 * \param route its one route
 * \return the airtime of its packets, if each needs one attempt
 */
FlowAirtime FindAirtime(const FloorSketch& sketch, const FlowConfig& flow, const RouteSet& route);

/** \param hops of the longest route \return the share of the time that a MAC can give to flows,
 * beside its beacons and hellos */
double GetAvailableAirtime(const NetworkConfig& network, size_t hops);

/** \param members of the coordinator's piconet \return its beacons under TDMA */
FrameStream GetBeacons(const NetworkConfig& network, const Station& coordinator, size_t members);

} // namespace ns3::uwb

#endif // UWB_AIRTIME_H
