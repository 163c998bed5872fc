// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-signal-fixture.h"

#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

constexpr size_t BITS = 1000;

struct Case
{
    const char* settings;
    const char* model;
    bool handsOver = false; //!< whether most draws are expected to need decoding
    double worstDb = 0.2;   //!< what one of the draws may be off by
    int firstDraw = 0;      //!< each draw has its own seed
};

class PredictionTest : public testing::TestWithParam<Case>
{
};

TEST_P(PredictionTest, IsWithinAFifthOfADecibelOfDecoding)
{
    constexpr int DRAWS = 20;
    const RadioConfig config = MakeConfig(GetParam().settings);
    const auto scheme = MakeScheme(config);
    int misses = 0;
    const int estimates = config.estimation == Estimation::PILOTS ? 20 : 1;
    double handovers = 0;
    double worstDb = 0;
    for (int draw = GetParam().firstDraw; draw < GetParam().firstDraw + DRAWS; ++draw)
    {
        Rng rng(MakeSeed({13, static_cast<uint64_t>(draw)}));
        const Realisation rays = DrawRealisation(*scheme, GetParam().model, rng, config.rx);
        const Budget budget = DrawBudget(*scheme, 15, rng);
        const auto receiver = scheme->Tune(rays);
        const auto measure = [&](double db, Fidelity fidelity, int frames) {
            // Both fidelities meet the same estimates, in turn.
            Conditions conditions{budget.Scaled(FromDb(db))};
            if (estimates > 1)
            {
                conditions.pilots = {config.pilotSymbols * scheme->facts.symbolNs,
                                     conditions.budget};
            }
            std::pair<double, double> lostAndDecoded;
            for (int frame = 0; frame < frames; ++frame)
            {
                conditions.seed = frame * estimates / frames;
                const Verdict verdict = receiver->Judge(conditions, BITS, fidelity, rng);
                lostAndDecoded.first += verdict.loss / frames;
                lostAndDecoded.second += verdict.decoded ? 1.0 / frames : 0;
            }
            return lostAndDecoded;
        };
        const auto predict = [&](double db) {
            return estimates > 1 ? measure(db, Fidelity::PREDICTED, estimates).first
                                 : receiver->Predict(budget.Scaled(FromDb(db)), BITS).loss;
        };
        const double tenthDb = SolveDb(predict, 0.1);
        const double decoded = measure(tenthDb, Fidelity::PREDICTED, estimates).second;
        ASSERT_TRUE(estimates > 1 ||
                    (decoded == 0) ==
                        receiver->Predict(budget.Scaled(FromDb(tenthDb)), BITS).proven);
        handovers += decoded;
        if (decoded < 0.5)
        {
            // 400 frames tell the gain to 0.08 dB on a steep curve. A draw gets more while it is in
            // doubt.
            double errorDb = 0;
            double lost = 0;
            int frames = 0;
            for (const auto& [more, enoughDb] : {std::pair{400, 0.09}, {800, 0.14}, {4800, 0.0}})
            {
                lost += more * measure(tenthDb, Fidelity::EXACT, more).first;
                frames += more;
                errorDb = std::abs(
                    SolveDb([&](double db) { return predict(tenthDb + db); }, lost / frames, 1));
                if (errorDb < enoughDb)
                {
                    break;
                }
            }
            misses += errorDb > 0.2 ? 1 : 0;
            worstDb = std::max(worstDb, errorDb);
        }
    }
    std::cout << GetParam().settings << ": " << misses << " missed, " << handovers
              << " decoded, worst " << worstDb << " dB\n";
    EXPECT_LE(misses, 1);
    EXPECT_LE(worstDb, GetParam().worstDb);
    EXPECT_EQ(handovers > DRAWS / 4.0, GetParam().handsOver);
}

