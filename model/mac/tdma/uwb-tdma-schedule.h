// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_SCHEDULE_H
#define UWB_TDMA_SCHEDULE_H

#include "ns3/uwb-frame.h"

#include <map>
#include <optional>
#include <tuple>

namespace ns3::uwb
{

using Ticks = int64_t; //!< a time in the unit of a piconet's beacons

constexpr Ticks MAX_TICKS = 0xffff; //!< what a beacon's or a request's field holds

/** The traffic of a member for which it asks a grant. */
struct Lane
{
    static constexpr int MAX_STAGE = 15;

    int stage = 0;                          //!< the hops that its packets have behind them
    uint16_t member = 0;                    //!< a member is known by its index in the piconet
    std::optional<ShortAddress> listener{}; //!< the sleeper that they are for, or BROADCAST for all

    /** Grants come in this order, so that a packet crosses its whole path in one superframe. */
    bool operator<(const Lane& other) const
    {
        return std::tie(stage, member, listener) <
               std::tie(other.stage, other.member, other.listener);
    }
};

/** What a member asks for one lane. */
struct Demand
{
    Ticks airtime = 0; //!< per superframe
    Ticks unit = 0;    //!< for its longest packet alone; a shorter grant would be of no use
    Ticks step = 0;    //!< for each further one, which shares a header and an ACK
};

/** Time that belongs to one member. */
struct Grant
{
    uint16_t member;
    Ticks length;
    std::optional<ShortAddress> listener{}; //!< as in Lane; it is awake then

    bool operator==(const Grant& other) const
    {
        return member == other.member && length == other.length && listener == other.listener;
    }
};

/** A stretch of a superframe, as one member sees it. */
struct Slot
{
    /** What the member does in it. */
    enum class Kind
    {
        REPEAT,    //!< it repeats the beacon
        SEND,      //!< it sends what it has
        CONTENDED, //!< likewise, but so may all members without a slot
        LISTEN     //!< another sends to it while it would sleep
    };

    Kind kind;
    Ticks start; //!< from the superframe's
    Ticks length;
    std::optional<ShortAddress> listener{}; //!< as in Grant
};

/**
 * Who sends when. First come the beacon and its repeats; then the open slots, which go round the
 * members without a grant from one superframe to the next; then the grants; and last the time for
 * which those contend who have neither.
 */
struct TdmaSchedule
{
    std::vector<Grant> beacons{};   //!< the coordinator's, and then the repeaters' from the nearest
    std::vector<uint16_t> polled{}; //!< the members that get open slots, by rising index
    uint16_t openSlots = 0;
    Ticks openLength = 0;
    std::vector<Grant> grants{};
    Ticks contended = 0;

    /** \return the length of the superframe */
    Ticks GetLength() const;

    /** \return whether a member has a grant for any packet */
    bool IsGranted(uint16_t member) const;

    /** \return whether it has that or open slots, and so need not contend */
    bool HasSlots(uint16_t member) const;

    /** \return whether it repeats the beacon */
    bool Repeats(uint16_t member) const;

    /** \param sleeper its address, if it sleeps \param calls whether any grant may have a listener
     * \return a member's slots in the superframe of that number, in order */
    std::vector<Slot> GetSlots(uint16_t member,
                               uint32_t superframe,
                               std::optional<ShortAddress> sleeper = {},
                               bool calls = true) const;

    /** \return the superframes in which every polled member gets a slot */
    int64_t GetRound() const;

    bool operator==(const TdmaSchedule& other) const;
};

/** What a schedule must fit. */
struct ScheduleLimits
{
    Ticks length;      //!< of the superframe, unless the overheads of many members call for more
    Ticks controlSlot; //!< the shortest open slot, which holds a request or a hello
    Ticks dataSlot;    //!< an open slot that holds any data frame
    double openShare;  //!< the least share of the polled members that get a slot in a superframe
    bool contended = false; //!< whether members send in the contended time, rather than just join
    bool joining = false;   //!< whether members are coming in
    bool relays = false;    //!< whether some may have to find another parent
    bool sleepers = false;  //!< whether some must be able to tell when a beacon comes
};

/**
 * Shares a superframe max-min fairly, in whole packets. What nobody asked for goes to the grants
 * and the open slots alike, so that new traffic need not wait for a grant.
 *
 * \param schedule has its beacons and its polled members
 * \param demands those that get grants
 * \param limits the lengths
 * \return the schedule with the rest
 */
TdmaSchedule MakeSchedule(TdmaSchedule schedule,
                          const std::map<Lane, Demand>& demands,
                          const ScheduleLimits& limits);

} // namespace ns3::uwb

#endif // UWB_TDMA_SCHEDULE_H
