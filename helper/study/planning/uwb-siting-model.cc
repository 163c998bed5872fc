// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-siting-model.h"

#include "uwb-bridge.h"

#include "ns3/uwb-threads.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr size_t SEARCHED_CELLS = 200;
constexpr size_t SEARCHED_SIGHTS = 12; //!< of all flows that move, in a batch
constexpr size_t FEW_TARGETS = 8;
constexpr double SOFTNESS =
    0.25; //!< of the edge between served and not, in the logarithm of the loss
constexpr double HARMLESS =
    3e-3; //!< of the loss that is allowed; a link that loses less needs no help

/** \return each index below a count once, as i rises, in an order that soon comes near all */
size_t
Scatter(size_t i, size_t count)
{
    auto stride =
        static_cast<size_t>(0.381966 * static_cast<double>(count)) + 1; // the golden angle
    while (std::gcd(stride, count) != 1)
    {
        ++stride;
    }
    return i * stride % count;
}

} // namespace

SitingModel::SitingModel(const PlacementGoal& goal,
                         const std::vector<RelaySite>& sites,
                         const StudyOptions& study)
    : m_goal(goal),
      m_sites(sites),
      m_sketch(goal.scenario, study, 0),
      m_survey(m_sketch,
               goal.scenario,
               goal.GetSampling(
                   std::max(SEARCHED_SIGHTS, std::min<size_t>(4 * goal.scenario.flows.size(), 48))),
               study.seed)
{
    const bool area = goal.objective == Objective::AREA;
    const std::vector<Connection> connections =
        area ? goal.GetArea(goal.share ? PlacementObjective::SCORED_CELLS : SEARCHED_CELLS)
                   .connections
             : ListConnections(goal.scenario);
    const size_t directions = area ? 2 : 1;
    m_targets.resize(connections.size() / directions);
    const bool alike = m_survey.IsSteady({});
    std::map<const Scene*, size_t> indices;
    for (size_t link = 0; link < connections.size(); ++link)
    {
        const bool steady = m_survey.IsSteady(connections[link]);
        const int batches = steady ? 1 : FloorSketch::BATCHES;
        for (int batch = 0; batch < batches; ++batch)
        {
            for (const Sight& sight : m_survey.Look(connections[link], batch))
            {
                const Scene* scene = alike ? m_survey.GetScenes(0).data() : sight.scene;
                const auto [index, fresh] = indices.try_emplace(scene, indices.size());
                if (fresh)
                {
                    m_scenes.push_back(scene);
                }
                m_targets[link / directions].push_back({sight.link,
                                                        index->second,
                                                        sight.weight / batches,
                                                        link % directions,
                                                        steady ? -1 : batch});
            }
        }
    }
}

std::vector<RelaySite>
SitingModel::Locate(const Siting& siting) const
{
    std::vector<RelaySite> relays(siting.size());
    std::transform(siting.begin(), siting.end(), relays.begin(), [&](size_t site) {
        return m_sites[site];
    });
    return relays;
}

bool
SitingModel::Holds(const Siting& siting, size_t site) const
{
    return std::any_of(siting.begin(), siting.end(), [&](size_t other) {
        return m_sites[other].position == m_sites[site].position;
    });
}

int
SitingModel::CountBatches(bool rough) const
{
    // The more targets there are, the more their errors even out.
    const size_t draws = m_goal.objective == Objective::AREA && !m_goal.share ? 800 : 64;
    const auto full =
        static_cast<int>(std::clamp<size_t>(draws / m_targets.size(), 1, FloorSketch::BATCHES));
    return rough ? (full + 3) / 4 : full;
}

double
SitingModel::GetEffort() const
{
    double sketches = 0;
    for (const Target& target : m_targets)
    {
        for (const Probe& probe : target)
        {
            sketches += probe.direction > 0 ? 0 : probe.batch < 0 ? CountBatches(true) : 1;
        }
    }
    return sketches * (m_goal.scenario.network.cooperation.CountHops() > 1 ? 4 : 1) *
           (m_goal.survives ? 3 : 1);
}

