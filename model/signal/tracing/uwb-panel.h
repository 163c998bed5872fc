// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PANEL_H
#define UWB_PANEL_H

#include "uwb-surface.h"

#include <memory>

namespace ns3::uwb
{

using PlanPoint = Eigen::Vector2d; //!< x and y in metres

constexpr double IN_LINE_M = 1e-6; //!< a point so near a panel's line is on it

/** \return how far b lies to the left of a, times the length of a */
inline double
GetCross(const PlanPoint& a, const PlanPoint& b)
{
    return a.x() * b.y() - a.y() * b.x();
}

/** A straight stretch of wall of one kind. It has no thickness in the plan. */
struct Panel
{
    PlanPoint from;
    PlanPoint to;
    const Surface* surface;
    double heightM;    //!< infinite if it reaches the ceiling
    double lossDb;     //!< at right angles, by which the stronger of two on one spot is told
    PlanPoint along;   //!< the unit vector from one end to the other
    bool tall = false; //!< whether it is a wall or a rack, and no furniture
    bool metal = false;
    double hiddenM =
        0; //!< up to this height, a stronger panel on the same spot reflects in its place
    std::array<size_t, 2> corners{}; //!< at its ends

    /** \return its length */
    double GetLengthM() const
    {
        return along.dot(to - from);
    }

    /** \return how far a point lies to the left of its line */
    double GetLeftM(const PlanPoint& point) const
    {
        return GetCross(along, point - from);
    }

    /** \return a point's mirror image */
    PlanPoint Mirror(const PlanPoint& point) const
    {
        return point - 2 * GetLeftM(point) * PlanPoint(-along.y(), along.x());
    }

    /** \return the distance from a point to the nearest one of its own */
    double GetDistanceM(const PlanPoint& point) const
    {
        return (from + std::clamp(along.dot(point - from), 0.0, GetLengthM()) * along - point)
            .norm();
    }
};

/** An upright edge, at which panels end. */
struct Corner
{
    /** A panel that leads away from it. One that runs past makes two. */
    struct Spoke
    {
        const Panel* panel;
        PlanPoint direction; //!< of unit length
        PlanPoint end;
    };

    PlanPoint position;
    const Panel* first; //!< of those that end here
    std::vector<Spoke> spokes{};
};

/** Finds panels by their bounding boxes. Threads may share it. */
class PanelIndex
{
  public:
    explicit PanelIndex(const std::vector<Panel>& panels);
    ~PanelIndex();
    PanelIndex(const PanelIndex&) = delete;
    PanelIndex& operator=(const PanelIndex&) = delete;

    /** Lists the indices of those whose boxes come within a margin of two points' box. */
    void Find(const PlanPoint& a,
              const PlanPoint& b,
              double marginM,
              std::vector<size_t>& found) const;

  private:
    struct Tree;

    std::unique_ptr<const Tree> m_tree;
};

/**
 * \return panels that meet exactly where those of a drawing touch. Those in one line are joined if
 * they are of one kind, and of those that lie on each other, one is dropped if another is as tall
 * and loses as much. So it does not matter into which pieces a wall was cut.
 */
std::vector<Panel> TidyPanels(std::vector<Panel> panels);

using Joints = std::array<std::vector<double>, 2>; //!< on the right and on the left, as rising
                                                   //!< distances from a panel's start

/** \return where other tidy panels end on one, or cross it */
Joints FindJoints(const Panel& panel, const std::vector<Panel>& panels, const PanelIndex& index);

/** \return the corners of tidy panels, which are told of theirs and must then stay in place */
std::vector<Corner> FindCorners(std::vector<Panel>& panels, const PanelIndex& index);

} // namespace ns3::uwb

#endif // UWB_PANEL_H
