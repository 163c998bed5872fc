// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pam-search.h"

#include "uwb-vectorised.h"

#include <algorithm>
#include <array>

namespace ns3::uwb
{

namespace
{

constexpr int LANES = 4;
constexpr int MOST_SYMBOLS = 36;
constexpr int MOST_AMPLITUDES = 8;
constexpr int MOST_NODES = 1024; //!< at one level

constexpr double GROWTH =
    1.25; //!< of the reach, from the sent word's mean cost until it holds a word
constexpr double MOST_TRACE = 1e7; //!< of G; beyond it, the inverse has too few digits

using Lanes = double __attribute__((vector_size(LANES * sizeof(double))));

/** A column of so many groups of lanes. */
template <int GROUPS>
struct alignas(sizeof(Lanes)) Padded
{
    double operator[](int i) const
    {
        return values[i];
    }

    double& operator[](int i)
    {
        return values[i];
    }

    /** Sets this to one column plus a multiple of another. */
    [[gnu::always_inline]] void SetSum(const Padded& base, double factor, const Padded& other)
    {
        for (int i = 0; i < GROUPS; ++i)
        {
            Lanes sum;
            Lanes step;
            __builtin_memcpy(&sum, &base.values[i * LANES], sizeof(sum));
            __builtin_memcpy(&step, &other.values[i * LANES], sizeof(step));
            sum += factor * step;
            __builtin_memcpy(&values[i * LANES], &sum, sizeof(sum));
        }
    }

    std::array<double, size_t{GROUPS} * LANES> values;
};

/**
 * With P the inverse of G + aI, the metric is that of a Gaussian with the mean P z and the
 * covariance P, less a |x|^2. Each level of the tree decides the symbol that the earlier ones leave
 * least in doubt, and moves the means of the others by its surprise; so at a leaf, the means are
 * the word. The tree is searched a whole level at a time, which leaves the processor no branches to
 * guess.
 */
template <int GROUPS>
class PamSearch final : public Detector
{
  public:
    PamSearch(const Matrix& gram, const Constellation& constellation)
        : m_gram(gram),
          m_constellation(constellation),
          m_size(static_cast<int>(gram.rows())),
          m_points(constellation.GetPoints().data()),
          m_top(constellation.GetSize() - 1),
          m_load(m_top == 1 ? 1 : 0.5), // it costs nothing where all points have one energy

          m_best(m_size)
    {
        Factorise();
    }

    const std::vector<int>& Decide(const Column& matched, Rng& rng) override
    {
        return Search(matched.data()) ? m_best : GetGeneral().Decide(matched, rng);
    }

    bool Confirms(const Column& matched, const std::vector<int>& word, Rng& rng) override
    {
        return Search(matched.data()) ? m_best == word : GetGeneral().Confirms(matched, word, rng);
    }

  private:
    static constexpr int MOST = GROUPS * LANES;
    using Vector = Padded<GROUPS>;

    struct Level
    {
        int symbol;
        double weight; //!< one over the variance that is left of it
        double slope;  //!< from its mean to the place, among the amplitudes, of the cheapest
    };

    struct Branch
    {
        double cost;
        double surprise;
        int parent;
    };

    /** A node on the path that takes the cheapest point at every level. */
    struct Step
    {
        Vector means;
        double above; //!< the cost of the earlier levels
        double rival; //!< that of its second-best branch
    };

    /** The nodes of two levels in turn. */
    struct Frontier
    {
        std::array<std::array<Vector, MOST_NODES>, 2> means;
        std::array<std::array<Branch, MOST_NODES + MOST_AMPLITUDES>, 2> branches;
    };

    double GetCost(const Level& level, double mean, double x) const
    {
        return level.weight * (x - mean) * (x - mean) +
               m_load * (m_points[m_top] * m_points[m_top] - x * x);
    }

    SphereSearch& GetGeneral()
    {
        if (!m_general)
        {
            m_general = std::make_unique<SphereSearch>(m_gram, m_constellation);
        }
        return *m_general;
    }