double
SitingModel::FindBestChance(const Probe& probe) const
{
    const FloorLink& link = probe.link;
    const bool stores = m_goal.scenario.network.cooperation.CountHops() > 1;
    // As if all of a frame's relays were as good as its best, and each had a shadow of its own.
    const float bonus =
        link.size.ease + std::log(static_cast<float>(1 + link.from.radio->GetRelayCounts().back()));
    const auto getChance = [](float cost) { return std::exp(-static_cast<double>(cost)); };
    std::array<std::multiset<double>, 2> best; // of the first link and the last, or of both at once
    const double direct = getChance(LinkCosts(m_sketch, link.from, link.to, bonus).direct);
    double chance = direct;
    for (size_t i = 0; i < m_sites.size() && chance < 0.999; ++i)
    {
        const RelaySite& site = m_sites[Scatter(i, m_sites.size())];
        if (site.piconet != link.from.piconet)
        {
            continue;
        }
        const Station relay =
            m_scenes[probe.scene]->Locate(Terminal{NO_NODE, site.position, site.piconet});
        const LinkCosts first(m_sketch, link.from, relay, bonus);
        const LinkCosts last(m_sketch, relay, link.to, bonus);
        const double both = getChance(first.toRelay + last.fromRelay);
        const std::array chances{stores ? getChance(std::min(first.direct, first.toRelay)) : both,
                                 stores ? getChance(std::min(last.direct, last.fromRelay)) : both};
        chance = 1;
        for (size_t end = 0; end < 2; ++end)
        {
            best[end].insert(chances[end]);
            if (best[end].size() > MAX_PLACED)
            {
                best[end].erase(best[end].begin());
            }
            chance = std::min(
                chance,
                1 - std::accumulate(best[end].begin(),
                                    best[end].end(),
                                    1 - direct,
                                    [](double loss, double one) { return loss * (1 - one); }));
        }
    }
    return chance;
}

std::vector<size_t>
SitingModel::ListUnreachable(const StudyOptions& study) const
{
    std::vector<double> chances(m_targets.size());
    RunWithProgress(
        m_targets.size(),
        study.jobs,
        [&](size_t target) {
            for (const Probe& probe : m_targets[target])
            {
                chances[target] += probe.direction == 0 ? probe.weight * FindBestChance(probe) : 0;
            }
        },
        [&](double share) { study.Tell(share, "looking for what is out of reach"); });
    std::vector<size_t> unreachable;
    for (size_t target = 0; target < chances.size(); ++target)
    {
        // The search's few moments may miss by some.
        if (chances[target] < m_goal.delivery * (m_targets[target][0].batch < 0 ? 0.95 : 0.85))
        {
            unreachable.push_back(target);
        }
    }
    return unreachable;
}

SitingModel::Step::Step(const SitingModel& model,
                        const Siting& others,
                        bool rough,
                        const StudyOptions& study)
    : m_model(model),
      m_others(others),
      m_rough(rough),
      m_scenes(Build(others)),
      m_standings(model.m_targets.size())
{
    RunInThreads(
        m_standings.size(),
        study.jobs,
        [&](size_t target) { m_standings[target] = Assess(model.m_targets[target], m_scenes); },
        [&] { study.Tell(0, "searching " + std::to_string(model.m_sites.size()) + " sites"); });
    for (size_t target = 0; target < m_standings.size(); ++target)
    {
        Add(m_tally, m_standings[target], 1);
        const auto wants = [](const Case& one) {
            return std::any_of(one.states.begin(), one.states.end(), [](const State& state) {
                return state.graph != nullptr;
            });
        };
        if (std::any_of(m_standings[target].begin(), m_standings[target].end(), wants))
        {
            m_wanting[model.m_targets[target][0].link.from.piconet].push_back(target);
        }
    }
}

