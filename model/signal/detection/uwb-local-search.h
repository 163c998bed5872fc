// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LOCAL_SEARCH_H
#define UWB_LOCAL_SEARCH_H

#include "ns3/uwb-constellation.h"
#include "ns3/uwb-random.h"

namespace ns3::uwb
{

/**
 * A word that changes one symbol at a time, with its metric x^T G x / 2 - z^T x. It finds good
 * words cheaply, but never proves that there is no better one.
 */
class LocalSearch
{
  public:
    /** A symbol's change to another point. */
    struct Move
    {
        int symbol;
        int point;
        double cost; //!< what it adds to the metric
    };

    /** \param gram G \param constellation the symbols; both must outlive the search */
    LocalSearch(const Matrix& gram, const Constellation& constellation);

    /** Starts from a word, whose metric counts as 0. \param matched z */
    void Start(const Column& matched, const std::vector<int>& word);

    /** \return the word */
    const std::vector<int>& GetWord() const
    {
        return m_word;
    }

    /** \return its metric */
    double GetCost() const
    {
        return m_cost;
    }

    /** \return G x - z */
    const Column& GetGradient() const
    {
        return m_slope;
    }

    /** \return a move from this word */
    Move Price(int symbol, int point) const
    {
        const Index first = symbol * m_constellation->GetDimension();
        const Index i = first + m_constellation->GetPosition(point);
        const Index j = first + m_constellation->GetPosition(m_word[symbol]);
        const double a = m_constellation->GetAmplitude(point);
        const double b = m_constellation->GetAmplitude(m_word[symbol]);
        const Matrix& gram = *m_gram;
        return {symbol,
                point,
                a * (m_slope(i) + 0.5 * a * gram(i, i) - b * gram(i, j)) -
                    b * (m_slope(j) - 0.5 * b * gram(j, j))};
    }

    /** Makes one. */
    void Make(const Move& move);

    /** Makes the best move for as long as that lowers the metric. \param fixed a symbol to leave */
    void Descend(int fixed = -1);

    /**
     * Tries chains of moves, as Kernighan and Lin do: one or two random moves, and then the best of
     * each other symbol in turn, even where the metric rises on the way.
     *
     * \return whether one of so many passes a better word, which this then is
     */
    bool Escape(int64_t chains, Rng& rng);

  private:
    /** \return the best move of the symbols that are free; of infinite cost if there is none */
    Move FindBestMove() const;

    const Matrix* m_gram;
    const Constellation* m_constellation;
    double m_rounding; //!< of a metric
    std::vector<int> m_word;
    std::vector<char> m_free; //!< by symbol
    Column m_slope;
    double m_cost = 0;
};

} // namespace ns3::uwb

#endif // UWB_LOCAL_SEARCH_H
