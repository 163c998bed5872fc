// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-soft-detector.h"

#include <boost/random/sobol.hpp>
#include <gsl/gsl_cdf.h>

namespace ns3::uwb
{

namespace
{

constexpr Index MAX_SUMMED_BITS = 8;
constexpr double SURE_NEPERS = 15;     //!< a search looks no further for a bit's other value
constexpr int64_t MAX_STEPS = 20000;   //!< of such a search
constexpr double RARE_ERRORS = 1e-3;   //!< uncoded; the code then loses under one frame in 10,000
constexpr Index NODES = 4096;          //!< of the quadrature
constexpr Index NODE_DIMENSIONS = 256; //!< the most coordinates that a summed codeword has

/** \return standard normal vectors that fill their space evenly, as columns */
const Eigen::MatrixXf&
GetNodes()
{
    static const auto nodes = [] {
        Eigen::MatrixXf table(NODE_DIMENSIONS, NODES);
        boost::random::sobol sequence(NODE_DIMENSIONS);
        for (Index i = 0; i < table.size(); ++i)
        {
            // The sequence leaves out its first point, 0. A shift of the digits keeps it off the
            // borders.
            const uint64_t digits =
                (i < NODE_DIMENSIONS ? 0 : sequence()) ^ Scramble(i % NODE_DIMENSIONS);
            table(i) = static_cast<float>(
                gsl_cdf_ugaussian_Pinv((static_cast<double>(digits >> 12) + 0.5) * 0x1p-52));
        }
        return table;
    }();
    return nodes;
}

} // namespace

SoftDetector::SoftDetector(const Matrix& gram, const Constellation& constellation)
    : m_constellation(constellation),
      m_gram(gram),
      m_symbolBits(static_cast<int>(std::lround(constellation.GetBits())))
{
    const Index width = constellation.GetDimension();
    m_costs.resize(2, gram.rows() / width * m_symbolBits);
    if (m_costs.cols() > MAX_SUMMED_BITS)
    {
        m_search.emplace(gram, constellation);
        return;
    }
    Matrix byLabel(width, constellation.GetSize());
    for (int symbol = 0; symbol < constellation.GetSize(); ++symbol)
    {
        byLabel.col(constellation.GetLabel(symbol)) = constellation.GetPoints().col(symbol);
    }
    m_words =
        Matrix::NullaryExpr(gram.rows(), Index{1} << m_costs.cols(), [&](Index row, Index word) {
            return byLabel(row % width,
                           (word >> (row / width * m_symbolBits)) % constellation.GetSize());
        });
    m_energies = 0.5 * (gram * m_words).cwiseProduct(m_words).colwise().sum();
}

void
SoftDetector::SumAll(const Column& matched)
{
    m_weights.noalias() = m_words.transpose().lazyProduct(matched) - m_energies;
    m_weights = (m_weights.array() - m_weights.maxCoeff()).max(-600).exp();
    m_costs.setZero();
    for (Index word = 0; word < m_weights.size(); ++word)
    {
        for (Index bit = 0; bit < m_costs.cols(); ++bit)
        {
            m_costs(word >> bit & 1, bit) += m_weights(word);
        }
    }
    m_costs = -m_costs.log();
}

void
SoftDetector::Note(const std::vector<int>& word, double cost)
{
    for (Index bit = 0; bit < m_costs.cols(); ++bit)
    {
        double& minimum =
            m_costs(m_constellation.GetLabel(word[bit / m_symbolBits]) >> bit % m_symbolBits & 1,
                    bit);
        minimum = std::min(minimum, cost);
    }
}

void
SoftDetector::Search(const Column& matched, Rng& rng)
{
    std::vector<int> word = m_search->Decide(matched, rng);
    m_costs.setConstant(HUGE_VAL);
    // Changing one symbol gives every bit a rival, in case the search is cut short.
    const Index width = m_constellation.GetDimension();
    const Column slope = m_gram * m_constellation.Map(word) - matched;
    for (size_t j = 0; j < word.size(); ++j)
    {
        const int decided = word[j];
        const Index first = static_cast<Index>(j) * width;
        for (word[j] = 0; word[j] < m_constellation.GetSize(); ++word[j])
        {
            const Column step =
                m_constellation.GetPoints().col(word[j]) - m_constellation.GetPoints().col(decided);
            Note(word,
                 step.dot(slope.segment(first, width) +
                          0.5 * m_gram.block(first, first, width, width) * step));
        }
        word[j] = decided;
    }
    const auto getReach = [this] { return 2 * std::min(m_costs.maxCoeff(), SURE_NEPERS); };
    m_search->ListNeighbours(getReach(),
                             MAX_STEPS,
                             [&](const std::vector<int>& rival, double excess) {
                                 Note(rival, excess / 2);
                                 return getReach();
                             });
}

void
SoftDetector::ComputeLlrs(const Column& matched, const std::vector<int>& sent, Rng& rng, Llrs& bits)
{
    if (m_search)
    {
        Search(matched, rng);
    }
    else
    {
        SumAll(matched);
    }
    for (Index bit = 0; bit < m_costs.cols(); ++bit)
    {
        const int value =
            m_constellation.GetLabel(sent[bit / m_symbolBits]) >> bit % m_symbolBits & 1;
        bits.push_back(static_cast<float>(m_costs(1 - value, bit) - m_costs(value, bit)));
    }
}

LlrQuality
BoundLlrQuality(const CodewordError& error, double bits)
{
    if (error.IsProven(0) && error.probability < RARE_ERRORS)
    {
        return {2 * std::sqrt(error.probability), true}; // as if it decided hard
    }
    const double wrong = std::clamp(error.probability / bits, 1e-300, 0.5);
    return {std::exp(-0.5 * std::pow(gsl_cdf_ugaussian_Qinv(wrong), 2)), false};
}

LlrQuality
SoftDetector::Predict(const EquivalentChannel& channel,
                      const Constellation& constellation,
                      const Matrix& collisions,
                      const CodewordError& error,
                      size_t first,
                      size_t points)
{
    const Index size = channel.gram.rows();
    const Index symbols = size / constellation.GetDimension();
    const double bits = static_cast<double>(symbols) * constellation.GetBits();
    const LlrQuality rough = BoundLlrQuality(error, bits);
    if ((rough.proven && error.probability < 0.01 * RARE_ERRORS) || bits > MAX_SUMMED_BITS + 0.5)
    {
        return rough;
    }

    // The channel on which a receiver that knew everything would do as well: the wrong estimate
    // adds noise, but for the part that only scales the signal.
    Matrix gram = channel.gram;
    if (!channel.matched || channel.response.size() > 1 || collisions.size() > 0)
    {
        const Matrix& response = channel.response.at(0);
        const double scale = constellation.IsScaleFree()
                                 ? std::max(0.0, response.trace() / (gram.trace() + 1e-200))
                                 : 1;
        const Matrix disturbance = channel.noise + GetLeakage(channel, constellation, collisions) +
                                   constellation.GetCovariance(response - scale * gram);
        const Matrix white =
            CovarianceRoot(disturbance).triangularView<Eigen::Lower>().solve(scale * gram);
        gram = white.transpose() * white;
    }
    if (constellation.GetSize() == 2 && symbols == 1)
    {
        const auto difference = constellation.GetDifferences().col(1);
        return {std::exp(-difference.dot(gram * difference) / 8), error.gaussian};
    }

    // For true likelihood ratios L the coefficient is the mean of 1 / cosh(L / 2), which is smooth.
    SoftDetector detector(gram, constellation);
    const Matrix signals = gram * detector.m_words;
    const Matrix root = CovarianceRoot(gram);
    const size_t perWord = std::max<size_t>(1, points / signals.cols());
    double sum = 0;
    Column matched(size);
    for (size_t point = first; point < first + points; ++point)
    {
        matched.noalias() =
            signals.col(static_cast<Index>((first / points + point / perWord) % signals.cols())) +
            root.lazyProduct(
                GetNodes().col(static_cast<Index>(point % NODES)).head(size).cast<double>());
        detector.SumAll(matched);
        sum += (0.5 * (detector.m_costs.row(0) - detector.m_costs.row(1))).cosh().inverse().mean();
    }
    return {sum / static_cast<double>(points), error.gaussian || rough.proven};
}

} // namespace ns3::uwb
