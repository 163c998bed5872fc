// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-random.h"
#include "ns3/uwb-studies.h"
#include "ns3/uwb-trajectory-search.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

constexpr const char* TINY_FLOOR = R"(
duration_s = 16
radio = { rake = "selective" }
channel = { los_exponent = 3 }
)";

/** Small enough for all paths that go from one cell's centre to another in each of a few legs. */
struct TinyCase
{
    const char* name;
    const char* text;
    double cellM;
    int legs;
};

/** \return every such path that keeps to a node's speed and goes round the walls and zones */
std::vector<Track>
EnumeratePaths(const Scenario& scenario, size_t node, const TinyCase& tiny)
{
    const FloorRouter router(scenario.walls, scenario.forbidden, scenario.area);
    const Grid grid(scenario.area, 0, tiny.cellM, 1);
    const double legS = scenario.durationS / tiny.legs;
    const Scenario::Node& relay = scenario.nodes[node];
    const DriveRules rules{router,
                           {node, relay.track[0].position, relay.config.speedMps},
                           scenario.durationS,
                           1,
                           0,
                           0};
    std::vector<Track> paths{relay.track};
    for (int leg = 1; leg <= tiny.legs; ++leg)
    {
        std::vector<Track> longer;
        for (const Track& path : paths)
        {
            for (size_t cell = 0; cell < grid.GetSize(); ++cell)
            {
                Track next = path;
                if (rules.Extend(next, {leg * legS, grid[cell]}) &&
                    next.back().timeS < leg * legS + 1e-6)
                {
                    longer.push_back(next);
                }
            }
        }
        paths = longer;
    }
    return paths;
}

/** \return the scenario with each combination of such paths for its relays */
std::vector<Scenario>
EnumeratePlans(const Scenario& scenario, const TinyCase& tiny)
{
    std::vector<Scenario> plans{scenario};
    for (const size_t node : ListPlannedRelays(scenario))
    {
        std::vector<Scenario> more;
        for (const Track& path : EnumeratePaths(scenario, node, tiny))
        {
            for (const Scenario& plan : plans)
            {
                more.emplace_back(plan).nodes[node].track = path;
            }
        }
        plans = more;
    }
    return plans;
}

/** \return a plan's mean delivery by the sketch, with nothing of the search's own objective */
double
SketchPlan(const FloorSketch& sketch, const Scenario& plan)
{
    constexpr int MOMENTS = 8;
    const double stepS = plan.durationS / MOMENTS;
    double sum = 0;
    for (int moment = 0; moment < MOMENTS; ++moment)
    {
        Snapshot snapshot{(moment + 0.5) * stepS, moment * stepS, (moment + 1) * stepS, {}};
        for (const Scenario::Node& node : plan.nodes)
        {
            snapshot.positions.push_back(FindOnTrack(node.track, snapshot.timeS));
        }
        const Scene scene(sketch, plan, snapshot);
        for (const Connection& flow : ListConnections(plan))
        {
            const double share =
                snapshot.OverlapS(flow.startS, flow.stopS) / (flow.stopS - flow.startS);
            sum +=
                share > 0
                    ? share * sketch.Sketch(scene.FindRoutes(scene.Locate(flow)), moment).delivery
                    : 0;
        }
    }
    return sum;
}

std::function<double(const Point&)>
GetNoCrowding(size_t /* moment */)
{
    return [](const Point&) { return 0.0; };
}

class TrajectoryTest : public testing::TestWithParam<TinyCase>
{
};

