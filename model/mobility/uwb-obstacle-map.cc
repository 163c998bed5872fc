// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-obstacle-map.h"

#include <map>
#include <queue>
#include <tuple>

namespace ns3::uwb
{

namespace
{

/** The directions from a point in which all that lies beyond some distance is hidden. */
class Horizon
{
  public:
    explicit Horizon(const Point& eye)
        : m_eye(eye)
    {
    }

    /** Notes what an obstacle hides. */
    void Add(const Obstacle& obstacle)
    {
        const auto [right, left] = FindOutline({obstacle.GetCorner(0),
                                                obstacle.GetCorner(1),
                                                obstacle.GetCorner(2),
                                                obstacle.GetCorner(3)});
        // In pieces that double, so that a long wall hides what is behind its near part at once.
        constexpr double FIRST_PIECE_M = 1;
        const Point span = AddScaled(left, -1, right);
        const double lengthM = std::hypot(span[0], span[1]);
        const double foot =
            std::clamp(-(right[0] * span[0] + right[1] * span[1]) / (lengthM * lengthM), 0.0, 1.0);
        const Point nearest = AddScaled(right, foot, span);
        for (const double sign : {-1.0, 1.0})
        {
            Point last = nearest;
            double step = std::max(GetNormM(nearest), FIRST_PIECE_M) / lengthM;
            for (double share = foot; sign < 0 ? share > 0 : share < 1; step *= 2)
            {
                share = std::clamp(foot + sign * step, 0.0, 1.0);
                const Point next = AddScaled(right, share, span);
                m_pending.emplace(GetNormM(next),
                                  GetTurn(sign < 0 ? next : last),
                                  GetTurn(sign < 0 ? last : next));
                last = next;
            }
        }
    }

    /** \param distanceM of the box, which must not fall from call to call \return whether it is
     * hidden */
    bool Hides(const Area& box, double distanceM)
    {
        for (; !m_pending.empty() && std::get<0>(m_pending.top()) < distanceM; m_pending.pop())
        {
            const auto [farM, from, to] = m_pending.top();
            if (from < to && to - from <= FULL_TURN / 2)
            {
                Cover(from, to);
            }
            else if (from - to >= FULL_TURN / 2)
            {
                Cover(from, FULL_TURN);
                Cover(0, to);
            }
        }
        if (distanceM == 0 || m_covered.empty())
        {
            return false;
        }
        const auto [right, left] = FindOutline({Point{box.minX, box.minY, 0},
                                                Point{box.maxX, box.minY, 0},
                                                Point{box.maxX, box.maxY, 0},
                                                Point{box.minX, box.maxY, 0}});
        const double from = GetTurn(right);
        const double to = GetTurn(left);
        return from <= to ? IsCovered(from, to) : IsCovered(from, FULL_TURN) && IsCovered(0, to);
    }

  private:
    static constexpr double FULL_TURN = 4;

    using Screen = std::tuple<double, double, double>; //!< its far end's distance, and two turns

    static double GetNormM(const Point& vector)
    {
        return std::sqrt(vector[0] * vector[0] + vector[1] * vector[1]);
    }

    /** \return a number from 0 to FULL_TURN that rises with a vector's angle */
    static double GetTurn(const Point& vector)
    {
        const double cosine = vector[0] / (std::abs(vector[0]) + std::abs(vector[1]));
        return vector[1] >= 0 ? 1 - cosine : 3 + cosine;
    }

    /** \return the vectors to the rightmost and the leftmost corner of a convex shape */
    Ends FindOutline(const std::array<Point, 4>& corners) const
    {
        Ends outline;
        outline.fill(AddScaled(corners[0], -1, m_eye));
        for (const Point& corner : corners)
        {
            const Point ray = AddScaled(corner, -1, m_eye);
            if (outline[0][0] * ray[1] < outline[0][1] * ray[0])
            {
                outline[0] = ray;
            }
            if (outline[1][0] * ray[1] > outline[1][1] * ray[0])
            {
                outline[1] = ray;
            }
        }
        return outline;
    }

    void Cover(double from, double to)
    {
        auto next = m_covered.upper_bound(to);
        while (next != m_covered.begin() && std::prev(next)->second >= from)
        {
            from = std::min(from, std::prev(next)->first);
            to = std::max(to, std::prev(next)->second);
            m_covered.erase(std::prev(next));
        }
        m_covered.emplace_hint(next, from, to);
    }

    bool IsCovered(double from, double to) const
    {
        const auto next = m_covered.upper_bound(from);
        return next != m_covered.begin() && std::prev(next)->second >= to;
    }

