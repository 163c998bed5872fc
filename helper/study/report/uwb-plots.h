// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLOTS_H
#define UWB_PLOTS_H

#include "uwb-plot.h"

#include "ns3/uwb-database.h"

namespace ns3::uwb
{

class FloorDrawing;

// The plots of each command, from its database alone.

constexpr size_t MAX_PLOTTED_FLOWS = 100;  //!< of more, those that deliver least
constexpr size_t MAX_MAPPED_POINTS = 12;   //!< of a study's sweep
constexpr size_t MAX_OVERLAID_POINTS = 12; //!< of a run's sweep; more curves hide each other

/** \return those of PlotFlows(), "ranging" over time, and a "floor-plan" for each layout */
std::vector<Plot> PlotRun(const Database& database);

/** \return of a run with several flows "goodput-total" and "flows"; each flow's "goodput"; "delay"
 */
std::vector<Plot> PlotFlows(const Database& database);

/** \return "ber" and "ser" against Eb/N0 */
std::vector<Plot> PlotLink(const Database& database);

/** \return "realisation", "delay-profile" and "captured-energy" */
std::vector<Plot> PlotChannel(const Database& database);

/** \return "mask" */
std::vector<Plot> PlotMask(const Database& database);

/** \return "delivery" and "goodput" against distance, and the "envelope" of rate and range */
std::vector<Plot> PlotRange(const Database& database);

/** \return for each point, the maps "delivery", "goodput", "relay" and "gain" */
std::vector<Plot> PlotCoverage(const Database& database);

/** \return the "share" against the count; and for each point the "plan", the map "score" of each
 * relay, and the "comparison" */
std::vector<Plot> PlotPlacement(const Database& database);

/** \return for each point, the "trajectory" on the plan, the "comparison", and "delivery" over time
 */
std::vector<Plot> PlotTrajectories(const Database& database);

/** \return "rays" on the plan beside the impulse response, for each of the first pairs */
std::vector<Plot> PlotPaths(const Database& database);

/** \return "figure-NAME" for each figure of a paper */
std::vector<Plot> PlotFigures(const Database& database);

/** \return a distinct name for each point, in words: its swept values, or else its scheme */
std::vector<std::string> GetLegends(const Database& database);

/** \return the same with each bit rate where they differ, and "(bound)" where a genie helps */
std::vector<std::string> GetPlotLegends(const Database& database, bool withRates = true);

/** \param entity as "flow.NAME" \return ", SOURCE to SINK", unless the points differ in that */
std::string SpellEnds(const Database& database, const std::string& entity);

/** \return what the score of a point of place or trajectory is, for an axis */
std::string NameScore(const Database& database, size_t point);

/** \return the map "score" of a point of place */
Plot PlotScores(const Database& database,
                const FloorDrawing& floor,
                size_t point,
                const std::string& legend);

/** \return a plot's name, with a number from the second on */
inline std::string
NumberPlot(const std::string& name, size_t index)
{
    return index == 0 ? name : name + "-" + std::to_string(index + 1);
}

} // namespace ns3::uwb

#endif // UWB_PLOTS_H
