// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plot-text.h"
#include "uwb-plots.h"

#include "ns3/uwb-text.h"

#include <array>

namespace ns3::uwb
{

namespace
{

/** Of a scale of deliveries or scores. Over it, the noise of an estimate is a faint tint. */
constexpr double LEAST_SCALE_SPAN = 0.2;
constexpr double SCALE_SPAN_PER_ERROR = 20; //!< likewise, in standard errors
constexpr int MAX_SCORE_PANELS = 6;

/** Viridis, which colour-blind readers and grey print keep in order. */
constexpr const char* RISING_PALETTE =
    "0 '#440154', 1 '#414487', 2 '#2a788e', 3 '#22a884', 4 '#7ad151', 5 '#fde725'";
/** Brewer's brown to teal, which is white in the middle. */
constexpr const char* DIVERGING_PALETTE =
    "0 '#8c510a', 1 '#d8b365', 2 '#f5f5f5', 3 '#5ab4ac', 4 '#01554e'";

std::vector<double>
ListCellValues(const Table& cells, size_t column)
{
    std::vector<double> values;
    values.reserve(cells.rows.size());
    for (const auto& row : cells.rows)
    {
        values.push_back(row[column].GetNumber());
    }
    return values;
}

/** \return about the standard error of a grid's cells, from the median second difference along its
 * rows, in which neither a slope nor a wall's edge shows */
double
EstimateCellError(const Table& cells, size_t column)
{
    const std::vector<double> y = ListCellValues(cells, 1);
    const std::vector<double> values = ListCellValues(cells, column);
    std::vector<double> bends;
    for (size_t i = 2; i < values.size(); ++i)
    {
        const double bend = std::abs(values[i] - 2 * values[i - 1] + values[i - 2]);
        if (y[i] == y[i - 2] && !std::isnan(bend))
        {
            bends.push_back(bend);
        }
    }
    if (bends.empty())
    {
        return 0;
    }
    const auto middle = bends.begin() + static_cast<std::ptrdiff_t>((bends.size() - 1) / 2);
    std::nth_element(bends.begin(), middle, bends.end());
    constexpr double NORMAL_QUARTILE = 0.6745;
    return *middle / (NORMAL_QUARTILE * std::sqrt(6));
}

/** The maps of one point of coverage. */
class CoverageMaps
{
  public:
    /** The columns of the cells. */
    enum Column : uint8_t
    {
        DELIVERY = 2,
        GOODPUT,
        GAIN,
        RELAY
    };

    CoverageMaps(const Database& database, size_t point, std::string node, std::string legend)
        : m_floor(database, point),
          m_point(point),
          m_node(std::move(node)),
          m_legend(std::move(legend))
    {
        for (const char* direction : {"from", "to"})
        {
            m_cells.push_back(std::make_shared<const Table>(
                database.Query("SELECT x, y, delivery, goodput_kbps, gain, relay FROM "
                               "coverage_cells WHERE point = ? AND direction = ? ORDER BY y, x",
                               {point, direction})));
        }
    }

    double EstimateGainError() const
    {
        return std::max(EstimateCellError(*m_cells[0], GAIN), EstimateCellError(*m_cells[1], GAIN));
    }

    Plot Draw(const std::string& name,
              const std::string& caption,
              Column column,
              const Plot::Axis& scale) const
    {
        Plot plot(NumberPlot(name, m_point), caption, m_floor.CountColumns());
        plot.AddPoint(m_point);
        for (size_t way = 0; way < m_cells.size(); ++way)
        {
            Plot::Panel panel = Start(way);
            panel.scale = scale;
            panel.palette = column == GAIN ? DIVERGING_PALETTE : RISING_PALETTE;
            m_floor.DrawMap(plot, panel, m_cells[way], ListCellValues(*m_cells[way], column));
            m_floor.Finish(plot, panel);
        }
        return plot;
    }

