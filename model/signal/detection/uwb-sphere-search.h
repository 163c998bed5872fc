// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SPHERE_SEARCH_H
#define UWB_SPHERE_SEARCH_H

#include "uwb-detector.h"
#include "uwb-hull-search.h"

#include <optional>

namespace ns3::uwb
{

/**
 * Exact maximum-likelihood detection: the word x that minimises x^T G x - 2 z^T x, for PAM, PPM and
 * their product, and for a G of any rank.
 *
 * For any centre c and any load a, that metric is (x - c)^T (G + aI) (x - c) plus a term per
 * symbol, which is a TreeSearch. The first try takes the MMSE estimate as c, which costs nothing to
 * find. If the tree turns out large, a HullSearch starts again. To refute a word takes only one
 * that is better, which a LocalSearch is asked for first.
 */
class SphereSearch : public Detector
{
  public:
    /** \param gram G, for noise of unit variance \param constellation must outlive the search */
    SphereSearch(const Matrix& gram, const Constellation& constellation);

    const std::vector<int>& Decide(const Column& matched, Rng& rng) override;
    std::optional<bool> Confirms(const Column& matched,
                                 const std::vector<int>& word,
                                 int effort,
                                 Rng& rng) override;

    /** \return its tree round the MMSE estimate */
    TreeSearch& CentreOnEstimate(const Column& matched);

  private:
    /** Improves on m_best, if there is one, for a few steps round the MMSE estimate; optionally
     * stops at the first better word. \return whether it came to its end */
    bool RunQuickTree(const Column& matched, bool firstIsEnough);

    /** \return the HullSearch, centred */
    HullSearch& CentreOnHull(const Column& matched);

    const Constellation& m_constellation;
    Matrix m_gram;
    double m_load;
    Matrix m_inverse; //!< of G + aI
    TreeSearch m_quick;
    std::optional<HullSearch> m_thorough;
    Column m_centre;
    Column m_meanCentre; //!< the part of the MMSE estimate that is due to the symbols' mean
    std::vector<int> m_best;
};

} // namespace ns3::uwb

#endif // UWB_SPHERE_SEARCH_H
