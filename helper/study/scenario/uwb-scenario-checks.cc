// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-checks.h"

// Boost.Geometry 1.74 includes a header that Boost itself has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

namespace ns3::uwb
{

namespace
{

/** Tells longitudes and latitudes from metres: a degree is 111 km, so they hardly change. */
class DegreeTest
{
  public:
    void Add(const Track& track)
    {
        for (size_t i = 0; i < track.size(); ++i)
        {
            const Point& here = track[i].position;
            m_box.Include(here[0], here[1]);
            if (i > 0)
            {
                const TrackPoint& before = track[i - 1];
                m_fastest = std::max(
                    m_fastest,
                    std::hypot(here[0] - before.position[0], here[1] - before.position[1]) /
                        std::max(track[i].timeS - before.timeS, 1.0));
            }
        }
    }

    /** \param what the coordinates, for the user \return whether they look like degrees */
    bool Note(const std::string& what, std::set<std::string>& notes) const
    {
        constexpr double FASTEST = 0.003; // 330 m/s
        constexpr double WIDEST_SITE = 0.02;
        const double span = std::max(m_box.maxX - m_box.minX, m_box.maxY - m_box.minY);
        const double x = std::max(std::abs(m_box.minX), std::abs(m_box.maxX));
        const double y = std::max(std::abs(m_box.minY), std::abs(m_box.maxY));
        const bool onGlobe = std::max(x, y) <= 360 && std::min(x, y) <= 90;
        const bool offOrigin = std::min(x, y) > 0 && std::max(x, y) > 10 * span;
        const bool degrees = span > 0 && span < (m_fastest > 0 ? 1 : WIDEST_SITE) &&
                             m_fastest < FASTEST && onGlobe && offOrigin;
        if (degrees)
        {
            notes.insert(what + " look like degrees, but are read as metres, and so span only " +
                         FormatSignificant(1000 * span, 3) + " mm; convert them to metres");
        }
        return degrees;
    }

  private:
    Area m_box{FARTHEST_M, FARTHEST_M, -FARTHEST_M, -FARTHEST_M};
    double m_fastest = 0;
};

} // namespace

/** Finds the wall under a point without a look at all the others. */
class WallIndex
{
  public:
    WallIndex(const SharedList<Wall>& walls, std::vector<std::string> origins)
        : m_walls(walls),
          m_origins(std::move(origins)),
          m_tree(ListBoxes(walls))
    {
        DegreeTest ends;
        for (const Wall& wall : walls)
        {
            ends.Add({{0, {wall.fromX, wall.fromY, 0}}});
            ends.Add({{0, {wall.toX, wall.toY, 0}}});
        }
        ends.Note("the walls' coordinates", m_degreeNotes);
    }

    /** Notes if the walls' coordinates look like degrees. \return whether they do */
    bool NoteDegrees(std::set<std::string>& notes) const
    {
        notes.insert(m_degreeNotes.begin(), m_degreeNotes.end());
        return !m_degreeNotes.empty();
    }

    std::string Name(size_t wall) const
    {
        return "wall " + std::to_string(wall + 1) + " (" + m_origins[wall] + ")";
    }

    std::optional<size_t> FindUnder(const Point& point) const
    {
        std::vector<Entry> entries;
        m_tree.query(boost::geometry::index::intersects(Corner(point[0], point[1])),
                     std::back_inserter(entries));
        std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
            return a.second < b.second;
        });
        std::vector<Wall> near(entries.size());
        std::transform(entries.begin(), entries.end(), near.begin(), [this](const Entry& entry) {
            return m_walls[entry.second];
        });
        const auto found = FindWallUnder(near, point);
        return found ? std::optional(entries[*found].second) : std::nullopt;
    }

  private:
    using Corner = boost::geometry::model::point<double, 2, boost::geometry::cs::cartesian>;
    using Entry = std::pair<boost::geometry::model::box<Corner>, size_t>;

    static std::vector<Entry> ListBoxes(const std::vector<Wall>& walls)
    {
        std::vector<Entry> entries;
        for (const Wall& wall : walls)
        {
            const auto [minX, maxX] = std::minmax(wall.fromX, wall.toX);
            const auto [minY, maxY] = std::minmax(wall.fromY, wall.toY);
            entries.push_back(
                {{{minX - TOUCHING_M, minY - TOUCHING_M}, {maxX + TOUCHING_M, maxY + TOUCHING_M}},
                 entries.size()});
        }
        return entries;
    }

    SharedList<Wall> m_walls;
    std::vector<std::string> m_origins;
    std::set<std::string> m_degreeNotes;
    boost::geometry::index::rtree<Entry, boost::geometry::index::quadratic<16>> m_tree;
};

