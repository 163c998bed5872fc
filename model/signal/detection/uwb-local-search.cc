// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-local-search.h"

#include <algorithm>

namespace ns3::uwb
{

LocalSearch::LocalSearch(const Matrix& gram, const Constellation& constellation)
    : m_gram(&gram),
      m_constellation(&constellation),
      m_rounding(1e-12 * (1 + gram.trace())),
      m_free(gram.rows() / constellation.GetDimension())
{
}

void
LocalSearch::Start(const Column& matched, const std::vector<int>& word)
{
    m_word = word;
    m_cost = 0;
    m_slope = -matched;
    Index first = 0;
    for (const int point : word)
    {
        m_slope += m_constellation->GetAmplitude(point) *
                   m_gram->col(first + m_constellation->GetPosition(point));
        first += m_constellation->GetDimension();
    }
}

void
LocalSearch::Make(const Move& move)
{
    const Index first = move.symbol * m_constellation->GetDimension();
    const int before = std::exchange(m_word[move.symbol], move.point);
    m_slope += m_constellation->GetAmplitude(move.point) *
                   m_gram->col(first + m_constellation->GetPosition(move.point)) -
               m_constellation->GetAmplitude(before) *
                   m_gram->col(first + m_constellation->GetPosition(before));
    m_cost += move.cost;
}

LocalSearch::Move
LocalSearch::FindBestMove() const
{
    Move best{0, 0, HUGE_VAL};
    const int size = m_constellation->GetSize();
    for (int symbol = 0; symbol < static_cast<int>(m_word.size()); ++symbol)
    {
        for (int other = 0; m_free[symbol] != 0 && other + 1 < size; ++other)
        {
            const Move move = Price(symbol, other + (other >= m_word[symbol] ? 1 : 0));
            if (move.cost < best.cost)
            {
                best = move;
            }
        }
    }
    return best;
}

void
LocalSearch::Descend(int fixed)
{
    std::fill(m_free.begin(), m_free.end(), 1);
    if (fixed >= 0)
    {
        m_free[fixed] = 0;
    }
    for (Move move = FindBestMove(); move.cost < -m_rounding; move = FindBestMove())
    {
        Make(move);
    }
}

bool
LocalSearch::Escape(int64_t chains, Rng& rng)
{
    constexpr int LONGEST_CHAIN = 12;
    const LocalSearch start = *this;
    const auto symbols = static_cast<int>(m_word.size());
    const int size = m_constellation->GetSize();
    for (int64_t chain = 0; chain < chains; ++chain)
    {
        std::fill(m_free.begin(), m_free.end(), 1);
        // The first chain takes only the best moves, and later ones start more and more at random.
        const int random = chain == 0 ? 0 : chain < Index{symbols} * size ? 1 : 2;
        for (int length = 0; length < std::min(symbols, LONGEST_CHAIN); ++length)
        {
            const int symbol = rng.Below(symbols);
            const Move move = length < random && m_free[symbol] != 0
                                  ? Price(symbol, (m_word[symbol] + 1 + rng.Below(size - 1)) % size)
                                  : FindBestMove();
            Make(move);
            m_free[move.symbol] = 0;
            if (m_cost < start.m_cost - m_rounding)
            {
                return true;
            }
        }
        *this = start;
    }
    return false;
}

} // namespace ns3::uwb