INSTANTIATE_TEST_SUITE_P(
    Schemes,
    PredictionTest,
    testing::Values(
        Case{"scheme=direct", "CM2"},
        Case{"scheme=direct positions=8 amplitudes=1", "CM1"},
        Case{"scheme=direct amplitudes=8", "CM2"},
        Case{"scheme=ipc rake=selective", "CM2"},
        Case{"scheme=ipc relays=2 rake=selective fingers=8 frame_ns=70", "CM3"},
        Case{"scheme=ipc relays=5 relaying=despread", "CM2"},
        Case{"scheme=ipc positions=4 amplitudes=1", "CM2"},
        Case{"scheme=ipc relays=2 positions=2 amplitudes=4", "CM1"},
        Case{"scheme=isc relays=2", "CM2"},
        Case{"scheme=balanced-isc rake=selective", "CM1"},
        Case{"scheme=balanced-isc relays=3", "CM2"},
        Case{"scheme=balanced-isc positions=3 amplitudes=1", "CM2"},
        Case{"scheme=ipc relays=2 rx=3", "CM2"},
        Case{"scheme=antenna-permutation tx=3 rx=2 positions=5", "CM2"},
        Case{"scheme=antenna-modulation tx=3 rx=2 positions=6", "CM2"},
        Case{"scheme=spatial-multiplexing rx=2 rake=selective chips=2 chip_ns=9", "CM1"},
        Case{"scheme=spatial-multiplexing tx=4 rx=2 positions=8 fingers=2", "CM2"},
        Case{"scheme=unipolar-4x4 positions=4", "CM2"},
        Case{
            "scheme=unipolar-4x4 positions=6 rx=2 position_shift_ns=100 frame_ns=600 detector=fast",
            "CM2"},
        Case{"scheme=stoppm paths=6", "CM2"},
        Case{"scheme=stoppm tx=2 rx=2 symbols=8 paths=3 detector=lncosh", "CM1"},
        Case{"scheme=stoppm symbols=4 paths=1 detector=energy", "CM2"},
        Case{"scheme=ofdm-repetition tx=2 mapping=qpsk", "CM2"},
        Case{"scheme=ofdm-full-rate tx=2 blocks=2 rx=2", "CM2"},
        Case{"scheme=ofdm-full-rate tx=2 blocks=2 rx=2", "CM4"},
        Case{"scheme=decode-forward pulse=band-limited", "CM2"},
        Case{"estimation=pilots fingers=30 amplitudes=4", "CM2"},
        Case{"estimation=pilots fingers=30 amplitudes=4 pilot_symbols=2", "CM2", true},
        Case{"estimation=pilots scheme=ipc rake=selective pulse=band-limited", "CM1"},
        Case{"estimation=pilots scheme=ipc relays=2 rake=selective fingers=8 frame_ns=70 "
             "pulse=band-limited",
             "CM3"},
        Case{"estimation=pilots scheme=balanced-isc relays=2", "CM2"},
        Case{"estimation=pilots scheme=antenna-modulation rx=2", "CM2"},
        Case{"estimation=pilots scheme=ofdm-repetition tx=2", "CM2"},
        Case{"fec=convolutional", "CM2"},
        Case{"fec=convolutional amplitudes=4", "CM2"},
        Case{"fec=convolutional scheme=ipc relays=2", "CM2"},
        Case{"fec=convolutional scheme=ipc estimation=pilots rake=selective pulse=band-limited",
             "CM1"},
        // These draws hold the worst of the first 200.
        Case{"fec=convolutional scheme=balanced-isc estimation=pilots", "CM2", false, 0.35, 180},
        Case{"fec=convolutional scheme=antenna-permutation positions=8", "CM2"},
        Case{"fec=convolutional scheme=ofdm-full-rate", "CM2"},
        Case{"fec=convolutional scheme=stoppm paths=4", "CM2", true},
        Case{"fec=convolutional scheme=isc relays=2", "CM2", true},
        Case{"scheme=ofdm-full-rate permutation=random", "CM1", true},
        Case{"scheme=stoppm frame_ns=10", "CM3", true},
        Case{"scheme=antenna-modulation rx=2 frame_ns=2.5 fingers=3", "CM1", true},
        Case{"scheme=ipc frame_ns=10", "CM4", true}));

