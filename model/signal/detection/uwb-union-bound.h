// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_UNION_BOUND_H
#define UWB_UNION_BOUND_H

#include "uwb-equivalent-channel.h"

#include "ns3/uwb-constellation.h"

namespace ns3::uwb
{

/** An estimate of the probability that a codeword is decided wrongly. */
struct CodewordError
{
    double probability = 0;  //!< a sum of pairwise terms, so it may pass 1 where it is not tight
    double minimum = 0;      //!< a lower bound, from the largest term and the noise alone
    bool tight = false;      //!< whether the terms are all listed, and overlap little
    bool gaussian = false;   //!< whether all that disturbs passes for noise, or is no risk anyway
    double bitErrors = 0;    //!< the same sum, by wrong bits
    double symbolErrors = 0; //!< and by wrong symbols

    /** \return the probability of at least one error in so many codewords */
    double GetLoss(size_t codewords) const;

    /** \return whether that may stand in for decoding them */
    bool IsProven(size_t codewords) const;
};

/**
 * The union bound over the differences between codewords that matter, in however many symbols they
 * differ: with a rotated code and one weak path, the nearest differ in most. A difference d adds
 * Q(sqrt(d^T G d) / 2) on a known channel with the Gram matrix G, times the share of codewords that
 * have it.
 *
 * \param channel the estimated and the true one
 * \param constellation the symbols
 * \param collisions the second moment of what other radios add to the matched filter; or empty
 * \return the estimate
 */
CodewordError PredictCodewordError(const EquivalentChannel& channel,
                                   const Constellation& constellation,
                                   const Matrix& collisions = {});

/** \return the second moment of what neighbouring codewords and collisions add to the matched
 * filter */
Matrix GetLeakage(const EquivalentChannel& channel,
                  const Constellation& constellation,
                  const Matrix& collisions);

/** \return a bound on the noise, the neighbours and a wrong estimate together, over the noise that
 * the receiver expects */
double BoundDisturbance(const EquivalentChannel& channel, const Constellation& constellation);

} // namespace ns3::uwb

#endif // UWB_UNION_BOUND_H
