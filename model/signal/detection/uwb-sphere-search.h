// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SPHERE_SEARCH_H
#define UWB_SPHERE_SEARCH_H

#include "uwb-detector.h"
#include "uwb-tree-search.h"

#include "ns3/uwb-constellation.h"

#include <optional>

namespace ns3::uwb
{

/**
 * Exact maximum-likelihood detection: the word x that minimises x^T G x - 2 z^T x, for PAM, PPM and
 * their product, and for a G of any rank.
 *
 * For any centre c and any load a, that metric is (x - c)^T (G + aI) (x - c) plus a term per
 * symbol, which is a TreeSearch. The first try takes the MMSE estimate as c, which costs nothing to
 * find. If the tree turns out large, the search starts again from the minimum over the
 * constellation's convex hull, around which far more branches can be cut when the noise is strong.
 */
class SphereSearch : public Detector
{
  public:
    /** \param gram G, for noise of unit variance \param constellation must outlive the search */
    SphereSearch(const Matrix& gram, const Constellation& constellation);

    const std::vector<int>& Decide(const Column& matched, Rng& rng) override;
    bool Confirms(const Column& matched, const std::vector<int>& word, Rng& rng) override;

    /** After Decide(), visits the words whose metric is less than so much above its word's; the
     * visitor takes and returns such excesses. */
    void ListNeighbours(double excess, int64_t steps, const TreeSearch::Visitor& visit);

  private:
    /** Improves on m_best, if there is one; optionally stops at the first better word. */
    void Search(const Column& matched, bool firstIsEnough);
    bool RunTree(TreeSearch& tree, int64_t steps, bool firstIsEnough);
    void CentreOnHull(const Column& matched);
    Matrix GetPenalties(const Column& slope, double load) const;

    const Constellation& m_constellation;
    Matrix m_gram;
    double m_load;
    Matrix m_inverse; //!< of G + aI
    TreeSearch m_quick;
    std::optional<TreeSearch> m_thorough;
    Column m_centre;
    Column m_meanCentre; //!< the part of the MMSE estimate that is due to the symbols' mean
    std::vector<int> m_best;
};

} // namespace ns3::uwb

#endif // UWB_SPHERE_SEARCH_H
