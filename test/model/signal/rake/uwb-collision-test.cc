// SPDX-License-Identifier: GPL-2.0-or-later

// Interference against a second model, which sends every pulse of every radio through its rays. It
// shares only the codes and the rays with the signal core.

#include "uwb-signal-fixture.h"

#include "ns3/uwb-linear-scheme.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

constexpr double FRAME_NS = 150;
constexpr int FINGERS = 5;
constexpr int OTHER_PULSES = 8;
constexpr int FRAME_BITS = 2400;
constexpr double RISE = 10; //!< all interferers' mean power at a correlator, over the noise
constexpr double TARGET_BER = 2e-3;
constexpr int STEPS = 14;
constexpr double STEP_DB = 2;

using Curve = Eigen::Array<double, STEPS, 1>; //!< bit errors by C/N0

std::string
Hopping(const std::string& more)
{
    return "frame_ns=150 chips=8 chip_ns=4 " + more;
}

/** 2-PAM with a partial Rake, direct or through one relay, whose gains and weights go by the mean
 * interference. */
class CollidingLink
{
  public:
    CollidingLink(const RadioConfig& config,
                  const LinearScheme& scheme,
                  const Realisation& rays,
                  const std::vector<Interferer>& others,
                  Rng& rng)
        : m_source(scheme.GetSource()),
          m_rays(rays),
          m_pulse(config.GetPulse()),
          m_hopsNs(GetHopsNs(config, rays.hopping)),
          m_frames(config.GetPulses()),
          m_codewords(FRAME_BITS / m_source.symbols),
          m_phases(scheme.facts.relays + 1)
    {
        // The destination in each phase, and then the relay.
        for (int listener = 0; listener < 2 * m_phases - 1; ++listener)
        {
            m_heard.emplace_back(Matrix::Zero(FINGERS, m_frames * m_codewords));
            for (const Interferer& other : others)
            {
                if (other.listener == listener / m_phases)
                {
                    Hear(other,
                         listener == 1 ? static_cast<double>(m_frames * m_codewords) * FRAME_NS : 0,
                         m_heard.back());
                }
            }
        }
        m_seed = rng.Bits();
    }

    double CountErrors(double cn0Hz) const
    {
        const double gain = std::sqrt(2e-9 * cn0Hz * static_cast<double>(m_frames) * FRAME_NS);
        const Index rows = FINGERS * m_frames;
        Matrix channel(rows * m_phases, m_source.symbols);
        Matrix covariance = (1 + RISE) * Matrix::Identity(channel.rows(), channel.rows());
        Matrix forward; // from the relay's samples to the destination's
        for (Index phase = 0; phase < m_phases; ++phase)
        {
            channel.middleRows(phase * rows, rows) =
                Kronecker(m_source.phases[phase].GetBlock(0), gain * GetTaps(m_rays.direct));
        }
        if (m_phases > 1)
        {
            const Column in = gain * GetTaps(m_rays.relays[0].fromSource);
            const double energy =
                m_source.beta1 * in.squaredNorm() + static_cast<double>(m_frames) * (1 + RISE);
            forward = Kronecker(Matrix::Identity(m_frames, m_frames),
                                std::sqrt(m_source.beta2 / energy) * gain *
                                    GetTaps(m_rays.relays[0].toDestination) *
                                    in.normalized().transpose());
            channel.bottomRows(rows) += forward * Kronecker(m_source.phases[0].GetBlock(0), in);
            covariance.bottomRightCorner(rows, rows) += (1 + RISE) * forward * forward.transpose();
        }

        Rng rng(m_seed);
        const auto listen = [&](Index listener) -> Matrix {
            return m_heard[listener].reshaped(rows, m_codewords) +
                   Matrix::NullaryExpr(rows, m_codewords, [&] { return rng.Normal(); });
        };
        const Matrix sent = Matrix::NullaryExpr(m_source.symbols, m_codewords, [&] {
            return 2.0 * rng.Below(2) - 1;
        });
        Matrix samples = channel * sent;
        for (Index phase = 0; phase < m_phases; ++phase)
        {
            samples.middleRows(phase * rows, rows) += listen(phase);
        }
        if (m_phases > 1)
        {
            samples.bottomRows(rows) += forward * listen(2);
        }
        return CountMlErrors(channel, covariance, samples, sent);
    }

