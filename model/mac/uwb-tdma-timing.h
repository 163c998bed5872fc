// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_TIMING_H
#define UWB_TDMA_TIMING_H

#include "uwb-tdma-header.h"

#include "ns3/uwb-cooperation.h"

namespace ns3::uwb
{

/** How members without a grant get on the air. */
enum class OpenSlots
{
    AUTO,
    POLLED,
    CONTENDED
};

/** The TDMA MAC's parameters. GetParameters() explains each member. */
struct TdmaConfig
{
    std::optional<double> superframeMs;
    int maxLostBeacons = 3;
    double trackingS = 2;
    OpenSlots openSlots = OpenSlots::AUTO;

    /** \return whether so many members contend for the open time, rather than being polled */
    bool Contends(size_t members, bool sendHellos) const;

    /** \return the declarations of the members */
    static const ParameterTable<TdmaConfig>& GetParameters();
};

/** The durations of a piconet's frames and slots, which all of its members work out alike. */
class TdmaTiming
{
  public:
    /**
     * \param config the superframe
     * \param cooperation tells this member's airtimes, and must outlive this
     * \param coordinator sets the tick, since members with other antennas have other rates
     * \param members of the piconet
     */
    TdmaTiming(const TdmaConfig& config,
               const UwbCooperation& cooperation,
               const Membership::Profile& coordinator,
               size_t members);

    /** \return the time of so many ticks */
    Time ToTime(Ticks ticks) const
    {
        return m_tick * ticks;
    }

    /** \return the ticks that hold a time, but no more than a field does */
    Ticks ToTicks(const Time& time) const;

    /** \return the pause after every frame, in which the radios turn round */
    Time GetGap() const
    {
        return m_gap;
    }

    /** \return how long after a frame's end its ACK is over at the latest */
    Time GetAckWait() const
    {
        return m_ackWait;
    }

    /** \return whether the members without a grant contend for the open time */
    bool IsContended() const
    {
        return m_contended;
    }

    /** \return the slot for a frame at the control rate */
    Time GetControlSlot(size_t bytes) const;

    /** \return the end of a slot that stays empty, so that signals in flight do not meet */
    static Time GetGuard();

    /** \return the time of a frame, with its ACK if it wants one and the pause after */
    Time GetExchange(const Time& airtime, bool wantsAck) const;

    /** \return the most grants that a beacon can announce while this schedule holds */
    static size_t GetMaxGrants(const TdmaSchedule& schedule);

    /** \return the slot that a schedule keeps for the beacon */
    Time GetBeaconSlot(const TdmaSchedule& schedule) const;

    /** \return the length of a schedule's superframe */
    Time GetSuperframe(const TdmaSchedule& schedule) const;

    /** \return the open time of a schedule that has some to contend for, from its beacon's start */
    Slot GetContendedTime(const TdmaSchedule& schedule) const;

    /** \return the limits for a schedule with so many members and grants */
    ScheduleLimits GetLimits(uint16_t members, size_t grants) const;

  private:
    Time GetBeaconSlot(uint16_t members, size_t grants) const;

    const UwbCooperation& m_cooperation;
    Time m_tick;
    Time m_gap;
    Time m_ackWait;
    Time m_dataSlot;
    Time m_superframe;
    bool m_contended;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_TIMING_H
