// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-campaigns.h"
#include "uwb-study-session.h"

namespace ns3::uwb
{

namespace
{

void
StoreCoverage(StudySession::Point& point, const CoverageResult& result, bool withCells)
{
    const Scenario& scenario = point.scenario;
    point.tables["coverages"].Add({{"node", scenario.nodes[result.centre].config.name},
                                   {"covered", result.covered},
                                   {"covered_from", result.coveredEachWay[0]},
                                   {"covered_to", result.coveredEachWay[1]},
                                   {"covered_direct", result.coveredDirect},
                                   {"goodput_p5_kbps", result.goodputP5Kbps},
                                   {"height_m", result.heightM}});

    for (size_t i = 0; withCells && i < 2 * result.cells.size(); ++i)
    {
        const CoverageResult::Cell& cell = result.cells[i / 2];
        const CoverageResult::Link& link = cell.links.at(i % 2);
        point.tables["coverage_cells"].Add({{"direction", i % 2 == 0 ? "from" : "to"},
                                            {"x", std::round(1e6 * cell.position[0]) / 1e6},
                                            {"y", std::round(1e6 * cell.position[1]) / 1e6},
                                            {"delivery", link.delivery},
                                            {"goodput_kbps", link.goodputKbps},
                                            {"gain", link.gain},
                                            {"relay", link.relay}});
    }
}

} // namespace

void
Run(const CoverageCampaign& campaign, Front& front)
{
    const Call call("coverage", campaign, front);
    StudySession session(call, campaign);
    FloorOptions options = campaign.floor;
    Usage usage;
    usage.maps = true;
    session.UseFloor(campaign.floor, usage);
    const StudyOptions& study = campaign.study;
    session.Run("On what share of the area do " + FormatSignificant(100 * study.delivery, 6) +
                    "% of " + std::to_string(study.GetFrameBits()) +
                    "-bit frames get through, both ways?",
                options.precision,
                [&](StudySession::Point& point) {
                    const Scenario& scenario = point.scenario;
                    options.precision = point.precision;
                    const CoverageResult result = MapCoverage(scenario, point.options, options);
                    StoreCoverage(point, result, call.WantsDetail());
                    point.AddPlaces(scenario, options.at);
                    if (!result.converged)
                    {
                        point.notes.insert("the draws ran out before --precision");
                    }
                    return [&scenario, result](const StudyOptions& later, size_t runs) {
                        return Confirm(scenario, later, result, runs);
                    };
                },
                {{"coverages", ""}});
}

} // namespace ns3::uwb
