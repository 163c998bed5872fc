// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_ROUTER_H
#define UWB_FLOOR_ROUTER_H

#include "ns3/uwb-area.h"
#include "ns3/uwb-floor-plan.h"

#include <memory>
#include <optional>
#include <vector>

namespace ns3::uwb
{

/** What walkers and robots keep from a wall's faces and ends, so a door must be twice as wide. */
constexpr double WALL_CLEARANCE_M = 0.2;

/** \return the distance between two points, whatever their heights */
inline double
GetFloorDistanceM(const Point& a, const Point& b)
{
    return std::sqrt((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]));
}

/** \return the length of a polyline, likewise */
double GetFloorLengthM(const std::vector<Point>& way);

/** \return the point so far along a polyline, or its end */
Point GoAlong(const std::vector<Point>& way, double lengthM);

/**
 * \ingroup uwb
 * \brief Finds ways round walls and forbidden zones, in the plan: a wall blocks whatever its
 * height.
 *
 * A wall is the rectangle of its length and thickness, with the clearance added all round. A zone
 * includes its border, and has no clearance. Ways are found by A* on the graph of corners that see
 * each other, which is built as far as searches need it. Threads may share a router, and no answer
 * depends on earlier ones.
 */
class FloorRouter
{
  public:
    /** Where a straight way is first stopped. */
    struct Contact
    {
        Point position; //!< the last that is free
        Point normal;   //!< of what stops it, against the way
    };

    /** \param walls to go round \param forbidden likewise \param bounds within which all ways stay,
     * or on its border \param clearanceM from the walls */
    FloorRouter(const std::vector<Wall>& walls,
                const std::vector<Area>& forbidden,
                const Area& bounds,
                double clearanceM = WALL_CLEARANCE_M);
    ~FloorRouter();
    FloorRouter(const FloorRouter&) = delete;
    FloorRouter& operator=(const FloorRouter&) = delete;

    /** \return the bounds */
    const Area& GetBounds() const;

    /** \return whether a point is within the bounds, and clear of all walls and zones */
    bool IsFree(const Point& point) const;

    /** \return whether all points on the straight way between two are */
    bool IsClear(const Point& from, const Point& to) const;

    /** \param from a free point \param to any \return nothing if the straight way is clear */
    std::optional<Contact> FindContact(const Point& from, const Point& to) const;

    /** \return the point if it is free; if it is too near a wall, a free one close by on the same
     * side; nothing if it is in a zone, out of bounds or wedged in */
    std::optional<Point> StepClear(const Point& point) const;

    /**
     * \param from the start; if it is not free, the way begins with StepClear()
     * \param to the end, which must be free
     * \return the shortest way as a polyline, with both ends, along which z changes evenly;
     * nothing if there is none
     */
    std::optional<std::vector<Point>> FindWay(const Point& from, const Point& to) const;

  private:
    class Graph;
    class Exploration;

    std::unique_ptr<const Graph> m_graph;
};

} // namespace ns3::uwb

#endif // UWB_FLOOR_ROUTER_H