    Point m_eye;
    std::priority_queue<Screen, std::vector<Screen>, std::greater<>> m_pending;
    std::map<double, double> m_covered; //!< disjoint spans of turns
};

/** \return whether the straight way between two points touches a box */
bool
TouchesBox(const Area& box, const Point& from, const Point& to)
{
    if (std::max(from[0], to[0]) < box.minX || std::min(from[0], to[0]) > box.maxX ||
        std::max(from[1], to[1]) < box.minY || std::min(from[1], to[1]) > box.maxY)
    {
        return false;
    }
    const double x = to[0] - from[0];
    const double y = to[1] - from[1];
    return std::abs(x * (box.minY + box.maxY - 2 * from[1]) -
                    y * (box.minX + box.maxX - 2 * from[0])) <=
           std::abs(x) * (box.maxY - box.minY) + std::abs(y) * (box.maxX - box.minX);
}

} // namespace

Point
Obstacle::GetCorner(size_t corner, double marginM) const
{
    const auto [ahead, left] = GetSigns(corner);
    return AddScaled(AddScaled(centre, ahead * (halfM[0] + marginM), along),
                     left * (halfM[1] + marginM),
                     {-along[1], along[0], 0});
}

std::optional<Obstacle::Chord>
Obstacle::Cut(const Point& from, const Point& to) const
{
    const auto start = Resolve(AddScaled(from, -1, centre));
    const auto span = Resolve(AddScaled(to, -1, from));
    Chord chord{-HUGE_VAL, HUGE_VAL, {}};
    for (size_t axis = 0; axis < 2; ++axis)
    {
        if (span[axis] == 0)
        {
            if (std::abs(start[axis]) > halfM[axis])
            {
                return std::nullopt;
            }
            continue;
        }
        const double side = span[axis] > 0 ? -1 : 1;
        if (const double enter = (side * halfM[axis] - start[axis]) / span[axis];
            enter > chord.enter)
        {
            chord.enter = enter;
            chord.normal = AddScaled({}, side, axis == 0 ? along : Point{-along[1], along[0], 0});
        }
        chord.leave = std::min(chord.leave, (-side * halfM[axis] - start[axis]) / span[axis]);
    }
    return chord.enter <= chord.leave ? std::optional(chord) : std::nullopt;
}

ObstacleMap::ObstacleMap(std::vector<Obstacle> obstacles)
    : m_obstacles(std::move(obstacles))
{
    if (!m_obstacles.empty())
    {
        Divide(0, m_obstacles.size());
    }
}

void
ObstacleMap::Divide(size_t first, size_t count)
{
    constexpr double ROUNDING_M = 1e-7;
    const size_t own = m_groups.size();
    Area box{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    m_groups.push_back({box, first, count, 0});
    if (count == 1)
    {
        for (size_t corner = 0; corner < 4; ++corner)
        {
            const Point point = m_obstacles[first].GetCorner(corner, ROUNDING_M);
            m_groups[own].box.Include(point[0], point[1]);
        }
        return;
    }
    const auto begin = m_obstacles.begin() + static_cast<ptrdiff_t>(first);
    const auto end = begin + static_cast<ptrdiff_t>(count);
    std::for_each(begin, end, [&](const Obstacle& o) { box.Include(o.centre[0], o.centre[1]); });
    const size_t axis = box.maxX - box.minX >= box.maxY - box.minY ? 0 : 1;
    // The order is total, so that the choice between equal ways is the same with every library.
    std::nth_element(begin,
                     begin + static_cast<ptrdiff_t>(count / 2),
                     end,
                     [axis](const Obstacle& a, const Obstacle& b) {
                         return std::tie(a.centre[axis], a.centre[1 - axis], a.along, a.halfM) <
                                std::tie(b.centre[axis], b.centre[1 - axis], b.along, b.halfM);
                     });
    Divide(first, count / 2);
    m_groups[own].secondHalf = m_groups.size();
    Divide(first + count / 2, count - count / 2);
    box = m_groups[m_groups[own].secondHalf].box;
    m_groups[own].box = m_groups[own + 1].box;
    m_groups[own].box.Include(box.minX, box.minY);
    m_groups[own].box.Include(box.maxX, box.maxY);
}

bool
ObstacleMap::FindAlong(
    const Point& from,
    const Point& to,
    const std::function<bool(const Obstacle&, const Obstacle::Chord&)>& test) const
{
    for (size_t i = 0; i < m_groups.size();)
    {
        const Group& group = m_groups[i];
        if (!TouchesBox(group.box, from, to))
        {
            i += 2 * group.count - 1;
            continue;
        }
        if (group.count == 1)
        {
            const Obstacle& obstacle = m_obstacles[group.first];
            const auto chord = obstacle.Cut(from, to);
            if (chord && chord->enter <= 1 && chord->leave >= 0 && test(obstacle, *chord))
            {
                return true;
            }
        }
        ++i;
    }
    return false;
}

std::vector<size_t>
ObstacleMap::FindInSight(const Point& eye) const
{
    using Queued = std::pair<double, size_t>;
    std::priority_queue<Queued, std::vector<Queued>, std::greater<>> queue;
    const auto enqueue = [&](size_t index) {
        const Area& box = m_groups[index].box;
        const double x = std::max({box.minX - eye[0], eye[0] - box.maxX, 0.0});
        const double y = std::max({box.minY - eye[1], eye[1] - box.maxY, 0.0});
        queue.emplace(std::sqrt(x * x + y * y), index);
    };
    if (!m_groups.empty())
    {
        enqueue(0);
    }
    Horizon horizon(eye);
    std::vector<size_t> seen;
    while (!queue.empty())
    {
        const auto [distanceM, index] = queue.top();
        queue.pop();
        const Group& group = m_groups[index];
        if (horizon.Hides(group.box, distanceM))
        {
            continue;
        }
        if (group.count == 1)
        {
            seen.push_back(group.first);
            horizon.Add(m_obstacles[group.first]);
        }
        else
        {
            enqueue(index + 1);
            enqueue(group.secondHalf);
        }
    }
    return seen;
}

} // namespace ns3::uwb
