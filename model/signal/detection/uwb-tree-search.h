// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TREE_SEARCH_H
#define UWB_TREE_SEARCH_H

#include "ns3/uwb-matrix.h"

#include <functional>
#include <limits>
#include <vector>

namespace ns3::uwb
{

/**
 * Lists the words x over an alphabet of points whose cost is below a radius, depth first and the
 * cheapest branch first. The cost is (x - centre)^T form (x - centre) plus a penalty per symbol.
 * A level of the tree is a whole symbol, so the alphabet need not be a lattice.
 */
class TreeSearch
{
  public:
    /** Takes each word that is found and its cost. \return the radius from here on; 0 stops */
    using Visitor = std::function<double(const std::vector<int>& word, double cost)>;

    /** The steps of a search that must run to its end. */
    static constexpr int64_t UNLIMITED = std::numeric_limits<int64_t>::max();

    /** \param form positive definite \param points the alphabet, as columns */
    TreeSearch(const Matrix& form, const Matrix& points);

    /** \return the steps that long searches have taken in this process, as a sign of life */
    static uint64_t CountLongSteps();

    /** Sets the centre. */
    void SetCentre(const Column& centre);

    /** \param penalties a row per point and a column per symbol; none is negative */
    void SetPenalties(const Matrix& penalties)
    {
        m_penalties = penalties;
    }

    /** \return the cost of a word */
    double GetCost(const std::vector<int>& word);

    /** \return false if the search had to stop after so many steps */
    bool Run(double radius, int64_t steps, const Visitor& visit);

  private:
    /** Prices every point at a level, given the choices above it. */
    void Expand(Index level);

    /** Takes a point's share out of the residual, for the levels below. */
    void Descend(Index level, Index point);

    Index m_width;                //!< the coordinates of a symbol
    Index m_size;                 //!< the points in the alphabet
    std::vector<Index> m_symbols; //!< the symbol at each level; the root is the last
    Matrix m_factor; //!< the Cholesky factor, with the rows by level and the columns by symbol
    Matrix m_images; //!< the factor times each point at each level
    Matrix m_penalties;
    Matrix m_residuals;  //!< a column per level
    Matrix m_costs;      //!< of the branches not yet taken, a column per level
    Column m_costsAbove; //!< by level
    std::vector<int> m_word;
};

} // namespace ns3::uwb

#endif // UWB_TREE_SEARCH_H
