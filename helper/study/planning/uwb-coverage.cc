// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-coverage.h"

#include "ns3/uwb-area-links.h"
#include "ns3/uwb-heights.h"
#include "ns3/uwb-movement.h"
#include "ns3/uwb-trial-judge.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t USUAL_CELLS = 6000;
constexpr size_t DEAR_CELLS = 1500; //!< where each takes several moments or hops
constexpr size_t MAP_MOMENTS = 3;
constexpr size_t VERDICTS = 80000;
constexpr double POOREST = 0.05; //!< the share of the area under goodput_p5_kbps

/** \return each cell's goodput in its worse direction */
std::vector<double>
ListGoodputs(const std::vector<LinkEstimate>& estimates, int batch)
{
    std::vector<double> kbps;
    for (size_t link = 0; link < estimates.size(); link += 2)
    {
        kbps.push_back(std::min(estimates[link].goodputKbps.Get(batch),
                                estimates[link + 1].goodputKbps.Get(batch)));
    }
    return kbps;
}

double
GetQuantile(std::vector<double> values, double share)
{
    const auto size = static_cast<double>(values.size());
    const auto nth =
        values.begin() + static_cast<ptrdiff_t>(std::clamp(share * size, 0.0, size - 1));
    std::nth_element(values.begin(), nth, values.end());
    return *nth;
}

Interval
FindGoodputP5(const std::vector<LinkEstimate>& estimates,
              const Grid& grid,
              const std::vector<Wall>& walls)
{
    const auto [value, low, high] = GetBatchInterval(FloorSketch::BATCHES, [&](int batch) {
        return GetQuantile(ListGoodputs(estimates, batch), POOREST);
    });
    const std::vector<double> kbps = ListGoodputs(estimates, -1);
    std::vector<bool> poor(kbps.size());
    std::transform(kbps.begin(), kbps.end(), poor.begin(), [maximum = value](double own) {
        return own <= maximum;
    });
    const Interval more = FindGridError(grid, poor, walls).Widen({0, 0, 0});
    return Interval{value,
                    value - std::hypot(value - low, value - GetQuantile(kbps, POOREST - more.high)),
                    value + std::hypot(high - value, GetQuantile(kbps, POOREST - more.low) - value)}
        .Within(0, HUGE_VAL);
}

/** \return the grid's part in the error of the covered share */
GridError
Summarise(const std::vector<LinkEstimate>& relayed,
          const std::vector<LinkEstimate>& direct,
          const AreaLinks& area,
          const std::vector<Wall>& walls,
          double delivery,
          CoverageResult& result)
{
    const FloorScore covered = area.FindCovered(relayed, walls, delivery);
    result.covered = covered.GetInterval();
    result.coveredEachWay = {area.FindCovered(relayed, walls, delivery, 0).GetInterval(),
                             area.FindCovered(relayed, walls, delivery, 1).GetInterval()};
    result.coveredDirect = area.FindCovered(direct, walls, delivery).GetInterval();
    result.goodputP5Kbps = FindGoodputP5(relayed, area.grid, walls);
    result.delivery = GetBatchInterval(FloorSketch::BATCHES, [&](int batch) {
                          double sum = 0;
                          for (size_t link = 0; link < relayed.size(); link += 2)
                          {
                              sum += relayed[link].delivery.Get(batch);
                          }
                          return 2 * sum / static_cast<double>(relayed.size());
                      }).Within(0, 1);
    return covered.error;
}

} // namespace

size_t
FloorOptions::FindCentre(const Scenario& scenario) const
{
    if (!from.empty())
    {
        return scenario.FindNode("from", from);
    }
    if (scenario.flows.empty())
    {
        throw InputError("from", "the scenario has no flow, so name the node to start from");
    }
    return scenario.flows[0].from;
}

