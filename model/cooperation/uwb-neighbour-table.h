// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NEIGHBOUR_TABLE_H
#define UWB_NEIGHBOUR_TABLE_H

#include "uwb-hello.h"
#include "uwb-relay-policy.h"

#include <functional>

namespace ns3::uwb
{

/**
 * What one device has heard of its links and been told of its neighbours'. A C/N0 is the latest
 * wideband power, which changes over metres, times the mean share of it that the Rake has captured,
 * which evens out the fading over centimetres.
 */
class NeighbourTable
{
  public:
    /** A change of a C/N0 that is news. */
    static constexpr double NEWS_DB = 1.5;

    /** One neighbour. */
    struct Neighbour
    {
        Hello hello; //!< its last, but with all the reports and offers that still stand
        double cn0Hz = 0;
        double captured = 0;
        double anchorHz = 0; //!< the C/N0 at its last change
        Time heard;
        Time deadline = Time::Max();                  //!< by which it must answer a doubt
        int64_t hellos = 0;                           //!< that have come from it
        std::map<ShortAddress, int64_t> reportStamps; //!< in which of those each came last
        std::map<ShortAddress, int64_t> offerStamps;

        /** \return the C/N0 that one antenna captures */
        double GetCapturedHz() const
        {
            return cn0Hz * captured;
        }
    };

    /**
     * \param interval the least between a neighbour's hellos; zero if there are none
     * \param wait how long the MAC may keep one back
     * \param sleeps whether this device misses hellos, so that silence tells it nothing
     */
    void SetTiming(const Time& interval, const Time& wait, bool sleeps);

    /** \return the time in which a neighbour that is called sends a hello */
    Time GetPace() const
    {
        return Max(m_interval, m_wait);
    }

    /** \return the time in which it surely does, after the call has waited for its turn too */
    Time GetAnswerTime() const
    {
        return GetPace() * 4;
    }

    /** Notes a header that came through. \param floorHz below it no link matters \return whether
     * the link is new or has changed */
    bool Hear(ShortAddress neighbour, double cn0Hz, double captured, double floorHz);

    /** Notes a hello. */
    void Learn(ShortAddress neighbour, const Hello& hello);

    /** Forgets a neighbour, or with BROADCAST each, unless it is heard within the time for an
     * answer. */
    void Doubt(ShortAddress neighbour);

    /** \return a neighbour; null if it was not heard of late */
    const Neighbour* Find(ShortAddress neighbour) const;

    /** Calls a function with each that was. */
    void Visit(const std::function<void(ShortAddress, const Neighbour&)>& visit) const;

    /** \return the C/N0 that one antenna captures on a link, in Hz; 0 if it was not heard of late
     */
    double GetCapturedHz(ShortAddress neighbour) const;

    /** \return the same for all of the neighbour's antennas */
    double GetCn0Hz(ShortAddress neighbour) const;

    /** \param perAntenna whether the C/N0 leave the ends' further antennas out \return the relays
     * that report a link to the destination */
    std::vector<Candidate> GetCandidates(ShortAddress destination, bool perAntenna = false) const;

  private:
    bool IsFresh(const Neighbour& entry, const Time& now) const;

    Time m_interval;
    Time m_wait;
    std::array<Time, Hello::MAX_BACKOFF + 1> m_lifetimes; //!< by a hello's backoff
    std::map<ShortAddress, Neighbour> m_neighbours;
    std::vector<std::pair<ShortAddress, const Neighbour*>> m_relays; //!< that were, by address
};

} // namespace ns3::uwb

#endif // UWB_NEIGHBOUR_TABLE_H