TEST_P(TrajectoryTest, EqualsExhaustiveSearchOnATinyGrid)
{
    const TinyCase& tiny = GetParam();
    const Scenario scenario = ScenarioLoader("tiny.toml", std::string(TINY_FLOOR) + tiny.text)
                                  .Load(ToSettings({{"radio.scheme", "decode-forward"}}));
    const TrajectoryResult found = PlanTrajectories(scenario, {}, {tiny.cellM});

    const StudyOptions study = StudyOptions().ForFlows(scenario);
    const SketchPools pools(scenario, study, 7);
    const std::vector<Scenario> plans = EnumeratePlans(scenario, tiny);
    ASSERT_GT(plans.size(), 300);
    std::vector<std::pair<double, size_t>> ranked;
    ranked.reserve(plans.size());
    for (const Scenario& plan : plans)
    {
        ranked.emplace_back(-SketchPlan(pools.GetFirst(), plan), ranked.size());
    }
    std::sort(ranked.begin(), ranked.end());
    const auto estimate = [&](const Scenario& plan) {
        return GetMeanDelivery(EstimateLinks(pools, plan, {ListConnections(plan), 4000}, study));
    };
    const FloorScore ours = estimate(found.scenario);
    for (size_t rank = 0; rank < 2; ++rank)
    {
        const FloorScore other = estimate(plans[ranked[rank].second]);
        const Interval lead = GetBatchInterval(FloorSketch::BATCHES, [&](int batch) {
            return ours.get(batch) - other.get(batch);
        });
        std::cout << plans.size() << " plans: " << ours.get(-1) << " for " << other.get(-1) << '\n';
        EXPECT_GT(lead.high, 0) << rank;
        EXPECT_GT(lead.value, -0.01) << rank;
        EXPECT_LT(lead.value, 0.06) << "off the grid it may gain, but the rivals must be close";
    }
    EXPECT_GT(ours.get(-1), estimate(plans[ranked[plans.size() / 10].second]).get(-1) + 0.02)
        << "the path must matter here";
}

INSTANTIATE_TEST_SUITE_P(Floors,
                         TrajectoryTest,
                         testing::Values(TinyCase{"RoundAZone",
                                                  R"(
area = [-8, -6, 8, 6]
forbidden = [{ from = [2, 0], to = [4, 2] }]
node = [
  { name = "hub", position = [0, -5] },
  { name = "tag", waypoints = [[0, 13, 3], [8, 0, 12], [16, -14, 2]] },
  { name = "robot", relay = true, position = [6, 0], speed_mps = 1.2 },
]
flow = [{ from = "tag", to = "hub", name = "up", rate_kbps = 1, packet_bytes = 78 }]
)",
                                                  2,
                                                  2},
                                         TinyCase{"FlowsInTurn",
                                                  R"(
area = [-10, -4, 10, 4]
node = [
  { name = "hub", position = [0, 0] },
  { name = "east", position = [13, 3] },
  { name = "west", position = [-14, -3] },
  { name = "robot", relay = true, position = [2, 2], speed_mps = 2.05 },
]
flow = [
  { from = "east", to = "hub", name = "a", rate_kbps = 1, packet_bytes = 78, stop_s = 6 },
  { from = "west", to = "hub", name = "b", rate_kbps = 1, packet_bytes = 78, start_s = 10 },
]
)",
                                                  4,
                                                  4},
                                         TinyCase{"AChainOfTwo",
                                                  R"(
area = [4, -10.5, 19, 10.5]
cooperation = { max_hops = 3, relays = 0 }
node = [
  { name = "hub", position = [0, 0] },
  { name = "tag", waypoints = [[0, 20, -15], [16, 20, 16]] },
  { name = "near", relay = true, position = [7, -5], speed_mps = 0.7 },
  { name = "far", relay = true, position = [14, -10], speed_mps = 1.3 },
]
flow = [{ from = "tag", to = "hub", name = "up", rate_kbps = 1, packet_bytes = 78 }]
)",
                                                  3,
                                                  1}),
                         [](const auto& info) { return info.param.name; });

