// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-placement.h"

#include "uwb-heights.h"
#include "uwb-placement-objective.h"
#include "uwb-site-search.h"

#include "ns3/uwb-movement.h"

#include <boost/algorithm/cxx11/any_of.hpp>
#include <boost/algorithm/cxx11/none_of.hpp>

// Boost.Geometry 1.74 includes a header that Boost itself has deprecated, and says so in each
// build.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ns3::uwb
{

namespace
{

constexpr double CLEARANCE_M = 0.1; //!< of a relay from walls and nodes
constexpr double MISPLACEMENT_M = 0.5;
constexpr int TRIALS = 8; //!< of a misplacement, and of random sites
constexpr size_t PLACEMENT_VERDICTS = 24000;

bool
IsAllowed(const Scenario& scenario, const std::vector<Point>& nodes, const Point& site)
{
    using Flat = boost::geometry::model::d2::point_xy<double>;
    using Segment = boost::geometry::model::segment<Flat>;
    return boost::algorithm::none_of(scenario.forbidden,
                                     [&](const Area& zone) { return zone.Holds(site); }) &&
           boost::algorithm::none_of(nodes,
                                     [&](const Point& node) {
                                         return std::hypot(site[0] - node[0],
                                                           site[1] - node[1],
                                                           site[2] - node[2]) < CLEARANCE_M;
                                     }) &&
           boost::algorithm::none_of(scenario.walls, [&](const Wall& wall) {
               return boost::geometry::distance(
                          Flat(site[0], site[1]),
                          Segment({wall.fromX, wall.fromY}, {wall.toX, wall.toY})) < CLEARANCE_M;
           });
}

/** Sets the result's scenario, positions and centre: without the relays, but for those that are
 * more than that. */
void
RemoveRelays(const Scenario& given,
             const std::vector<Point>& positions,
             size_t centre,
             PlacementResult& result)
{
    Scenario& scenario = result.scenario = given;
    scenario.nodes.clear();
    for (size_t node = 0; node < given.nodes.size(); ++node)
    {
        const bool isEnd = boost::algorithm::any_of(given.flows, [=](const Scenario::Flow& flow) {
            return flow.from == node || flow.to == node;
        });
        if (!given.nodes[node].role.relay || given.nodes[node].role.coordinator || isEnd ||
            node == centre)
        {
            scenario.nodes.emplace_back(given.nodes[node]).role.relay = false;
            result.positions.push_back(positions[node]);
        }
    }
    for (Scenario::Flow& flow : scenario.flows)
    {
        flow.from = scenario.FindNode("", flow.config.from);
        flow.to = scenario.FindNode("", flow.config.to);
    }
    result.centre = scenario.FindNode("", given.nodes[centre].config.name);
    // Taking the first relays for every frame would make all placements but theirs pointless.
    Selection& selection = scenario.network.cooperation.selection;
    selection = selection == Selection::FIXED ? Selection::MEASURED : selection;
}

void
AddRelays(PlacementResult& result)
{
    Scenario& scenario = result.scenario;
    const int piconet = scenario.nodes[result.centre].role.piconet;
    int number = 0;
    for (const Point& position : result.relays)
    {
        Scenario::Node node{{}, {true, piconet}, {{0, position}}};
        do
        {
            node.config.name = "relay" + std::to_string(++number);
        } while (boost::algorithm::any_of(scenario.nodes, [&](const Scenario::Node& other) {
            return other.config.name == node.config.name;
        }));
        scenario.nodes.push_back(node);
        result.positions.push_back(position);
    }
}

using Placements = std::vector<std::vector<Point>>;

/** \return by name, the placements whose mean score the best one is compared with */
std::vector<std::pair<std::string, Placements>>
ListRivals(const PlacementResult& result,
           const std::vector<Point>& sites,
           const PlacementOptions& options,
           uint32_t seed)
{
    const Scenario& scenario = result.scenario;
    const double heightM = sites[0][2];
    Rng rng(MakeSeed({seed, sites.size()}));
    Placements misplaced(TRIALS, result.relays);
    Placements random(TRIALS, result.relays);
    std::vector<Point> middle;
    for (size_t k = 0; k < result.relays.size(); ++k)
    {
        // Each relay goes round evenly, from an angle of its own.
        const double first = rng.Uniform();
        for (int trial = 0; trial < TRIALS; ++trial)
        {
            const double angle = 2 * M_PI * (first + static_cast<double>(trial) / TRIALS);
            misplaced[trial][k][0] += MISPLACEMENT_M * std::cos(angle);
            misplaced[trial][k][1] += MISPLACEMENT_M * std::sin(angle);
            random[trial][k] = sites[rng.Below(static_cast<int>(sites.size()))];
        }
        Point a{scenario.area.minX, scenario.area.minY, 0};
        Point b{scenario.area.maxX, scenario.area.maxY, 0};
        if (options.objective == Objective::FLOWS)
        {
            a = result.positions[scenario.flows[k % scenario.flows.size()].from];
            b = result.positions[scenario.flows[k % scenario.flows.size()].to];
        }
        middle.push_back({(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, heightM});
    }

    std::vector<std::pair<std::string, Placements>> rivals{{"no relay", {{}}},
                                                           {"misplaced by 0.5 m", misplaced},
                                                           {"midpoint", {middle}},
                                                           {"random", random}};
    for (size_t i = 0; i < options.candidates.size(); ++i)
    {
        std::vector<Point> candidate = options.candidates[i];
        for (Point& site : candidate)
        {
            site[2] = std::isnan(site[2]) ? heightM : site[2];
        }
        rivals.push_back({"candidate " + std::to_string(i + 1), {candidate}});
    }
    return rivals;
}

void
ScoreAfresh(const std::vector<Point>& sites,
            const std::optional<double>& precision,
            const PlacementOptions& options,
            const StudyOptions& study,
            PlacementResult& result)
{
    PlacementObjective objective(result.scenario,
                                 result.positions,
                                 options.objective,
                                 result.centre,
                                 study.During(0, 0.05),
                                 1);
    FloorScore best;
    do
    {
        best = objective.Estimate(result.relays, PLACEMENT_VERDICTS, study.During(0.05, 0.2));
        result.score = best.GetInterval();
    } while ((best.error.Exceeds(precision, result.score) && objective.Refine()) ||
             objective.GetPools().Grow(result.score,
                                       precision,
                                       study.During(0, 0.05),
                                       result.converged));
    const auto rivals = ListRivals(result, sites, options, study.seed);
    for (const auto& [name, placements] : rivals)
    {
        std::vector<FloorScore> scores;
        const auto getShare = [&, count = static_cast<double>(placements.size())](size_t done) {
            return 0.2 + 0.8 *
                             (static_cast<double>(result.comparisons.size()) +
                              static_cast<double>(done) / count) /
                             static_cast<double>(rivals.size());
        };
        for (const std::vector<Point>& relays : placements)
        {
            scores.push_back(objective.Estimate(
                relays,
                PLACEMENT_VERDICTS / placements.size(),
                study.During(getShare(scores.size()), getShare(scores.size() + 1))));
        }
        const auto getMean = [&](int batch) {
            double sum = 0;
            for (const auto& score : scores)
            {
                sum += score.get(batch);
            }
            return sum / static_cast<double>(scores.size());
        };
        GridError error;
        for (const auto& score : scores)
        {
            error.bias += score.error.bias / static_cast<double>(scores.size());
            error.margin += score.error.margin / static_cast<double>(scores.size());
        }
        const GridError ofLead{best.error.bias - error.bias,
                               std::hypot(best.error.margin, error.margin)};
        const auto getLead = [&](int batch) { return best.get(batch) - getMean(batch); };
        result.comparisons.push_back(
            {name,
             FloorScore{getMean, error}.GetInterval(),
             ofLead.Widen(GetBatchInterval(FloorSketch::BATCHES, getLead))});
    }
}

using Site = PlacementResult::Site;

/** \param map one for each cell \return the mean score of misplacements, of which one off the map
 * scores 0 */
double
GetMeanAround(const Grid& grid, const Site* map, const Point& centre)
{
    double sum = 0;
    double count = 0;
    for (int trial = 0; trial < 2 * TRIALS; ++trial)
    {
        const std::complex<double> step =
            std::polar(MISPLACEMENT_M * (trial % 2 == 0 ? 1 : 1.5), M_PI * trial / TRIALS);
        const auto cell = grid.FindCell({centre[0] + step.real(), centre[1] + step.imag(), 0});
        if (const double score = cell ? map[*cell].score : 0; !std::isnan(score))
        {
            sum += score;
            ++count;
        }
    }
    return sum / std::max(count, 1.0);
}

/** Sets the result's relays and its map. \param cells those of the grid that are sites */
void
SearchPlacement(const Grid& grid,
                const std::vector<size_t>& cells,
                const std::vector<Point>& sites,
                const PlacementOptions& options,
                const StudyOptions& study,
                PlacementResult& result)
{
    const PlacementObjective objective(result.scenario,
                                       result.positions,
                                       options.objective,
                                       result.centre,
                                       study.During(0, 0.05),
                                       0);
    const auto locate = [&](const Siting& siting) {
        std::vector<Point> relays(siting.size());
        std::transform(siting.begin(), siting.end(), relays.begin(), [&](size_t site) {
            return sites[site];
        });
        return relays;
    };
    const SiteSearch search{
        sites.size(),
        static_cast<size_t>(options.relays),
        options.objective == Objective::AREA ? 2 : 4,
        [&](const Siting& siting, bool rough) { return objective.Sketch(locate(siting), rough); }};
    const std::vector<Siting> ends = search.Run(study.During(0.05, 0.8));

    // The sketch only finds the finalists; the PHY's own model picks among them.
    std::vector<double> scores;
    scores.reserve(ends.size());
    for (const Siting& end : ends)
    {
        scores.push_back(
            ends.size() > 1
                ? objective.Estimate(locate(end), PLACEMENT_VERDICTS / 2, study.During(0.8, 0.8))
                      .get(-1)
                : 0);
    }
    Siting best = ends[std::max_element(scores.begin(), scores.end()) - scores.begin()];

    for (size_t relay = 0; relay < best.size(); ++relay)
    {
        const auto getShare = [&](size_t done) {
            return 0.85 + 0.15 * static_cast<double>(done) / static_cast<double>(best.size());
        };
        const std::vector<double> map =
            search.Scan(best, relay, study.During(getShare(relay), getShare(relay + 1)));
        for (size_t cell = 0, site = 0; cell < grid.GetSize(); ++cell)
        {
            result.sites.push_back(
                {relay,
                 grid[cell],
                 site < cells.size() && cells[site] == cell ? map[site++] : NAN});
        }
        const Site* first = &result.sites[relay * grid.GetSize()];
        search.Centre(best, relay, map, [&](size_t site) {
            return GetMeanAround(grid, first, sites[site]);
        });
    }
    result.relays = locate(best);
}

} // namespace

const ParameterTable<PlacementOptions>&
PlacementOptions::GetParameters()
{
    using C = PlacementOptions;
    static const auto table =
        ParameterTable<C>()
            .Number("relays", &C::relays, {1, MAX_RELAYS})
            .Help("The relays to place; a frame uses at most cooperation.relays of them.")
            .Choice("objective", &C::objective, {"flows", "area"})
            .Help("The flows' mean delivery, or the share of the area that one node covers.");
    return table;
}

PlacementResult
PlaceRelays(const Scenario& scenario,
            const StudyOptions& study,
            const FloorOptions& floor,
            const PlacementOptions& options)
{
    floor.GetParameters().Check(floor);
    options.GetParameters().Check(options);
    if (options.objective == Objective::FLOWS && scenario.flows.empty())
    {
        throw InputError("objective", "the scenario has no flow to place relays for");
    }
    if (options.objective == Objective::FLOWS && !floor.from.empty())
    {
        throw InputError("from", "it is for the objective area; flows have their own ends");
    }
    for (const std::vector<Point>& candidate : options.candidates)
    {
        for (const Point& site : candidate)
        {
            if (!std::isnan(site[2]))
            {
                scenario.CheckHeight("candidate", site[2]);
            }
            if (const auto wall = FindWallUnder(scenario.walls, site))
            {
                throw InputError("candidate",
                                 "a relay stands on wall " + std::to_string(*wall + 1) +
                                     "; on which side is it? Move it a centimetre to that side");
            }
        }
    }
    PlacementResult result{};
    RemoveRelays(scenario,
                 FindPositions(scenario, study.seed, floor.at),
                 floor.FindCentre(scenario),
                 result);
    const double heightM =
        floor.height.value_or(FindRelayHeightM(result.scenario, result.positions, result.centre));
    scenario.CheckHeight("height", heightM);
    const Grid grid(scenario.area,
                    heightM,
                    floor.grid,
                    options.objective == Objective::AREA ? 700 : 3000);
    if (scenario.network.GetRadio(scenario.network.scheme)->GetRelayCounts().back() == 0)
    {
        throw InputError(
            "radio.scheme",
            scenario.network.scheme.scheme +
                " with cooperation.relays = " + std::to_string(scenario.network.scheme.relays) +
                " uses no relay, so there is none to place; try ipc or decode-forward");
    }

    std::vector<size_t> cells;
    std::vector<Point> sites;
    for (size_t cell = 0; cell < grid.GetSize(); ++cell)
    {
        // To a millimetre, as they are written.
        const Point site{std::round(1e3 * grid[cell][0]) / 1e3,
                         std::round(1e3 * grid[cell][1]) / 1e3,
                         heightM};
        if (IsAllowed(scenario, result.positions, site))
        {
            cells.push_back(cell);
            sites.push_back(site);
        }
    }
    if (sites.size() < static_cast<size_t>(options.relays))
    {
        throw InputError("the forbidden zones, walls and nodes leave " +
                         std::to_string(sites.size()) + " cells of the grid for " +
                         std::to_string(options.relays) + " relays");
    }

    SearchPlacement(grid, cells, sites, options, study.During(0, 0.7), result);
    ScoreAfresh(sites, floor.precision, options, study.During(0.7, 1), result);
    AddRelays(result);
    return result;
}

} // namespace ns3::uwb
