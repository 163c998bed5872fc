// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-whitener.h"

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

/** A correlator with less noise of its own repeats the others: two 0.4 ps apart are one. */
constexpr double MIN_NEW_VARIANCE = 1e-4;

} // namespace

Whitener::Whitener(const std::vector<Instant>& instants, const Pulse& pulse)
{
    std::vector<Index> order(instants.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
        return instants[a] < instants[b];
    });

    m_rows.reserve(order.size());
    size_t first = 0;
    for (const Index correlator : order)
    {
        const auto lagNs = [&](size_t sample) {
            return instants[correlator].Since(instants[m_rows[sample].correlator]);
        };
        while (first < m_rows.size() && lagNs(first) >= pulse.reachNs)
        {
            ++first;
        }
        Row row{correlator, first, {}, 0};
        row.weights.reserve(m_rows.size() - first);
        double variance = 1;
        for (size_t sample = first; sample < m_rows.size(); ++sample)
        {
            const Row& earlier = m_rows[sample];
            double covariance = (1 - pulse.ownNoise) * pulse.Autocorrelate(lagNs(sample));
            for (size_t i = first; i < sample; ++i)
            {
                covariance -= row.weights[i - first] * earlier.weights[i - earlier.first];
            }
            row.weights.push_back(covariance / earlier.deviation);
            variance -= row.weights.back() * row.weights.back();
        }
        if (variance > MIN_NEW_VARIANCE)
        {
            row.deviation = std::sqrt(variance);
            m_rows.push_back(std::move(row));
        }
        else
        {
            m_dropped.push_back(std::move(row));
        }
    }
}

Matrix
Whitener::Apply(const Matrix& outputs) const
{
    Matrix white(static_cast<Index>(m_rows.size()), outputs.cols());
    // Row by row, so that the columns' sums do not wait for one another.
    for (Index sample = 0; sample < white.rows(); ++sample)
    {
        const Row& row = m_rows[sample];
        const double scale = 1 / row.deviation;
        for (Index column = 0; column < white.cols(); ++column)
        {
            const double known = std::inner_product(row.weights.begin(),
                                                    row.weights.end(),
                                                    white.col(column).data() + row.first,
                                                    0.0);
            white(sample, column) = (outputs(row.correlator, column) - known) * scale;
        }
    }
    return white;
}

Matrix
Whitener::Reverse(Matrix weights) const
{
    Matrix raw = Matrix::Zero(static_cast<Index>(m_rows.size() + m_dropped.size()), weights.cols());
    for (Index sample = GetSize(); sample-- > 0;)
    {
        const Row& row = m_rows[sample];
        raw.row(row.correlator) = weights.row(sample) / row.deviation;
        for (size_t i = 0; i < row.weights.size(); ++i)
        {
            weights.row(static_cast<Index>(row.first + i)) -=
                row.weights[i] * raw.row(row.correlator);
        }
    }
    return raw;
}

Column
Whitener::DrawNoise(Rng& rng) const
{
    const Column white = Column::NullaryExpr(GetSize(), [&] { return rng.Normal(); });
    Column noise(m_rows.size() + m_dropped.size());
    const auto getShared = [&](const Row& row) {
        return std::inner_product(row.weights.begin(),
                                  row.weights.end(),
                                  white.data() + row.first,
                                  0.0);
    };
    for (Index sample = 0; sample < white.size(); ++sample)
    {
        const Row& row = m_rows[sample];
        noise(row.correlator) = getShared(row) + row.deviation * white(sample);
    }
    for (const Row& row : m_dropped)
    {
        noise(row.correlator) = getShared(row);
    }
    return noise;
}

} // namespace ns3::uwb
