// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plots.h"

#include "ns3/uwb-path-study.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_DRAWN_RAYS = 60; //!< on a plan, the strongest
constexpr double PLAN_RANGE_DB = 30;  //!< below the strongest ray
constexpr double SHOWN_RANGE_DB = 40; //!< of the response, below its peak
constexpr int RAY_WIDTHS = 5;

/** One pair's rays and impulse response. */
class PairDrawing
{
  public:
    PairDrawing(const Database& database, size_t point, size_t pair)
        : m_database(database),
          m_key{point, pair},
          m_path(database.Query("SELECT * FROM paths WHERE point = ? AND pair = ?", m_key)),
          m_strongestDb(Select("coalesce(max(CASE WHEN kind != 'random' THEN gain_db END), "
                               "max(gain_db)) FROM path_rays")[0][0]),
          m_floor(database, point)
    {
        for (const std::string end : {"from", "to"})
        {
            const std::string name = m_path.At(0, end + "_node").GetText();
            m_floor.AddEnd(name.empty() ? end : name, Get(end + "_x"), Get(end + "_y"));
        }
        const std::string courses = " AND kind != 'random' ORDER BY ";
        for (const auto& ray :
             Select("ray, gain_db FROM path_rays",
                    courses + "gain_db DESC, ray LIMIT " + std::to_string(MAX_DRAWN_RAYS)))
        {
            if (ray[1] >= m_strongestDb - PLAN_RANGE_DB)
            {
                const Plot::Rows legs = GetLegs(ray[0], ray[1]);
                m_legs.insert(m_legs.begin(), legs.begin(), legs.end());
            }
        }
        for (const auto& ray :
             Select("ray FROM path_rays",
                    courses + "abs(delay_ns - " + FormatNumber(GetArrivalNs()) + "), ray LIMIT 1"))
        {
            m_firstLegs = GetLegs(ray[0], NAN);
        }
    }

    Plot Draw(const std::string& name, const std::string& label) const
    {
        Plot plot(name,
                  "The strongest rays between two points from above, darker and wider the stronger "
                  "they are. The impulse response has each ray at its delay; a dashed line marks "
                  "the first path in both.",
                  m_floor.CountColumns());
        const std::string title = "Pair " + m_key[1].GetText() + label;
        if (std::isnan(m_strongestDb))
        {
            m_floor.Finish(
                plot,
                m_floor.Start(title + (std::isnan(Get("gain_db")) ? ": one place" : ": no ray")));
            return plot;
        }
        Plot::Panel panel =
            m_floor.Start(title + (m_firstLegs.empty() ? ": its rays have no course" : ""));
        panel.busy = true;
        for (const auto& leg : m_firstLegs)
        {
            panel.strokes.push_back({leg[0], leg[1], leg[0] + leg[2], leg[1] + leg[3]});
        }
        if (!m_legs.empty())
        {
            panel.palette = "0 '#d9f0b2', 1 '#7fcdbb', 2 '#1d91c0', 3 '#253494'";
            panel.scale = {"Gain of a ray (dB)", m_strongestDb - PLAN_RANGE_DB, m_strongestDb};
        }
        m_floor.Finish(plot, panel, DrawRays(plot));
        DrawResponse(plot);
        return plot;
    }

  private:
    double Get(const std::string& column) const
    {
        return m_path.At(0, column).GetNumber();
    }

    double GetArrivalNs() const
    {
        const double ns = Get("first_path_ns") + Get("wall_delay_ns");
        return std::isnan(ns) ? 0 : ns;
    }

    /** \return the pair's rows of a table */
    Plot::Rows Select(const std::string& what, const std::string& more = "") const
    {
        return m_database.GetNumbers("SELECT " + what + " WHERE point = ? AND pair = ?" + more,
                                     m_key);
    }

    /** \return x, y, dx, dy and the gain for each leg of a ray */
    Plot::Rows GetLegs(double ray, double gainDb) const
    {
        Plot::Rows turns =
            Select("x, y FROM path_turns", " AND ray = " + FormatNumber(ray) + " ORDER BY turn");
        turns.push_back({Get("to_x"), Get("to_y")});
        Plot::Rows legs;
        std::vector from{Get("from_x"), Get("from_y")};
        for (const auto& to : turns)
        {
            legs.push_back({from[0], from[1], to[0] - from[0], to[1] - from[1], gainDb});
            from = to;
        }
        return legs;
    }

