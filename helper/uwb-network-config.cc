// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-config.h"

#include "ns3/uwb-lr-wpan.h"
#include "ns3/uwb-scheme-registry.h"

namespace ns3::uwb
{

namespace
{

/** Calls a function with each part of a network's configuration. */
template <class Network, class Visit>
void
ForEachPart(Network& network, Visit visit)
{
    visit(network.scheme);
    visit(network.framing);
    visit(network.linkBudget);
    visit(network.verdict);
    visit(network.energy);
    visit(network.channel);
    visit(network.slope);
    visit(network.mac);
    visit(network.tdma);
    visit(network.cooperation);
}

} // namespace

const ParameterTable<MacConfig>&
MacConfig::GetParameters()
{
    static const auto table = ParameterTable<MacConfig>().Choice(
        "mac.type",
        &MacConfig::type,
        {"tdma", "aloha", "lr-wpan"},
        "The module's TDMA, ns-3's AlohaNoackNetDevice, or its IEEE 802.15.4 MAC under 6LoWPAN.");
    return table;
}

std::vector<Parameter>
NetworkConfig::List()
{
    std::vector<Parameter> parameters;
    const NetworkConfig defaults;
    ForEachPart(defaults, [&](const auto& part) { part.GetParameters().List(parameters); });
    return parameters;
}

bool
NetworkConfig::Set(const std::string& key, const std::string& value)
{
    bool known = false;
    ForEachPart(*this,
                [&](auto& part) { known = known || part.GetParameters().Set(part, key, value); });
    return known;
}

KeyValues
NetworkConfig::Describe() const
{
    KeyValues values;
    ForEachPart(*this, [&](const auto& part) { part.GetParameters().Describe(part, values); });
    return values;
}

std::shared_ptr<const Radio>
NetworkConfig::GetRadio(const SchemeConfig& waveform) const
{
    FrameConfig fitted = framing;
    if (mac.type == "lr-wpan")
    {
        fitted.controlPulses = FitLrWpanControlPulses(scheme, framing);
        FitLrWpanControlPulses(waveform, fitted);
    }
    return Radio::Share(waveform, fitted);
}

bool
NetworkConfig::SelectsByGenie() const
{
    return cooperation.selection == Selection::GENIE && scheme.relays > 0 &&
           GetSchemeTraits(scheme.scheme).cooperative;
}

bool
NetworkConfig::AlignsByGenie() const
{
    const SchemeTraits& traits = GetSchemeTraits(scheme.scheme);
    return scheme.alignment == Alignment::IDEAL && scheme.relays > 0 && traits.cooperative &&
           !traits.decodes;
}

bool
NetworkConfig::IsGenieBound() const
{
    return SelectsByGenie() || AlignsByGenie();
}

} // namespace ns3::uwb
