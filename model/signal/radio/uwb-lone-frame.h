// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LONE_FRAME_H
#define UWB_LONE_FRAME_H

#include "uwb-link.h"
#include "uwb-safe-levels.h"

namespace ns3::uwb
{

/**
 * Tells which parts of a frame are sure to come through if no other overlaps it, without a draw of
 * noise. Where it is not sure, the FrameJudge decides.
 */
struct LoneFrame
{
    const std::shared_ptr<const Radio>& radio;
    Mode mode;
    const FrameTimes& times;
    uint64_t hopping; //!< as in Realisation

    /** \param whole whether the payload counts \return a bit that only frames with the same answers
     * from Starts() and Ends() have; or 0 */
    uint64_t GetBit(bool whole) const
    {
        // Speedups are powers of two, and far below 2^32.
        const bool data = whole && mode.rate == Rate::DATA;
        return mode.slowdown > 1 || radio->GetControl().facts.hops
                   ? 0
                   : static_cast<uint64_t>(mode.speedup) << (data ? 32 : 0);
    }

    /** \return those of the control frames that are sure if its start is: they have more pulses, or
     * as many */
    uint64_t GetSlowerBits() const
    {
        return 2 * static_cast<uint64_t>(mode.speedup) - 1;
    }

    /** \return whether a C/N0 alone settles the preamble and the header \param levels may be null
     */
    bool StartsAt(SafeLevels* levels, double cn0Hz) const
    {
        return levels != nullptr && cn0Hz >= levels->GetControlHz(*radio, mode.speedup);
    }

    /** \return whether it also leaves no choice to depend on the share that the Rake captures */
    bool SparesRays(const Hop& hop) const
    {
        return StartsAt(hop.levels, hop.cn0Hz) && hop.cn0Hz >= hop.levels->GetAmpleHz();
    }

    /** \return whether the C/N0 of a route alone settle the payload, if all its relays send */
    bool EndsAt(const Route& route) const;

    /** \return whether those or its rays settle the preamble and the header on a hop */
    bool Starts(const Hop& hop) const;

    /** \return the same for a payload without relays, on a hop where those are sure */
    bool Ends(const Hop& hop) const;
};

} // namespace ns3::uwb

#endif // UWB_LONE_FRAME_H
