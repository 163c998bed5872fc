// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FRAME_TRIAL_H
#define UWB_FRAME_TRIAL_H

#include "ns3/uwb-frame-judge.h"

namespace ns3::uwb
{

/** Frames on one realisation, judged part by part as the PHY would, but with no simulator and no
 * interferers. */
class FrameTrial
{
  public:
    /** \param radio the source's, which must outlive this \param mode how it sends \param
     * realisation the rays */
    FrameTrial(const Radio& radio, const Mode& mode, Realisation realisation);

    /** \param seed picks the noise \return an unbiased estimate of the chance that a frame comes
     * through */
    double GetDelivery(const Budget& budget, size_t bytes, Fidelity fidelity, uint64_t seed);

    /** \return the errors in a payload of so many bits, with all relays taking part */
    ErrorCount GetErrors(const Budget& budget, size_t bits, Fidelity fidelity, uint64_t seed);

    /** \return the realisation */
    const Realisation& GetRealisation() const
    {
        return m_realisation;
    }

    /** \return the receiver for the payload, with the relays whose bits are set staying silent */
    Receiver& GetReceiver(unsigned silent = 0);

  private:
    /** \return the receiver at the control rate for a hop, from its first antenna */
    Receiver& GetControl(const LinkRays& rays, size_t senders);

    const Radio& m_radio;
    Mode m_mode;
    Realisation m_realisation;
    std::map<const LinkRays*, std::unique_ptr<Receiver>> m_controls;
    std::map<unsigned, std::unique_ptr<Receiver>> m_receivers;
};

} // namespace ns3::uwb

#endif // UWB_FRAME_TRIAL_H
