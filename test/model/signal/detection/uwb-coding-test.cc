// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-convolutional-code.h"
#include "ns3/uwb-soft-detector.h"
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
        SoftDetector(channel.transpose() * channel, constellation)
            .ComputeLlrs(channel.transpose() * samples, sent, rng, llrs);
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

} // namespace

} // namespace ns3::uwb