    /** \return the plan's elements, the weakest rays first so that the strong lie on top */
    std::vector<Plot::Item> DrawRays(Plot& plot) const
    {
        std::map<int, Plot::Rows> byWidth;
        for (const auto& leg : m_legs)
        {
            const auto below =
                static_cast<int>((m_strongestDb - leg[4]) / PLAN_RANGE_DB * RAY_WIDTHS);
            byWidth[std::max(RAY_WIDTHS - below, 1)].push_back(leg);
        }
        std::vector<Plot::Item> elements;
        elements.reserve(byWidth.size() + 1);
        for (const auto& [width, legs] : byWidth)
        {
            elements.push_back(
                {plot.AddData("legs of rays: x y dx dy gain_db", legs) +
                 " using 1:2:3:4:5 with vectors nohead linecolor palette linewidth " +
                 FormatFixed(0.4 + 0.5 * width, 1)});
        }
        const Plot::Rows straight{{Get("from_x"),
                                   Get("from_y"),
                                   Get("to_x") - Get("from_x"),
                                   Get("to_y") - Get("from_y")}};
        elements.push_back(
            {plot.AddData("the first path: x y dx dy",
                          m_firstLegs.empty() ? straight : m_firstLegs) +
                 " using 1:2:3:4 with vectors nohead linewidth 2.5 dashtype (12,8) linecolor " +
                 Plot::Colour(1),
             "first path",
             10});
        return elements;
    }

    void DrawResponse(Plot& plot) const
    {
        const Plot::Rows response = Select("delay_ns, gain_db FROM path_responses", " ORDER BY 1");
        if (response.empty())
        {
            return;
        }
        const double peakDb = Select("max(gain_db) FROM path_responses")[0][0];
        const std::string shown = " AND gain_db >= " + FormatNumber(peakDb - SHOWN_RANGE_DB);
        const auto span = Select("min(delay_ns), max(delay_ns) FROM path_responses", shown)[0];
        const double marginNs = std::max(0.04 * (span[1] - span[0]), 2.0);
        const double fromNs = std::min(span[0], GetArrivalNs()) - marginNs;
        const double toNs = span[1] + marginNs;
        const double lowDb = peakDb - SHOWN_RANGE_DB;
        const double highDb = std::max(peakDb, m_strongestDb) + 3;
        Plot::Panel panel{"Gain " + FormatFixed(Get("gain_db"), 1) + " dB, RMS delay spread " +
                              FormatFixed(Get("rms_delay_ns"), 1) + " ns",
                          {"Delay (ns)", fromNs, toNs},
                          {"Gain (dB)", lowDb, highDb}};
        panel.heightPx = 300;
        const double limitDb = peakDb - Sounder::SPREAD_RANGE_DB;
        panel.items = {
            {plot.AddData("delay_ns gain_db", response) + " with lines linecolor rgb '#777777'",
             "response",
             10},
            {plot.AddData("delay_ns gain_db", {{fromNs, limitDb}, {toNs, limitDb}}) +
                 " with lines dashtype (4,8) linecolor rgb 'black'",
             FormatNumber(Sounder::SPREAD_RANGE_DB) + " dB down",
             10},
            {plot.AddData("delay_ns gain_db", {{GetArrivalNs(), lowDb}, {GetArrivalNs(), highDb}}) +
                 " with lines linewidth 2 dashtype (12,8) linecolor " + Plot::Colour(1),
             "first path",
             10}};
        for (const auto& [kind, series] :
             {std::pair("diffracted", 2), std::pair("reflected", 0), std::pair("direct", 6)})
        {
            const Plot::Rows rays =
                Select("delay_ns, gain_db FROM path_rays", shown + " AND kind = '" + kind + "'");
            if (!rays.empty())
            {
                panel.items.push_back(
                    {plot.AddData(std::string("delay_ns gain_db: ") + kind, rays) +
                         " with points " + Plot::Style(series, 0.65),
                     kind + std::string(" ray"),
                     10});
            }
        }
        plot.Add(panel);
    }

    const Database& m_database;
    std::vector<Cell> m_key; //!< the point and the pair
    Table m_path;
    double m_strongestDb; //!< of the rays with a course, if any has one; NaN without rays
    FloorDrawing m_floor;
    Plot::Rows m_legs; //!< as GetLegs(), by rising gain
    Plot::Rows m_firstLegs;
};

} // namespace

std::vector<Plot>
PlotPaths(const Database& database)
{
    // A pair that no ray reaches is drawn too, to show what stands in the way.
    std::vector<Plot> plots;
    const std::vector<std::string> legends = GetLegends(database);
    for (const auto& row :
         database
             .Query("SELECT point, pair FROM paths WHERE pair <= ? "
                    "AND (rays = 0 OR (point, pair) IN (SELECT point, pair FROM path_rays)) ORDER "
                    "BY point, pair LIMIT ?",
                    {PathStudy::DRAWN_PAIRS, PathStudy::DRAWN_PAIRS * PathStudy::DRAWN_POINTS})
             .rows)
    {
        const auto point = static_cast<size_t>(row[0].GetNumber());
        plots.push_back(PairDrawing(database, point, static_cast<size_t>(row[1].GetNumber()))
                            .Draw(NumberPlot("rays", plots.size()),
                                  legends.size() > 1 ? " (" + legends[point] + ")" : ""));
    }
    return plots;
}

} // namespace ns3::uwb
