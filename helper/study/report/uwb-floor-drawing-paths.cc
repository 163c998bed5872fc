// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"

#include "ns3/uwb-text.h"

#include <array>

namespace ns3::uwb
{

namespace
{

constexpr double PATH_TOLERANCE = 1.0 / 1500; //!< of the floor's side, or half a pixel
constexpr size_t MAX_PATH_CORNERS = 15000;    //!< of all paths together
constexpr double MAX_PATH_SIDES = 60;         //!< their length; more would blot the plan out
constexpr size_t MAX_BOLD_PATHS = 12;         //!< more are thin, with one arrow each
constexpr size_t MAX_TIMED_PATHS = 4;         //!< besides planned ones
constexpr size_t MAX_TIMED_PLANS = 6;
constexpr double TIME_MARKS = 8; //!< along a path, at most

bool
IsMoving(const FloorRoles::Node& node)
{
    return std::any_of(node.track.begin(), node.track.end(), [&](const TrackPoint& at) {
        return at.position != node.track[0].position;
    });
}

/** \return the least of 1, 2 or 5 times a power of ten that is no less than a time */
double
RoundTimeUpS(double timeS)
{
    const double decadeS = std::pow(10, std::floor(std::log10(timeS)));
    for (const double factor : {1, 2, 5})
    {
        if (factor * decadeS >= timeS * (1 - 1e-9))
        {
            return factor * decadeS;
        }
    }
    return 10 * decadeS;
}

/** Adds x, y and the direction of an arrow after each stretch of the same length. */
void
AddPathArrows(const Track& track, double firstM, double gapM, Plot::Rows& arrows)
{
    double leftM = firstM;
    for (size_t i = 1; i < track.size(); ++i)
    {
        const Point way = AddScaled(track[i].position, -1, track[i - 1].position);
        const double lengthM = std::hypot(way[0], way[1]);
        while (leftM < lengthM)
        {
            const Point at = AddScaled(track[i - 1].position, leftM / lengthM, way);
            arrows.push_back({at[0], at[1], way[0] / lengthM, way[1] / lengthM});
            leftM += gapM;
        }
        leftM -= lengthM;
    }
}

/** \return a time or, if the node then waits for half a spacing or more, when it comes and goes */
std::string
SpellStay(const Track& track, double timeS, double endS, double spacingS, double sideM)
{
    const double unitS = std::pow(10, std::floor(std::log10(spacingS)) - 1);
    const auto round = [=](double ownS) { return std::round(ownS / unitS) * unitS; };
    for (size_t first = 0, last = 0; first < track.size(); first = ++last)
    {
        while (last + 1 < track.size() &&
               std::sqrt(GetSquareM(track[last + 1].position, track[first].position)) <
                   4 * PATH_TOLERANCE * sideM)
        {
            ++last;
        }
        const double fromS = round(track[first].timeS);
        const double untilS = round(last + 1 < track.size() ? track[last].timeS : endS);
        if (untilS - fromS >= spacingS / 2 && fromS <= round(timeS) && round(timeS) <= untilS)
        {
            return FormatSignificant(fromS, 8) + "\u2013" + FormatSignificant(untilS, 8);
        }
    }
    return FormatSignificant(timeS, 8);
}

} // namespace

void
FloorDrawing::ThinPaths()
{
    double endS = 0;
    for (FloorRoles::Node& node : m_roles.nodes)
    {
        node.track = IsMoving(node) ? ThinTrack(node.track, PATH_TOLERANCE * GetSideM())
                                    : Track{node.track[0]};
        endS = std::max(endS, node.track.back().timeS);
    }
    const auto fits = [&](double untilS) {
        size_t corners = 0;
        double lengthM = 0;
        for (const FloorRoles::Node& node : m_roles.nodes)
        {
            const Track shown = EndAt(node.track, untilS);
            corners += shown.size() - std::min<size_t>(shown.size(), 2);
            lengthM += MeasureTrackM(shown);
        }
        return corners <= MAX_PATH_CORNERS && lengthM <= MAX_PATH_SIDES * GetSideM();
    };
    double untilS = endS;
    while (untilS > 1e-3 && !fits(untilS))
    {
        untilS = RoundTimeUpS(0.39 * untilS);
        m_cutS = untilS;
    }
    for (FloorRoles::Node& node : m_roles.nodes)
    {
        node.track = m_cutS ? EndAt(node.track, untilS) : node.track;
    }
}

size_t
FloorDrawing::GetPathSeries(size_t node) const
{
    constexpr std::array<size_t, 3> OF_PLANS{1, 3, 4};
    const auto planned = std::find(m_planned.begin(), m_planned.end(), node);
    if (planned != m_planned.end())
    {
        return OF_PLANS.at(static_cast<size_t>(planned - m_planned.begin()) % OF_PLANS.size());
    }
    return m_roles.nodes[node].relay ? 1 : 0;
}

void
FloorDrawing::DrawPaths(Plot& plot, Plot::Panel& panel) const
{
    const bool few =
        static_cast<size_t>(std::count_if(m_roles.nodes.begin(), m_roles.nodes.end(), IsMoving)) <=
        MAX_BOLD_PATHS;
    // gnuplot reads the file anew for each item, so all paths of a look are one.
    std::map<std::pair<bool, size_t>, std::pair<Plot::Rows, Plot::Rows>> looks;
    for (size_t node = 0; node < m_roles.nodes.size(); ++node)
    {
        if (!IsMoving(m_roles.nodes[node]))
        {
            continue;
        }
        const Track& track = m_roles.nodes[node].track;
        const bool planned = std::count(m_planned.begin(), m_planned.end(), node) > 0;
        auto& [lines, arrows] = looks[{planned, GetPathSeries(node)}];
        lines.resize(lines.size() + (lines.empty() ? 0 : 1)); // a blank line lifts the pen
        for (size_t i = 0; i < track.size(); ++i)
        {
            const Point& at = track[i].position;
            const Point& before = track[i - (i > 0 ? 1 : 0)].position;
            lines.push_back({at[0], at[1], track[i].timeS});
            panel.strokes.push_back({before[0], before[1], at[0], at[1]});
        }
        const double lengthM = MeasureTrackM(track);
        const double count =
            few || planned ? std::clamp(std::round(lengthM / (0.18 * GetSideM())), 1.0, 20.0) : 1;
        // The last is at the path's end. In a crowd, a head that is longer than its path is
        // clutter.
        if (few || planned || lengthM > 0.015 * GetSideM())
        {
            AddPathArrows(track, 0.9999 * lengthM / count, lengthM / count, arrows);
        }
    }
    for (const auto& [look, rows] : looks)
    {
        const auto& [planned, series] = look;
        const std::string title = planned       ? "planned path"
                                  : series == 1 ? "relay's path"
                                                : "node's path";
        const double width = planned ? 2.6 : few ? 1.4 : 0.7;
        const double headPx = planned ? 13 : few ? 11 : 6;
        // A crowd's paths stay behind its marks.
        const std::string colour =
            few || planned || series == 1 ? Plot::Colour(series) : "rgb '#86b4d4'";
        const std::string lines = plot.AddData("x y time_s (each " + title + ")", rows.first) +
                                  " using 1:2 with lines linewidth ";
        if (panel.busy && few)
        {
            panel.items.push_back({lines + FormatNumber(width + 1.6) + " linecolor rgb 'white'"});
        }
        panel.items.push_back({lines + FormatNumber(width) + " linecolor " + colour,
                               rows.second.empty() ? title : "",
                               2});
        if (!rows.second.empty())
        {
            panel.items.push_back(
                {plot.AddData("x y dx dy (their arrows)", rows.second) +
                     " using ($1-4*px*$3):($2-4*px*$4):(4*px*$3):(4*px*$4) with vectors head "
                     "filled size " +
                     FormatNumber(headPx) + "*px,22 fixed linewidth " +
                     FormatNumber(std::min(width, 2.0)) + " linecolor " + colour,
                 planned && series != 1 ? "" : title,
                 2});
        }
    }
}

void
FloorDrawing::DrawTimes(Plot::Panel& panel) const
{
    std::vector<size_t> timed;
    for (size_t node = 0; node < m_roles.nodes.size(); ++node)
    {
        if (IsMoving(m_roles.nodes[node]) &&
            std::count(m_planned.begin(), m_planned.end(), node) == 0)
        {
            timed.push_back(node);
        }
    }
    timed.resize(timed.size() <= MAX_TIMED_PATHS ? timed.size() : 0);
    if (m_planned.size() <= MAX_TIMED_PLANS)
    {
        timed.insert(timed.begin(), m_planned.begin(), m_planned.end());
    }
    double endS = 0;
    for (const size_t node : timed)
    {
        endS = std::max(endS, m_roles.nodes[node].track.back().timeS);
    }
    for (const size_t node : endS > 0 ? timed : std::vector<size_t>())
    {
        const double spacingS = RoundTimeUpS(endS / TIME_MARKS);
        const Track& track = m_roles.nodes[node].track;
        const std::string colour = Plot::Colour(GetPathSeries(node));
        std::vector<Point> taken{track[0].position};
        const auto isAt = [&](int mark, const Point& place, double sides) {
            return std::sqrt(GetSquareM(FindOnTrack(track, mark * spacingS), place)) <
                   sides * GetSideM();
        };
        const auto last = static_cast<int>(endS / spacingS * (1 + 1e-9));
        for (int mark = 1; mark <= last; ++mark)
        {
            if (std::any_of(taken.begin(), taken.end(), [&](const Point& other) {
                    return isAt(mark, other, 0.06);
                }))
            {
                continue;
            }
            const Point at = FindOnTrack(track, mark * spacingS);
            taken.push_back(at);
            const std::string text = SpellStay(track, mark * spacingS, endS, spacingS, GetSideM());
            panel.marks.push_back({at[0], at[1], 3});
            panel.labels.push_back({text + " s", at[0], at[1], 4, colour, false, true});
        }
    }
}

} // namespace ns3::uwb
