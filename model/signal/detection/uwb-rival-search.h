// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RIVAL_SEARCH_H
#define UWB_RIVAL_SEARCH_H

#include "uwb-sphere-search.h"

namespace ns3::uwb
{

/**
 * For each bit of a codeword, the best word with a 0 there and the best with a 1. A local search
 * finds most of them. One pass through a tree then visits only the words that could still beat one
 * of those.
 */
class RivalSearch
{
  public:
    static constexpr float FULL_REACH =
        15; //!< in nepers; a bit that is so sure is as good as known

    /**
     * \param gram as in EquivalentChannel
     * \param constellation has a power of two of symbols; both must outlive this
     * \param reach above the best word, beyond which the tree looks for no others
     */
    RivalSearch(const Matrix& gram, const Constellation& constellation, double reach = FULL_REACH);

    /**
     * \param matched the matched filter's outputs
     * \param guess a word that is likely to be good, which makes the search for the best one short
     * \return those words' metrics in nepers, a column per bit, until the next call
     */
    const Eigen::Array2Xd& Run(const Column& matched, const std::vector<int>& guess);

  private:
    /** Takes m_local to the best word. */
    void Decide(const Column& matched, const std::vector<int>& guess);

    /** Lowers the costs of a word's bits to the word's. \return whether any fell */
    bool Note(const std::vector<int>& word, double cost);

    /** Notes what the local search finds with each bit changed. */
    void ChangeEachBit();

    /** Sets m_limits. \param origin the tree's cost of a word at 0 nepers \return the highest */
    double SetLimits(double origin);

    /** Notes the words of a tree that beat those found. \return whether it has seen all */
    bool Walk(TreeSearch& tree, int64_t steps);

    const Matrix& m_gram;
    const Constellation& m_constellation;
    double m_reach;
    int m_symbolBits;
    HullSearch m_hull;
    std::optional<SphereSearch> m_sphere; //!< once the hull's tree has been too large
    LocalSearch m_local;
    LocalSearch m_trial;
    Eigen::Array2Xd m_costs;
    Matrix m_limits; //!< as TreeSearch takes them
};

} // namespace ns3::uwb

#endif // UWB_RIVAL_SEARCH_H