  private:
    Column GetTaps(const LinkRays& rays) const
    {
        return Column::NullaryExpr(FINGERS, [&](Index finger) {
            return rays[0]->GetResponse(0.5 * static_cast<double>(finger), m_pulse);
        });
    }

    void Hear(const Interferer& other, double startNs, Matrix& readings) const
    {
        const std::vector<double> hopsNs = GetHopsNs(MakeConfig(Hopping("pulses=8")), other.data);
        const double amplitude = std::sqrt(2e-9 * other.cn0Hz * FRAME_NS);
        for (Index i = 0; i < readings.size(); ++i)
        {
            const Index frame = i / FINGERS;
            const double timeNs = startNs + static_cast<double>(frame) * FRAME_NS +
                                  m_hopsNs[frame % m_frames] +
                                  0.5 * static_cast<double>(i % FINGERS) - other.startNs;
            const auto last = static_cast<uint64_t>(timeNs / FRAME_NS) + 1;
            for (uint64_t pulse = last - 2; pulse <= last; ++pulse)
            {
                const double symbol =
                    MakeSeed({other.data, pulse / OTHER_PULSES}) % 2 == 0 ? 1 : -1;
                readings(i) +=
                    amplitude * symbol *
                    other.rays[0]->GetResponse(timeNs - static_cast<double>(pulse) * FRAME_NS -
                                                   hopsNs[pulse % OTHER_PULSES],
                                               m_pulse);
            }
        }
    }

    const Source& m_source;
    const Realisation& m_rays;
    const Pulse& m_pulse;
    std::vector<double> m_hopsNs;
    Index m_frames;
    Index m_codewords;
    Index m_phases;
    std::vector<Matrix> m_heard;
    uint64_t m_seed = 0;
};

/** \return where a curve falls through the target */
double
FindDb(const Curve& errors, double bits)
{
    const Curve above = (errors / (bits * TARGET_BER) + 1e-9).log();
    for (int i = 1; i < STEPS; ++i)
    {
        if (above(i) < 0 && above(i - 1) >= 0)
        {
            return STEP_DB * (i + above(i) / (above(i - 1) - above(i)));
        }
    }
    return NAN;
}

class CollisionTest : public testing::TestWithParam<std::tuple<std::string, int>>
{
};

TEST_P(CollisionTest, NeedsTheSameLevelAsThePulseLevelModel)
{
    constexpr int DRAWS = 150;
    const auto& [name, count] = GetParam();
    const RadioConfig config = MakeConfig(Hopping("scheme=" + name));
    const auto scheme = MakeScheme(config);
    const auto otherScheme = MakeScheme(MakeConfig(Hopping("pulses=8")));
    Rng rng(30);
    std::array<Curve, 3> errors{Curve::Zero(), Curve::Zero(), Curve::Zero()};
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        // The wanted links capture the same energy in every draw, so that fading does not hide the
        // collisions.
        Realisation rays = DrawRealisation(*scheme, "CM1", rng);
        const auto level = [&](LinkRays& link) {
            link = Single(link[0]->Scaled(1 / Rake(config, {{link}}).GetCapturedEnergy({link})));
        };
        level(rays.direct);
        for (RelayRays& relay : rays.relays)
        {
            level(relay.fromSource);
            level(relay.toDestination);
        }
        rays.hopping = rng.Bits();

        std::vector<Interferer> others;
        std::vector<Interferer> noises;
        for (int i = 0; i < count; ++i)
        {
            const uint64_t code = rng.Bits();
            for (int listener = 0; listener <= scheme->facts.relays; ++listener)
            {
                noises.push_back({listener,
                                  -1e3 - 1e4 * rng.Uniform(),
                                  1e9,
                                  RISE / (2e-9 * config.GetPulse().correlationNs * count)});
                others.push_back(noises.back());
                others.back().pulses =
                    otherScheme->GetPulses(otherScheme->Plan(1, code).emissions[0], code);
                others.back().rays = DrawRealisation(*otherScheme, "CM1", rng).direct;
                others.back().data = code;
            }
        }

        const CollidingLink reference(config,
                                      dynamic_cast<const LinearScheme&>(*scheme),
                                      rays,
                                      others,
                                      rng);
        const auto receiver = scheme->Tune(rays);
        for (int i = 0; i < STEPS; ++i)
        {
            const double hz = scheme->facts.bitRateBps * FromDb(8 + STEP_DB * i);
            const Budget budget{hz,
                                std::vector(rays.relays.size(), hz),
                                std::vector(rays.relays.size(), hz)};
            errors[0](i) += reference.CountErrors(hz);
            errors[1](i) += receiver->CountErrors({budget, others}, FRAME_BITS, rng).bitErrors;
            errors[2](i) +=
                receiver->CountErrors({budget, noises}, FRAME_BITS / 4, rng).bitErrors * 4;
        }
    }
    const double referenceDb = FindDb(errors[0], DRAWS * FRAME_BITS);
    const double coreDb = FindDb(errors[1], DRAWS * FRAME_BITS) - referenceDb;
    const double gaussianDb = FindDb(errors[2], DRAWS * FRAME_BITS) - referenceDb;
    std::cout << name << ", " << count << " interferers: pulses " << coreDb << " dB, gaussian "
              << gaussianDb << " dB\n";
    EXPECT_NEAR(coreDb, 0, 0.5);
    EXPECT_TRUE(count > 1 || gaussianDb < -1);
}

