// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-linear-scheme.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-tap-channel.h"

#include <Eigen/LU>
#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

const Source&
GetSource(const Scheme& scheme)
{
    return dynamic_cast<const LinearScheme&>(scheme).GetSource();
}

/** \return the least rank, over the antennas, of the difference between any two codewords */
Index
FindLeastRank(const Source& source)
{
    const Matrix& differences = source.constellation.GetDifferences();
    const Matrix code = source.phases[0].GetBlock(0);
    const Index positions = source.width / source.antennas;
    std::vector<Index> word(source.symbols);
    Index minimum = source.antennas;
    while (true)
    {
        int carry = 0;
        for (; carry < source.symbols && ++word[carry] == differences.cols(); ++carry)
        {
            word[carry] = 0;
        }
        if (carry == source.symbols)
        {
            return minimum;
        }
        const Column pulses = code * differences(Eigen::all, word).reshaped();
        const Matrix byAntenna = Matrix::NullaryExpr(
            pulses.size() / source.antennas,
            source.antennas,
            [&](Index i, Index antenna) {
                return pulses(i / positions * source.width + antenna * positions + i % positions);
            });
        minimum = std::min(minimum, Eigen::FullPivLU<Matrix>(byAntenna).setThreshold(1e-9).rank());
    }
}

void
ExpectRank(const std::string& name, int tx, int positions, int rank)
{
    const auto scheme =
        MakeScheme(MakeConfig("pulses=1 scheme=" + name + " tx=" + std::to_string(tx) +
                              " positions=" + std::to_string(positions)));
    EXPECT_EQ(FindLeastRank(GetSource(*scheme)), rank)
        << name << ", P = " << tx << ", M = " << positions;
    EXPECT_EQ(scheme->Describe({}).transmitDiversity, rank)
        << name << ", P = " << tx << ", M = " << positions;
}

TEST(RankTest, AntennaPermutation)
{
    for (const auto& [positions, divisor] : std::map<int, int>{{2, 1},
                                                               {3, 1},
                                                               {4, 2},
                                                               {5, 1},
                                                               {6, 3},
                                                               {7, 1},
                                                               {8, 4},
                                                               {9, 3},
                                                               {12, 6},
                                                               {15, 5},
                                                               {16, 8},
                                                               {32, 16}})
    {
        for (int tx = 2; tx <= 8; ++tx)
        {
            ExpectRank("antenna-permutation", tx, positions, std::min(tx, positions - divisor));
        }
    }
}

TEST(RankTest, AntennaModulation)
{
    for (const auto& [tx, divisor] :
         std::map<int, int>{{2, 1}, {3, 1}, {4, 2}, {5, 1}, {6, 3}, {7, 1}, {8, 4}})
    {
        for (int positions = 1; positions <= (tx <= 4 ? 4 : 2); ++positions)
        {
            ExpectRank("antenna-modulation", tx, positions, tx - divisor);
        }
    }
}

TEST(RankTest, UnipolarAndMultiplexing)
{
    ExpectRank("unipolar-4x4", 4, 2, 4);
    ExpectRank("unipolar-4x4", 4, 4, 4);
    ExpectRank("spatial-multiplexing", 3, 4, 1);
}

TEST(MimoEnergyTest, EveryCodewordSpendsTheSameEnergyPerBit)
{
    Rng rng(23);
    for (const char* settings : {"scheme=direct positions=8 amplitudes=1",
                                 "scheme=antenna-permutation tx=8 positions=5 pulses=3",
                                 "scheme=antenna-modulation tx=3 positions=16",
                                 "scheme=antenna-modulation tx=8 positions=32 pulses=1",
                                 "scheme=spatial-multiplexing tx=4 positions=32",
                                 "scheme=unipolar-4x4 positions=6 pulses=5"})
    {
        const RadioConfig config = MakeConfig(settings);
        const auto scheme = MakeScheme(config);
        const Source& source = GetSource(*scheme);
        const double gain =
            dynamic_cast<const LinearScheme&>(*scheme).GetGain(scheme->facts.bitRateBps);
        for (int trial = 0; trial < 20; ++trial)
        {
            std::vector<int> word(source.symbols);
            for (int& symbol : word)
            {
                symbol = rng.Below(source.constellation.GetSize());
            }
            const Column pulses =
                gain * source.phases[0].GetBlock(0) * source.constellation.Map(word);
            // At an Eb/N0 of 1, a bit has twice the noise's variance.
            EXPECT_NEAR(pulses.squaredNorm() / (source.symbols * source.constellation.GetBits()),
                        2,
                        1e-9)
                << settings;
            EXPECT_GE(pulses.minCoeff(), 0) << settings;
        }
        double power = 0;
        for (const Emission& emission : scheme->Plan(100, 0).emissions)
        {
            power += emission.power;
        }
        EXPECT_NEAR(power, 1, 1e-12) << settings;
    }
}

TEST(ExactModelTest, CorrelatorsReadEquation7)
{
    constexpr Index TX = 2;
    constexpr Index POSITIONS = 3;
    constexpr int PULSES = 4;
    const RadioConfig config =
        MakeConfig("scheme=antenna-modulation tx=2 positions=3 pulses=4 frame_ns=2.5 chips=3 "
                   "chip_ns=0.4 fingers=2 finger_spacing_ns=1.7");
    const auto scheme = MakeScheme(config);
    Rng rng(24);
    const Arrival arrival{DrawRealisation(*scheme, "CM1", rng, 2).direct, TX};
    const std::vector<double> hopsNs = GetHopsNs(config, 5);
    ASSERT_GT(*std::max_element(hopsNs.begin(), hopsNs.end()),
              *std::min_element(hopsNs.begin(), hopsNs.end()));
    const auto getStartNs = [&](Index frame) {
        return 2.5 * static_cast<double>(frame) + hopsNs[(frame + 100L * PULSES) % PULSES];
    };

    const PulseTrain& sent = GetSource(*scheme).phases[0];
    const PulseTrain read = sent.Through(Rake(config, {arrival}, 5).Correlate(arrival));
    ASSERT_LT(read.GetFirstBlock(), 0);
    ASSERT_GT(read.GetEndBlock(), 2);
    const Column word = GetSource(*scheme).constellation.Map({1, 0, 1});
    const Column pulses = sent.GetBlock(0) * word;
    for (int block = read.GetFirstBlock(); block < read.GetEndBlock(); ++block)
    {
        const Column samples = read.GetBlock(block) * word;
        for (Index row = 0; row < samples.size(); ++row)
        {
            // A row is a frame, an antenna, a finger and a position.
            const double timeNs =
                getStartNs(static_cast<Index>(block) * sent.GetFrames() + row / 12) +
                1.7 * static_cast<double>(row / 3 % 2) +
                0.5 * static_cast<double>(row % 3); // NOLINT(bugprone-integer-division)
            double sum = 0;
            for (Index i = 0; i < pulses.size(); ++i)
            {
                sum += pulses(i) * arrival.rays[row / 6 % 2 * TX + i / POSITIONS % TX]->GetResponse(
                                       timeNs - getStartNs(i / (TX * POSITIONS)) -
                                       0.5 * static_cast<double>(i % POSITIONS));
            }
            ASSERT_NEAR(samples(row), sum, 1e-9) << "block " << block << ", row " << row;
        }
    }
}

} // namespace

} // namespace ns3::uwb
