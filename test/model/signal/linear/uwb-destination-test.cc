// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-destination.h"
#include "ns3/uwb-linear-scheme.h"
#include "ns3/uwb-scheme-registry.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(DestinationTest, ALongCodewordOfEqualFramesFollowsFromTwoShortOnes)
{
    for (const std::string settings :
         {"frame_ns=100",
          "frame_ns=20 rake=selective fingers=16 positions=4 amplitudes=1",
          "frame_ns=20 rake=selective fingers=16 rx=2 pulse=band-limited",
          "frame_ns=8 fingers=30 pulse=band-limited"})
    {
        const RadioConfig config = MakeConfig("scheme=direct pulses=400 " + settings);
        const auto scheme = MakeScheme(config);
        const auto& linear = dynamic_cast<const LinearScheme&>(*scheme);
        Rng rng(6);
        const Destination destination(config.Settle(),
                                      linear.GetSource(),
                                      DrawRealisation(*scheme, "CM3", rng, config.rx));
        const Destination::Errors errors = destination.DrawErrors({1e4, {1e7}}, rng);
        for (const Destination::Errors* estimate : {&errors, decltype(&errors){}})
        {
            // Whoever asks for the filters gets all frames worked out.
            const Gains gains{{300}, {}, {}};
            Destination::Filters filters;
            const EquivalentChannel whole =
                destination.GetEquivalentChannel(gains, estimate, &filters);
            const EquivalentChannel quick =
                destination.GetEquivalentChannel(gains, estimate, nullptr);
            EXPECT_TRUE(quick.gram.isApprox(whole.gram, 1e-5)) << settings;
            EXPECT_TRUE(quick.noise.isApprox(whole.noise, 1e-5)) << settings;
            ASSERT_EQ(quick.response.size(), whole.response.size()) << settings;
            for (const auto& [lag, response] : whole.response)
            {
                EXPECT_LT((quick.response.at(lag) - response).norm(), 1e-5 * whole.gram.norm())
                    << settings;
            }
        }
    }
}

TEST(DestinationTest, TheShortBasisKeepsAllInnerProducts)
{
    Rng rng(7);
    const auto draw = [&](Index rows, Index columns) -> Matrix {
        return Matrix::NullaryExpr(rows, columns, [&] { return rng.Normal(); });
    };
    for (const Index errorColumns : {0, 2})
    {
        // The second sender repeats the first, so their samples are not independent.
        const Taps taps{draw(30, 2), {{{1, draw(30, 2)}}, {{-1, draw(30, 2)}, {2, draw(30, 2)}}}};
        const std::vector<BlockResponse::Sender> senders{{taps, draw(30, errorColumns)},
                                                         {taps, draw(30, errorColumns)}};
        const BlockResponse plain(senders, 6, nullptr, 1);
        const BlockResponse shortened(senders, 6, nullptr, 100);
        ASSERT_FALSE(plain.IsShortened());
        ASSERT_TRUE(shortened.IsShortened());
        const Matrix weights = draw(5, plain.CountPulses());
        const Matrix one = MultiplyByTranspose(weights, plain.GetImages());
        const Matrix other = MultiplyByTranspose(weights, shortened.GetImages());
        EXPECT_TRUE(MultiplyByTranspose(one).isApprox(MultiplyByTranspose(other), 1e-9));
        EXPECT_TRUE(plain.Read(weights, one).isApprox(shortened.Read(weights, other), 1e-9));
    }
}

} // namespace

} // namespace ns3::uwb
