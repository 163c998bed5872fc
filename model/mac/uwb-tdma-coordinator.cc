// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-coordinator.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbTdmaCoordinator");

namespace
{

constexpr uint64_t REQUEST_LIFETIME = 40; //!< superframes; a member renews its request every ten

constexpr uint64_t TURN = 8; //!< superframes after which a grant may go to a member that waits

/** A member's claim to a grant, the strongest first. */
enum class Claim
{
    HOLDS,
    WAITS,
    HAD_ITS_TURN
};

} // namespace

TdmaCoordinator::TdmaCoordinator(const TdmaTiming& timing, int notice)
    : m_timing(timing),
      m_notice(notice)
{
}

void
TdmaCoordinator::Request(uint16_t member, const Demand& demand)
{
    NS_LOG_FUNCTION(this << member << demand.airtime << demand.unit);
    if (demand.unit == 0)
    {
        m_requests.erase(member);
        return;
    }
    const auto known = m_requests.find(member);
    const bool renewed = known != m_requests.end() && Stands(known->second);
    m_requests[member] = {demand, m_superframe, renewed ? known->second.since : m_superframe};
}

bool
TdmaCoordinator::Stands(const Standing& request) const
{
    return m_superframe - request.superframe <= REQUEST_LIFETIME;
}

std::vector<uint16_t>
TdmaCoordinator::Rank() const
{
    // Until a beacon is full its room grows, so those who wait need only wait.
    const bool full = TdmaTiming::GetMaxGrants(m_schedule) == TdmaHeader::MAX_GRANTS;
    std::vector<std::tuple<Claim, int64_t, uint16_t>> ranks;
    for (const auto& [member, request] : m_requests)
    {
        if (!Stands(request))
        {
            continue;
        }
        const auto since = full ? static_cast<int64_t>(request.since) : 0;
        if (m_schedule.grants.count(member) == 0)
        {
            ranks.emplace_back(Claim::WAITS, since, member);
        }
        else
        {
            ranks.emplace_back(full && m_superframe - request.since >= TURN ? Claim::HAD_ITS_TURN
                                                                            : Claim::HOLDS,
                               -since,
                               member);
        }
    }
    std::sort(ranks.begin(), ranks.end());
    std::vector<uint16_t> members(ranks.size());
    std::transform(ranks.begin(), ranks.end(), members.begin(), [](const auto& rank) {
        return std::get<2>(rank);
    });
    return members;
}

TdmaSchedule
TdmaCoordinator::Plan(uint16_t members)
{
    const size_t maximum = TdmaTiming::GetMaxGrants(m_schedule);
    std::map<uint16_t, Demand> demands;
    for (const uint16_t member : Rank())
    {
        Standing& request = m_requests.at(member);
        const bool granted = demands.size() < maximum;
        if (granted)
        {
            demands[member] = request.demand;
        }
        if (granted != (m_schedule.grants.count(member) > 0))
        {
            request.since = m_superframe;
        }
    }
    return MakeSchedule(members, demands, m_timing.GetLimits(members, demands.size()));
}

TdmaHeader
TdmaCoordinator::MakeBeacon(uint16_t members)
{
    if (m_countdown > 0)
    {
        --m_countdown;
    }
    else if (TdmaSchedule next = Plan(members); !(next == m_schedule))
    {
        m_countdown = m_superframe == 0 ? 0 : m_notice;
        m_schedule = std::move(next);
    }
    TdmaHeader beacon;
    beacon.type = TdmaHeader::Type::BEACON;
    beacon.sequence = static_cast<uint16_t>(m_superframe++);
    beacon.countdown = static_cast<uint8_t>(m_countdown);
    beacon.schedule = m_schedule;
    if (m_countdown > 0)
    {
        beacon.open = m_open; // for a member that has just woken, and knows no schedule
    }
    else if (m_timing.IsContended() && m_schedule.openLength > 0)
    {
        m_open = m_timing.GetContendedTime(m_schedule);
    }
    else
    {
        m_open.reset();
    }
    return beacon;
}

} // namespace ns3::uwb
