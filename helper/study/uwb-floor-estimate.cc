// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-estimate.h"

#include "uwb-frame-trial.h"
#include "uwb-threads.h"

namespace ns3::uwb
{

namespace
{

constexpr int BATCHES = FloorSketch::BATCHES;
constexpr int DRAWS = FloorSketch::BATCH_DRAWS;
constexpr double LEAST_USE = 0.1;
constexpr double ALIKE_DELIVERY = 0.1;
constexpr size_t MOST_TRIALS = 500; //!< that a draw keeps tuned

struct ExactTrial
{
    size_t link;
    FloorSketch::Frame frame;
    double delivery = 0;    //!< as judged
    double goodputKbps = 0; //!< likewise
};

/** The sums of a link's differences in a batch. */
struct Differences
{
    double count = 0;
    double delivery = 0;
    double goodputKbps = 0;
};

/** Judges the checks of one draw, which share their rays and often their receivers. */
void
JudgeTrials(const FloorSketch& sketch, std::vector<ExactTrial>& checks)
{
    std::map<FloorSketch::RayName, LinkRays> rays;
    std::map<const Radio*, LevelModel> models;
    std::map<std::tuple<const Radio*, int, std::vector<FloorSketch::RayName>, std::vector<double>>,
             FrameTrial>
        trials;
    for (ExactTrial& check : checks)
    {
        const FloorSketch::Frame& frame = check.frame;
        const Radio* radio = frame.radio.get();
        const auto [relays, slowdown] =
            sketch.Decide(frame, models.try_emplace(radio, frame.radio).first->second);
        const Mode mode{Rate::DATA, relays.size(), slowdown};

        std::vector<FloorSketch::RayName> names;
        const auto take = [&](size_t hop) {
            const FloorSketch::RayName& name = names.emplace_back(frame.hops[hop].rays);
            LinkRays& known = rays[name];
            return known.empty() ? known = name.drawer->Draw(name.seed) : known;
        };
        Realisation realisation{take(0), {}, frame.hops[0].rays.seed};
        Budget budget{frame.hops[0].levelHz};
        std::vector<double> offsetsNs;
        for (const size_t k : relays)
        {
            offsetsNs.push_back(frame.offsetsNs[k]);
            realisation.relays.push_back({take(2 * k + 1), take(2 * k + 2), offsetsNs.back()});
            budget.toRelayHz.push_back(frame.hops[2 * k + 1].levelHz);
            budget.fromRelayHz.push_back(frame.hops[2 * k + 2].levelHz);
        }
        if (trials.size() > MOST_TRIALS)
        {
            trials.clear();
        }
        FrameTrial& trial =
            trials.try_emplace({radio, slowdown, names, offsetsNs}, *radio, mode, realisation)
                .first->second;
        check.delivery = trial.GetDelivery(budget,
                                           sketch.GetBytes(),
                                           sketch.GetScenario().network.verdict.fidelity,
                                           MakeSeed({realisation.hopping, check.link}));
        check.goodputKbps = check.delivery * sketch.GetKbps(*radio, mode);
    }
}

void
Correct(std::vector<LinkEstimate>& estimates,
        const std::vector<std::array<Differences, BATCHES>>& differences,
        const std::function<std::vector<size_t>(size_t)>& getNeighbours)
{
    std::vector<double> sketched(estimates.size());
    std::transform(estimates.begin(),
                   estimates.end(),
                   sketched.begin(),
                   [](const LinkEstimate& estimate) { return estimate.delivery.Get(); });
    for (size_t link = 0; link < estimates.size(); ++link)
    {
        const std::vector<size_t> neighbours =
            getNeighbours ? getNeighbours(link) : std::vector{link};
        for (int batch = 0; batch < BATCHES; ++batch)
        {
            Differences sum;
            for (const size_t other : neighbours)
            {
                if (std::abs(sketched[other] - sketched[link]) < ALIKE_DELIVERY)
                {
                    const Differences& own = differences[other].at(batch);
                    sum = {sum.count + own.count,
                           sum.delivery + own.delivery,
                           sum.goodputKbps + own.goodputKbps};
                }
            }
            estimates[link].delivery.means.at(batch) += sum.delivery / sum.count;
            estimates[link].goodputKbps.means.at(batch) += sum.goodputKbps / sum.count;
        }
    }
}

std::vector<LinkEstimate>
EstimateOnPool(const FloorSketch& sketch,
               const std::vector<FloorLink>& links,
               const std::vector<Station>& relays,
               size_t verdicts,
               const std::function<std::vector<size_t>(size_t)>& getNeighbours,
               const StudyOptions& options)
{
    const int step =
        static_cast<int>(std::clamp<size_t>(links.size() * BATCHES * DRAWS / verdicts, 1, DRAWS));
    std::vector<LinkEstimate> estimates(links.size());
    std::vector uses(links.size(), std::vector<float>(relays.size()));
    std::vector<std::array<Differences, BATCHES>> differences(links.size());
    for (int batch = 0; batch < BATCHES; ++batch)
    {
        const auto tell = [&](double share) {
            options.Tell((batch + share) / BATCHES, std::to_string(links.size()) + " links");
        };
        std::vector<FloorSketch::Means> means(links.size());
        RunWithProgress(
            links.size(),
            options.jobs,
            [&](size_t link) {
                means[link] = sketch.Sketch(
                    links[link],
                    relays,
                    batch,
                    static_cast<int>(MakeSeed({link, static_cast<uint64_t>(batch)}) % step),
                    step);
            },
            [&](double share) { tell(0.1 * share); });

        std::vector<std::vector<ExactTrial>> checks(DRAWS);
        for (size_t link = 0; link < links.size(); ++link)
        {
            estimates[link].delivery.means.at(batch) = means[link].delivery;
            estimates[link].goodputKbps.means.at(batch) = means[link].goodputKbps;
            std::transform(uses[link].begin(),
                           uses[link].end(),
                           means[link].uses.begin(),
                           uses[link].begin(),
                           std::plus());
            for (auto& [draw, frame] : means[link].frames)
            {
                checks[draw].push_back({link, std::move(frame)});
            }
        }
        RunWithProgress(
            DRAWS,
            options.jobs,
            [&](size_t draw) { JudgeTrials(sketch, checks[draw]); },
            [&](double share) { tell(0.1 + 0.9 * share); });
        for (const auto& ofDraw : checks)
        {
            for (const ExactTrial& check : ofDraw)
            {
                Differences& sum = differences[check.link].at(batch);
                sum = {sum.count + 1,
                       sum.delivery + check.delivery - check.frame.delivery,
                       sum.goodputKbps + check.goodputKbps - check.frame.goodputKbps};
            }
        }
    }

    Correct(estimates, differences, getNeighbours);
    for (size_t link = 0; link < links.size() && !relays.empty(); ++link)
    {
        const auto most = std::max_element(uses[link].begin(), uses[link].end());
        estimates[link].relay =
            *most >= LEAST_USE * BATCHES ? static_cast<int>(most - uses[link].begin()) : -1;
    }
    return estimates;
}

} // namespace

SketchPools::SketchPools(const Scenario& scenario, const StudyOptions& options, uint64_t stream)
    : m_stream(stream)
{
    m_pools.emplace_back(scenario, options, stream);
}

bool
SketchPools::Grow(const Interval& estimate,
                  const std::optional<double>& precision,
                  const StudyOptions& options,
                  bool& met)
{
    constexpr double MOST_POOLS = 64;
    const double margin = estimate.GetMargin();
    met = !precision || margin <= *precision * estimate.value;
    const size_t had = m_pools.size();
    const double wanted =
        met ? 0
            : std::min(
                  MOST_POOLS,
                  static_cast<double>(had) *
                      std::clamp(std::pow(margin / (*precision * estimate.value), 2), 2.0, 8.0));
    while (static_cast<double>(m_pools.size()) < wanted)
    {
        m_pools.emplace_back(GetFirst().GetScenario(),
                             options,
                             MakeSeed({m_stream, m_pools.size()}));
    }
    return m_pools.size() > had;
}

std::vector<LinkEstimate>
EstimateLinks(const SketchPools& pools,
              const std::vector<FloorLink>& links,
              const std::vector<Station>& relays,
              size_t verdicts,
              const std::function<std::vector<size_t>(size_t)>& getNeighbours,
              const StudyOptions& options)
{
    const auto count = static_cast<double>(pools.GetAll().size());
    std::vector<LinkEstimate> means(links.size());
    double done = 0;
    for (const FloorSketch& sketch : pools.GetAll())
    {
        const auto estimates = EstimateOnPool(sketch,
                                              links,
                                              relays,
                                              verdicts,
                                              getNeighbours,
                                              options.During(done / count, (done + 1) / count));
        for (size_t link = 0; link < links.size(); ++link)
        {
            for (int batch = 0; batch < BATCHES; ++batch)
            {
                means[link].delivery.means.at(batch) +=
                    estimates[link].delivery.means.at(batch) / count;
                means[link].goodputKbps.means.at(batch) +=
                    estimates[link].goodputKbps.means.at(batch) / count;
            }
            means[link].relay = done == 0 ? estimates[link].relay : means[link].relay;
        }
        done += 1;
    }
    return means;
}

} // namespace ns3::uwb
