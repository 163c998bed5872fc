// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CONVOLUTIONAL_CODE_H
#define UWB_CONVOLUTIONAL_CODE_H

#include "uwb-receiver.h"

namespace ns3::uwb
{

// The code of rate 1/2 and constraint length 7, with the generators 133 and 171 in octal. A block
// ends in the state 0, and its bits go on the air in a pseudo-random order.

/** \return the bits that go on the air for so many */
size_t CountCodedBits(size_t bits);

/**
 * Encodes random bits, gives the coded ones these soft decisions, and decodes them by Viterbi's
 * algorithm. A scrambler makes the decisions' quality independent of the coded bits.
 *
 * \param soft at least CountCodedBits(), in the order of the air
 * \param bits the size of the block
 * \param rng draws it
 * \return how many of its bits come out wrong
 */
size_t CountDecodingErrors(const SoftBits& soft, size_t bits, Rng& rng);

/** \return the error events per bit, for soft bits of a Bhattacharyya coefficient as in SoftQuality
 */
double GetEventRate(double overlap);

/** \return likewise the wrong bits per bit */
double GetCodedBer(double overlap);

} // namespace ns3::uwb

#endif // UWB_CONVOLUTIONAL_CODE_H
