// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WHITENER_H
#define UWB_WHITENER_H

#include "ns3/uwb-pulse.h"
#include "ns3/uwb-random.h"
#include "ns3/uwb-strip-matrix.h"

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
    friend class BlockWhitener;

    /** A row of the covariance's Cholesky factor, which is banded in order of time. */
    struct Row
    {
        Index correlator;
        Index first;      //!< the first sample that it is correlated with
        Index count;      //!< of its weights, on the samples from that one on
        size_t start;     //!< of those, in m_weights
        double deviation; //!< of what is left
        double timeNs;
    };

    static constexpr Index LANES = 8; //!< columns that are whitened together

    /** Whitens one sample of so many columns. \param white LANES values for each sample */
    void Step(Index sample, double* white) const;

    /** Whitens up to LANES columns from the first on. \param lanes room for them */
    void ApplyLanes(const Matrix& outputs, Index first, double* lanes, Matrix& white) const;

    std::vector<Row> m_rows;
    std::vector<Row> m_dropped;
    std::vector<double> m_weights;
    double m_reachNs;
};

/** A Whitener of many frames, for outputs that reach only a few. Its samples are in order of time.
 */
class BlockWhitener
{
  public:
    /** \param whitener of all their correlators */
    explicit BlockWhitener(Whitener whitener);

    /** As Whitener's. A strip ends where it has died away to a billionth. */
    StripMatrix Apply(const StripMatrix& outputs) const;

    /** As Whitener's. */
    Matrix Reverse(const Matrix& weights) const;

  private:
    /**
     * \param first the earliest sample that has an input
     * \param end one past the latest
     * \param floors by lane, the size of what is negligible
     * \param lanes the inputs, as Whitener::Step() takes them
     * \return one past the latest sample that is not negligible
     */
    Index Run(Index first, Index end, const double* floors, double* lanes) const;

    Whitener m_whitener;
    std::vector<Index> m_byTime; //!< the whitener's sample for each of these
    std::vector<Index> m_places; //!< by correlator, its sample here; -1 if it is dropped
};

} // namespace ns3::uwb

#endif // UWB_WHITENER_H
