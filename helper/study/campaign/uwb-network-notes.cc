// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-notes.h"

#include "ns3/uwb-mask.h"

namespace ns3::uwb
{

namespace
{

void
NoteBitRate(const Scenario& scenario, const Scenario& first, std::set<std::string>& notes)
{
    const auto radios = scenario.ListRadios();
    const auto firstRadios = first.ListRadios();
    // Without relays, and with the most.
    const auto getRatesBps = [](const Scenario& of, const auto& byNode, size_t flow) {
        const auto radio =
            of.flows.empty() ? of.network.GetRadio(of.network.scheme) : byNode[of.flows[flow].from];
        return std::pair(
            radio->GetScheme(Rate::DATA).facts.bitRateBps,
            radio->GetScheme(Rate::DATA, radio->GetRelayCounts().back()).facts.bitRateBps);
    };
    const auto differ = [](double one, double other) { return std::abs(one / other - 1) > 1e-6; };
    for (size_t flow = 0; flow < std::max<size_t>(scenario.flows.size(), 1); ++flow)
    {
        const auto [directBps, relayedBps] = getRatesBps(scenario, radios, flow);
        const auto [firstDirectBps, firstRelayedBps] = getRatesBps(first, firstRadios, flow);
        if (differ(directBps, firstDirectBps) || differ(relayedBps, firstRelayedBps))
        {
            notes.insert(
                "the points differ in bit rate, and a slower link reaches further by itself");
        }
        if (differ(directBps, relayedBps))
        {
            notes.insert("the source and its relay take turns, so a relayed frame has " +
                         FormatSignificant(1e-6 * relayedBps, 4) + " Mb/s, not " +
                         FormatSignificant(1e-6 * directBps, 4));
        }
    }
}

} // namespace

void
NoteNetwork(const Scenario& scenario, const Scenario& first, std::set<std::string>& notes)
{
    NoteBitRate(scenario, first, notes);
    const NetworkConfig& network = scenario.network;
    if (network.SelectsByGenie())
    {
        notes.insert(
            "genie selection sees the true channels, so its results are a bound, not a protocol's");
    }
    if (network.AlignsByGenie())
    {
        notes.insert("ideal alignment is a genie that knows the true distances, so its results are "
                     "a bound, not a protocol's");
    }
    if (network.scheme.estimation == Estimation::PERFECT)
    {
        notes.insert("perfect estimation is a genie that tells receivers each frame's start and "
                     "channel, and spends no time on pilots");
    }
    const auto radio = network.GetRadio(network.scheme);
    const Scheme& scheme = radio->GetScheme(Rate::DATA);
    const double excessDb =
        network.linkBudget.GetTxPowerDbm(scheme) - LinkBudget().GetTxPowerDbm(scheme);
    if (excessDb > 0.005)
    {
        notes.insert("the transmit power is " + FormatFixed(excessDb, 1) +
                     " dB above the FCC mask");
    }
    else if (MaskCheck(scheme, network.linkBudget).marginDb < 0)
    {
        notes.insert("the papers' pulse does not fit the FCC mask; see the command mask");
    }
    if (const double overDb = scenario.GetPeakDbm() - PEAK_LIMIT_DBM; overDb > 0)
    {
        notes.insert("the peak power is " + FormatFixed(overDb, 1) +
                     " dB above the FCC's limit of 0 dBm in 50 MHz; see the command mask");
    }
}

} // namespace ns3::uwb