namespace
{

/** \return the first wall on which a node rests, or along which it walks, before a time */
std::optional<size_t>
FindStay(const WallIndex& index, const Track& track, double endS)
{
    TrackPoint from{0, track[0].position};
    for (size_t i = 0; i <= track.size() && from.timeS < endS; ++i)
    {
        const TrackPoint to = i < track.size() ? track[i] : TrackPoint{endS, from.position};
        const Point middle{(from.position[0] + to.position[0]) / 2,
                           (from.position[1] + to.position[1]) / 2,
                           0};
        if (const auto wall = to.timeS > from.timeS ? index.FindUnder(middle) : std::nullopt;
            wall && (index.FindUnder(from.position) || index.FindUnder(to.position)))
        {
            return wall;
        }
        from = to;
    }
    return std::nullopt;
}

} // namespace

std::optional<std::pair<double, double>>
FindMovingS(const Track& track)
{
    const auto moves = [](const TrackPoint& a, const TrackPoint& b) {
        return a.position != b.position;
    };
    const auto first = std::adjacent_find(track.begin(), track.end(), moves);
    if (first == track.end())
    {
        return std::nullopt;
    }
    return std::pair(first->timeS, std::adjacent_find(track.rbegin(), track.rend(), moves)->timeS);
}

void
NoteDegrees(const std::string& what, const std::vector<const Track*>& tracks, Scenario& scenario)
{
    DegreeTest test;
    for (const Track* track : tracks)
    {
        test.Add(*track);
    }
    test.Note(what, scenario.notes);
}

std::shared_ptr<const WallIndex>
IndexWalls(const SharedList<Wall>& walls, std::vector<std::string> origins)
{
    return std::make_shared<WallIndex>(walls, std::move(origins));
}

void
CheckFloor(const std::vector<std::string>& nodeOrigins, const WallIndex& index, Scenario& scenario)
{
    DegreeTest positions;
    for (const Scenario::Node& node : scenario.nodes)
    {
        if (node.config.trace.empty())
        {
            positions.Add(node.track);
        }
    }
    positions.Note("the nodes' positions", scenario.notes);
    if (scenario.network.channel.replay || index.NoteDegrees(scenario.notes) ||
        scenario.walls.empty())
    {
        return;
    }

    std::vector<std::string> staying;
    std::string firstWall;
    for (size_t i = 0; i < scenario.nodes.size(); ++i)
    {
        const Scenario::Node& node = scenario.nodes[i];
        const auto wall =
            node.track.empty() ? std::nullopt : FindStay(index, node.track, scenario.durationS);
        if (!wall)
        {
            continue;
        }
        const std::string name = index.Name(*wall);
        if (!FindMovingS(node.track))
        {
            throw InputError(nodeOrigins[i] + ": node " + Quote(node.config.name) + " stands on " +
                             name + "; on which side is it? Move it a centimetre to that side");
        }
        firstWall = staying.empty() ? name : firstWall;
        staying.push_back(node.config.name);
    }
    if (!staying.empty())
    {
        scenario.notes.insert("for a part of the run " + ListNames(staying) +
                              (staying.size() == 1 ? " stays on " : " stay on walls, first ") +
                              firstWall +
                              ", where the side is arbitrary; move the path a centimetre to the "
                              "side that is meant");
    }
}

} // namespace ns3::uwb
