// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-schedule.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr Ticks MIN_CONTENDED_SLOTS = 4; //!< while many may want to send a request

Ticks
AddLengths(const std::vector<Grant>& grants)
{
    return std::accumulate(grants.begin(),
                           grants.end(),
                           Ticks(),
                           [](Ticks sum, const Grant& grant) { return sum + grant.length; });
}

Ticks
RoundUp(Ticks ticks, Ticks step)
{
    return (ticks + step - 1) / step * step;
}

/** \return the level to which demands are met when they share so much time max-min fairly */
Ticks
FindWaterLevel(const std::map<Lane, Demand>& demands, Ticks available)
{
    std::vector<Ticks> wants;
    wants.reserve(demands.size());
    for (const auto& [lane, demand] : demands)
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

/** \return the open slots that a superframe has at least, if the rest of it wants so much time */
Ticks
CountLeastOpen(Ticks polled, Ticks askers, Ticks wanted, const ScheduleLimits& limits)
{
    // They take an eighth of the time from the grants at most. Many grants stretch the superframe,
    // and the others must not then wait for ever to ask.
    const Ticks spare = limits.length - wanted;
    const Ticks time =
        askers == 0 ? spare : std::clamp(spare, limits.length / 8, limits.length / 2);
    return std::min(
        {polled,
         std::max<Ticks>({1, askers / 4, time / limits.controlSlot}),
         static_cast<Ticks>(std::ceil(limits.openShare * static_cast<double>(polled)))});
}

/** Adds to a schedule the time that nobody needs. \param grantsOnly whether some have less than
 * they asked for */
void
ShareSpare(TdmaSchedule& schedule, Ticks spare, bool grantsOnly, const ScheduleLimits& limits)
{
    const Ticks length = schedule.GetLength() + spare;
    // A sleeper listens for all of a grant, so that gets no more than it needs.
    const auto plain = std::count_if(schedule.grants.begin(),
                                     schedule.grants.end(),
                                     [](const Grant& grant) { return !grant.listener; });
    if (!grantsOnly)
    {
        spare -= spare / (limits.contended || limits.joining ? 2 : 8);
    }
    if (const auto polled = static_cast<Ticks>(schedule.polled.size()); polled > 0 && !grantsOnly)
    {
        const Ticks opened = plain == 0 ? spare : spare / 2;
        const Ticks openTime = schedule.openSlots * schedule.openLength + opened;
        spare -= opened;
        schedule.openSlots = static_cast<uint16_t>(
            std::clamp<Ticks>(openTime / limits.dataSlot, schedule.openSlots, polled));
        schedule.openLength = std::min(openTime / schedule.openSlots, MAX_TICKS);
    }
    for (Grant& grant : schedule.grants)
    {
        grant.length = std::min(grant.length + (grant.listener ? 0 : spare / plain), MAX_TICKS);
    }
    schedule.contended = std::min(schedule.contended + length - schedule.GetLength(), MAX_TICKS);
}

} // namespace

Ticks
TdmaSchedule::GetLength() const
{
    return AddLengths(beacons) + openSlots * openLength + AddLengths(grants) + contended;
}

bool
TdmaSchedule::IsGranted(uint16_t member) const
{
    return std::any_of(grants.begin(), grants.end(), [=](const Grant& grant) {
        return grant.member == member && !grant.listener;
    });
}

bool
TdmaSchedule::HasSlots(uint16_t member) const
{
    return std::binary_search(polled.begin(), polled.end(), member) || IsGranted(member);
}

bool
TdmaSchedule::Repeats(uint16_t member) const
{
    return std::any_of(beacons.begin(), beacons.end(), [=](const Grant& grant) {
        return grant.member == member;
    });
}

