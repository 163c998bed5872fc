// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOW_METER_H
#define UWB_FLOW_METER_H

#include "uwb-run-result.h"
#include "uwb-scenario.h"

#include <bitset>

namespace ns3::uwb
{

/** Measures one flow as it runs, in memory that grows only with its outages. */
class FlowMeter
{
  public:
    /** \param scenario must outlive this \param flow its index */
    FlowMeter(const Scenario& scenario, uint32_t flow);

    /** Counts an IP packet from the source. \return its number */
    uint64_t Send()
    {
        return m_totals.sent++;
    }

    /** Counts one at the sink. \return false if it came before, as it can on lr-wpan */
    bool Receive(uint64_t number, double delayS);

    /** Counts what the sink's application gets. */
    void Deliver(double timeS, uint32_t bytes);

    /** Adds the flow to a result. */
    void Collect(RunResult& result);

  private:
    static constexpr size_t WINDOW = 4096; //!< a packet so much older than the newest counts as new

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
    std::bitset<WINDOW> m_seen;
    uint64_t m_next = 0; //!< one more than the highest number that came
};

} // namespace ns3::uwb

#endif // UWB_FLOW_METER_H
