// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_COORDINATOR_H
#define UWB_TDMA_COORDINATOR_H

#include "uwb-tdma-timing.h"

namespace ns3::uwb
{

/**
 * Turns the requests that reach a piconet's coordinator into beacons. A new schedule is announced
 * in as many beacons as a member may miss before it holds, so no member ever sends by an old one.
 */
class TdmaCoordinator
{
  public:
    /** \param timing must outlive this \param notice the beacons that announce a schedule ahead */
    TdmaCoordinator(const TdmaTiming& timing, int notice);

    /** Notes a member's request; one for nothing gives its grant back. */
    void Request(uint16_t member, const Demand& demand);

    /** \param members the piconet's size now \return the next superframe's beacon */
    TdmaHeader MakeBeacon(uint16_t members);

  private:
    struct Standing
    {
        Demand demand;
        uint64_t superframe; //!< in which it came
        uint64_t since; //!< the one in which its member last got or lost a grant, or first asked
    };

    bool Stands(const Standing& request) const;
    /** \return the members that ask, in the order in which they get the grants that there are */
    std::vector<uint16_t> Rank() const;
    TdmaSchedule Plan(uint16_t members);

    const TdmaTiming& m_timing;
    int m_notice;
    std::map<uint16_t, Standing> m_requests;
    TdmaSchedule m_schedule; //!< the latest, which holds once the countdown is over
    int m_countdown = 0;
    std::optional<Slot> m_open; //!< the contended time that holds now
    uint64_t m_superframe = 0;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_COORDINATOR_H
