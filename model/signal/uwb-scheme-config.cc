// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scheme-config.h"

#include "uwb-scheme-registry.h"
#include "uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

int
SchemeConfig::GetTx() const
{
    const SchemeTraits& traits = GetSchemeTraits(scheme);
    return traits.antennas ? tx.value_or(*traits.antennas) : 1;
}

int
SchemeConfig::GetPulses() const
{
    if (pulses || pulsesByRelays)
    {
        return pulses.value_or(relays + 1);
    }
    // Without relays that amplify, the rate is that of the default scheme with one.
    const SchemeTraits& traits = GetSchemeTraits(scheme);
    return 1 + (traits.cooperative && !traits.decodes ? std::max(relays, 1) : 1);
}

int
SchemeConfig::GetPositions() const
{
    return positions ? *positions : GetSchemeTraits(scheme).positions;
}

int
SchemeConfig::GetAmplitudes() const
{
    return amplitudes ? *amplitudes : GetSchemeTraits(scheme).amplitudes;
}

void
SchemeConfig::RequireDetector(const std::vector<std::string>& names) const
{
    if (std::count(names.begin(), names.end(), detector) == 0)
    {
        throw InputError("radio.detector", scheme + " has no detector " + Quote(detector));
    }
}

void
SchemeConfig::RequireWholeBits(int size)
{
    if ((size & (size - 1)) != 0)
    {
        throw InputError("radio.fec",
                         "a channel code needs symbols of whole bits, but these have " +
                             std::to_string(size) + " values");
    }
}

double
SchemeConfig::GetRelayOffsetNs(double directM,
                               double toRelayM,
                               double fromRelayM,
                               double measuredDetourM) const
{
    if (alignment == Alignment::IDEAL)
    {
        return 0;
    }
    const double advanceM = alignment == Alignment::EARLY      ? toRelayM
                            : alignment == Alignment::MEASURED ? measuredDetourM
                                                               : 0;
    return (toRelayM + fromRelayM - directM - advanceM) / LIGHT_M_PER_NS;
}

} // namespace ns3::uwb
