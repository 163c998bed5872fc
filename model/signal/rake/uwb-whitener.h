// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WHITENER_H
#define UWB_WHITENER_H

#include "ns3/uwb-matrix.h"
#include "ns3/uwb-pulse.h"
#include "ns3/uwb-random.h"

#include <cmath>
#include <tuple>
#include <vector>

namespace ns3::uwb
{

/** Where and when a correlator samples. */
struct Instant
{
    int antenna;
    double timeNs;

    /** \return the time since another; infinite on another antenna, whose noise is unrelated */
    double Since(const Instant& other) const
    {
        return antenna == other.antenna ? timeNs - other.timeNs : HUGE_VAL;
    }

    bool operator<(const Instant& other) const
    {
        return std::tie(antenna, timeNs) < std::tie(other.antenna, other.timeNs);
    }
};

/**
 * Turns correlator outputs, whose noise is correlated as the pulse is, into samples with white
 * noise. A correlator that adds nothing to the earlier ones, as one at the same instant, is
 * dropped.
 */
class Whitener
{
  public:
    /** \param instants of the correlators, in any order \param pulse the shape */
    Whitener(const std::vector<Instant>& instants, const Pulse& pulse);

    /** \param outputs a row per correlator \return a row per white sample */
    Matrix Apply(const Matrix& outputs) const;

    /** \param weights a row per white sample \return a row per correlator, with the same weighted
     * sums */
    Matrix Reverse(Matrix weights) const;

    /** \return unit noise on every correlator, dropped or not */
    Column DrawNoise(Rng& rng) const;

    /** \return the number of white samples */
    Index GetSize() const
    {
        return static_cast<Index>(m_rows.size());
    }

  private:
    /** A row of the covariance's Cholesky factor, which is banded in order of time. */
    struct Row
    {
        Index correlator;
        size_t first;                //!< the first sample that it is correlated with
        std::vector<double> weights; //!< on the samples from that one on
        double deviation;            //!< of what is left
    };

    std::vector<Row> m_rows;
    std::vector<Row> m_dropped;
};

} // namespace ns3::uwb

#endif // UWB_WHITENER_H