    UWB_VECTORISED void Factorise()
    {
        for (int j = 0; j < m_size; ++j)
        {
            m_inverse[j] = {};
            for (int i = 0; i < m_size; ++i)
            {
                m_inverse[j][i] = m_gram(i, j);
            }
            m_inverse[j][j] += m_load;
        }
        // Gauss-Jordan elimination in place, by columns.
        for (int k = 0; k < m_size; ++k)
        {
            const double pivot = 1 / m_inverse[k][k];
            Vector column = m_inverse[k];
            column[k] -= 1;
            m_inverse[k] = {};
            m_inverse[k][k] = 1;
            for (int j = 0; j < m_size; ++j)
            {
                m_inverse[j].SetSum(m_inverse[j], -pivot * m_inverse[j][k], column);
            }
        }

        std::array<Vector, MOST> doubt;
        std::array<int, MOST> order;
        for (int j = 0; j < m_size; ++j)
        {
            doubt[j] = m_inverse[j];
            order[j] = j;
        }
        const double spacing = m_points[1] - m_points[0];
        for (int level = 0; level < m_size; ++level)
        {
            int surest = level;
            double least = HUGE_VAL;
            for (int i = level; i < m_size; ++i)
            {
                const double variance = doubt[order[i]][order[i]];
                surest = variance < least ? i : surest;
                least = std::min(least, variance);
            }
            std::swap(order[level], order[surest]);
            const int symbol = order[level];
            m_levels[level] = {symbol,
                               1 / least,
                               1 / (spacing * std::max(1 - m_load * least, 1e-12))};
            m_pulls[level].SetSum({}, m_levels[level].weight, doubt[symbol]);
            for (int i = level + 1; i < m_size; ++i)
            {
                Vector& other = doubt[order[i]];
                other.SetSum(other, -other[symbol], m_pulls[level]);
            }
        }
    }

    /** Sets m_best. \return false if the tree is too wide */
    UWB_VECTORISED bool Search(const double* matched)
    {
        std::array<Step, MOST> path;
        Vector means{};
        for (int j = 0; j < m_size; ++j)
        {
            means.SetSum(means, matched[j], m_inverse[j]);
        }

        // That path's word is the answer, unless a branch off it is cheap enough.
        const double spacing = m_points[1] - m_points[0];
        const double top = m_top;
        double cost = 0;
        double rival = HUGE_VAL;
        for (int i = 0; i < m_size; ++i)
        {
            const Level& level = m_levels[i];
            const double mean = means[level.symbol];
            const double place =
                std::min(std::max(mean * level.slope + 0.5 * top, 0.25), top - 0.25);
            const double nearest = std::nearbyint(place);
            const double x = m_points[0] + spacing * nearest;
            m_best[level.symbol] = static_cast<int>(nearest);
            path[i] = {means,
                       cost,
                       cost + GetCost(level, mean, x + std::copysign(spacing, place - nearest))};
            rival = std::min(rival, path[i].rival);
            cost += GetCost(level, mean, x);
            means.SetSum(means, x - mean, m_pulls[i]);
        }
        double reach = std::max(GROWTH * rival,
                                m_size * (1 + m_load * (m_points[m_top] * m_points[m_top] - 1)));
        for (double searched = rival; searched < cost; reach *= GROWTH)
        {
            searched = std::min(reach, cost);
            if (const int leaves = m_top == 3 ? Sweep<4>(path, searched) : Sweep<0>(path, searched);
                leaves != 0)
            {
                return leaves > 0;
            }
        }
        return true;
    }

