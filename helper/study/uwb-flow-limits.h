// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_LIMITS_H
#define UWB_FLOW_LIMITS_H

#include "uwb-scenario.h"

namespace ns3::uwb
{

/** How high a flow's measures could be in a run that has not come up, as their intervals need. */
class FlowLimits
{
  public:
    /** \param scenario must outlive this */
    explicit FlowLimits(const Scenario& scenario);

    /** \return a flow's goodput if all that it offers, or all that its radio can send, arrived */
    double GetGoodputKbps(size_t flow) const;

    /** \return a flow's mean delay if every frame took all its attempts, from that of one run */
    double GetDelayMs(double delayMs) const;

  private:
    const Scenario& m_scenario;
    double m_attempts;
    double m_queuedMs = 0; //!< the wait in a full queue; 0 if the load is too light to fill one
};

} // namespace ns3::uwb

#endif // UWB_FLOW_LIMITS_H
