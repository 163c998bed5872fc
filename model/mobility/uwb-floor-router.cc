// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-router.h"

#include "uwb-obstacle-map.h"

#include "ns3/uwb-material.h"

#include <mutex>
#include <queue>
#include <unordered_map>

namespace ns3::uwb
{

namespace
{

constexpr double GRAZING_M = 1e-5; //!< by which a way misses an obstacle, whatever the rounding

std::vector<Obstacle>
ListObstacles(const std::vector<Wall>& walls, const std::vector<Area>& zones, double clearanceM)
{
    const double marginM = std::max(clearanceM, TOUCHING_M); // which closes every joint
    std::vector<Obstacle> obstacles;
    for (const Wall& wall : walls)
    {
        const Point span{wall.toX - wall.fromX, wall.toY - wall.fromY, 0};
        const double lengthM = GetFloorDistanceM({}, span);
        const double thicknessM = wall.material.empty()
                                      ? wall.thicknessM.value_or(0)
                                      : Slab(wall.material, wall.thicknessM).thicknessM;
        obstacles.push_back({AddScaled({wall.fromX, wall.fromY, 0}, 0.5, span),
                             lengthM > 0 ? AddScaled({}, 1 / lengthM, span) : Point{1, 0, 0},
                             {lengthM / 2 + marginM, thicknessM / 2 + marginM},
                             lengthM / 2 + TOUCHING_M});
    }
    for (const Area& zone : zones)
    {
        obstacles.push_back(
            {{(zone.minX + zone.maxX) / 2, (zone.minY + zone.maxY) / 2, 0},
             {1, 0, 0},
             {(zone.maxX - zone.minX) / 2 + GRAZING_M, (zone.maxY - zone.minY) / 2 + GRAZING_M},
             std::nullopt});
    }
    return obstacles;
}

} // namespace

double
GetFloorLengthM(const std::vector<Point>& way)
{
    double lengthM = 0;
    for (size_t i = 1; i < way.size(); ++i)
    {
        lengthM += GetFloorDistanceM(way[i - 1], way[i]);
    }
    return lengthM;
}

Point
GoAlong(const std::vector<Point>& way, double lengthM)
{
    for (size_t i = 1; i < way.size(); ++i)
    {
        const double legM = GetFloorDistanceM(way[i - 1], way[i]);
        if (lengthM < legM)
        {
            return AddScaled(way[i - 1], lengthM / legM, AddScaled(way[i], -1, way[i - 1]));
        }
        lengthM -= legM;
    }
    return way.back();
}

/** The obstacles' corners, four to each, and the straight ways between them. */
class FloorRouter::Graph
{
  public:
    using Corners = std::vector<uint32_t>;

    Graph(std::vector<Obstacle> obstacles, const Area& area)
        : map(std::move(obstacles)),
          bounds(area)
    {
    }

    Point GetPosition(uint32_t corner) const
    {
        return map.GetObstacles()[corner / 4].GetCorner(corner % 4, GRAZING_M);
    }

    bool IsClear(const Point& from, const Point& to) const
    {
        return bounds.Holds(from) && bounds.Holds(to) &&
               !map.FindAlong(from, to, [](const auto&, const auto&) { return true; });
    }

    /** \return whether the line from a point only grazes a corner, as a shortest way does */
    bool IsTangent(uint32_t corner, const Point& point) const
    {
        const auto [ahead, left] = Obstacle::GetSigns(corner % 4);
        const auto [aheadM, leftM] =
            map.GetObstacles()[corner / 4].Resolve(AddScaled(point, -1, GetPosition(corner)));
        return ahead * aheadM * left * leftM <= 0 ||
               std::min(std::abs(aheadM), std::abs(leftM)) <= 2 * GRAZING_M;
    }

    /** \param own the corner at that point, if it is one \return those to which a way may go on */
    Corners FindCorners(const Point& point, const std::optional<uint32_t>& own) const
    {
        Corners corners;
        for (const size_t obstacle : map.FindInSight(point))
        {
            for (auto corner = static_cast<uint32_t>(4 * obstacle); corner / 4 == obstacle;
                 ++corner)
            {
                const Point there = GetPosition(corner);
                if (corner != own && IsTangent(corner, point) && (!own || IsTangent(*own, there)) &&
                    IsClear(there, there) && IsClear(point, there))
                {
                    corners.push_back(corner);
                }
            }
        }
        return corners;
    }

