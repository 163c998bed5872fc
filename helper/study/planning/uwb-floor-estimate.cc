// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-estimate.h"

#include "ns3/uwb-frame-judge.h"
#include "ns3/uwb-threads.h"

namespace ns3::uwb
{

namespace
{

constexpr int BATCHES = FloorSketch::BATCHES;
constexpr int DRAWS = FloorSketch::BATCH_DRAWS;
constexpr double MIN_USE = 0.1;
constexpr double ALIKE_DELIVERY = 0.1;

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

using DrawnLinks = std::map<std::tuple<size_t, int, int, uint64_t>, std::shared_ptr<const Link>>;

/** \param links those that are drawn already \return a frame's hop */
Hop
DrawHop(const RaySource& source, const FloorSketch::Frame::Leg& leg, DrawnLinks& links)
{
    auto& link = links[{leg.path.ensemble, leg.shape.tx, leg.shape.rx, leg.seed}];
    if (!link)
    {
        link = std::make_shared<Link>(source.Draw(leg.path, leg.ends, leg.shape, leg.seed),
                                      leg.shape.tx);
    }
    return {link, true, leg.shape.rx, leg.cn0Hz};
}

/** \return the C/N0 that hellos tell of a frame's hop */
double
FindHeardHz(const FloorSketch& sketch,
            const FloorSketch::Frame& frame,
            size_t hop,
            DrawnLinks& links)
{
    const FloorSketch::Frame::Leg& leg = frame.hops[hop];
    if (!std::isnan(leg.heardHz))
    {
        return leg.heardHz;
    }
    const RaySource& source = sketch.GetSource();
    const auto draw = [&](uint64_t seed) {
        return source.Draw(leg.path, leg.ends, leg.shape, seed);
    };
    return leg.cn0Hz * leg.shape.rx *
           FindHeardShare(*leg.radio,
                          DrawHop(source, leg, links).GetRays(leg.shape.tx),
                          leg.seed,
                          draw);
}

/** \return a frame's route through some of its candidates */
Route
FindRoute(const RaySource& source,
          const FloorSketch::Frame& frame,
          const Relays& relays,
          DrawnLinks& links)
{
    const auto take = [&](size_t hop) { return DrawHop(source, frame.hops[hop], links); };
    Route route{frame.hops[0].seed, take(0)};
    for (const size_t k : relays)
    {
        route.relays.push_back({take(2 * k + 1), take(2 * k + 2), frame.offsetsNs[k]});
    }
    return route;
}

/** \return the candidates, from 0, that the network would choose for a frame */
Relays
ChooseRelays(const FloorSketch& sketch,
             const FloorSketch::Frame& frame,
             RelayChooser& chooser,
             DrawnLinks& links)
{
    const Selection selection = sketch.GetScenario().network.cooperation.selection;
    const auto getKnownHz = [&](size_t hop) {
        const FloorSketch::Frame::Leg& leg = frame.hops[hop];
        return selection == Selection::GENIE ? leg.cn0Hz * leg.shape.rx
                                             : FindHeardHz(sketch, frame, hop, links);
    };
    Relays all(frame.hops.size() / 2);
    std::iota(all.begin(), all.end(), 0);
    if (selection == Selection::FIXED || all.empty())
    {
        return all; // the sketch has listed no more than RelayChooser::CountFixed()
    }
    RelayChooser::Knowledge known{sketch.GetBytes(), getKnownHz(0)};
    for (const ShortAddress k : all)
    {
        known.candidates.push_back({k, getKnownHz(2 * k + 1), getKnownHz(2 * k + 2)});
    }
    const auto getRoute = [&](const Relays& relays) {
        return FindRoute(sketch.GetSource(), frame, relays, links);
    };
    return selection == Selection::GENIE ? chooser.ChooseByGenie(known, getRoute)
                                         : chooser.ChooseByHearing(known);
}

/** Judges the trials of one draw, which share their rays and often their receivers. */
void
JudgeTrials(const FloorSketch& sketch, std::vector<ExactTrial>& trials)
{
    DrawnLinks links;
    std::map<const Radio*, RelayChooser> choosers;
    for (ExactTrial& trial : trials)
    {
        const FloorSketch::Frame& frame = trial.frame;
        RelayChooser& chooser = choosers.try_emplace(frame.radio.get(), frame.radio).first->second;
        const Relays relays = ChooseRelays(sketch, frame, chooser, links);
        const bool adapts = frame.radio->GetSlowdowns().size() > 1;
        const Mode mode{Rate::DATA,
                        relays.size(),
                        adapts ? chooser.ChooseSlowdown(sketch.GetBytes(),
                                                        FindHeardHz(sketch, frame, 0, links),
                                                        relays)
                               : 1};
        const Route route = FindRoute(sketch.GetSource(), frame, relays, links);
        Rng rng(MakeSeed({route.hopping, trial.link}));
        const Fidelity fidelity = sketch.GetScenario().network.verdict.fidelity;
        trial.delivery =
            FrameJudge(frame.radio, sketch.GetBytes(), mode, route.hopping, fidelity, rng)
                .EstimateDelivery(route);
        trial.goodputKbps = trial.delivery * sketch.GetKbps(*frame.radio, mode);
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
    // Draws of a traced channel differ in their tails alone, so fewer tell as much.
    const size_t judged = sketch.GetSource().CountEnsembles() == 0 ? (verdicts + 1) / 2 : verdicts;
    const int step =
        static_cast<int>(std::clamp<size_t>(links.size() * BATCHES * DRAWS / judged, 1, DRAWS));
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
        const auto maximum = std::max_element(uses[link].begin(), uses[link].end());
        estimates[link].relay =
            *maximum >= MIN_USE * BATCHES ? static_cast<int>(maximum - uses[link].begin()) : -1;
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
