// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/uwb-acquisition.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <boost/math/distributions/non_central_chi_squared.hpp>
#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

TEST(EstimationTest, OnePilotOnOneFingerIsDifferentialDetection)
{
    // The symbol is wrong if noise turns over either it or the pilot, but not both.
    const auto scheme = MakeScheme(MakeConfig(""));
    const auto receiver = scheme->TuneIdeal();
    const Budget budget{scheme->facts.bitRateBps * FromDb(1)};
    const double alone = GaussianTail(std::sqrt(2 * FromDb(1)));
    Rng rng(32);
    for (const Fidelity fidelity : {Fidelity::PREDICTED, Fidelity::EXACT})
    {
        double loss = 0;
        for (int trial = 0; trial < 20000; ++trial)
        {
            loss += receiver
                        ->Judge({budget, {}, Pilots{scheme->facts.symbolNs, budget}, rng.Bits()},
                                1,
                                fidelity,
                                rng)
                        .loss /
                    20000;
        }
        EXPECT_NEAR(loss, 2 * alone * (1 - alone), GetTolerance(2 * alone, 40000));
    }
}

TEST(EstimationTest, FewerPilotsCostMoreForEveryCoherentScheme)
{
    Rng rng(33);
    for (const char* settings : {"fingers=40",
                                 "scheme=ipc relays=2 rake=selective pulse=band-limited",
                                 "scheme=spatial-multiplexing rx=2",
                                 "scheme=decode-forward fingers=30",
                                 "scheme=ofdm-full-rate tx=2",
                                 "scheme=isc frame_ns=6 fingers=14"})
    {
        const RadioConfig config = MakeConfig(settings);
        const auto scheme = MakeScheme(config);
        const auto receiver = scheme->Tune(DrawRealisation(*scheme, "CM1", rng, config.rx));
        const Budget drawn = DrawBudget(*scheme, 10, rng);
        const Budget budget = drawn.Scaled(FromDb(SolveDb(
            [&](double db) { return receiver->Predict(drawn.Scaled(FromDb(db)), 100).loss; },
            0.6)));
        const auto count = [&](double symbols) {
            double errors = 0;
            for (int trial = 0; trial < 600; ++trial)
            {
                errors +=
                    receiver
                        ->CountErrors(
                            {budget,
                             {},
                             symbols > 0
                                 ? std::optional(Pilots{symbols * scheme->facts.symbolNs, budget})
                                 : std::nullopt,
                             rng.Bits()},
                            200,
                            rng)
                        .bitErrors;
            }
            return errors;
        };
        const double known = count(0);
        EXPECT_NEAR(count(4000) / known, 1, 0.2) << settings;
        EXPECT_GT(count(1) / known, 2) << settings;
    }
}

TEST(EstimationTest, PositionsShareTheErrorsOfOneResponse)
{
    const Rake rake(MakeConfig("positions=3 fingers=4"), {{Single(Multipath({{0, 1}}))}});
    Rng rng(34);
    double energy = 0;
    for (int trial = 0; trial < 2000; ++trial)
    {
        const Matrix error = rake.DrawTapError(1, rng);
        ASSERT_TRUE(error.col(0).head(4).isApprox(error.col(2).tail(4), 1e-6));
        energy += error.cwiseAbs2().mean() / 2000;
    }
    EXPECT_NEAR(energy, 1, 0.05);
}

TEST(AcquisitionTest, FollowsTheNoncentralLaw)
{
    Rng rng(35);
    const double threshold = quantile(complement(boost::math::chi_squared(5), 1e-6));
    for (const double energy : {0.0, 20.0, 35.0, 60.0})
    {
        double detected = 0;
        for (int trial = 0; trial < 10000; ++trial)
        {
            detected += DetectPreamble(energy, {0.4, 5}, rng) ? 1e-4 : 0;
        }
        const double expected =
            1 - cdf(boost::math::non_central_chi_squared(5, 0.8 * energy), threshold);
        EXPECT_NEAR(detected, expected, GetTolerance(expected, 20000));
    }
}

TEST(AcquisitionTest, AShortPreambleIsMissedWhereALongOneIsNot)
{
    for (const int symbols : {1, 64})
    {
        TestNetwork network("type=aloha estimation=pilots shadowing_db=0 rake=selective "
                            "control_pulses=2 preamble_symbols=" +
                                std::to_string(symbols),
                            {{0, 0, 0}, {30, 0, 0}});
        network.Send(0, 1, 200, 10, Seconds(0), MilliSeconds(1));
        TestNetwork::Run(1);
        EXPECT_EQ(network.counts[1].lost[LossReason::PREAMBLE] > 100, symbols == 1);
        EXPECT_EQ(network.counts[1].received > 190, symbols == 64);
    }
}

TEST(PilotAirtimeTest, EveryAntennaAndRelayIsCharged)
{
    const auto getExtraNs = [](const std::string& settings, size_t relays) {
        const Mode mode{Rate::DATA, relays};
        return Radio(MakeConfig(settings + " estimation=pilots"), {}).GetAirtimeNs(100, mode) -
               Radio(MakeConfig(settings), {}).GetAirtimeNs(100, mode);
    };
    EXPECT_NEAR(getExtraNs("scheme=spatial-multiplexing tx=3", 0), 3 * 32 * 200, 1e-6);
    EXPECT_NEAR(getExtraNs("scheme=ipc relays=2", 2), 3 * 32 * 300 + 2 * 24 * 16 * 300, 1e-6)
        << "and two reports";
    EXPECT_NEAR(getExtraNs("scheme=decode-forward", 1), 2 * 32 * 200, 1e-6);
    EXPECT_EQ(getExtraNs("scheme=stoppm", 0), 0);
}

TEST(TimingAdvanceTest, MeasuredRangesBringARelayIntoAPartialRake)
{
    // The detour of 10.4 m puts the relay 35 ns late, and the direct link is of no use.
    const auto deliver = [](const std::string& more) {
        TestNetwork network(
            "scheme=ipc type=aloha selection=fixed shadowing_db=0 fingers=30 control_pulses=200 "
            "nlos_exponent=3.5 " +
                more,
            {{0, 0, 0}, {2, 0, 0}},
            {{1, 6.1, 0}});
        network.helper.GetChannel()->AddWall({1, -1, 0}, {1, 1, 0}, 28);
        network.Send(0, 1, 100, 100, Seconds(1), MilliSeconds(20));
        TestNetwork::Run(3.5);
        return network.counts[1].received;
    };
    EXPECT_LT(deliver("alignment=none"), 5);
    EXPECT_GT(deliver("alignment=measured ranging_error_m=0"), 90);
    EXPECT_GT(deliver("alignment=measured"), 50) << "an error of 0.1 m is most of a pulse's width";
    EXPECT_LT(deliver("alignment=measured ranging_error_m=100"), 5);
}

} // namespace

} // namespace ns3::uwb
