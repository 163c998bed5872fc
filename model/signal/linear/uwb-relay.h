// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RELAY_H
#define UWB_RELAY_H

#include "uwb-source.h"

#include "ns3/uwb-rake.h"

namespace ns3::uwb
{

/** What a relay sends, in terms of the source's pulses and its own unit noise. */
struct Forwarding // NOLINT(bugprone-exception-escape): as for StripMatrix
{
    Taps taps;             //!< from the source's pulses to the relay's
    Taps estimatedTaps;    //!< the same, by the relay's estimate of its channel
    Matrix spreader;       //!< as in Source; empty for pulse by pulse
    StripMatrix noiseRoot; //!< from white noise to the pulses of one frame, or of one block
    bool noisePerFrame;    //!< which of the two
    Matrix weights;        //!< from the white samples of a frame to its pulses

    /** \return the relay's pulses for the source's, without the noise */
    PulseTrain Forward(const PulseTrain& heard, bool estimated) const;

    /** \return the part of some pulses that is on its spreading sequence, if it has one */
    PulseTrain Despread(PulseTrain train) const;

    /** \return the map from white noise to the relay's pulses, for blocks of so many frames */
    StripMatrix GetNoise(int frames) const;
};

/** An amplify-and-forward relay: maximum-ratio combining, then the amplification of eqs. 7 and 8 of
 * paper 004.
 */
class Relay
{
  public:
    /** \param config the Rake \param rays from the source \param hopping the code */
    Relay(const LinearConfig& config, const LinkRays& rays, uint64_t hopping = 0);

    /** \return the Rake */
    const Rake& GetRake() const
    {
        return m_rake;
    }

    /**
     * \param source the code and the budget, which signal and noise together meet exactly
     * \param phase the phase that this relay listens to
     * \param gain the amplitude at which a unit pulse arrives, in deviations of the noise
     * \param error of its estimate, in white samples; null if it knows the channel
     * \return what it sends
     */
    Forwarding Amplify(const Source& source,
                       size_t phase,
                       double gain,
                       const Matrix* error = nullptr) const;

  private:
    /** \return a root of the covariance of a combiner's noise over so many frames in a row */
    StripMatrix GetBlockNoise(const Matrix& combiner, int frames) const;

    Rake m_rake;
    Taps m_taps; //!< to the white samples
    bool m_sharesNoise;
};

} // namespace ns3::uwb

#endif // UWB_RELAY_H
