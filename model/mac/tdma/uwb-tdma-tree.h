// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_TREE_H
#define UWB_TDMA_TREE_H

#include "uwb-tdma-timing.h"

namespace ns3::uwb
{

/**
 * A member's place in the tree by which beacons come down and requests go up. Its parent is the
 * coordinator or relay with the least cost, which counts the hops and the weakness of each.
 */
class TdmaTree
{
  public:
    /** \param cooperation tells the links, and must outlive this \param maxLost the beacons in a
     * row that may be missed */
    TdmaTree(const UwbCooperation& cooperation, int maxLost);

    /** Notes that the radio listens for beacons from now on, after a time in which it did not. */
    void StartListening();

    /**
     * Notes a beacon or an advert that has just come.
     *
     * \param sender its sender
     * \param cost that one's
     * \param beacon whether it was a beacon
     * \param superframe the time between those
     * \return whether the member has news for its parent: it is a new one, or it must change its
     * beacons
     */
    bool Hear(ShortAddress sender, int cost, bool beacon, const Time& superframe);

    /** \return the parent; BROADCAST before it has one */
    ShortAddress GetParent() const
    {
        return m_parent;
    }

    /** \return the member's cost */
    int GetCost() const
    {
        return m_cost;
    }

    /** \return the speedup with which it safely hears its parent */
    int GetSpeedup() const
    {
        return m_speedup;
    }

    /** \return whether its parent's beacons have failed to come */
    bool IsOrphan(const Time& superframe) const;

    /** \return whether it should look for a better parent */
    bool IsDiscontent(const Time& superframe) const
    {
        return m_weak || IsOrphan(superframe);
    }

    /** Notes a member that has this one for its parent, until it has been silent for a time. */
    void Adopt(ShortAddress child, int speedup, const Time& lifetime);

    /** \return the speedup with which all its children hear it; 0 if it has none */
    int GetRepeatSpeedup();

  private:
    const UwbCooperation& m_cooperation;
    int m_maxLost;
    ShortAddress m_parent = BROADCAST;
    int m_cost = 0;
    int m_speedup = 1;
    double m_cn0Hz = 0; //!< by which that was fitted
    bool m_weak = false;
    Time m_beaconHeard = Time::Min(); //!< from the parent, or since when one could have been
    Time m_advertUntil;               //!< the time that it has to start repeating
    std::map<ShortAddress, std::pair<int, Time>> m_children; //!< their speedups, and until when
    int m_repeatSpeedup = 0;                                 //!< the least of those
    Time m_settledUntil = Time::Min();                       //!< up to which that holds
};

} // namespace ns3::uwb

#endif // UWB_TDMA_TREE_H
