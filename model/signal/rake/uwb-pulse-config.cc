// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pulse-config.h"

namespace ns3::uwb
{

const ParameterTable<PulseConfig>&
PulseConfig::GetParameters()
{
    using C = PulseConfig;
    static const auto table =
        ParameterTable<C>()
            .Number(
                "radio.pulses",
                &C::pulses,
                {1, 1024},
                "Pulses per symbol, Nf. Auto is one more than the relays that amplify, at least 2, "
                "and the same at all points of a sweep; for link, one more than the relays.")
            .OnlyIf([](const C&, const Usage& u) { return u.pulsed || u.autoControl; },
                    "OFDM has no pulses")
            .Number("radio.frame_ns",
                    &C::frameNs,
                    {1, 10000, "ns"},
                    "Time from one pulse to the next, Tf.")
            .When(PULSED)
            .Choice(
                "radio.pulse",
                &C::pulse,
                {"gaussian", "band-limited"},
                "The papers' Gaussian second derivative, or a pulse that fits 3.1 to 5.1 GHz and "
                "the mask.")
            .When(PULSED)
            .OnlyIf([](const C&, const Usage& u) { return u.coherent || !u.exponential; },
                    "the profile's paths are apart for any pulse");
    return table;
}

const ParameterTable<RakeConfig>&
RakeConfig::GetParameters()
{
    using C = RakeConfig;
    static const auto table =
        ParameterTable<C>()
            .Number(
                "radio.positions",
                &C::positions,
                {1, 64},
                "Pulse positions per frame, M; auto is 1, or 4 for a code for several antennas.")
            .Number("radio.position_shift_ns",
                    &C::positionShiftNs,
                    {PULSE_WIDTH_NS, 1000, "ns"},
                    "Time between two pulse positions.")
            .OnlyIf([](const C& c, const Usage&) { return c.positions > 1; },
                    "there is one position")
            .Number(
                "radio.chips",
                &C::chips,
                {1, 10000},
                "The places that a pulse may hop to within its frame, Nc; 1 is no time hopping.")
            .OnlyIf([](const C& c, const Usage& u) { return u.network || c.pulses > 1; },
                    "a lone link with one pulse per symbol has nothing to hop")
            .Number("radio.chip_ns",
                    &C::chipNs,
                    {0.01, 10000, "ns"},
                    "The time between those places, Tc; auto spreads them over the frame.")
            .OnlyIf([](const C& c, const Usage& u) { return u.network || c.pulses > 1; },
                    "a lone link with one pulse per symbol has nothing to hop")
            .OnlyIf([](const C& c, const Usage&) { return c.chips > 1; }, "only with several chips")
            .Choice("radio.rake",
                    &C::rake,
                    {"partial", "selective"},
                    "Fingers on a grid from the first ray, or on the strongest peaks of each "
                    "transmitter.")
            .When(RECEIVES)
            .Number("radio.fingers",
                    &C::fingers,
                    {1, MOST_FINGERS},
                    "Rake fingers; a selective Rake has as many for each transmitter.")
            .When(RECEIVES)
            .Number("radio.finger_spacing_ns",
                    &C::fingerSpacingNs,
                    {0.1, 1000, "ns"},
                    "The grid of a partial Rake.")
            .When(RECEIVES)
            .OnlyIf([](const C& c,
                       const Usage&) { return c.rake == RakeKind::PARTIAL && c.fingers > 1; },
                    "only to a partial Rake with several fingers");
    return table;
}

} // namespace ns3::uwb
