// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-hull-search.h"

#include "uwb-detector.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr int MAX_HULL_SWEEPS = 100;
constexpr int MAX_BRANCH_SWEEPS = 24;
constexpr int64_t FIRST_STEPS = 2000; //!< of the tree, at the least effort
constexpr int64_t FIRST_SWEEPS = 100; //!< which take about as long
constexpr double SETTLED_FALL = 0.05; //!< of the metric in a sweep

/** \return a load, often negative, with which G is still safely positive definite */
double
FindLeastLoad(const Matrix& gram, Index width)
{
    // A fiftieth of the noise over a coordinate's power, and enough to outweigh rounding in a huge
    // G.
    const double load = 0.02 * (static_cast<double>(width) + 1e-10 * gram.trace());
    const Matrix inverse = InvertPositive(gram + load * Matrix::Identity(gram.rows(), gram.rows()));
    // No eigenvalue is above the norm, which a fourth power leaves little room under.
    const double highest = std::pow(MultiplyByTranspose(MultiplyByTranspose(inverse)).norm(), 0.25);
    return load - 0.9 / highest;
}

} // namespace

Matrix
GetSearchPenalties(const Matrix& points, const Column& slope, double load)
{
    // Symbol j adds 2 slope_j^T x_j - a |x_j|^2.
    const Eigen::Map<const Matrix> slopes(slope.data(),
                                          points.rows(),
                                          slope.size() / points.rows());
    Matrix penalties(points.cols(), slopes.cols());
    for (Index point = 0; point < points.cols(); ++point)
    {
        Index position = 0;
        points.col(point).cwiseAbs().maxCoeff(&position);
        const double amplitude = points(position, point);
        penalties.row(point) = amplitude * (2 * slopes.row(position).array() - load * amplitude);
    }
    for (auto symbol : penalties.colwise())
    {
        symbol.array() -= symbol.minCoeff();
    }
    return penalties;
}

HullSearch::HullSearch(const Matrix& gram, const Constellation& constellation)
    : m_constellation(constellation),
      m_load(FindLeastLoad(gram, constellation.GetDimension())),
      m_form(gram + m_load * Matrix::Identity(gram.rows(), gram.rows())),
      m_tree(m_form, constellation.GetPoints()),
      m_local(gram, constellation),
      m_path{{m_form, m_load, constellation}}
{
}

void
HullSearch::Centre(const Column& matched, const std::vector<int>& word)
{
    m_matched = matched;
    HullPoint& root = m_path[0];
    root.Start(matched, word);
    // Any centre is exact; a better one only cuts more.
    for (int sweep = 0; sweep < MAX_HULL_SWEEPS && root.Sweep() > SETTLED_FALL;)
    {
        ++sweep;
    }
    m_tree.SetCentre(root.GetCentre());
    m_tree.SetPenalties(
        GetSearchPenalties(m_constellation.GetPoints(), root.GetGradient(), m_load));
}

bool
HullSearch::Improve(std::vector<int>& word, int effort, bool firstIsEnough)
{
    // The word costs exactly the radius, so only a better one is visited.
    if (m_tree.Run(m_tree.GetCost(word),
                   ScaleByEffort(FIRST_STEPS, effort),
                   [&](const std::vector<int>& better, double cost) {
                       word = better;
                       return firstIsEnough ? 0 : cost;
                   }))
    {
        return true;
    }
    m_path.resize(word.size() + 1, HullPoint(m_path[0]));
    m_local.Start(m_matched, word);
    Quest quest{word, GetLocalCost(), firstIsEnough, ScaleByEffort(FIRST_SWEEPS, effort)};
    return Branch(0, quest) || (firstIsEnough && quest.found);
}

double
HullSearch::GetLocalCost() const
{
    const Column word = m_constellation.Map(m_local.GetWord());
    return word.dot(m_local.GetGradient() - m_matched);
}

void
HullSearch::Offer(const std::vector<int>& word, Quest& quest)
{
    m_local.Start(m_matched, word);
    m_local.Descend();
    if (const double cost = GetLocalCost(); cost < quest.cost && m_local.GetWord() != quest.word)
    {
        quest.word = m_local.GetWord();
        quest.cost = cost;
        quest.found = true;
    }
}

bool
HullSearch::Branch(size_t depth, Quest& quest)
{
    HullPoint& here = m_path[depth];
    double bound = here.GetBound();
    // Once the metric is below the word's, no bound can come above that.
    for (int sweep = 0;
         sweep < MAX_BRANCH_SWEEPS && bound < quest.cost && here.GetCost() > quest.cost;
         sweep += 2)
    {
        here.Sweep();
        here.Sweep();
        bound = here.GetBound();
        quest.sweeps -= 2;
    }
    if (bound >= quest.cost)
    {
        return true;
    }
    Offer(here.Round(), quest);
    quest.sweeps -= 2;
    if (quest.sweeps < 0 || (quest.firstIsEnough && quest.found))
    {
        return false;
    }
    const Index symbol = here.FindStrongest();
    std::vector<std::pair<double, int>> slopes;
    for (int point = 0; symbol >= 0 && point < m_constellation.GetSize(); ++point)
    {
        slopes.emplace_back(here.GetSlope(symbol, point), point);
    }
    std::sort(slopes.begin(), slopes.end());
    for (const auto& [slope, point] : slopes)
    {
        if (bound + slope - slopes[0].first >= quest.cost)
        {
            break;
        }
        m_path[depth + 1] = here;
        m_path[depth + 1].Fix(symbol, point);
        if (!Branch(depth + 1, quest))
        {
            return false;
        }
    }
    return true;
}

} // namespace ns3::uwb