    /** \return the same for a corner, which is worked out once */
    const Corners& GetNeighbours(uint32_t corner) const
    {
        const std::lock_guard lock(m_mutex);
        const auto [entry, fresh] = m_neighbours.try_emplace(corner);
        if (fresh)
        {
            entry->second = FindCorners(GetPosition(corner), corner);
        }
        return entry->second;
    }

    const ObstacleMap map;
    const Area bounds;

  private:
    mutable std::mutex m_mutex;
    mutable std::unordered_map<uint32_t, Corners> m_neighbours;
};

/** One A* search between two free points that do not see each other. */
class FloorRouter::Exploration
{
  public:
    Exploration(const Graph& graph, const Point& from, const Point& to)
        : m_graph(graph),
          m_from(from),
          m_to(to)
    {
        for (const uint32_t corner : graph.FindCorners(from, std::nullopt))
        {
            Offer(corner, std::nullopt, GetFloorDistanceM(from, graph.GetPosition(corner)));
        }
    }

    /** Goes on from one more corner. \return whether the search is over */
    bool Advance()
    {
        while (!m_open.empty() && m_labels.at(m_open.top().second).settled)
        {
            m_open.pop();
        }
        if (m_open.empty())
        {
            return true;
        }
        const uint32_t corner = m_open.top().second;
        const Point here = m_graph.GetPosition(corner);
        if (m_graph.IsTangent(corner, m_to) && m_graph.IsClear(here, m_to))
        {
            m_last = corner;
            return true;
        }
        Label& label = m_labels.at(corner);
        label.settled = true;
        for (const uint32_t next : m_graph.GetNeighbours(corner))
        {
            Offer(next, corner, label.lengthM + GetFloorDistanceM(here, m_graph.GetPosition(next)));
        }
        return false;
    }

    /** \return the way that it has found, backwards; empty if there is none */
    std::vector<Point> GetWayBack() const
    {
        if (!m_last)
        {
            return {};
        }
        std::vector<Point> way{m_to};
        for (auto corner = m_last; corner; corner = m_labels.at(*corner).before)
        {
            way.push_back(m_graph.GetPosition(*corner));
        }
        way.push_back(m_from);
        return way;
    }

  private:
    struct Label
    {
        double lengthM = HUGE_VAL;
        std::optional<uint32_t> before;
        bool settled = false;
    };

    using Queued = std::pair<double, uint32_t>;

    void Offer(uint32_t corner, const std::optional<uint32_t>& before, double lengthM)
    {
        if (Label& label = m_labels[corner]; !label.settled && lengthM < label.lengthM)
        {
            label = {lengthM, before, false};
            m_open.emplace(lengthM + GetFloorDistanceM(m_graph.GetPosition(corner), m_to), corner);
        }
    }

