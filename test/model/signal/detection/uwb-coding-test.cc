// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-convolutional-code.h"
#include "ns3/uwb-decoder.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(ConvolutionalCodeTest, CorrectsAnyFourBitsAndALongBurst)
{
    Rng rng(36);
    for (int trial = 0; trial < 300; ++trial)
    {
        Llrs llrs(ConvolutionalCode::Get().CountCodedBits(8), 1);
        for (int i = 0; i < 4; ++i)
        {
            llrs[rng.Below(static_cast<int>(llrs.size()))] = -1;
        }
        ASSERT_EQ(ConvolutionalCode::Get().CountErrors(llrs, 8, rng), 0);
    }
    Llrs llrs(ConvolutionalCode::Get().CountCodedBits(1000), 1);
    std::fill_n(llrs.begin() + 500, 200, 0);
    EXPECT_EQ(ConvolutionalCode::Get().CountErrors(llrs, 1000, rng), 0)
        << "the interleaver spreads it";
    EXPECT_NEAR(ConvolutionalCode::Get()
                    .CountErrors(Llrs(ConvolutionalCode::Get().CountCodedBits(1000)), 1000, rng),
                500,
                70)
        << "nothing heard, nothing known";
}

TEST(ConvolutionalCodeTest, MeetsItsUnionBoundInGaussianNoise)
{
    // The wrong bits on the paths of distance 10 to 18, which is tight at this Eb/N0.
    const double snr = FromDb(3.5) / 2;
    double bound = 0;
    for (const auto& [distance, bits] :
         std::map<int, int>{{10, 36}, {12, 211}, {14, 1404}, {16, 11633}, {18, 77433}})
    {
        bound += bits * GaussianTail(std::sqrt(2 * distance * snr));
    }
    Rng rng(37);
    Llrs llrs(ConvolutionalCode::Get().CountCodedBits(10000));
    double ber = 0;
    for (int block = 0; block < 1500; ++block)
    {
        for (float& bit : llrs)
        {
            bit = static_cast<float>(std::sqrt(2 * snr) + rng.Normal());
        }
        ber += static_cast<double>(ConvolutionalCode::Get().CountErrors(llrs, 10000, rng)) / 1.5e7;
    }
    EXPECT_NEAR(ber / bound, 0.9, 0.25);
}

TEST(SoftDetectorTest, BothWaysMatchTheBestWords)
{
    Rng rng(38);
    for (const auto& [positions, amplitudes, symbols] :
         {std::array{1, 2, 3}, {2, 4, 2}, {1, 2, 10}, {4, 1, 5}})
    {
        const Constellation constellation(positions, amplitudes);
        const int width = static_cast<int>(constellation.GetBits());
        const Index size = static_cast<Index>(positions) * symbols;
        const Matrix channel = Matrix::NullaryExpr(size, size, [&] { return 0.5 * rng.Normal(); });
        const std::vector<int> sent(symbols, 1);
        const Column samples = channel * constellation.Map(sent) +
                               Column::NullaryExpr(size, [&] { return rng.Normal(); });
        Llrs llrs;
        const Matrix gram = channel.transpose() * channel;
        SoftDetector(gram, constellation).ComputeLlrs(channel.transpose() * samples, sent, llrs);
        ASSERT_EQ(llrs.size(), symbols * width);

        for (int bit = 0; bit < symbols * width; ++bit)
        {
            std::array<double, 2> likelihoods{};
            for (int number = 0; number < 1 << symbols * width; ++number)
            {
                std::vector<int> word(symbols);
                for (int j = 0; j < symbols; ++j)
                {
                    word[j] = (number >> j * width) % constellation.GetSize();
                }
                const double own =
                    std::exp(-(samples - channel * constellation.Map(word)).squaredNorm() / 2);
                double& side = likelihoods.at(
                    (constellation.GetLabel(word[bit / width]) ^ constellation.GetLabel(1)) >>
                        bit % width &
                    1);
                side = llrs.size() <= 8 ? side + own : std::max(side, own);
            }
            EXPECT_NEAR(llrs[bit], std::log(likelihoods[0] / likelihoods[1]), 1e-4)
                << positions << ", " << symbols;
        }
    }
}

TEST(SoftDetectorTest, TheRivalSearchFindsTheBestWordsOnAnyChannel)
{
    Rng rng(39);
    for (int trial = 0; trial < 90; ++trial)
    {
        const auto [positions, amplitudes, symbols] =
            std::array<std::array<int, 3>, 3>{{{1, 2, 12}, {1, 4, 6}, {8, 1, 4}}}.at(trial % 3);
        const Constellation constellation(positions, amplitudes);
        const int width = static_cast<int>(constellation.GetBits());
        const Index size = static_cast<Index>(positions) * symbols;
        const double gain = 0.1 + rng.Uniform();
        const Matrix channel =
            Matrix::NullaryExpr(3 + rng.Below(30), size, [&] { return gain * rng.Normal(); });
        std::vector<int> word(symbols, 1);
        const Column samples = channel * constellation.Map(word) +
                               Column::NullaryExpr(channel.rows(), [&] { return rng.Normal(); });
        const Matrix gram = channel.transpose() * channel;
        Eigen::Array2Xd found =
            RivalSearch(gram, constellation).Run(channel.transpose() * samples, word);

        Eigen::Array2Xd best = Eigen::Array2Xd::Constant(2, found.cols(), HUGE_VAL);
        for (int number = 0; number < 1 << symbols * width; ++number)
        {
            for (int j = 0; j < symbols; ++j)
            {
                word[j] = (number >> j * width) % constellation.GetSize();
            }
            const double cost = (samples - channel * constellation.Map(word)).squaredNorm() / 2;
            for (int bit = 0; bit < best.cols(); ++bit)
            {
                double& own =
                    best(constellation.GetLabel(word[bit / width]) >> bit % width & 1, bit);
                own = std::min(own, cost);
            }
        }
        found = (found - found.minCoeff()).min(15);
        best = (best - best.minCoeff()).min(15);
        EXPECT_LT((found - best).abs().maxCoeff(), 1e-6) << "trial " << trial;
    }
}

