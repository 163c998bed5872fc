// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-decoder.h"
#include "ns3/uwb-pam-search.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

struct Shape
{
    int positions;
    int amplitudes;
    int symbols;
    int rows; //!< of the channel; fewer than its columns make it singular
};

Matrix
DrawMatrix(Index rows, Index columns, Rng& rng)
{
    return Matrix::NullaryExpr(rows, columns, [&] { return rng.Normal(); });
}

std::vector<int>
TryEveryWord(const Matrix& channel,
             const Column& received,
             const Constellation& constellation,
             int symbols)
{
    std::vector<int> word(symbols);
    std::vector<int> best;
    double minimum = HUGE_VAL;
    for (int carry = 0; carry < symbols;)
    {
        const double distance = (received - channel * constellation.Map(word)).squaredNorm();
        if (distance < minimum)
        {
            minimum = distance;
            best = word;
        }
        for (carry = 0; carry < symbols && ++word[carry] == constellation.GetSize(); ++carry)
        {
            word[carry] = 0;
        }
    }
    return best;
}

/** \return what Confirms() says with as much effort as that takes */
bool
Confirm(Detector& detector, const Column& matched, const std::vector<int>& word, Rng& rng)
{
    std::optional<bool> right;
    for (int effort = 0; !right; ++effort)
    {
        right = detector.Confirms(matched, word, effort, rng);
    }
    return *right;
}

class SearchTest : public testing::TestWithParam<Shape>
{
};

TEST_P(SearchTest, EqualsBruteForce)
{
    const Shape shape = GetParam();
    const Constellation constellation(shape.positions, shape.amplitudes);
    Rng rng(1);
    int wrongWords = 0;
    for (int trial = 0; trial < 150; ++trial)
    {
        const Matrix channel =
            std::sqrt(FromDb(-25 + 45 * rng.Uniform())) *
            DrawMatrix(shape.rows, static_cast<Index>(shape.positions) * shape.symbols, rng);
        const Matrix gram = channel.transpose() * channel;
        SphereSearch general(gram, constellation);
        const auto quickest = MakeMlDetector(gram, constellation);
        for (int codeword = 0; codeword < 2; ++codeword)
        {
            std::vector<int> sent(shape.symbols);
            for (int& symbol : sent)
            {
                symbol = rng.Below(constellation.GetSize());
            }
            const Column received =
                channel * constellation.Map(sent) + DrawMatrix(shape.rows, 1, rng);
            const Column matched = channel.transpose() * received;
            const std::vector<int> best =
                TryEveryWord(channel, received, constellation, shape.symbols);
            for (Detector* search : {static_cast<Detector*>(&general), quickest.get()})
            {
                ASSERT_EQ(search->Decide(matched, rng), best) << "trial " << trial;
                ASSERT_TRUE(Confirm(*search, matched, best, rng));
                ASSERT_EQ(Confirm(*search, matched, sent, rng), sent == best);
            }
            wrongWords += sent == best ? 0 : 1;
        }
    }
    EXPECT_GT(wrongWords, 30) << "the noise must matter";
}

INSTANTIATE_TEST_SUITE_P(Shapes,
                         SearchTest,
                         testing::Values(Shape{1, 2, 1, 3},
                                         Shape{1, 2, 13, 13},
                                         Shape{1, 2, 12, 5},
                                         Shape{1, 4, 6, 6},
                                         Shape{1, 3, 7, 4},
                                         Shape{1, 8, 4, 4},
                                         Shape{1, 6, 5, 3},
                                         Shape{4, 1, 6, 24},
                                         Shape{5, 1, 5, 7},
                                         Shape{2, 2, 6, 12},
                                         Shape{3, 4, 3, 5}));

TEST(LargeSearchTest, EqualsAPlainTreeWhereSymbolsOutnumberTheSamples)
{
    Rng rng(2);
    int wrongWords = 0;
    for (int trial = 0; trial < 60; ++trial)
    {
        const Shape shape =
            std::array<Shape, 3>{{{16, 1, 5, 9}, {1, 4, 11, 3}, {4, 2, 7, 7}}}.at(trial % 3);
        const Constellation constellation(shape.positions, shape.amplitudes);
        const Matrix channel =
            std::sqrt(FromDb(30 * rng.Uniform())) *
            DrawMatrix(shape.rows, static_cast<Index>(shape.positions) * shape.symbols, rng);
        std::vector<int> sent(shape.symbols);
        std::generate(sent.begin(), sent.end(), [&] { return rng.Below(constellation.GetSize()); });
        const Column matched = channel.transpose() *
                               (channel * constellation.Map(sent) + DrawMatrix(shape.rows, 1, rng));
        const Matrix gram = channel.transpose() * channel;

        TreeSearch plain(gram + Matrix::Identity(gram.rows(), gram.rows()),
                         constellation.GetPoints());
        plain.SetPenalties(GetSearchPenalties(constellation.GetPoints(), -matched, 1));
        plain.SetCentre(Column::Zero(gram.rows()));
        std::vector<int> best;
        ASSERT_TRUE(plain.Run(HUGE_VAL, INT64_MAX, [&](const std::vector<int>& word, double cost) {
            best = word;
            return cost;
        }));

        SphereSearch search(gram, constellation);
        ASSERT_EQ(search.Decide(matched, rng), best) << "trial " << trial;
        ASSERT_TRUE(Confirm(search, matched, best, rng));
        ASSERT_EQ(Confirm(search, matched, sent, rng), sent == best);
        wrongWords += sent == best ? 0 : 1;
    }
    EXPECT_GT(wrongWords, 10);
    EXPECT_LT(wrongWords, 50);
}

TEST(LargeSearchTest, AFrameHasTheFateThatDecidingAllItsCodewordsGives)
{
    const Constellation constellation(8, 1);
    int lost = 0;
    for (uint64_t trial = 0; trial < 40; ++trial)
    {
        Rng rng(trial);
        const Matrix taps = std::sqrt(FromDb(12 * rng.Uniform())) * DrawMatrix(10, 48, rng);
        const Matrix gram = taps.transpose() * taps;
        const EquivalentChannel channel{gram, {{0, gram}}, gram};
        SphereSearch search(gram, constellation);
        Rng same = rng;
        const bool right = Decoder(channel, constellation).AreAllRight(search, 5, rng);
        EXPECT_EQ(right,
                  Decoder(channel, constellation).CountErrors(search, 5, same).bitErrors == 0);
        lost += right ? 0 : 1;
    }
    EXPECT_GT(lost, 5);
    EXPECT_LT(lost, 35);
}

TEST(ConstellationTest, HasUnitEnergyAndTheStatedBits)
{
    const Constellation hybrid(3, 4);
    EXPECT_NEAR(hybrid.GetPoints().squaredNorm() / hybrid.GetSize(), 1, 1e-12);
    EXPECT_DOUBLE_EQ(hybrid.GetBits(), std::log2(12));
    EXPECT_EQ(hybrid.CountBitErrors(1, 2), 1) << "neighbouring amplitudes differ in one bit";
    EXPECT_EQ(hybrid.CountBitErrors(0, 2), 2);
    EXPECT_EQ(hybrid.CountBitErrors(4, 8), 2) << "positions 1 and 2, in natural binary";
}

} // namespace

} // namespace ns3::uwb
