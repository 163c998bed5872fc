// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_GRID_H
#define UWB_GRID_H

#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

/** The centres of equal cells that fill a scenario's area, row by row. */
class Grid
{
  public:
    static constexpr size_t MAX_CELLS = 250000;

    /**
     * \param area the floor
     * \param heightM of the cells
     * \param cellM the side of a cell, at most; none for 0.25 m, or more if that makes over
     * `usualCells`
     * \param usualCells see there
     * \throw InputError if the area is empty or the cells are too many
     */
    Grid(const Area& area, double heightM, const std::optional<double>& cellM, size_t usualCells);

    /** \return the number of cells */
    size_t GetSize() const
    {
        return m_columns * m_rows;
    }

    /** \return the number of cells in a row */
    size_t GetColumns() const
    {
        return m_columns;
    }

    /** Halves the sides of the cells. \return false if they would be too many */
    bool Refine()
    {
        if (4 * GetSize() > MAX_CELLS)
        {
            return false;
        }
        m_columns *= 2;
        m_rows *= 2;
        return true;
    }

    /** \return the centre of a cell, just off it so that it lies on no wall */
    Point operator[](size_t cell) const;

    /** \return the cell that holds a point, if any */
    std::optional<size_t> FindCell(const Point& point) const;

    /** \return a cell, and those up to two away */
    std::vector<size_t> GetNeighbours(size_t cell) const;

  private:
    Area m_area;
    double m_heightM;
    size_t m_columns = 0;
    size_t m_rows = 0;
};

} // namespace ns3::uwb

#endif // UWB_GRID_H
