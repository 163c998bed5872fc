// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TREE_SEARCH_H
#define UWB_TREE_SEARCH_H

#include "ns3/uwb-matrix.h"

#include <cmath>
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

    /**
     * \param radius the cost to stay under
     * \param steps the most to take
     * \param visit takes the words
     * \param limits if not null, a word must also cost less than the limit of one of its points at
     * least; they lie as the penalties do, and the visitor may lower them
     * \return false if the search had to stop after so many steps
     */
    bool Run(double radius, int64_t steps, const Visitor& visit, const Matrix* limits = nullptr);

  private:
    /** A point that may be taken at a level. */
    struct Branch
    {
        double cost;
        Index point;
    };

    struct Level
    {
        Index symbol;
        Index branches = 0;            //!< that are not yet taken
        double costAbove = 0;          //!< of the points above
        double limitAbove = -HUGE_VAL; //!< the highest of their limits
        double limitBelow = -HUGE_VAL; //!< the highest of a point below, less its penalty
    };

    /** Prices every point at a level, given the choices above it. */
    void Price(Index level);

    /** Takes a point's share out of the residual, for the levels below. */
    void Descend(Index level, const Branch& branch);

    /** Sets the levels' limits, along the latest word. */
    void SpreadLimits(const Matrix& limits);

    /** Run(), on the processor's widest instructions. */
    bool Walk(double radius, int64_t steps, const Visitor& visit, const Matrix* limits);

    Index m_width;                                   //!< the coordinates of a symbol
    Index m_size;                                    //!< the points in the alphabet
    std::vector<Level> m_levels;                     //!< the root is the last
    std::vector<std::pair<Index, double>> m_entries; //!< the points' coordinates that are not 0
    std::vector<size_t> m_starts;                    //!< of each point's, and their end
    Matrix m_factor; //!< the Cholesky factor, with the rows by level and the columns by symbol
    Matrix m_images; //!< a level's own block of it times each point, as rows
    Matrix m_penalties;
    Matrix m_residuals;             //!< a column per level
    Column m_costs;                 //!< of the points at the latest level that was priced
    std::vector<Branch> m_branches; //!< room for all points at each level
    std::vector<int> m_word;
};

} // namespace ns3::uwb

#endif // UWB_TREE_SEARCH_H
