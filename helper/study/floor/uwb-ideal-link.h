// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_IDEAL_LINK_H
#define UWB_IDEAL_LINK_H

#include "ns3/uwb-radio.h"

#include <atomic>
#include <mutex>

namespace ns3::uwb
{

/**
 * A radio's frames on ideal channels, as tables over the C/N0 that its receivers capture. C/N0
 * are in nepers of power above the one at which a direct frame expects one error in three. Threads
 * may share it.
 */
class IdealLink
{
  public:
    /** The lead of a relay's chain, 41 dB, beyond which the direct link adds nothing. */
    static constexpr float MAX_LEAD = 9.5;

    /** What a frame can expect. */
    struct Chances
    {
        float errors;
        float delivery; //!< of the payload
        float header;   //!< the chance that the header comes through
    };

    /** \param radio must outlive this \param bytes of a frame */
    IdealLink(const Radio& radio, size_t bytes);

    /** \return the C/N0 that is 0 on this scale */
    double GetThresholdHz() const
    {
        return m_thresholdHz;
    }

    /** \param radio the same \return by how much that is lower for frames of so many bytes */
    float FindEase(const Radio& radio, size_t bytes) const;

    /** \return the C/N0 at which half of the headers come through */
    float GetControlThreshold() const;

    /** \return a direct frame's chances */
    const Chances& GetChances(float cn0) const
    {
        return m_chances[static_cast<size_t>(
            std::clamp((cn0 - MIN_CN0) * STEPS_PER_NEPER + 0.5F, 0.0F, STEPS - 1.0F))];
    }

    /** \return the effective gain of a direct receiver: what it captures, less what its
     * echoes cost */
    double FindEffectiveGain(Receiver& receiver, int antennas) const;

    /** \return the C/N0 of a relay's onward hop that alone would do as well as its two hops,
     * all over the threshold */
    float GetCascade(size_t relays, float to, float from) const
    {
        const Cascade& cascade = m_cascades[relays];
        return cascade.noise > 0 ? to * from / (to + cascade.noise + from * cascade.split)
                                 : std::min(to, from);
    }

    /** \param leads the C/N0 of so many such chains above the direct link's \return what they add
     * to its C/N0 */
    float GetGain(size_t relays, const float* leads) const;

    /** \return by how much each hop of one such chain must exceed the threshold, if the other hop
     * is strong and nothing else helps: first the one to the relay */
    std::pair<float, float> GetPenalties(size_t relays) const;

  private:
    static constexpr float MIN_CN0 = -9;
    static constexpr float STEPS_PER_NEPER = 100;
    static constexpr int STEPS = 1200;

    struct Cascade
    {
        float noise = 0; //!< as Emission::noiseHz; 0 if the relay decodes
        float split = 1; //!< a relay's power over the source's while it listens
        int nodes = 0;   //!< of the table of gains, for each relay
        std::vector<std::atomic<float>> gains; //!< NaN until first asked for
        std::unique_ptr<Receiver> receiver;
    };

    float GetNode(size_t relays, std::array<int, MAX_RELAYS> node) const;

    size_t m_bits;
    double m_thresholdHz = 0;
    std::vector<Chances> m_chances;
    mutable std::array<Cascade, MAX_RELAYS + 1> m_cascades; //!< by number of relays
    mutable std::mutex m_filling;
};

} // namespace ns3::uwb

#endif // UWB_IDEAL_LINK_H
