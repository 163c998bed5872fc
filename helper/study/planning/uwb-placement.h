// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLACEMENT_H
#define UWB_PLACEMENT_H

#include "uwb-coverage.h"

namespace ns3::uwb
{

/** What placed relays are for. */
enum class Objective
{
    FLOWS,
    AREA
};

/** The question of PlaceRelays(). GetParameters() explains the first members. */
struct PlacementOptions
{
    int relays = 1;
    Objective objective = Objective::FLOWS;

    /** Placements of your own to compare with. A z of NaN is the height of the placed relays. */
    std::vector<std::vector<Point>> candidates{};

    /** \return the declarations of the members */
    static const ParameterTable<PlacementOptions>& GetParameters();
};

/** Where relays do best. A score is the flows' mean delivery, or the covered share of the area. */
struct PlacementResult
{
    /** Another placement, on the same draws. */
    struct Comparison
    {
        std::string name;
        Interval score;
        Interval lead; //!< of the best placement over it
    };

    /** The search's rough score with one relay at a site, and the others at their best. */
    struct Site
    {
        size_t relay;
        Point position;
        double score; //!< NaN where no relay may stand
    };

    std::vector<Point> relays;
    Interval score; //!< on draws that the search did not see
    std::vector<Comparison>
        comparisons; //!< "no relay", "misplaced by 0.5 m", "midpoint", "random", and the candidates
    std::vector<Site> sites;
    Scenario scenario;            //!< with these relays, as its last nodes, in place of its own
    std::vector<Point> positions; //!< of that scenario's nodes
    size_t centre;                //!< in that scenario, as in CoverageResult
    bool converged;               //!< likewise
};

/** \return the best places for relays that take the place of a scenario's own \throw InputError */
PlacementResult PlaceRelays(const Scenario& scenario,
                            const StudyOptions& study = {},
                            const FloorOptions& floor = {},
                            const PlacementOptions& options = {});

} // namespace ns3::uwb

#endif // UWB_PLACEMENT_H
