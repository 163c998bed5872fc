// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-flow-limits.h"

namespace ns3::uwb
{

namespace
{

constexpr int HEADER_BYTES = 50;      //!< about what the MAC, IP and the transport add
constexpr double LR_WPAN_BPS = 250e3; //!< of which its backoffs and ACKs take half
constexpr double SEARCH_S = 2.8;      //!< AODV's time to cross the network and back
constexpr double FULL_LOAD = 0.7;     //!< the share of the time that is left for data and ACKs

} // namespace

FlowLimits::FlowLimits(const Scenario& scenario)
    : m_scenario(scenario),
      m_attempts(scenario.network.mac.type == "aloha" ? 1 : 1 + scenario.network.tdma.retries)
{
    const NetworkConfig& network = scenario.network;
    std::map<int, double> loads; // by piconet
    double longestS = 0;
    for (const Scenario::Flow& flow : scenario.flows)
    {
        const auto radio = scenario.GetRadio(flow.from);
        const size_t bytes = flow.config.packetBytes + HEADER_BYTES;
        const double attemptS =
            network.mac.type == "lr-wpan"
                ? 8 * static_cast<double>(bytes) / (LR_WPAN_BPS / 2)
                : 1e-9 *
                      std::max(
                          radio->GetAirtimeNs(bytes, {Rate::DATA, radio->GetRelayCounts().back()}),
                          radio->GetAirtimeNs(bytes,
                                              {Rate::DATA, 0, radio->GetSlowdowns().back()}));
        const double gapS =
            8e-3 * flow.config.packetBytes / flow.config.rateKbps.value_or(HUGE_VAL);
        loads[scenario.nodes[flow.from].role.piconet] += m_attempts * attemptS / gapS;
        longestS = std::max(longestS, m_attempts * attemptS);
    }
    if (std::any_of(loads.begin(), loads.end(), [](const auto& of) {
            return of.second > FULL_LOAD;
        }))
    {
        m_queuedMs = 1e3 * network.tdma.queuePackets * longestS / FULL_LOAD;
    }
}

double
FlowLimits::GetGoodputKbps(size_t flow) const
{
    const Scenario::Flow& of = m_scenario.flows[flow];
    const double radioBps =
        m_scenario.network.mac.type == "lr-wpan"
            ? LR_WPAN_BPS
            : m_scenario.GetRadio(of.from)->GetScheme(Rate::DATA).GetBitRateBps();
    return std::min(of.config.rateKbps.value_or(HUGE_VAL), 1e-3 * radioBps);
}

double
FlowLimits::GetDelayMs(double delayMs) const
{
    // AODV holds the packets that come while it looks for a route, on average for half the search.
    const double durationS = m_scenario.durationS;
    const double searchS = m_scenario.routing == Routing::AODV ? std::min(SEARCH_S, durationS) : 0;
    const double heldMs = 1e3 * searchS / 2 * searchS / durationS;
    return std::min(1e3 * durationS, heldMs + std::fmax(m_attempts * delayMs, m_queuedMs));
}

} // namespace ns3::uwb
