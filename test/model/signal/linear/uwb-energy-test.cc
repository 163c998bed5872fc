// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-linear-scheme.h"
#include "ns3/uwb-relay.h"
#include "ns3/uwb-scheme-registry.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

/** \return the mean energy per block of a stream of random codewords, with white noise through a
 * map */
double
MeasureEnergy(const Source& source, const PulseTrain& train, const Matrix& noiseMap, Rng& rng)
{
    constexpr int CODEWORDS = 20000;
    std::vector<Column> words;
    std::vector<int> word(source.symbols);
    for (int i = 0; i < CODEWORDS; ++i)
    {
        for (int& symbol : word)
        {
            symbol = rng.Below(source.constellation.GetSize());
        }
        words.push_back(source.constellation.Map(word));
    }
    double energy = 0;
    for (int i = 0; i < CODEWORDS; ++i)
    {
        Column pulses =
            noiseMap * Column::NullaryExpr(noiseMap.cols(), [&] { return rng.Normal(); }).eval();
        for (int block = train.GetFirstBlock(); block < train.GetEndBlock(); ++block)
        {
            pulses += train.GetBlock(block) * words[(i + CODEWORDS - block) % CODEWORDS];
        }
        energy += pulses.squaredNorm();
    }
    return energy / CODEWORDS;
}

class EnergyTest : public testing::TestWithParam<const char*>
{
};

TEST_P(EnergyTest, EveryNodeMeetsItsBudget)
{
    const RadioConfig config = MakeConfig(GetParam());
    const auto scheme = MakeScheme(config);
    const Source& source = dynamic_cast<const LinearScheme&>(*scheme).GetSource();
    const int frames = source.phases[0].GetFrames();
    const double durations = static_cast<double>(frames) / config.GetPulses();
    const double k = config.relays;
    const bool perDevice = config.power == PowerRule::PER_DEVICE;
    const double beta1 = perDevice ? 1 : config.beta1.value_or((k + 1) / (2 * k + 1));
    const double beta2 = perDevice ? 1 : (k + 1 - k * beta1) / (k + 1);

    Rng rng(3);
    double energy = 0;
    for (const PulseTrain& phase : source.phases)
    {
        energy += MeasureEnergy(source, phase, Matrix::Zero(phase.GetBlock(0).rows(), 1), rng);
    }
    EXPECT_NEAR(energy / durations / (k * beta1 + beta2), 1, 0.015) << "the source";
    for (int relay = 0; relay < config.relays; ++relay)
    {
        const LinkRays rays = DrawRealisation(*scheme, "CM2", rng, config.rx).direct;
        for (const double gain : {0.3, 4.0, 100.0})
        {
            const Forwarding forwarding = Relay(config, rays).Amplify(source, relay, gain);
            energy = MeasureEnergy(source,
                                   forwarding.Forward(source.phases[relay], false),
                                   forwarding.GetNoise(frames).ToDense(),
                                   rng);
            EXPECT_NEAR(energy / durations / beta2, 1, 0.035)
                << "relay " << relay << " at gain " << gain;
        }
    }
}

INSTANTIATE_TEST_SUITE_P(
    Schemes,
    EnergyTest,
    testing::Values("scheme=ipc relays=1",
                    "scheme=ipc relays=2 rx=3 chips=4 frame_ns=6 fingers=9",
                    "scheme=ipc relays=5 relaying=despread",
                    "scheme=ipc relays=2 pulses=7 amplitudes=4",
                    "scheme=ipc relays=3 positions=4 amplitudes=1 beta1=0.9",
                    "scheme=ipc relays=2 positions=3 amplitudes=1 relaying=despread rake=selective",
                    "scheme=isc relays=2 positions=2 amplitudes=1 beta1=0.3 pulses=1",
                    "scheme=balanced-isc relays=3 positions=2",
                    "scheme=balanced-isc relays=1 power=per-device",
                    "scheme=ipc relays=2 frame_ns=4 fingers=12 positions=2 amplitudes=1"));

TEST(PlanTest, EmissionsAddUpToADirectLinksEnergy)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=ipc relays=3 beta1=0.8"), 10e3);
    const Transmission plan = scheme->Plan(1000, 0);
    EXPECT_DOUBLE_EQ(plan.durationNs, 1000 * 4 * 100 + 10e3);
    double energy = 0;
    for (const Emission& emission : plan.emissions)
    {
        energy += emission.power * (emission.endNs - emission.startNs);
    }
    EXPECT_NEAR(energy, 1000 * 4 * 100, 1e-6);
}

} // namespace

} // namespace ns3::uwb
