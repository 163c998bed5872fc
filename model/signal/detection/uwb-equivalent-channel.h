// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_EQUIVALENT_CHANNEL_H
#define UWB_EQUIVALENT_CHANNEL_H

#include "ns3/uwb-matrix.h"

#include <map>

namespace ns3::uwb
{

/**
 * All that the detector sees of a codeword. With x_c the coordinates of codeword c's symbols, its
 * whitened matched filter gives z = sum over l of response[l] x_(c-l), plus Gaussian noise, and it
 * decides for the x that minimises x^T gram x - 2 z^T x.
 */
struct EquivalentChannel
{
    Matrix gram;                    //!< of the whitened channel that the receiver estimates
    std::map<int, Matrix> response; //!< at 0, the gram if that estimate is right
    Matrix noise; //!< the covariance; the gram, unless neighbours or a wrong estimate change it
    bool matched = true;    //!< whether the receiver estimates the true channel and noise
    Index frameSamples = 0; //!< the white samples that the Rake takes of each frame
};

} // namespace ns3::uwb

#endif // UWB_EQUIVALENT_CHANNEL_H
