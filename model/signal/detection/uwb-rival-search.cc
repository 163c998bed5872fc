// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-rival-search.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr int64_t RIVAL_STEPS = 20000;    //!< of the search for the bits' other values
constexpr int64_t FURTHER_STEPS = 100000; //!< round the MMSE estimate, where those are too few
constexpr int MAX_DECISION_EFFORT = 3;    //!< in that for the best word

} // namespace

RivalSearch::RivalSearch(const Matrix& gram, const Constellation& constellation, double reach)
    : m_gram(gram),
      m_constellation(constellation),
      m_reach(reach),
      m_symbolBits(static_cast<int>(std::lround(constellation.GetBits()))),
      m_hull(gram, constellation),
      m_local(gram, constellation),
      m_trial(m_local),
      m_costs(2, gram.rows() / constellation.GetDimension() * m_symbolBits),
      m_limits(constellation.GetSize(), gram.rows() / constellation.GetDimension())
{
}

void
RivalSearch::Decide(const Column& matched, const std::vector<int>& guess)
{
    m_local.Start(matched, guess);
    m_local.Descend();
    std::vector<int> word = m_local.GetWord();
    m_hull.Centre(matched, word);
    for (int effort = 0; effort <= MAX_DECISION_EFFORT && !m_hull.Improve(word, effort, false);)
    {
        ++effort;
    }
    if (word != m_local.GetWord())
    {
        m_local.Start(matched, word);
    }
}

bool
RivalSearch::Note(const std::vector<int>& word, double cost)
{
    bool fell = false;
    double* costs = m_costs.data();
    for (const int point : word)
    {
        const int label = m_constellation.GetLabel(point);
        for (int bit = 0; bit < m_symbolBits; ++bit, costs += 2)
        {
            double& minimum = costs[label >> bit & 1];
            fell = fell || cost < minimum;
            minimum = std::min(minimum, cost);
        }
    }
    return fell;
}

void
RivalSearch::ChangeEachBit()
{
    const std::vector<int>& word = m_local.GetWord();
    for (int symbol = 0; symbol < static_cast<int>(word.size()); ++symbol)
    {
        for (int bit = 0; bit < m_symbolBits; ++bit)
        {
            LocalSearch::Move best{symbol, 0, HUGE_VAL};
            for (int point = 0; point < m_constellation.GetSize(); ++point)
            {
                if (((m_constellation.GetLabel(point) ^ m_constellation.GetLabel(word[symbol])) >>
                         bit &
                     1) != 0)
                {
                    const LocalSearch::Move move = m_local.Price(symbol, point);
                    best = move.cost < best.cost ? move : best;
                }
            }
            m_trial = m_local;
            m_trial.Make(best);
            m_trial.Descend(symbol);
            Note(m_trial.GetWord(), m_trial.GetCost());
        }
    }
}

double
RivalSearch::SetLimits(double origin)
{
    const double sure = m_costs.col(0).minCoeff() + m_reach;
    for (Index symbol = 0; symbol < m_limits.cols(); ++symbol)
    {
        for (int point = 0; point < m_constellation.GetSize(); ++point)
        {
            const int label = m_constellation.GetLabel(point);
            double limit = -HUGE_VAL;
            for (int bit = 0; bit < m_symbolBits; ++bit)
            {
                limit = std::max(limit, m_costs(label >> bit & 1, symbol * m_symbolBits + bit));
            }
            m_limits(point, symbol) = origin + 2 * std::min(limit, sure);
        }
    }
    return m_limits.maxCoeff();
}

bool
RivalSearch::Walk(TreeSearch& tree, int64_t steps)
{
    constexpr double ROUNDING = 1e-7; // so that the words that are noted are not visited again
    const double origin = tree.GetCost(m_local.GetWord()) - 2 * m_local.GetCost();
    double radius = SetLimits(origin - ROUNDING);
    return tree.Run(
        radius,
        steps,
        [&](const std::vector<int>& word, double cost) {
            radius = Note(word, (cost - origin) / 2) ? SetLimits(origin - ROUNDING) : radius;
            return radius;
        },
        &m_limits);
}

const Eigen::Array2Xd&
RivalSearch::Run(const Column& matched, const std::vector<int>& guess)
{
    Decide(matched, guess);
    m_costs.setConstant(HUGE_VAL);
    Note(m_local.GetWord(), m_local.GetCost());
    ChangeEachBit();
    // A rival that is missed makes a wrong bit look sure. On a singular channel, the tree that is
    // loaded more finds the good ones sooner.
    if (!Walk(m_hull.GetTree(), RIVAL_STEPS))
    {
        if (!m_sphere)
        {
            m_sphere.emplace(m_gram, m_constellation);
        }
        Walk(m_sphere->CentreOnEstimate(matched), FURTHER_STEPS);
    }
    return m_costs;
}

} // namespace ns3::uwb
