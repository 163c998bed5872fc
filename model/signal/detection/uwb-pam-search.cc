// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pam-search.h"

#include "ns3/uwb-vectorised.h"

#include <algorithm>
#include <array>

namespace ns3::uwb
{

namespace
{

constexpr int LANES = 4;
constexpr int MAX_SYMBOLS = 36;
constexpr int MAX_AMPLITUDES = 8;
constexpr int MAX_NODES = 1024; //!< at one level

constexpr double GROWTH =
    1.25; //!< of the reach, from the sent word's mean cost until it holds a word
constexpr double MAX_TRACE = 1e7; //!< of G; beyond it, the inverse has too few digits

using Lanes = double __attribute__((vector_size(LANES * sizeof(double))));
using LaneBits = uint64_t __attribute__((vector_size(sizeof(Lanes))));

constexpr uint32_t WORD_BITS = 64;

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
 * least in doubt, and conditions the other symbols on this one; so at a leaf, the means are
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
        for (int i = 0; i < MAX_AMPLITUDES; ++i)
        {
            m_lanePoints[i / LANES][i % LANES] = i <= m_top ? m_points[i] : 0;
            m_penalties[i / LANES][i % LANES] = i <= m_top ? GetCost({}, 0, m_points[i]) : HUGE_VAL;
        }
        Factorise();
    }

    const std::vector<int>& Decide(const Column& matched, Rng& rng) override
    {
        return Search(matched.data()) ? m_best : GetGeneral().Decide(matched, rng);
    }

    std::optional<bool> Confirms(const Column& matched,
                                 const std::vector<int>& word,
                                 int effort,
                                 Rng& rng) override
    {
        return effort == 0 && Search(matched.data())
                   ? m_best == word
                   : GetGeneral().Confirms(matched, word, effort, rng);
    }

  private:
    static constexpr int MAX_SIZE = GROUPS * LANES;
    using Vector = Padded<GROUPS>;

    enum class Found
    {
        NOTHING,
        WORD,
        TOO_WIDE
    };

    struct Level
    {
        int symbol;
        double weight; //!< one over the variance that is left of it
        double slope;  //!< from its mean to the place, among the amplitudes, of the cheapest
    };

    /** A node on the path that takes the cheapest point at every level. */
    struct Step
    {
        Vector means;
        double above; //!< the cost of the earlier levels
        double rival; //!< that of its second-best branch
    };

    /** The nodes of one level, each with a branch for every point. */
    struct Frontier
    {
        static constexpr size_t BRANCHES = size_t{MAX_NODES} * MAX_AMPLITUDES;

        std::array<Vector, MAX_NODES> means;
        alignas(sizeof(Lanes)) std::array<double, BRANCHES> costs;
        alignas(sizeof(Lanes)) std::array<double, BRANCHES> surprises;
        std::array<uint64_t, BRANCHES / WORD_BITS> kept; //!< a bit for each branch within reach
        uint32_t words;                                  //!< of those, that are in use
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

        std::array<Vector, MAX_SIZE> doubt;
        std::array<int, MAX_SIZE> order;
        for (int j = 0; j < m_size; ++j)
        {
            doubt[j] = m_inverse[j];
            order[j] = j;
        }
        const double spacing = m_points[1] - m_points[0];
        for (int level = 0; level < m_size; ++level)
        {
            int surest = level;
            double minimum = HUGE_VAL;
            for (int i = level; i < m_size; ++i)
            {
                const double variance = doubt[order[i]][order[i]];
                surest = variance < minimum ? i : surest;
                minimum = std::min(minimum, variance);
            }
            std::swap(order[level], order[surest]);
            const int symbol = order[level];
            m_levels[level] = {symbol,
                               1 / minimum,
                               1 / (spacing * std::max(1 - m_load * minimum, 1e-12))};
            m_regressions[level].SetSum({}, m_levels[level].weight, doubt[symbol]);
            for (int i = level + 1; i < m_size; ++i)
            {
                Vector& other = doubt[order[i]];
                other.SetSum(other, -other[symbol], m_regressions[level]);
            }
        }
    }

    /** Sets m_best. \return false if the tree is too wide */
    UWB_VECTORISED bool Search(const double* matched)
    {
        std::array<Step, MAX_SIZE> path;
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
        double mean = means[m_levels[0].symbol];
        for (int i = 0; i < m_size; ++i)
        {
            const Level& level = m_levels[i];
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
            // The next level need not wait for all the means.
            const double surprise = x - mean;
            const int next = m_levels[std::min(i + 1, m_size - 1)].symbol;
            mean = means[next] + surprise * m_regressions[i][next];
            means.SetSum(means, surprise, m_regressions[i]);
        }
        double reach = std::max(GROWTH * rival,
                                m_size * (1 + m_load * (m_points[m_top] * m_points[m_top] - 1)));
        for (double searched = rival; searched < cost; reach *= GROWTH)
        {
            searched = std::min(reach, cost);
            const Found found = m_top < LANES ? Sweep<LANES>(path, searched)
                                              : Sweep<MAX_AMPLITUDES>(path, searched);
            if (found != Found::NOTHING)
            {
                return found == Found::WORD;
            }
        }
        return true;
    }

