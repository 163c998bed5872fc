// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PULSE_INTERFERENCE_H
#define UWB_PULSE_INTERFERENCE_H

#include "ns3/uwb-conditions.h"
#include "ns3/uwb-pulse.h"

namespace ns3::uwb
{

/** The times of an impulse radio's block. */
struct BlockLayout
{
    size_t codewords;
    double codewordNs;                 //!< in one phase
    std::vector<double> phaseStartsNs; //!< one more than there are relays
    double codewordBits;
    int codewordSymbols;
};

/**
 * By listener, which is the destination in each phase and then each relay: noise with interference
 * over noise alone. Both lists are empty where nothing interferes.
 */
struct NoiseRise
{
    std::vector<double> mean;     //!< of all interferers; gain controls and weights follow it
    std::vector<double> gaussian; //!< of those that count as noise

    bool operator==(const NoiseRise& other) const
    {
        return mean == other.mean && gaussian == other.gaussian;
    }
};

/** Codewords in a row that the same interferers overlap. */
struct Stretch
{
    /** An interferer whose pulses a listener meets. */
    struct Collider
    {
        const Interferer* interferer;
        size_t listener; //!< as in NoiseRise
        double startNs;  //!< of the stretch at that listener
    };

    size_t codewords;
    double codewordNs;
    NoiseRise rise{};
    std::vector<Collider> colliders{};
};

/** \return a block's stretches, in order; an overlap is rounded to whole codewords */
std::vector<Stretch> SplitByInterference(const std::vector<Interferer>& interferers,
                                         const BlockLayout& layout,
                                         const Pulse& pulse);

} // namespace ns3::uwb

#endif // UWB_PULSE_INTERFERENCE_H
