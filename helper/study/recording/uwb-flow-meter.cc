// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-flow-meter.h"

namespace ns3::uwb
{

namespace
{

constexpr double MIN_OUTAGE_S = 0.1;
constexpr double OUTAGE_PACKETS = 10; //!< Poisson arrivals alone leave such a gap once in 20,000

} // namespace

FlowMeter::FlowMeter(const Scenario& scenario, uint32_t flow)
    : m_flow(scenario.flows[flow]),
      m_index(flow),
      m_bins(scenario.durationS),
      m_binBytes(m_bins.count),
      m_lastS(m_flow.config.startS)
{
    const double gapS = m_flow.config.GetGapS();
    m_outageS = m_flow.config.outageS.value_or(std::max(MIN_OUTAGE_S, OUTAGE_PACKETS * gapS));
}

void
FlowMeter::Receive(double delayS)
{
    ++m_totals.received;
    m_totals.delaySumS += delayS;
    ++m_delays[GetDelayBin(delayS)];
}

void
FlowMeter::EndGap(double timeS)
{
    if (timeS - m_lastS > m_outageS)
    {
        m_outages.push_back({m_index, m_lastS, timeS - m_lastS});
    }
    m_lastS = timeS;
}

void
FlowMeter::Deliver(double timeS, uint32_t bytes)
{
    if (timeS < m_flow.stopS)
    {
        m_totals.bytes += bytes;
        EndGap(timeS);
    }
    if (timeS < m_bins.durationS)
    {
        m_binBytes[m_bins.Find(timeS)] += bytes;
    }
}

void
FlowMeter::Collect(RunResult& result)
{
    EndGap(m_flow.stopS);
    result.flows.push_back(m_totals);
    result.binBytes.insert(result.binBytes.end(), m_binBytes.begin(), m_binBytes.end());
    result.outages.insert(result.outages.end(), m_outages.begin(), m_outages.end());
    for (const auto& [bin, count] : m_delays)
    {
        result.delays.push_back({m_index, bin, count});
    }
}

} // namespace ns3::uwb
