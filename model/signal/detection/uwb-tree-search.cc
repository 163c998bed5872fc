// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tree-search.h"

#include "ns3/uwb-lanes.h"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr int64_t LONG_STEPS = 1 << 16;

std::atomic<uint64_t> g_longSteps = 0;

/** Takes out of a covariance what one coordinate tells of those of the first so many symbols. */
UWB_VECTORISED void
Condition(Matrix& doubt, Index known, const Index* symbols, Index count, Index width)
{
    const double variance = doubt(known, known);
    for (Index i = 0; variance > 0 && i < count; ++i)
    {
        for (Index j = symbols[i] * width; j < (symbols[i] + 1) * width; ++j)
        {
            if (j != known)
            {
                AddMultiple(doubt.col(j).data(),
                            -doubt(j, known) * (1 / variance),
                            doubt.col(known).data(),
                            doubt.rows());
            }
        }
    }
}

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
    Matrix doubt = InvertPositive(form);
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
            Condition(doubt, i, order.data(), end - order.begin(), width);
        }
    }
    return order;
}

} // namespace

TreeSearch::TreeSearch(const Matrix& form, const Matrix& points)
    : m_width(points.rows()),
      m_size(points.cols()),
      m_costs(m_size),
      m_word(form.rows() / m_width)
{
    const std::vector<Index> symbols = OrderSymbols(form, m_width);
    const auto levels = static_cast<Index>(symbols.size());
    std::vector<Index> coordinates(form.rows());
    for (Index i = 0; i < form.rows(); ++i)
    {
        coordinates[i] = symbols[i / m_width] * m_width + i % m_width;
    }
    const Matrix factor =
        CholeskyFactor(Matrix::NullaryExpr(form.rows(), form.rows(), [&](Index i, Index j) {
            return form(coordinates[i], coordinates[j]);
        }));
    m_factor.resize(form.rows(), form.rows());
    for (Index i = 0; i < form.rows(); ++i)
    {
        m_factor.col(coordinates[i]) = factor.col(i);
    }

    m_images.setZero(m_size, form.rows());
    m_entries.reserve(2 * m_size);
    m_starts.reserve(m_size + 1);
    for (Index point = 0; point < m_size; ++point)
    {
        m_starts.push_back(m_entries.size());
        for (Index i = 0; i < m_width; ++i)
        {
            if (points(i, point) == 0)
            {
                continue;
            }
            m_entries.emplace_back(i, points(i, point));
            for (Index first = 0; first < form.rows(); first += m_width)
            {
                for (Index row = first; row <= first + i; ++row)
                {
                    m_images(point, row) += factor(row, first + i) * points(i, point);
                }
            }
        }
    }
    m_starts.push_back(m_entries.size());
    m_levels.reserve(levels);
    for (const Index symbol : symbols)
    {
        m_levels.push_back({symbol});
    }
    m_penalties.setZero(m_size, levels);
    m_residuals.setZero(form.rows(), levels);
    m_branches.resize(m_size * levels);
}

uint64_t
TreeSearch::CountLongSteps()
{
    return g_longSteps;
}

void
TreeSearch::SetCentre(const Column& centre)
{
    m_residuals.rightCols<1>().setZero();
    AddProduct(m_residuals.rightCols<1>(), m_factor, centre);
}

[[gnu::always_inline]] inline void
TreeSearch::Price(Index level)
{
    const double above = m_levels[level].costAbove;
    const double* residual = &m_residuals(level * m_width, level);
    const double* penalties = m_penalties.col(m_levels[level].symbol).data();
    const double* images = m_images.col(level * m_width).data();
    Index point = 0;
    for (; point + 4 <= m_size; point += 4)
    {
        Quad sum{};
        for (Index i = 0; i < m_width; ++i)
        {
            const Quad miss = residual[i] - QuadAt(images + i * m_size + point);
            sum += miss * miss;
        }
        QuadAt(&m_costs(point)) = above + QuadAt(penalties + point) + sum;
    }
    for (; point < m_size; ++point)
    {
        double sum = 0;
        for (Index i = 0; i < m_width; ++i)
        {
            const double miss = residual[i] - images[i * m_size + point];
            sum += miss * miss;
        }
        m_costs(point) = above + penalties[point] + sum;
    }
}

