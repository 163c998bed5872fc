// SPDX-License-Identifier: GPL-2.0-or-later

// A second model of a cooperative link with 2-PAM, which sends every pulse and draws the noise of
// every instant. It shares only the code and the rays with the signal core.

#include "uwb-signal-fixture.h"

#include "ns3/uwb-linear-scheme.h"
#include "ns3/uwb-rake.h"
#include "ns3/uwb-scheme-registry.h"

#include <gtest/gtest.h>

#include <map>
#include <set>

namespace ns3::uwb
{

namespace
{

constexpr Index CODEWORDS = 30000;
constexpr double GRID_NS = 0.5; //!< frames and fingers lie on it, so its instants have white noise

class PulseLevelLink
{
  public:
    PulseLevelLink(const RadioConfig& config,
                   const LinearScheme& scheme,
                   Realisation rays,
                   Budget budget)
        : m_config(config),
          m_scheme(scheme),
          m_source(scheme.GetSource()),
          m_rays(std::move(rays)),
          m_budget(std::move(budget)),
          m_frames(m_source.phases[0].GetFrames()),
          m_step(std::lround(config.frameNs / GRID_NS)),
          m_hopsNs(GetHopsNs(config, m_rays.hopping)),
          m_scales(config.relays)
    {
    }

    double MeasureBer(Rng& rng)
    {
        const Matrix sent = Matrix::NullaryExpr(m_source.symbols, CODEWORDS, [&] {
            return 2.0 * rng.Below(2) - 1;
        });
        const Matrix received = Send(sent, &rng, true);

        // The detector knows one codeword's response, and its own noise. What relays forward with
        // the neighbouring codewords reaches it too, but is not modelled.
        Matrix channel(received.rows(), m_source.symbols);
        for (int j = 0; j < m_source.symbols; ++j)
        {
            channel.col(j) = Send(Column::Unit(m_source.symbols, j), nullptr, false);
        }
        Matrix noise(received.rows(), CODEWORDS);
        for (Index i = 0; i < CODEWORDS; ++i)
        {
            noise.col(i) = Send(Column::Zero(m_source.symbols), &rng, false);
        }
        return CountMlErrors(channel, noise * noise.transpose() / CODEWORDS, received, sent) /
               static_cast<double>(sent.size());
    }

  private:
    /** \return a link's response to a pulse, at the instants that it reaches */
    const Column& GetResponse(const LinkRays& rays, double cn0Hz) const
    {
        Column& response = m_responses[&rays];
        if (response.size() == 0)
        {
            response = Column::NullaryExpr(TAIL, [&](Index i) {
                return m_scheme.GetGain(cn0Hz) *
                       rays[0]->GetResponse(static_cast<double>(i) * GRID_NS);
            });
        }
        return response;
    }

    Index GetStart(Index frame) const
    {
        return frame * m_step + std::lround(m_hopsNs[frame % m_hopsNs.size()] / GRID_NS);
    }

    Column Listen(Index frames, Rng* rng) const
    {
        return Column::NullaryExpr(frames * m_step + TAIL,
                                   [&] { return rng != nullptr ? rng->Normal() : 0.0; });
    }

    void Propagate(const Matrix& pulses, const LinkRays& rays, double cn0Hz, Column& instants) const
    {
        const Column& response = GetResponse(rays, cn0Hz);
        for (Index frame = 0; frame < pulses.size(); ++frame)
        {
            instants.segment(GetStart(frame), TAIL) += pulses(frame) * response;
        }
    }

    Matrix Forward(int k, const Matrix& pulses, Rng* rng, bool calibrate)
    {
        Column heard = Listen(pulses.size(), rng);
        Propagate(pulses, m_rays.relays[k].fromSource, m_budget.toRelayHz[k], heard);
        const Column weights =
            GetResponse(m_rays.relays[k].fromSource, m_budget.toRelayHz[k]).head(m_config.fingers);
        Matrix combined(pulses.rows(), pulses.cols());
        for (Index frame = 0; frame < pulses.size(); ++frame)
        {
            combined(frame) = weights.dot(heard.segment(GetStart(frame), m_config.fingers));
        }
        if (m_config.relaying == Relaying::DESPREAD)
        {
            const Column sequence = m_source.phases[k].GetBlock(0).col(0).normalized();
            combined = sequence * (sequence.transpose() * combined).eval();
        }
        if (calibrate)
        {
            m_scales[k] = std::sqrt(m_source.beta2 * static_cast<double>(pulses.size()) /
                                    m_config.GetPulses()) /
                          combined.norm();
        }
        return m_scales[k] * combined;
    }

