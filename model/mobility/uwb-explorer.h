// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_EXPLORER_H
#define UWB_EXPLORER_H

#include "uwb-floor-router.h"

#include <deque>
#include <functional>

namespace ns3::uwb
{

/** Chooses the places at which a relay looks for a node that it does not hear. */
class Explorer
{
  public:
    /** Notes where the relay is. */
    void Visit(const Point& here);

    /** Gives up the present goal. \param lure where the next should be near, if anywhere */
    void Restart(const std::optional<Point>& lure);

    /**
     * \param floor on which it drives
     * \param here where it is
     * \param centre of the circle to search
     * \param radiusM of that
     * \return the same goal until that is reached; then one far out, and far from where it has been
     * of late. If it can get nowhere, that is where it is.
     */
    Point FindGoal(const FloorRouter& floor,
                   const Point& here,
                   const Point& centre,
                   double radiusM);

  private:
    double GetNoveltyM(const Point& place) const;

    std::deque<Point> m_trail; //!< the latest first
    std::optional<Point> m_goal;
    std::optional<Point> m_lure;
    double m_angle = 0; //!< of the first direction to try, which differs each time
};

/** A place, with its worth if the way to it were free. */
using RatedPlace = std::pair<double, Point>;

/** \param floor on which to drive \param here the start \param places to choose from \param getCost
 * takes the length of a way and of the straight one, and is never negative \return the place with
 * the most worth less cost; the start if it can get to none */
Point FindBestReachable(const FloorRouter& floor,
                        const Point& here,
                        std::vector<RatedPlace> places,
                        const std::function<double(double wayM, double straightM)>& getCost);

/** \return the unit vector at an angle in the plan */
inline Point
GetHeading(double angle)
{
    return {std::cos(angle), std::sin(angle), 0};
}

} // namespace ns3::uwb

#endif // UWB_EXPLORER_H