    const Graph& m_graph;
    Point m_from;
    Point m_to;
    std::unordered_map<uint32_t, Label> m_labels;
    std::priority_queue<Queued, std::vector<Queued>, std::greater<>> m_open;
    std::optional<uint32_t> m_last;
};

FloorRouter::FloorRouter(const std::vector<Wall>& walls,
                         const std::vector<Area>& forbidden,
                         const Area& bounds,
                         double clearanceM)
    : m_graph(std::make_unique<Graph>(ListObstacles(walls, forbidden, clearanceM), bounds))
{
}

FloorRouter::~FloorRouter() = default;

const Area&
FloorRouter::GetBounds() const
{
    return m_graph->bounds;
}

bool
FloorRouter::IsFree(const Point& point) const
{
    return IsClear(point, point);
}

bool
FloorRouter::IsClear(const Point& from, const Point& to) const
{
    return m_graph->IsClear(from, to);
}

std::optional<FloorRouter::Contact>
FloorRouter::FindContact(const Point& from, const Point& to) const
{
    const Point span = AddScaled(to, -1, from);
    std::optional<Point> normal;
    double share = 1;
    const auto stop = [&](double at, const Point& against) {
        if (at <= share)
        {
            share = std::max(at, 0.0);
            normal = against;
        }
    };
    const Area& bounds = GetBounds();
    const Point inside = bounds.Clamp(to);
    for (size_t axis = 0; axis < 2; ++axis)
    {
        if (inside[axis] != to[axis])
        {
            Point against{};
            against[axis] = span[axis] > 0 ? -1 : 1;
            stop((inside[axis] - from[axis]) / span[axis], against);
        }
    }
    m_graph->map.FindAlong(from, to, [&](const Obstacle&, const Obstacle::Chord& chord) {
        stop(chord.enter - GRAZING_M / GetFloorDistanceM(from, to), chord.normal);
        return false;
    });
    if (!normal)
    {
        return std::nullopt;
    }
    const Point last = bounds.Clamp(AddScaled(from, share, span));
    return Contact{IsFree(last) ? last : from, *normal};
}

std::optional<Point>
FloorRouter::StepClear(const Point& point) const
{
    constexpr int DIRECTIONS = 16;
    if (IsFree(point))
    {
        return point;
    }
    const ObstacleMap& map = m_graph->map;
    std::optional<Point> along;
    const bool inZone = map.FindAlong(point, point, [&](const Obstacle& obstacle, const auto&) {
        along = obstacle.along;
        return !obstacle.spineM;
    });
    if (inZone || !along || !GetBounds().Holds(point))
    {
        return std::nullopt;
    }
    std::optional<Point> best;
    for (int i = 0; i < DIRECTIONS; ++i)
    {
        const double angle = std::atan2((*along)[1], (*along)[0]) + 2 * M_PI * i / DIRECTIONS;
        const Point ahead{std::cos(angle), std::sin(angle), 0};
        Point there = point;
        double stepM = 0;
        const auto holds = [&](const Obstacle& obstacle, const auto&) {
            const auto chord = obstacle.Cut(there, AddScaled(there, 1, ahead));
            stepM = (chord ? chord->leave : 0) + GRAZING_M;
            return true;
        };
        while (map.FindAlong(there, there, holds))
        {
            there = AddScaled(there, stepM, ahead);
        }
        const auto isCrossed = [&](const Obstacle& obstacle, const auto&) {
            const auto [fromM, fromLeftM] = obstacle.Resolve(AddScaled(point, -1, obstacle.centre));
            const auto [toM, toLeftM] = obstacle.Resolve(AddScaled(there, -1, obstacle.centre));
            return !obstacle.spineM ||
                   (fromLeftM * toLeftM < 0 &&
                    std::abs(fromM + (toM - fromM) * fromLeftM / (fromLeftM - toLeftM)) <=
                        *obstacle.spineM);
        };
        if (GetBounds().Holds(there) &&
            (!best || GetSquareM(point, there) < GetSquareM(point, *best)) &&
            !map.FindAlong(point, there, isCrossed))
        {
            best = there;
        }
    }
    return best;
}

std::optional<std::vector<Point>>
FloorRouter::FindWay(const Point& from, const Point& to) const
{
    const std::optional<Point> start = StepClear(from);
    if (!start || !IsFree(to))
    {
        return std::nullopt;
    }
    std::vector<Point> way{*start, to};
    if (!IsClear(*start, to))
    {
        // A slower search from the other end soon tells if that is shut in.
        constexpr int STEPS_PER_STEP_BACK = 8;
        Exploration out(*m_graph, *start, to);
        Exploration back(*m_graph, to, *start);
        for (int step = 1;; ++step)
        {
            if (out.Advance())
            {
                way = out.GetWayBack();
                std::reverse(way.begin(), way.end());
                break;
            }
            if (step % STEPS_PER_STEP_BACK == 0 && back.Advance())
            {
                way = back.GetWayBack();
                break;
            }
        }
    }
    if (way.empty())
    {
        return std::nullopt;
    }
    if (*start != from)
    {
        way.insert(way.begin(), from);
    }
    std::vector<double> goneM{0};
    for (size_t i = 1; i < way.size(); ++i)
    {
        goneM.push_back(goneM.back() + GetFloorDistanceM(way[i - 1], way[i]));
    }
    for (size_t i = 1; i + 1 < way.size(); ++i)
    {
        way[i][2] = from[2] + (to[2] - from[2]) * goneM[i] / goneM.back();
    }
    return way;
}

} // namespace ns3::uwb
