// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLACEMENT_H
#define UWB_PLACEMENT_H

#include "uwb-coverage.h"

#include "ns3/uwb-flow-outcome.h"

namespace ns3::uwb
{

constexpr int MAX_PLACED = 32; //!< relays

/** Where relays may be put. */
enum class Mount
{
    ANYWHERE,
    WALLS
};

/** What placed relays are for. */
enum class Objective
{
    FLOWS,
    AREA
};

/** The question of PlaceRelays(). GetParameters() explains the members that have no comment. */
struct PlacementOptions
{
    std::optional<int> relays = 1;
    Objective objective = Objective::FLOWS;

    /** Placements of your own to compare with. A z of NaN is the height of the placed relays. */
    std::vector<std::vector<Point>> candidates{};

    double share = 0.95;
    int survive = 0;
    Mount mount = Mount::ANYWHERE;

    /** If there are any, relays stand only here. A z of NaN is each of the heights. */
    std::vector<Point> sites{};

    /** The z among which the search chooses, in place of the floor's one height. */
    std::vector<double> heightsM{};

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

    /** What the best placement of so many relays does. */
    struct Count
    {
        size_t relays;
        Interval score;
        Interval served;
        Interval survives;
    };

    std::vector<Point> relays;
    Interval score;    //!< on draws that the search did not see
    Interval served;   //!< likewise, the share of the flows or of the area that meets the delivery
    Interval survives; //!< the same when the relay fails that is missed most; NaN unless asked for
    bool met;          //!< whether the share that was asked for is met; true if none was
    std::vector<Count> counts;      //!< all that the search for the fewest relays tried, rising
    std::vector<FlowOutcome> flows; //!< by flow; none for the area
    std::vector<AirtimeLoad> loads;
    std::vector<size_t> unreachable; //!< the flows that no placement serves
    double
        reachable; //!< the share that is left; if it is under the one asked for, nothing is placed
    std::set<std::string> notes; //!< on listed sites that were passed over
    std::vector<Comparison>
        comparisons; //!< "no relay", "misplaced by 0.5 m", "midpoint", "random", and the candidates
    std::vector<Site> sites;
    Scenario scenario;            //!< with these relays, as its last nodes, in place of its own
    std::vector<Point> positions; //!< of that scenario's nodes, as in CoverageResult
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
