// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_METER_H
#define UWB_FLOW_METER_H

#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"

#include <map>

namespace ns3::uwb
{

/** Measures one flow as it runs, in memory that grows only with its outages. */
class FlowMeter
{
  public:
    /** \param scenario must outlive this \param flow its index */
    FlowMeter(const Scenario& scenario, uint32_t flow);

    /** Counts an IP packet at the sink. */
    void Receive(double delayS);

    /** Counts what the sink's application gets. */
    void Deliver(double timeS, uint32_t bytes);

    /** Adds the flow to a result. */
    void Collect(RunResult& result);

  private:
    void EndGap(double timeS);

    const Scenario::Flow& m_flow;
    uint32_t m_index;
    TimeBins m_bins;
    double m_outageS;
    RunResult::Flow m_totals{};
    std::vector<uint64_t> m_binBytes;
    std::map<int32_t, uint64_t> m_delays;
    std::vector<RunResult::Outage> m_outages;
    double m_lastS; //!< of the last delivery
};

} // namespace ns3::uwb

#endif // UWB_FLOW_METER_H
