// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plot-text.h"
#include "uwb-plots.h"

#include "ns3/uwb-statistics.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t GOODPUT_PANELS = 4;  //!< flows in one picture
constexpr size_t MAX_FLOW_ROWS = 30;  //!< more flows are ranked, without their names
constexpr size_t MAX_FLOW_BARS = 120; //!< likewise, of all points together

/** \param limits of some flows' goodput \return the most that they can carry in each bin of time,
 * by its start and end */
std::vector<double>
LimitGoodput(const Database& database,
             size_t point,
             const std::map<std::string, double>& limits,
             const std::map<std::pair<double, double>, Sample>& bins)
{
    std::vector<double> sums(bins.size());
    for (const auto& [flow, kbps] : limits)
    {
        const double startS =
            ParseNumber(database.GetParameter(point, "flow." + flow + ".start_s")).value_or(0);
        const double stopS = ParseNumber(database.GetParameter(point, "flow." + flow + ".stop_s"))
                                 .value_or(HUGE_VAL);
        auto sum = sums.begin();
        for (const auto& bin : bins)
        {
            *sum++ += bin.first.second > startS && bin.first.first < stopS ? kbps : 0;
        }
    }
    return sums;
}

/** \param flow none for the sum of all \return the goodput over time, with a curve for each point
 */
Plot::Panel
DrawGoodput(Plot& plot,
            const Database& database,
            const std::vector<std::string>& legends,
            const std::optional<std::string>& flow)
{
    Plot::Panel panel{"", {"Time (s)", 0, 0}, {"Goodput (kb/s)", 0, 0}};
    std::vector<Plot::Item> curves;
    std::set<size_t> runs;
    const std::string rowsOfRun =
        std::string(" WHERE point = ? AND run = ?") + (flow ? " AND flow = ?" : "");
    for (size_t point = 0; point < legends.size(); ++point)
    {
        std::map<std::pair<double, double>, Sample> bins;
        std::map<std::string, double> limits;
        for (const auto& run :
             database.Query("SELECT run FROM runs WHERE point = ? ORDER BY run", {point}).rows)
        {
            std::vector<Cell> key{point, run[0], flow.value_or("")};
            key.resize(flow ? 3 : 2);
            for (const auto& row : database.GetNumbers(
                     "SELECT start_s, max(end_s), total(goodput_kbps) FROM goodput" + rowsOfRun +
                         " GROUP BY start_s",
                     key))
            {
                bins[{row[0], row[1]}].Add(row[2]);
                panel.x.high = std::max(panel.x.high, row[1]);
            }
            for (const auto& row :
                 database.Query("SELECT flow, goodput_kbps_limit FROM flows" + rowsOfRun, key).rows)
            {
                double& limit = limits[row[0].GetText()];
                limit = std::fmax(limit, row[1].GetNumber());
            }
        }
        const std::vector<double> most = LimitGoodput(database, point, limits, bins);
        Plot::Rows rows;
        for (const auto& [times, kbps] : bins)
        {
            const double mean = kbps.GetMean();
            const Interval band = kbps.GetCount() > 1 ? kbps.GetInterval(0, most[rows.size()])
                                                      : Interval{mean, mean, mean};
            rows.push_back({(times.first + times.second) / 2, band.value, band.low, band.high});
            panel.y.high = std::max({panel.y.high, mean, std::min(band.high, 1.5 * mean)});
            runs.insert(kbps.GetCount());
        }
        if (rows.empty())
        {
            continue;
        }
        const std::string data =
            plot.AddData("time_s goodput_kbps low high (" + flow.value_or("all flows") + ", " +
                             legends[point] + ")",
                         rows);
        if (legends.size() <= MAX_OVERLAID_POINTS)
        {
            panel.items.push_back(Plot::Band(data, point));
        }
        curves.push_back({data + " using 1:2 with linespoints " + Plot::Style(point, 0.8) +
                              " pointinterval " + std::to_string(3 + point % 3),
                          legends[point]});
    }
    panel.items.insert(panel.items.end(), curves.begin(), curves.end());
    const std::string fewest = runs.size() > 1 ? std::to_string(*runs.begin()) + " to " : "";
    panel.title = !runs.empty() && *runs.rbegin() > 1
                      ? ": mean of " + fewest + std::to_string(*runs.rbegin()) + " runs"
                      : ": one run";
    panel.x.high = panel.x.high > 0 ? panel.x.high : 1;
    panel.y.high = panel.y.high > 0 ? 1.07 * panel.y.high : 1;
    panel.y.low = -0.02 * panel.y.high; // so that a curve at 0 shows
    return panel;
}

