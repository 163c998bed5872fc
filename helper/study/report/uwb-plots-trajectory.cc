// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plots.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_DRAWN_PLANS = 12; //!< points of a sweep
constexpr double TIME_MARKS = 8;       //!< along a path, at most
constexpr size_t MAX_MARKED_NODES = 6; //!< more would hide the plan

/** \return a round time, of which a run has a few */
double
FindMarkSpacingS(double durationS)
{
    const double decadeS = std::pow(10, std::floor(std::log10(durationS / TIME_MARKS)));
    for (const double factor : {1, 2, 5})
    {
        if (factor * decadeS * TIME_MARKS >= durationS * (1 - 1e-9))
        {
            return factor * decadeS;
        }
    }
    return 10 * decadeS;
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

/** Draws paths with arrows and round times, so that those of different nodes can be matched. */
class PathMarker
{
  public:
    /** \param spacingS between the marks \param sideM of the floor */
    PathMarker(Plot& plot, double spacingS, double sideM)
        : m_plot(plot),
          m_spacingS(spacingS),
          m_sideM(sideM)
    {
    }

    /** Adds a line. \param look its style and its title */
    void AddLine(const Track& track, const std::string& look)
    {
        Plot::Rows rows;
        for (const auto& [timeS, at] : track)
        {
            rows.push_back({at[0], at[1], timeS});
        }
        elements.push_back(m_plot.AddData("x y time_s", rows) + " using 1:2 with " + look);
    }

    /** Adds the marks of a track, but for those that would hide one another. */
    void AddMarks(const Track& track, size_t series)
    {
        Plot::Rows times;
        Plot::Rows arrows;
        std::vector<Point> taken{track[0].position};
        for (int mark = 1; mark * m_spacingS <= track.back().timeS * (1 + 1e-9); ++mark)
        {
            const Point at = FindOnTrack(track, mark * m_spacingS);
            if (std::none_of(taken.begin(), taken.end(), [&](const Point& other) {
                    return std::sqrt(GetSquareM(other, at)) < 0.05 * m_sideM;
                }))
            {
                times.push_back({at[0], at[1], mark * m_spacingS});
                taken.push_back(at);
            }
        }
        // An arrow after each stretch of the same length, wherever it goes slowly or fast.
        const double gapM = std::max(0.1 * m_sideM, MeasureTrackM(track) / 24);
        double leftM = std::min(gapM, MeasureTrackM(track)) / 2;
        for (size_t i = 1; i < track.size(); ++i)
        {
            const Point way = AddScaled(track[i].position, -1, track[i - 1].position);
            const double lengthM = std::hypot(way[0], way[1]);
            for (; leftM < lengthM; leftM += gapM)
            {
                const Point at = AddScaled(track[i - 1].position, leftM / lengthM, way);
                const double scale = 0.005 * m_sideM / lengthM;
                arrows.push_back({at[0], at[1], scale * way[0], scale * way[1]});
            }
            leftM -= lengthM;
        }
        if (!arrows.empty())
        {
            elements.push_back(m_plot.AddData("arrows: x y dx dy", arrows) +
                               " with vectors head filled size " + FormatNumber(0.022 * m_sideM) +
                               ",22 fixed linecolor " + Plot::Colour(series) + " notitle");
        }
        if (!times.empty())
        {
            elements.push_back(m_plot.AddData("x y time_s", times) +
                               " using 1:2:(sprintf('%g s', $3)) with labels left offset 0.5,0.5 "
                               "textcolor " +
                               Plot::Colour(series) +
                               " point pointtype 6 pointsize 0.9 linewidth 2 linecolor " +
                               Plot::Colour(series) + " notitle");
        }
    }

    std::vector<std::string> elements;

  private:
    Plot& m_plot;
    double m_spacingS;
    double m_sideM;
};

Plot
PlotWaypoints(const Database& database, size_t point, const std::string& title)
{
    const FloorDrawing floor(database, point);
    Plot plot = floor.Start(NumberPlot("trajectory", point), 1);
    const std::vector<double> extent = database.GetNumbers(
        "SELECT max(time_s), (SELECT max(x2 - x1, y2 - y1) FROM shapes WHERE point = ?1 AND kind = "
        "'area') FROM trajectories WHERE point = ?1",
        {point})[0];
    PathMarker marker(plot, FindMarkSpacingS(extent[0]), extent[1]);
    const Table relays = database.Query(
        "SELECT relay FROM trajectories WHERE point = ? GROUP BY relay ORDER BY min(rowid)",
        {point});
    std::set<std::string> explained;
    const auto explain = [&](const std::string& text) {
        return explained.insert(text).second ? " title '" + text + "'" : std::string(" notitle");
    };
    const std::string rival = "rival_trajectories WHERE point = ? AND relay = ? AND plan = ?";
    for (const auto& row : relays.rows)
    {
        if (const Track given = ReadTrack(database, rival, {point, row[0], "given"});
            MeasureTrackM(given) > 0)
        {
            marker.AddLine(given,
                           "lines dashtype 2 linecolor rgb '#555555'" + explain("given path"));
        }
        marker.AddLine({ReadTrack(database, rival, {point, row[0], "parked"}).back()},
                       "points pointtype 2 pointsize 1.8 linewidth 2 linecolor " + Plot::Colour(2) +
                           explain("best parked place"));
    }
    for (size_t i = 0; i < relays.rows.size(); ++i)
    {
        const Track track = ReadTrack(database,
                                      "trajectories WHERE point = ? AND relay = ?",
                                      {point, relays.rows[i][0]});
        const size_t series = i % 4 == 0 ? 1 : 2 + i % 4; // not those of nodes and parked places
        marker.AddLine(track, "lines linewidth 2.5 linecolor " + Plot::Colour(series) + " notitle");
        if (relays.rows.size() <= MAX_MARKED_NODES)
        {
            marker.AddMarks(track, series);
        }
    }
    const Table ends = database.Query(
        "SELECT DISTINCT node FROM positions WHERE point = ?1 AND node NOT IN (SELECT relay FROM "
        "trajectories WHERE point = ?1) AND node IN (SELECT source FROM planned_flows WHERE point "
        "= "
        "?1 UNION SELECT sink FROM planned_flows WHERE point = ?1) ORDER BY node",
        {point});
    for (size_t i = 0; ends.rows.size() <= MAX_MARKED_NODES && i < ends.rows.size(); ++i)
    {
        marker.AddMarks(
            ReadTrack(database, "positions WHERE point = ? AND node = ?", {point, ends.rows[i][0]}),
            0);
    }
    floor.Draw(plot, "The planned paths" + title, {}, marker.elements);
    return plot;
}

Plot
PlotDeliveryOverTime(const Database& database, size_t point, const std::string& title)
{
    Plot plot(NumberPlot("delivery", point), 900, 480);
    std::vector<std::string> elements;
    for (const auto& [plan, series] : {std::pair("planned", 1), {"parked", 2}, {"given", 0}})
    {
        Plot::Rows steps;
        for (const auto& row : database.GetNumbers("SELECT start_s, end_s, delivery FROM "
                                                   "trajectory_deliveries WHERE point = ? AND plan "
                                                   "= ? ORDER BY start_s",
                                                   {point, plan}))
        {
            steps.insert(steps.end(), {{row[0], row[2]}, {row[1], row[2]}});
        }
        elements.push_back(plot.AddData(std::string("time_s delivery (") + plan + ")", steps) +
                           " with lines linecolor " + Plot::Colour(series) +
                           (elements.empty() ? " linewidth 4" : " linewidth 2") + " title '" +
                           plan + "'");
    }
    plot.Add("set title " + Plot::Text("The flows that send, as sketched" + title) +
             "\nset xlabel 'Time (s)'\nset ylabel 'Frames delivered at the first attempt'\nset "
             "xrange [0:*] noextend\nset yrange [0:1.03]");
    plot.Draw(elements);
    return plot;
}

} // namespace

std::vector<Plot>
PlotTrajectories(const Database& database)
{
    std::vector<Plot> plots;
    const std::vector<std::string> legends = GetStudyLegends(database);
    for (const auto& row : database.GetNumbers(
             "SELECT DISTINCT point FROM trajectories WHERE point < ? ORDER BY point",
             {MAX_DRAWN_PLANS}))
    {
        const auto point = static_cast<size_t>(row[0]);
        const std::string title = " (" + legends[point] + ")";
        plots.push_back(PlotWaypoints(database, point, title));
        plots.push_back(PlotComparison(database, point, title, "trajectories"));
        plots.push_back(PlotDeliveryOverTime(database, point, title));
    }
    return plots;
}

} // namespace ns3::uwb
