// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-constellation.h"

#include <bitset>
#include <cmath>
#include <map>

namespace ns3::uwb
{

Constellation::Constellation(int positions, int amplitudes)
    : m_amplitudes(amplitudes),
      m_points(Matrix::Zero(positions, static_cast<Index>(positions) * amplitudes))
{
    const auto amplitudeBits = static_cast<int>(std::ceil(std::log2(amplitudes)));
    for (int symbol = 0; symbol < GetSize(); ++symbol)
    {
        const int position = symbol / amplitudes;
        const int level = symbol % amplitudes;
        m_points(position, symbol) = amplitudes == 1 ? 1 : 2 * level + 1 - amplitudes;
        m_symbols.push_back({position,
                             position << amplitudeBits | (level ^ level >> 1),
                             m_points(position, symbol)});
    }
    ListDifferences(); // while the coordinates are whole numbers, which compare exactly
    const double scale = std::sqrt(GetSize() / m_points.squaredNorm());
    m_points *= scale;
    for (Symbol& symbol : m_symbols)
    {
        symbol.amplitude *= scale;
    }
    m_differences *= scale;
    m_originMeans *= scale;
    m_originSquares *= scale * scale;
}

void
Constellation::ListDifferences()
{
    std::map<std::vector<double>, std::vector<int>> origins;
    std::map<std::vector<double>, double> bits;
    for (int from = 0; from < GetSize(); ++from)
    {
        for (int to = 0; to < GetSize(); ++to)
        {
            if (to != from)
            {
                const Column difference = m_points.col(to) - m_points.col(from);
                const std::vector<double> key(difference.begin(), difference.end());
                origins[key].push_back(from);
                bits[key] += CountBitErrors(from, to);
            }
        }
    }
    m_differences = Matrix::Zero(GetDimension(), static_cast<Index>(origins.size()) + 1);
    m_differenceShares = Column::Ones(m_differences.cols());
    m_originMeans = m_points.rowwise().mean().replicate(1, m_differences.cols());
    m_originSquares = m_points.cwiseAbs2().rowwise().mean().replicate(1, m_differences.cols());
    m_differenceBits = Column::Zero(m_differences.cols());
    Index column = 1;
    for (const auto& [difference, symbols] : origins)
    {
        const Matrix points = m_points(Eigen::all, symbols);
        m_differences.col(column) = Eigen::Map<const Column>(difference.data(), GetDimension());
        m_originMeans.col(column) = points.rowwise().mean();
        m_originSquares.col(column) = points.cwiseAbs2().rowwise().mean();
        m_differenceBits(column) = bits[difference] / static_cast<double>(symbols.size());
        m_differenceShares(column++) = static_cast<double>(symbols.size()) / GetSize();
    }
}

double
Constellation::GetBits() const
{
    return std::log2(GetSize());
}

Column
Constellation::Map(const std::vector<int>& word) const
{
    return m_points(Eigen::all, word).reshaped();
}

int
Constellation::CountBitErrors(int sent, int decided) const
{
    return static_cast<int>(std::bitset<32>(GetLabel(sent) ^ GetLabel(decided)).count());
}

Matrix
Constellation::GetSymbolMeans(const Matrix& map) const
{
    const Index dimension = GetDimension();
    Matrix means = Matrix::Zero(map.rows(), map.cols() / dimension);
    if (m_amplitudes == 1)
    {
        for (Index symbol = 0; symbol < means.cols(); ++symbol)
        {
            means.col(symbol) = map.middleCols(symbol * dimension, dimension).rowwise().mean();
        }
    }
    return means;
}

Column
Constellation::GetMean(const Matrix& map) const
{
    return GetSymbolMeans(map).rowwise().sum();
}

Matrix
Constellation::GetCovariance(const Matrix& map) const
{
    // One position is used at a time, so a symbol's second moment is I / M.
    const Matrix means = GetSymbolMeans(map);
    return MultiplyByTranspose(map) / GetDimension() - MultiplyByTranspose(means);
}

double
Constellation::GetVariance(const Matrix& map) const
{
    return map.squaredNorm() / static_cast<double>(GetDimension()) -
           GetSymbolMeans(map).squaredNorm();
}

} // namespace ns3::uwb
