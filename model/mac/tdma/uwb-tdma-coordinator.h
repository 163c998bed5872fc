// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_COORDINATOR_H
#define UWB_TDMA_COORDINATOR_H

#include "uwb-tdma-timing.h"

namespace ns3::uwb
{

/**
 * Turns the requests that reach a piconet's coordinator into beacons, and knows of no member but by
 * those. A new schedule is announced in as many beacons as a member may miss before it holds, so no
 * member ever sends by an old one.
 */
class TdmaCoordinator
{
  public:
    /** \param timing must outlive this \param self the coordinator's index \param notice the
     * beacons that announce a schedule ahead */
    TdmaCoordinator(const TdmaTiming& timing, uint16_t self, int notice);

    /** Notes a member's request. */
    void Take(const TdmaRequest& request);

    /** \param speedup with which all hear it who have their beacons from here \return the next
     * superframe's beacon */
    Beacon MakeBeacon(int speedup);

    /** \return the slot of the last beacon */
    Ticks GetBeaconSlot() const
    {
        return m_current.beacons.front().length;
    }

  private:
    /** One who has joined. */
    struct Member
    {
        TdmaRequest last;
        Time heard;
        uint64_t superframe; //!< in which that was
    };

    /** One lane's request. */
    struct Standing
    {
        Demand demand;
        uint64_t superframe; //!< in which it came
        uint64_t since;      //!< the one in which the lane last got or lost a grant, or first asked
        bool granted;
    };

    /** Drops the members and the requests that have not been renewed. */
    void Prune();
    /** \return the lanes that ask, in the order in which they get the grants that there are */
    std::vector<Lane> Rank() const;
    /** \return the members that repeat beacons or would, the nearest first */
    std::vector<const TdmaRequest*> ListRepeaters() const;
    TdmaSchedule Plan(int speedup);

    const TdmaTiming& m_timing;
    uint16_t m_self;
    int m_notice;
    std::map<uint16_t, Member> m_members;
    std::map<Lane, Standing> m_requests;
    TdmaSchedule m_current;
    TdmaSchedule m_next;        //!< which holds once the countdown is over
    uint32_t m_room = 0;        //!< the bytes that its beacons' slots hold
    uint32_t m_bytes = 0;       //!< of those, the ones that it takes
    uint32_t m_bitmapBytes = 0; //!< and of those, the ones for the polled members
    int m_countdown = 0;
    uint64_t m_superframe = 0;
    uint64_t m_lastJoin = 0;
    bool m_sleepers = false;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_COORDINATOR_H
