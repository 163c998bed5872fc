// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-grid.h"

namespace ns3::uwb
{

Grid::Grid(const Area& area, double heightM, const std::optional<double>& cellM, size_t usualCells)
    : m_area(area),
      m_heightM(heightM)
{
    const double widthM = area.maxX - area.minX;
    const double depthM = area.maxY - area.minY;
    if (!(widthM > 0 && depthM > 0))
    {
        throw InputError("the area is empty, since all nodes and walls lie on one line; give the "
                         "scenario an area = [x, y, x, y]");
    }
    const auto count = [](double lengthM, double sideM) {
        return std::max(1.0, std::ceil(lengthM / sideM - 1e-9));
    };
    double sideM = cellM.value_or(0.25);
    while (!cellM && count(widthM, sideM) * count(depthM, sideM) > static_cast<double>(usualCells))
    {
        sideM *= 2;
    }
    if (const double cells = count(widthM, sideM) * count(depthM, sideM); cells > MAX_CELLS)
    {
        throw InputError("grid",
                         "that makes " + FormatSignificant(cells, 6) + " cells, and the limit is " +
                             std::to_string(MAX_CELLS) + "; use larger ones or a smaller area");
    }
    m_columns = static_cast<size_t>(count(widthM, sideM));
    m_rows = static_cast<size_t>(count(depthM, sideM));
}

Point
Grid::operator[](size_t cell) const
{
    const size_t row = cell / m_columns;
    return {m_area.minX +
                (static_cast<double>(cell % m_columns) + 0.5) * (m_area.maxX - m_area.minX) /
                    static_cast<double>(m_columns) +
                1e-8,
            m_area.minY +
                (static_cast<double>(row) + 0.5) * (m_area.maxY - m_area.minY) /
                    static_cast<double>(m_rows) +
                3e-8,
            m_heightM};
}

std::optional<size_t>
Grid::FindCell(const Point& point) const
{
    if (!m_area.Holds(point))
    {
        return std::nullopt;
    }
    const auto find = [](double offsetM, double sideM, size_t count) {
        return std::min(
            static_cast<size_t>(offsetM / std::max(sideM, 1e-9) * static_cast<double>(count)),
            count - 1);
    };
    return find(point[1] - m_area.minY, m_area.maxY - m_area.minY, m_rows) * m_columns +
           find(point[0] - m_area.minX, m_area.maxX - m_area.minX, m_columns);
}

std::vector<size_t>
Grid::GetNeighbours(size_t cell) const
{
    constexpr size_t REACH = 2;
    const size_t ownRow = cell / m_columns;
    const size_t ownColumn = cell % m_columns;
    std::vector<size_t> cells;
    for (size_t row = ownRow - std::min(ownRow, REACH); row < std::min(m_rows, ownRow + REACH + 1);
         ++row)
    {
        for (size_t column = ownColumn - std::min(ownColumn, REACH);
             column < std::min(m_columns, ownColumn + REACH + 1);
             ++column)
        {
            cells.push_back(row * m_columns + column);
        }
    }
    return cells;
}

} // namespace ns3::uwb
