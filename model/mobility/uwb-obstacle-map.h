// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_OBSTACLE_MAP_H
#define UWB_OBSTACLE_MAP_H

#include "ns3/uwb-area.h"

#include <functional>
#include <optional>
#include <vector>

namespace ns3::uwb
{

/** A rectangle at any angle in the plan, which nothing may enter. Heights play no part. */
struct Obstacle
{
    /** The part of a line that is inside, in shares of the way from one point to another. */
    struct Chord
    {
        double enter;
        double leave;
        Point normal; //!< outwards, of the side by which it enters
    };

    Point centre;
    Point along;                  //!< the unit vector of its first axis
    std::array<double, 2> halfM;  //!< half its size along that, and across
    std::optional<double> spineM; //!< of a wall: half the length of its centre line

    /** \return a vector's components along and across */
    std::array<double, 2> Resolve(const Point& vector) const
    {
        return {along[0] * vector[0] + along[1] * vector[1],
                along[0] * vector[1] - along[1] * vector[0]};
    }

    /** \param corner from 0 to 3, round it \return on which side of each axis that lies */
    static std::array<double, 2> GetSigns(size_t corner)
    {
        return {corner == 0 || corner == 3 ? -1.0 : 1.0, corner < 2 ? -1.0 : 1.0};
    }

    /** \return a corner, as if it were larger by a margin */
    Point GetCorner(size_t corner, double marginM = 0) const;

    /** \return where the endless line through two points is inside, if anywhere */
    std::optional<Chord> Cut(const Point& from, const Point& to) const;
};

/**
 * Obstacles in a hierarchy of bounding boxes. Unlike an R-tree's, it can be walked from near to far
 * with whole branches left out, so a look round costs as much as there is to see. Threads may share
 * it.
 */
class ObstacleMap
{
  public:
    explicit ObstacleMap(std::vector<Obstacle> obstacles);

    /** \return the obstacles, in an order of its own */
    const std::vector<Obstacle>& GetObstacles() const
    {
        return m_obstacles;
    }

    /** Calls a test with those that the straight way between two points touches, until one passes.
     * \return whether one did */
    bool FindAlong(const Point& from,
                   const Point& to,
                   const std::function<bool(const Obstacle&, const Obstacle::Chord&)>& test) const;

    /** \return the indices of all that can be seen from a point outside them, and of a few more */
    std::vector<size_t> FindInSight(const Point& eye) const;

  private:
    /** A box round some obstacles. Its first half comes right after it. */
    struct Group
    {
        Area box;
        size_t first;
        size_t count;
        size_t secondHalf;
    };

    void Divide(size_t first, size_t count);

    std::vector<Obstacle> m_obstacles;
    std::vector<Group> m_groups;
};

} // namespace ns3::uwb

#endif // UWB_OBSTACLE_MAP_H
