// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-decoder.h"

#include "ns3/uwb-soft-detector.h"

#include <algorithm>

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
            m_matched +=
                m_constellation.GetPoints()(position, symbol) * response.col(first + position);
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
    Start(rng);
    for (size_t i = 0; i < codewords; ++i)
    {
        const std::vector<int>& sent = Receive(i, rng);
        if (!detector.Confirms(m_matched, sent, rng))
        {
            return false;
        }
    }
    return true;
}

void
Decoder::ComputeLlrs(size_t codewords, Rng& rng, Llrs& bits)
{
    SoftDetector detector(m_channel.gram, m_constellation);
    Start(rng);
    for (size_t i = 0; i < codewords; ++i)
    {
        const std::vector<int>& sent = Receive(i, rng);
        detector.ComputeLlrs(m_matched, sent, rng, bits);
    }
}

} // namespace ns3::uwb
