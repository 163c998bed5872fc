// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-sphere-search.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr int64_t QUICK_STEPS_PER_SYMBOL = 40;
constexpr int64_t FIRST_CHAINS = 4; //!< of a local search, at the least effort

Matrix
Loaded(Matrix gram, double load)
{
    gram.diagonal().array() += load;
    return gram;
}

} // namespace

SphereSearch::SphereSearch(const Matrix& gram, const Constellation& constellation)
    : m_constellation(constellation),
      m_gram(gram),
      // The noise over a coordinate's power, and enough to outweigh rounding in a huge G.
      m_load(static_cast<double>(constellation.GetDimension()) + 1e-10 * gram.trace()),
      m_inverse(InvertPositive(Loaded(gram, m_load))),
      m_quick(Loaded(gram, m_load), constellation.GetPoints())
{
    const Column slope = m_load * constellation.GetMean(Matrix::Identity(gram.rows(), gram.rows()));
    m_meanCentre = m_inverse * slope;
    m_quick.SetPenalties(GetSearchPenalties(constellation.GetPoints(), slope, m_load));
}

const std::vector<int>&
SphereSearch::Decide(const Column& matched, Rng& /* rng */)
{
    m_best.clear();
    if (!RunQuickTree(matched, false))
    {
        HullSearch& hull = CentreOnHull(matched);
        for (int effort = 0; !hull.Improve(m_best, effort, false);)
        {
            ++effort;
        }
    }
    return m_best;
}

std::optional<bool>
SphereSearch::Confirms(const Column& matched,
                       const std::vector<int>& word,
                       int effort,
                       Rng& /* rng */)
{
    m_best = word;
    if (effort == 0 && RunQuickTree(matched, true))
    {
        return m_best == word;
    }
    LocalSearch local(m_gram, m_constellation);
    local.Start(matched, word);
    // Not the caller's generator, whose later draws would depend on the course of a search.
    Rng moves(effort);
    if (local.Escape(ScaleByEffort(FIRST_CHAINS, effort), moves))
    {
        return false;
    }
    if (effort > 0 && CentreOnHull(matched).Improve(m_best, effort, true))
    {
        return m_best == word;
    }
    return std::nullopt;
}

TreeSearch&
SphereSearch::CentreOnEstimate(const Column& matched)
{
    m_centre = m_meanCentre;
    AddProduct(m_centre, m_inverse, matched);
    m_quick.SetCentre(m_centre);
    return m_quick;
}

bool
SphereSearch::RunQuickTree(const Column& matched, bool firstIsEnough)
{
    CentreOnEstimate(matched);
    // The best word so far costs exactly the radius, so only a better one is visited.
    return m_quick.Run(m_best.empty() ? std::numeric_limits<double>::max()
                                      : m_quick.GetCost(m_best),
                       QUICK_STEPS_PER_SYMBOL * m_gram.rows() / m_constellation.GetDimension(),
                       [this, firstIsEnough](const std::vector<int>& word, double cost) {
                           m_best = word;
                           return firstIsEnough ? 0 : cost;
                       });
}

HullSearch&
SphereSearch::CentreOnHull(const Column& matched)
{
    if (!m_thorough)
    {
        m_thorough.emplace(m_gram, m_constellation);
    }
    m_thorough->Centre(matched, m_best);
    return *m_thorough;
}

} // namespace ns3::uwb