std::vector<Scene>
SitingModel::Step::Build(const Siting& siting) const
{
    std::vector<Scene> scenes;
    scenes.reserve(m_model.m_scenes.size());
    for (const Scene* scene : m_model.m_scenes)
    {
        std::vector<Station> relays;
        for (const RelaySite& site : m_model.Locate(siting))
        {
            Station relay = scene->Locate(Terminal{NO_NODE, site.position, site.piconet});
            relay.node = m_model.m_goal.scenario.nodes.size() + relays.size();
            relays.push_back(relay);
        }
        scenes.push_back(scene->WithRelays(relays));
    }
    return scenes;
}

SitingModel::Step::State
SitingModel::Step::Assess(const Probe& probe,
                          const Scene& scene,
                          size_t failed,
                          std::set<size_t>& used) const
{
    const PlacementGoal& goal = m_model.m_goal;
    // The two directions differ little, so a rough look takes one.
    if (probe.direction > 0 && m_rough)
    {
        return {};
    }
    auto graph = std::make_shared<const LinkGraph>(scene.GetGraph(probe.link, failed));
    if (graph->IsSafe() && goal.delivery <= 0.99)
    {
        return {};
    }
    RouteSet routes = goal.scenario.network.cooperation.CountHops() > 1
                          ? graph->ListRoutes()
                          : scene.FindRoutes(probe.link, failed);
    State state{0, std::exchange(routes.scheduled, 1), graph->GetCost() + graph->GetScheduleCost()};
    const int batches = probe.batch >= 0 ? 1 : m_model.CountBatches(m_rough);
    for (int batch = 0; batch < batches; ++batch)
    {
        const FloorSketch::Means means =
            m_model.m_sketch.Sketch(routes, std::max(batch, probe.batch));
        state.data += means.delivery / batches;
        for (const auto& [node, share] : means.uses)
        {
            used.insert(node);
        }
    }
    if (1 - state.data * state.scheduled > HARMLESS * (1 - goal.delivery))
    {
        state.graph = std::move(graph);
    }
    return state;
}

SitingModel::Step::Standing
SitingModel::Step::Assess(const Target& target, const std::vector<Scene>& scenes) const
{
    Standing standing{{NO_NODE}};
    std::vector<std::set<size_t>> used(target.size());
    std::set<size_t> all;
    for (size_t i = 0; i < target.size(); ++i)
    {
        standing[0].states.push_back(Assess(target[i], scenes[target[i].scene], NO_NODE, used[i]));
        all.insert(used[i].begin(), used[i].end());
    }
    for (const size_t failed : m_model.m_goal.survives ? all : std::set<size_t>())
    {
        Case without{failed, standing[0].states};
        std::set<size_t> ignored;
        for (size_t i = 0; i < target.size(); ++i)
        {
            if (used[i].count(failed) > 0)
            {
                without.states[i] = Assess(target[i], scenes[target[i].scene], failed, ignored);
            }
        }
        standing.push_back(std::move(without));
    }
    for (Case& one : standing)
    {
        one.utility = GetUtility(target, one.states);
    }
    return standing;
}

double
SitingModel::Step::GetLoss(const Target& target, const std::vector<State>& states)
{
    std::array<double, 2> losses{};
    for (size_t i = 0; i < target.size(); ++i)
    {
        losses[target[i].direction] +=
            target[i].weight * (1 - states[i].data * states[i].scheduled);
    }
    return std::max(losses[0], losses[1]);
}

double
SitingModel::Step::GetUtility(const Target& target, const std::vector<State>& states) const
{
    const PlacementGoal& goal = m_model.m_goal;
    const double loss = GetLoss(target, states);
    // Where one relay is too few to bring any frame through, this still shows the way.
    double far = 0;
    for (size_t i = 0; i < target.size(); ++i)
    {
        far += target[i].direction == 0 ? target[i].weight * states[i].cost / (states[i].cost + 20)
                                        : 0;
    }
    const double excess = loss / (1 - goal.delivery);
    const double soft = 1 / (1 + std::pow(excess, 1 / SOFTNESS));
    if (goal.share)
    {
        return 0.35 * (excess <= 1 ? 1 : 0) + 0.35 * soft + 0.27 * (1 - loss) + 0.03 * (1 - far);
    }
    return (goal.objective == Objective::AREA ? soft : 1 - loss) - 1e-3 * far;
}

