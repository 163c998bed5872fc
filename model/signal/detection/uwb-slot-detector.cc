// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-slot-detector.h"

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

SlotDetector::SlotDetector(const EquivalentChannel& channel, int keptSlots)
    : m_gram(channel.gram),
      m_positions(m_gram.rows() / SYMBOLS),
      m_keptSlots(keptSlots),
      m_slots(m_positions / 2),
      m_slotSamples(
          static_cast<int>(static_cast<Index>(2 * SYMBOLS) * channel.frameSamples / m_positions)),
      m_costs(m_positions / 2, SYMBOLS),
      m_better(m_positions / 2, SYMBOLS),
      m_word(SYMBOLS)
{
    std::iota(m_slots.begin(), m_slots.end(), 0);
    for (Index slot = 0; keptSlots < m_positions / 2 && slot < m_positions / 2; ++slot)
    {
        const Eigendecomposition eigen(m_gram(GetCoordinates(slot), GetCoordinates(slot)));
        const Index rank = (eigen.values.array() > 1e-10 * eigen.values.maxCoeff()).count();
        m_projections.emplace_back(eigen.values.tail(rank).array().rsqrt().matrix().asDiagonal() *
                                   eigen.vectors.rightCols(rank).transpose());
    }
}

std::array<Index, 8>
SlotDetector::GetCoordinates(Index slot) const
{
    std::array<Index, 8> coordinates{};
    for (Index i = 0; i < 8; ++i)
    {
        coordinates.at(i) = i / 2 * m_positions + 2 * slot + i % 2;
    }
    return coordinates;
}

void
SlotDetector::RankSlots(const Column& matched, Rng& rng)
{
    // A slot's energy is that in the directions which the code can reach, plus noise in all others.
    std::vector<double> energies;
    for (const Matrix& projection : m_projections)
    {
        const Column outputs = matched(GetCoordinates(static_cast<Index>(energies.size())));
        energies.push_back((projection * outputs).squaredNorm() +
                           rng.ChiSquared(m_slotSamples - static_cast<int>(projection.rows())));
    }
    std::sort(m_slots.begin(), m_slots.end(), [&](int a, int b) {
        return energies[a] > energies[b];
    });
}

const std::vector<int>&
SlotDetector::Decide(const Column& matched, Rng& rng)
{
    if (!m_projections.empty())
    {
        RankSlots(matched, rng);
    }
    const auto begin = m_slots.begin();
    const auto end = begin + m_keptSlots;
    for (int symbol = 0; symbol < SYMBOLS; ++symbol)
    {
        for (auto slot = begin; slot != end; ++slot)
        {
            const Index i = symbol * m_positions + 2 * static_cast<Index>(*slot);
            const double early = m_gram(i, i) - 2 * matched(i);
            const double late = m_gram(i + 1, i + 1) - 2 * matched(i + 1);
            m_costs(*slot, symbol) = std::min(early, late);
            m_better(*slot, symbol) = 2 * *slot + (late < early ? 1 : 0);
        }
    }
    const auto shared = [this](int a, int slotA, int b, int slotB) {
        return slotA == slotB ? 2 * m_gram(a * m_positions + m_better(slotA, a),
                                           b * m_positions + m_better(slotB, b))
                              : 0;
    };
    // The first symbol either shares a slot with another, or takes the cheapest one that is free.
    m_firstSlots.assign(begin, end);
    std::sort(m_firstSlots.begin(), m_firstSlots.end(), [this](int a, int b) {
        return m_costs(a, 0) < m_costs(b, 0);
    });

    double minimum = HUGE_VAL;
    for (auto s1 = begin; s1 != end; ++s1)
    {
        for (auto s2 = begin; s2 != end; ++s2)
        {
            const double two = m_costs(*s1, 1) + m_costs(*s2, 2) + shared(1, *s1, 2, *s2);
            for (auto s3 = begin; s3 != end; ++s3)
            {
                const double three =
                    two + m_costs(*s3, 3) + shared(1, *s1, 3, *s3) + shared(2, *s2, 3, *s3);
                const auto free =
                    std::find_if(m_firstSlots.begin(), m_firstSlots.end(), [&](int slot) {
                        return slot != *s1 && slot != *s2 && slot != *s3;
                    });
                for (const int s0 : {*s1, *s2, *s3, free == m_firstSlots.end() ? *s1 : *free})
                {
                    const double cost = three + m_costs(s0, 0) + shared(0, s0, 1, *s1) +
                                        shared(0, s0, 2, *s2) + shared(0, s0, 3, *s3);
                    if (cost < minimum)
                    {
                        minimum = cost;
                        m_word = {m_better(s0, 0),
                                  m_better(*s1, 1),
                                  m_better(*s2, 2),
                                  m_better(*s3, 3)};
                    }
                }
            }
        }
    }
    return m_word;
}

} // namespace ns3::uwb
