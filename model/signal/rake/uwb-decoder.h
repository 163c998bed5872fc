// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_DECODER_H
#define UWB_DECODER_H

#include "uwb-collisions.h"

#include "ns3/uwb-constellation.h"
#include "ns3/uwb-detector.h"
#include "ns3/uwb-equivalent-channel.h"
#include "ns3/uwb-soft-detector.h"

namespace ns3::uwb
{

/** Sends a stream of random codewords through an equivalent channel and its noise, and decodes it.
 */
class Decoder
{
  public:
    /** The arguments must outlive the decoder. \param collisions null if there are none */
    Decoder(const EquivalentChannel& channel,
            const Constellation& constellation,
            const Collisions* collisions = nullptr);

    /** \return the errors in so many codewords, with `parts` of their symbols in a row counted as
     * one */
    ErrorCount CountErrors(Detector& detector, size_t codewords, Rng& rng, int parts = 1);

    /** \return whether so many codewords all come out right */
    bool AreAllRight(Detector& detector, size_t codewords, Rng& rng);

    /** Appends the LLRs of so many codewords. */
    void ComputeLlrs(SoftDetector& detector, size_t codewords, Rng& rng, Llrs& bits);

  private:
    /** Fills the window with codewords. */
    void Start(Rng& rng);

    /** Moves on by a codeword and sets m_matched. \return the word that was sent */
    const std::vector<int>& Receive(size_t codeword, Rng& rng);

    const EquivalentChannel& m_channel;
    const Constellation& m_constellation;
    const Collisions* m_collisions;
    Matrix m_noiseRoot;
    std::vector<std::vector<int>> m_window; //!< the words that reach the current one, latest first
    Column m_matched;
};

} // namespace ns3::uwb

#endif // UWB_DECODER_H
