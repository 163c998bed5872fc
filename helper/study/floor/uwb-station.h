// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STATION_H
#define UWB_STATION_H

#include "ns3/uwb-radio.h"
#include "ns3/uwb-ray-source.h"

#include <set>

namespace ns3::uwb
{

constexpr size_t NO_NODE = SIZE_MAX; //!< in place of a node's index

/** What other piconets do to the frames that a device takes, in short. */
struct Exposure
{
    float chance = 0; //!< that a frame meets theirs
    float rise = 1;   //!< of the noise if it does, as a power ratio
};

/** A device on the floor. */
struct Station
{
    Point position;
    const Radio* radio; //!< one of those that FloorSketch holds
    int piconet;
    size_t node = NO_NODE; //!< in the scenario
    Exposure exposure{};
    bool moves = false;
    float joined = 1; //!< the chance that a relay has TDMA's beacons, and so sends hellos
};

/** How long a link's frames are, if they are shorter than the study's. */
struct FrameSize
{
    size_t bytes = 0; //!< 0 if they are not
    float ease = 0;   //!< the nepers of C/N0 that they need less, in steps that many links share
};

/** A link on the floor, in one direction. */
struct FloorLink
{
    Station from;
    Station to;
    FrameSize size{};

    /** \return whether a node is one of its ends. A coordinator's beacons then take any way that
     * data takes. */
    bool EndsAt(const Station& station) const
    {
        return station.node == from.node || station.node == to.node;
    }
};

/** The ways by which a link's packets may go, among which each draw of the channels decides. */
struct RouteSet
{
    /** One frame's way, by indices into the stations. */
    struct Leg
    {
        size_t from;
        size_t to;
        std::vector<size_t> helpers{}; //!< that the frame may take as its relays, rising
        double clear = 1; //!< the chance that no hello of its own piconet is in its way
    };

    std::vector<Station> stations;                //!< the source, the sink, and then relays
    std::vector<Leg> legs;                        //!< the first joins the source and the sink
    std::vector<std::vector<size_t>> routes{{0}}; //!< each a list of legs; the first is that leg
    double scheduled = 1;       //!< the chance that TDMA's beacons reach the source
    std::set<size_t> parents{}; //!< the nodes that repeat them, for it or for a relay
    FrameSize size{};
};

} // namespace ns3::uwb

#endif // UWB_STATION_H