void
SitingModel::Step::Add(Tally& tally, const Standing& standing, double sign) const
{
    tally.whole += sign * standing[0].utility;
    for (size_t i = 1; i < standing.size(); ++i)
    {
        tally.lost.at(standing[i].failed - m_model.m_goal.scenario.nodes.size()) +=
            sign * (standing[0].utility - standing[i].utility);
    }
}

double
SitingModel::Step::Sum(const Tally& tally, bool added) const
{
    const size_t relays = m_others.size() + (added ? 1 : 0);
    double sum = tally.whole;
    if (m_model.m_goal.survives && relays > 0)
    {
        // The worst failure counts most, but alone it would not tell a search where to begin.
        const auto* end = tally.lost.begin() + relays;
        sum -= 0.5 * *std::max_element(tally.lost.begin(), end) +
               0.3 * std::accumulate(tally.lost.begin(), end, 0.0) / static_cast<double>(relays);
    }
    return sum / static_cast<double>(m_standings.size());
}

double
SitingModel::Step::GetServed() const
{
    Tally tally;
    for (size_t target = 0; target < m_standings.size(); ++target)
    {
        Standing standing = m_standings[target];
        for (Case& one : standing)
        {
            one.utility =
                GetLoss(m_model.m_targets[target], one.states) <= 1 - m_model.m_goal.delivery ? 1
                                                                                              : 0;
        }
        Add(tally, standing, 1);
    }
    return (tally.whole - *std::max_element(tally.lost.begin(), tally.lost.end())) /
           static_cast<double>(m_standings.size());
}

size_t
SitingModel::Step::CountWanting() const
{
    size_t count = 0;
    for (const auto& [piconet, targets] : m_wanting)
    {
        for (const size_t target : targets)
        {
            count += m_model.m_targets[target].size() * m_standings[target].size();
        }
    }
    return count;
}

Siting
SitingModel::Step::Bridge(const StudyOptions& study) const
{
    constexpr size_t TRIES = 3;
    const size_t most = m_model.m_sketch.GetSource().CountEnsembles() == 0 ? 150 : 1000;
    std::multimap<float, std::pair<const Probe*, size_t>> broken; // with the relay that fails
    for (size_t target = 0; target < m_standings.size(); ++target)
    {
        for (const Case& one : m_standings[target])
        {
            const auto worst =
                std::max_element(one.states.begin(),
                                 one.states.end(),
                                 [](const auto& a, const auto& b) { return a.cost < b.cost; });
            if (worst->cost > LinkCosts::BROKEN)
            {
                broken.insert(
                    {worst->cost,
                     {&m_model.m_targets[target][worst - one.states.begin()], one.failed}});
            }
        }
    }
    const std::vector<RelaySite>& sites = m_model.m_sites;
    auto next = broken.begin();
    for (size_t tries = 0; tries < TRIES && next != broken.end(); ++tries, ++next)
    {
        const auto& [probe, failed] = next->second;
        const Scene& scene = m_scenes[probe->scene];
        const int piconet = probe->link.from.piconet;
        std::vector<Station> relays = scene.GetMesh(piconet).GetRelays();
        relays.erase(
            std::remove_if(relays.begin(),
                           relays.end(),
                           [gone = failed](const Station& relay) { return relay.node == gone; }),
            relays.end());
        Siting some;
        std::vector<Station> candidates;
        for (size_t i = 0; i < sites.size() && some.size() < most; ++i)
        {
            const size_t site = Scatter(i + tries * most, sites.size());
            if (sites[site].piconet == piconet && !m_model.Holds(m_others, site))
            {
                some.push_back(site);
                candidates.push_back(
                    scene.Locate(Terminal{NO_NODE, sites[site].position, piconet}));
            }
        }
        Siting added = FindBridge(m_model.m_sketch, probe->link, relays, candidates, study);
        for (size_t& site : added)
        {
            site = some[site];
        }
        if (!added.empty())
        {
            return added;
        }
    }
    return {};
}