/** \return in natural order the flows that deliver least */
std::vector<std::string>
ListPlottedFlows(const Database& database)
{
    std::vector<std::pair<double, std::string>> flows;
    for (const auto& row :
         database.Query("SELECT ifnull(avg(delivery), 2), flow FROM flows GROUP BY flow").rows)
    {
        flows.emplace_back(row[0].GetNumber(), row[1].GetText());
    }
    std::sort(flows.begin(), flows.end(), [](const auto& a, const auto& b) {
        return a.first != b.first ? a.first < b.first : ComesNaturallyBefore(a.second, b.second);
    });
    std::vector<std::string> names;
    for (size_t i = 0; i < std::min(flows.size(), MAX_PLOTTED_FLOWS); ++i)
    {
        names.push_back(flows[i].second);
    }
    std::sort(names.begin(), names.end(), ComesNaturallyBefore);
    return names;
}

/** \return a row for each flow, with a bar for each point */
Plot
PlotFlowRows(const Database& database,
             const std::vector<std::string>& legends,
             const std::vector<std::string>& flows)
{
    Plot plot("flows",
              "Each flow's share of packets that arrive, as a mean over the runs. A bar is its 95% "
              "interval; one run has none.");
    const auto count = static_cast<double>(flows.size());
    const auto points = static_cast<double>(legends.size());
    Plot::Panel panel{"Delivery of each flow",
                      {"Share of packets delivered", -0.03, 1.03},
                      {"", count - 0.5, -0.5, false, true, flows},
                      {},
                      static_cast<int>(count * std::max(12 + 12 * points, 160 / count))};
    for (size_t point = 0; point < legends.size(); ++point)
    {
        const double shift = (static_cast<double>(point) + 1) / (points + 1) - 0.5;
        Plot::Rows rows;
        for (size_t i = 0; i < flows.size(); ++i)
        {
            for (auto row : database.GetNumbers(
                     "SELECT delivery, ifnull(delivery_low, delivery), ifnull(delivery_high, "
                     "delivery) FROM summary WHERE point = ? AND flow = ? AND delivery NOT NULL",
                     {point, flows[i]}))
            {
                row.insert(row.begin(), static_cast<double>(i));
                rows.push_back(row);
            }
        }
        if (!rows.empty())
        {
            panel.items.push_back(
                {plot.AddData("row delivery low high (" + legends[point] + ")", rows) +
                     " using 2:($1+" + FormatSignificant(0.8 * shift, 3) +
                     "):3:4 with xerrorbars " + Plot::Style(point, 1.15),
                 legends[point]});
        }
    }
    plot.Add(panel);
    return plot;
}

/** \return the flows of each point from the worst to the best */
Plot
PlotFlowRanks(const Database& database, const std::vector<std::string>& legends)
{
    Plot plot("flows",
              "Each flow's share of packets that arrive, with the flows of each curve sorted from "
              "the worst to the best. The band holds each flow's 95% interval over the runs.");
    Plot::Panel panel{"Delivery of each flow",
                      {"Flows, from the worst to the best", 0.5, 1.5, false, true},
                      {"Share of packets delivered", -0.03, 1.03}};
    std::vector<Plot::Item> curves;
    for (size_t point = 0; point < legends.size(); ++point)
    {
        Plot::Rows rows = database.GetNumbers(
            "SELECT 0, delivery, ifnull(delivery_low, delivery), ifnull(delivery_high, delivery) "
            "FROM summary WHERE point = ? AND delivery NOT NULL ORDER BY 2, 3, 4",
            {point});
        if (rows.empty())
        {
            continue;
        }
        for (size_t i = 0; i < rows.size(); ++i)
        {
            rows[i][0] = static_cast<double>(i + 1);
        }
        panel.x.high = std::max(panel.x.high, rows.back()[0] + 0.5);
        const std::string data =
            plot.AddData("rank delivery low high (" + legends[point] + ")", rows);
        panel.items.push_back(Plot::Band(data, point));
        curves.push_back({data + " using 1:2 with linespoints " + Plot::Style(point) +
                              " pointinterval " +
                              std::to_string(1 + rows.size() / (20 + point % 5)),
                          legends[point]});
    }
    panel.items.insert(panel.items.end(), curves.begin(), curves.end());
    plot.Add(panel);
    return plot;
}

