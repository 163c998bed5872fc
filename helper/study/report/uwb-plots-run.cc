// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plot-text.h"
#include "uwb-plots.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t RANGINGS_PER_PLOT = 4;
constexpr size_t MAX_PLANS = 20;
constexpr size_t MAX_PLOTTED_RANGINGS = 20;
constexpr size_t MAX_PLOTTED_EXCHANGES = 1000; //!< of a series, which is thinned beyond that

/** Draws two panels of a ranging's first run: its ranges, and their errors. */
void
DrawRanging(Plot& plot,
            const Database& database,
            const std::vector<std::string>& legends,
            const std::string& name)
{
    const Plot::Axis time{
        "Time (s)",
        0,
        database.GetNumbers("SELECT max(value + 0) FROM points CROSS JOIN parameters USING (point) "
                            "WHERE key = 'duration_s'")[0][0]};
    const std::string title = name + SpellEnds(database, "ranging." + name);
    Plot::Panel ranges{title, time, {"Range (m)", 0, 0.1}, {}, 230};
    Plot::Panel errors{name + ": measured less true",
                       time,
                       {"Error (cm)", 0, 1},
                       {{"0 linecolor rgb '#808080'"}},
                       230};
    std::vector<Plot::Item> truths;
    for (size_t point = 0; point < legends.size(); ++point)
    {
        const Plot::Rows rows = database.GetNumbers(
            "SELECT time_s, true_m, measured_m, measured_m - true_m FROM ranging JOIN (SELECT "
            "min(run) AS run, exchanges / ?3 + 1 AS step FROM ranging_runs WHERE point = ?1 AND "
            "name = ?2) "
            "USING (run) WHERE point = ?1 AND name = ?2 AND exchange % step = 0 ORDER BY time_s",
            {point, name, MAX_PLOTTED_EXCHANGES});
        Plot::Rows failures;
        for (const auto& row : rows)
        {
            errors.y.Include(100 * row[3]);
            ranges.y.high = std::max(ranges.y.high, 1.1 * std::fmax(row[1], row[2]));
            if (std::isnan(row[2]))
            {
                failures.push_back({row[0], row[1]});
            }
        }
        if (rows.empty())
        {
            continue;
        }
        const std::string what = " (" + name + ", " + legends[point] + ")";
        const std::string data = plot.AddData("time_s true_m measured_m error_m" + what, rows);
        const std::string dots = " with points " + Plot::Style(point, 0.4);
        truths.push_back({data + " using 1:2 with lines linecolor rgb '#404040'", "true range", 1});
        if (failures.size() < rows.size())
        {
            ranges.items.push_back({data + " using 1:3" + dots, legends[point]});
            errors.items.push_back({data + " using 1:(100 * $4)" + dots, legends[point]});
        }
        if (!failures.empty())
        {
            ranges.items.push_back({plot.AddData("time_s true_m" + what, failures) +
                                        " using 1:2 with points linecolor " + Plot::Colour(point) +
                                        " pointtype 2 pointsize 0.7",
                                    legends[point] + ": failed"});
        }
    }
    ranges.items.insert(ranges.items.end(), truths.begin(), truths.end());
    errors.y.Widen(0.1);
    plot.Add(ranges);
    plot.Add(errors);
}

void
AddRangingPlots(const Database& database, std::vector<Plot>& plots)
{
    std::vector<std::string> names;
    for (const auto& row :
         database.Query("SELECT DISTINCT name FROM ranging_summary WHERE exchanges > 0").rows)
    {
        names.push_back(row[0].GetText());
    }
    if (names.empty())
    {
        return;
    }
    std::sort(names.begin(), names.end(), ComesNaturallyBefore);
    const std::vector<std::string> legends = GetPlotLegends(database);
    for (size_t i = 0; i < std::min(names.size(), MAX_PLOTTED_RANGINGS); ++i)
    {
        if (i % RANGINGS_PER_PLOT == 0)
        {
            plots.emplace_back(NumberPlot("ranging", i / RANGINGS_PER_PLOT),
                               "The measured and the true range in the first run, and their "
                               "difference. A dot is one exchange, and a cross one that failed.",
                               2);
        }
        DrawRanging(plots.back(), database, legends, names[i]);
    }
}

