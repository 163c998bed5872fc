// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SURROUNDINGS_H
#define UWB_SURROUNDINGS_H

#include "uwb-building.h"

namespace ns3::uwb
{

/**
 * The panels that can have a part in one link. In a large building these are the nearest, so that a
 * link's cost does not grow with the building. The horizons are continuous in the link's ends.
 */
class Surroundings
{
  public:
    /** The points p with normal . (p - point) > 0. */
    struct HalfPlane
    {
        PlanPoint normal; //!< of unit length
        PlanPoint point;
    };

    /**
     * Finds them anew.
     *
     * \param building must outlive their use
     * \param a one end
     * \param b the other
     * \param stretch the factor on the usual horizon, which takes in twenty panels of a room's size
     */
    void Find(const Building& building, const PlanPoint& a, const PlanPoint& b, double stretch);

    /** \return those that reach into each of four half planes, and perhaps a few more, until the
     * next call */
    const std::vector<const Panel*>& Select(const std::array<HalfPlane, 4>& sides) const;

    /** \return the building */
    const Building& GetBuilding() const
    {
        return *m_building;
    }

    std::vector<const Panel*> panels;
    double horizonM = 0; //!< they are all that a ray meets whose plan is at most so much longer
                         //!< than the straight one
    size_t inner = 0;    //!< so many come first, and lie within the next
    double innerHorizonM = 0; //!< the horizon of rays with several reflections off walls

  private:
    void FindNearest(const PlanPoint& a, const PlanPoint& b, double stretch);

    const Building* m_building = nullptr;
    PlanPoint m_origin;
    std::array<std::vector<float>, 4> m_ends; //!< x and y of both, from that
    double m_roundingM = 0;
    std::vector<size_t> m_found;
    std::vector<std::pair<double, size_t>> m_detours;
    mutable std::vector<float> m_depthsM;
    mutable std::vector<const Panel*> m_selected;
};

} // namespace ns3::uwb

#endif // UWB_SURROUNDINGS_H