INSTANTIATE_TEST_SUITE_P(Users,
                         CollisionTest,
                         testing::Combine(testing::Values("direct", "ipc"),
                                          testing::Values(1, 3, 10)));

TEST(CollisionVerdictTest, EveryPulseSchemeMeetsEveryOtherAlikeOnBothFidelities)
{
    Rng rng(31);
    const std::array kinds{
        "scheme=ipc relays=2 relaying=despread pulse=band-limited rake=selective",
        "scheme=antenna-permutation rx=2 frame_ns=70",
        "scheme=stoppm tx=2 paths=4",
        "scheme=decode-forward",
        "scheme=balanced-isc fec=convolutional"};
    for (const char* victim : kinds)
    {
        const RadioConfig config = MakeConfig(victim);
        const auto scheme = MakeScheme(config);
        std::array<double, 2> losses{};
        for (const char* kind : kinds)
        {
            const auto other = MakeScheme(MakeConfig(kind));
            const auto receiver = scheme->Tune(DrawRealisation(*scheme, "CM2", rng, config.rx));
            const Budget drawn = DrawBudget(*scheme, 15, rng);
            const Budget budget = drawn.Scaled(
                FromDb(3 + SolveDb(
                               [&](double db) {
                                   return receiver->Predict(drawn.Scaled(FromDb(db)), 200).loss;
                               },
                               0.1)));
            const Emission emission = other->Plan(1, 5).emissions.back();
            for (int trial = 0; trial < 60; ++trial)
            {
                const std::vector<Interferer> interferers{
                    {0,
                     -1e3 * rng.Uniform(),
                     1e9,
                     1e8 * FromDb(40 * rng.Uniform()),
                     PULSE_BAND,
                     other->GetPulses(emission, 5),
                     0,
                     DrawRealisation(*MakeScheme(MakeConfig("")), "CM2", rng, config.rx).direct,
                     1,
                     emission.node > 0 ? 0.3 : 0}};
                losses[0] +=
                    MeasureLoss(*receiver, budget, 200, Fidelity::PREDICTED, 2, rng, interferers) /
                    300;
                losses[1] +=
                    MeasureLoss(*receiver, budget, 200, Fidelity::EXACT, 2, rng, interferers) / 300;
            }
        }
        EXPECT_GT(losses[1], 0.1) << victim;
        EXPECT_LT(losses[1], 0.8) << victim;
        EXPECT_NEAR(losses[0], losses[1], 0.04) << victim;
    }
}

} // namespace

} // namespace ns3::uwb
