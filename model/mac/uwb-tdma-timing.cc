// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-timing.h"

namespace ns3::uwb
{

namespace
{

constexpr int64_t ROUND_TRIP_US = 10; //!< 1.5 km and back
constexpr size_t FULL_FRAME_BYTES = 1500 + TdmaHeader::DATA_BYTES;
constexpr int64_t USUAL_SUPERFRAME_MS = 20;
constexpr int MIN_FULL_FRAMES = 5; //!< in a superframe whose length is left to us
constexpr double TICK_BITS = 4;    //!< so the longest frame at the control rate fits a field
constexpr int64_t POLL_MS = 100;   //!< a member without a grant gets a slot at least this often

/** \return the grants that a beacon's slot has room for, so that a schedule can grow quickly */
size_t
GetRoom(uint16_t members, size_t grants)
{
    return std::min({2 * grants + 4, static_cast<size_t>(members), TdmaHeader::MAX_GRANTS});
}

} // namespace

const ParameterTable<TdmaConfig>&
TdmaConfig::GetParameters()
{
    using C = TdmaConfig;
    static const auto table =
        ParameterTable<C>()
            .Number("mac.superframe_ms", &C::superframeMs, {1, 1000, "ms"})
            .Help("TDMA: the superframe; auto is 20 ms, or five full frames if they take longer.")
            .When(SENDS_PACKETS, SLOTTED)
            .Number("mac.max_lost_beacons", &C::maxLostBeacons, {0, 100})
            .Help("TDMA: the beacons in a row that a node may miss and still keep its schedule.")
            .When(SENDS_PACKETS, SLOTTED)
            .Number("mac.tracking_s", &C::trackingS, {0, 1e7, "s"})
            .Help("Polled TDMA: the idle time after which a node ignores beacons, until it has "
                  "something to send.")
            .When(SENDS_PACKETS, SLOTTED)
            .If(&Usage::polled, "only to polled TDMA")
            .Choice("mac.open_slots", &C::openSlots, {"auto", "polled", "contended"})
            .Help("TDMA: whether members without a grant get slots in turn, or contend; auto polls "
                  "up to 128 members, and any number that send hellos.")
            .When(SENDS_PACKETS, SLOTTED);
    return table;
}

bool
TdmaConfig::Contends(size_t members, bool sendHellos) const
{
    constexpr size_t MAX_POLLED = 128;
    return openSlots == OpenSlots::AUTO ? members > MAX_POLLED && !sendHellos
                                        : openSlots == OpenSlots::CONTENDED;
}

TdmaTiming::TdmaTiming(const TdmaConfig& config,
                       const UwbCooperation& cooperation,
                       const Membership::Profile& coordinator,
                       size_t members)
    : m_cooperation(cooperation),
      m_contended(config.Contends(members, coordinator.sendsHellos))
{
    const Radio& radio = *coordinator.radio;
    const Time turnaround = uwb::ToTime(radio.GetTurnaroundNs());
    m_gap = turnaround + MicroSeconds(1);
    m_ackWait = turnaround + cooperation.GetControlAirtime(TdmaHeader::ACK_BYTES) +
                MicroSeconds(ROUND_TRIP_US);
    double fullNs = 0;
    for (const size_t relays : radio.GetRelayCounts())
    {
        fullNs = std::max(fullNs, radio.GetAirtimeNs(FULL_FRAME_BYTES, {Rate::DATA, relays}));
    }
    m_dataSlot = uwb::ToTime(fullNs) + m_ackWait + m_gap + GetGuard();
    m_superframe = config.superframeMs
                       ? Seconds(*config.superframeMs / 1e3)
                       : Max(MilliSeconds(USUAL_SUPERFRAME_MS), m_dataSlot * MIN_FULL_FRAMES);
    const double slowestBps = std::min(radio.GetScheme(Rate::CONTROL).facts.bitRateBps,
                                       radio.GetScheme(Rate::DATA).facts.bitRateBps);
    const Time longest = Max(m_superframe, GetControlSlot(MAX_FRAME_BYTES) + m_ackWait);
    m_tick = Max(uwb::ToTime(TICK_BITS * 1e9 / slowestBps), longest / (MAX_TICKS / 2));
}

Ticks
TdmaTiming::ToTicks(const Time& time) const
{
    return std::min((time.GetTimeStep() + m_tick.GetTimeStep() - 1) / m_tick.GetTimeStep(),
                    MAX_TICKS);
}

Time
TdmaTiming::GetGuard()
{
    return uwb::ToTime(1e3 * ROUND_TRIP_US);
}

Time
TdmaTiming::GetExchange(const Time& airtime, bool wantsAck) const
{
    return airtime + (wantsAck ? m_ackWait : Time()) + m_gap;
}

Time
TdmaTiming::GetControlSlot(size_t bytes) const
{
    return GetExchange(m_cooperation.GetControlAirtime(bytes), false) + GetGuard();
}

size_t
TdmaTiming::GetMaxGrants(const TdmaSchedule& schedule)
{
    return GetRoom(schedule.members, schedule.grants.size());
}

Time
TdmaTiming::GetBeaconSlot(uint16_t members, size_t grants) const
{
    return GetControlSlot(TdmaHeader::GetBeaconBytes(GetRoom(members, grants), m_contended));
}

Time
TdmaTiming::GetBeaconSlot(const TdmaSchedule& schedule) const
{
    return GetBeaconSlot(schedule.members, schedule.grants.size());
}

Time
TdmaTiming::GetSuperframe(const TdmaSchedule& schedule) const
{
    return GetBeaconSlot(schedule) + ToTime(schedule.GetLength());
}

Slot
TdmaTiming::GetContendedTime(const TdmaSchedule& schedule) const
{
    // The beacon's slot is no whole number of ticks, so it starts up to one late.
    return {ToTicks(GetBeaconSlot(schedule)) + schedule.GetLength() - schedule.openLength,
            schedule.openLength - 1,
            true};
}

ScheduleLimits
TdmaTiming::GetLimits(uint16_t members, size_t grants) const
{
    const Time helloInterval = m_cooperation.GetHelloInterval();
    const bool hellos = !helloInterval.IsZero();
    const Time control = GetControlSlot(
        std::max(TdmaHeader::REQUEST_BYTES, hellos ? Hello::GetSize(Hello::MIN_REPORTS) : 0));
    const Time poll = hellos ? Min(helloInterval, MilliSeconds(POLL_MS)) : MilliSeconds(POLL_MS);
    const Time slots = Max(m_superframe - GetBeaconSlot(members, grants), Time());
    return {ToTicks(slots),
            ToTicks(control),
            ToTicks(control),
            ToTicks(m_dataSlot),
            m_superframe.GetSeconds() / poll.GetSeconds(),
            ToTicks(GetBeaconSlot(members, grants)),
            m_contended};
}

} // namespace ns3::uwb
