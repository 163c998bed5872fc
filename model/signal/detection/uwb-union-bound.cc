// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-union-bound.h"

#include "uwb-tree-search.h"

#include "ns3/uwb-units.h"

#include <boost/container/small_vector.hpp>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

// A difference at squared distance d2 that a share w of the codewords have adds about
// w exp(-d2 / 8), so its cost in the search is d2 - 8 ln w.
constexpr double COST_PER_NEPER = 8;
constexpr double WINDOW_COST = COST_PER_NEPER * 3 * M_LN10; //!< terms down to 1e-3 of the largest
constexpr double FLOOR_COST = COST_PER_NEPER * 13 * M_LN10; //!< and to 1e-13 in any case
constexpr int64_t MAX_WORK =
    3000000; //!< multiplications in the search; decoding is cheaper than more

constexpr double LOOSE_PROBABILITY = 0.02; //!< above it, the terms overlap too much
constexpr double NEGLIGIBLE_LEAKAGE =
    0.15; //!< of the noise; up to it, neighbours and collisions pass for noise
constexpr double NEGLIGIBLE_MISMATCH =
    0.2;                         //!< likewise for what a wrong estimate makes of the other symbols
constexpr double NO_RISK = 1e-8; //!< a bound so low holds even if they do not
constexpr double SURE_LOSS =
    0.99; //!< a block whose lower bound is above it is lost, however loose the sum

double
GetBlockLoss(double probability, size_t codewords)
{
    return probability >= 1
               ? 1
               : -std::expm1(static_cast<double>(codewords) * std::log1p(-probability));
}

/** \return a bound on a second moment over the gram, in any direction */
double
BoundRatio(const Matrix& moment, const Matrix& gram)
{
    const Matrix root = CovarianceRoot(gram);
    const Matrix white = DivideByTranspose(DivideByTranspose(moment, root).transpose(), root);
    return std::min(white.norm(), white.cwiseAbs().rowwise().sum().maxCoeff());
}

/** The sum of the pairwise terms, with what tells whether it holds. */
class Union
{
  public:
    Union(const EquivalentChannel& channel,
          const Constellation& constellation,
          const Matrix& collisions)
        : m_channel(channel),
          m_constellation(constellation),
          m_plain(channel.matched && channel.response.size() == 1 && collisions.size() == 0)
    {
        if (!m_plain)
        {
            m_leakage = GetLeakage(channel, constellation, collisions);
            m_mismatch = (channel.response.at(0) - channel.gram).transpose();
        }
    }

    /** \return a bound on all that disturbs, over the noise that the receiver expects */
    double BoundDisturbance() const
    {
        return m_plain ? 1
                       : BoundRatio(m_channel.noise + m_leakage +
                                        MultiplyByTranspose(m_mismatch.transpose()),
                                    m_channel.gram) +
                             1e-12;
    }

    /** Adds the term of a difference, given as one of the constellation's for each symbol. */
    void Add(const std::vector<int>& word)
    {
        const Index width = m_constellation.GetDimension();
        double share = 1;
        double bits = 0;
        double symbols = 0;
        m_difference.clear();
        for (size_t j = 0; j < word.size(); ++j)
        {
            if (word[j] == 0)
            {
                continue;
            }
            for (Index i = 0; i < width; ++i)
            {
                if (const double value = m_constellation.GetDifferences()(i, word[j]); value != 0)
                {
                    m_difference.emplace_back(static_cast<Index>(j) * width + i, value);
                }
            }
            share *= m_constellation.GetDifferenceShares()(word[j]);
            bits += m_constellation.GetDifferenceBits()(word[j]);
            symbols += 1;
        }
        const auto measure = [this](const Matrix& form) {
            double sum = 0;
            for (auto one = m_difference.begin(); one != m_difference.end(); ++one)
            {
                const double* column = form.col(one->first).data();
                double own = 0.5 * one->second * column[one->first];
                for (auto other = m_difference.begin(); other != one; ++other)
                {
                    own += other->second * column[other->first];
                }
                sum += one->second * own;
            }
            return std::max(2 * sum, 1e-30);
        };
        double margin = measure(m_channel.gram) / 2;
        const double noise = m_plain ? 2 * margin : measure(m_channel.noise);
        const double leakage = m_plain ? 0 : measure(m_leakage);
        double mismatch = 0;
        if (!m_channel.matched)
        {
            // A wrong estimate moves the border by the symbols that were sent, which the difference
            // tells in part.
            m_pull.setZero(m_mismatch.rows());
            for (const auto& [coordinate, value] : m_difference)
            {
                m_pull += value * m_mismatch.col(coordinate);
            }
            for (size_t j = 0; j < word.size(); ++j)
            {
                const auto pull = m_pull.segment(static_cast<Index>(j) * width, width);
                const double mean = pull.dot(m_constellation.GetOriginMeans().col(word[j]));
                margin -= mean;
                mismatch +=
                    std::max(0.0,
                             pull.cwiseAbs2().dot(m_constellation.GetOriginSquares().col(word[j])) -
                                 mean * mean);
            }
        }
        const double term = share * GaussianTail(margin / std::sqrt(noise + leakage + mismatch));
        m_sum += term;
        m_bits += term * bits;
        m_symbols += term * symbols;
        m_nonGaussian +=
            term * std::max(leakage / NEGLIGIBLE_LEAKAGE, mismatch / NEGLIGIBLE_MISMATCH) / noise;
        // A term with no less margin and no more share than the largest's need not be worked out.
        const double deviations = std::max(margin, 0.0) / std::sqrt(noise);
        if (share > m_largest.share || deviations < m_largest.deviations)
        {
            // Opposite differences of binary symbols fit different codewords, so their terms add.
            const double bare = (m_plain ? term : share * GaussianTail(deviations)) *
                                (m_constellation.GetSize() == 2 && width == 1 ? 2 : 1);
            m_largest = bare > m_largest.chance ? Term{bare, share, deviations} : m_largest;
        }
    }

