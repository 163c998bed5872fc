// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-trajectory.h"

#include "uwb-trajectory-search.h"

#include "ns3/uwb-scenario-movers.h"
#include "ns3/uwb-threads.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t TRAJECTORY_VERDICTS = 16000;
constexpr size_t FINALIST_VERDICTS = 4000;
constexpr double NEGLIGIBLE_DELIVERY = 0.001; //!< which is not worth a longer drive

Scenario
WithTracks(Scenario scenario, const std::vector<Vehicle>& vehicles, const FleetTracks& tracks)
{
    for (size_t i = 0; i < vehicles.size(); ++i)
    {
        Scenario::Node& node = scenario.nodes[vehicles[i].node];
        node.track = tracks[i];
        node.config.mobility = Mobility::NONE;
        node.config.follow.clear();
    }
    return scenario;
}

/** Judges tracks for the vehicles, all on the same draws and moments. */
class TrackJury
{
  public:
    TrackJury(const Scenario& scenario,
              const std::vector<Vehicle>& vehicles,
              const SketchPools& pools,
              size_t verdicts)
        : m_scenario(scenario),
          m_vehicles(vehicles),
          m_pools(pools),
          m_question{ListConnections(scenario), verdicts}
    {
    }

    /** \param tracks none if the vehicles relay nothing \return an estimate for each flow */
    const std::vector<LinkEstimate>& Estimate(const FleetTracks& tracks, const StudyOptions& study)
    {
        // A relay that never moves is the same however its track says so.
        FleetTracks plain = tracks;
        for (Track& track : plain)
        {
            while (track.size() > 1 && track.back().position == track[track.size() - 2].position)
            {
                track.pop_back();
            }
        }
        for (const auto& [known, estimates] : m_known)
        {
            if (known == plain)
            {
                return estimates;
            }
        }
        Scenario scenario = plain.empty() ? m_scenario : WithTracks(m_scenario, m_vehicles, plain);
        for (const Vehicle& vehicle : m_vehicles)
        {
            scenario.nodes[vehicle.node].role.relay = !plain.empty();
        }
        return m_known.emplace_back(plain, EstimateLinks(m_pools, scenario, m_question, study))
            .second;
    }

  private:
    const Scenario& m_scenario;
    const std::vector<Vehicle>& m_vehicles;
    const SketchPools& m_pools;
    LinkQuestion m_question;
    std::deque<std::pair<FleetTracks, std::vector<LinkEstimate>>> m_known;
};

/** \return the finalist that the PHY's own model likes best; of equal ones, that which drives least
 */
FleetTracks
PickFinalist(const TrajectoryObjective& objective,
             const TrajectoryFinalists& finalists,
             const SketchPools& pools,
             const StudyOptions& study)
{
    /** One that is in the running. */
    struct Entrant
    {
        const FleetTracks* tracks;
        double score;
        double lengthM;
    };

    TrackJury jury(objective.GetScenario(), objective.GetVehicles(), pools, FINALIST_VERDICTS);
    std::vector<Entrant> entrants;
    for (const FleetTracks* tracks :
         {&finalists.moving, &finalists.parked, &finalists.staying, &finalists.given})
    {
        double lengthM = 0;
        bool fit = true;
        for (size_t i = 0; i < tracks->size(); ++i)
        {
            const Track& track = (*tracks)[i];
            lengthM += MeasureTrackM(track);
            fit = fit && !track.empty() &&
                  objective.GetCrowding(objective.ListOthers(objective.GetSteps(), *tracks, i),
                                        track.back().position) == 0;
        }
        if (fit || entrants.empty())
        {
            const auto done = static_cast<double>(entrants.size());
            const auto& estimates = jury.Estimate(*tracks, study.During(done / 4, (done + 1) / 4));
            entrants.push_back({tracks, GetMeanDelivery(estimates).get(-1), lengthM});
        }
    }
    const double enough = std::max_element(entrants.begin(),
                                           entrants.end(),
                                           [](auto& a, auto& b) { return a.score < b.score; })
                              ->score -
                          NEGLIGIBLE_DELIVERY;
    return *std::min_element(entrants.begin(), entrants.end(), [=](auto& a, auto& b) {
                return std::pair(a.score < enough, a.lengthM) <
                       std::pair(b.score < enough, b.lengthM);
            })->tracks;
}

