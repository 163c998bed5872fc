// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-panel.h"

#include "ns3/uwb-floor-plan.h"

// Boost.Geometry 1.74 includes a header that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include <map>
#include <set>
#include <utility>

namespace ns3::uwb
{

namespace
{

namespace geometry = boost::geometry;

using BoxCorner = geometry::model::point<double, 2, geometry::cs::cartesian>;
using Box = geometry::model::box<BoxCorner>;

constexpr double JOINT_M = 2 * TOUCHING_M; //!< either of two ends may have been rounded
constexpr double MAX_STRETCH_M = 0.5;      //!< by which a panel is led on to one that it grazes

Box
MakeBox(const PlanPoint& a, const PlanPoint& b, double marginM)
{
    const PlanPoint low = a.cwiseMin(b).array() - marginM;
    const PlanPoint high = a.cwiseMax(b).array() + marginM;
    return {{low.x(), low.y()}, {high.x(), high.y()}};
}

/**
 * \param kept the panels that stand on the next stretch of a line, the tallest first
 * \param from the start of that
 * \param along the line
 * \param growing the joined panels that end there
 * \param joined takes those that begin there
 * \return the joined panels on that stretch
 */
std::vector<size_t>
Continue(const std::vector<Panel>& kept,
         const PlanPoint& from,
         const PlanPoint& along,
         const std::vector<size_t>& growing,
         std::vector<Panel>& joined)
{
    std::vector<size_t> next;
    for (size_t i = 0; i < kept.size(); ++i)
    {
        Panel panel = kept[i];
        panel.from = from;
        panel.along = along;
        panel.hiddenM = i + 1 < kept.size() ? kept[i + 1].heightM : 0;
        const auto same = std::find_if(growing.begin(), growing.end(), [&](size_t piece) {
            const Panel& other = joined[piece];
            return std::tie(other.surface, other.heightM, other.hiddenM) ==
                   std::tie(panel.surface, panel.heightM, panel.hiddenM);
        });
        next.push_back(same != growing.end() ? *same : joined.size());
        if (same == growing.end())
        {
            joined.push_back(panel);
        }
    }
    return next;
}

/** Adds what is left of the panels of one line, the first of which is the longest. */
void
JoinLine(const std::vector<const Panel*>& line, std::vector<Panel>& joined)
{
    const Panel& axis = *line[0];
    std::vector<std::tuple<double, bool, size_t>> ends; // with those that open first
    for (size_t i = 0; i < line.size(); ++i)
    {
        const double fromM = axis.along.dot(line[i]->from - axis.from);
        const double toM = axis.along.dot(line[i]->to - axis.from);
        ends.emplace_back(std::min(fromM, toM), false, i);
        ends.emplace_back(std::max(fromM, toM), true, i);
    }
    std::sort(ends.begin(), ends.end());
    std::map<double, std::set<std::pair<double, size_t>>> open; // by height, and by loss
    std::vector<size_t> growing; // those of the result that reach so far
    for (size_t k = 0; k + 1 < ends.size(); ++k)
    {
        const auto [atM, closes, i] = ends[k];
        auto& alike = open[line[i]->heightM];
        if (!closes)
        {
            alike.emplace(line[i]->lossDb, i);
        }
        else if (alike.erase({line[i]->lossDb, i}) > 0 && alike.empty())
        {
            open.erase(line[i]->heightM);
        }
        const double nextM = std::get<0>(ends[k + 1]);
        if (nextM - atM > JOINT_M || (growing.empty() && nextM > atM))
        {
            std::vector<Panel> kept;
            for (auto level = open.rbegin(); level != open.rend(); ++level)
            {
                const Panel& strongest = *line[level->second.rbegin()->second];
                if (kept.empty() || strongest.lossDb > kept.back().lossDb)
                {
                    kept.push_back(strongest);
                }
            }
            growing = Continue(kept, axis.from + atM * axis.along, axis.along, growing, joined);
        }
        for (const size_t piece : growing)
        {
            joined[piece].to = axis.from + nextM * axis.along;
        }
    }
}

std::vector<Panel>
JoinLines(const std::vector<Panel>& panels)
{
    const PanelIndex index(panels);
    std::vector<bool> taken(panels.size());
    std::vector<Panel> joined;
    std::vector<size_t> near;
    for (size_t first = 0; first < panels.size(); ++first)
    {
        if (taken[first])
        {
            continue;
        }
        taken[first] = true;
        const Panel& axis = panels[first];
        std::vector<const Panel*> line{&axis};
        // The stretch of the line that has been searched, and that which is to be.
        for (double lowM = 0, highM = 0, nextLowM = 0, nextHighM = axis.GetLengthM();
             nextLowM < lowM || nextHighM > highM;)
        {
            const bool upwards = nextHighM > highM;
            const double startM =
                upwards ? std::exchange(highM, nextHighM) : std::exchange(lowM, nextLowM);
            index.Find(axis.from + startM * axis.along,
                       axis.from + (upwards ? highM : lowM) * axis.along,
                       JOINT_M,
                       near);
            for (const size_t i : near)
            {
                const Panel& other = panels[i];
                const auto [fromM, toM] = std::minmax(
                    {axis.along.dot(other.from - axis.from), axis.along.dot(other.to - axis.from)});
                if (!taken[i] && fromM <= nextHighM + JOINT_M && toM >= nextLowM - JOINT_M &&
                    std::max(std::abs(axis.GetLeftM(other.from)),
                             std::abs(axis.GetLeftM(other.to))) <= JOINT_M)
                {
                    taken[i] = true;
                    line.push_back(&other);
                    nextLowM = std::min(nextLowM, fromM);
                    nextHighM = std::max(nextHighM, toM);
                }
            }
        }
        JoinLine(line, joined);
    }
    return joined;
}

/** Moves each end onto the first one that it touches. */
void
JoinEnds(std::vector<Panel>& panels)
{
    // Joining lines may have moved each of two ends by a joint's width.
    constexpr double REACH_M = 3 * JOINT_M;
    const PanelIndex index(panels);
    std::vector<size_t> near;
    for (size_t i = 0; i < panels.size(); ++i)
    {
        for (PlanPoint* end : {&panels[i].from, &panels[i].to})
        {
            index.Find(*end, *end, 2 * REACH_M, near);
            std::sort(near.begin(), near.end(), std::greater());
            const PlanPoint given = *end;
            for (const size_t other : near)
            {
                for (const PlanPoint& its : {panels[other].from, panels[other].to})
                {
                    *end = other < i && (its - given).norm() <= REACH_M ? its : *end;
                }
            }
        }
    }
    panels.erase(std::remove_if(panels.begin(),
                                panels.end(),
                                [](const Panel& panel) { return panel.from == panel.to; }),
                 panels.end());
    for (Panel& panel : panels)
    {
        panel.along = (panel.to - panel.from).normalized();
    }
}

/** Leads each end that stops just short of another panel on to it, along its own line. */
void
CloseGaps(std::vector<Panel>& panels)
{
    const PanelIndex index(panels);
    std::vector<size_t> near;
    for (Panel& panel : panels)
    {
        for (const auto& [end, sign] : {std::pair{&panel.from, -1}, {&panel.to, 1}})
        {
            index.Find(*end, *end, 2 * JOINT_M, near);
            double stretchM = 0;
            for (const size_t i : near)
            {
                const Panel& other = panels[i];
                const double gapM =
                    -other.GetLeftM(*end) / GetCross(other.along, sign * panel.along);
                if (other.GetDistanceM(*end) <= 2 * JOINT_M && gapM > 1e-9 && gapM < MAX_STRETCH_M)
                {
                    stretchM = std::max(stretchM, gapM);
                }
            }
            *end += stretchM * sign * panel.along;
        }
    }
}

} // namespace

struct PanelIndex::Tree
    : geometry::index::rtree<std::pair<Box, size_t>, geometry::index::quadratic<16>>
{
    using rtree::rtree;
};

PanelIndex::PanelIndex(const std::vector<Panel>& panels)
{
    std::vector<std::pair<Box, size_t>> boxes;
    boxes.reserve(panels.size());
    for (const Panel& panel : panels)
    {
        boxes.emplace_back(MakeBox(panel.from, panel.to, 0), boxes.size());
    }
    m_tree = std::make_unique<Tree>(boxes);
}

PanelIndex::~PanelIndex() = default;

void
PanelIndex::Find(const PlanPoint& a,
                 const PlanPoint& b,
                 double marginM,
                 std::vector<size_t>& found) const
{
    found.clear();
    m_tree->query(geometry::index::intersects(MakeBox(a, b, marginM)),
                  boost::make_function_output_iterator(
                      [&found](const auto& entry) { found.push_back(entry.second); }));
}

std::vector<Panel>
TidyPanels(std::vector<Panel> panels)
{
    // The longest first, and in an order that does not go by the drawing's.
    const auto rank = [](const Panel& panel) {
        return std::tuple(-(panel.to - panel.from).norm(),
                          panel.from.x(),
                          panel.from.y(),
                          panel.to.x(),
                          panel.to.y(),
                          panel.heightM,
                          panel.lossDb);
    };
    panels.erase(std::remove_if(panels.begin(),
                                panels.end(),
                                [](const Panel& panel) { return panel.from == panel.to; }),
                 panels.end());
    for (Panel& panel : panels)
    {
        if (std::pair(panel.to.x(), panel.to.y()) < std::pair(panel.from.x(), panel.from.y()))
        {
            std::swap(panel.from, panel.to);
        }
        panel.along = (panel.to - panel.from).normalized();
    }
    std::sort(panels.begin(), panels.end(), [&](const Panel& a, const Panel& b) {
        return rank(a) < rank(b);
    });
    panels = JoinLines(panels);
    JoinEnds(panels);
    CloseGaps(panels);
    return panels;
}

Joints
FindJoints(const Panel& panel, const std::vector<Panel>& panels, const PanelIndex& index)
{
    std::vector<size_t> near;
    index.Find(panel.from, panel.to, JOINT_M, near);
    Joints joints;
    for (const int side : {-1, 1})
    {
        std::vector<double>& own = joints.at(side > 0 ? 1 : 0);
        for (const size_t i : near)
        {
            const Panel& other = panels[i];
            const double fromM = side * panel.GetLeftM(other.from);
            const double toM = side * panel.GetLeftM(other.to);
            if (std::min(fromM, toM) <= IN_LINE_M && std::max(fromM, toM) > IN_LINE_M)
            {
                own.push_back(panel.along.dot(
                    other.from + fromM / (fromM - toM) * (other.to - other.from) - panel.from));
            }
        }
        std::sort(own.begin(), own.end());
    }
    return joints;
}

std::vector<Corner>
FindCorners(std::vector<Panel>& panels, const PanelIndex& index)
{
    std::vector<Corner> corners;
    std::map<std::pair<double, double>, size_t> known;
    std::vector<size_t> near;
    for (Panel& panel : panels)
    {
        for (size_t side = 0; side < 2; ++side)
        {
            const PlanPoint& end = side == 0 ? panel.from : panel.to;
            const auto [entry, fresh] = known.try_emplace({end.x(), end.y()}, corners.size());
            panel.corners.at(side) = entry->second;
            if (!fresh)
            {
                continue;
            }
            Corner& corner = corners.emplace_back(Corner{end, &panel});
            index.Find(end, end, 2 * JOINT_M, near);
            for (const size_t i : near)
            {
                const Panel& other = panels[i];
                for (const auto& [far, sign] : {std::pair{other.from, -1}, {other.to, 1}})
                {
                    if (other.GetDistanceM(end) <= 2 * JOINT_M && (far - end).norm() > 2 * JOINT_M)
                    {
                        corner.spokes.push_back({&other, sign * other.along, far});
                    }
                }
            }
        }
    }
    return corners;
}

} // namespace ns3::uwb
