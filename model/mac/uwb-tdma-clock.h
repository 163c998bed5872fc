// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_CLOCK_H
#define UWB_TDMA_CLOCK_H

#include "uwb-tdma-timing.h"

namespace ns3::uwb
{

/** A member's view of the superframes, which runs on through a few lost beacons. */
class TdmaClock
{
  public:
    /** What the clock tells its MAC. */
    struct Listener
    {
        std::function<void()> superframeStarts;
        std::function<void(const Time& length, bool contended)> slotStarts;
    };

    /**
     * \param timing must outlive this
     * \param member the index in the piconet
     * \param maxLost the beacons in a row that may be missed
     * \param listener the MAC
     */
    TdmaClock(const TdmaTiming& timing, uint16_t member, int maxLost, Listener listener);
    TdmaClock(const TdmaClock&) = delete;
    TdmaClock& operator=(const TdmaClock&) = delete;
    ~TdmaClock();

    /** Sets the clock by a beacon that began at that time. */
    void Follow(const TdmaHeader& beacon, const Time& start);

    /** \return whether the member has a grant, or one is announced */
    bool IsGranted() const;

  private:
    void Plan(const Time& start);
    /** \param origin the time from which the slot's start is counted */
    void PlanSlot(const Time& origin, const Slot& slot);
    void Tick();
    void StartSlot(const Time& length, bool contended);

    const TdmaTiming& m_timing;
    uint16_t m_member;
    int m_maxLost;
    Listener m_listener;
    std::optional<TdmaSchedule> m_schedule;
    std::optional<TdmaSchedule> m_announced;
    uint16_t m_announcedFor = 0;
    uint16_t m_superframe = 0;
    int m_lost = 0;
    Time m_start; //!< of the superframe that is planned
    EventId m_slot;
    EventId m_tick;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_CLOCK_H
