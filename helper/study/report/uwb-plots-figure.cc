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
        Plot& plot = plots.emplace_back("figure-" + name, 1000, 620);
        std::vector<std::string> elements;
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
            elements.push_back((rows.empty() ? "NaN with linespoints "
                                             : plot.AddData("x y low high (" + label + ")", rows) +
                                                   " with " + errors + "errorlines ") +
                               Plot::Style(elements.size()) + " title " +
                               Plot::Text(label + (rows.empty() ? " (no points)" : "")));
        }
        if (database.Lacks("SELECT 1 FROM figure_points WHERE figure = ? AND y > 0", {figure[0]}))
        {
            plot.Add("set xrange [0:1]\nset yrange [0.1:1]");
        }
        plot.Add("set title " + Plot::Text(figure[0].GetText() + ": " + figure[1].GetText()));
        plot.Add("set xlabel " + Plot::Text(figure[2].GetText()) + "\nset ylabel " +
                 Plot::Text(figure[3].GetText()));
        plot.Add("set logscale y\nset format y '%g'\nset autoscale xfix\nset offsets graph 0.03, "
                 "graph 0.03");
        plot.Draw(elements);
    }
    return plots;
}

} // namespace ns3::uwb
