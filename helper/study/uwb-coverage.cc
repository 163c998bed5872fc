// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-coverage.h"

#include "uwb-area-links.h"
#include "uwb-heights.h"
#include "uwb-movement.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t USUAL_CELLS = 6000;
constexpr size_t VERDICTS = 80000;

double
GetGoodputP5(const std::vector<LinkEstimate>& estimates, int batch)
{
    std::vector<double> kbps;
    for (size_t link = 0; link < estimates.size(); link += 2)
    {
        kbps.push_back(std::min(estimates[link].goodputKbps.Get(batch),
                                estimates[link + 1].goodputKbps.Get(batch)));
    }
    const auto fifth = kbps.begin() + static_cast<ptrdiff_t>(kbps.size() / 20);
    std::nth_element(kbps.begin(), fifth, kbps.end());
    return *fifth;
}

void
Summarise(const std::vector<LinkEstimate>& relayed,
          const std::vector<LinkEstimate>& direct,
          double delivery,
          CoverageResult& result)
{
    const auto getShare = [&](const std::vector<LinkEstimate>& estimates,
                              std::optional<size_t> direction) {
        return Replicate(FloorSketch::BATCHES,
                         [&](int batch) {
                             return AreaLinks::GetCovered(estimates, delivery, batch, direction);
                         })
            .Within(0, 1);
    };
    result.covered = getShare(relayed, {});
    result.coveredEachWay = {getShare(relayed, 0), getShare(relayed, 1)};
    result.coveredDirect = getShare(direct, {});
    result.goodputP5Kbps = Replicate(FloorSketch::BATCHES, [&](int batch) {
                               return GetGoodputP5(relayed, batch);
                           }).Within(0, HUGE_VAL);
    result.delivery = Replicate(FloorSketch::BATCHES, [&](int batch) {
                          double sum = 0;
                          for (size_t link = 0; link < relayed.size(); link += 2)
                          {
                              sum += relayed[link].delivery.Get(batch);
                          }
                          return 2 * sum / static_cast<double>(relayed.size());
                      }).Within(0, 1);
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
            .Text("from",
                  &C::from,
                  "a node's name",
                  "The node that covers the area; else the first flow's source.")
            .Number("grid",
                    &C::grid,
                    {0.001, 1e6, "m"},
                    "The side of a cell; auto is 0.25 m, or more on a large floor.")
            .Number("height",
                    &C::height,
                    {-FARTHEST_M, FARTHEST_M, "m"},
                    "The z of coverage's cells, or of the relays that place puts; auto is the "
                    "mean of the flows' far ends, or for relays of both ends.")
            .Number("at",
                    &C::at,
                    {0, LONGEST_S, "s"},
                    "The moment at which moving nodes are taken, in the first run.")
            .Number("precision",
                    &C::precision,
                    {0.0001, 10},
                    "Adds draws until half the interval of the covered share or the score is "
                    "within this share of it.");
    return table;
}

CoverageResult
MapCoverage(const Scenario& scenario, const StudyOptions& study, const FloorOptions& options)
{
    CheckOptions(options);
    CoverageResult result{};
    result.centre = options.FindCentre(scenario);
    result.positions = FindPositions(scenario, study.seed, options.at);
    result.heightM =
        options.height.value_or(FindCellHeightM(scenario, result.positions, result.centre));
    const Grid grid(scenario.area, result.heightM, options.grid, USUAL_CELLS);

    SketchPools pools(scenario, study.During(0, 0.05), 0);
    const FloorSketch& sketch = pools.GetFirst();
    const auto getStation = [&](size_t node) {
        return sketch.GetStation(node, result.positions[node], scenario.nodes[node].role.piconet);
    };
    std::vector<Station> relays;
    std::vector<std::string> names{""};
    for (size_t node = 0; node < scenario.nodes.size(); ++node)
    {
        if (scenario.nodes[node].role.relay && node != result.centre &&
            getStation(node).radio->GetRelayCounts().back() > 0)
        {
            relays.push_back(getStation(node));
            names.push_back(scenario.nodes[node].config.name);
        }
    }

    const AreaLinks area(sketch, getStation(result.centre), grid);
    const double directShare = relays.empty() ? 1 : 0.2;
    std::vector<LinkEstimate> direct;
    std::vector<LinkEstimate> relayed;
    do
    {
        direct = area.Estimate(pools, {}, VERDICTS / 4, study.During(0.05, directShare));
        relayed = relays.empty()
                      ? direct
                      : area.Estimate(pools, relays, VERDICTS, study.During(directShare, 1));
        Summarise(relayed, direct, study.delivery, result);
    } while (
        pools.Grow(result.covered, options.precision, study.During(0, 0.05), result.converged));
    for (size_t cell = 0; cell < grid.GetSize(); ++cell)
    {
        const auto describe = [&](size_t link) {
            const double delivery = std::clamp(relayed[link].delivery.Get(), 0.0, 1.0);
            return CoverageResult::Link{delivery,
                                        std::max(0.0, relayed[link].goodputKbps.Get()),
                                        delivery -
                                            std::clamp(direct[link].delivery.Get(), 0.0, 1.0),
                                        names[relayed[link].relay + 1]};
        };
        result.cells.push_back({grid[cell], {describe(2 * cell), describe(2 * cell + 1)}});
    }
    return result;
}

} // namespace ns3::uwb
