// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-grid-error.h"

#include <array>
#include <set>

namespace ns3::uwb
{

namespace
{

/** Where a region ends: the place of its last cell across that end, and along it. */
using End = std::array<ptrdiff_t, 2>;

/** \return the share of the way from one point to another at which the first wall stands */
std::optional<double>
FindFirstWall(const std::vector<Wall>& walls, const Point& from, const Point& to)
{
    const auto isBlocked = [&](double share) {
        const Point reached{from[0] + share * (to[0] - from[0]),
                            from[1] + share * (to[1] - from[1]),
                            from[2]};
        return FindObstruction(walls, from, reached).walls > 0;
    };
    if (!isBlocked(1))
    {
        return std::nullopt;
    }
    // An uneven start keeps the trials off walls that lie on the cells' edges.
    double clear = -0.1;
    double blocked = 1;
    for (int step = 0; step < 9; ++step)
    {
        const double middle = (clear + blocked) / 2;
        (middle > 0 && isBlocked(middle) ? blocked : clear) = middle;
    }
    return (clear + blocked) / 2;
}

/** \return the variance, in cells squared, of ends that all face one way */
double
GetVariance(const std::set<End>& ends)
{
    std::map<End, double> longest;
    for (const ptrdiff_t slope : {-1, 0, 1})
    {
        for (const End& first : ends)
        {
            if (ends.count({first[0] - slope, first[1] - 1}) > 0)
            {
                continue;
            }
            std::vector<End> line;
            for (End end = first; ends.count(end) > 0; end = {end[0] + slope, end[1] + 1})
            {
                line.push_back(end);
            }
            for (const End& end : line)
            {
                longest[end] = std::max(longest[end], static_cast<double>(line.size()));
            }
        }
    }
    // A line of n ends is off by up to n / 2 cells, evenly, so each end adds n / 12.
    double variance = 0;
    for (const auto& [end, length] : longest)
    {
        variance += length / 12;
    }
    return variance;
}

} // namespace

Interval
GridError::Widen(const Interval& ofCells) const
{
    const auto& [value, low, high] = ofCells;
    return {value,
            value + std::min(bias, 0.0) - std::hypot(value - low, margin),
            value + std::max(bias, 0.0) + std::hypot(high - value, margin)};
}

GridError
FindGridError(const Grid& grid, const std::vector<bool>& inside, const std::vector<Wall>& walls)
{
    const auto columns = static_cast<ptrdiff_t>(grid.GetColumns());
    const auto cells = static_cast<ptrdiff_t>(grid.GetSize());
    double bias = 0;
    double variance = 0.25; // for a patch that lies between the centres
    for (const auto& [right, up] : {End{1, 0}, End{-1, 0}, End{0, 1}, End{0, -1}})
    {
        std::set<End> ends;
        for (ptrdiff_t cell = 0; cell < cells; ++cell)
        {
            const ptrdiff_t column = cell % columns;
            const ptrdiff_t next = cell + right + up * columns;
            if (column + right < 0 || column + right >= columns || next < 0 || next >= cells ||
                !inside[cell] || inside[next])
            {
                continue;
            }
            if (const auto wall = FindFirstWall(walls, grid[cell], grid[next]))
            {
                bias += *wall - 0.5;
            }
            else
            {
                ends.insert(up == 0 ? End{column, cell / columns} : End{cell / columns, column});
            }
        }
        variance += GetVariance(ends);
    }
    return {bias / static_cast<double>(cells),
            1.96 * std::sqrt(variance) / static_cast<double>(cells)};
}

} // namespace ns3::uwb
