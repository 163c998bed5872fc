// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_IDEAL_LINK_H
#define UWB_IDEAL_LINK_H

#include "ns3/uwb-radio.h"

#include <atomic>
#include <mutex>

namespace ns3::uwb
{

/**
 * A radio's frames on ideal channels, as tables over the levels that its receivers catch. Levels
 * are in nepers of power above the one at which a direct frame expects one error in three. Threads
 * may share it.
 */
class IdealLink
{
  public:
    /** What a frame can expect. */
    struct Chances
    {
        float errors;
        float delivery; //!< of the payload
        float header;   //!< the chance that the header comes through
    };

    /** \param radio must outlive this \param bytes of a frame */
    IdealLink(const Radio& radio, size_t bytes);

    /** \return the level that is 0 on this scale */
    double GetThresholdHz() const
    {
        return m_thresholdHz;
    }

    /** \return a direct frame's chances */
    const Chances& GetChances(float level) const
    {
        return m_chances[static_cast<size_t>(
            std::clamp((level - LEAST_LEVEL) * STEPS_PER_NEPER + 0.5F, 0.0F, LEVELS - 1.0F))];
    }

    /** \return the share of a level that a direct receiver is worth: what it catches, less what its
     * echoes cost */
    double FindWorth(Receiver& receiver, int antennas) const;

    /** \return the level of a relay's onward hop that alone would be worth as much as its two hops,
     * all over the threshold */
    float GetChain(size_t relays, float to, float from) const
    {
        const Chain& chain = m_chains[relays];
        return chain.noise > 0 ? to * from / (to + chain.noise + from * chain.split)
                               : std::min(to, from);
    }

    /** \param leads the levels of so many such chains above the direct link's \return what they add
     * to its level */
    float GetGain(size_t relays, const float* leads) const;

  private:
    static constexpr float LEAST_LEVEL = -9;
    static constexpr float STEPS_PER_NEPER = 100;
    static constexpr int LEVELS = 1200;

    struct Chain
    {
        float noise = 0; //!< as Emission::noiseHz; 0 if the relay decodes
        float split = 1; //!< a relay's power over the source's while it listens
        int nodes = 0;   //!< of the table of gains, for each relay
        std::vector<std::atomic<float>> gains; //!< NaN until first asked for
        std::unique_ptr<Receiver> receiver;
    };

    float GetNode(size_t relays, std::array<int, MOST_RELAYS> node) const;

    size_t m_bits;
    double m_thresholdHz = 0;
    std::vector<Chances> m_chances;
    mutable std::array<Chain, MOST_RELAYS + 1> m_chains; //!< by number of relays
    mutable std::mutex m_filling;
};

} // namespace ns3::uwb

#endif // UWB_IDEAL_LINK_H
