// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-gaussian-field.h"

#include "ns3/uwb-vectorised.h"

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr int WAVES = 64; //!< leaves an excess kurtosis of -0.02

UWB_VECTORISED double
SumCosines(const std::array<float, WAVES>& turns)
{
    constexpr int LANES = 8;
    std::array<float, LANES> sums{};
    for (int first = 0; first < WAVES; first += LANES)
    {
        for (int i = 0; i < LANES; ++i)
        {
            // The sine's series, a quarter of a turn on; it is good to 4e-6.
            const float x = static_cast<float>(2 * M_PI) * (0.25F - std::abs(turns[first + i]));
            const float y = x * x;
            sums[i] +=
                x *
                (1 - y * (1 / 6.0F - y * (1 / 120.0F - y * (1 / 5040.0F - y * (1 / 362880.0F)))));
        }
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0);
}

} // namespace

GaussianField::GaussianField(double distanceM, Rng& rng)
{
    for (int i = 0; i < WAVES; ++i)
    {
        // A Gaussian correlation has Rayleigh wave numbers.
        const double first = std::sqrt(rng.Exponential()) / (M_PI * distanceM);
        const double second = std::sqrt(rng.Exponential()) / (M_PI * distanceM);
        m_waves.Add(first, second, rng);
    }
}

double
GaussianField::At(const LinkEnds& ends) const
{
    std::array<float, WAVES> turns;
    m_waves.Find(ends, turns.data());
    return SumCosines(turns) * std::sqrt(2.0 / WAVES);
}

double
GaussianField::GetCorrelation(const Ends& one, const Ends& other, double distanceM)
{
    // The field has no direction.
    const double squareM = std::min(GetSquareM(one[0], other[0]) + GetSquareM(one[1], other[1]),
                                    GetSquareM(one[0], other[1]) + GetSquareM(one[1], other[0]));
    return std::exp(-squareM / std::pow(distanceM, 2));
}

} // namespace ns3::uwb