std::vector<Slot>
TdmaSchedule::GetSlots(uint16_t member,
                       uint32_t superframe,
                       std::optional<ShortAddress> sleeper,
                       bool calls) const
{
    std::vector<Slot> slots;
    Ticks start = 0;
    for (const Grant& beacon : beacons)
    {
        if (beacon.member == member && start > 0)
        {
            slots.push_back({Slot::Kind::REPEAT, start, beacon.length});
        }
        start += beacon.length;
    }
    const auto place = std::lower_bound(polled.begin(), polled.end(), member);
    bool contends = place == polled.end() || *place != member;
    if (!contends)
    {
        const auto size = static_cast<int64_t>(polled.size());
        const int64_t first = static_cast<int64_t>(superframe) * openSlots % size;
        if (const int64_t index = (place - polled.begin() + size - first) % size; index < openSlots)
        {
            slots.push_back({Slot::Kind::SEND, start + index * openLength, openLength});
        }
    }
    if (!contends && !calls)
    {
        return slots; // one who is polled has no other grant
    }

    start += openSlots * openLength;
    for (const Grant& grant : grants)
    {
        if (grant.member == member)
        {
            slots.push_back({Slot::Kind::SEND, start, grant.length, grant.listener});
            contends = contends && grant.listener;
        }
        else if (sleeper && (grant.listener == sleeper || grant.listener == BROADCAST))
        {
            slots.push_back({Slot::Kind::LISTEN, start, grant.length});
        }
        start += grant.length;
    }
    if (contends)
    {
        slots.push_back({Slot::Kind::CONTENDED, start, contended});
    }
    return slots;
}

int64_t
TdmaSchedule::GetRound() const
{
    return openSlots == 0 ? 1 : RoundUp(static_cast<int64_t>(polled.size()), openSlots) / openSlots;
}

bool
TdmaSchedule::operator==(const TdmaSchedule& other) const
{
    return std::tie(beacons, polled, openSlots, openLength, grants, contended) ==
           std::tie(other.beacons,
                    other.polled,
                    other.openSlots,
                    other.openLength,
                    other.grants,
                    other.contended);
}

TdmaSchedule
MakeSchedule(TdmaSchedule schedule,
             const std::map<Lane, Demand>& demands,
             const ScheduleLimits& limits)
{
    schedule.contended = limits.contended || limits.joining
                             ? std::max(limits.length / 4, MIN_CONTENDED_SLOTS * limits.controlSlot)
                             : (limits.relays ? 2 : 1) * limits.controlSlot;
    Ticks wanted = 0;
    Ticks overhead = 0; // of each grant, or all of one that is for a packet or two
    bool allLight = true;
    for (const auto& [lane, demand] : demands)
    {
        const Ticks want = std::max(demand.airtime, demand.unit);
        const bool light = want <= demand.unit + demand.step;
        wanted += want;
        overhead += light ? want : demand.unit - demand.step;
        allLight = allLight && light;
    }
    schedule.openSlots =
        static_cast<uint16_t>(CountLeastOpen(static_cast<Ticks>(schedule.polled.size()),
                                             static_cast<Ticks>(demands.size()),
                                             schedule.GetLength() + wanted,
                                             limits));
    schedule.openLength = schedule.openSlots > 0 ? limits.controlSlot : 0;

    // Where those are much, the superframe may grow until they are a third, or light members would
    // starve the others. For sleepers it keeps to a grid.
    const Ticks fixed = schedule.GetLength();
    const Ticks grid = limits.sleepers ? limits.length : 1;
    const Ticks level =
        FindWaterLevel(demands,
                       RoundUp(std::max(limits.length, 3 * (fixed + overhead)), grid) - fixed);
    bool allMet = true;
    schedule.grants.reserve(demands.size());
    for (const auto& [lane, demand] : demands)
    {
        const Ticks want = std::max(demand.airtime, demand.unit);
        const Ticks steps =
            (level - demand.unit + (limits.sleepers ? 0 : demand.step / 2)) / demand.step;
        const Ticks fair = demand.unit + std::max<Ticks>(steps, 0) * demand.step;
        schedule.grants.push_back(
            {lane.member, std::min(want <= level ? want : fair, MAX_TICKS), lane.listener});
        allMet = allMet && want <= level;
    }
    if (limits.contended)
    {
        // However many have grants, the others keep a fifth of the time to ask in.
        schedule.contended = std::clamp(AddLengths(schedule.grants) / 4,
                                        std::min(schedule.contended, MAX_TICKS),
                                        MAX_TICKS);
    }

    const Ticks used = schedule.GetLength();
    const Ticks spare = RoundUp(allMet ? std::max(used, limits.length) : used, grid) - used;
    if (limits.contended && allLight)
    {
        // A member that lost a contention needs no more than it asked for. To take time from the
        // others would make them collide and ask too.
        schedule.contended = std::min(schedule.contended + spare, MAX_TICKS);
    }
    else
    {
        ShareSpare(schedule, spare, !allMet, limits);
    }
    return schedule;
}

} // namespace ns3::uwb
