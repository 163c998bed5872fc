// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-sphere-search.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr int64_t QUICK_STEPS_PER_SYMBOL = 40;
constexpr int HULL_SWEEPS = 30;

/** The second try's load as a share of the first's: less is tighter, but worse conditioned. */
constexpr double THOROUGH_LOAD = 0.02;

Matrix
Loaded(Matrix gram, double load)
{
    gram.diagonal().array() += load;
    return gram;
}

} // namespace

SphereSearch::SphereSearch(const Matrix& gram, const Constellation& constellation)
    : m_constellation(constellation),
      m_gram(gram),
      // The noise over a coordinate's power, and enough to outweigh rounding in a huge G.
      m_load(static_cast<double>(constellation.GetDimension()) + 1e-10 * gram.trace()),
      m_inverse(SolvePositive(Loaded(gram, m_load), Matrix::Identity(gram.rows(), gram.rows()))),
      m_quick(Loaded(gram, m_load), constellation.GetPoints())
{
    const Column slope = m_load * constellation.GetMean(Matrix::Identity(gram.rows(), gram.rows()));
    m_meanCentre = m_inverse * slope;
    m_quick.SetPenalties(GetPenalties(slope, m_load));
}

Matrix
SphereSearch::GetPenalties(const Column& slope, double load) const
{
    // With slope = (G + aI) c - z, symbol j adds 2 slope_j^T x_j - a |x_j|^2.
    const Matrix& points = m_constellation.GetPoints();
    Matrix penalties =
        2 * points.transpose() *
        Eigen::Map<const Matrix>(slope.data(), points.rows(), slope.size() / points.rows());
    penalties.colwise() -= load * points.colwise().squaredNorm().transpose();
    const Eigen::RowVectorXd minimum = penalties.colwise().minCoeff();
    return penalties.rowwise() - minimum;
}

const std::vector<int>&
SphereSearch::Decide(const Column& matched, Rng& /* rng */)
{
    m_best.clear();
    Search(matched, false);
    return m_best;
}

bool
SphereSearch::Confirms(const Column& matched, const std::vector<int>& word, Rng& /* rng */)
{
    m_best = word;
    Search(matched, true);
    return m_best == word;
}

void
SphereSearch::Search(const Column& matched, bool firstIsEnough)
{
    m_centre.noalias() = m_meanCentre + m_inverse.lazyProduct(matched);
    m_quick.SetCentre(m_centre);
    if (!RunTree(m_quick,
                 QUICK_STEPS_PER_SYMBOL * m_gram.rows() / m_constellation.GetDimension(),
                 firstIsEnough))
    {
        CentreOnHull(matched);
        RunTree(*m_thorough, TreeSearch::UNLIMITED, firstIsEnough);
    }
}

bool
SphereSearch::RunTree(TreeSearch& tree, int64_t steps, bool firstIsEnough)
{
    // The best word so far costs exactly the radius, so only a better one is visited.
    const double radius =
        m_best.empty() ? std::numeric_limits<double>::max() : tree.GetCost(m_best);
    return tree.Run(radius,
                    steps,
                    [this, firstIsEnough](const std::vector<int>& word, double cost) {
                        m_best = word;
                        return firstIsEnough ? 0 : cost;
                    });
}

void
SphereSearch::CentreOnHull(const Column& matched)
{
    const double load = THOROUGH_LOAD * m_load;
    const Matrix form = Loaded(m_gram, load);
    const Matrix& points = m_constellation.GetPoints();
    if (!m_thorough)
    {
        m_thorough.emplace(form, points);
    }

    // Frank-Wolfe steps, a symbol at a time. Any centre is exact; a better one only cuts more.
    const Index width = points.rows();
    m_centre = m_constellation.Map(m_best);
    Column slope = form * m_centre - matched;
    Column direction(width);
    for (int sweep = 0; sweep < HULL_SWEEPS; ++sweep)
    {
        for (Index first = 0; first < m_centre.size(); first += width)
        {
            Index vertex = 0;
            points.transpose().lazyProduct(slope.segment(first, width)).minCoeff(&vertex);
            direction = points.col(vertex) - m_centre.segment(first, width);
            const double descent = -slope.segment(first, width).dot(direction);
            if (descent > 0)
            {
                const double curvature =
                    direction.dot(form.block(first, first, width, width).lazyProduct(direction));
                direction *= std::min(1.0, descent / curvature);
                m_centre.segment(first, width) += direction;
                slope.noalias() += form.middleCols(first, width).lazyProduct(direction);
            }
        }
    }
    m_thorough->SetCentre(m_centre);
    m_thorough->SetPenalties(GetPenalties(slope, load));
}

void
SphereSearch::ListNeighbours(double excess, int64_t steps, const TreeSearch::Visitor& visit)
{
    const double minimum = m_quick.GetCost(m_best);
    m_quick.Run(minimum + excess, steps, [&](const std::vector<int>& word, double cost) {
        return minimum + visit(word, cost - minimum);
    });
}

} // namespace ns3::uwb
