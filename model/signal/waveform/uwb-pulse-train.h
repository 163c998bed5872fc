// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PULSE_TRAIN_H
#define UWB_PULSE_TRAIN_H

#include "uwb-taps.h"

namespace ns3::uwb
{

/**
 * What one codeword puts into a stream of frames, as a linear function: a column per input, and
 * `width` rows per frame. The frames come in blocks, one per codeword; block 0 is the codeword's
 * own, and any other is what it leaks into a neighbour's.
 */
class PulseTrain
{
  public:
    /** \param own the codeword's own block \param frames the frames in a block */
    PulseTrain(Matrix own, int frames);

    /** \return this train after a filter */
    PulseTrain Through(const Taps& taps) const;

    /** \return this train with every block multiplied by a matrix from the left */
    PulseTrain MapBlocks(const Matrix& map) const;

    /** Multiplies the train by a number. */
    void Scale(double factor)
    {
        m_values *= factor;
    }

    /** \return the earliest block that is not zero */
    int GetFirstBlock() const
    {
        return m_firstBlock;
    }

    /** \return one past the latest block that is not zero */
    int GetEndBlock() const
    {
        return m_firstBlock + static_cast<int>(m_values.rows() / m_blockRows);
    }

    /** \return the frames in a block */
    int GetFrames() const
    {
        return m_frames;
    }

    /** \return a block from the first to before the end */
    auto GetBlock(int block) const
    {
        return m_values.middleRows((block - m_firstBlock) * m_blockRows, m_blockRows);
    }

  private:
    /** \return zeros with this train's columns and frames */
    PulseTrain Blank(Index blockRows, int firstBlock, int endBlock) const;

    Matrix m_values;
    Index m_blockRows;
    int m_frames;
    int m_firstBlock = 0;
};

} // namespace ns3::uwb

#endif // UWB_PULSE_TRAIN_H
