// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-range-sampler.h"

#include "ns3/uwb-matrix.h"
#include "ns3/uwb-threads.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t CHUNK_DRAWS = 25;
constexpr std::array SHIFTS{0.0,
                            -1.2,
                            -2.4}; //!< of all shadows, in deviations, each for a third of the draws

} // namespace

RangeSampler::RangeSampler(const NetworkConfig& network,
                           StudyOptions options,
                           size_t bytes,
                           double relayAt)
    : m_network(network),
      m_options(std::move(options)),
      m_bytes(bytes),
      m_relayAt(relayAt),
      m_radio(network.GetRadio(network.scheme)),
      m_mode{Rate::DATA, m_radio->GetRelayCounts().back()},
      m_source(network.MakeSource({})),
      m_shape{network.scheme.GetAntennaSpacingM(),
              m_radio->GetScheme(m_mode).facts.antennas,
              network.scheme.rx}
{
    m_radio->CheckChannel(network.channel, false);
    network.channel.CheckHeight("channel.ceiling_m", USUAL_HEIGHT_M);
}

double
RangeSampler::GetLossDb(double distanceM) const
{
    const Path path = Lay(distanceM)[0].path;
    return m_source->GetDistanceLossDb(path, m_radio->GetBand()) + path.obstruction.lossDb;
}

RangeSampler::Stretches
RangeSampler::Lay(double distanceM) const
{
    const auto join = [this](double fromM, double toM) {
        const Ends ends{Point{fromM, 0, USUAL_HEIGHT_M}, Point{toM, 0, USUAL_HEIGHT_M}};
        return Stretch{ends, m_source->GetMeanPath(ends[0], ends[1])};
    };
    return {join(0, distanceM),
            join(0, m_relayAt * distanceM),
            join(m_relayAt * distanceM, distanceM)};
}

Route
RangeSampler::DrawRoute(const Stretches& stretches, size_t draw) const
{
    const auto drawHop = [&](size_t hop) {
        const auto& [ends, path] = stretches.at(hop == 0 ? 0 : 2 - hop % 2);
        const LinkRays rays =
            m_source->Draw(path, ends, m_shape, MakeSeed({m_options.seed, draw, hop}));
        return Hop{std::make_shared<Link>(rays, m_shape.tx), true, m_shape.rx};
    };
    Route route{MakeSeed({m_options.seed, draw}), drawHop(0)};
    for (size_t k = 0; k < m_mode.relays; ++k)
    {
        route.relays.push_back({drawHop(2 * k + 1), drawHop(2 * k + 2)});
    }
    return route;
}

void
RangeSampler::AddDraw(Failure failure,
                      const std::vector<Stretches>& lines,
                      size_t draw,
                      bool rare,
                      std::vector<Sample>& samples) const
{
    Route route = DrawRoute(lines[0], draw);
    Rng rng(route.hopping);
    const size_t hops = 1 + 2 * m_mode.relays;
    const double shift = rare ? SHIFTS.at(draw % SHIFTS.size()) : 0;
    const Column shadowing =
        Column::NullaryExpr(static_cast<Index>(hops), [&] { return shift + rng.Normal(); });
    double density = 0;
    for (const double other : SHIFTS)
    {
        density +=
            std::exp(other * shadowing.sum() - 0.5 * static_cast<double>(hops) * other * other) /
            SHIFTS.size();
    }
    const Column detoursM = Column::NullaryExpr(static_cast<Index>(m_mode.relays), [&] {
        return std::sqrt(3) * m_network.scheme.rangingErrorM * rng.Normal();
    });
    const uint64_t noise = rng.Bits();

    const LinkBudget& budget = m_network.linkBudget;
    for (size_t i = 0; i < lines.size(); ++i)
    {
        if (i > 0 && m_source->CountEnsembles() == 0)
        {
            route = DrawRoute(lines[i], draw);
        }
        const auto getCn0Hz = [&](Index hop, size_t stretch) {
            Path path = lines[i].at(stretch).path;
            path.shadowingDb = m_source->GetShadowingDb(path) * shadowing(hop);
            return budget.GetCn0Hz(m_radio->GetScheme(m_mode), *m_source, path, budget);
        };
        route.direct.cn0Hz = getCn0Hz(0, 0);
        const double toRelayM = lines[i][1].path.distanceM;
        for (Index k = 0; k < detoursM.size(); ++k)
        {
            route.relays[k].to.cn0Hz = getCn0Hz(2 * k + 1, 1);
            route.relays[k].from.cn0Hz = getCn0Hz(2 * k + 2, 2);
            // On the line there is no detour, so only an early relay's offset goes by the distance.
            route.relays[k].offsetNs =
                m_network.scheme.GetRelayOffsetNs(0, toRelayM, -toRelayM, detoursM(k));
        }
        Rng noiseRng(noise);
        FrameJudge judge(m_radio,
                         m_bytes,
                         m_mode,
                         route.hopping,
                         m_network.verdict.fidelity,
                         noiseRng);
        double rate = 0;
        if (failure == Failure::FRAME)
        {
            rate = 1 - judge.EstimateDelivery(route);
        }
        else
        {
            const ErrorCount count = judge.CountErrors(route, m_options.GetFrameBits());
            rate = failure == Failure::BIT ? count.bitErrors / count.bits
                                           : count.symbolErrors / count.symbols;
        }
        samples[i].Add(rare ? rate / density : rate);
    }
}

std::vector<Sample>
RangeSampler::Measure(Failure failure,
                      const std::vector<double>& distancesM,
                      size_t draws,
                      bool rare,
                      const std::function<void(double)>& progress) const
{
    std::vector<Stretches> lines(distancesM.size());
    std::transform(distancesM.begin(), distancesM.end(), lines.begin(), [this](double distanceM) {
        return Lay(distanceM);
    });
    std::vector chunks((draws + CHUNK_DRAWS - 1) / CHUNK_DRAWS,
                       std::vector<Sample>(distancesM.size()));
    RunWithProgress(
        chunks.size(),
        m_options.jobs,
        [&](size_t chunk) {
            for (size_t draw = chunk * CHUNK_DRAWS;
                 draw < std::min(draws, (chunk + 1) * CHUNK_DRAWS);
                 ++draw)
            {
                AddDraw(failure,
                        lines,
                        draw,
                        rare && m_source->GetShadowingDb(lines[0][0].path) > 0,
                        chunks[chunk]);
            }
        },
        progress);
    std::vector<Sample> samples(distancesM.size());
    for (const auto& chunk : chunks)
    {
        for (size_t i = 0; i < samples.size(); ++i)
        {
            samples[i].Add(chunk[i]);
        }
    }
    return samples;
}

double
RangeSampler::MeasureCapturedEnergy(double distanceM) const
{
    const auto [ends, path] = Lay(distanceM)[0];
    constexpr size_t DRAWS = 500;
    double mean = 0;
    for (size_t draw = 0; draw < DRAWS; ++draw)
    {
        mean +=
            m_radio->GetScheme(Rate::DATA)
                .Tune({m_source->Draw(path, ends, m_shape, MakeSeed({m_options.seed, draw, 0}))})
                ->GetCapturedEnergy()
                .energy /
            DRAWS;
    }
    return mean;
}

} // namespace ns3::uwb
