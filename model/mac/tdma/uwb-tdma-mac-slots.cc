// SPDX-License-Identifier: GPL-2.0-or-later

// The part of UwbTdmaMac that decides what a member sends in a slot, and what it asks for.

#include "uwb-tdma-mac.h"

#include "ns3/simulator.h"
#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr int64_t UNUSED_GRANT_MS = 100; //!< after which a member of a crowd gives its grants back
constexpr int64_t LONG_SUPERFRAME_MS = 50;
constexpr int64_t BEARABLE_WAIT_MS = 1000; //!< between two requests to join

} // namespace

void
UwbTdmaMac::StartSlot(const Slot& slot)
{
    const Time now = Simulator::Now();
    const Time length = m_timing->ToTime(slot.length);
    m_toldContended = slot.kind == Slot::Kind::CONTENDED;
    if (slot.kind == Slot::Kind::LISTEN)
    {
        m_listenEnd = now + length;
    }
    else if (slot.kind == Slot::Kind::REPEAT)
    {
        // Only this superframe's beacon is repeated, so none goes round in a circle.
        if (m_clock->CountLost() == 0 && GetPhy().GetRole().relay)
        {
            Beacon beacon = m_clock->GetBeacon();
            beacon.offset = slot.start;
            beacon.cost = m_tree->GetCost();
            SendBeacon(std::move(beacon), length);
        }
    }
    else if (slot.kind == Slot::Kind::CONTENDED)
    {
        m_slotTrace(length);
        Contend(length);
    }
    else
    {
        m_slotTrace(length);
        OpenSlot(slot, now);
        // A sleeper says that it is there while it is awake anyway.
        if (IsSleeper() && !m_sender->IsEmpty() && IsPending(m_keepAliveTimer) &&
            Simulator::GetDelayLeft(m_keepAliveTimer) < now - m_asked)
        {
            Ask({0, m_member});
        }
        Cancel(m_next);
        m_pauseEnd = Time();
        Serve();
    }
    if (IsSleeper())
    {
        AttendSoon();
    }
}

void
UwbTdmaMac::OpenSlot(const Slot& slot, const Time& start)
{
    m_contention.Reset();
    m_slotEnd = start + m_timing->ToTime(slot.length) - TdmaTiming::GetGuard();
    m_shared = false;
    m_mayRequest = true;
    const uint16_t superframe = m_clock->GetNumber();
    m_listener = slot.listener && IsAwake(*slot.listener) ? slot.listener : std::nullopt;
    SampleDemands();
    if (std::exchange(m_updated, superframe) != superframe)
    {
        Ticks slots = 0;
        for (const Slot& own : m_clock->GetSlots())
        {
            slots += own.kind == Slot::Kind::SEND ? own.length : 0;
        }
        UpdateDemands(slots);
    }
}

bool
UwbTdmaMac::IsIdle()
{
    const bool lapses = m_clock->GetSuperframe() > ToTime(1e6 * LONG_SUPERFRAME_MS);
    const auto asks = [&](const auto& entry) {
        TdmaDemand demand = entry.second;
        return m_timing->IsContended() || demand.Update(0) || (lapses && demand.IsIdle());
    };
    return !m_coordinator && m_slotTrace.IsEmpty() && !m_clock->GetBeacon().sleepers &&
           !IsSleeper() && !HasWork() && m_repeatSpeedup == 0 && m_tree->GetRepeatSpeedup() == 0 &&
           std::none_of(m_demands.begin(), m_demands.end(), asks);
}

void
UwbTdmaMac::PassSlot(const Slot& slot, const Time& start)
{
    if (slot.kind == Slot::Kind::CONTENDED)
    {
        m_contended = start;
    }
    else
    {
        OpenSlot(slot, start);
    }
}

bool
UwbTdmaMac::IsAwake(ShortAddress sleeper) const
{
    // It knows of its grant once it has had to hear a beacon.
    const auto call = m_calling.find(sleeper);
    return call != m_calling.end() &&
           Simulator::Now() >
               call->second.since + m_timing->GetWakeInterval() + m_clock->GetSuperframe() &&
           TdmaClock::IsListening(m_clock->GetNumber(), call->second.answered);
}

void
UwbTdmaMac::NoteAnswer(ShortAddress sleeper)
{
    if (const auto call = m_calling.find(sleeper); call != m_calling.end())
    {
        call->second.answered = m_clock->GetNumber();
    }
}

