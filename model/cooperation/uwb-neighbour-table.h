// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NEIGHBOUR_TABLE_H
#define UWB_NEIGHBOUR_TABLE_H

#include "uwb-hello.h"
#include "uwb-relay-policy.h"

namespace ns3::uwb
{

/**
 * What one device has heard of its links and been told of its neighbours'. A level is the latest
 * wideband power, which changes over metres, times the mean share of it that the Rake has caught,
 * which evens out the fading over centimetres.
 */
class NeighbourTable
{
  public:
    /** \param lifetime how long anything that was heard counts */
    void SetLifetime(const Time& lifetime);

    /** Notes a header that came through. */
    void Hear(ShortAddress neighbour, double levelHz, double caught);

    /** Notes a hello. */
    void Learn(ShortAddress neighbour, const Hello& hello);

    /** \return the level that a neighbour's antennas catch, in Hz; 0 if it was not heard of late */
    double GetLevelHz(ShortAddress neighbour) const;

    /** \return the relays that report a link to the destination */
    std::vector<Candidate> GetCandidates(ShortAddress destination) const;

    /**
     * \return the levels per antenna that the next hello should report, so many at most: to
     * those who get data, and then to other nodes that are no relays, each taking turns
     */
    std::map<ShortAddress, double> GetReports(size_t most) const;

    /** Notes whose turn it was. */
    void NoteReported(const Hello& hello);

  private:
    struct Neighbour
    {
        Time heard;
        double levelHz = 0;
        double caught = 0;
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
