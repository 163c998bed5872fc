// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SOURCE_H
#define UWB_SOURCE_H

#include "uwb-code.h"
#include "uwb-linear-config.h"

#include "ns3/uwb-constellation.h"
#include "ns3/uwb-pulse-train.h"

namespace ns3::uwb
{

/**
 * What the source sends, and what each node may spend. Energies are per codeword, in units of a
 * direct link's energy per symbol.
 */
struct Source
{
    /** \throw InputError if the energy split or the relaying does not suit the code */
    Source(const LinearConfig& config, const Code& code);

    /** \return the mean energy per block of a stream of random codewords */
    double GetEnergy(const PulseTrain& train) const;

    /** \return the strongest pulse of any codeword, over the mean energy per antenna and position
     */
    double GetPeakToAverage() const;

    Constellation constellation;
    int symbols;            //!< in a codeword
    int antennas;           //!< that it sends from
    Index width;            //!< the pulses that a frame has room for: antennas times positions
    int pulses;             //!< per symbol duration, Nf
    double beta1 = 1;       //!< the source's energy per symbol duration while a relay listens
    double beta2 = 1;       //!< each node's in the last phase
    bool sendsLast = true;  //!< whether the source is one of those
    bool repeats = false;   //!< whether it has one phase, with the same pulses in every frame
    double relayEnergy = 0; //!< each relay's budget
    std::vector<PulseTrain> phases; //!< the source's pulses
    /** For each phase, one frame whose inputs are the pulses of all phases in that frame. */
    std::vector<PulseTrain> singleFrame;

    std::vector<Matrix> spreaders; //!< by phase, from a symbol duration to its pulses; if despread
};

} // namespace ns3::uwb

#endif // UWB_SOURCE_H
