// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLACEMENT_OBJECTIVE_H
#define UWB_PLACEMENT_OBJECTIVE_H

#include "uwb-area-links.h"
#include "uwb-placement.h"

namespace ns3::uwb
{

/** What placed relays are to do well, on one pool of draws. */
class PlacementObjective
{
  public:
    /** \param scenario without relays; it must outlive this \param positions of its nodes \param
     * stream as for FloorSketch */
    PlacementObjective(const Scenario& scenario,
                       const std::vector<Point>& positions,
                       Objective objective,
                       size_t centre,
                       const StudyOptions& study,
                       uint64_t stream);

    /** \param rough whether to use fewer draws \return the sketch's score, smoothed so that a
     * search can follow it */
    double Sketch(const std::vector<Point>& relays, bool rough) const;

    /** \param verdicts as for EstimateLinks() \return the score itself */
    FloorScore Estimate(const std::vector<Point>& relays,
                        size_t verdicts,
                        const StudyOptions& study) const;

    /** Halves the cells of an area. \return false if they would be too many */
    bool Refine();

    /** \return the draws, for more to be added */
    SketchPools& GetPools()
    {
        return m_pools;
    }

  private:
    std::vector<Station> GetStations(const std::vector<Point>& relays) const;

    SketchPools m_pools;
    const FloorSketch& m_sketch; //!< the first of them
    double m_delivery;
    Station m_relay;
    std::optional<AreaLinks> m_area;
    std::vector<FloorLink> m_links; //!< the flows', or those of a coarser grid of the area
};

} // namespace ns3::uwb

#endif // UWB_PLACEMENT_OBJECTIVE_H
