// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CODES_H
#define UWB_CODES_H

#include "uwb-code.h"

// Each function throws InputError for a configuration that its code does not exist for.

namespace ns3::uwb
{

/** \return one symbol on Nf equal pulses */
Code MakeDirectCode(const SchemeConfig& config);

/** \return inter-symbol coding: n^2 symbols in an n by n codeword of a division algebra (eq. 16) */
Code MakeIscCode(const SchemeConfig& config);

/** \return that code with its layers and rows cycled over the pulses (eq. 19) */
Code MakeBalancedIscCode(const SchemeConfig& config);

/** \return inter-pulse coding: n rotated symbols on n orthogonal spreading sequences (eq. 21) */
Code MakeIpcCode(const SchemeConfig& config);

/** \return one symbol from each antenna */
Code MakeSpatialMultiplexingCode(const SchemeConfig& config);

/** \return one PPM symbol, which each further antenna sends one position later, cyclically */
Code MakeAntennaPermutationCode(const SchemeConfig& config);

/** \return a symbol per position that picks its antenna, which moves on through P durations */
Code MakeAntennaModulationCode(const SchemeConfig& config);

/** \return four PPM symbols on four antennas over four durations, with its own detectors */
Code MakeUnipolar4x4Code(const SchemeConfig& config);

/** \throw InputError unless the modulation is plain PPM with at least so many positions */
void RequireUnipolar(const SchemeConfig& config, int leastPositions);

} // namespace ns3::uwb

#endif // UWB_CODES_H
