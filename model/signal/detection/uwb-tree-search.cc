// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tree-search.h"

#include <algorithm>
#include <atomic>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr double TAKEN = std::numeric_limits<double>::infinity();

constexpr int64_t LONG_STEPS = 1 << 16;

std::atomic<uint64_t> g_longSteps = 0;

/** \return the symbols, such that from the last on each is the surest given those after it */
std::vector<Index>
OrderSymbols(const Matrix& form, Index width)
{
    std::vector<Index> order(form.rows() / width);
    std::iota(order.begin(), order.end(), 0);
    if (order.size() <= 2)
    {
        return order;
    }
    Matrix doubt = SolvePositive(form, Matrix::Identity(form.rows(), form.rows()));
    for (auto end = order.end(); end != order.begin() + 1; --end)
    {
        const auto doubtOf = [&](Index symbol) {
            return doubt.diagonal().segment(symbol * width, width).sum();
        };
        std::iter_swap(std::min_element(order.begin(),
                                        end,
                                        [&](Index a, Index b) { return doubtOf(a) < doubtOf(b); }),
                       end - 1);
        for (Index i = *(end - 1) * width; i < (*(end - 1) + 1) * width; ++i)
        {
            const Column known = doubt.col(i);
            if (known(i) > 0)
            {
                doubt.noalias() -= known * (known.transpose() / known(i));
            }
        }
    }
    return order;
}

} // namespace

TreeSearch::TreeSearch(const Matrix& form, const Matrix& points)
    : m_width(points.rows()),
      m_size(points.cols()),
      m_symbols(OrderSymbols(form, m_width)),
      m_word(m_symbols.size())
{
    const auto levels = static_cast<Index>(m_symbols.size());
    std::vector<Index> coordinates(form.rows());
    for (Index i = 0; i < form.rows(); ++i)
    {
        coordinates[i] = m_symbols[i / m_width] * m_width + i % m_width;
    }
    m_factor.resize(form.rows(), form.rows());
    m_factor(Eigen::all, coordinates) = CholeskyFactor(form(coordinates, coordinates));
    m_images.resize(form.rows(), levels * m_size);
    for (Index level = 0; level < levels; ++level)
    {
        m_images.middleCols(level * m_size, m_size).noalias() =
            m_factor.middleCols(m_symbols[level] * m_width, m_width) * points;
    }
    m_penalties.setZero(m_size, levels);
    m_residuals.setZero(form.rows(), levels);
    m_costs.resize(m_size, levels);
    m_costsAbove.setZero(levels);
}

uint64_t
TreeSearch::CountLongSteps()
{
    return g_longSteps;
}

void
TreeSearch::SetCentre(const Column& centre)
{
    m_residuals.rightCols<1>().noalias() = m_factor.lazyProduct(centre);
}

inline void
TreeSearch::Expand(Index level)
{
    const double* residual = &m_residuals(level * m_width, level);
    for (Index point = 0; point < m_size; ++point)
    {
        const double* image = &m_images(level * m_width, level * m_size + point);
        double cost = m_costsAbove(level) + m_penalties(point, m_symbols[level]);
        for (Index i = 0; i < m_width; ++i)
        {
            cost += (residual[i] - image[i]) * (residual[i] - image[i]);
        }
        m_costs(point, level) = cost;
    }
}

inline void
TreeSearch::Descend(Index level, Index point)
{
    const Index rows = level * m_width;
    m_residuals.col(level - 1).head(rows) =
        m_residuals.col(level).head(rows) - m_images.col(level * m_size + point).head(rows);
    m_costsAbove(level - 1) = m_costs(point, level);
}

double
TreeSearch::GetCost(const std::vector<int>& word)
{
    for (Index level = m_costs.cols() - 1; level > 0; --level)
    {
        Expand(level);
        Descend(level, word[m_symbols[level]]);
    }
    Expand(0);
    return m_costs(word[m_symbols[0]], 0);
}

bool
TreeSearch::Run(double radius, int64_t steps, const Visitor& visit)
{
    const Index root = m_costs.cols() - 1;
    Index level = root;
    int64_t taken = 0;
    Expand(level);
    while (level <= root && radius > 0)
    {
        double* costs = m_costs.col(level).data();
        const Index point = std::min_element(costs, costs + m_size) - costs;
        if (!(costs[point] < radius))
        {
            ++level;
            continue;
        }
        if (++taken > steps)
        {
            return false;
        }
        if (taken % LONG_STEPS == 0)
        {
            g_longSteps += LONG_STEPS;
        }
        m_word[m_symbols[level]] = static_cast<int>(point);
        if (level == 0)
        {
            radius = visit(m_word, costs[point]);
        }
        else
        {
            Descend(level, point);
            Expand(--level);
        }
        costs[point] = TAKEN;
    }
    return true;
}

} // namespace ns3::uwb