    /** Sets m_best to the cheapest word off the path and within a reach, if there is one. \return
     * how many there are; -1 if the tree is too wide */
    template <int POINTS> // or 0 for any number
    [[gnu::always_inline]] int Sweep(const std::array<Step, MOST>& path, double reach)
    {
        thread_local const std::unique_ptr<Frontier> storage(new Frontier); // not filled with zeros
        Frontier& frontier = *storage;

        std::array<double, MOST_AMPLITUDES> points{};
        std::array<double, MOST_AMPLITUDES> penalties{};
        for (int point = 0; point < (POINTS > 0 ? POINTS : m_top + 1); ++point)
        {
            points[point] = m_points[point];
            penalties[point] = GetCost({}, 0, m_points[point]);
        }
        int count = 0;
        for (int i = 0; i < m_size; ++i)
        {
            if (count == 0 && !(path[i].rival < reach))
            {
                continue;
            }
            const Level level = m_levels[i];
            auto& parents = frontier.means[i % 2];
            auto& branches = frontier.branches[1 - i % 2];
            int kept = 0;
            const auto expand = [&](int parent, double above, int taken)
                __attribute__((always_inline))
            {
                const double mean = parents[parent][level.symbol];
                for (int point = 0; point < (POINTS > 0 ? POINTS : m_top + 1); ++point)
                {
                    const double surprise = points[point] - mean;
                    const double cost =
                        above + (level.weight * surprise * surprise + penalties[point]);
                    branches[kept] = {cost, surprise, parent};
                    kept += static_cast<int>(cost < reach) & static_cast<int>(point != taken);
                }
            };
            parents[count] = path[i].means;
            expand(count, path[i].above, m_best[level.symbol]);
            for (int parent = 0; parent < count; ++parent)
            {
                expand(parent, frontier.branches[i % 2][parent].cost, -1);
                if (kept >= MOST_NODES)
                {
                    return -1;
                }
            }
            const Vector pull = m_pulls[i];
            for (count = 0; count < kept; ++count)
            {
                frontier.means[1 - i % 2][count].SetSum(parents[branches[count].parent],
                                                        branches[count].surprise,
                                                        pull);
            }
        }
        const auto& leaves = frontier.branches[m_size % 2];
        const auto best =
            std::min_element(leaves.begin(),
                             leaves.begin() + count,
                             [](const Branch& a, const Branch& b) { return a.cost < b.cost; });
        for (int j = 0; count > 0 && j < m_size; ++j)
        {
            m_best[j] = static_cast<int>(
                std::floor((frontier.means[m_size % 2][best - leaves.begin()][j] - m_points[0]) /
                               (m_points[1] - m_points[0]) +
                           0.5));
        }
        return count;
    }

    std::array<Vector, MOST> m_inverse;
    std::array<Vector, MOST> m_pulls; //!< by level, what its surprise adds to every mean
    std::array<Level, MOST> m_levels;
    const Matrix& m_gram;
    const Constellation& m_constellation;
    int m_size;
    const double* m_points;
    int m_top;     //!< the last of those
    double m_load; //!< a
    std::vector<int> m_best;
    std::unique_ptr<SphereSearch> m_general;
};

/** \return the search with the fewest of these groups that hold the symbols */
template <int GROUPS, int... MORE>
std::unique_ptr<Detector>
MakePamSearch(const Matrix& gram, const Constellation& constellation)
{
    if constexpr (sizeof...(MORE) > 0)
    {
        if (gram.rows() > Index{GROUPS} * LANES)
        {
            return MakePamSearch<MORE...>(gram, constellation);
        }
    }
    return std::make_unique<PamSearch<GROUPS>>(gram, constellation);
}

} // namespace

std::unique_ptr<Detector>
MakeMlDetector(const Matrix& gram, const Constellation& constellation)
{
    if (constellation.GetDimension() > 1 || constellation.GetSize() > MOST_AMPLITUDES ||
        gram.rows() > MOST_SYMBOLS || gram.trace() > MOST_TRACE)
    {
        return std::make_unique<SphereSearch>(gram, constellation);
    }
    return MakePamSearch<1, 2, 3, 4, MOST_SYMBOLS / LANES>(gram, constellation);
}

} // namespace ns3::uwb
