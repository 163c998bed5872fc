// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-clock.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::uwb
{

TdmaClock::TdmaClock(const TdmaTiming& timing,
                     uint16_t member,
                     int maxLost,
                     uint32_t node,
                     const Ptr<TdmaTicker>& ticker,
                     Listener listener)
    : m_timing(timing),
      m_member(member),
      m_maxLost(maxLost),
      m_node(node),
      m_ticker(ticker),
      m_listener(std::move(listener)),
      m_hold{std::make_shared<TdmaClock*>(this), 0},
      m_lost(maxLost + 1),
      m_length(timing.GetLimits().length)
{
}

TdmaClock::~TdmaClock()
{
    *m_hold.clock = nullptr;
}

void
TdmaClock::Follow(const std::shared_ptr<const Beacon>& heard, const Time& start)
{
    const Beacon& beacon = *heard;
    // Most beacons only bear out what the clock has planned, to less than a slot's guard.
    const bool inStep =
        beacon.superframe == m_superframe && Abs(start - m_start) * 4 < TdmaTiming::GetGuard();
    const bool known =
        inStep && (beacon.countdown > 0 || (m_schedule && beacon.schedule == *m_schedule));
    const bool planned = known && IsRunning();
    if (!planned)
    {
        CatchUp(Simulator::Now());
    }
    if (!known)
    {
        // If the clock has stopped, the schedule that it knew may have been replaced since.
        m_schedule = {heard, beacon.countdown == 0 ? &beacon.schedule : nullptr};
        m_steady = false;
    }
    m_beacon = heard;
    m_superframe = beacon.superframe;
    m_length = beacon.length;
    m_contended = beacon.contended;
    m_lost = 0;
    if (!planned)
    {
        m_start = start;
        Plan(Simulator::Now());
    }
}

void
TdmaClock::Follow(const Advert& advert, const Time& start)
{
    if (!IsRunning() && m_next == m_slots.size())
    {
        m_origin = start;
        m_slots = {{Slot::Kind::CONTENDED, advert.wait, advert.length}};
        m_steady = false;
        m_next = 0;
        AwaitSlot(Simulator::Now());
    }
}

Advert
TdmaClock::MakeAdvert(int cost) const
{
    // The contended time is a whole number of ticks from the superframe's start, and not from now.
    const Ticks elapsed =
        (Simulator::Now() - m_start).GetTimeStep() / m_timing.ToTime(1).GetTimeStep();
    const Ticks after = m_timing.ToTicks(m_timing.GetControlSlot(TdmaHeader::ADVERT_BYTES));
    const Ticks wait = std::max(m_length - m_contended - elapsed, after);
    return {cost, wait, std::max<Ticks>(m_length - elapsed - wait - 1, 0)};
}

std::vector<Slot>
TdmaClock::ListSlots(const TdmaSchedule* schedule, uint16_t superframe) const
{
    if (schedule != nullptr)
    {
        return schedule->GetSlots(m_member,
                                  superframe,
                                  IsListening(superframe, m_called) ? m_sleeper : std::nullopt,
                                  m_beacon->sleepers);
    }
    if (m_beacon->schedule.HasSlots(m_member))
    {
        return {};
    }
    return {{Slot::Kind::CONTENDED, m_length - m_contended, m_contended}};
}

void
TdmaClock::Plan(const Time& now)
{
    m_origin = m_start;
    if (!m_steady)
    {
        m_slots = ListSlots(m_schedule.get(), m_superframe);
        m_steady =
            m_schedule && !m_sleeper &&
            !std::binary_search(m_schedule->polled.begin(), m_schedule->polled.end(), m_member);
    }
    ++m_hold.plan;
    m_next = 0;
    const auto isOver = [&](const Slot& slot) {
        return m_origin + m_timing.ToTime(slot.start) < now;
    };
    const auto repeats = [](const Slot& slot) { return slot.kind == Slot::Kind::REPEAT; };
    m_dozes =
        !m_slots.empty() && !isOver(m_slots[0]) && !repeats(m_slots[0]) && m_listener.isIdle();
    if (!m_dozes)
    {
        AwaitSlot(now);
    }
    m_end = m_start + GetSuperframe();
    if (m_ticker && !m_sleeper)
    {
        m_ticker->Add(m_end, m_hold);
    }
    else
    {
        Simulator::ScheduleWithContext(m_node, m_end - now, &TdmaClock::Tick, m_hold, m_end);
    }
}

void
TdmaClock::CatchUp(const Time& now)
{
    for (const bool dozed = std::exchange(m_dozes, false); dozed && m_next < m_slots.size();
         ++m_next)
    {
        const Time start = m_origin + m_timing.ToTime(m_slots[m_next].start);
        if (start > now)
        {
            break;
        }
        m_listener.slotStarted(m_slots[m_next], start);
    }
}

void
TdmaClock::AwaitSlot(const Time& now)
{
    for (; m_next < m_slots.size(); ++m_next)
    {
        if (const Time wait = m_origin + m_timing.ToTime(m_slots[m_next].start) - now;
            wait.IsPositive())
        {
            Simulator::ScheduleWithContext(m_node, wait, &TdmaClock::StartSlot, m_hold);
            return;
        }
    }
}

void
TdmaClock::StartSlot(const TdmaTicker::Hold& hold)
{
    TdmaClock* clock = *hold.clock;
    if (clock != nullptr && clock->m_hold.plan == hold.plan)
    {
        const Slot slot = clock->m_slots[clock->m_next++];
        clock->AwaitSlot(clock->m_origin + clock->m_timing.ToTime(slot.start));
        clock->m_listener.slotStarts(slot);
    }
}

void
TdmaClock::Tick(const TdmaTicker::Hold& hold, const Time& now)
{
    if (*hold.clock != nullptr && (*hold.clock)->m_hold.plan == hold.plan)
    {
        (*hold.clock)->EndSuperframe(now);
    }
}

void
TdmaClock::EndSuperframe(const Time& now)
{
    CatchUp(now);
    m_start = m_end;
    if (++m_superframe == static_cast<uint16_t>(m_beacon->superframe + m_beacon->countdown))
    {
        m_schedule = {m_beacon, &m_beacon->schedule};
        m_steady = false;
        m_length = m_schedule->GetLength();
        m_contended = m_schedule->contended;
    }
    // This superframe's beacon counts as lost until it comes.
    ++m_lost;
    if (IsRunning())
    {
        Plan(now);
    }
    else
    {
        ++m_hold.plan;
        m_next = 0;
        m_slots.clear();
        m_steady = false;
    }
    m_listener.superframeStarts();
}

TdmaClock::Need
TdmaClock::FindNeed(bool sends, const Time& offset, const Time& ready, const Time& deadline) const
{
    const Time now = Simulator::Now();
    const auto isNeeded = [&](const Slot& slot) {
        return slot.kind == Slot::Kind::LISTEN || sends;
    };
    const Time announced = m_timing.ToTime(m_beacon->schedule.GetLength());
    Time start = m_start;
    for (int lost = m_lost;; ++lost)
    {
        const bool old = lost < m_beacon->countdown;
        const Time end = start + (old ? GetSuperframe() : announced);
        const bool ahead = lost > 0 && start + offset > ready;
        if (ahead && end + offset > deadline)
        {
            return {start + offset, true};
        }
        if (lost <= m_maxLost || ahead)
        {

            for (const Slot& slot : ListSlots(old ? m_schedule.get() : &m_beacon->schedule,
                                              m_beacon->superframe + lost))
            {
                const Time time = start + m_timing.ToTime(slot.start);
                if (isNeeded(slot) && lost > m_maxLost)
                {
                    return {start + offset, true};
                }
                if (isNeeded(slot) && (time > now || (time == now && m_next < m_slots.size())))
                {
                    // Its clock may be behind that of whom it listens to.
                    const bool listens = slot.kind == Slot::Kind::LISTEN;
                    return {listens ? time - TdmaTiming::GetGuard() : time, false};
                }
            }
        }
        start = end;
    }
}

} // namespace ns3::uwb
