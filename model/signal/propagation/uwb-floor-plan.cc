// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-plan.h"

#include <Eigen/Core>
#include <boost/container/small_vector.hpp>

#include <algorithm>
#include <tuple>

namespace ns3::uwb
{

namespace
{

using Flat = Eigen::Vector2d;

constexpr double PARALLEL_SINE = 0.02; //!< walls that meet at a smaller angle lie on each other

/** Where a wall meets a line. */
struct Crossing
{
    double alongM;
    Flat direction; //!< of the wall, along and across the line; of unit length
    std::optional<double> lossDb;
};

using Crossings = boost::container::small_vector<Crossing, 8>;

double
Cross(const Flat& a, const Flat& b)
{
    return a.x() * b.y() - a.y() * b.x();
}

/** \return the two ends of a wall, as seen from a point */
std::pair<Flat, Flat>
GetEnds(const Wall& wall, const Flat& origin)
{
    return {Flat(wall.fromX, wall.fromY) - origin, Flat(wall.toX, wall.toY) - origin};
}

double
GetDistanceM(const Wall& wall, const Flat& point)
{
    const auto [from, to] = GetEnds(wall, point);
    const Flat span = to - from;
    const double share = -from.dot(span) / std::max(span.squaredNorm(), 1e-30);
    return (from + std::clamp(share, 0.0, 1.0) * span).norm();
}

/** \return the sum of the walls that a line crosses, with those that lie on each other as one */
Obstruction
AddUp(Crossings& crossings)
{
    std::sort(crossings.begin(), crossings.end(), [](const Crossing& a, const Crossing& b) {
        return a.alongM < b.alongM;
    });
    Crossings distinct;
    for (const Crossing& crossing : crossings)
    {
        const auto isApart = [&](const Crossing& other) {
            return (crossing.alongM - other.alongM) * std::abs(crossing.direction.y()) >
                   2 * TOUCHING_M;
        };
        const auto same =
            std::find_if(distinct.rbegin(), distinct.rend(), [&](const Crossing& other) {
                return isApart(other) ||
                       std::abs(Cross(crossing.direction, other.direction)) < PARALLEL_SINE;
            });
        if (same == distinct.rend() || isApart(*same))
        {
            distinct.push_back(crossing);
        }
        else
        {
            same->lossDb = std::max(same->lossDb, crossing.lossDb); // any loss is more than none
        }
    }
    Obstruction obstruction;
    for (const Crossing& crossing : distinct)
    {
        ++obstruction.walls;
        obstruction.lossDb += crossing.lossDb.value_or(0);
        obstruction.unstatedLoss = obstruction.unstatedLoss || !crossing.lossDb;
    }
    return obstruction;
}

/** \return the obstruction by the walls that neither end touches, and whether there are others */
std::pair<Obstruction, bool>
Trace(const std::vector<Wall>& walls, const Point& a, const Point& b)
{
    const Flat start(std::min(a, b).data());
    const Flat end(std::max(a, b).data());
    const double lengthM = (end - start).norm();
    if (lengthM == 0)
    {
        return {};
    }
    const Flat ahead = (end - start) / lengthM;
    const auto getLeftM = [&](const Flat& point) {
        const double leftM = Cross(ahead, point);
        return std::abs(leftM) <= TOUCHING_M ? 0 : leftM;
    };
    Crossings left;
    Crossings right;
    bool touches = false;
    bool grazes = false; // the end of a wall, so that its two sides may differ
    for (const Wall& wall : walls)
    {
        const auto [from, to] = GetEnds(wall, start);
        const double fromLeftM = getLeftM(from);
        const double toLeftM = getLeftM(to);
        if (fromLeftM * toLeftM > 0)
        {
            continue;
        }
        // Most walls' lines pass well clear of both ends, which takes no division to tell.
        const Flat span = to - from;
        const double clear =
            std::min(std::abs(Cross(span, from)), std::abs(Cross(span, from - (end - start))));
        if (clear * clear <= 4 * TOUCHING_M * TOUCHING_M * span.squaredNorm() &&
            std::min(GetDistanceM(wall, start), GetDistanceM(wall, end)) <= TOUCHING_M)
        {
            touches = true;
            continue;
        }
        if (fromLeftM == toLeftM)
        {
            continue;
        }

        const double alongM = ahead.dot(from + fromLeftM / (fromLeftM - toLeftM) * span);
        if (alongM <= 0 || alongM >= lengthM)
        {
            continue;
        }
        const Crossing crossing{alongM,
                                Flat(ahead.dot(span), Cross(ahead, span)).normalized(),
                                wall.lossDb};
        grazes = grazes || fromLeftM * toLeftM == 0;
        if (std::max(fromLeftM, toLeftM) > 0)
        {
            left.push_back(crossing);
        }
        if (std::min(fromLeftM, toLeftM) < 0)
        {
            right.push_back(crossing);
        }
    }
    const auto isLess = [](const Obstruction& one, const Obstruction& other) {
        return std::tie(one.lossDb, one.unstatedLoss, one.walls) <
               std::tie(other.lossDb, other.unstatedLoss, other.walls);
    };
    return {grazes ? std::min(AddUp(left), AddUp(right), isLess) : AddUp(left), touches};
}

} // namespace

Point
StepAside(const std::vector<Wall>& walls, const Point& point)
{
    constexpr int DIRECTIONS = 16;
    constexpr double STEP_M = 8 * TOUCHING_M;
    constexpr double NOISE_M = 1e-7; // so that rounding does not choose between equal sides
    if (!FindWallUnder(walls, point))
    {
        return point;
    }
    Point best = point;
    double maxRoomM = 0;
    for (int i = 0; i < DIRECTIONS; ++i)
    {
        const double angle = 2 * M_PI * i / DIRECTIONS;
        const Flat place(point[0] + STEP_M * std::cos(angle), point[1] + STEP_M * std::sin(angle));
        double roomM = HUGE_VAL;
        for (const Wall& wall : walls)
        {
            roomM = std::min(roomM, GetDistanceM(wall, place));
        }
        if (roomM > maxRoomM + NOISE_M)
        {
            maxRoomM = roomM;
            best = {place.x(), place.y(), point[2]};
        }
    }
    return best;
}

Obstruction
FindObstruction(const std::vector<Wall>& walls, const Point& a, const Point& b)
{
    if (walls.empty())
    {
        return {};
    }
    const auto [obstruction, touches] = Trace(walls, a, b);
    return touches ? Trace(walls, StepAside(walls, a), StepAside(walls, b)).first : obstruction;
}

std::optional<size_t>
FindWallUnder(const std::vector<Wall>& walls, const Point& point)
{
    const Flat place(point.data());
    std::optional<size_t> first;
    Flat firstWay = Flat::Zero();
    for (size_t i = 0; i < walls.size(); ++i)
    {
        if (GetDistanceM(walls[i], place) > TOUCHING_M)
        {
            continue;
        }
        // The point has two sides as soon as walls lead away from it in two directions.
        const auto [from, to] = GetEnds(walls[i], place);
        for (const Flat& end : {from, to})
        {
            if (end.norm() <= TOUCHING_M)
            {
                continue;
            }
            if (!first)
            {
                first = i;
                firstWay = end.normalized();
            }
            else if ((end.normalized() - firstWay).norm() > PARALLEL_SINE)
            {
                return first;
            }
        }
    }
    return std::nullopt;
}

} // namespace ns3::uwb
