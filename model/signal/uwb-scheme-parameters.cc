// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-antenna-array.h"
#include "uwb-scheme-config.h"
#include "uwb-scheme-registry.h"

namespace ns3::uwb
{

namespace
{

using C = SchemeConfig;

void
DeclareModulation(ParameterTable<C>& table)
{
    table.Choice("radio.scheme", &C::scheme, GetSchemeNames(), "The code that carries the payload.")
        .Number("radio.tx",
                &C::tx,
                {1, MOST_ANTENNAS},
                "Transmit antennas, P; auto is 2 for a unipolar code, 4 for unipolar-4x4, else "
                "1. Direct and cooperative schemes always use one.")
        .Number("radio.rx", &C::rx, {1, MOST_ANTENNAS}, "Receive antennas, Q, at relays too.")
        .Number("radio.antenna_spacing_m",
                &C::antennaSpacingM,
                {0.0001, 10, "m"},
                "The distance between a device's antennas; auto is 0.1 m in a network, and "
                "independent channels in link.")
        .Number("radio.positions",
                &C::positions,
                {1, 64},
                "Pulse positions per frame, M; auto is 1, or 4 for a code for several antennas.")
        .Number("radio.amplitudes",
                &C::amplitudes,
                {1, 64},
                "Pulse amplitudes, M', with 1 for unipolar PPM; auto is 2, or 1 for a code for "
                "several antennas.")
        .Number("radio.pulses",
                &C::pulses,
                {1, 1024},
                "Pulses per symbol, Nf. Auto is one more than the relays that amplify, at least 2, "
                "and the same at all points of a sweep; for link, one more than the relays.")
        .Number("radio.frame_ns",
                &C::frameNs,
                {1, 10000, "ns"},
                "Time from one pulse to the next, Tf.")
        .Number("radio.position_shift_ns",
                &C::positionShiftNs,
                {PULSE_WIDTH_NS, 1000, "ns"},
                "Time between two pulse positions.")
        .Number("radio.chips",
                &C::chips,
                {1, 10000},
                "The places that a pulse may hop to within its frame, Nc; 1 is no time hopping.")
        .Number("radio.chip_ns",
                &C::chipNs,
                {0.01, 10000, "ns"},
                "The time between those places, Tc; auto spreads them over the frame.");
}

void
DeclareReception(ParameterTable<C>& table)
{
    table
        .Choice("radio.pulse",
                &C::pulse,
                {"gaussian", "band-limited"},
                "The papers' Gaussian second derivative, or a pulse that fits 3.1 to 5.1 GHz and "
                "the mask.")
        .Choice("radio.rake",
                &C::rake,
                {"partial", "selective"},
                "Fingers on a grid from the first ray, or on the strongest peaks of each "
                "transmitter.")
        .Number("radio.fingers",
                &C::fingers,
                {1, MOST_FINGERS},
                "Rake fingers; a selective Rake has as many for each transmitter.")
        .Number("radio.finger_spacing_ns",
                &C::fingerSpacingNs,
                {0.1, 1000, "ns"},
                "The grid of a partial Rake.")
        .Choice("radio.detector",
                &C::detector,
                {"ml", "fast", "reduced", "energy", "lncosh"},
                "Maximum likelihood; or fast or reduced for unipolar-4x4; or energy or lncosh "
                "for stoppm.")
        .Number("radio.kept_positions",
                &C::keptPositions,
                {2, 64},
                "The positions that the reduced detector keeps, Md; auto is 8.")
        .Choice("radio.estimation",
                &C::estimation,
                {"perfect", "pilots"},
                "Receivers know every frame's start and channel, or must detect its preamble and "
                "estimate from pilots.")
        .Number("radio.pilot_symbols",
                &C::pilotSymbols,
                {1, 4096},
                "The pilots of each antenna and relay, in symbols at the payload's rate.")
        .Choice(
            "radio.fec",
            &C::fec,
            {"none", "convolutional"},
            "The channel code: rate 1/2, constraint length 7, interleaved, with soft decisions.");
}

void
DeclareStoppmAndOfdm(ParameterTable<C>& table)
{
    table.Number("radio.symbols", &C::symbols, {2, 64}, "STOPPM: the values of a symbol, L.")
        .Number("radio.paths",
                &C::paths,
                {1, 256},
                "The paths that a STOPPM receiver combines, and that link's exponential "
                "profile has.")
        .Choice("radio.fading",
                &C::fading,
                {"auto", "gaussian", "nakagami", "lognormal"},
                "The law that a STOPPM receiver assumes, and by which link draws each path; "
                "auto is the channel model's own, or gaussian on the exponential profile.")
        .Number("radio.nakagami_m", &C::nakagamiM, {0.5, 100}, "The m of Nakagami fading.")
        .Number("radio.lognormal_db",
                &C::lognormalDb,
                {0.5, 12, "dB"},
                "The standard deviation of log-normal fading.")
        .Number("radio.blocks", &C::blocks, {1, 128}, "OFDM: the symbols that a codeword spans, K.")
        .Number("radio.spread",
                &C::spread,
                {1, 128},
                "OFDM: the subcarriers of a group for each antenna, Upsilon.")
        .Choice("radio.mapping", &C::mapping, {"bpsk", "qpsk"}, "OFDM: the constellation.")
        .Choice("radio.hopping",
                &C::hopping,
                {"fast", "slow"},
                "OFDM: a new band for each symbol, or for each codeword.")
        .Number("radio.bands",
                &C::bands,
                {1, MOST_BANDS},
                "OFDM: the bands to hop over, from 3.168 GHz up; auto is 3, or one for each block.")
        .Choice("radio.permutation",
                &C::permutation,
                {"stride", "none", "random"},
                "OFDM: a group's subcarriers are far apart, side by side, or drawn for each "
                "codeword.");
}

void
DeclareCooperation(ParameterTable<C>& table)
{
    table
        .Number("cooperation.relays",
                &C::relays,
                {0, MOST_RELAYS},
                "Relays per frame, K; in a network, the most that selection may use.")
        .Choice("cooperation.relaying",
                &C::relaying,
                {"pulse", "despread"},
                "Forward pulse by pulse, or despread, amplify and spread again (ipc only).")
        .Number("cooperation.beta1",
                &C::beta1,
                {0.001, 2},
                "The source's energy per symbol while relays listen; auto equals the last phase's.")
        .Choice("cooperation.power",
                &C::power,
                {"equal-total", "per-device"},
                "All nodes together spend what a direct link would, or each sends at the mask.")
        .Choice("cooperation.alignment",
                &C::alignment,
                {"ideal", "none", "early", "measured"},
                "A relay's signal arrives with the source's, late by its detour, early as if it "
                "had heard the source at once, or advanced by measured ranges.")
        .Number("cooperation.ranging_error_m",
                &C::rangingErrorM,
                {0, 100, "m"},
                "The standard deviation of a measured range.");
}

} // namespace

const ParameterTable<SchemeConfig>&
SchemeConfig::GetParameters()
{
    static const auto table = [] {
        ParameterTable<C> all;
        DeclareModulation(all);
        DeclareReception(all);
        DeclareStoppmAndOfdm(all);
        DeclareCooperation(all);
        return all;
    }();
    return table;
}

} // namespace ns3::uwb
