// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SOFT_DETECTOR_H
#define UWB_SOFT_DETECTOR_H

#include "uwb-sphere-search.h"
#include "uwb-union-bound.h"

#include "ns3/uwb-receiver.h"

namespace ns3::uwb
{

/**
 * Soft decisions on a codeword's bits. Up to 256 codewords, a bit's likelihoods are sums over all
 * of them; beyond, each is that of the best codeword which a search round the decision finds.
 */
class SoftDetector
{
  public:
    /** \param gram as in EquivalentChannel \param constellation has a power of two of symbols, and
     * must outlive this */
    SoftDetector(const Matrix& gram, const Constellation& constellation);

    /** Appends the LLRs for the matched filter's outputs, when that word was sent. */
    void ComputeLlrs(const Column& matched, const std::vector<int>& sent, Rng& rng, Llrs& bits);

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

  private:
    /** Sets m_costs from all codewords. */
    void SumAll(const Column& matched);

    /** Sets m_costs from the best codewords. */
    void Search(const Column& matched, Rng& rng);

    /** Lowers the costs of a word's bits to the word's. */
    void Note(const std::vector<int>& word, double cost);

    const Constellation& m_constellation;
    Matrix m_gram;
    int m_symbolBits;
    Matrix
        m_words; //!< all codewords as columns, numbered by their bits; empty if they are too many
    Column m_energies; //!< half of each one's
    Column m_weights;
    std::optional<SphereSearch> m_search;
    Eigen::Array2Xd m_costs; //!< for each bit, minus the logarithm of the likelihood of 0 and of 1
};

/** \return the quality of LLRs, as far as the chance of an error in a codeword of so many bits
 * tells it */
LlrQuality BoundLlrQuality(const CodewordError& error, double bits);

} // namespace ns3::uwb

#endif // UWB_SOFT_DETECTOR_H
