// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HULL_POINT_H
#define UWB_HULL_POINT_H

#include "ns3/uwb-constellation.h"

namespace ns3::uwb
{

/**
 * A mixture of points for each symbol of a word, with the metric x^T G x - 2 z^T x extended to such
 * mixtures as a convex function: c^T (G + aI) c - 2 z^T c at their mean c, less a times their mean
 * energy. Its minimum is a lower bound for all words.
 */
class HullPoint
{
  public:
    /** \param form G + aI, positive definite \param load a \param constellation the symbols; it and
     * the form must outlive this */
    HullPoint(const Matrix& form, double load, const Constellation& constellation);

    /** Starts from a word, with no symbol fixed. \param matched z */
    void Start(const Column& matched, const std::vector<int>& word);

    /** Gives a symbol one point, from here on. */
    void Fix(Index symbol, int point);

    /** Takes a pairwise Frank-Wolfe step in each free symbol. \return what the metric fell by */
    double Sweep();

    /** \return the metric */
    double GetCost() const
    {
        return m_cost;
    }

    /** \return a lower bound for the words that have the fixed symbols; it rises to the minimum as
     * the metric falls to that */
    double GetBound() const;

    /** \return the metric's slope along a point's weight */
    double GetSlope(Index symbol, int point) const
    {
        const double amplitude = m_constellation->GetAmplitude(point);
        return amplitude * (2 * m_slope(Locate(symbol, point)) - m_load * amplitude);
    }

    /** \return the free symbol whose points have the most energy; -1 if none is free */
    Index FindStrongest() const;

    /** \return each symbol's heaviest point */
    std::vector<int> Round() const;

    /** \return the mean c */
    const Column& GetCentre() const
    {
        return m_centre;
    }

    /** \return (G + aI) c - z */
    const Column& GetGradient() const
    {
        return m_slope;
    }

  private:
    Index Locate(Index symbol, int point) const
    {
        return symbol * m_constellation->GetDimension() + m_constellation->GetPosition(point);
    }

    /** Moves weight from one of a symbol's points to another. */
    void Move(Index symbol, int from, int to, double weight);

    const Matrix* m_form;
    double m_load;
    const Constellation* m_constellation;
    Matrix m_weights; //!< of the points (rows) in each symbol
    std::vector<Index> m_free;
    Column m_centre;
    Column m_slope;
    double m_cost = 0;
};

} // namespace ns3::uwb

#endif // UWB_HULL_POINT_H
