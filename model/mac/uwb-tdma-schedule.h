// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_SCHEDULE_H
#define UWB_TDMA_SCHEDULE_H

#include "ns3/uwb-frame.h"

#include <boost/container/flat_map.hpp>

#include <map>
#include <optional>

namespace ns3::uwb
{

using Ticks = int64_t; //!< a time in the unit of a piconet's beacons

constexpr Ticks MAX_TICKS = 0xffff; //!< what a beacon's or a request's field holds

/** A stretch of a superframe. */
struct Slot
{
    Ticks start; //!< from the end of the beacon's slot
    Ticks length;
    bool contended = false; //!< by all members without a grant
};

/**
 * Who sends when. After the beacon come the grants, one for each member that asked, and then the
 * open slots, which go round the other members from one superframe to the next; or in their place
 * one stretch of open time, for which those contend.
 */
struct TdmaSchedule // NOLINT(bugprone-exception-escape): flat_map moves without allocating
{
    uint16_t members = 0; //!< a member is known by its index in the piconet
    boost::container::flat_map<uint16_t, Ticks> grants{};
    uint16_t openSlots = 0; //!< none if the open time is contended
    Ticks openLength = 0;

    /** \return the length of all slots */
    Ticks GetLength() const;

    /** \return a member's slot in the superframe of that number, if it has one */
    std::optional<Slot> GetSlot(uint16_t member, uint32_t superframe) const;

    /** \return the superframes in which every member gets a slot */
    int64_t GetRound() const;

    bool operator==(const TdmaSchedule& other) const;
};

/** What a member asks for. */
struct Demand
{
    Ticks airtime = 0; //!< per superframe
    Ticks unit = 0;    //!< its longest exchange; a shorter grant would be of no use
};

/** What a schedule must fit. */
struct ScheduleLimits
{
    Ticks length;      //!< of all slots, unless the overheads of many members call for more
    Ticks overhead;    //!< added to each grant, for its request or a hello
    Ticks controlSlot; //!< the shortest open slot, which holds a request or a hello
    Ticks dataSlot;    //!< an open slot that holds any data frame
    double openShare;  //!< the least share of the other members that get a slot in a superframe
    Ticks beacon = 0;  //!< the slot before the others
    bool contended = false; //!< whether the open time is shared, and not polled
};

/**
 * Shares a superframe max-min fairly, in whole exchanges. What nobody asked for goes half to the
 * grants and half to the open slots, so that new traffic need not wait for a grant.
 *
 * \param members the size of the piconet
 * \param demands by member
 * \param limits the lengths
 * \return the schedule
 */
TdmaSchedule MakeSchedule(uint16_t members,
                          const std::map<uint16_t, Demand>& demands,
                          const ScheduleLimits& limits);

} // namespace ns3::uwb

#endif // UWB_TDMA_SCHEDULE_H
