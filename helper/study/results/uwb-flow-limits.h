// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_LIMITS_H
#define UWB_FLOW_LIMITS_H

#include "ns3/uwb-scenario.h"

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

    /**
     * \param activeS for how long a flow sends
     * \param delayMs its mean delay in one run
     * \return that delay if its next hop were hard to find, and every frame took all its attempts
     */
    double GetDelayMs(double activeS, double delayMs) const;

  private:
    const Scenario& m_scenario;
    std::vector<std::shared_ptr<const Radio>> m_radios; //!< by node
    double m_attempts;
    double m_queuedMs = 0; //!< the mean wait in a queue that those attempts overload
    double m_holdS = 0;    //!< for how long a search for a route or an address may hold packets
};

} // namespace ns3::uwb

#endif // UWB_FLOW_LIMITS_H