void
UwbTdmaMac::AddExchanges(std::map<Lane, Demand>& backlog) const
{
    const UwbRanging& ranging = m_cooperation->GetRanging();
    std::map<Lane, Demand> exchanges;
    const auto add = [&](const UwbRanging::Need& need, bool due) {
        const Ticks length =
            m_timing->ToTicks(need.length + m_timing->GetGap() + TdmaTiming::GetGuard());
        if (length > MAX_TICKS * 3 / 4)
        {
            throw InputError("mac.superframe_ms",
                             "no slot holds a ranging exchange of " +
                                 FormatSignificant(1e3 * need.length.GetSeconds(), 3) +
                                 " ms; use a longer superframe, or a shorter reply");
        }
        Demand& sum = exchanges[{0, m_member, m_sender->FindListener(need.peer)}];
        sum = {sum.airtime + (due ? length : 0),
               std::max(sum.unit, length),
               std::max(sum.step, length)};
    };
    for (const UwbRanging::Need& need : ranging.ListDue())
    {
        add(need, true);
    }
    // A grant takes some superframes to arrange, so a brisk series keeps its own.
    for (const UwbRanging::Need& need : ranging.ListExpected())
    {
        add(need, false);
    }
    // Any grant holds an exchange and a packet, so that neither starves the other.
    for (const auto& [lane, sum] : exchanges)
    {
        Demand& demand = backlog.try_emplace(lane, Demand{0, 0, sum.step}).first->second;
        demand.unit = std::min(demand.unit + sum.unit, MAX_TICKS);
        demand.airtime = std::clamp(demand.airtime + sum.airtime, demand.unit, MAX_TICKS);
    }
}

void
UwbTdmaMac::SampleDemands()
{
    const bool repeats = !m_coordinator && m_tree->GetRepeatSpeedup() > 0;
    if (m_sender->IsEmpty() && !repeats && !m_cooperation->GetRanging().HasSeries())
    {
        return;
    }
    std::map<Lane, Demand> backlog = m_sender->GetBacklog(m_member);
    AddExchanges(backlog);
    // A sleeper does with its open slots while it can, since a grant keeps it waking.
    const Ticks open = std::max(m_clock->GetBeacon().schedule.openLength,
                                m_timing->ToTicks(m_timing->GetControlSlot()));
    if (IsSleeper() && !m_timing->IsContended() &&
        m_clock->GetBeacon().schedule.HasSlots(m_member) && backlog.size() == 1 &&
        !backlog.begin()->first.listener && backlog.begin()->second.airtime <= open)
    {
        return;
    }

    // The first grant is for its requests and its hellos too. A repeater always has one, since its
    // children's requests should not wait.
    auto first = std::find_if(backlog.begin(), backlog.end(), [](const auto& entry) {
        return !entry.first.listener;
    });
    if (first == backlog.end() && repeats)
    {
        first = backlog.try_emplace({0, m_member}, Demand{0, 0, 1}).first;
    }
    if (first != backlog.end())
    {
        const size_t requests =
            repeats ? std::clamp<size_t>(m_requests.size(), 2, TdmaHeader::MAX_REQUESTS) : 1;
        const size_t bytes =
            TdmaHeader::REQUEST_BYTES + (requests - 1) * (TdmaHeader::REQUEST_BYTES + 2);
        const Ticks asking =
            m_coordinator
                ? 0
                : m_timing->ToTicks(m_timing->GetControlSlot(bytes, m_tree->GetSpeedup()) -
                                    TdmaTiming::GetGuard());
        const Time hello = m_cooperation->GetLeastHelloAirtime();
        const Time greeting = m_coordinator || GetPhy().GetRole().relay
                                  ? m_timing->GetControlSlot()
                                  : hello + m_timing->GetGap() + TdmaTiming::GetGuard();
        Demand& demand = first->second;
        demand.unit =
            std::min(asking + std::max(demand.unit, m_timing->ToTicks(greeting)), MAX_TICKS);
        demand.airtime = std::clamp(asking + demand.airtime, demand.unit, MAX_TICKS);
    }
    for (const auto& [lane, demand] : backlog)
    {
        m_demands[lane].Sample(demand);
    }
}

