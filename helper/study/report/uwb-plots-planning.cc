// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plots.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

Plot
PlotShare(const Database& database, const std::vector<std::string>& legends)
{
    const bool area = database.GetParameter(0, "objective") == "area";
    Plot plot("share",
              std::string("The share of the ") + (area ? "area" : "flows") +
                  " that each number of relays serves, on fresh channel draws and with 95% "
                  "intervals. The plan takes the fewest that reach the dashed goal.");
    const double most = database.GetNumbers("SELECT max(relays) FROM relay_counts")[0][0];
    Plot::Panel panel{
        "How many relays it takes",
        {"Number of relays", -0.3, most + 0.3, false, true},
        {area ? "Share of the area covered" : "Share of the flows served", -0.03, 1.05}};
    for (size_t point = 0; point < legends.size(); ++point)
    {
        for (const std::string column : {"served", "survives"})
        {
            const Plot::Rows rows =
                database.GetNumbers("SELECT relays, " + column + ", " + column + "_low, " + column +
                                        "_high FROM relay_counts WHERE point = ? AND " + column +
                                        " NOT NULL ORDER BY relays",
                                    {point});
            const std::string legend =
                legends[point] + (column == "served" ? "" : ", if one fails");
            if (!rows.empty())
            {
                panel.items.push_back(
                    {plot.AddData("relays share low high (" + legend + ")", rows) +
                         " with yerrorlines " + Plot::Style(panel.items.size()),
                     legend});
            }
        }
    }
    panel.items.push_back(
        {FormatNumber(ParseNumber(database.GetParameter(0, "share")).value_or(0)) +
             " + 0.0 * x with lines dashtype (12,10) linecolor rgb '#555555'",
         "the goal"});
    plot.Add(panel);
    return plot;
}

/** \param winners the table with the best score \param best the name of its row */
Plot
PlotComparison(const Database& database,
               size_t point,
               const std::string& legend,
               const std::string& winners,
               const std::string& best)
{
    const Table table = database.Query(
        "SELECT * FROM (SELECT ?2, score, score_low, score_high FROM " + winners +
            " WHERE point = ?1 LIMIT 1) UNION ALL SELECT placement, score, score_low, score_high "
            "FROM comparisons WHERE point = ?1",
        {point, best});
    Plot plot(
        NumberPlot("comparison", point),
        "The score of the " + best +
            " above those of simpler choices, all on the same fresh channel draws. A bar is a "
            "95% interval.");
    Plot::Rows rows = table.GetNumbers();
    Plot::Panel panel{"The plan and its rivals: " + legend,
                      {NameScore(database, point), -0.03, 1.03},
                      {"", static_cast<double>(rows.size()) - 0.5, -0.5},
                      {},
                      44 * static_cast<int>(rows.size())};
    for (size_t i = 0; i < rows.size(); ++i)
    {
        rows[i][0] = static_cast<double>(i);
        panel.y.names.push_back(table.rows[i][0].GetText());
    }
    panel.items.push_back({plot.AddData("row score low high", rows) +
                           " using 2:1:3:4 with xerrorbars " + Plot::Style(0)});
    plot.Add(panel);
    return plot;
}

std::set<std::string>
ListUnservedFlows(const Database& database, size_t point)
{
    std::set<std::string> flows;
    for (const auto& row :
         database.Query("SELECT flow FROM planned_flows WHERE point = ? AND NOT served", {point})
             .rows)
    {
        flows.insert(row[0].GetText());
    }
    return flows;
}

Track
ReadTrack(const Database& database, const std::string& from, const std::vector<Cell>& values)
{
    Track track;
    for (const auto& row :
         database.GetNumbers("SELECT time_s, x, y FROM " + from + " ORDER BY time_s", values))
    {
        track.push_back({row[0], {row[1], row[2], 0}});
    }
    return track;
}

