// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-linear-config.h"

namespace ns3::uwb
{

const ParameterTable<LinearConfig>&
LinearConfig::GetParameters()
{
    using C = LinearConfig;
    constexpr Condition HAS_RELAYS{&Usage::hasRelays, "no node is a relay"};
    static const auto table =
        ParameterTable<C>()
            .Number("radio.amplitudes", &C::amplitudes, {1, 64})
            .Help("Pulse amplitudes, M', with 1 for unipolar PPM; auto is 2, or 1 for a code for "
                  "several antennas.")
            .Number("radio.kept_positions", &C::keptPositions, {2, 64})
            .Help("The positions that the reduced detector keeps, Md; auto is 8.")
            .When(RECEIVES)
            .If([](auto& c, auto&) { return c.detector == "reduced"; },
                "only to the reduced detector")
            .Choice("cooperation.relaying", &C::relaying, {"pulse", "despread"})
            .Help("Forward pulse by pulse, or despread, amplify and spread again (ipc only).")
            .When(RECEIVES, RELAYED, AMPLIFIED, HAS_RELAYS)
            .If(&Usage::despreads, "only to ipc")
            .Number("cooperation.beta1", &C::beta1, {0.001, 2})
            .Help(
                "The source's energy per symbol while relays listen; auto equals the last phase's.")
            .When(RELAYED, AMPLIFIED, HAS_RELAYS)
            .Choice("cooperation.power", &C::power, {"equal-total", "per-device"})
            .Help("All nodes together spend what a direct link would, or each sends at the mask.")
            .When(Condition{&Usage::network, "Eb counts what all nodes send"},
                  RELAYED,
                  AMPLIFIED,
                  HAS_RELAYS);
    return table;
}

} // namespace ns3::uwb
