// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NEIGHBOUR_TABLE_H
#define UWB_NEIGHBOUR_TABLE_H

#include "uwb-hello.h"
#include "uwb-relay-policy.h"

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
    /** \param lifetime how long anything that was heard counts */
    void SetLifetime(const Time& lifetime)
    {
        m_lifetime = lifetime;
    }

    /** Notes a header that came through. */
    void Hear(ShortAddress neighbour, double cn0Hz, double captured);

    /** Notes a hello. */
    void Learn(ShortAddress neighbour, const Hello& hello);

    /** \return the C/N0 that a neighbour's antennas capture, in Hz; 0 if it was not heard of late
     */
    double GetCn0Hz(ShortAddress neighbour) const;

    /** \return the relays that report a link to the destination */
    std::vector<Candidate> GetCandidates(ShortAddress destination) const;

    /**
     * \return the C/N0 per antenna that the next hello should report, so many at most: to
     * those who get data, and then to other nodes that are no relays, each taking turns
     */
    std::map<ShortAddress, double> GetReports(size_t maximum) const;

    /** Notes whose turn it was. */
    void NoteReported(const Hello& hello);

  private:
    struct Neighbour
    {
        Time heard;
        double cn0Hz = 0;
        double captured = 0;
        Time greeted;
        Hello hello;
        Time reported;
        std::map<ShortAddress, std::pair<double, Time>> reports; //!< with when each came
    };

    bool IsFresh(const Time& time) const;

    Time m_lifetime;
    std::map<ShortAddress, Neighbour> m_neighbours;
};

} // namespace ns3::uwb

#endif // UWB_NEIGHBOUR_TABLE_H
