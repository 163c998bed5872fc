// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-clock.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::uwb
{

TdmaClock::TdmaClock(const TdmaTiming& timing, uint16_t member, int maxLost, Listener listener)
    : m_timing(timing),
      m_member(member),
      m_maxLost(maxLost),
      m_listener(std::move(listener))
{
}

TdmaClock::~TdmaClock()
{
    m_slot.Cancel();
    m_tick.Cancel();
}

void
TdmaClock::Follow(const TdmaHeader& beacon, const Time& start)
{
    // Most beacons only bear out what the clock has planned, to far less than a slot's guard.
    constexpr double SAME_START_NS = 100;
    const bool planned = m_lost <= m_maxLost && m_schedule && beacon.sequence == m_superframe &&
                         Abs(start - m_start) < uwb::ToTime(SAME_START_NS) &&
                         (beacon.countdown > 0 || beacon.schedule == *m_schedule);
    if (beacon.countdown == 0)
    {
        m_schedule = beacon.schedule;
        m_announced.reset();
    }
    else
    {
        // If the clock has stopped, the schedule that it knew may have been replaced since.
        if (beacon.sequence != m_superframe)
        {
            m_schedule.reset();
        }
        m_announced = beacon.schedule;
        m_announcedFor = beacon.sequence + beacon.countdown;
    }
    m_superframe = beacon.sequence;
    m_lost = 0;
    if (!planned)
    {
        Plan(start);
    }
    if (!m_schedule && beacon.open)
    {
        PlanSlot(start, *beacon.open);
    }
}

bool
TdmaClock::IsGranted() const
{
    const auto grants = [this](const std::optional<TdmaSchedule>& schedule) {
        return schedule && schedule->grants.count(m_member) > 0;
    };
    return grants(m_schedule) || grants(m_announced);
}

void
TdmaClock::Plan(const Time& start)
{
    m_slot.Cancel();
    m_tick.Cancel();
    if (!m_schedule)
    {
        return;
    }
    m_start = start;
    const Time elapsed = Simulator::Now() - start;
    if (const auto slot = m_schedule->GetSlot(m_member, m_superframe))
    {
        PlanSlot(start + m_timing.GetBeaconSlot(*m_schedule), *slot);
    }
    m_tick =
        Simulator::Schedule(m_timing.GetSuperframe(*m_schedule) - elapsed, &TdmaClock::Tick, this);
}

void
TdmaClock::PlanSlot(const Time& origin, const Slot& slot)
{
    m_slot = Simulator::Schedule(origin + m_timing.ToTime(slot.start) - Simulator::Now(),
                                 &TdmaClock::StartSlot,
                                 this,
                                 m_timing.ToTime(slot.length),
                                 slot.contended);
}

void
TdmaClock::Tick()
{
    if (++m_superframe == m_announcedFor && m_announced)
    {
        m_schedule = std::exchange(m_announced, std::nullopt);
    }
    // This superframe's beacon counts as lost until it comes.
    if (++m_lost <= m_maxLost)
    {
        Plan(Simulator::Now());
    }
    m_listener.superframeStarts();
}

void
TdmaClock::StartSlot(const Time& length, bool contended)
{
    m_listener.slotStarts(length, contended);
}

} // namespace ns3::uwb
