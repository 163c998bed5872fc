// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-soft-detector.h"

#include "ns3/uwb-lanes.h"

#include <boost/random/sobol.hpp>
#include <gsl/gsl_cdf.h>

namespace ns3::uwb
{

namespace
{

constexpr Index MAX_SUMMED_BITS = 8;
constexpr double RARE_ERRORS = 1e-3;   //!< uncoded; the code then loses under one frame in 10,000
constexpr double MILD_DISTURBANCE = 2; //!< over the noise; up to it, all passes for noise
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

/** Turns the logarithms of all words' likelihoods, less their energies, into each bit's two sums.
 * \param weights has room for four at least */
UWB_VECTORISED void
SumByBits(double* weights, const double* energies, Eigen::Array2Xd& sums)
{
    const Index words = Index{1} << sums.cols();
    AddMultiple(weights, -1, energies, words);
    std::fill(weights + words, weights + std::max<Index>(words, 4), weights[0]);
    Quad maxima = QuadAt(weights);
    for (Index i = 4; i < words; i += 4)
    {
        maxima = QuadAt(weights + i) > maxima ? QuadAt(weights + i) : maxima;
    }
    const double maximum = std::max({maxima[0], maxima[1], maxima[2], maxima[3]});
    for (Index i = 0; i < words; i += 4)
    {
        Quad weight = QuadAt(weights + i) - maximum;
        weight = weight > -600 ? weight : Quad{} - 600;
        Exponentiate(weight);
        QuadAt(weights + i) = weight;
    }
    // The highest bit splits the words in halves, whose sum has one bit less.
    for (Index bit = sums.cols(); bit-- > 0;)
    {
        const Index half = Index{1} << bit;
        Quad zeros{};
        Quad ones{};
        Index i = 0;
        for (; i + 4 <= half; i += 4)
        {
            zeros += QuadAt(weights + i);
            ones += QuadAt(weights + half + i);
            QuadAt(weights + i) += QuadAt(weights + half + i);
        }
        sums.col(bit) << (zeros[0] + zeros[1]) + (zeros[2] + zeros[3]),
            (ones[0] + ones[1]) + (ones[2] + ones[3]);
        for (; i < half; ++i)
        {
            sums(0, bit) += weights[i];
            sums(1, bit) += weights[half + i];
            weights[i] += weights[half + i];
        }
    }
}

/** \return the mean over a symbol's bits of exp(-d^T form d / 8), with d the difference to the
 * point that differs in that bit alone; the form's coordinates start at `first` */
double
GetGenieCoefficient(const Matrix& form, Index first, const Constellation& constellation)
{
    double sum = 0;
    double pairs = 0;
    for (int one = 0; one < constellation.GetSize(); ++one)
    {
        for (int other = 0; other < one; ++other)
        {
            if (constellation.CountBitErrors(one, other) == 1)
            {
                const Index i = first + constellation.GetPosition(one);
                const Index j = first + constellation.GetPosition(other);
                const double a = constellation.GetAmplitude(one);
                const double b = constellation.GetAmplitude(other);
                sum += std::exp(
                    -(a * a * form(i, i) - 2 * a * b * form(i, j) + b * b * form(j, j)) / 8);
                pairs += 1;
            }
        }
    }
    return sum / pairs;
}

/** \return a bound on the coefficient of a lone symbol's bits, from all its differences */
double
GetUnionCoefficient(const Matrix& form, const Constellation& constellation)
{
    const Matrix& differences = constellation.GetDifferences();
    const Matrix images = Multiply(form, differences);
    double sum = 0;
    for (Index i = 1; i < differences.cols(); ++i)
    {
        sum += constellation.GetDifferenceShares()(i) * constellation.GetDifferenceBits()(i) *
               std::exp(-images.col(i).dot(differences.col(i)) / 8);
    }
    return std::min(1.0, sum / constellation.GetBits());
}

} // namespace

bool
SoftDetector::IsSummed(double bits)
{
    return bits < MAX_SUMMED_BITS + 0.5;
}

SoftDetector::SoftDetector(const Matrix& gram, const Constellation& constellation, double reach)
    : m_constellation(constellation),
      m_symbolBits(static_cast<int>(std::lround(constellation.GetBits()))),
      m_points(constellation.GetSize())
{
    const Index width = constellation.GetDimension();
    m_sums.resize(2, gram.rows() / width * m_symbolBits);
    if (m_sums.cols() > MAX_SUMMED_BITS)
    {
        m_search.emplace(gram, constellation, reach);
        return;
    }
    for (int point = 0; point < constellation.GetSize(); ++point)
    {
        m_points[constellation.GetLabel(point)] = point;
    }
    // Each symbol multiplies the words so far by its labels, of which 0 comes last as it
    // overwrites.
    m_signals.setZero(gram.rows(), Index{1} << m_sums.cols());
    m_energies.setZero(m_signals.cols());
    m_weights.resize(std::max<Index>(m_signals.cols(), 4));
    for (Index first = 0, words = 1; first < gram.rows(); first += width, words <<= m_symbolBits)
    {
        for (Index label = constellation.GetSize(); label-- > 0;)
        {
            const Index i = first + constellation.GetPosition(m_points[label]);
            const double amplitude = constellation.GetAmplitude(m_points[label]);
            for (Index word = 0; word < words; ++word)
            {
                m_energies(label * words + word) =
                    m_energies(word) +
                    amplitude * (m_signals(i, word) + amplitude * gram(i, i) / 2);
                m_signals.col(label * words + word) = m_signals.col(word) + amplitude * gram.col(i);
            }
        }
    }
}

void
SoftDetector::SumAll(const Column& matched)
{
    double* weights = m_weights.data();
    weights[0] = 0;
    for (Index first = 0, words = 1; first < matched.size();
         first += m_constellation.GetDimension(), words <<= m_symbolBits)
    {
        for (Index label = m_constellation.GetSize(); label-- > 0;)
        {
            const double score = m_constellation.GetAmplitude(m_points[label]) *
                                 matched(first + m_constellation.GetPosition(m_points[label]));
            for (Index word = 0; word < words; ++word)
            {
                weights[label * words + word] = weights[word] + score;
            }
        }
    }
    SumByBits(weights, m_energies.data(), m_sums);
}

void
SoftDetector::ComputeLlrs(const Column& matched, const std::vector<int>& sent, Llrs& bits)
{
    if (!m_search)
    {
        SumAll(matched);
    }
    const Eigen::Array2Xd& both = m_search ? m_search->Run(matched, sent) : m_sums;
    Index column = 0;
    for (const int point : sent)
    {
        for (int bit = 0; bit < m_symbolBits; ++bit, ++column)
        {
            const int value = m_constellation.GetLabel(point) >> bit & 1;
            const double right = both(value, column);
            const double wrong = both(1 - value, column);
            bits.push_back(static_cast<float>(m_search ? wrong - right : std::log(right / wrong)));
        }
    }
}

LlrQuality
BracketLlrQuality(const EquivalentChannel& channel,
                  const Constellation& constellation,
                  bool collides)
{
    const Index size = channel.gram.rows();
    const Index width = constellation.GetDimension();
    const double share = static_cast<double>(width) / static_cast<double>(size); // of a symbol
    const Matrix& response = channel.response.at(0);
    // What the best receiver would make of the matched filter, without neighbours and collisions.
    const Matrix best = channel.matched && channel.response.size() == 1
                            ? channel.gram
                            : MultiplyByTranspose(DivideByTranspose(response.transpose(),
                                                                    CovarianceRoot(channel.noise)));
    LlrQuality quality{1, false};
    for (Index first = 0; first < size; first += width)
    {
        quality.least += share * GetGenieCoefficient(best, first, constellation);
    }

    // Nor do the bits carry more than Gaussian symbols would, and a bit of capacity C has at least
    // the coefficient 1 - C.
    const Matrix root =
        CovarianceRoot(Matrix::Identity(size, size) + best / static_cast<double>(width));
    const double capacity = root.diagonal().array().log().sum() / M_LN2;
    quality.least = std::max(quality.least, 1 - capacity * share / constellation.GetBits());

    const double disturbance = collides ? HUGE_VAL : BoundDisturbance(channel, constellation);
    if (disturbance > MILD_DISTURBANCE)
    {
        return quality;
    }
    // An estimate that is too large moves the borders towards the symbols.
    const double scale = std::clamp(response.trace() / (channel.gram.trace() + 1e-200), 0.0, 1.0);
    Matrix form = scale * scale / std::max(disturbance, 1.0) * channel.gram;
    const double load = static_cast<double>(width) + 1e-12 * form.trace();
    form.diagonal().array() += load;
    const Matrix doubt = InvertPositive(form);
    quality.most = 0;
    for (Index first = 0; first < size; first += width)
    {
        Matrix own = InvertPositive(doubt.block(first, first, width, width));
        own.diagonal().array() -= load;
        quality.most += share * GetUnionCoefficient(own, constellation);
    }
    return quality;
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
    if ((rough.proven && error.probability < 0.01 * RARE_ERRORS) || !IsSummed(bits))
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
        gram = MultiplyByTranspose(DivideByTranspose(scale * gram, CovarianceRoot(disturbance)));
    }
    if (constellation.GetSize() == 2 && symbols == 1)
    {
        const auto difference = constellation.GetDifferences().col(1);
        return {std::exp(-difference.dot(gram * difference) / 8), error.gaussian};
    }

    // For true likelihood ratios L the coefficient is the mean of 1 / cosh(L / 2), which is smooth.
    SoftDetector detector(gram, constellation);
    const Matrix& signals = detector.m_signals;
    const Matrix root = CovarianceRoot(gram);
    const size_t perWord = std::max<size_t>(1, points / signals.cols());
    double sum = 0;
    Column matched(size);
    Column node(size);
    for (size_t point = first; point < first + points; ++point)
    {
        node = GetNodes().col(static_cast<Index>(point % NODES)).head(size).cast<double>();
        matched =
            signals.col(static_cast<Index>((first / points + point / perWord) % signals.cols()));
        AddProduct(matched, root, node);
        detector.SumAll(matched);
        const auto zeros = detector.m_sums.row(0);
        const auto ones = detector.m_sums.row(1);
        sum += (2 * (zeros * ones).sqrt() / (zeros + ones)).mean();
    }
    return {sum / static_cast<double>(points), error.gaussian || rough.proven};
}

} // namespace ns3::uwb
