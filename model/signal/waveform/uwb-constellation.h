// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CONSTELLATION_H
#define UWB_CONSTELLATION_H

#include "ns3/uwb-matrix.h"

#include <vector>

namespace ns3::uwb
{

/** M-PPM-M'-PAM with unit mean energy. Symbol s has position s / M' and amplitude s % M'. */
class Constellation
{
  public:
    /** \param positions M \param amplitudes M'; 1 gives unipolar pulses */
    Constellation(int positions, int amplitudes);

    /** \return the number of symbols */
    int GetSize() const
    {
        return static_cast<int>(m_points.cols());
    }

    /** \return the coordinates of a symbol, M */
    Index GetDimension() const
    {
        return m_points.rows();
    }

    /** \return log2 of the number of symbols, which need not be whole */
    double GetBits() const;

    /** \return the symbols, as columns */
    const Matrix& GetPoints() const
    {
        return m_points;
    }

    /** \return the one coordinate of a symbol that is not zero */
    Index GetPosition(int symbol) const
    {
        return m_symbols[symbol].position;
    }

    /** \return its value */
    double GetAmplitude(int symbol) const
    {
        return m_symbols[symbol].amplitude;
    }

    /** \return the coordinates of a word of symbols, end to end */
    Column Map(const std::vector<int>& word) const;

    /** \return a symbol's bits: the position in natural binary, then the amplitude in Gray code */
    int GetLabel(int symbol) const
    {
        return m_symbols[symbol].label;
    }

    /** \return the bits that differ */
    int CountBitErrors(int sent, int decided) const;

    /** \return whether all symbols have one energy, so that the scale of a channel's estimate does
     * not matter */
    bool IsScaleFree() const
    {
        return m_amplitudes <= 2;
    }

    /** \return the distinct differences of two symbols, as columns, with zero first */
    const Matrix& GetDifferences() const
    {
        return m_differences;
    }

    /** \return for each difference, the share of symbols from which it leads to another */
    const Column& GetDifferenceShares() const
    {
        return m_differenceShares;
    }

    /** \return for each difference, the bits that it changes, as a mean over those symbols */
    const Column& GetDifferenceBits() const
    {
        return m_differenceBits;
    }

    /** \return for each difference, the mean of those symbols, as columns */
    const Matrix& GetOriginMeans() const
    {
        return m_originMeans;
    }

    /** \return likewise the means of their coordinates' squares; all other products are 0 */
    const Matrix& GetOriginSquares() const
    {
        return m_originSquares;
    }

    /** \return the mean of `map * word` over all words */
    Column GetMean(const Matrix& map) const;

    /** \return the covariance of `map * word` over all words */
    Matrix GetCovariance(const Matrix& map) const;

    /** \return the trace of GetCovariance() */
    double GetVariance(const Matrix& map) const;

  private:
    struct Symbol
    {
        int position;
        int label;
        double amplitude;
    };

    void ListDifferences();

    /** \return the map's response to each symbol's mean, a column per symbol */
    Matrix GetSymbolMeans(const Matrix& map) const;

    int m_amplitudes;
    std::vector<Symbol> m_symbols;
    Matrix m_points;
    Matrix m_differences;
    Column m_differenceShares;
    Column m_differenceBits;
    Matrix m_originMeans;
    Matrix m_originSquares;
};

} // namespace ns3::uwb

#endif // UWB_CONSTELLATION_H
