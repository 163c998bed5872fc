// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRAJECTORY_H
#define UWB_TRAJECTORY_H

#include "uwb-confirmation.h"

#include "ns3/uwb-flow-outcome.h"

namespace ns3::uwb
{

/** The question of PlanTrajectories(). GetParameters() explains each member. */
struct TrajectoryOptions
{
    std::optional<double> grid{};
    std::optional<double> precision{};

    /** \return the declarations of the members */
    static const ParameterTable<TrajectoryOptions>& GetParameters();
};

/** Along which paths relays do best. A score is the flows' mean delivery at the first attempt, each
 * over its own time, on draws that the search did not see. */
struct TrajectoryResult
{
    /** One of the relays that were planned. */
    struct Relay
    {
        size_t node;
        Track planned;     //!< from 0 to the end of the run
        Track parked;      //!< to its best single place, at full speed
        bool canTakeGiven; //!< whether its own path keeps to its speed, its height and the floor
    };

    /** Other paths for those relays, on the same draws. */
    struct Rival
    {
        Interval score;
        Interval lead; //!< of the planned paths over it
    };

    /** The mean delivery of the flows that send during a stretch of the run, by the sketch alone.
     */
    struct Stretch
    {
        double startS;
        double endS;
        double delivery;
    };

    std::vector<Relay> relays;
    Interval score;
    Rival parked;  //!< they drive to the best places, and stay
    Rival placed;  //!< they stand at those places from the start
    Rival given;   //!< as the scenario has them
    Rival staying; //!< at their starts
    Rival without; //!< they relay nothing
    std::map<std::string, std::vector<Stretch>> overTime; //!< "planned", "parked" and "given"
    std::vector<FlowOutcome> flows;
    std::vector<AirtimeLoad> loads;
    Scenario scenario; //!< with the planned paths
    double cellM;      //!< of the search's grid; the largest, if each relay has its own
    double stepS;      //!< between the moments at which it looks
    double paceMps;    //!< the mean speed of the fastest other node that matters
    bool expected;     //!< whether such a node walks at random, so that this is the mean over runs
    bool converged;    //!< whether it met the precision, if one was asked for
};

/** \return the nodes whose paths PlanTrajectories() plans: the relays that state a speed or steer
 * themselves, and do not walk at random \throw InputError if there is nothing to plan, or one of
 * them cannot leave its start */
std::vector<size_t> ListPlannedRelays(const Scenario& scenario);

/** \return the best paths for those relays; each flow's frames are as long as its packets unless
 * the study has a size \throw InputError */
TrajectoryResult PlanTrajectories(const Scenario& scenario,
                                  const StudyOptions& study = {},
                                  const TrajectoryOptions& options = {});

/** \return the mean delivery of the flows with the relays on the planned paths, as the other
 * Confirm() do */
Confirmation Confirm(const StudyOptions& study, const TrajectoryResult& result, size_t runs);

} // namespace ns3::uwb

#endif // UWB_TRAJECTORY_H