TEST(SoftDetectorTest, TheBracketHoldsTheQualityOfTheRatios)
{
    Rng rng(40);
    for (int trial = 0; trial < 30; ++trial)
    {
        const auto [positions, amplitudes, symbols] =
            std::array<std::array<int, 3>, 3>{{{1, 2, 8}, {1, 4, 4}, {4, 1, 4}}}.at(trial % 3);
        const Constellation constellation(positions, amplitudes);
        const Index size = static_cast<Index>(positions) * symbols;
        const double gain = 0.2 + 0.5 * rng.Uniform();
        const Matrix taps =
            Matrix::NullaryExpr(4 + rng.Below(20), size, [&] { return gain * rng.Normal(); });
        const Matrix gram = taps.transpose() * taps;
        const EquivalentChannel channel{gram, {{0, gram}}, gram};
        SoftDetector detector(gram, constellation);
        Llrs llrs;
        Decoder(channel, constellation).ComputeLlrs(detector, 3000, rng, llrs);
        double coefficient = 0;
        for (const float llr : llrs)
        {
            coefficient += 1 / std::cosh(llr / 2) / static_cast<double>(llrs.size());
        }
        const LlrQuality bracket = BracketLlrQuality(channel, constellation, false);
        EXPECT_LT(bracket.least, coefficient + 0.01) << "trial " << trial;
        EXPECT_GT(bracket.most, coefficient - 0.01) << "trial " << trial;
    }
}

TEST(SoftDetectorTest, AFrameThatIsNotDecodedHasTheFateOfThoseThatAre)
{
    for (const std::string settings :
         {"scheme=ofdm-full-rate tx=4 blocks=2 rx=2",
          "scheme=ofdm-full-rate tx=4 blocks=2 rx=2 estimation=pilots",
          "scheme=spatial-multiplexing tx=4 positions=8 rake=selective",
          "scheme=isc relays=2 rake=selective frame_ns=40"})
    {
        const RadioConfig config = MakeConfig("fec=convolutional " + settings);
        const auto scheme = MakeScheme(config);
        Rng rng(41);
        std::array<int, 2> spared{}; // lost and intact
        for (int db = -12; db < 30; ++db)
        {
            const auto receiver = scheme->Tune(DrawRealisation(*scheme, "CM2", rng, config.rx));
            Conditions conditions{DrawBudget(*scheme, db, rng)};
            if (config.estimation == Estimation::PILOTS)
            {
                conditions.pilots = {config.pilotSymbols * scheme->facts.symbolNs,
                                     conditions.budget};
            }
            const Verdict verdict = receiver->Judge(conditions, 400, Fidelity::PREDICTED, rng);
            for (int frame = 0; !verdict.decoded && frame < 2; ++frame)
            {
                ++spared.at(verdict.intact ? 1 : 0);
                EXPECT_EQ(receiver->Judge(conditions, 400, Fidelity::EXACT, rng).intact,
                          verdict.intact)
                    << settings << " at " << db;
            }
        }
        EXPECT_GT(spared[0], 5) << settings;
        EXPECT_GT(spared[1], 5) << settings;
    }
}

TEST(SoftDetectorTest, AShortSearchGivesAFrameTheFateOfAFullOne)
{
    for (const std::string settings :
         {"scheme=ofdm-full-rate tx=4 blocks=2", "scheme=isc relays=2 rake=selective"})
    {
        const auto scheme = MakeScheme(MakeConfig("fec=convolutional " + settings));
        Rng rng(42);
        int lost = 0;
        for (int frame = 0; frame < 100; ++frame)
        {
            const auto receiver = scheme->Tune(DrawRealisation(*scheme, "CM2", rng));
            const Conditions conditions{DrawBudget(*scheme, 0.1 * frame, rng)};
            Rng same = rng;
            const bool intact = receiver->Judge(conditions, 200, Fidelity::EXACT, rng).intact;
            EXPECT_EQ(intact, receiver->CountErrors(conditions, 200, same).bitErrors == 0);
            lost += intact ? 0 : 1;
        }
        EXPECT_GT(lost, 10) << settings;
        EXPECT_LT(lost, 90) << settings;
    }
}

} // namespace

} // namespace ns3::uwb
