// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plots.h"

namespace ns3::uwb
{

namespace
{

/** \param factor what a delivery is multiplied by, in SQL */
Plot
PlotAgainstDistance(const Database& database,
                    Plot plot,
                    const std::string& title,
                    const Plot::Axis& axis,
                    const std::string& factor)
{
    const std::vector<std::string> legends = GetPlotLegends(database);
    Plot::Panel panel{title, {"Distance (m)", 0, 1e-3}, axis};
    for (size_t point = 0; point < legends.size(); ++point)
    {
        const Plot::Rows rows = database.GetNumbers(
            "SELECT distance_m, delivery * " + factor + ", delivery_low * " + factor +
                ", delivery_high * " + factor +
                " FROM range_curves JOIN ranges USING (point) WHERE point = ? ORDER BY "
                "distance_m",
            {point});
        if (rows.empty())
        {
            continue;
        }
        panel.x.Include(rows, {0});
        panel.y.Include(rows, {1, 3});
        panel.items.push_back(
            {plot.AddData("distance_m " + plot.GetName() + " low high (" + legends[point] + ")",
                          rows) +
                 " with yerrorlines " + Plot::Style(point, 0.8),
             legends[point]});
    }
    panel.x.high *= 1.03;
    panel.y.high *= 1.04;
    plot.Add(panel);
    return plot;
}

Plot
PlotEnvelope(const Database& database)
{
    Plot plot("envelope",
              "How far the link reaches at each bit rate; a curve further right reaches further. A "
              "bar is the range's 95% interval.");
    Plot::Panel panel{"The range at each bit rate",
                      {"Range (m)", 0, 1e-3},
                      {"Bit rate (Mb/s)", HUGE_VAL, 0, true}};
    const std::vector<std::string> legends = GetPlotLegends(database, false);
    for (size_t point = 0; point < legends.size(); ++point)
    {
        const Plot::Rows rows = database.GetNumbers(
            "SELECT range_m, bit_rate_mbps, range_m_low, range_m_high FROM envelopes "
            "WHERE point = ? ORDER BY bit_rate_mbps",
            {point});
        if (rows.empty())
        {
            continue;
        }
        panel.x.Include(rows, {0, 3});
        panel.y.Include(rows, {1});
        panel.items.push_back(
            {plot.AddData("range_m bit_rate_mbps low high (" + legends[point] + ")", rows) +
                 " with xerrorlines " + Plot::Style(point),
             legends[point]});
    }
    panel.x.high *= 1.05;
    panel.y.WidenToDecades();
    plot.Add(panel);
    return plot;
}

} // namespace

std::vector<Plot>
PlotRange(const Database& database)
{
    if (database.Lacks("SELECT 1 FROM range_curves"))
    {
        return {};
    }
    const std::string reading = " at each distance in line of sight, as a mean over channel draws. "
                                "A bar is its 95% interval.";
    return {PlotAgainstDistance(
                database,
                Plot("delivery", "The share of frames that arrive at the first attempt" + reading),
                "Delivery at the first attempt",
                {"Share of frames delivered", 0, 1},
                "1"),
            PlotAgainstDistance(
                database,
                Plot("goodput", "The payload that frames sent back to back deliver" + reading),
                "Goodput of frames back to back",
                {"Goodput (kb/s)", 0, 1},
                "frame_kbps"),
            PlotEnvelope(database)};
}

} // namespace ns3::uwb
