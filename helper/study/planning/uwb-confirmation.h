// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CONFIRMATION_H
#define UWB_CONFIRMATION_H

#include "uwb-placement.h"
#include "uwb-range.h"

namespace ns3::uwb
{

/** A study's delivery beside that of UDP through the whole ns-3 stack, without retries. */
struct Confirmation
{
    std::string what; //!< which delivery it is
    Interval fast;
    Interval network;
    std::map<std::string, double> losses; //!< by reason, as a share of the packets sent

    /** \return whether the two intervals overlap */
    bool Agrees() const
    {
        return fast.low <= network.high && network.low <= fast.high;
    }
};

// Each simulates so many short runs, in processes of their own, with the study's seed and jobs.

/** \return the delivery at the range, with the relays side by side */
Confirmation Confirm(const Scenario& scenario,
                     const StudyOptions& study,
                     const RangeOptions& options,
                     const RangeResult& result,
                     size_t runs);

/** \return the mean delivery over the area, with a sink in another cell in each run */
Confirmation Confirm(const Scenario& scenario,
                     const StudyOptions& study,
                     const CoverageResult& result,
                     size_t runs);

/** \param atS the moment at which the nodes stand; else they move \param fast the study's answer
 * \return the mean delivery of a scenario's flows. Where there are several piconets, each run
 * probes one, while the others carry their own traffic. */
Confirmation ConfirmFlows(const Scenario& scenario,
                          const StudyOptions& study,
                          const std::optional<double>& atS,
                          const Interval& fast,
                          size_t runs);

/** \return the mean delivery of the flows, or over the area, with the relays placed */
Confirmation Confirm(const StudyOptions& study,
                     const FloorOptions& floor,
                     Objective objective,
                     const PlacementResult& result,
                     size_t runs);

} // namespace ns3::uwb

#endif // UWB_CONFIRMATION_H
