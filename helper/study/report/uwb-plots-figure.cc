// SPDX-License-Identifier: GPL-2.0-or-later
#include "uwb-plots.h"

#include "ns3/uwb-text.h"

#include <cctype>

namespace ns3::uwb
{

std::vector<Plot>
PlotFigures(const Database& database)
{
    std::vector<Plot> plots;
    for (const auto& figure :
         database.Query("SELECT figure, title, x_axis, y_axis FROM figures ORDER BY figure").rows)
    {
        // The name goes into file names and the script.
        std::string name;
        for (const unsigned char letter : figure[0].GetText())
        {
            const bool plain =
                letter > 127 || letter == '-' || letter == '_' || std::isalnum(letter) != 0;
            name += plain ? std::string(1, static_cast<char>(letter))
                          : "+" + std::to_string(letter) + "+";
        }
        Plot& plot =
            plots.emplace_back("figure-" + name,
                               figure[0].GetText() + ", simulated again: " + figure[1].GetText() +
                                   ". A bar is a 95% interval, cut short at a factor of ten.");
        Plot::Panel panel{figure[0].GetText() + ": " + figure[1].GetText(),
                          {figure[2].GetText(), HUGE_VAL, -HUGE_VAL},
                          {figure[3].GetText(), HUGE_VAL, 0, true},
                          {},
                          440};
        for (const auto& curve : database
                                     .Query("SELECT curve, max(x_high > x_low) FROM figure_points "
                                            "WHERE figure = ? GROUP BY curve ORDER BY min(rowid)",
                                            {figure[0]})
                                     .rows)
        {
            const std::string label = curve[0].GetText();
            const std::string errors = curve[1].GetNumber() > 0 ? "x" : "y";
            // A wide bar is cut short, or it would set the axis.
            const Plot::Rows rows = database.GetNumbers(
                "SELECT x, y, ifnull(max(" + errors + "_low, " + errors + " / 10), " + errors +
                    "), ifnull(min(" + errors + "_high, " + errors + " * 10), " + errors +
                    ") FROM figure_points WHERE figure = ? AND curve = ? AND y > 0 "
                    "ORDER BY rowid",
                {figure[0], label});
            panel.x.Include(rows, {0});
            panel.y.Include(rows, {1});
            (errors == "x" ? panel.x : panel.y).Include(rows, {2, 3});
            panel.items.push_back(
                {(rows.empty() ? "NaN with linespoints "
                               : plot.AddData("x y low high (" + label + ")", rows) + " with " +
                                     errors + "errorlines ") +
                     Plot::Style(panel.items.size()),
                 label + (rows.empty() ? " (no points)" : "")});
        }
        panel.x.Widen(0.03);
        panel.y.WidenToDecades();
        plot.Add(panel);
    }
    return plots;
}

} // namespace ns3::uwb