template <class Visit>
void
SitingModel::Step::Try(size_t site, const Visit& visit) const
{
    const RelaySite& place = m_model.m_sites[site];
    const auto wanting = m_wanting.find(place.piconet);
    if (wanting == m_wanting.end())
    {
        return;
    }
    std::map<std::pair<size_t, float>, LinkGraph::Newcomer> newcomers; // by scene and ease
    for (const size_t target : wanting->second)
    {
        visit(target, [&](const Case& one, size_t probe) -> std::optional<LinkGraph::Gain> {
            const State& state = one.states[probe];
            if (!state.graph)
            {
                return std::nullopt;
            }
            const size_t index = m_model.m_targets[target][probe].scene;
            const std::pair key(index, state.graph->GetEase());
            auto newcomer = newcomers.find(key);
            if (const Scene& scene = m_scenes[index]; newcomer == newcomers.end())
            {
                newcomer =
                    newcomers
                        .try_emplace(key,
                                     scene.GetMesh(place.piconet),
                                     scene.Locate(Terminal{NO_NODE, place.position, place.piconet}),
                                     key.second)
                        .first;
            }
            return state.graph->Try(newcomer->second);
        });
    }
}

double
SitingModel::Step::Guess(size_t site) const
{
    Tally tally = m_tally;
    std::vector<State> states;
    Try(site, [&](size_t target, const auto& offer) {
        const Standing& standing = m_standings[target];
        double whole = 0;
        for (const Case& one : standing)
        {
            states.clear();
            for (size_t probe = 0; probe < one.states.size(); ++probe)
            {
                const State& had = one.states[probe];
                State& state = states.emplace_back(State{had.data, had.scheduled, had.cost});
                if (const auto gain = offer(one, probe))
                {
                    // A way of its own is a further chance, as far as its shadows are its own. One
                    // that shares relays replaces theirs.
                    const float cost = had.graph->GetCost();
                    const double own = -std::expm1(-gain->alone);
                    const double loss = std::min(own, 1 - had.data) *
                                        std::pow(std::max(own, 1 - had.data), 1 - gain->shared);
                    state.data =
                        std::max<double>(1 - loss, gain->any < cost ? std::exp(-gain->any) : 0);
                    state.scheduled = std::max<double>(had.scheduled, std::exp(-gain->schedule));
                    state.cost = std::min(cost, gain->any) + gain->schedule;
                }
            }
            const double gained = GetUtility(m_model.m_targets[target], states) - one.utility;
            if (one.failed == NO_NODE)
            {
                whole = gained;
                tally.whole += gained;
                tally.lost.at(m_others.size()) += gained;
            }
            else
            {
                tally.lost.at(one.failed - m_model.m_goal.scenario.nodes.size()) += whole - gained;
            }
        }
    });
    return Sum(tally, true);
}

double
SitingModel::Step::Score(size_t site) const
{
    Siting siting = m_others;
    siting.push_back(site);
    const std::vector<Scene> scenes = Build(siting);
    const bool many = m_standings.size() > FEW_TARGETS;
    Tally tally = m_tally;
    Try(site, [&](size_t target, const auto& offer) {
        bool helps = false;
        for (const Case& one : m_standings[target])
        {
            for (size_t probe = 0; !helps && probe < one.states.size(); ++probe)
            {
                const auto gain = offer(one, probe);
                if (!gain)
                {
                    continue;
                }
                // Where many links want help, a route that is no better than theirs is not
                // sketched.
                const State& had = one.states[probe];
                const float cost = had.graph->GetCost();
                helps = (many ? gain->alone : gain->any) < 2 * LinkCosts::BROKEN ||
                        std::min(gain->any, cost) + gain->schedule <
                            had.cost * (many && had.cost < LinkCosts::BROKEN ? 0.9 : 0.9999);
            }
        }
        if (helps)
        {
            Add(tally, m_standings[target], -1);
            Add(tally, Assess(m_model.m_targets[target], scenes), 1);
        }
    });
    return Sum(tally, true);
}

} // namespace ns3::uwb