    Plot DrawRelays() const
    {
        Plot plot(NumberPlot("relay", m_point),
                  "The relay that helps each cell most, in either direction. Grey cells use none.",
                  m_floor.CountColumns());
        // The colours after the relays' are for all the others, and for none.
        std::vector<std::string> names = ListBusiestRelays();
        const auto count = static_cast<double>(names.size());
        std::vector<std::string> colours;
        std::vector<Plot::Item> entries;
        for (size_t i = 0; i < names.size() + 2; ++i)
        {
            const bool named = i < names.size();
            const bool other = i == names.size();
            const std::string colour = named ? Plot::Tint(i) : other ? "'#777777'" : "'#e2e2e2'";
            colours.push_back(std::to_string(i) + " " + colour + ", " + std::to_string(i + 1) +
                              " " + colour);
            if (!other || names.size() == Plot::TINT_COUNT)
            {
                entries.push_back(
                    {"keyentry with boxes fillstyle solid noborder linecolor rgb " + colour,
                     named   ? "by " + names[i]
                     : other ? "by another relay"
                             : "by no relay",
                     -100});
            }
        }
        for (size_t way = 0; way < m_cells.size(); ++way)
        {
            std::vector<double> values;
            for (const auto& row : m_cells[way]->rows)
            {
                const std::string relay = row[RELAY].GetText();
                const auto found = std::find(names.begin(), names.end(), relay);
                values.push_back(relay.empty() ? count + 1
                                               : static_cast<double>(found - names.begin()));
            }
            Plot::Panel panel = Start(way);
            panel.scale = {"", -0.5, count + 1.5};
            panel.palette = Join(colours, ", ");
            m_floor.DrawMap(plot, panel, m_cells[way], values);
            m_floor.Finish(plot, panel, entries);
        }
        return plot;
    }

  private:
    Plot::Panel Start(size_t way) const
    {
        return m_floor.Start((way == 0 ? "From " : "To ") + m_node + ": " + m_legend);
    }

    /** \return in natural order those that serve most cells, as many as there are colours */
    std::vector<std::string> ListBusiestRelays() const
    {
        std::map<std::string, size_t> served;
        for (const auto& cells : m_cells)
        {
            for (const auto& row : cells->rows)
            {
                ++served[row[RELAY].GetText()];
            }
        }
        served.erase("");
        std::vector<std::string> names;
        names.reserve(served.size());
        for (const auto& [name, cells] : served)
        {
            names.push_back(name);
        }
        std::sort(names.begin(), names.end(), [&](const auto& a, const auto& b) {
            return served[a] != served[b] ? served[a] > served[b] : ComesNaturallyBefore(a, b);
        });
        names.resize(std::min(names.size(), Plot::TINT_COUNT));
        std::sort(names.begin(), names.end(), ComesNaturallyBefore);
        return names;
    }

