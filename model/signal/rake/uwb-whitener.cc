// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-whitener.h"

#include "ns3/uwb-lanes.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace ns3::uwb
{

namespace
{

/** A correlator with less noise of its own repeats the others: two 0.4 ps apart are one. */
constexpr double MIN_NEW_VARIANCE = 1e-4;

constexpr double NEGLIGIBLE_TAIL = 1e-9; //!< of a column's largest output

} // namespace

Whitener::Whitener(const std::vector<Instant>& instants, const Pulse& pulse)
    : m_reachNs(pulse.reachNs)
{
    std::vector<Index> order(instants.size());
    std::iota(order.begin(), order.end(), 0);
    if (!std::is_sorted(instants.begin(), instants.end()))
    {
        std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
            return instants[a] < instants[b];
        });
    }

    m_rows.reserve(order.size());
    m_weights.reserve(4 * order.size());
    Index first = 0;
    for (const Index correlator : order)
    {
        const auto lagNs = [&](Index sample) {
            return instants[correlator].Since(instants[m_rows[sample].correlator]);
        };
        while (first < GetSize() && lagNs(first) >= pulse.reachNs)
        {
            ++first;
        }
        Row row{correlator,
                first,
                GetSize() - first,
                m_weights.size(),
                0,
                instants[correlator].timeNs};
        m_weights.resize(row.start + row.count);
        double* weights = m_weights.data() + row.start;
        for (Index i = 0; i < row.count; ++i)
        {
            weights[i] = (1 - pulse.ownNoise) * pulse.Autocorrelate(lagNs(first + i));
        }
        double variance = 1;
        for (Index i = 0; i < row.count; ++i)
        {
            const Row& earlier = m_rows[first + i];
            const double* others = m_weights.data() + earlier.start + (first - earlier.first);
            weights[i] = (weights[i] - Dot(weights, others, i)) * (1 / earlier.deviation);
            variance -= weights[i] * weights[i];
        }
        row.deviation = std::sqrt(std::max(variance, 0.0));
        (variance > MIN_NEW_VARIANCE ? m_rows : m_dropped).push_back(row);
    }
}

[[gnu::always_inline]] inline void
Whitener::Step(Index sample, double* white) const
{
    const Row& row = m_rows[sample];
    Quad low{};
    Quad high{};
    for (Index i = 0; i < row.count; ++i)
    {
        const double* earlier = white + (row.first + i) * LANES;
        low += m_weights[row.start + i] * QuadAt(earlier);
        high += m_weights[row.start + i] * QuadAt(earlier + 4);
    }
    double* own = white + sample * LANES;
    const double scale = 1 / row.deviation;
    QuadAt(own) = (QuadAt(own) - low) * scale;
    QuadAt(own + 4) = (QuadAt(own + 4) - high) * scale;
}

UWB_VECTORISED void
Whitener::ApplyLanes(const Matrix& outputs, Index first, double* lanes, Matrix& white) const
{
    const Index columns = std::min(LANES, outputs.cols() - first);
    for (Index j = 0; j < LANES; ++j)
    {
        for (Index sample = 0; sample < white.rows(); ++sample)
        {
            lanes[sample * LANES + j] =
                j < columns ? outputs(m_rows[sample].correlator, first + j) : 0;
        }
    }
    for (Index sample = 0; sample < white.rows(); ++sample)
    {
        Step(sample, lanes);
    }
    for (Index j = 0; j < columns; ++j)
    {
        for (Index sample = 0; sample < white.rows(); ++sample)
        {
            white(sample, first + j) = lanes[sample * LANES + j];
        }
    }
}

