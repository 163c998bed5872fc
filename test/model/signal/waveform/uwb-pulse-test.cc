// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-mask.h"
#include "ns3/uwb-pulse-pattern.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

#include <complex>
#include <numeric>

namespace ns3::uwb
{

namespace
{

TEST(PulseTest, TheAutocorrelationIsTheSpectrumsTransform)
{
    for (const PulseShape shape : {PulseShape::GAUSSIAN, PulseShape::BAND_LIMITED})
    {
        const Pulse& pulse = Pulse::Get(shape);
        for (const double lagNs : {0.0, 0.0617, 0.12, 0.5, 1.1, 3.5})
        {
            double sum = 0;
            for (int mhz = 0; mhz < 20000; ++mhz)
            {
                sum += 1e6 * pulse.GetDensity(1e6 * mhz) * std::cos(2e-3 * M_PI * mhz * lagNs);
            }
            EXPECT_NEAR(pulse.Autocorrelate(lagNs), sum, 1e-4) << lagNs;
        }
    }
    EXPECT_NEAR(Pulse::Get(PulseShape::GAUSSIAN).correlationNs, 35.0 / 48 * M_SQRT1_2 * 0.2, 1e-9);
}

TEST(PulseTest, OnlyTheBandLimitedOneFitsTheMask)
{
    const MaskCheck gaussian(*MakeScheme(MakeConfig("")), {});
    EXPECT_NEAR(gaussian.inBand, 0.53, 0.005);
    EXPECT_LT(gaussian.marginDb, -20);
    const auto scheme = MakeScheme(MakeConfig("pulse=band-limited"));
    EXPECT_GT(MaskCheck(*scheme, {}).inBand, 0.99);
    EXPECT_NEAR(MaskCheck(*scheme, {}).marginDb, 0.001, 0.001) << "it fits, and wastes nothing";
    EXPECT_NEAR(MaskCheck(*scheme, {-38.25, std::nullopt}).marginDb, -3, 0.001);
}

constexpr double SAMPLE_NS = 0.05;

/** \return the highest power that an analyser shows of a real signal, tuned to 4 GHz */
double
HoldPeak(const std::vector<double>& signal)
{
    // Taps from the power response, which halves 25 MHz to each side.
    std::vector<std::complex<double>> taps;
    for (int i = -500; i <= 500; ++i)
    {
        double tap = 0;
        for (int mhz = -150; mhz <= 150; ++mhz)
        {
            tap += 1e-3 * std::sqrt(std::exp2(-std::pow(mhz / 25.0, 2))) *
                   std::cos(2e-3 * M_PI * mhz * i * SAMPLE_NS);
        }
        taps.push_back(tap * SAMPLE_NS * std::polar(1.0, 2 * M_PI * 4 * i * SAMPLE_NS));
    }
    double peak = 0;
    for (size_t i = 0; i + taps.size() < signal.size(); i += 10)
    {
        const std::complex<double> out = std::inner_product(taps.begin(),
                                                            taps.end(),
                                                            signal.begin() + i,
                                                            std::complex<double>());
        peak = std::max(peak, 2 * std::norm(out));
    }
    return peak;
}

/** \return that of the source's random codewords, sampled, over their mean power */
double
MeasurePeak(const Scheme& scheme, int codewords)
{
    std::vector<double> pulse;
    for (int i = -100; i <= 100; ++i)
    {
        double& sample = pulse.emplace_back();
        for (int mhz = 0; mhz < 10000; mhz += 20)
        {
            sample += std::sqrt(scheme.facts.pulse->GetDensity(1e6 * mhz)) *
                      std::cos(2e-3 * M_PI * mhz * i * SAMPLE_NS);
        }
    }
    const double pulseEnergy = std::inner_product(pulse.begin(), pulse.end(), pulse.begin(), 0.0);
    std::map<double, std::vector<double>> phases;
    for (const Emission& emission : scheme.Plan(1, 0).emissions)
    {
        if (emission.node > 0)
        {
            continue;
        }
        const auto pattern = scheme.GetPulses(emission, 0);
        std::vector<double>& signal = phases[emission.startNs];
        signal.resize(static_cast<size_t>(codewords * pattern->periodNs / SAMPLE_NS) + 2000);
        const double scale =
            std::sqrt(emission.power * pattern->periodNs / SAMPLE_NS / pulseEnergy);
        Rng rng(1); // the same words on all antennas
        for (int codeword = 0; codeword < codewords; ++codeword)
        {
            std::vector<int> word(pattern->map.cols() / pattern->constellation.GetDimension());
            std::generate(word.begin(), word.end(), [&] {
                return rng.Below(pattern->constellation.GetSize());
            });
            const Column amplitudes = pattern->map * pattern->constellation.Map(word);
            for (Index row = 0; row < amplitudes.size(); ++row)
            {
                const size_t start =
                    900 +
                    std::lround((codeword * pattern->periodNs + pattern->timesNs[row]) / SAMPLE_NS);
                for (size_t i = 0; i < pulse.size(); ++i)
                {
                    signal[start + i] += scale * amplitudes(row) * pulse[i];
                }
            }
        }
    }
    double peak = 0;
    for (const auto& [startNs, signal] : phases)
    {
        peak = std::max(peak, HoldPeak(signal));
    }
    return peak;
}

TEST(PulseTest, ThePeakIsWhatAnAnalyserShowsOfTheWaveform)
{
    for (const auto& [settings, codewords] : std::map<std::string, int>{
             {"pulse=band-limited pulses=1 frame_ns=1000", 2},
             {"pulse=gaussian pulses=1", 4},
             {"pulse=band-limited pulses=1 positions=1 amplitudes=4", 30},
             {"pulse=band-limited pulses=1 positions=1 amplitudes=2 frame_ns=6", 400},
             {"pulse=band-limited pulses=2 positions=4 amplitudes=1 frame_ns=10", 200},
             {"pulse=band-limited scheme=isc positions=1 amplitudes=2 frame_ns=50", 60},
             {"pulse=band-limited scheme=antenna-permutation tx=2 frame_ns=50", 30},
             {"pulse=band-limited scheme=stoppm tx=2", 4}})
    {
        const Radio radio(MakeConfig(settings), {});
        double peak = MeasurePeak(radio.GetScheme(Rate::CONTROL), 4);
        for (const size_t relays : radio.GetRelayCounts())
        {
            peak = std::max(peak, MeasurePeak(radio.GetScheme(Rate::DATA, relays), codewords));
        }
        EXPECT_NEAR(FindPeakDbm(radio, {0, 1.0}), ToDb(peak), 0.1) << settings;
    }
}

TEST(PulseTest, OfdmPeaksWhenItsSubcarriersAreInPhase)
{
    // A symbol of 128 equal subcarriers in 528 MHz, with the power that its pause saves.
    const double amplitude = std::sqrt(2 * 312.5 / (128 / 0.528) / 128);
    std::vector<double> signal(2000);
    for (size_t i = 0; i < signal.size(); ++i)
    {
        for (int subcarrier = -64; subcarrier < 64; ++subcarrier)
        {
            signal[i] += amplitude * std::cos(2 * M_PI * (4 + subcarrier * 0.528 / 128) *
                                              (static_cast<double>(i) - 1000) * SAMPLE_NS);
        }
    }
    const auto find = [](const std::string& more) {
        return FindPeakDbm(Radio(MakeConfig("scheme=ofdm-repetition " + more), {}), {0, 1.0});
    };
    EXPECT_NEAR(find("tx=1"), ToDb(HoldPeak(signal)), 0.05);
    EXPECT_NEAR(find("tx=2 fec=convolutional"), ToDb(2 * HoldPeak(signal)), 0.05);
}

TEST(PulseTest, NoRakeCatchesMoreOfABandLimitedRayThanThereIs)
{
    const LinkRays ray = Single(Multipath({{0, 0}, {6.283, 1}}));
    for (const char* spacing : {"0.1", "0.17", "0.2"})
    {
        const RadioConfig config =
            MakeConfig(std::string("pulse=band-limited fingers=128 finger_spacing_ns=") + spacing);
        // Sampling at 5 or 10 GHz folds the top of the band, which costs a little.
        const double captured = Rake(config, {{ray}}).GetCapturedEnergy({ray});
        EXPECT_TRUE(captured > 0.985 && captured < 1.002) << captured << " at " << spacing;
    }
    EXPECT_NEAR(
        Rake(MakeConfig("pulse=band-limited rake=selective"), {{ray}}).GetCapturedEnergy({ray}),
        1,
        0.003);
}

} // namespace

} // namespace ns3::uwb
