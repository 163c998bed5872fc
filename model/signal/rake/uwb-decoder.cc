// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-decoder.h"

#include <algorithm>
#include <utility>

namespace ns3::uwb
{

namespace
{

void
DrawWord(std::vector<int>& word, int size, Rng& rng)
{
    for (int& symbol : word)
    {
        symbol = rng.Below(size);
    }
}

} // namespace

Decoder::Decoder(const EquivalentChannel& channel,
                 const Constellation& constellation,
                 const Collisions* collisions)
    : m_channel(channel),
      m_constellation(constellation),
      m_collisions(collisions),
      m_noiseRoot(CovarianceRoot(channel.noise)),
      m_window(channel.response.rbegin()->first - channel.response.begin()->first + 1,
               std::vector<int>(channel.gram.rows() / constellation.GetDimension())),
      m_matched(channel.gram.rows())
{
}

void
Decoder::Start(Rng& rng)
{
    for (size_t i = 0; i + 1 < m_window.size(); ++i)
    {
        DrawWord(m_window[i], m_constellation.GetSize(), rng);
    }
}

const std::vector<int>&
Decoder::Receive(size_t codeword, Rng& rng)
{
    std::rotate(m_window.begin(), m_window.end() - 1, m_window.end());
    DrawWord(m_window.front(), m_constellation.GetSize(), rng);

    m_matched.setZero();
    for (Index i = 0; i < m_matched.size(); ++i)
    {
        m_matched += rng.Normal() * m_noiseRoot.col(i);
    }
    const int firstLag = m_channel.response.begin()->first;
    const Index width = m_constellation.GetDimension();
    for (const auto& [lag, response] : m_channel.response)
    {
        Index first = 0;
        for (const int symbol : m_window[lag - firstLag])
        {
            const Index position = m_constellation.GetPosition(symbol);
            m_matched += m_constellation.GetAmplitude(symbol) * response.col(first + position);
            first += width;
        }
    }
    if (m_collisions != nullptr)
    {
        m_collisions->Add(codeword, m_matched, rng);
    }
    return m_window[-firstLag];
}

ErrorCount
Decoder::CountErrors(Detector& detector, size_t codewords, Rng& rng, int parts)
{
    Start(rng);
    ErrorCount count;
    for (size_t i = 0; i < codewords; ++i)
    {
        const std::vector<int>& sent = Receive(i, rng);
        const std::vector<int>& decided = detector.Decide(m_matched, rng);
        for (size_t first = 0; first < sent.size(); first += parts)
        {
            int errors = 0;
            for (size_t j = first; j < first + parts; ++j)
            {
                errors +=
                    sent[j] == decided[j] ? 0 : m_constellation.CountBitErrors(sent[j], decided[j]);
            }
            count.bitErrors += errors;
            count.symbolErrors += errors > 0 ? 1 : 0;
        }
    }
    const auto all = static_cast<double>(codewords * m_window[0].size());
    count.symbols = all / parts;
    count.bits = all * m_constellation.GetBits();
    return count;
}

bool
Decoder::AreAllRight(Detector& detector, size_t codewords, Rng& rng)
{
    // One wrong codeword settles it, so none is searched long before all have had a short search.
    std::vector<std::pair<Column, std::vector<int>>> open;
    const auto mayBeRight = [&](const Column& matched, const std::vector<int>& sent, int effort) {
        const std::optional<bool> right = detector.Confirms(matched, sent, effort, rng);
        if (!right)
        {
            open.emplace_back(matched, sent);
        }
        return right.value_or(true);
    };
    Start(rng);
    for (size_t i = 0; i < codewords; ++i)
    {
        const std::vector<int>& sent = Receive(i, rng);
        if (!mayBeRight(m_matched, sent, 0))
        {
            return false;
        }
    }
    for (int effort = 1; !open.empty(); ++effort)
    {
        for (const auto& [matched, sent] : std::exchange(open, {}))
        {
            if (!mayBeRight(matched, sent, effort))
            {
                return false;
            }
        }
    }
    return true;
}

void
Decoder::ComputeLlrs(SoftDetector& detector, size_t codewords, Rng& rng, Llrs& bits)
{
    Start(rng);
    for (size_t i = 0; i < codewords; ++i)
    {
        const std::vector<int>& sent = Receive(i, rng);
        detector.ComputeLlrs(m_matched, sent, bits);
    }
}

} // namespace ns3::uwb