    double GetSum() const
    {
        return m_sum;
    }

    CodewordError GetError(bool complete, bool exact) const
    {
        return {m_sum,
                m_largest.chance,
                exact || (complete && m_sum <= LOOSE_PROBABILITY),
                m_nonGaussian <= m_sum || m_sum < NO_RISK,
                m_bits,
                m_symbols};
    }

  private:
    /** A difference in the noise alone. */
    struct Term
    {
        double chance;
        double share;
        double deviations;
    };

    const EquivalentChannel& m_channel;
    const Constellation& m_constellation;
    bool m_plain;
    Matrix m_leakage;
    Matrix m_mismatch; //!< transposed
    boost::container::small_vector<std::pair<Index, double>, 16>
        m_difference; //!< but for its zeros
    Column m_pull;
    double m_sum = 0;
    Term m_largest{0, 0, HUGE_VAL};
    double m_bits = 0;
    double m_symbols = 0;
    double m_nonGaussian = 0; //!< the terms, each times what is not Gaussian in it over the limit
};

} // namespace

double
CodewordError::GetLoss(size_t codewords) const
{
    return GetBlockLoss(probability, codewords);
}

bool
CodewordError::IsProven(size_t codewords) const
{
    return (tight && gaussian) || GetBlockLoss(minimum, codewords) > SURE_LOSS;
}

Matrix
GetLeakage(const EquivalentChannel& channel,
           const Constellation& constellation,
           const Matrix& collisions)
{
    Matrix leakage =
        collisions.size() > 0 ? collisions : Matrix::Zero(channel.gram.rows(), channel.gram.cols());
    Column bias = Column::Zero(leakage.rows());
    for (const auto& [lag, response] : channel.response)
    {
        if (lag != 0)
        {
            leakage += constellation.GetCovariance(response);
            bias += constellation.GetMean(response);
        }
    }
    leakage.noalias() += bias.lazyProduct(bias.transpose());
    return leakage;
}

double
BoundDisturbance(const EquivalentChannel& channel, const Constellation& constellation)
{
    return Union(channel, constellation, {}).BoundDisturbance();
}

CodewordError
PredictCodewordError(const EquivalentChannel& channel,
                     const Constellation& constellation,
                     const Matrix& collisions)
{
    Union terms(channel, constellation, collisions);
    const Matrix& differences = constellation.GetDifferences();
    const Index width = differences.rows();
    if (channel.gram.rows() == width && constellation.GetSize() == 2)
    {
        terms.Add({1});
        terms.Add({2});
        return terms.GetError(true,
                              true); // with one rival, the sum is no bound but the probability
    }

    // The costs of the shares leave room to load the diagonal, which keeps the tree narrow.
    const Column& shares = constellation.GetDifferenceShares();
    const Column shareCosts = -COST_PER_NEPER * shares.array().log();
    const Column energies = differences.colwise().squaredNorm();
    const Index others = shares.size() - 1;
    const double load = shareCosts.tail(others).cwiseQuotient(energies.tail(others)).minCoeff();
    Matrix form = channel.gram / terms.BoundDisturbance();
    form.diagonal().array() += load + 1e-13 * form.trace();

    TreeSearch tree(form, differences);
    tree.SetPenalties((shareCosts - load * energies).cwiseMax(0).replicate(1, form.rows() / width));
    double radius = FLOOR_COST;
    const bool complete = tree.Run(
        radius,
        MAX_WORK / (shares.size() * width + form.rows()),
        [&](const std::vector<int>& word, double cost) {
            if (std::any_of(word.begin(), word.end(), [](int point) { return point != 0; }))
            {
                terms.Add(word);
                radius = terms.GetSum() > 1 ? 0 : std::min(radius, cost + WINDOW_COST);
            }
            return radius;
        });
    return terms.GetError(complete, false);
}

} // namespace ns3::uwb
