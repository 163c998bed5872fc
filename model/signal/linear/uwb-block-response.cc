// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-block-response.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** \return the quotient, rounded down */
int
DivideDown(int number, int divisor)
{
    return number / divisor - (number % divisor < 0 ? 1 : 0);
}

} // namespace

BlockResponse::BlockResponse(const std::vector<Sender>& senders,
                             int frames,
                             const BlockWhitener* whitener,
                             Index vectors)
    : m_frames(frames),
      m_endFrame(frames)
{
    for (const Sender& sender : senders)
    {
        Place place{m_width, sender.taps.own.cols()};
        for (const auto& echoes : sender.taps.echoes)
        {
            for (const Taps::Echo& echo : echoes)
            {
                place.before = std::max(place.before, -echo.lag);
                place.after = std::max(place.after, echo.lag);
            }
        }
        m_firstFrame = std::min(m_firstFrame, -place.after);
        m_endFrame = std::max(m_endFrame, frames + place.before);
        m_width += place.width;
        m_places.push_back(place);
    }
    const auto respond = [&](bool estimated) {
        return whitener != nullptr ? whitener->Apply(Spread(senders, estimated))
                                   : Spread(senders, estimated);
    };
    const bool estimated = senders[0].error.size() > 0;
    m_estimate = respond(estimated);
    if (estimated)
    {
        m_truth = respond(false);
    }

    // The basis costs about as much as a vector for every six pulses that one pulse overlaps.
    const Index overlaps = m_width * (m_endFrame - m_firstFrame - frames + 1);
    if (vectors > 2 && 6 * vectors > overlaps && m_estimate.GetRows() > 2 * CountPulses())
    {
        // A trillionth covers rounding, where pulses give samples that are not independent.
        m_factor = GetGramFactor(m_estimate, 1e-12, 1e-200);
        if (estimated)
        {
            m_truth = GetInnerProducts(m_estimate, m_truth);
        }
    }
}

StripMatrix
BlockResponse::Spread(const std::vector<Sender>& senders, bool estimated) const
{
    const Index outputs = senders[0].taps.own.rows();
    StripMatrix samples(outputs * m_frames);
    Index entries = 0;
    for (const Place& place : m_places)
    {
        entries += place.width * (place.before + 1 + place.after) * samples.GetRows();
    }
    samples.Reserve(m_width * (m_endFrame - m_firstFrame), entries);
    for (int frame = m_firstFrame; frame < m_endFrame; ++frame)
    {
        for (const auto& [taps, error] : senders)
        {
            const auto period = static_cast<int>(taps.echoes.size());
            const auto& echoes = taps.echoes[frame - period * DivideDown(frame, period)];
            const auto isInside = [&](int lag) {
                return frame + lag >= 0 && frame + lag < m_frames;
            };
            int first = isInside(0) ? frame : m_frames;
            int end = isInside(0) ? frame + 1 : 0;
            for (const Taps::Echo& echo : echoes)
            {
                first = isInside(echo.lag) ? std::min(first, frame + echo.lag) : first;
                end = isInside(echo.lag) ? std::max(end, frame + echo.lag + 1) : end;
            }
            first = std::min(first, end);
            for (Index input = 0; input < taps.own.cols(); ++input)
            {
                auto strip = samples.Append(first * outputs, (end - first) * outputs);
                const auto add = [&](int lag, const Matrix& tap) {
                    if (isInside(lag))
                    {
                        strip.segment((frame + lag - first) * outputs, outputs) += tap.col(input);
                    }
                };
                add(0, taps.own);
                if (estimated)
                {
                    add(0, error);
                }
                for (const Taps::Echo& echo : echoes)
                {
                    add(echo.lag, echo.map);
                }
            }
        }
    }
    return samples;
}

std::pair<int, int>
BlockResponse::FindBlocks(size_t sender, const PulseTrain& train) const
{
    return {train.GetFirstBlock() + DivideDown(-m_places[sender].before, m_frames),
            train.GetEndBlock() - DivideDown(-m_places[sender].after, m_frames)};
}

void
BlockResponse::Lay(size_t sender, const PulseTrain& train, int block, Matrix& pulses) const
{
    const Place& place = m_places[sender];
    for (int from = train.GetFirstBlock(); from < train.GetEndBlock(); ++from)
    {
        const int start = (from - block) * m_frames;
        const int first = std::max(start, -place.after);
        const int end = std::min(start + m_frames, m_frames + place.before);
        for (Index column = 0; first < end && column < pulses.cols(); ++column)
        {
            const double* sent = train.GetBlock(from).col(column).data();
            double* laid = pulses.col(column).data() + place.offset;
            for (int frame = first; frame < end; ++frame)
            {
                for (Index i = 0; i < place.width; ++i)
                {
                    laid[(frame - m_firstFrame) * m_width + i] =
                        sent[(frame - start) * place.width + i];
                }
            }
        }
    }
}

StripMatrix
BlockResponse::LayNoises(const std::vector<StripMatrix>& noises,
                         const std::vector<double>& scales) const
{
    StripMatrix laid(CountPulses());
    const auto append = [&](size_t relay, Index column, int block) {
        const StripMatrix& noise = noises[relay];
        const Place& place = m_places[relay + 1];
        const Index shift = (block * m_frames - m_firstFrame) * place.width;
        const auto getPulse = [&](Index row) {
            return (row + shift) / place.width * m_width + place.offset +
                   (row + shift) % place.width;
        };
        const Index first = std::max(noise.GetFirst(column), -shift);
        const Index end =
            std::min(noise.GetEnd(column), (m_endFrame - m_firstFrame) * place.width - shift);
        if (first < end)
        {
            const Index top = getPulse(first);
            auto strip = laid.Append(top, getPulse(end - 1) + 1 - top);
            for (Index row = first; row < end; ++row)
            {
                strip(getPulse(row) - top) =
                    (scales.empty() ? 1 : scales[relay]) * *noise.GetEntries(column, row);
            }
        }
    };
    const int lastBlock = scales.empty() ? 0 : DivideDown(m_endFrame - 1, m_frames);
    for (int block = scales.empty() ? 0 : DivideDown(m_firstFrame, m_frames); block <= lastBlock;
         ++block)
    {
        // In the order of their first frames, so that only columns close together overlap.
        boost::container::small_vector<Index, 6> next(noises.size());
        for (int frame = 0; frame < m_frames; ++frame)
        {
            for (size_t relay = 0; relay < noises.size(); ++relay)
            {
                for (Index& column = next[relay];
                     column < noises[relay].GetColumns() &&
                     noises[relay].GetFirst(column) < (frame + 1) * m_places[relay + 1].width;
                     ++column)
                {
                    append(relay, column, block);
                }
            }
        }
    }
    return laid;
}

Matrix
BlockResponse::Read(const Matrix& weights, const Matrix& filters) const
{
    if (m_truth.GetColumns() == 0)
    {
        return Multiply(filters, GetImages());
    }
    return Multiply(IsShortened() ? weights : filters, m_truth);
}

} // namespace ns3::uwb