    /** Sets m_best to the cheapest word off the path and within a reach, if there is one. */
    template <uint32_t PLACES> // for a node's branches
    [[gnu::always_inline]] Found Sweep(const std::array<Step, MAX_SIZE>& path, double reach)
    {
        constexpr uint32_t WORD_NODES = WORD_BITS / PLACES;
        auto& frontiers = GetFrontiers();
        int first = 0;
        while (first + 1 < m_size && !(path[first].rival < reach))
        {
            ++first;
        }
        frontiers[1 - first % 2].words = 0;
        for (int i = first; i < m_size; ++i)
        {
            const Level level = m_levels[i];
            const Frontier& above = frontiers[1 - i % 2];
            Frontier& here = frontiers[i % 2];
            uint32_t node = 0;
            LaneBits kept{};
            // Branches are marked and not packed, so no store waits for a comparison.
            const auto expand = [&](double mean, double cost) __attribute__((always_inline))
            {
                for (uint32_t group = 0; group < PLACES / LANES; ++group)
                {
                    const Lanes surprises = m_lanePoints[group] - mean;
                    const Lanes costs =
                        cost + (level.weight * surprises * surprises + m_penalties[group]);
                    const uint32_t branch = node * PLACES + group * LANES;
                    __builtin_memcpy(&here.surprises[branch], &surprises, sizeof(Lanes));
                    __builtin_memcpy(&here.costs[branch], &costs, sizeof(Lanes));
                    kept |= reinterpret_cast<LaneBits>(costs < reach) &
                            (LaneBits{1, 2, 4, 8} << branch % WORD_BITS);
                }
                ++node;
            };
            const auto flush = [&]() __attribute__((always_inline))
            {
                here.words = (node + WORD_NODES - 1) / WORD_NODES;
                here.kept[here.words - 1] = (kept[0] | kept[1]) | (kept[2] | kept[3]);
                kept = LaneBits{};
            };

            here.means[0] = path[i].means;
            expand(path[i].means[level.symbol], path[i].above);
            const Vector pull = m_regressions[std::max(i - 1, 0)];
            const double ownPull = pull[level.symbol];
            for (uint32_t word = 0; word < above.words; ++word)
            {
                for (uint64_t bits = above.kept[word]; bits != 0; bits &= bits - 1)
                {
                    if (node % WORD_NODES == 0)
                    {
                        if (node == MAX_NODES)
                        {
                            return Found::TOO_WIDE;
                        }
                        flush();
                    }
                    const uint32_t branch = word * WORD_BITS + __builtin_ctzll(bits);
                    const Vector& parent = above.means[branch / PLACES];
                    const double surprise = above.surprises[branch];
                    const double mean = parent[level.symbol] + surprise * ownPull;
                    here.means[node].SetSum(parent, surprise, pull);
                    expand(mean, above.costs[branch]);
                }
            }
            flush();
            here.kept[0] &= ~(uint64_t{1} << m_best[level.symbol]); // the path itself
        }
        return TakeBest(frontiers[(m_size - 1) % 2], PLACES);
    }

    /** Sets m_best to the cheapest leaf, if there is one. */
    [[gnu::always_inline]] Found TakeBest(const Frontier& last, uint32_t places)
    {
        double minimum = HUGE_VAL;
        uint32_t best = 0;
        for (uint32_t word = 0; word < last.words; ++word)
        {
            for (uint64_t bits = last.kept[word]; bits != 0; bits &= bits - 1)
            {
                const uint32_t branch = word * WORD_BITS + __builtin_ctzll(bits);
                best = last.costs[branch] < minimum ? branch : best;
                minimum = std::min(minimum, last.costs[branch]);
            }
        }
        if (minimum == HUGE_VAL)
        {
            return Found::NOTHING;
        }
        Vector leaf;
        leaf.SetSum(last.means[best / places], last.surprises[best], m_regressions[m_size - 1]);
        const double perSpacing = 1 / (m_points[1] - m_points[0]);
        for (int j = 0; j < m_size; ++j)
        {
            m_best[j] = static_cast<int>(std::nearbyint((leaf[j] - m_points[0]) * perSpacing));
        }
        return Found::WORD;
    }

    /** \return room for two levels in turn */
    static std::array<Frontier, 2>& GetFrontiers()
    {
        // Not make_unique, which would fill it with zeros.
        thread_local const std::unique_ptr<std::array<Frontier, 2>> storage(
            new std::array<Frontier, 2>);
        return *storage;
    }

    alignas(sizeof(Lanes)) std::array<Lanes, MAX_AMPLITUDES / LANES> m_lanePoints{};
    alignas(sizeof(Lanes))
        std::array<Lanes,
                   MAX_AMPLITUDES / LANES> m_penalties{}; //!< infinite where there is no point
    std::array<Vector, MAX_SIZE> m_inverse;
    std::array<Vector, MAX_SIZE>
        m_regressions; //!< by level, the regression of every mean on its symbol
    std::array<Level, MAX_SIZE> m_levels;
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
    if (constellation.GetDimension() > 1 || constellation.GetSize() > MAX_AMPLITUDES ||
        gram.rows() > MAX_SYMBOLS || gram.trace() > MAX_TRACE)
    {
        return std::make_unique<SphereSearch>(gram, constellation);
    }
    return MakePamSearch<1, 2, 3, 4, MAX_SYMBOLS / LANES>(gram, constellation);
}

} // namespace ns3::uwb
