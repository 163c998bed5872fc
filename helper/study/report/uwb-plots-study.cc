// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plots.h"

#include "ns3/uwb-network-config.h"

#include <boost/algorithm/string/replace.hpp>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_MAPS = 12; //!< points of a sweep

Plot
PlotAgainstDistance(const Database& database,
                    const std::string& name,
                    const std::string& axis,
                    const std::string& factor)
{
    Plot plot(name, 900, 560);
    const std::vector<std::string> legends = GetStudyLegends(database);
    std::vector<std::string> elements;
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
        elements.push_back(
            plot.AddData("distance_m " + name + " low high (" + legends[point] + ")", rows) +
            " with yerrorlines " + Plot::Style(point) + " pointsize 0.7 title " +
            Plot::Text(legends[point]));
    }
    plot.Add("set title 'Mean over channel draws, with 95% intervals'\nset xlabel 'Distance "
             "(m)'\nset ylabel '" +
             axis + "'\nset xrange [0:*]\nset yrange [0:*]");
    plot.Draw(elements);
    return plot;
}

/** \return a labelled tic; gnuplot takes such a label for a format, and cuts it at 49 bytes */
std::string
MakeTic(std::string label, size_t place)
{
    constexpr size_t MAX_BYTES = 49;
    const auto measure = [](const std::string& text) {
        return text.size() + 3 * static_cast<size_t>(std::count(text.begin(), text.end(), '>'));
    };
    label = Printable(label);
    if (measure(label) > MAX_BYTES)
    {
        while (measure(label + "\u2026") > MAX_BYTES)
        {
            label.pop_back(); // Plot::Text() drops half a character
        }
        label += "\u2026";
    }
    return Plot::Text(boost::replace_all_copy(label, "%", "%%")) + " " + std::to_string(place);
}

std::string
Suffix(const std::vector<std::string>& legends, size_t point)
{
    return " (" + legends[point] + ")";
}

/** Sets a colour for each relay that serves somewhere, and grey for none. \return their numbers, by
 * name */
std::map<std::string, double>
ColourRelays(Plot& plot, const Database& database, size_t point)
{
    std::map<std::string, double> numbers{{"", 0}};
    std::vector<std::string> colours{"-0.5 '#dddddd', 0.5 '#dddddd'"};
    std::vector<std::string> tics{"'none' 0"};
    for (const auto& row : database
                               .Query("SELECT DISTINCT relay FROM coverage_cells WHERE point = ? "
                                      "AND relay != '' ORDER BY length(relay), relay",
                                      {point})
                               .rows)
    {
        const size_t number = numbers.size();
        const std::string colour = Plot::Tint(number - 1);
        numbers[row[0].GetText()] = static_cast<double>(number);
        colours.push_back(std::to_string(number - 1) + ".5 " + colour + ", " +
                          std::to_string(number) + ".5 " + colour);
        tics.push_back(MakeTic(row[0].GetText(), number));
    }
    plot.Add("set palette defined (" + Join(colours, ", ") + ")\nset cbtics (" + Join(tics, ", ") +
             ") scale 0\nset cbrange [-0.5:" + std::to_string(numbers.size() - 1) + ".5]");
    return numbers;
}

Plot
PlotShare(const Database& database, const std::vector<std::string>& legends)
{
    Plot plot("share", 900, 560);
    const bool area = database.GetParameter(0, "objective") == "area";
    std::vector<std::string> elements;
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
                elements.push_back(plot.AddData("relays share low high (" + legend + ")", rows) +
                                   " with yerrorlines " + Plot::Style(elements.size()) + " title " +
                                   Plot::Text(legend));
            }
        }
    }
    const double most = database.GetNumbers("SELECT max(relays) FROM relay_counts")[0][0];
    plot.Add(
        std::string(
            "set title 'On fresh draws, with 95% intervals'\nset xlabel 'Relays'\nset ylabel ") +
        (area ? "'Covered share of the area'" : "'Share of the flows that are served'") +
        "\nset yrange [0:1.05]\nset xrange [-0.3:" + FormatNumber(most + 0.3) + "]\nset xtics " +
        (most > 16 ? "2" : "1"));
    elements.push_back(FormatNumber(ParseNumber(database.GetParameter(0, "share")).value_or(0)) +
                       " + 0.0 * x with lines dashtype 2 linecolor rgb '#555555' title 'the goal'");
    plot.Draw(elements);
    return plot;
}