std::vector<TrajectoryResult::Stretch>
SketchOverTime(const SketchPools& pools, const Scenario& scenario, const StudyOptions& study)
{
    const FloorSketch& sketch = pools.GetFirst();
    const Survey survey(sketch, scenario, pools.GetSampling(), study.seed);
    std::vector<TrajectoryResult::Stretch> stretches(survey.GetScenes(0).size());
    RunWithProgress(
        stretches.size(),
        study.jobs,
        [&](size_t i) {
            const Snapshot& stretch = survey.GetScenes(0)[i].GetSnapshot();
            double sum = 0;
            double weights = 0;
            for (const Connection& flow : ListConnections(scenario))
            {
                const double weight = stretch.OverlapS(flow.startS, flow.stopS);
                for (int batch = 0; weight > 1e-9 && batch < FloorSketch::BATCHES; ++batch)
                {
                    const Scene& scene = survey.GetScenes(batch)[i];
                    sum += weight *
                           sketch.Sketch(scene.FindRoutes(scene.Locate(flow)), batch).delivery;
                    weights += weight;
                }
            }
            stretches[i] = {stretch.fromS, stretch.toS, weights > 0 ? sum / weights : NAN};
        },
        [&](double share) { study.Tell(share, "following the run"); });
    return stretches;
}

/** Fills in all of a result that comes from fresh draws. */
void
ScoreTracks(const Scenario& scenario,
            const std::vector<Vehicle>& vehicles,
            const Sampling& sampling,
            const std::optional<double>& precision,
            const StudyOptions& study,
            TrajectoryResult& result)
{
    FleetTracks planned;
    FleetTracks parked;
    FleetTracks placed;
    FleetTracks given;
    FleetTracks staying;
    const FleetTracks none;
    for (const TrajectoryResult::Relay& relay : result.relays)
    {
        planned.push_back(relay.planned);
        parked.push_back(relay.parked);
        placed.push_back({{0, relay.parked.back().position}});
        given.push_back(scenario.nodes[relay.node].track);
        staying.push_back({relay.planned[0]});
    }
    SketchPools pools(scenario, study.During(0, 0.05), 1, sampling);
    std::optional<TrackJury> jury;
    FloorScore best;
    do
    {
        jury.emplace(scenario, vehicles, pools, TRAJECTORY_VERDICTS);
        const std::vector<LinkEstimate>& estimates =
            jury->Estimate(planned, study.During(0.05, 0.2));
        best = GetMeanDelivery(estimates);
        result.score = best.GetInterval();
        result.flows = ListOutcomes(estimates, study.delivery);
    } while (pools.Grow(result.score, precision, study.During(0, 0.05), result.converged));

    double done = 0.2;
    const auto compare = [&](const FleetTracks& tracks) -> TrajectoryResult::Rival {
        done += 0.14;
        const FloorScore own =
            GetMeanDelivery(jury->Estimate(tracks, study.During(done - 0.14, done)));
        return {own.GetInterval(), GetBatchInterval(FloorSketch::BATCHES, [&](int batch) {
                    return best.get(batch) - own.get(batch);
                })};
    };
    result.parked = compare(parked);
    result.placed = compare(placed);
    result.given = compare(given);
    result.staying = compare(staying);
    result.without = compare(none);
    result.loads = FindLoads(pools, result.scenario, study);
    result.overTime = {
        {"planned", SketchOverTime(pools, result.scenario, study.During(0.9, 0.93))},
        {"parked",
         SketchOverTime(pools, WithTracks(scenario, vehicles, parked), study.During(0.93, 0.96))},
        {"given", SketchOverTime(pools, scenario, study.During(0.96, 1))}};
}

} // namespace

