// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLACEMENT_OBJECTIVE_H
#define UWB_PLACEMENT_OBJECTIVE_H

#include "uwb-sites.h"

namespace ns3::uwb
{

/** What placed relays are for. */
struct PlacementGoal
{
    const Scenario& scenario;     //!< without relays
    std::vector<Point> positions; //!< of its nodes, for the heights
    size_t centre;
    Objective objective = Objective::FLOWS;
    double delivery = 0.9;
    std::optional<double> atS{};   //!< as in Sampling
    std::optional<double> share{}; //!< that is to be served, if the relays are counted
    bool survives = false;         //!< whether one of them may fail

    /** \param usualCells as for Grid \return the links of the area */
    AreaLinks GetArea(size_t usualCells) const;

    /** \param sights about how many of them all may cost \return when to look at so many links */
    Sampling GetSampling(size_t sights) const;
};

/** What placements do, by the network's own models and on one set of pools. */
class PlacementObjective
{
  public:
    static constexpr size_t SCORED_CELLS = 700; //!< of an area, until they are halved

    /** What one placement does. */
    struct Verdict
    {
        FloorScore score;
        FloorScore served;
        std::vector<LinkEstimate> links;
    };

    /** \param goal must outlive this \param stream as for FloorSketch */
    PlacementObjective(const PlacementGoal& goal, const StudyOptions& study, uint64_t stream);

    /** \param verdicts as in LinkQuestion \return what some relays do */
    Verdict Estimate(const std::vector<RelaySite>& relays,
                     size_t verdicts,
                     const StudyOptions& study) const;

    /** \param whole as Estimate() gave it for the same arguments \return the least share that is
     * served when one of those relays fails */
    FloorScore EstimateFailure(const std::vector<RelaySite>& relays,
                               const Verdict& whole,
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
    LinkQuestion Ask(size_t verdicts) const;
    FloorScore FindServed(const std::vector<LinkEstimate>& links) const;

    const PlacementGoal& m_goal;
    SketchPools m_pools;
    std::optional<AreaLinks> m_area;
};

} // namespace ns3::uwb

#endif // UWB_PLACEMENT_OBJECTIVE_H
