// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-coordinator.h"

namespace ns3::uwb
{

namespace
{

constexpr uint64_t REQUEST_LIFETIME = 40; //!< superframes; a member renews its request every ten

} // namespace

TdmaCoordinator::TdmaCoordinator(const TdmaTiming& timing, int notice)
    : m_timing(timing),
      m_notice(notice)
{
}

void
TdmaCoordinator::Request(uint16_t member, const Demand& demand)
{
    if (demand.unit == 0)
    {
        m_requests.erase(member);
        return;
    }
    m_requests[member] = {demand, m_superframe};
}

TdmaSchedule
TdmaCoordinator::Plan(uint16_t members)
{
    std::map<uint16_t, Demand> demands;
    for (const bool granted : {true, false})
    {
        for (const auto& [member, request] : m_requests)
        {
            const bool stands = m_superframe - request.superframe <= REQUEST_LIFETIME;
            if (stands && granted == (m_schedule.grants.count(member) > 0) &&
                demands.size() < TdmaTiming::GetMostGrants(m_schedule))
            {
                demands[member] = request.demand;
            }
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
    return beacon;
}

} // namespace ns3::uwb