    FloorDrawing m_floor;
    size_t m_point;
    std::string m_node;
    std::string m_legend;
    std::vector<std::shared_ptr<const Table>> m_cells; //!< from the node, and to it
};

} // namespace

std::vector<Plot>
PlotCoverage(const Database& database)
{
    const std::vector<std::string> legends = GetPlotLegends(database);
    std::vector<CoverageMaps> points;
    // All points share their scales. Goodput over delivery is what a link that works would carry.
    const std::vector<double> most = database.GetNumbers(
        "SELECT ifnull(max(goodput_kbps), 0), ifnull(total(goodput_kbps) / total(delivery), 0), "
        "ifnull(max(abs(gain)), 0) FROM coverage_cells WHERE point < ?",
        {MAX_MAPPED_POINTS})[0];
    const double topKbps = std::max({most[0], LEAST_SCALE_SPAN * most[1], 1.0});
    double gain = std::max(most[2], LEAST_SCALE_SPAN / 2);
    for (const auto& row :
         database.Query("SELECT point, node FROM coverages WHERE point < ?", {MAX_MAPPED_POINTS})
             .rows)
    {
        const auto point = static_cast<size_t>(row[0].GetNumber());
        points.emplace_back(database, point, row[1].GetText(), legends[point]);
        gain = std::clamp(SCALE_SPAN_PER_ERROR / 2 * points.back().EstimateGainError(),
                          gain,
                          std::max(gain, 1.0));
    }
    std::vector<Plot> plots;
    for (const CoverageMaps& maps : points)
    {
        const std::string ways = " between the covering node and each cell, in either direction. ";
        plots.push_back(maps.Draw("delivery",
                                  "The share of frames that arrive at the first attempt" + ways +
                                      "Yellow cells get all, and dark ones none.",
                                  CoverageMaps::DELIVERY,
                                  {"Share of frames delivered at the first attempt", 0, 1}));
        plots.push_back(maps.Draw("goodput",
                                  "The payload that frames sent back to back deliver" + ways +
                                      "Yellow is the most.",
                                  CoverageMaps::GOODPUT,
                                  {"Goodput of frames back to back (kb/s)", 0, topKbps}));
        plots.push_back(maps.DrawRelays());
        plots.push_back(maps.Draw("gain",
                                  "What the relays add to the share of frames that arrive" + ways +
                                      "Green is a gain, brown a loss, and white no difference.",
                                  CoverageMaps::GAIN,
                                  {"Share of frames gained over direct", -gain, gain}));
    }
    return plots;
}

Plot
PlotScores(const Database& database,
           const FloorDrawing& floor,
           size_t point,
           const std::string& legend)
{
    const std::vector<double> best = database.GetNumbers(
        "SELECT count(*), max(score_high - score_low) FROM placements WHERE point = ?",
        {point})[0];
    const auto relays = static_cast<int>(best[0]);
    const bool scattered = database.GetParameter(point, "mount") == "walls" ||
                           !database.GetParameter(point, "sites").empty();
    Plot::Axis scale{NameScore(database, point) + ", roughly", 1, 0};
    constexpr double ERRORS_PER_INTERVAL = 3.92;
    double error = std::fmax(best[1] / ERRORS_PER_INTERVAL, 0);
    std::vector<std::shared_ptr<const Table>> maps;
    for (int relay = 1; relay <= std::min(relays, MAX_SCORE_PANELS); ++relay)
    {
        const Table& cells = *maps.emplace_back(std::make_shared<const Table>(database.Query(
            "SELECT x, y, score FROM site_scores WHERE point = ? AND relay = ? ORDER BY y, x",
            {point, relay})));
        scale.Include(cells.GetNumbers(), {2});
        error = std::max(error, scattered ? 0 : EstimateCellError(cells, 2));
    }
    // Sites that score alike look alike, and like the best unless all are poor.
    const double span = std::clamp(SCALE_SPAN_PER_ERROR * error, LEAST_SCALE_SPAN, 1.0);
    scale.low = std::max(std::min(scale.low, scale.high - span), 0.0);
    scale.high = std::max(scale.high, scale.low + span);

    Plot plot(NumberPlot("score", point),
              std::string("The score if ") +
                  (relays == 1 ? "the relay stood at each other site"
                               : "one relay stood at each other site while the others stay") +
                  ", by the search's own rough estimate. Yellow is best, and a wide yellow patch "
                  "means that the exact place matters little.",
              floor.CountColumns());
    plot.AddPoint(point);
    for (size_t i = 0; i < maps.size(); ++i)
    {
        Plot::Panel panel =
            floor.Start((relays == 1 ? "The relay" : "Relay " + std::to_string(i + 1)) +
                        " elsewhere: " + legend);
        panel.scale = scale;
        panel.palette = RISING_PALETTE;
        floor.DrawMap(plot, panel, maps[i], ListCellValues(*maps[i], 2), scattered);
        floor.Finish(plot, panel);
    }
    return plot;
}

} // namespace ns3::uwb
