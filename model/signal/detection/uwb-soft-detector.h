// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SOFT_DETECTOR_H
#define UWB_SOFT_DETECTOR_H

#include "uwb-rival-search.h"
#include "uwb-union-bound.h"

#include "ns3/uwb-receiver.h"

#include <optional>

namespace ns3::uwb
{

/**
 * Soft decisions on a codeword's bits. Up to 256 codewords, a bit's likelihoods are sums over all
 * of them; beyond, each is that of the best codeword which a RivalSearch finds.
 */
class SoftDetector
{
  public:
    /** \param gram as in EquivalentChannel \param constellation has a power of two of symbols; both
     * must outlive this \param reach as for RivalSearch */
    SoftDetector(const Matrix& gram,
                 const Constellation& constellation,
                 double reach = RivalSearch::FULL_REACH);

    /** Appends the LLRs for the matched filter's outputs, when that word was sent. */
    void ComputeLlrs(const Column& matched, const std::vector<int>& sent, Llrs& bits);

    /**
     * \param channel the estimated and the true one
     * \param constellation the symbols
     * \param collisions as for PredictCodewordError()
     * \param error what that gave
     * \param first the first point of the quadrature, which a mean over many channels may shorten
     * \param points how many
     * \return the quality of the LLRs
     */
    static LlrQuality Predict(const EquivalentChannel& channel,
                              const Constellation& constellation,
                              const Matrix& collisions,
                              const CodewordError& error,
                              size_t first = 0,
                              size_t points = 256);

    /** \return whether Predict() has a quadrature for codewords of so many bits */
    static bool IsSummed(double bits);

  private:
    /** Sets m_sums from all codewords. */
    void SumAll(const Column& matched);

    const Constellation& m_constellation;
    int m_symbolBits;
    std::vector<int> m_points; //!< by label
    Matrix m_signals; //!< the gram times each codeword, numbered by its bits; empty if they are too
                      //!< many
    Column m_energies; //!< half of each one's
    Column m_weights;
    Eigen::Array2Xd m_sums; //!< for each bit, the likelihoods of 0 and of 1
    std::optional<RivalSearch> m_search;
};

/** \return the quality of LLRs, as far as the chance of an error in a codeword of so many bits
 * tells it */
LlrQuality BoundLlrQuality(const CodewordError& error, double bits);

/**
 * Brackets the quality of LLRs. They are no better than those of a receiver that is told all other
 * bits or than the capacity allows, and no worse than those of a linear one that takes the other
 * symbols for noise.
 *
 * \param channel the estimated and the true one
 * \param constellation the symbols
 * \param collides whether other radios add to the matched filter
 * \return a quality that is not proven, with those bounds
 */
LlrQuality BracketLlrQuality(const EquivalentChannel& channel,
                             const Constellation& constellation,
                             bool collides);

} // namespace ns3::uwb

#endif // UWB_SOFT_DETECTOR_H