void
UwbTdmaMac::UpdateDemands(Ticks slots)
{
    const int repeatSpeedup = m_coordinator ? 0 : m_tree->GetRepeatSpeedup();
    if (repeatSpeedup != m_repeatSpeedup)
    {
        Ask({0, m_member});
    }
    // A large piconet is short of grants, so one that is not used goes back.
    const UwbRanging& ranging = m_cooperation->GetRanging();
    const bool releases = m_timing->IsContended() && m_sender->IsEmpty() && repeatSpeedup == 0 &&
                          !ranging.IsDue() && ranging.ListExpected().empty() &&
                          Simulator::Now() - m_queued > MilliSeconds(UNUSED_GRANT_MS);
    for (auto entry = m_demands.begin(); entry != m_demands.end();)
    {
        auto& [lane, demand] = *entry;
        if (const auto request = releases && !lane.listener ? Demand() : demand.Update(slots))
        {
            Ask(lane, request);
        }
        const bool over = lane.listener || !m_timing->IsContended() ? demand.IsIdle() : releases;
        // An idle grant is left to lapse, unless long superframes would make that slow and dear.
        if (over && !releases && m_clock->GetSuperframe() > ToTime(1e6 * LONG_SUPERFRAME_MS))
        {
            Ask(lane, Demand());
        }
        entry = over ? m_demands.erase(entry) : std::next(entry);
    }
}

void
UwbTdmaMac::Contend(const Time& length)
{
    const Time now = Simulator::Now();
    const Time since = now - std::exchange(m_contended, now);
    if (!HasWork() || IsPending(m_next))
    {
        return;
    }
    const bool crowd = m_timing->IsContended();
    const Time room = length - TdmaTiming::GetGuard();
    const Time hello = m_cooperation->GetDueHelloAirtime();
    Time step = m_timing->GetControlSlot(TdmaHeader::REQUEST_BYTES);
    Time needed;
    if (crowd && m_clock->IsRunning() && (m_advertDue || !hello.IsZero()))
    {
        needed = m_timing->GetControlSlot() - TdmaTiming::GetGuard();
    }

    // A lone frame takes its chance, and gets a grant only for its last attempt: a grant lasts for
    // many superframes, and a few too many would crowd the contended time out.
    const Time first = m_sender->GetFirstExchange();
    const bool risks = crowd && m_sender->MayRisk() && needed + first <= length / 2;
    const bool asks = !m_requests.empty() || (!risks && !m_sender->IsEmpty()) ||
                      m_cooperation->GetRanging().IsDue();
    // One who has only adverts to go by is asked less often, and must not wait the longer for that.
    const int64_t chances =
        length.GetTimeStep() / step.GetTimeStep() *
        (m_clock->IsRunning() ? 1
                              : Min(since, TdmaTiming::GetAdvertInterval()).GetTimeStep() /
                                    m_clock->GetSuperframe().GetTimeStep());
    int speedup = 0;
    if (!asks && !IsUnknown())
    {
        m_contention.Reset();
    }
    if (!crowd && m_clock->IsRunning())
    {
        const TdmaSchedule& schedule = m_clock->GetBeacon().schedule;
        const auto served = static_cast<int64_t>(schedule.polled.size() + schedule.grants.size());
        m_contention.Hasten(std::max<int64_t>(CountMembers() - served, 1),
                            chances * MilliSeconds(BEARABLE_WAIT_MS).GetTimeStep() /
                                m_clock->GetSuperframe().GetTimeStep());
    }
    if (asks && m_contention.MayRequest(chances, CountMembers(), crowd))
    {
        speedup = m_contention.IsCareful() ? 1 : m_tree->GetSpeedup();
        step = m_timing->GetControlSlot(TdmaHeader::REQUEST_BYTES, speedup);
        needed += step - TdmaTiming::GetGuard();
    }
    if (risks || (speedup > 0 && m_contention.IsUnheard() && needed + first <= room))
    {
        needed += first;
    }
    if (needed.IsStrictlyPositive() && needed <= room)
    {
        m_next = Simulator::Schedule(m_contention.DrawStart(room - needed, step),
                                     &UwbTdmaMac::StartContending,
                                     this,
                                     needed,
                                     speedup);
    }
}

void
UwbTdmaMac::StartContending(const Time& length, int requestSpeedup)
{
    if (requestSpeedup > 0)
    {
        m_demands.clear(); // since the coordinator may know nothing of them
        SampleDemands();
        UpdateDemands(0);
    }
    m_slotEnd = Simulator::Now() + length;
    m_listener.reset();
    m_shared = true;
    m_mayRequest = false;
    const Time room =
        m_timing->GetControlSlot(TdmaHeader::REQUEST_BYTES, std::max(requestSpeedup, 1)) -
        TdmaTiming::GetGuard();
    const Time airtime = requestSpeedup > 0 ? SendRequests(room, requestSpeedup) : Time();
    airtime.IsZero() ? Resume() : ServeAfter(airtime + m_timing->GetGap());
}