const ParameterTable<FloorOptions>&
FloorOptions::GetParameters()
{
    using C = FloorOptions;
    static const auto table =
        ParameterTable<C>()
            .Text("from", &C::from, "a node's name")
            .Help("The node that covers the area; else the first flow's source.")
            .Number("grid", &C::grid, {0.001, 1e6, "m"})
            .Help("The side of a cell; auto is 0.25 m, or more on a large floor.")
            .Number("height", &C::height, {-FARTHEST_M, FARTHEST_M, "m"})
            .Help("The z of coverage's cells, or of the relays that place puts; auto is the mean "
                  "of the flows' far ends, or for relays of both ends.")
            .Number("at", &C::at, {0, LONGEST_S, "s"})
            .Help("The one moment of the first run at which moving nodes are taken; auto follows "
                  "them over their whole paths.")
            .If(&Usage::moves, "no node moves")
            .Number("precision", &C::precision, {0.0001, 10})
            .Help("Adds draws, and halves the cells of an area, until half the interval of the "
                  "covered share or the score is within this share of it.");
    return table;
}

CoverageResult
MapCoverage(const Scenario& scenario, const StudyOptions& study, const FloorOptions& options)
{
    options.GetParameters().Check(options);
    CoverageResult result{};
    result.centre = options.FindCentre(scenario);
    result.positions = FindPositions(scenario, study.seed, options.at.value_or(0));
    result.atS = options.at;
    result.heightM =
        options.height.value_or(FindCellHeightM(scenario, result.positions, result.centre));
    scenario.CheckHeight("height", result.heightM);
    const int piconet = scenario.nodes[result.centre].role.piconet;
    Scenario bare = scenario;
    bool relays = false;
    for (size_t node = 0; node < scenario.nodes.size(); ++node)
    {
        RoleConfig& role = bare.nodes[node].role;
        if (role.piconet == piconet && std::exchange(role.relay, false) && node != result.centre)
        {
            relays = true;
        }
    }
    SketchPools pools(scenario, study.During(0, 0.05), 0, {options.at, MAP_MOMENTS});
    const bool dear = (relays && scenario.network.cooperation.CountHops() > 1) ||
                      !Survey(pools.GetFirst(), scenario, pools.GetSampling(), study.seed)
                           .IsSteady({{result.centre}, {}});
    Grid grid(scenario.area, result.heightM, options.grid, dear ? DEAR_CELLS : USUAL_CELLS);
    // Relays that repeat only beacons are judged on the same draws, so that noise shows no gain.
    const size_t verdicts = scenario.RelaysPackets() ? VERDICTS : VERDICTS / 4;
    const double directShare = !relays ? 1 : scenario.RelaysPackets() ? 0.2 : 0.8;
    std::vector<LinkEstimate> direct;
    std::vector<LinkEstimate> relayed;
    GridError error;
    do
    {
        const AreaLinks area(result.centre, piconet, grid);
        VerdictMemo memo;
        const auto ask = [&](size_t count) {
            LinkQuestion question = area.Ask(count);
            question.memo = relays && !scenario.RelaysPackets() ? &memo : nullptr;
            return question;
        };
        direct = EstimateLinks(pools, bare, ask(VERDICTS / 4), study.During(0.05, directShare));
        relayed = relays
                      ? EstimateLinks(pools, scenario, ask(verdicts), study.During(directShare, 1))
                      : direct;
        error = Summarise(relayed, direct, area, scenario.walls, study.delivery, result);
    } while (
        (error.Exceeds(options.precision, result.covered) && grid.Refine()) ||
        pools.Grow(result.covered, options.precision, study.During(0, 0.05), result.converged));
    for (size_t cell = 0; cell < grid.GetSize(); ++cell)
    {
        const auto describe = [&](size_t link) {
            const double delivery = std::clamp(relayed[link].delivery.Get(), 0.0, 1.0);
            const std::vector<size_t> busy = relayed[link].ListBusyRelays();
            return CoverageResult::Link{delivery,
                                        std::max(0.0, relayed[link].goodputKbps.Get()),
                                        delivery -
                                            std::clamp(direct[link].delivery.Get(), 0.0, 1.0),
                                        busy.empty() ? "" : scenario.nodes[busy[0]].config.name};
        };
        result.cells.push_back({grid[cell], {describe(2 * cell), describe(2 * cell + 1)}});
    }
    return result;
}

} // namespace ns3::uwb