TEST(DriveLatticeTest, FindsTheBestOfAllDrivesOverRandomGains)
{
    const Area strip{0, 0, 12, 2};
    const FloorRouter router({}, {}, strip);
    const DriveRules rules{router, {0, {3.5, 0.5, 0}, 3.3}, 4, 4, 0.05, 0};
    const DriveLattice lattice(rules, strip, 1, [](const Point& place) { return place[0] == 3.5; });
    const std::vector<Point>& sites = lattice.GetSites();
    Rng rng(1);
    for (int trial = 0; trial < 20; ++trial)
    {
        GainMap gains;
        for (size_t moment = 0; moment <= rules.steps; ++moment)
        {
            gains.rowOf.push_back(moment);
            std::vector<float>& row = gains.rows.emplace_back(sites.size());
            std::generate(row.begin(), row.end(), [&] {
                return static_cast<float>(rng.Uniform());
            });
        }
        const std::function<double(size_t, size_t)> getBest = [&](size_t moment, size_t from) {
            double best = moment > rules.steps ? 0 : -HUGE_VAL;
            for (size_t to = 0; moment <= rules.steps && to < sites.size(); ++to)
            {
                if (const double lengthM = std::sqrt(GetSquareM(sites[from], sites[to]));
                    lengthM <= rules.vehicle.speedMps)
                {
                    best = std::max(best,
                                    gains.rows[moment][to] - rules.metrePriceS * lengthM +
                                        getBest(moment + 1, to));
                }
            }
            return best;
        };
        const Track drive = lattice.FindBestDrive(gains, GetNoCrowding);
        double value = -rules.metrePriceS * MeasureTrackM(drive);
        for (size_t moment = 1; moment <= rules.steps; ++moment)
        {
            const Point place = FindOnTrack(drive, static_cast<double>(moment));
            const auto site = std::find_if(sites.begin(), sites.end(), [&](const Point& one) {
                return GetSquareM(one, place) < 1e-12;
            });
            value += gains.rows[moment].at(site - sites.begin());
        }
        EXPECT_TRUE(rules.Allows(drive));
        EXPECT_NEAR(value, getBest(1, 0), 1e-5);
    }
}

TEST(DriveLatticeTest, FindsADoorThatNoCellLiesIn)
{
    const Area area{0, 0, 20, 20};
    const FloorRouter router({{10, 0, 10, 17.6}, {10, 18.2, 10, 20}}, {}, area);
    const DriveRules rules{router, {0, {2, 2, 1}, 1}, 60, 30, 0.003, 0.01};
    const DriveLattice lattice(rules, area, 4, [](const Point&) { return false; });
    const Point goal{18, 2, 1};
    GainMap gains{std::vector<size_t>(rules.steps + 1), {{}}};
    for (const Point& site : lattice.GetSites())
    {
        gains.rows[0].push_back(site == goal ? 1 : 0);
    }
    for (const Track& drive :
         {lattice.FindBestDrive(gains, GetNoCrowding), lattice.FindBestStop(gains, GetNoCrowding)})
    {
        const Track track = rules.Round(drive);
        EXPECT_EQ(track.back(), (TrackPoint{60, goal}));
        EXPECT_TRUE(rules.Allows(track));
        EXPECT_GT(MeasureTrackM(track), 35);
    }
}

TEST(DriveRefinerTest, StraightensAZigzagAndUsesTheWholeSpeed)
{
    const FloorRouter router({}, {}, {0, 0, 30, 30});
    const DriveRules rules{router, {0, {0, 0, 0}, 1}, 20, 40, 0.003, 0.01};
    Track zigzag;
    for (int step = 0; step <= 20; ++step)
    {
        zigzag.push_back({1.0 * step, {std::ceil(step / 2.0), std::floor(step / 2.0), 0}});
    }
    const auto value = [](size_t, const Point& place) { return 0.01 * (place[0] + place[1]); };
    const Track track = rules.Round(DriveRefiner(rules, zigzag, value).Reshape(1, 12));
    EXPECT_TRUE(rules.Allows(track));
    EXPECT_LE(track.size(), 3);
    EXPECT_NEAR(track.back().position[0] + track.back().position[1], 20 * M_SQRT2, 0.3);
}

} // namespace

} // namespace ns3::uwb
