// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-estimate.h"

#include "uwb-trial-judge.h"

#include "ns3/uwb-threads.h"

namespace ns3::uwb
{

namespace
{

constexpr int BATCHES = FloorSketch::BATCHES;
constexpr int DRAWS = FloorSketch::BATCH_DRAWS;
constexpr size_t MAX_TRIALS = 40000; //!< that are held at a time, but for a single link
constexpr double ALIKE_DELIVERY = 0.1;

/** The sums of a link's differences in a batch. */
struct Differences
{
    double count = 0;
    double delivery = 0;
    double goodputKbps = 0;
};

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

/** What EstimateLinks() works out on one pool. */
struct PoolEstimate
{
    const FloorSketch& sketch;
    const Survey& survey;
    const LinkQuestion& question;
    int step; //!< from each judged draw to the next
    std::vector<LinkEstimate> estimates;
    std::vector<std::array<Differences, BATCHES>> differences;

    /** Sketches a link's batch into its estimate. \return the draws to judge */
    std::vector<ExactTrial> Sketch(size_t link, int batch);

    /** Sketches and judges a batch of some links. */
    void Add(size_t first, size_t count, int batch, const StudyOptions& options);
};

std::vector<ExactTrial>
PoolEstimate::Sketch(size_t link, int batch)
{
    LinkEstimate& estimate = estimates[link];
    std::vector<ExactTrial> trials;
    uint64_t seed = MakeSeed({link, static_cast<uint64_t>(batch)});
    for (const Sight& sight : survey.Look(question.connections[link], batch))
    {
        FloorSketch::Means means =
            sketch.Sketch(sight.scene->FindRoutes(sight.link, question.failed),
                          batch,
                          static_cast<int>(seed % step),
                          step);
        seed = Scramble(seed);
        estimate.delivery.means.at(batch) += sight.weight * means.delivery;
        estimate.goodputKbps.means.at(batch) += sight.weight * means.goodputKbps;
        estimate.hops += sight.weight * means.hops / BATCHES;
        for (const auto& [node, share] : means.uses)
        {
            estimate.uses[node] += static_cast<float>(sight.weight) * share / BATCHES;
        }
        for (FloorSketch::Trial& trial : means.trials)
        {
            trials.push_back(
                {link, sight.weight, sight.scene->GetNeighbourhood(), std::move(trial)});
        }
    }
    return trials;
}

void
PoolEstimate::Add(size_t first, size_t count, int batch, const StudyOptions& options)
{
    const std::string what =
        std::to_string(estimates.size()) + (estimates.size() == 1 ? " link" : " links");
    std::vector<std::vector<ExactTrial>> byLink(count);
    RunWithProgress(
        count,
        options.jobs,
        [&](size_t i) { byLink[i] = Sketch(first + i, batch); },
        [&](double share) { options.Tell(0.3 * share, what); });
    std::vector<std::vector<ExactTrial>> byDraw(DRAWS);
    for (std::vector<ExactTrial>& trials : byLink)
    {
        for (ExactTrial& trial : trials)
        {
            byDraw[trial.sketched.draw].push_back(std::move(trial));
        }
    }
    RunWithProgress(
        DRAWS,
        options.jobs,
        [&](size_t draw) { JudgeTrials(sketch, byDraw[draw], question.memo); },
        [&](double share) { options.Tell(0.3 + 0.7 * share, what); });
    for (const auto& ofDraw : byDraw)
    {
        for (const ExactTrial& trial : ofDraw)
        {
            Differences& sum = differences[trial.link].at(batch);
            sum = {sum.count + trial.weight,
                   sum.delivery + trial.weight * (trial.delivery - trial.sketched.delivery),
                   sum.goodputKbps +
                       trial.weight * (trial.goodputKbps - trial.sketched.goodputKbps)};
        }
    }
}

/** \return about how many frames a draw of the links takes, by a few of them */
double
GuessHops(const Survey& survey, const LinkQuestion& question)
{
    constexpr size_t SAMPLES = 32;
    const size_t links = question.connections.size();
    double sum = 0;
    for (size_t i = 0; i < std::min(SAMPLES, links); ++i)
    {
        const Sight sight =
            survey.Look(question.connections[i * links / std::min(SAMPLES, links)], 0)[0];
        sum += static_cast<double>(sight.scene->FindRoutes(sight.link).routes.back().size());
    }
    return sum / static_cast<double>(std::min(SAMPLES, links));
}

std::vector<LinkEstimate>
EstimateOnPool(const FloorSketch& sketch,
               const Survey& survey,
               const LinkQuestion& question,
               const StudyOptions& options)
{
    const size_t links = question.connections.size();
    size_t sights = 0;
    for (const Connection& connection : question.connections)
    {
        sights += survey.IsSteady(connection) ? 1 : survey.GetScenes(0).size();
    }
    // Draws of a traced channel differ in their tails alone, so fewer tell as much.
    const auto judged = static_cast<size_t>(
        std::ceil(static_cast<double>(question.verdicts) / GuessHops(survey, question) /
                  (sketch.GetSource().CountEnsembles() == 0 ? 2 : 1)));
    PoolEstimate pool{
        sketch,
        survey,
        question,
        static_cast<int>(std::clamp<size_t>(sights * BATCHES * DRAWS / judged, 1, DRAWS)),
        std::vector<LinkEstimate>(links),
        std::vector<std::array<Differences, BATCHES>>(links)};
    const size_t parts = sights * (DRAWS / pool.step) / MAX_TRIALS + 1;
    const size_t size = (links + parts - 1) / parts;
    for (int batch = 0; batch < BATCHES; ++batch)
    {
        for (size_t first = 0; first < links; first += size)
        {
            const auto getShare = [&](size_t done) {
                return (batch + static_cast<double>(done) / static_cast<double>(links)) / BATCHES;
            };
            const size_t end = std::min(first + size, links);
            pool.Add(first, end - first, batch, options.During(getShare(first), getShare(end)));
        }
    }
    Correct(pool.estimates, pool.differences, question.getNeighbours);
    return pool.estimates;
}

} // namespace

std::vector<size_t>
LinkEstimate::ListBusyRelays() const
{
    constexpr float MIN_USE = 0.1;
    std::vector<size_t> busy;
    for (const auto& [node, share] : uses)
    {
        if (share >= MIN_USE)
        {
            busy.push_back(node);
        }
    }
    std::stable_sort(busy.begin(), busy.end(), [this](size_t a, size_t b) {
        return uses.at(a) > uses.at(b);
    });
    return busy;
}

SketchPools::SketchPools(const Scenario& scenario,
                         const StudyOptions& options,
                         uint64_t stream,
                         const Sampling& sampling)
    : m_stream(stream),
      m_sampling(sampling)
{
    m_pools.emplace_back(scenario, options, stream);
}

bool
SketchPools::Grow(const Interval& estimate,
                  const std::optional<double>& precision,
                  const StudyOptions& options,
                  bool& met)
{
    constexpr double MAX_POOLS = 64;
    const double margin = estimate.GetMargin();
    met = !precision || margin <= *precision * estimate.value;
    const size_t had = m_pools.size();
    const double wanted =
        met ? 0
            : std::min(
                  MAX_POOLS,
                  static_cast<double>(had) *
                      std::clamp(std::pow(margin / (*precision * estimate.value), 2), 2.0, 8.0));
    while (static_cast<double>(m_pools.size()) < wanted)
    {
        m_pools.emplace_back(GetFirst().GetScenario(),
                             options,
                             MakeSeed({m_stream, m_pools.size()}),
                             &GetFirst());
    }
    return m_pools.size() > had;
}

std::vector<LinkEstimate>
EstimateLinks(const SketchPools& pools,
              const Scenario& scenario,
              const LinkQuestion& question,
              const StudyOptions& options)
{
    const auto count = static_cast<double>(pools.GetAll().size());
    std::vector<LinkEstimate> means(question.connections.size());
    double done = 0;
    for (const FloorSketch& sketch : pools.GetAll())
    {
        const Survey survey(sketch, scenario, pools.GetSampling(), options.seed);
        const auto estimates = EstimateOnPool(sketch,
                                              survey,
                                              question,
                                              options.During(done / count, (done + 1) / count));
        for (size_t link = 0; link < means.size(); ++link)
        {
            for (int batch = 0; batch < BATCHES; ++batch)
            {
                means[link].delivery.means.at(batch) +=
                    estimates[link].delivery.means.at(batch) / count;
                means[link].goodputKbps.means.at(batch) +=
                    estimates[link].goodputKbps.means.at(batch) / count;
            }
            means[link].hops += estimates[link].hops / count;
            for (const auto& [node, share] : estimates[link].uses)
            {
                means[link].uses[node] += share / static_cast<float>(count);
            }
        }
        done += 1;
    }
    return means;
}

} // namespace ns3::uwb
