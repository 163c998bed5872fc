// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HULL_SEARCH_H
#define UWB_HULL_SEARCH_H

#include "uwb-hull-point.h"
#include "uwb-local-search.h"
#include "uwb-tree-search.h"

namespace ns3::uwb
{

/**
 * \param points of a constellation
 * \param slope (G + aI) c - z
 * \param load a
 * \return the penalties with which a TreeSearch of the form G + aI round the centre c has the
 * metric x^T G x - 2 z^T x, up to a constant
 */
Matrix GetSearchPenalties(const Matrix& points, const Column& slope, double load);

/**
 * Exact searches of the metric x^T G x - 2 z^T x for where the noise is strong or G is singular.
 * They work from its minimum over the constellation's convex hull, in two ways:
 *
 * - A TreeSearch round that minimum. Its penalties hold much of what a wrong symbol costs, wherever
 *   in the tree that lies; the more so as its form is G less most of its least eigenvalue.
 * - Branch and bound, which finds the minimum anew with each symbol that it fixes. Its steps are
 *   dear, but far fewer where symbols outnumber what the receiver can tell apart.
 */
class HullSearch
{
  public:
    /** \param gram G, for noise of unit variance \param constellation the symbols; both must
     * outlive the search */
    HullSearch(const Matrix& gram, const Constellation& constellation);

    HullSearch(const HullSearch&) = delete;
    HullSearch& operator=(const HullSearch&) = delete;

    /** Sets z. \param word where to start looking for the minimum */
    void Centre(const Column& matched, const std::vector<int>& word);

    /** \return the tree round that minimum */
    TreeSearch& GetTree()
    {
        return m_tree;
    }

    /**
     * Tries both ways for about as long.
     *
     * \param word is replaced by each better one that is found
     * \param effort as for Detector::Confirms()
     * \param firstIsEnough whether to stop at the first
     * \return whether the search came to its end
     */
    bool Improve(std::vector<int>& word, int effort, bool firstIsEnough);

  private:
    /** What a branch and bound works with. */
    struct Quest
    {
        std::vector<int>& word;
        double cost; //!< of that
        bool firstIsEnough;
        int64_t sweeps; //!< that are left
        bool found = false;
    };

    /** Searches the words that have the fixed symbols of m_path[depth]. \return whether to go on */
    bool Branch(size_t depth, Quest& quest);

    /** Takes a word for the quest's, if it is better after a local search. */
    void Offer(const std::vector<int>& word, Quest& quest);

    /** \return the metric of m_local's word */
    double GetLocalCost() const;

    const Constellation& m_constellation;
    double m_load;
    Matrix m_form;
    TreeSearch m_tree;
    LocalSearch m_local;
    Column m_matched;
    std::vector<HullPoint> m_path; //!< with 0, 1, 2... symbols fixed
};

} // namespace ns3::uwb

#endif // UWB_HULL_SEARCH_H
