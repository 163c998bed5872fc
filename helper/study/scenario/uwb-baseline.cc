// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-baseline.h"

namespace ns3::uwb
{

void
ApplyBaseline(Baseline baseline, Scenario& scenario)
{
    constexpr int SLOWDOWN = 4;
    if (baseline == Baseline::NONE)
    {
        return;
    }
    NetworkConfig& network = scenario.network;
    RadioConfig& scheme = network.scheme;
    if (const int pulses = scheme.GetPulses(); pulses != RadioConfig().GetPulses())
    {
        scheme.pulses = pulses; // a baseline has the bit rate of the scheme that it stands beside
    }
    scheme.scheme = baseline == Baseline::DECODE_FORWARD ? "decode-forward" : "direct";
    switch (baseline)
    {
    case Baseline::SLOW:
        if (!network.mac.GetTraits().nominalBps)
        {
            network.framing.controlPulses = network.framing.GetControlPulses(scheme);
        }
        scheme.pulses = SLOWDOWN * scheme.GetPulses();
        break;
    case Baseline::RATE_CONTROL:
        network.framing.rateControl = true;
        break;
    case Baseline::FINGERS:
        scheme.fingers = std::min(scheme.fingers * (scheme.relays + 1), MAX_FINGERS);
        break;
    case Baseline::AODV:
        scenario.routing = Routing::AODV;
        break;
    case Baseline::OLSR:
        scenario.routing = Routing::OLSR;
        break;
    default:
        break;
    }
}

} // namespace ns3::uwb
