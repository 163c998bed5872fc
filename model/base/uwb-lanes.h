// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LANES_H
#define UWB_LANES_H

#include "uwb-matrix.h"
#include "uwb-vectorised.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <type_traits>

namespace ns3::uwb
{

// Loops over doubles, four at a time. They are inlined, so that a UWB_VECTORISED caller runs them
// on its own instructions.

/** Four doubles, anywhere in memory. */
using Quad [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;
static_assert(alignof(Quad) == alignof(double) && sizeof(Quad) == 4 * sizeof(double));

/** \return the four doubles from one on */
[[gnu::always_inline]] inline Quad&
QuadAt(double* values)
{
    return *reinterpret_cast<Quad*>(values);
}

/** \return the four doubles from one on */
[[gnu::always_inline]] inline const Quad&
QuadAt(const double* values)
{
    return *reinterpret_cast<const Quad*>(values);
}

/** \return the inner product of so many values; 0 if they are not above 0 */
[[gnu::always_inline]] inline double
Dot(const double* a, const double* b, Index size)
{
    double sum = 0;
    Index i = 0;
    if (size >= 8)
    {
        Quad even{};
        Quad odd{};
        for (; i + 8 <= size; i += 8)
        {
            even += QuadAt(a + i) * QuadAt(b + i);
            odd += QuadAt(a + i + 4) * QuadAt(b + i + 4);
        }
        even += odd;
        sum = (even[0] + even[2]) + (even[1] + even[3]);
    }
    for (; i < size; ++i)
    {
        sum += a[i] * b[i];
    }
    return sum;
}

/** Adds a multiple of so many values to others. */
[[gnu::always_inline]] inline void
AddMultiple(double* sum, double factor, const double* values, Index size)
{
    Index i = 0;
    for (; i + 4 <= size; i += 4)
    {
        QuadAt(sum + i) += factor * QuadAt(values + i);
    }
    for (; i < size; ++i)
    {
        sum[i] += factor * values[i];
    }
}

/** Replaces each x, from -700 to 0, with exp(x), right to 1e-13. */
[[gnu::always_inline]] inline void
Exponentiate(Quad& x)
{
    using Bits = uint64_t __attribute__((vector_size(32)));
    constexpr double ROUNDER = 0x1.8p52; // leaves a whole number in the lowest bits
    const Quad rounded = x * M_LOG2E + ROUNDER;
    const Quad r = x - (rounded - ROUNDER) * M_LN2;
    const Quad r2 = r * r;
    const Quad r4 = r2 * r2;
    const Quad low = (1 + r) + r2 * (1.0 / 2 + r * (1.0 / 6));
    const Quad middle = (1.0 / 24 + r * (1.0 / 120)) + r2 * (1.0 / 720 + r * (1.0 / 5040));
    const Quad high =
        (1.0 / 40320 + r * (1.0 / 362880)) + r2 * (1.0 / 3628800 + r * (1.0 / 39916800));
    x = (low + r4 * (middle + r4 * high)) *
        reinterpret_cast<Quad>((reinterpret_cast<Bits>(rounded) + 1023) << 52);
}

/** Weighted columns. */
struct Combination
{
    const double* columns; //!< the first entry of the first
    Index stride;          //!< from each to the next
    const double* weights; //!< those that are 0 cost next to nothing
    Index count;

    /** Adds so many of their rows to a sum. */
    [[gnu::always_inline]] void AddTo(double* sum, Index rows) const
    {
        using Wide = double __attribute__((vector_size(32)));
        std::array<Term, 64> terms; // NOLINT(cppcoreguidelines-pro-type-member-init)
        for (Index k = 0; k < count;)
        {
            Term* end = terms.data();
            for (const Index last = std::min<Index>(count, k + terms.size()); k < last; ++k)
            {
                *end = {weights[k], columns + k * stride};
                end += weights[k] != 0 ? 1 : 0;
            }
            if (end != terms.data())
            {
                Index row = AddGroups<Wide, 8>(terms.data(), end, sum, 0, rows);
                row = AddGroups<Wide, 4>(terms.data(), end, sum, row, rows);
                row = AddGroups<Wide, 2>(terms.data(), end, sum, row, rows);
                row = AddGroups<Wide, 1>(terms.data(), end, sum, row, rows);
                AddGroups<double, 1>(terms.data(), end, sum, row, rows);
            }
        }
    }

  private:
    struct Term
    {
        double weight;
        const double* column;
    };

    /** Adds as many groups of so many registers as fit. \return the first row that is left */
    template <class Register, int SIZE>
    [[gnu::always_inline]] static Index AddGroups(const Term* begin,
                                                  const Term* end,
                                                  double* sum,
                                                  Index row,
                                                  Index rows)
    {
        constexpr Index STEP = std::is_same_v<Register, double> ? 1 : 4;
        for (; row + SIZE * STEP <= rows; row += SIZE * STEP)
        {
            Register sums[SIZE] = {};
            Register next;
            for (const Term* term = begin; term != end; ++term)
            {
#pragma GCC unroll 8
                for (int i = 0; i < SIZE; ++i)
                {
                    __builtin_memcpy(&next, term->column + row + i * STEP, sizeof(next));
                    sums[i] += term->weight * next;
                }
            }
#pragma GCC unroll 8
            for (int i = 0; i < SIZE; ++i)
            {
                __builtin_memcpy(&next, sum + row + i * STEP, sizeof(next));
                next += sums[i];
                __builtin_memcpy(sum + row + i * STEP, &next, sizeof(next));
            }
        }
        return row;
    }
};

} // namespace ns3::uwb

#endif // UWB_LANES_H
