// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CODE_H
#define UWB_CODE_H

#include "uwb-linear-config.h"

#include "ns3/uwb-detector.h"
#include "ns3/uwb-equivalent-channel.h"

#include <memory>

namespace ns3::uwb
{

/**
 * A linear code as data. The source sends every phase that is not all zeros; relay k listens to
 * phase k and forwards it during the last one. A code with one phase has no relay. Each code is a
 * function that the registry names, which throws InputError for parameters that the code does not
 * exist for.
 */
struct Code
{
    /**
     * Starts a code with no phases, whose symbols are the configured PPM-PAM ones.
     *
     * \param config the pulses and positions
     * \param symbolCount the information symbols in a codeword
     * \param durations the symbol durations that it takes in each phase
     * \param choices if a symbol picks something other than a position, among how many
     * \throw InputError if it would be too large
     */
    Code(const LinearConfig& config,
         int symbolCount,
         int durations,
         std::optional<int> choices = {});

    /** Adds a phase that treats all positions alike. \param weights a row per frame and antenna, a
     * column per symbol */
    void AddPhase(const Matrix& weights);

    /** Has a symbol's coordinate send a pulse in every frame of a symbol duration, in the only
     * phase. */
    void AddPulses(int symbol, int coordinate, int duration, int antenna, int position);

    /** \return the number of relays */
    int GetRelays() const
    {
        return static_cast<int>(phases.size()) - 1;
    }

    int symbols;
    int frames;        //!< that a codeword takes in each phase
    int pulses;        //!< the frames of a symbol duration, Nf
    int antennas;      //!< that the source sends from
    int positions;     //!< in a frame, M
    int coordinates;   //!< of a symbol, of which it uses one: M, unless it picks something else
    int diversity = 1; //!< the least rank of a difference between codewords

    /**
     * For each phase, the pulse amplitudes (a row per frame, antenna and position) that the
     * symbols' coordinates (columns) give. All phases have one scale, which Source sets.
     */
    std::vector<Matrix> phases;

    /** For each phase, its unit spreading sequence, if the phase has only one; otherwise empty. */
    std::vector<Column> spreading;

    /** Makes the code's own detector, which needs its pulses apart; without one, the sphere search.
     */
    std::function<std::unique_ptr<Detector>(const EquivalentChannel&)> makeDetector;

    bool optimal = true; //!< whether the detector is maximum likelihood, as prediction assumes
};

/** \return one symbol on Nf equal pulses */
Code MakeDirectCode(const LinearConfig& config);

/** \throw InputError unless the modulation is plain PPM with at least so many positions */
void RequireUnipolar(const LinearConfig& config, int minPositions);

} // namespace ns3::uwb

#endif // UWB_CODE_H