/** \return a text that differs for points whose nodes go differently */
std::string
DigestPositions(const Database& database, size_t point)
{
    std::string bytes;
    for (const auto& row : database.GetNumbers(
             "SELECT count(*), total(x), total(y), total(x * time_s), total(y * time_s) FROM "
             "positions WHERE point = ?1 AND run = (SELECT min(run) FROM positions WHERE point = "
             "?1) GROUP BY node ORDER BY node",
             {point}))
    {
        bytes.append(reinterpret_cast<const char*>(row.data()), row.size() * sizeof(double));
    }
    return Digest(bytes);
}

void
AddFloorPlans(const Database& database, std::vector<Plot>& plots)
{
    std::vector<FloorDrawing> layouts;
    std::vector<std::vector<size_t>> points;               // of each layout
    std::map<std::pair<size_t, std::string>, size_t> seen; // by a floor and the positions on it
    for (const auto& row :
         database.GetNumbers("SELECT point FROM points WHERE EXISTS (SELECT 1 FROM "
                             "positions WHERE positions.point = points.point)"))
    {
        const auto point = static_cast<size_t>(row[0]);
        const auto [entry, added] =
            seen.try_emplace({database.GetFloorPoint(point), DigestPositions(database, point)},
                             MAX_PLANS);
        if (added && layouts.size() < MAX_PLANS)
        {
            FloorDrawing layout(database, point);
            layout.ShowMaterials(database, point);
            layout.ShowFlows();
            layout.ShowTimes();
            entry->second = std::find(layouts.begin(), layouts.end(), layout) - layouts.begin();
            if (entry->second == layouts.size())
            {
                layouts.push_back(std::move(layout));
                points.emplace_back();
            }
        }
        if (entry->second < MAX_PLANS)
        {
            points[entry->second].push_back(point);
        }
    }
    const std::vector<std::string> legends = GetLegends(database);
    for (size_t i = 0; i < layouts.size(); ++i)
    {
        const std::optional<double> cutS = layouts[i].GetCutS();
        const std::string when =
            cutS ? "the first " + FormatSignificant(*cutS, 8) + " s of the first run"
                 : "the first run";
        Plot& plot = plots.emplace_back(NumberPlot("floor-plan", i),
                                        "The floor from above: a mark shows where a node starts, "
                                        "and a line with arrows where it "
                                        "goes in " +
                                            when +
                                            ". A broken arc joins the two ends of a flow or a "
                                            "ranging, and is not the way that its packets take.");
        layouts[i].Finish(
            plot,
            layouts[i].Start("The nodes in " + when +
                             (layouts.size() > 1 ? ": " + legends[points[i][0]] : "")));
        for (const size_t point : points[i])
        {
            plot.AddPoint(point);
        }
    }
}

} // namespace

std::string
SpellEnds(const Database& database, const std::string& entity)
{
    const Table ends = database.Query(
        "SELECT DISTINCT a.value, b.value FROM points CROSS JOIN parameters a USING (point) CROSS "
        "JOIN parameters b USING (point) WHERE a.key = ? AND b.key = ?",
        {entity + ".from", entity + ".to"});
    return ends.rows.size() == 1
               ? ", " + ends.rows[0][0].GetText() + " to " + ends.rows[0][1].GetText()
               : "";
}

std::vector<Plot>
PlotRun(const Database& database)
{
    std::vector<Plot> plots = PlotFlows(database);
    AddRangingPlots(database, plots);
    AddFloorPlans(database, plots);
    return plots;
}

} // namespace ns3::uwb