/** \return the placed relays, and a line between the ends of each flow that is not served */
Plot
PlotPlan(const Database& database,
         const FloorDrawing& floor,
         size_t point,
         const std::string& title)
{
    Plot plot = floor.Start(NumberPlot("plan", point), 1);
    const Plot::Rows unserved = database.GetNumbers(
        "WITH starts AS (SELECT node, x, y FROM places WHERE point = ?1 AND x NOT NULL UNION ALL "
        "SELECT node, x, y FROM positions WHERE point = ?1 AND time_s = 0) SELECT a.x, a.y, b.x - "
        "a.x, b.y - a.y FROM planned_flows JOIN starts a ON a.node = source JOIN starts b ON "
        "b.node "
        "= sink WHERE point = ?1 AND NOT served",
        {point});
    std::vector<std::string> lines;
    if (!unserved.empty())
    {
        lines.push_back(plot.AddData("unserved flows: x y dx dy", unserved) +
                        " with vectors nohead dashtype 2 linewidth 2 linecolor " + Plot::Colour(3) +
                        " title 'flow not served'");
    }
    floor.Draw(plot, "The plan" + title, {}, lines);
    return plot;
}

/** \return for each of the first relays, the score with it at each other site */
Plot
PlotScores(const Database& database,
           const FloorDrawing& floor,
           size_t point,
           int relays,
           const std::string& title)
{
    constexpr int MAX_PANELS = 6;
    Plot plot = floor.Start(NumberPlot("score", point), std::min(relays, MAX_PANELS));
    const auto span = database.GetNumbers(
        "SELECT min(score) - 0.001, max(score) FROM site_scores WHERE point = ?",
        {point})[0];
    plot.Add("set cblabel 'Score, as the search saw it'\nset cbrange [" + FormatNumber(span[0]) +
             ":" + FormatNumber(span[1]) + "]");
    const bool scattered = database.GetParameter(point, "mount") == "walls" ||
                           !database.GetParameter(point, "sites").empty();
    for (int relay = 1; relay <= std::min(relays, MAX_PANELS); ++relay)
    {
        const Plot::Rows scores = database.GetNumbers(
            "SELECT x, y, score FROM site_scores WHERE point = ? AND relay = ? ORDER BY y, x",
            {point, relay});
        std::vector<std::string> dots;
        if (scattered)
        {
            dots.push_back(plot.AddData("x y score", scores) +
                           " with points pointtype 7 pointsize 1.3 linecolor palette notitle");
        }
        floor.Draw(plot,
                   (relays == 1
                        ? "The relay elsewhere"
                        : "Relay " + std::to_string(relay) + " elsewhere, the others in place") +
                       title,
                   scattered ? Plot::Rows() : scores,
                   dots);
    }
    return plot;
}

} // namespace

std::vector<std::string>
GetStudyLegends(const Database& database)
{
    std::vector<std::string> legends = GetLegends(database);
    for (size_t point = 0; point < legends.size(); ++point)
    {
        NetworkConfig network;
        for (const char* key : {"radio.scheme",
                                "cooperation.relays",
                                "cooperation.selection",
                                "cooperation.alignment"})
        {
            NetworkConfig::GetParameters().Set(network, key, database.GetParameter(point, key));
        }
        legends[point] += network.IsGenieBound() ? ", bound" : "";
    }
    return legends;
}

Plot
PlotComparison(const Database& database,
               size_t point,
               const std::string& title,
               const std::string& winners)
{
    const Table table = database.Query(
        "SELECT * FROM (SELECT 'best', score, score_low, score_high FROM " + winners +
            " WHERE point = ?1 LIMIT 1) UNION ALL SELECT placement, score, score_low, score_high "
            "FROM comparisons WHERE point = ?1",
        {point});
    Plot plot(NumberPlot("comparison", point), 800, 160 + 45 * static_cast<int>(table.rows.size()));
    Plot::Rows rows = table.GetNumbers();
    std::vector<std::string> tics;
    for (size_t i = 0; i < rows.size(); ++i)
    {
        rows[i][0] = static_cast<double>(i);
        tics.push_back(MakeTic(table.rows[i][0].GetText(), i));
    }
    plot.Add("set title " + Plot::Text("On fresh draws, with 95% intervals" + title) +
             "\nset xrange [0:1]\nset ytics (" + Join(tics, ", ") + ")\nset yrange [" +
             std::to_string(rows.size() - 1) + ".6:-0.6]");
    plot.Add(std::string("set xlabel ") + (database.GetParameter(point, "objective") == "area"
                                               ? "'Covered share of the area'"
                                               : "'Mean delivery of the flows'"));
    plot.Draw({plot.AddData("row score low high", rows) + " using 2:1:3:4 with xerrorbars " +
               Plot::Style(0) + " notitle"});
    return plot;
}