const ParameterTable<TrajectoryOptions>&
TrajectoryOptions::GetParameters()
{
    using C = TrajectoryOptions;
    static const auto table =
        ParameterTable<C>()
            .Number("grid", &C::grid, {0.001, 1e6, "m"})
            .Help("The side of the cells on which paths are searched before they are refined; auto "
                  "goes by the floor and the work.")
            .Number("precision", &C::precision, {0.0001, 10})
            .Help("Adds draws until half the interval of the score is within this share of it.");
    return table;
}

std::vector<size_t>
ListPlannedRelays(const Scenario& scenario)
{
    std::vector<size_t> planned;
    std::string hint = "give one a speed, as in --set node.NAME.speed_mps=1.5";
    for (size_t i = scenario.nodes.size(); i-- > 0;)
    {
        const Scenario::Node& node = scenario.nodes[i];
        const std::string& name = node.config.name;
        if (node.role.relay && !node.track.empty() && (node.config.statesSpeed || node.Follows()))
        {
            planned.insert(planned.begin(), i);
        }
        else if (node.role.relay)
        {
            hint = node.track.empty()
                       ? Quote(name) + " walks at random, and needs a position to start from"
                       : "give one a speed, as in --set node." + Printable(name) + ".speed_mps=1.5";
        }
    }
    if (scenario.flows.empty())
    {
        throw InputError("the scenario has no flow to plan paths for; add a [[flow]]");
    }
    if (planned.empty())
    {
        const bool none = std::none_of(scenario.nodes.begin(),
                                       scenario.nodes.end(),
                                       [](const Scenario::Node& node) { return node.role.relay; });
        throw InputError("no relay has a speed_mps and a start, so there is no path to plan; " +
                         (none ? "give a node relay = true and a speed_mps" : hint));
    }
    scenario.CheckRelaying("no path to plan");
    const FloorRouter router(scenario.walls, scenario.forbidden, scenario.area);
    for (const size_t i : planned)
    {
        CheckRobotsStart(scenario.nodes[i], scenario, router);
    }
    return planned;
}

TrajectoryResult
PlanTrajectories(const Scenario& scenario,
                 const StudyOptions& study,
                 const TrajectoryOptions& options)
{
    TrajectoryOptions::GetParameters().Check(options);
    std::vector<Vehicle> vehicles;
    for (const size_t i : ListPlannedRelays(scenario))
    {
        const Scenario::Node& node = scenario.nodes[i];
        vehicles.push_back({i, node.track[0].position, node.config.speedMps});
    }
    const StudyOptions fitted = study.ForFlows(scenario);
    // Each moment takes a sketch of every flow.
    const Sampling sampling{std::nullopt, scenario.flows.size() > 4 ? 12U : 40U};

    TrajectoryResult result{};
    {
        const SketchPools pools(scenario, fitted.During(0, 0.03), 0, sampling);
        TrajectoryObjective objective(pools.GetFirst(), vehicles, fitted.seed);
        const FloorRouter router(scenario.walls, scenario.forbidden, scenario.area);
        const TrajectoryFinalists finalists =
            SearchTrajectories(objective, router, options.grid, fitted.During(0.03, 0.6));
        const FleetTracks best = PickFinalist(objective, finalists, pools, fitted.During(0.6, 0.7));
        for (size_t i = 0; i < vehicles.size(); ++i)
        {
            result.relays.push_back(
                {vehicles[i].node, best[i], finalists.parked[i], !finalists.given[i].empty()});
        }
        result.scenario = WithTracks(scenario, vehicles, best);
        result.cellM = finalists.cellM;
        result.stepS = finalists.stepS;
        result.paceMps = objective.GetPaceMps();
        result.expected = objective.CountDraws() > 1;
    }
    ScoreTracks(scenario, vehicles, sampling, options.precision, fitted.During(0.7, 1), result);
    return result;
}

Confirmation
Confirm(const StudyOptions& study, const TrajectoryResult& result, size_t runs)
{
    return ConfirmFlows(result.scenario,
                        study.ForFlows(result.scenario),
                        std::nullopt,
                        result.score,
                        runs);
}

} // namespace ns3::uwb
