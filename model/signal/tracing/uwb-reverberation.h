// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_REVERBERATION_H
#define UWB_REVERBERATION_H

#include "uwb-building.h"

#include <shared_mutex>
#include <unordered_map>

namespace ns3::uwb
{

/** How the room round a point holds diffuse energy, by the theory of room electromagnetics. */
struct Reverberation
{
    double gain = 0;    //!< between two isotropic antennas that stand there together
    double decayNs = 0; //!< in which its power falls by a factor of e
    double freeNs = 0;  //!< the mean time from one surface to the next
};

/**
 * The reverberation all over a building: measured out from the points of a grid when they are first
 * needed, and linear between those. Threads may share it.
 */
class Rooms
{
  public:
    /** \param building must outlive this */
    explicit Rooms(const Building& building)
        : m_building(building)
    {
    }

    /** \return the reverberation at a point */
    Reverberation At(const Point& point) const;

  private:
    Reverberation Survey(const PlanPoint& centre) const;
    Reverberation GetNode(int64_t column, int64_t row) const;

    const Building& m_building;
    mutable std::shared_mutex m_mutex;
    mutable std::unordered_map<uint64_t, Reverberation> m_nodes;
};

} // namespace ns3::uwb

#endif // UWB_REVERBERATION_H
