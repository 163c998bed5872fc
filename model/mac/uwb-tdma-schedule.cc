// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-schedule.h"

#include <algorithm>
#include <cmath>

namespace ns3::uwb
{

namespace
{

constexpr Ticks MIN_CONTENDED_SLOTS = 4; //!< for requests

/** \return the level to which demands are met when they share so much time max-min fairly */
Ticks
FindWaterLevel(const std::map<uint16_t, Demand>& demands, Ticks available)
{
    std::vector<Ticks> wants;
    wants.reserve(demands.size());
    for (const auto& [member, demand] : demands)
    {
        wants.push_back(std::max(demand.airtime, demand.unit));
    }
    std::sort(wants.begin(), wants.end());
    for (size_t i = 0; i < wants.size(); ++i)
    {
        const Ticks share = available / static_cast<Ticks>(wants.size() - i);
        if (wants[i] > share)
        {
            return share;
        }
        available -= wants[i];
    }
    return MAX_TICKS;
}

} // namespace

Ticks
TdmaSchedule::GetLength() const
{
    Ticks length = std::max<Ticks>(openSlots, 1) * openLength;
    for (const auto& [member, ticks] : grants)
    {
        length += ticks;
    }
    return length;
}

std::optional<Slot>
TdmaSchedule::GetSlot(uint16_t member, uint32_t superframe) const
{
    Ticks start = 0;
    int64_t rank = member; // among those without a grant
    for (const auto& [owner, ticks] : grants)
    {
        if (owner == member)
        {
            return Slot{start, ticks};
        }
        start += ticks;
        rank -= owner < member ? 1 : 0;
    }
    if (member >= members)
    {
        return std::nullopt;
    }
    if (openSlots == 0)
    {
        return Slot{start, openLength, true};
    }
    const int64_t others = members - static_cast<int64_t>(grants.size());
    const int64_t index =
        (rank + others - static_cast<int64_t>(superframe) * openSlots % others) % others;
    return index < openSlots ? std::optional(Slot{start + index * openLength, openLength})
                             : std::nullopt;
}

int64_t
TdmaSchedule::GetRound() const
{
    const int64_t others = members - static_cast<int64_t>(grants.size());
    return openSlots == 0 ? 1 : (others + openSlots - 1) / openSlots;
}

bool
TdmaSchedule::operator==(const TdmaSchedule& other) const
{
    return members == other.members && grants == other.grants && openSlots == other.openSlots &&
           openLength == other.openLength;
}

TdmaSchedule
MakeSchedule(uint16_t members,
             const std::map<uint16_t, Demand>& demands,
             const ScheduleLimits& limits)
{
    const auto askers = static_cast<Ticks>(demands.size());
    const Ticks others = members - askers;
    // However large the piconet, its hellos and requests leave half of the time to the grants.
    // Many grants stretch the superframe, and the others must not then wait for ever to ask.
    const Ticks maxOpen =
        std::max<Ticks>({1, askers / 2, limits.length / (askers > 0 ? 2 : 1) / limits.controlSlot});
    const Ticks minOpen =
        std::min({others,
                  maxOpen,
                  static_cast<Ticks>(std::ceil(limits.openShare * static_cast<double>(others)))});
    Ticks openTime = limits.contended && others > 0
                         ? std::max(limits.length / 4, MIN_CONTENDED_SLOTS * limits.controlSlot)
                         : minOpen * limits.controlSlot;

    TdmaSchedule schedule{members};
    // Each asker costs a request and at least one exchange, however little it sends. Where that is
    // much, the superframe may grow until it is a third, or light members would starve the others.
    const Ticks fixed = limits.beacon + openTime + askers * limits.overhead;
    Ticks light = 0;
    bool allLight = true;
    for (const auto& [member, demand] : demands)
    {
        const bool isLight = demand.airtime <= 2 * demand.unit;
        light += isLight ? std::max(demand.airtime, demand.unit) : 0;
        allLight = allLight && isLight;
    }
    const Ticks level =
        FindWaterLevel(demands,
                       std::max(limits.beacon + limits.length, 3 * (fixed + light)) - fixed);
    bool allMet = true;
    for (const auto& [member, demand] : demands)
    {
        const bool met = std::max(demand.airtime, demand.unit) <= level;
        const Ticks fairUnits = (level + demand.unit / 2) / demand.unit;
        const Ticks airtime = std::max(demand.unit, met ? demand.airtime : fairUnits * demand.unit);
        schedule.grants[member] = std::min(airtime + limits.overhead, MAX_TICKS);
        allMet = allMet && met;
    }

    if (limits.contended && others > 0)
    {
        // However many have grants, the others keep a fifth of the time to ask in.
        openTime = std::max(openTime, schedule.GetLength() / 4);
    }
    Ticks spare = allMet ? std::max<Ticks>(0, limits.length - openTime - schedule.GetLength()) : 0;
    if (others > 0)
    {
        // A member that lost a contention needs no more than it asked for. To take time from the
        // others would make them collide and ask too.
        const Ticks opened = askers == 0 || (limits.contended && allLight) ? spare : spare / 2;
        openTime += opened;
        spare -= opened;
        schedule.openSlots = static_cast<uint16_t>(
            limits.contended ? 0 : std::clamp(openTime / limits.dataSlot, minOpen, others));
        schedule.openLength =
            std::min(openTime / std::max<Ticks>(schedule.openSlots, 1), MAX_TICKS);
    }
    for (auto& [member, ticks] : schedule.grants)
    {
        ticks = std::min(ticks + spare / askers, MAX_TICKS);
    }
    return schedule;
}

} // namespace ns3::uwb
