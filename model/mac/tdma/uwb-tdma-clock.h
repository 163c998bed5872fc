// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_CLOCK_H
#define UWB_TDMA_CLOCK_H

#include "uwb-tdma-ticker.h"
#include "uwb-tdma-timing.h"

#include "ns3/simulator.h"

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
        std::function<void(const Slot& slot)> slotStarts;
        /** Whether it would do nothing in its slots. The clock then dozes, until Rouse(). */
        std::function<bool()> isIdle;
        /** In place of slotStarts, and later, for a slot that it has dozed through or into. */
        std::function<void(const Slot& slot, const Time& start)> slotStarted;
    };

    /** When a sleeper next needs its radio. */
    struct Need
    {
        Time time;
        bool beacon; //!< whether that is for a beacon, rather than for a slot
    };

    /**
     * \param timing must outlive this
     * \param member the index in the piconet
     * \param maxLost the beacons in a row that may be missed
     * \param node the context of its events
     * \param ticker null for the coordinator, whose superframes must start on time
     * \param listener the MAC
     */
    TdmaClock(const TdmaTiming& timing,
              uint16_t member,
              int maxLost,
              uint32_t node,
              const Ptr<TdmaTicker>& ticker,
              Listener listener);
    TdmaClock(const TdmaClock&) = delete;
    TdmaClock& operator=(const TdmaClock&) = delete;
    ~TdmaClock();

    /** Is called before the member may cease to be idle. */
    void Rouse()
    {
        if (m_dozes)
        {
            const Time now = Simulator::Now();
            CatchUp(now);
            AwaitSlot(now);
        }
    }

    /** Ends the superframe of a clock. */
    static void Tick(const TdmaTicker::Hold& hold, const Time& now);

    /** Sets the member's address if it sleeps, so that it is told of the slots to listen in. */
    void SetSleeper(std::optional<ShortAddress> address)
    {
        m_sleeper = address;
        m_steady = m_steady && !address;
    }

    /** Notes that the member has got a packet in this superframe. */
    void NoteCalled()
    {
        m_called = m_superframe;
    }

    /** A sleeper listens in its grants in every fourth superframe, and in the one after a packet.
     * \param called the last in which it got one \return whether it does in a given one */
    static bool IsListening(uint16_t superframe, std::optional<uint16_t> called)
    {
        return superframe % 4 == 0 || called == static_cast<uint16_t>(superframe - 1);
    }

    /** \return the number of this superframe */
    uint16_t GetNumber() const
    {
        return m_superframe;
    }

    /** Sets the clock by a beacon of a superframe that began at that time. */
    void Follow(const std::shared_ptr<const Beacon>& heard, const Time& start);

    /** Gives a clock that stands the contended time of an advert that began then. */
    void Follow(const Advert& advert, const Time& start);

    /** \return whether it has heard a beacon of late, so that the member may send */
    bool IsRunning() const
    {
        return m_lost <= m_maxLost;
    }

    /** \return the superframes since the last beacon, up to one more than may be missed */
    int CountLost() const
    {
        return m_lost;
    }

    /** \return the last beacon */
    const Beacon& GetBeacon() const
    {
        return *m_beacon;
    }

    /** \return the time in which every polled member gets a slot, by that */
    Time GetRound() const
    {
        return m_timing.ToTime(m_beacon->round);
    }

    /** \return the length of the last superframe that it knew */
    Time GetSuperframe() const
    {
        return m_timing.ToTime(m_length);
    }

    /** \return the member's slots in this superframe */
    const std::vector<Slot>& GetSlots() const
    {
        return m_slots;
    }

    /** \return what an advert that starts now tells of this superframe */
    Advert MakeAdvert(int cost) const;

    /**
     * \param sends whether the member has something to send
     * \param offset of its parent's beacons in their superframes
     * \param ready from when its radio can be awake
     * \param deadline by which it must have heard another
     * \return its next need, if the superframes go on as it knows them
     */
    Need FindNeed(bool sends, const Time& offset, const Time& ready, const Time& deadline) const;

  private:
    /** \return the slots in a superframe, of whose schedule only the lengths may be known */
    std::vector<Slot> ListSlots(const TdmaSchedule* schedule, uint16_t superframe) const;
    void Plan(const Time& now);

    /** Ends the dozing, and tells of the slots that have started. */
    void CatchUp(const Time& now);

    /** Has the next slot that is not over by some time start. */
    void AwaitSlot(const Time& now);
    static void StartSlot(const TdmaTicker::Hold& hold);
    void EndSuperframe(const Time& now);

    const TdmaTiming& m_timing;
    uint16_t m_member;
    std::optional<ShortAddress> m_sleeper;
    std::optional<uint16_t> m_called;
    int m_maxLost;
    uint32_t m_node;
    Ptr<TdmaTicker> m_ticker;
    Listener m_listener;
    TdmaTicker::Hold m_hold; //!< events of an earlier plan are void
    std::shared_ptr<const Beacon> m_beacon =
        std::make_shared<Beacon>();                 //!< whose schedule may be yet to come
    std::shared_ptr<const TdmaSchedule> m_schedule; //!< of this superframe
    uint16_t m_superframe = 0;
    int m_lost;
    Time m_start; //!< of this superframe
    Time m_end;
    Ticks m_length;
    Ticks m_contended = 0;
    std::vector<Slot> m_slots;
    bool m_steady = false; //!< whether those hold in every superframe of that schedule
    Time m_origin;         //!< from which those count
    size_t m_next = 0;     //!< the first of those that has not started
    bool m_dozes = false;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_CLOCK_H