TEST(VerdictTest, DirectPamHasItsClosedForm)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=direct"));
    const auto receiver = scheme->TuneIdeal();
    const Budget budget{scheme->facts.bitRateBps * FromDb(7)};
    const double loss = 1 - std::pow(1 - GaussianTail(std::sqrt(2 * FromDb(7))), BITS);
    EXPECT_NEAR(receiver->Predict(budget, BITS).loss, loss, 1e-6);
    Rng rng(14);
    for (const Fidelity fidelity : {Fidelity::PREDICTED, Fidelity::EXACT})
    {
        EXPECT_NEAR(MeasureLoss(*receiver, budget, BITS, fidelity, 4000, rng),
                    loss,
                    GetTolerance(loss, 8000));
    }
}

TEST(VerdictTest, AnInterfererSpoilsOnlyWhatItOverlaps)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=direct"));
    const auto receiver = scheme->TuneIdeal();
    const Budget budget{scheme->facts.bitRateBps * FromDb(16)};
    // It raises the noise tenfold, for 200 of the 1000 bits.
    const std::vector<Interferer> interferers{
        {0, -5e3, 40e3, 9 / (2e-9 * scheme->facts.pulse->correlationNs)}};
    const double loss = 1 - std::pow(1 - GaussianTail(std::sqrt(2 * FromDb(6))), 200);
    Rng rng(15);
    for (const Fidelity fidelity : {Fidelity::PREDICTED, Fidelity::EXACT})
    {
        EXPECT_NEAR(MeasureLoss(*receiver, budget, BITS, fidelity, 4000, rng, interferers),
                    loss,
                    GetTolerance(loss, 8000));
    }
}

TEST(VerdictTest, ARelayForwardsTheInterferenceThatItHears)
{
    const auto scheme = MakeScheme(MakeConfig("scheme=ipc"));
    const auto receiver = scheme->TuneIdeal();
    const double strongHz = scheme->facts.bitRateBps * FromDb(30);
    const Budget budget{0, {strongHz}, {strongHz}};
    Rng rng(16);
    EXPECT_EQ(MeasureLoss(*receiver, budget, BITS, Fidelity::EXACT, 20, rng, {{1, 0, 100e3, 1e13}}),
              1)
        << "while it listens";
    EXPECT_EQ(
        MeasureLoss(*receiver, budget, BITS, Fidelity::EXACT, 20, rng, {{1, 100e3, 200e3, 1e13}}),
        0)
        << "while it sends";
    EXPECT_EQ(MeasureLoss(*receiver, budget, BITS, Fidelity::EXACT, 20, rng, {{0, 0, 100e3, 1e13}}),
              0)
        << "at the destination, before the relay sends";
}

TEST(VerdictTest, ExtremeBudgetsGiveFiniteAnswers)
{
    Rng rng(18);
    for (const char* settings : {"scheme=ipc relays=3 rake=selective",
                                 "scheme=balanced-isc relays=2 positions=4 amplitudes=1 fingers=1",
                                 "scheme=ipc relaying=despread frame_ns=5 rake=selective",
                                 "scheme=isc pulses=64 frame_ns=10000"})
    {
        const auto scheme = MakeScheme(MakeConfig(settings));
        for (int draw = 0; draw < 150; ++draw)
        {
            const Realisation rays = DrawRealisation(*scheme, "CM2", rng);
            const auto level = [&] {
                return std::array{0.0, 1e-6, 1e3, 1e8, 1e13, 1e18}.at(rng.Below(6));
            };
            Budget budget{level()};
            for (int k = 0; k < scheme->facts.relays; ++k)
            {
                budget.toRelayHz.push_back(level());
                budget.fromRelayHz.push_back(level());
            }
            const auto receiver = scheme->Tune(rays);
            EXPECT_TRUE(std::isfinite(receiver->Predict(budget, BITS).loss)) << settings;
            EXPECT_NO_THROW(receiver->Judge({budget}, 100, Fidelity::EXACT, rng)) << settings;
        }
    }
}

} // namespace

} // namespace ns3::uwb
