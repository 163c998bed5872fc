// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WALL_LINE_H
#define UWB_WALL_LINE_H

#include "ns3/uwb-panel.h"

// Boost.Geometry 1.74 includes a header that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

// From the lines of a drawing to the centre lines of its walls.

namespace ns3::uwb
{

/** A line of a drawing, or the centre line between two. */
struct WallLine
{
    /** \return the unit vector along it */
    PlanPoint GetAlong() const
    {
        return (to - from).normalized();
    }

    /** \return its length */
    double GetLengthM() const
    {
        return (to - from).norm();
    }

    /** \return how far a point is along it, and to its left */
    PlanPoint Locate(const PlanPoint& point) const
    {
        const PlanPoint along = GetAlong();
        const PlanPoint way = point - from;
        return {along.dot(way), along.x() * way.y() - along.y() * way.x()};
    }

    PlanPoint from;
    PlanPoint to;
    uint32_t kind;         //!< only lines of one kind are faces of one wall
    uint32_t place;        //!< in the file
    double thicknessM = 0; //!< between two faces; 0 for a line as it was drawn
};

/** Bounds the time that a drawing may take whose lines all lie close to each other. */
class WorkLimit
{
  public:
    /** Counts comparisons of lines. \throw InputError if they are too many */
    void Spend(size_t steps);

  private:
    size_t m_steps = 0;
};

/** Finds the lines that are near a stretch. */
class WallLineIndex
{
  public:
    /** \param lines those \param frame a line along which most of them run \param limit of the work
     */
    WallLineIndex(const std::vector<WallLine>& lines, WallLine frame, WorkLimit& limit);

    /** \return the indices, in their order, of the lines that may be so near along the frame and
     * across it */
    std::vector<size_t> Find(const PlanPoint& from,
                             const PlanPoint& to,
                             const PlanPoint& reachM) const;

  private:
    using Corner = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
    using Box = boost::geometry::model::box<Corner>;
    using Entry = std::pair<Box, size_t>;

    Box Enclose(const PlanPoint& from, const PlanPoint& to, const PlanPoint& reachM) const;

    WallLine m_frame;
    WorkLimit& m_limit;
    boost::geometry::index::rtree<Entry, boost::geometry::index::quadratic<16>> m_tree;
};

/**
 * \param lines as they were drawn
 * \param maxThicknessM by kind
 * \param limit of the work
 * \return a centre line wherever parallel lines of one kind are so close, and the rest as it was
 */
std::vector<WallLine> PairFaces(std::vector<WallLine> lines,
                                const std::vector<double>& maxThicknessM,
                                WorkLimit& limit);

/** Does so for the chords of concentric arcs, which must be in the order in which they were drawn.
 */
void PairArcs(std::vector<WallLine>& lines,
              const std::vector<double>& maxThicknessM,
              WorkLimit& limit);

/** Leads such centre lines on to each other at corners and junctions, and drops the ends and bits
 * of faces that then lie within a wall. */
void JoinWalls(std::vector<WallLine>& lines, WorkLimit& limit);

} // namespace ns3::uwb

#endif // UWB_WALL_LINE_H
