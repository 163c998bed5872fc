// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NEIGHBOUR_TABLE_H
#define UWB_NEIGHBOUR_TABLE_H

#include "uwb-bulletin.h"
#include "uwb-relay-policy.h"

#include "ns3/simulator.h"
#include "ns3/uwb-address-map.h"
#include "ns3/uwb-endpoint.h"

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
        std::shared_ptr<const Bulletin> told = Bulletin::GetBlank();
        double cn0Hz = 0;
        double captured = 0;
        double anchorHz = 0; //!< the C/N0 at its last change
        Time heard;
        Time deadline = Time::Max(); //!< by which it must answer a doubt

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

    /** Notes a header that came through. \param floorHz below it no captured C/N0 matters \return
     * whether the link is new or has changed */
    bool Hear(ShortAddress neighbour, const Hearing& hearing, double floorHz, const Time& now);

    /** Notes the hello whose header that was. \param frame as in Bulletin \return whether its
     * sender has become a relay */
    bool Learn(ShortAddress neighbour,
               const Hello& hello,
               const std::shared_ptr<const void>& frame);

    /** Forgets a neighbour, or with BROADCAST each, unless it is heard within the time for an
     * answer. */
    void Doubt(ShortAddress neighbour);

    /** \return a neighbour, until anything is heard or sent; null if it was not heard of late */
    const Neighbour* Find(ShortAddress neighbour) const;

    /** \return whether any hello has ever had one */
    bool HasOffers() const
    {
        return m_hasOffers;
    }

    /** \return how many it has ever heard */
    size_t GetSize() const
    {
        return m_neighbours.GetAddresses().size();
    }

    /** Calls a function with each that was heard of late. */
    template <class Visitor>
    void Visit(const Visitor& visit) const
    {
        const Time now = Simulator::Now();
        for (const ShortAddress address : m_neighbours.GetAddresses())
        {
            if (const Neighbour& entry = *m_neighbours.Find(address); IsFresh(entry, now))
            {
                visit(address, entry);
            }
        }
    }

    /** \return the C/N0 that one antenna captures on a link, in Hz; 0 if it was not heard of late
     */
    double GetCapturedHz(ShortAddress neighbour) const;

    /** \return the same for all of the neighbour's antennas */
    double GetCn0Hz(ShortAddress neighbour) const;

    /** \param perAntenna whether the C/N0 leave the ends' further antennas out \return the relays
     * that report a link to the destination */
    std::vector<Candidate> GetCandidates(ShortAddress destination, bool perAntenna = false) const;

  private:
    bool IsFresh(const Neighbour& entry, const Time& now) const
    {
        const int64_t age = now.GetTimeStep() - entry.heard.GetTimeStep();
        return now <= entry.deadline && (age <= m_lifetimes[0].GetTimeStep() ||
                                         age <= m_lifetimes.at(entry.told->backoff).GetTimeStep());
    }

    Time m_interval;
    Time m_wait;
    std::array<Time, Hello::MAX_BACKOFF + 1> m_lifetimes; //!< by a hello's backoff
    AddressMap<Neighbour> m_neighbours;
    bool m_hasOffers = false;
    Relays m_relays; //!< that were, by address
};

} // namespace ns3::uwb

#endif // UWB_NEIGHBOUR_TABLE_H