Plot
PlotWaypoints(const Database& database, size_t point, const std::string& legend)
{
    Plot plot(NumberPlot("trajectory", point),
              "The planned path of each relay, from its mark along the arrows. Equal times on two "
              "paths show where their nodes are at the same moment.");
    FloorDrawing floor(database, point);
    floor.ShowTimes();
    Plot::Rows given;
    Plot::Rows parked;
    const std::string rival = "rival_trajectories WHERE point = ? AND relay = ? AND plan = ?";
    for (const auto& row : database
                               .Query("SELECT relay FROM trajectories WHERE point = ? GROUP BY "
                                      "relay ORDER BY min(rowid)",
                                      {point})
                               .rows)
    {
        floor.SetPlannedPath(
            row[0].GetText(),
            ReadTrack(database, "trajectories WHERE point = ? AND relay = ?", {point, row[0]}));
        if (const Track track = ReadTrack(database, rival, {point, row[0], "given"});
            MeasureTrackM(track) > 0)
        {
            given.resize(given.size() + (given.empty() ? 0 : 1)); // a blank line lifts the pen
            for (const auto& [timeS, at] : track)
            {
                given.push_back({at[0], at[1], timeS});
            }
        }
        const auto [timeS, at] = ReadTrack(database, rival, {point, row[0], "parked"}).back();
        parked.push_back({at[0], at[1], timeS});
    }
    Plot::Panel panel = floor.Start("The planned paths: " + legend);
    std::vector<Plot::Item> lines;
    if (!given.empty())
    {
        lines.push_back({plot.AddData("x y time_s (each given path)", given) +
                             " using 1:2 with lines dashtype (12,10) linecolor rgb '#555555'",
                         "given path",
                         3});
    }
    lines.push_back({plot.AddData("x y time_s (each best parked place)", parked) +
                         " using 1:2 with points pointtype 2 pointsize 1.6 linewidth 2 linecolor " +
                         Plot::Colour(2),
                     "best parked place",
                     3});
    for (const auto& at : parked)
    {
        panel.marks.push_back({at[0], at[1], 7});
    }
    floor.Finish(plot, panel, lines);
    return plot;
}

Plot
PlotDeliveryOverTime(const Database& database, size_t point, const std::string& legend)
{
    Plot plot(NumberPlot("delivery", point),
              "The share of the flows' frames that arrive at the first attempt, over time and by "
              "the search's own rough estimate. The relays follow the plan, park at their best "
              "places, or do as the scenario gave.");
    Plot::Panel panel{"Delivery at the first attempt: " + legend,
                      {"Time (s)", 0, 1e-3},
                      {"Share of frames delivered", -0.02, 1.03}};
    for (const auto& [plan, series, look] : {std::tuple("planned", 1, " linewidth 4"),
                                             {"parked", 2, " linewidth 2 dashtype (9,6)"},
                                             {"given", 0, " linewidth 1.5"}})
    {
        Plot::Rows steps;
        for (const auto& row : database.GetNumbers("SELECT start_s, end_s, delivery FROM "
                                                   "trajectory_deliveries WHERE point = ? AND plan "
                                                   "= ? ORDER BY start_s",
                                                   {point, plan}))
        {
            steps.insert(steps.end(), {{row[0], row[2]}, {row[1], row[2]}});
        }
        panel.x.Include(steps, {0});
        panel.items.push_back({plot.AddData(std::string("time_s delivery (") + plan + ")", steps) +
                                   " with lines linecolor " + Plot::Colour(series) + look,
                               plan});
    }
    plot.Add(panel);
    return plot;
}

} // namespace

std::string
NameScore(const Database& database, size_t point)
{
    return database.GetParameter(point, "objective") == "area" ? "Share of the area covered"
                                                               : "Mean delivery of the flows";
}

std::vector<Plot>
PlotPlacement(const Database& database)
{
    std::vector<Plot> plots;
    const std::vector<std::string> legends = GetPlotLegends(database);
    if (!database.Lacks("SELECT 1 FROM relay_counts"))
    {
        plots.push_back(PlotShare(database, legends));
    }
    for (const auto& row :
         database.GetNumbers("SELECT DISTINCT point FROM placements WHERE point < ? ORDER BY point",
                             {MAX_MAPPED_POINTS}))
    {
        const auto point = static_cast<size_t>(row[0]);
        const FloorDrawing floor(database, point);
        FloorDrawing plan = floor;
        plan.ShowMaterials(database, point);
        if (database.GetParameter(point, "objective") != "area")
        {
            plan.ShowFlows(ListUnservedFlows(database, point));
        }
        plan.Finish(plots.emplace_back(NumberPlot("plan", point),
                                       "The floor from above, with the relays where the search "
                                       "placed them. An arc joins a flow's source to its sink, and "
                                       "the key tells if the plan fails to serve it."),
                    plan.Start("The plan: " + legends[point]));
        plots.back().AddPoint(point);
        plots.push_back(PlotScores(database, floor, point, legends[point]));
        plots.push_back(
            PlotComparison(database, point, legends[point], "placements", "best placement"));
    }
    return plots;
}

std::vector<Plot>
PlotTrajectories(const Database& database)
{
    std::vector<Plot> plots;
    const std::vector<std::string> legends = GetPlotLegends(database);
    for (const auto& row : database.GetNumbers(
             "SELECT DISTINCT point FROM trajectories WHERE point < ? ORDER BY point",
             {MAX_MAPPED_POINTS}))
    {
        const auto point = static_cast<size_t>(row[0]);
        plots.emplace_back(PlotWaypoints(database, point, legends[point])).AddPoint(point);
        plots.push_back(
            PlotComparison(database, point, legends[point], "trajectories", "planned paths"));
        plots.emplace_back(PlotDeliveryOverTime(database, point, legends[point])).AddPoint(point);
    }
    return plots;
}

} // namespace ns3::uwb