    /** \return for each codeword, every instant that one of its correlators samples */
    Matrix Send(const Matrix& words, Rng* rng, bool calibrate)
    {
        std::set<Index> instantsOfOne;
        for (Index i = 0; i < m_frames * m_config.fingers; ++i)
        {
            instantsOfOne.insert(GetStart(i / m_config.fingers) + i % m_config.fingers);
        }
        const std::vector<Index> window(instantsOfOne.begin(), instantsOfOne.end());
        const auto size = static_cast<Index>(window.size());
        Matrix samples((m_config.relays + 1) * size, words.cols());
        for (int phase = 0; phase <= m_config.relays; ++phase)
        {
            Column instants = Listen(m_frames * words.cols(), rng);
            Propagate(m_source.phases[phase].GetBlock(0) * words,
                      m_rays.direct,
                      m_budget.directHz,
                      instants);
            for (int k = 0; phase == m_config.relays && k < phase; ++k)
            {
                Propagate(Forward(k, m_source.phases[k].GetBlock(0) * words, rng, calibrate),
                          m_rays.relays[k].toDestination,
                          m_budget.fromRelayHz[k],
                          instants);
            }
            for (Index i = 0; i < words.cols(); ++i)
            {
                for (Index row = 0; row < size; ++row)
                {
                    samples(phase * size + row, i) = instants(i * m_frames * m_step + window[row]);
                }
            }
        }
        return samples;
    }

    static constexpr Index TAIL = 250; //!< instants that a pulse reaches

    RadioConfig m_config;
    const LinearScheme& m_scheme;
    const Source& m_source;
    Realisation m_rays;
    Budget m_budget;
    Index m_frames;
    Index m_step;
    std::vector<double> m_hopsNs;
    std::vector<double> m_scales;
    mutable std::map<const LinkRays*, Column> m_responses;
};

class PulseLevelTest : public testing::TestWithParam<const char*>
{
};

TEST_P(PulseLevelTest, CoreHasTheSameErrorRate)
{
    const RadioConfig config = MakeConfig(GetParam());
    const auto scheme = MakeScheme(config);
    Rng rng(4);
    double sum = 0;
    for (int draw = 0; draw < 3; ++draw)
    {
        const Realisation rays = DrawRealisation(*scheme, "CM2", rng);
        const Budget budget = DrawBudget(*scheme, 13, rng);
        const ErrorCount count = scheme->Tune(rays)->CountErrors({budget}, 200000, rng);
        const double ber = count.bitErrors / count.bits;
        EXPECT_NEAR(PulseLevelLink(config, dynamic_cast<const LinearScheme&>(*scheme), rays, budget)
                        .MeasureBer(rng),
                    ber,
                    GetTolerance(ber, 1.5 * CODEWORDS) + 1e-4)
            << "draw " << draw;
        sum += ber;
    }
    EXPECT_GT(sum, 0.02) << "there must be errors to compare";
}

// Short frames interfere with their neighbours, and many fingers reach into the next frame.
INSTANTIATE_TEST_SUITE_P(
    Schemes,
    PulseLevelTest,
    testing::Values("scheme=ipc relays=1",
                    "scheme=direct relays=0 pulses=4 frame_ns=2.5 chips=5",
                    "scheme=ipc relays=1 pulses=3 frame_ns=5 chips=5 fingers=10",
                    "scheme=direct relays=0 pulses=3 frame_ns=3 fingers=10",
                    "scheme=ipc relays=2 frame_ns=8 pulses=4",
                    "scheme=ipc relays=2 frame_ns=8 relaying=despread",
                    "scheme=balanced-isc relays=1 frame_ns=6 beta1=1",
                    "scheme=isc relays=1 frame_ns=4 fingers=12",
                    "scheme=ipc relays=1 frame_ns=4 fingers=12 relaying=despread"));

} // namespace

} // namespace ns3::uwb