std::vector<Plot>
PlotRange(const Database& database)
{
    if (database.Lacks("SELECT 1 FROM range_curves"))
    {
        return {};
    }
    Plot envelope("envelope", 900, 560);
    const std::vector<std::string> legends = GetStudyLegends(database);
    std::vector<std::string> elements;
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
        elements.push_back(
            envelope.AddData("range_m bit_rate_mbps low high (" + legends[point] + ")", rows) +
            " with xerrorlines " + Plot::Style(point) + " title " + Plot::Text(legends[point]));
    }
    envelope.Add("set title 'The range at each bit rate, with 95% intervals'\nset xlabel 'Range "
                 "(m)'\nset ylabel 'Bit rate (Mb/s)'\nset xrange [0:*]\nset logscale y\nset "
                 "offsets 0, graph 0.05, 0, 0");
    envelope.Draw(elements);
    return {PlotAgainstDistance(database, "delivery", "Frames delivered at the first attempt", "1"),
            PlotAgainstDistance(database,
                                "goodput",
                                "Goodput of frames back to back (kb/s)",
                                "frame_kbps"),
            envelope};
}

std::vector<Plot>
PlotCoverage(const Database& database)
{
    struct Quantity
    {
        const char* name;
        const char* column;
        const char* scale;
    };

    constexpr std::array QUANTITIES{
        Quantity{"delivery",
                 "delivery",
                 "set cblabel 'Frames delivered at the first attempt'\nset cbrange [0:1]"},
        Quantity{"goodput", "goodput_kbps", "set cblabel 'Goodput of frames back to back (kb/s)'"},
        Quantity{"relay", "relay", "set cblabel 'The relay that helps most'"},
        Quantity{"gain", "gain", "set cblabel 'Delivery gained over direct'"}};
    std::vector<Plot> plots;
    const std::vector<std::string> legends = GetStudyLegends(database);
    for (const auto& row :
         database.Query("SELECT point, node FROM coverages WHERE point < ?", {MAX_MAPS}).rows)
    {
        const auto point = static_cast<size_t>(row[0].GetNumber());
        const FloorDrawing floor(database, point);
        for (const Quantity& quantity : QUANTITIES)
        {
            Plot& plot = plots.emplace_back(floor.Start(NumberPlot(quantity.name, point), 2));
            const std::string column = quantity.column;
            const auto relays = column == "relay" ? ColourRelays(plot, database, point)
                                                  : std::map<std::string, double>();
            if (relays.empty())
            {
                const auto span =
                    database.GetNumbers("SELECT min(0, min(" + column + ")), max(0.01, max(" +
                                        column + ")) FROM coverage_cells")[0];
                plot.Add("set cbrange [" + FormatNumber(span[0]) + ":" + FormatNumber(span[1]) +
                         "]");
            }
            plot.Add(quantity.scale);
            for (const std::string direction : {"from", "to"})
            {
                const Table cells = database.Query(
                    "SELECT x, y, " + column +
                        " FROM coverage_cells WHERE point = ? AND direction = ? ORDER BY y, x",
                    {point, direction});
                Plot::Rows map = cells.GetNumbers();
                for (size_t i = 0; !relays.empty() && i < map.size(); ++i)
                {
                    map[i][2] = relays.at(cells.rows[i][2].GetText());
                }
                floor.Draw(plot,
                           (direction == "from" ? "From " : "To ") + row[1].GetText() +
                               Suffix(legends, point),
                           map);
            }
        }
    }
    return plots;
}

std::vector<Plot>
PlotPlacement(const Database& database)
{
    std::vector<Plot> plots;
    const std::vector<std::string> legends = GetStudyLegends(database);
    if (!database.Lacks("SELECT 1 FROM relay_counts"))
    {
        plots.push_back(PlotShare(database, legends));
    }
    for (const auto& row : database.GetNumbers(
             "SELECT point, count(*) FROM placements WHERE point < ? GROUP BY point",
             {MAX_MAPS}))
    {
        const auto point = static_cast<size_t>(row[0]);
        const FloorDrawing floor(database, point);
        const std::string title = Suffix(legends, point);
        plots.push_back(PlotPlan(database, floor, point, title));
        plots.push_back(PlotScores(database, floor, point, static_cast<int>(row[1]), title));
        plots.push_back(PlotComparison(database, point, title, "placements"));
    }
    return plots;
}

} // namespace ns3::uwb
