// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BLOCK_RESPONSE_H
#define UWB_BLOCK_RESPONSE_H

#include "ns3/uwb-pulse-train.h"
#include "ns3/uwb-whitener.h"

namespace ns3::uwb
{

/**
 * How the white samples of one block respond to each pulse that reaches them, from the block's own
 * frames and from those round it. A pulse reaches few frames, so the cost grows only as the frames
 * do.
 *
 * Vectors of samples are rows here. Where that is shorter, they are written in an orthonormal basis
 * of what the estimated pulses can give, which has an entry per pulse however many the fingers are.
 */
class BlockResponse
{
  public:
    /** One of those whose pulses arrive together. */
    struct Sender
    {
        Taps taps;    //!< the true ones
        Matrix error; //!< what the estimate adds to a frame's own tap; empty for all or for none
    };

    /**
     * \param senders at least one
     * \param frames in a block
     * \param whitener of a block; null if the taps are white
     * \param vectors about how many vectors of samples will be asked for
     */
    BlockResponse(const std::vector<Sender>& senders,
                  int frames,
                  const BlockWhitener* whitener,
                  Index vectors);

    /** \return the pulses of all senders that reach the block */
    Index CountPulses() const
    {
        return m_estimate.GetColumns();
    }

    /** \return the first block that a sender's train reaches, and one past the last */
    std::pair<int, int> FindBlocks(size_t sender, const PulseTrain& train) const;

    /** Writes a sender's rows of `pulses`: what its train sends round one of its blocks. */
    void Lay(size_t sender, const PulseTrain& train, int block, Matrix& pulses) const;

    /**
     * \param noises for each sender but the first, from white noise to a block of its pulses
     * \param scales of their amplitudes; empty for the block's own noises alone, as they are
     * \return the map from the noises of all blocks to the pulses
     */
    StripMatrix LayNoises(const std::vector<StripMatrix>& noises,
                          const std::vector<double>& scales) const;

    /** \return the estimated samples, in the basis: a column for each pulse */
    const StripMatrix& GetImages() const
    {
        return IsShortened() ? m_factor : m_estimate;
    }

    /** \return the same as they are, with a row for each white sample */
    const StripMatrix& GetEstimate() const
    {
        return m_estimate;
    }

    /** \return whether the basis is not that of the white samples */
    bool IsShortened() const
    {
        return m_factor.GetColumns() > 0;
    }

    /**
     * \param weights of the estimated pulses that some filters are made of, a row for each
     * \param filters those weights times the transposed images
     * \return what each filter reads from each true pulse
     */
    Matrix Read(const Matrix& weights, const Matrix& filters) const;

  private:
    /** Where a sender's pulses lie. */
    struct Place
    {
        Index offset; //!< among those of a frame
        Index width;
        int before = 0; //!< the frames by which its echoes may come early
        int after = 0;  //!< and late
    };

    /** \return a column of samples for each pulse, before the block's whitener */
    StripMatrix Spread(const std::vector<Sender>& senders, bool estimated) const;

    int m_frames;
    int m_firstFrame = 0; //!< of those whose pulses reach the block
    int m_endFrame;
    Index m_width = 0; //!< the pulses of all senders in a frame
    boost::container::small_vector<Place, 6> m_places;
    StripMatrix m_estimate;
    StripMatrix m_factor; //!< the images in the short basis; or empty
    StripMatrix m_truth;  //!< the true samples, or if shortened their inner products with the
                          //!< estimated ones; empty if the estimate is right
};

} // namespace ns3::uwb

#endif // UWB_BLOCK_RESPONSE_H