Plot
PlotDelays(const Database& database, const std::vector<std::string>& legends)
{
    Plot plot(
        "delay",
        "The share of the delivered packets that arrive within each delay, over all flows and "
        "runs; a curve further left is quicker. Lost packets are not counted.");
    Plot::Panel panel{"Distribution of the delay",
                      {"One-way delay (ms)", HUGE_VAL, 0},
                      {"Share of the delivered packets", 0, 1.03}};
    for (size_t point = 0; point < legends.size(); ++point)
    {
        const Plot::Rows counts =
            database.GetNumbers("SELECT delay_ms, total(packets) FROM delays WHERE point = ? AND "
                                "delay_ms > 0 GROUP BY delay_ms ORDER BY delay_ms",
                                {point});
        if (counts.empty())
        {
            const bool ran = !database.Lacks("SELECT 1 FROM runs WHERE point = ? LIMIT 1", {point});
            panel.items.push_back({"NaN with linespoints " + Plot::Style(point),
                                   legends[point] + (ran ? ": no packet arrived" : ": no run")});
            continue;
        }
        double all = 0;
        for (const auto& count : counts)
        {
            all += count[1];
        }
        Plot::Rows steps{{counts[0][0], 0}};
        Plot::Rows marks; // at even shares, which differ a little from point to point
        double sum = 0;
        for (const auto& count : counts)
        {
            sum += count[1];
            steps.push_back({count[0], sum / all});
            const double offset = 0.1 + 0.03 * static_cast<double>(point % 3);
            while (offset + 0.2 * static_cast<double>(marks.size()) <= sum / all)
            {
                marks.push_back({count[0], offset + 0.2 * static_cast<double>(marks.size())});
            }
        }
        const std::string of = " (" + legends[point] + ")";
        panel.items.push_back(
            {plot.AddData("delay_ms share" + of, steps) + " with steps " + Plot::Line(point),
             legends[point]});
        panel.items.push_back({plot.AddData("marks: delay_ms share" + of, marks) + " with points " +
                                   Plot::Style(point),
                               legends[point]});
        panel.x.low = std::min(panel.x.low, counts[0][0]);
        panel.x.high = std::max(panel.x.high, counts.back()[0]);
    }
    Plot::Axis& x = panel.x;
    x.logarithmic = x.high > 100 * x.low;
    x.low = x.logarithmic ? x.low / 1.3 : 0;
    x.high = x.high > 0 ? x.high * (x.logarithmic ? 1.3 : 1.05) : 1;
    if (x.low == 0 && panel.items.size() == legends.size())
    {
        plot.AddData("delay_ms share: no packet arrived", {});
    }
    plot.Add(panel);
    return plot;
}

} // namespace

std::vector<Plot>
PlotFlows(const Database& database)
{
    const std::vector<std::string> flows = ListPlottedFlows(database);
    if (flows.empty())
    {
        return {};
    }
    std::vector<Plot> plots;
    const std::vector<std::string> legends = GetPlotLegends(database);
    const std::string reading =
        std::string(" over time, as a mean over the runs.") +
        (legends.size() <= MAX_OVERLAID_POINTS ? " A band is its 95% interval; one run has none."
                                               : "");
    if (flows.size() > 1)
    {
        Plot& total = plots.emplace_back("goodput-total",
                                         "The payload that all sinks together receive" + reading);
        Plot::Panel panel = DrawGoodput(total, database, legends, std::nullopt);
        panel.title.insert(0, "All flows together");
        total.Add(panel);
        plots.push_back(flows.size() <= MAX_FLOW_ROWS &&
                                flows.size() * legends.size() <= MAX_FLOW_BARS
                            ? PlotFlowRows(database, legends, flows)
                            : PlotFlowRanks(database, legends));
    }
    for (size_t i = 0; i < flows.size(); ++i)
    {
        if (i % GOODPUT_PANELS == 0)
        {
            plots.emplace_back(NumberPlot("goodput", i / GOODPUT_PANELS),
                               std::string("The payload that ") +
                                   (flows.size() > 1 ? "each" : "the") + " flow's sink receives" +
                                   reading,
                               2);
        }
        const std::string& flow = flows[i];
        Plot::Panel panel = DrawGoodput(plots.back(), database, legends, flow);
        panel.title.insert(0, flow + SpellEnds(database, "flow." + flow));
        panel.heightPx = flows.size() > 1 ? 230 : panel.heightPx;
        plots.back().Add(panel);
    }
    plots.push_back(PlotDelays(database, legends));
    return plots;
}

} // namespace ns3::uwb