Matrix
Whitener::Apply(const Matrix& outputs) const
{
    Matrix white(GetSize(), outputs.cols());
    if (outputs.cols() == 1)
    {
        for (Index sample = 0; sample < white.rows(); ++sample)
        {
            const Row& row = m_rows[sample];
            const double known =
                Dot(m_weights.data() + row.start, white.data() + row.first, row.count);
            white(sample) = (outputs(row.correlator) - known) * (1 / row.deviation);
        }
        return white;
    }
    Column lanes(GetSize() * LANES);
    for (Index first = 0; first < outputs.cols(); first += LANES)
    {
        ApplyLanes(outputs, first, lanes.data(), white);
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
        const double scale = 1 / row.deviation;
        for (Index j = 0; j < weights.cols(); ++j)
        {
            const double own = raw(row.correlator, j) = weights(sample, j) * scale;
            AddMultiple(weights.col(j).data() + row.first,
                        -own,
                        m_weights.data() + row.start,
                        row.count);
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
        return Dot(m_weights.data() + row.start, white.data() + row.first, row.count);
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

BlockWhitener::BlockWhitener(Whitener whitener)
    : m_whitener(std::move(whitener)),
      m_byTime(m_whitener.GetSize()),
      m_places(m_whitener.m_rows.size() + m_whitener.m_dropped.size(), -1)
{
    const auto& rows = m_whitener.m_rows;
    const auto isEarlier = [&](Index a, Index b) { return rows[a].timeNs < rows[b].timeNs; };
    std::iota(m_byTime.begin(), m_byTime.end(), 0);
    // Each antenna's samples are in order already.
    for (auto end = std::is_sorted_until(m_byTime.begin(), m_byTime.end(), isEarlier);
         end != m_byTime.end();)
    {
        const auto middle =
            std::exchange(end, std::is_sorted_until(end, m_byTime.end(), isEarlier));
        std::inplace_merge(m_byTime.begin(), middle, end, isEarlier);
    }
    for (Index place = 0; place < m_whitener.GetSize(); ++place)
    {
        m_places[rows[m_byTime[place]].correlator] = place;
    }
}

UWB_VECTORISED Index
BlockWhitener::Run(Index first, Index end, const double* floors, double* lanes) const
{
    const auto getTimeNs = [this](Index at) { return m_whitener.m_rows[m_byTime[at]].timeNs; };
    Index place = first;
    for (; place < end; ++place)
    {
        m_whitener.Step(m_byTime[place], lanes);
    }
    // No sample depends on one that is more than the pulse's reach before it.
    for (; place < m_whitener.GetSize() &&
           getTimeNs(place) - getTimeNs(end - 1) < m_whitener.m_reachNs;
         ++place)
    {
        m_whitener.Step(m_byTime[place], lanes);
        double* own = lanes + m_byTime[place] * Whitener::LANES;
        for (Index j = 0; j < Whitener::LANES; ++j)
        {
            end = std::abs(own[j]) > floors[j] ? place + 1 : end;
        }
    }
    while (place-- > end)
    {
        std::fill_n(lanes + m_byTime[place] * Whitener::LANES, Whitener::LANES, 0);
    }
    return end;
}

StripMatrix
BlockWhitener::Apply(const StripMatrix& outputs) const
{
    constexpr Index LANES = Whitener::LANES;
    const Index size = m_whitener.GetSize();
    StripMatrix white(size);
    white.Reserve(outputs.GetColumns(), 2 * outputs.CountEntries());
    Matrix lanes = Matrix::Zero(LANES, size);
    for (Index group = 0; group < outputs.GetColumns(); group += LANES)
    {
        const Index columns = std::min(LANES, outputs.GetColumns() - group);
        std::array<double, LANES> floors{};
        std::array<Index, LANES> firsts{};
        firsts.fill(size);
        Index end = 0;
        for (Index j = 0; j < columns; ++j)
        {
            const auto strip = outputs.GetStrip(group + j);
            const Index* places = m_places.data() + outputs.GetFirst(group + j);
            for (Index i = 0; i < strip.size(); ++i)
            {
                if (strip(i) != 0 && places[i] >= 0)
                {
                    lanes(j, m_byTime[places[i]]) = strip(i);
                    floors[j] = std::max(floors[j], NEGLIGIBLE_TAIL * std::abs(strip(i)));
                    firsts[j] = std::min(firsts[j], places[i]);
                    end = std::max(end, places[i] + 1);
                }
            }
        }
        const Index first = *std::min_element(firsts.begin(), firsts.end());
        end = first < end ? Run(first, end, floors.data(), lanes.data()) : 0;
        for (Index j = 0; j < columns; ++j)
        {
            const Index top = std::min(firsts[j], end);
            Index bottom = end;
            while (bottom > top && std::abs(lanes(j, m_byTime[bottom - 1])) <= floors[j])
            {
                --bottom;
            }
            auto strip = white.Append(top, bottom - top);
            for (Index i = 0; i < strip.size(); ++i)
            {
                strip(i) = lanes(j, m_byTime[top + i]);
            }
        }
        for (Index place = first; place < end; ++place)
        {
            std::fill_n(lanes.col(m_byTime[place]).data(), LANES, 0);
        }
    }
    return white;
}

Matrix
BlockWhitener::Reverse(const Matrix& weights) const
{
    Matrix bySample(weights.rows(), weights.cols());
    bySample(m_byTime, Eigen::all) = weights;
    return m_whitener.Reverse(std::move(bySample));
}

} // namespace ns3::uwb