[[gnu::always_inline]] inline void
TreeSearch::Descend(Index level, const Branch& branch)
{
    const Index rows = level * m_width;
    const double* from = m_residuals.col(level).data();
    double* to = m_residuals.col(level - 1).data();
    const auto subtract = [&](Index coordinate, double value) __attribute__((always_inline))
    {
        const double* column = m_factor.col(m_levels[level].symbol * m_width + coordinate).data();
        Index i = 0;
        // Rows beyond the level's are never read, so whole groups of four may run over them.
        for (; i < rows && i + 4 <= m_factor.rows(); i += 4)
        {
            QuadAt(to + i) = QuadAt(from + i) - value * QuadAt(column + i);
        }
        for (; i < rows; ++i)
        {
            to[i] = from[i] - value * column[i];
        }
        from = to;
    };
    for (size_t i = m_starts[branch.point]; i < m_starts[branch.point + 1]; ++i)
    {
        subtract(m_entries[i].first, m_entries[i].second);
    }
    if (from != to)
    {
        subtract(0, 0);
    }
    m_levels[level - 1].costAbove = branch.cost;
}

double
TreeSearch::GetCost(const std::vector<int>& word)
{
    for (Index level = m_residuals.cols() - 1; level > 0; --level)
    {
        Price(level);
        const Index point = word[m_levels[level].symbol];
        Descend(level, {m_costs(point), point});
    }
    Price(0);
    return m_costs(word[m_levels[0].symbol]);
}

void
TreeSearch::SpreadLimits(const Matrix& limits)
{
    for (size_t low = 0, high = m_levels.size() - 1; high > 0; ++low, --high)
    {
        const Index lower = m_levels[low].symbol;
        double limit = m_levels[low].limitBelow;
        for (Index point = 0; point < m_size; ++point)
        {
            limit = std::max(limit, limits(point, lower) - m_penalties(point, lower));
        }
        m_levels[low + 1].limitBelow = limit;
        const Index upper = m_levels[high].symbol;
        m_levels[high - 1].limitAbove =
            std::max(m_levels[high].limitAbove, limits(m_word[upper], upper));
    }
}

UWB_VECTORISED bool
TreeSearch::Walk(double radius, int64_t steps, const Visitor& visit, const Matrix* limits)
{
    const Index root = m_residuals.cols() - 1;
    Index level = root;
    int64_t taken = 0;
    for (bool fresh = true; level <= root && radius > 0;)
    {
        Level& here = m_levels[level];
        Branch* branches = &m_branches[level * m_size];
        if (std::exchange(fresh, false))
        {
            Price(level);
            here.branches = 0;
            for (Index point = 0; point < m_size; ++point)
            {
                branches[here.branches] = {m_costs(point), point};
                here.branches += m_costs(point) < radius ? 1 : 0;
            }
        }
        if (here.branches == 0)
        {
            ++level;
            continue;
        }
        Branch* cheapest = branches;
        for (Branch* other = branches + 1; other < branches + here.branches; ++other)
        {
            cheapest = other->cost < cheapest->cost ? other : cheapest;
        }
        const Branch branch = std::exchange(*cheapest, branches[--here.branches]);
        if (!(branch.cost < radius))
        {
            ++level;
            continue;
        }
        const double limit = limits == nullptr
                                 ? HUGE_VAL
                                 : std::max(here.limitAbove, (*limits)(branch.point, here.symbol));
        if (!(branch.cost < std::max(limit, here.limitBelow)))
        {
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
        m_word[here.symbol] = static_cast<int>(branch.point);
        if (level > 0)
        {
            Descend(level, branch);
            m_levels[--level].limitAbove = limit;
            fresh = true;
            continue;
        }
        radius = visit(m_word, branch.cost);
        if (limits != nullptr)
        {
            SpreadLimits(*limits);
        }
    }
    return true;
}

bool
TreeSearch::Run(double radius, int64_t steps, const Visitor& visit, const Matrix* limits)
{
    if (limits != nullptr)
    {
        SpreadLimits(*limits);
    }
    return Walk(radius, steps, visit, limits);
}

} // namespace ns3::uwb
