// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-code.h"
#include "ns3/uwb-constellation.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-slot-detector.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

#include <numeric>

namespace ns3::uwb
{

Code MakeUnipolar4x4Code(const LinearConfig& config);

namespace
{

/** Noisy codewords of the 4x4 code through a channel without interference between pulses. */
class FlatLink
{
  public:
    FlatLink(int positions, int branches, double gain, Rng& rng)
        : m_positions(positions),
          m_constellation(positions, 1)
    {
        const Code code = MakeUnipolar4x4Code(
            MakeConfig("scheme=unipolar-4x4 pulses=1 positions=" + std::to_string(positions)));
        const Matrix gains = Matrix::NullaryExpr(branches, 4, [&] { return gain * rng.Normal(); });
        m_map = Kronecker(Matrix::Identity(4, 4),
                          Kronecker(gains, Matrix::Identity(positions, positions))) *
                code.phases[0];
        channel.gram = m_map.transpose() * m_map;
        channel.frameSamples = static_cast<Index>(branches) * positions;
    }

    /** \return the matched filter's outputs for a new codeword */
    Column Receive(Rng& rng)
    {
        sent = {rng.Below(m_positions),
                rng.Below(m_positions),
                rng.Below(m_positions),
                rng.Below(m_positions)};
        m_samples = m_map * m_constellation.Map(sent) +
                    Column::NullaryExpr(m_map.rows(), [&] { return rng.Normal(); });
        return m_map.transpose() * m_samples;
    }

    /** \return the nearest of all codewords in the slots whose samples have the most energy */
    std::vector<int> TryEveryWord(int kept) const
    {
        const Matrix bySlot = m_samples.reshaped(m_positions, m_samples.size() / m_positions);
        std::vector<int> positions(m_positions);
        std::iota(positions.begin(), positions.end(), 0);
        std::stable_sort(positions.begin(), positions.end(), [&](int a, int b) {
            return bySlot.middleRows(a & ~1, 2).squaredNorm() >
                   bySlot.middleRows(b & ~1, 2).squaredNorm();
        });
        std::vector<int> best;
        double minimum = HUGE_VAL;
        Column rest(m_samples.size());
        for (int index = 0; index < kept * kept * kept * kept; ++index)
        {
            std::vector<int> word;
            rest = m_samples;
            for (int symbol = 0, digits = index; symbol < 4; ++symbol, digits /= kept)
            {
                word.push_back(positions[digits % kept]);
                rest -= m_map.col(symbol * m_positions + word.back());
            }
            if (rest.squaredNorm() < minimum)
            {
                minimum = rest.squaredNorm();
                best = word;
            }
        }
        return best;
    }

    EquivalentChannel channel;
    std::vector<int> sent;

  private:
    int m_positions;
    Constellation m_constellation;
    Matrix m_map;
    Column m_samples;
};

TEST(SlotDetectorTest, FastEqualsBruteForce)
{
    Rng rng(25);
    for (const int positions : {2, 4, 6, 10})
    {
        int wrongWords = 0;
        for (int trial = 0; trial < 120; ++trial)
        {
            FlatLink link(positions, 1 + trial % 3, 0.2 + rng.Uniform(), rng);
            const Column matched = link.Receive(rng);
            const std::vector<int> best = link.TryEveryWord(positions);
            ASSERT_EQ(SlotDetector(link.channel, positions / 2).Decide(matched, rng), best)
                << positions << " positions, trial " << trial;
            wrongWords += best == link.sent ? 0 : 1;
        }
        EXPECT_GT(wrongWords, 15) << "the noise must matter";
    }
}

TEST(SlotDetectorTest, ReducedErrsAsIfItSawEverySample)
{
    constexpr int TRIALS = 1500;
    Rng rng(26);
    FlatLink link(12, 8, 0.6, rng);
    SlotDetector reduced(link.channel, 4);
    SlotDetector fast(link.channel, 6);
    std::array<double, 3> wrong{};
    for (int trial = 0; trial < TRIALS; ++trial)
    {
        const Column matched = link.Receive(rng);
        wrong[0] += reduced.Decide(matched, rng) == link.sent ? 0 : 1.0 / TRIALS;
        wrong[1] += link.TryEveryWord(8) == link.sent ? 0 : 1.0 / TRIALS;
        wrong[2] += fast.Decide(matched, rng) == link.sent ? 0 : 1.0 / TRIALS;
    }
    EXPECT_NEAR(wrong[0], wrong[1], GetTolerance(wrong[1], TRIALS));
    EXPECT_GT(wrong[0], wrong[2] + 0.05);
}

TEST(SlotDetectorTest, FastEqualsTheSphereSearchOnRealChannels)
{
    // No ray of CM2 is later than 122 ns, so not even a faint echo can turn a near tie.
    const std::string settings =
        "scheme=unipolar-4x4 positions=8 position_shift_ns=125 frame_ns=1000 fingers=3 detector=";
    const auto fast = MakeScheme(MakeConfig(settings + "fast"));
    const auto sphere = MakeScheme(MakeConfig(settings + "ml"));
    Rng rng(27);
    double errors = 0;
    for (int draw = 0; draw < 30; ++draw)
    {
        const Realisation rays = DrawRealisation(*fast, "CM2", rng, 2);
        const Budget budget = DrawBudget(*fast, 9, rng);
        Rng same = rng;
        const double count = fast->Tune(rays)->CountErrors({budget}, 2000, rng).bitErrors;
        EXPECT_EQ(sphere->Tune(rays)->CountErrors({budget}, 2000, same).bitErrors, count);
        errors += count;
    }
    EXPECT_GT(errors, 1000);
}

TEST(SlotDetectorTest, OnlyMaximumLikelihoodIsPredicted)
{
    Rng rng(28);
    for (const std::string detector : {"fast", "reduced"})
    {
        const auto scheme = MakeScheme(MakeConfig(
            "scheme=unipolar-4x4 positions=12 position_shift_ns=100 frame_ns=1200 detector=" +
            detector));
        const Realisation rays = DrawRealisation(*scheme, "CM2", rng);
        EXPECT_EQ(scheme->Tune(rays)->Predict({scheme->facts.bitRateBps * FromDb(28)}, 1000).proven,
                  detector == "fast");
    }
}

} // namespace

} // namespace ns3::uwb