void
UwbTdmaMac::ServeAfter(const Time& wait)
{
    if (HasWork() || IsSleeper())
    {
        m_next = Simulator::Schedule(wait, &UwbTdmaMac::Resume, this);
    }
    else
    {
        m_pauseEnd = Simulator::Now() + wait;
    }
}

void
UwbTdmaMac::Resume()
{
    Serve();
    Rest();
}

void
UwbTdmaMac::Serve()
{
    UwbPhy& phy = GetPhy();
    const Time left = m_slotEnd - Simulator::Now();
    if (!left.IsStrictlyPositive() || !HasWork() || !phy.IsOn() || m_sender->IsBusy() ||
        m_cooperation->GetRanging().IsEngaged())
    {
        return;
    }
    if (phy.GetState() != UwbPhy::State::IDLE && phy.GetState() != UwbPhy::State::RX)
    {
        ServeAfter(Max(phy.WakeUp(), m_timing->GetGap()));
        return;
    }
    if (!m_requests.empty() && std::exchange(m_mayRequest, false))
    {
        if (const Time airtime = SendRequests(left, m_tree->GetSpeedup()); !airtime.IsZero())
        {
            ServeAfter(airtime + m_timing->GetGap());
            return;
        }
    }
    if (ServeRanging(left) || ServeNeighbours(left))
    {
        return;
    }
    if (m_sender->Send(left, m_listener))
    {
        if (m_listener && m_listener != BROADCAST && m_queueConfig.retries == 0 &&
            m_sender->GetLastHop() == m_listener)
        {
            NoteAnswer(*m_listener); // as far as it can tell
        }
        m_slotEnd = m_shared ? Simulator::Now() : m_slotEnd; // one frame takes its chance there
    }
}

bool
UwbTdmaMac::ServeRanging(const Time& left)
{
    UwbRanging& ranging = m_cooperation->GetRanging();
    if (!ranging.IsDue() || m_shared || m_sender->IsInBlock())
    {
        return false;
    }
    const std::vector<UwbRanging::Need> needs = ranging.ListDue();
    for (size_t index = 0; index < needs.size(); ++index)
    {
        const auto listener = m_sender->FindListener(needs[index].peer);
        const Time length = needs[index].length + m_timing->GetGap();
        if (length <= left && (!listener || listener == m_listener))
        {
            m_woken = Simulator::Now();
            ranging.Poll(index);
            ServeAfter(length);
            return true;
        }
    }
    return false;
}

bool
UwbTdmaMac::ServeNeighbours(const Time& left)
{
    const Time room = left - m_timing->GetGap();
    const Time hello = m_cooperation->GetDueHelloAirtime();
    const bool greets = !hello.IsZero() && hello <= room;
    if (!greets && !m_advertDue)
    {
        return false;
    }
    // Where a slot holds either that or a packet, they take turns, and the packet goes first.
    const Time needed =
        Max(hello,
            m_advertDue ? m_cooperation->GetControlAirtime(TdmaHeader::ADVERT_BYTES) : Time());
    const Time first = m_sender->GetFirstExchange();
    if (first <= left && needed + first > room && first.IsStrictlyPositive() &&
        m_deferred.value_or(m_slotEnd) == m_slotEnd)
    {
        m_deferred = m_slotEnd;
        return false;
    }
    Time airtime;
    // An advert promises beacons, so only one who has this superframe's sends it.
    if (m_advertDue && (!greets || m_advertLate) && m_clock->CountLost() == 0 &&
        m_cooperation->GetControlAirtime(TdmaHeader::ADVERT_BYTES) <= room)
    {
        TdmaHeader header(TdmaHeader::Type::ADVERT);
        header.advert = m_clock->MakeAdvert(m_tree->GetCost());
        airtime = Transmit(header, BROADCAST, FrameUse::ADVERT, 1);
        m_advertDue = m_advertLate = false;
    }
    else if (greets)
    {
        airtime = m_cooperation->SendHello(Max(hello, room - first));
    }
    if (!airtime.IsZero())
    {
        m_deferred.reset();
        ServeAfter(airtime + m_timing->GetGap());
    }
    return !airtime.IsZero();
}

} // namespace ns3::uwb
