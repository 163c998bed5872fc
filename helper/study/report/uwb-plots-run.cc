// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plots.h"

#include "ns3/uwb-statistics.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t PANELS = 4; //!< flows in one picture
constexpr size_t MAX_PLANS = 20;

void
DrawGoodput(Plot& plot, const Database& database, const std::string& flow)
{
    std::vector<std::string> bands;
    std::vector<std::string> curves;
    const std::vector<std::string> legends = GetLegends(database);
    double topKbps = 1;
    double endS = 0;
    size_t runs = 0;
    for (size_t point = 0; point < legends.size(); ++point)
    {
        std::map<double, Sample> bins;
        for (const auto& row : database.GetNumbers(
                 "SELECT start_s, end_s, goodput_kbps FROM runs CROSS JOIN goodput USING (point, "
                 "run) WHERE point = ? AND flow = ? ORDER BY runs.run",
                 {point, flow}))
        {
            bins[(row[0] + row[1]) / 2].Add(row[2]);
            endS = std::max(endS, row[1]);
        }
        const double limitKbps =
            database.GetNumbers("SELECT ifnull(max(goodput_kbps_limit), 0) FROM runs CROSS JOIN "
                                "flows USING (point, run) WHERE point = ? AND flow = ?",
                                {point, flow})[0][0];
        Plot::Rows rows;
        for (const auto& [timeS, kbps] : bins)
        {
            const Interval band = kbps.GetCount() > 1
                                      ? kbps.GetInterval(0, limitKbps)
                                      : Interval{kbps.GetMean(), kbps.GetMean(), kbps.GetMean()};
            rows.push_back({timeS, band.value, band.low, band.high});
            topKbps = std::max(
                {topKbps, kbps.GetMean(), std::min(rows.back().back(), 1.5 * kbps.GetMean())});
            runs = std::max(runs, kbps.GetCount());
        }
        if (rows.empty())
        {
            continue;
        }
        const bool bound =
            !database.Lacks("SELECT 1 FROM summary WHERE point = ? AND genie_bound", {point});
        const std::string data =
            plot.AddData("time_s goodput_kbps low high (" + flow + ", " + legends[point] + ")",
                         rows);
        bands.push_back(Plot::Band(data, point));
        curves.push_back(data + " using 1:2 with linespoints " + Plot::Style(point) +
                         " pointsize 0.7 title " +
                         Plot::Text(legends[point] + (bound ? " (bound)" : "")));
    }
    plot.Add("set title " +
             Plot::Text(flow + ", " + database.GetParameter(0, "flow." + flow + ".from") + " to " +
                        database.GetParameter(0, "flow." + flow + ".to") + ": " +
                        (runs > 1 ? "mean of " + std::to_string(runs) + " runs, with 95% intervals"
                                  : "one run")));
    plot.Add("set xrange [0:" + FormatNumber(endS) + "]");
    plot.Add("set yrange [0:" + FormatSignificant(1.05 * topKbps, 3) + "]");
    bands.insert(bands.end(), curves.begin(), curves.end());
    plot.Draw(bands);
}

std::string
DigestPositions(const Database& database, size_t point)
{
    std::string bytes;
    for (const auto& row : database.GetNumbers(
             "SELECT x, y FROM positions WHERE point = ? AND run = 1 ORDER BY node, time_s",
             {point}))
    {
        bytes.append(reinterpret_cast<const char*>(row.data()), row.size() * sizeof(double));
    }
    return Digest(bytes);
}

} // namespace

std::vector<Plot>
PlotRun(const Database& database)
{
    std::vector<Plot> plots;
    const auto flows =
        database
            .Query("SELECT flow FROM (SELECT flow, place FROM (SELECT flow, avg(delivery) AS mean "
                   "FROM flows GROUP BY flow) LEFT JOIN (SELECT flow, min(rowid) AS place FROM "
                   "summary GROUP BY flow) USING (flow) ORDER BY mean IS NULL, mean, place, flow "
                   "LIMIT ?) ORDER BY place, flow",
                   {MAX_PLOTTED_FLOWS})
            .rows;
    for (size_t first = 0; first < flows.size(); first += PANELS)
    {
        const auto panels = static_cast<int>(std::min(PANELS, flows.size() - first));
        Plot& plot =
            plots.emplace_back(NumberPlot("goodput", plots.size()), 1000, 180 + 300 * panels);
        plot.Add("set xlabel 'Time (s)'\nset ylabel 'Goodput (kb/s)'\nset lmargin 11");
        plot.SetPanels(panels, 1);
        for (int panel = 0; panel < panels; ++panel)
        {
            DrawGoodput(plot, database, flows[first + panel][0].GetText());
        }
    }

    std::vector<FloorDrawing> layouts;
    std::vector<std::string> labels;
    std::set<std::pair<size_t, std::string>> seen; // a floor, and the positions on it
    for (const auto& row : database
                               .Query("SELECT point, label FROM points WHERE EXISTS (SELECT 1 FROM "
                                      "positions WHERE positions.point = points.point)")
                               .rows)
    {
        const auto point = static_cast<size_t>(row[0].GetNumber());
        if (layouts.size() == MAX_PLANS ||
            !seen.emplace(database.GetFloorPoint(point), DigestPositions(database, point)).second)
        {
            continue;
        }
        FloorDrawing layout(database, point);
        layout.ShowMaterials(database, point);
        if (std::count(layouts.begin(), layouts.end(), layout) == 0)
        {
            layouts.push_back(layout);
            labels.push_back(": " + row[1].GetText());
        }
    }
    for (size_t i = 0; i < layouts.size(); ++i)
    {
        layouts[i].Draw(plots.emplace_back(layouts[i].Start(NumberPlot("floor-plan", i), 1)),
                        "Where the nodes start and go in the first run" +
                            (layouts.size() > 1 ? labels[i] : ""));
    }
    return plots;
}

} // namespace ns3::uwb
