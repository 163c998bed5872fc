// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TAP_CHANNEL_H
#define UWB_TAP_CHANNEL_H

#include "uwb-fading.h"
#include "uwb-multipath.h"

#include "ns3/uwb-matrix.h"

namespace ns3::uwb
{

/**
 * A tapped delay line: resolvable paths on a grid, which all antenna pairs share, with independent
 * fading. It is the channel that the analysis of STOPPM and of OFDM assumes.
 */
struct TapChannel
{
    double spacingNs;
    std::vector<double> powers; //!< by path, with a sum of 1; a path may be empty
    Fading fading;
    int rx = 1;
    double correlation = 0;    //!< between any two antennas of one end
    double rayRatePerNs = NAN; //!< of the model that the powers come from, if they do

    /** Sets the powers to the mean powers of a realisation's rays, each on its nearest path. */
    void SetPowers(const Multipath& rays);

    /** \return the correlation matrix of so many antennas */
    Matrix GetCorrelation(int antennas) const;

    /**
     * \param tx the sending antennas
     * \param bands 0 for real gains, or the bands that each get complex gains of their own
     * \param energy the mean energy of each pair
     * \param rng the generator
     * \return a realisation
     */
    LinkRays Draw(int tx, int bands, double energy, Rng& rng) const;
};

} // namespace ns3::uwb

#endif // UWB_TAP_CHANNEL_H
