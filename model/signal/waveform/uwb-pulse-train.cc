// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pulse-train.h"

#include <algorithm>
#include <cmath>

namespace ns3::uwb
{

namespace
{

int
BlocksToCover(int frames, int blockFrames)
{
    return (frames + blockFrames - 1) / blockFrames;
}

} // namespace

PulseTrain::PulseTrain(Matrix own, int frames)
    : m_values(std::move(own)),
      m_blockRows(m_values.rows()),
      m_frames(frames)
{
}

PulseTrain
PulseTrain::Blank(Index blockRows, int firstBlock, int endBlock) const
{
    PulseTrain blank(Matrix::Zero(blockRows * (endBlock - firstBlock), m_values.cols()), m_frames);
    blank.m_blockRows = blockRows;
    blank.m_firstBlock = firstBlock;
    return blank;
}

PulseTrain
PulseTrain::Through(const Taps& taps) const
{
    const Index inputs = taps.own.cols();
    const Index outputs = taps.own.rows();
    int before = 0;
    int after = 0;
    for (const auto& echoes : taps.echoes)
    {
        for (const Taps::Echo& echo : echoes)
        {
            before = std::max(before, BlocksToCover(-echo.lag, m_frames));
            after = std::max(after, BlocksToCover(echo.lag, m_frames));
        }
    }
    PulseTrain filtered = Blank(outputs * m_frames, m_firstBlock - before, GetEndBlock() + after);
    const Index frames = m_values.rows() / inputs;
    for (Index column = 0; column < m_values.cols(); ++column)
    {
        const double* in = m_values.col(column).data();
        double* out = filtered.m_values.col(column).data();
        for (Index i = 0; i < frames * inputs; ++i)
        {
            if (in[i] == 0)
            {
                continue;
            } // codes leave most positions and frames empty
            const Index frame = i / inputs;
            const auto add = [&](int lag, const Matrix& tap) {
                Eigen::Map<Column>(out + (frame + static_cast<Index>(before) * m_frames + lag) *
                                             outputs,
                                   outputs) += in[i] * tap.col(i % inputs);
            };
            add(0, taps.own);
            for (const Taps::Echo& echo : taps.echoes[frame % taps.echoes.size()])
            {
                add(echo.lag, echo.map);
            }
        }
    }
    return filtered;
}

PulseTrain
PulseTrain::MapBlocks(const Matrix& map) const
{
    PulseTrain mapped = Blank(map.rows(), m_firstBlock, GetEndBlock());
    for (int block = m_firstBlock; block < GetEndBlock(); ++block)
    {
        mapped.m_values.middleRows((block - m_firstBlock) * map.rows(), map.rows()).noalias() =
            map * GetBlock(block);
    }
    return mapped;
}

} // namespace ns3::uwb
