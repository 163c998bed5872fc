// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_OUTCOME_H
#define UWB_FLOW_OUTCOME_H

#include "uwb-area-links.h"

namespace ns3::uwb
{

/** How one flow fares under a plan. */
struct FlowOutcome
{
    Interval delivery; //!< at the first attempt, over its whole time
    bool served;       //!< whether that meets the study's delivery
    double hops;
    std::vector<size_t>
        relays; //!< the nodes that help a tenth of its frames or more, the busiest first
};

/** What a piconet's flows ask of its airtime, when most of them send at once. */
struct AirtimeLoad
{
    int piconet;
    double offered;    //!< the share of the time, with every hop and one attempt of each
    double available;  //!< what the MAC leaves for flows
    double collisions; //!< under Aloha, the share of the frames that meet another; else 0
    size_t hops;       //!< of the longest route
};

/** \return the mean of some links' deliveries */
FloorScore GetMeanDelivery(const std::vector<LinkEstimate>& estimates);

/** \return the share of them that meet a delivery */
FloorScore GetServedShare(const std::vector<LinkEstimate>& estimates, double delivery);

/** \param estimates one for each flow \param delivery that serves one \return their outcomes */
std::vector<FlowOutcome> ListOutcomes(const std::vector<LinkEstimate>& estimates, double delivery);

/** \param pools and the scenario are as for EstimateLinks() \return the load of each piconet that
 * has flows with a rate, on their best routes */
std::vector<AirtimeLoad> FindLoads(const SketchPools& pools,
                                   const Scenario& scenario,
                                   const StudyOptions& options);

} // namespace ns3::uwb

#endif // UWB_FLOW_OUTCOME_H
