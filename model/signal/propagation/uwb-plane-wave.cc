// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plane-wave.h"

#include "ns3/uwb-vectorised.h"

#include <cstring>
#include <numeric>
#include <stdexcept>

namespace ns3::uwb
{

namespace
{

using Factors = std::array<std::vector<double>, 3>;

/** \return a uniform azimuth, with a z that makes climbing as telling as walking */
Point
DrawDirection(Rng& rng)
{
    const double azimuth = 2 * M_PI * rng.Uniform();
    return {std::cos(azimuth), std::sin(azimuth), std::cos(2 * M_PI * rng.Uniform())};
}

/** Adding this rounds to a whole number, which then stands in the low bits. */
constexpr double ROUNDER = 0x1.8p52;

/** Calls a function with each wave's index and its turns. */
template <class Visit>
[[gnu::always_inline]] inline void
VisitTurns(const Factors& common,
           const Factors& opposed,
           const std::vector<double>& starts,
           const LinkEnds& ends,
           const Visit& visit)
{
    const bool flat = ends.sum[2] == 0 && ends.difference[2] == 0; // which leaves less to read
    const auto dot = [flat](const Factors& factors, size_t i, const Point& point) {
        const double level = factors[0][i] * point[0] + factors[1][i] * point[1];
        return flat ? level : level + factors[2][i] * point[2];
    };
    for (size_t i = 0; i < starts.size(); ++i)
    {
        visit(i, starts[i] + dot(common, i, ends.sum) + std::abs(dot(opposed, i, ends.difference)));
    }
}

UWB_VECTORISED void
FindTurns(const Factors& common,
          const Factors& opposed,
          const std::vector<double>& starts,
          const LinkEnds& ends,
          float* __restrict shares)
{
    VisitTurns(common, opposed, starts, ends, [shares](size_t i, double turns) {
        shares[i] = static_cast<float>(turns - (turns + ROUNDER - ROUNDER));
    });
}

UWB_VECTORISED void
FindPhases(const Factors& common,
           const Factors& opposed,
           const std::vector<double>& starts,
           const uint32_t* salts,
           const LinkEnds& ends,
           PlaneWaves::Phases& __restrict phases)
{
    VisitTurns(common, opposed, starts, ends, [&phases, salts](size_t i, double turns) {
        const double rounded = turns + ROUNDER;
        phases.turns[i] = static_cast<float>(turns - (rounded - ROUNDER));
        uint64_t whole = 0;
        std::memcpy(&whole, &rounded, sizeof(whole));

        // Scramble() in 32 bits, which vector instructions can multiply.
        uint32_t bits =
            salts[i] + static_cast<uint32_t>(whole) * static_cast<uint32_t>(GOLDEN >> 32);
        bits = (bits ^ bits >> 16) * 0x85ebca6b;
        bits = (bits ^ bits >> 13) * 0xc2b2ae35;
        phases.bits[i] = bits ^ bits >> 16;
    });
}

} // namespace

void
PlaneWaves::Add(double firstTurnsPerM, double secondTurnsPerM, Rng& rng)
{
    if (GetSize() == MAX_SIZE)
    {
        throw std::length_error("a multipath model has too many rays in a cluster");
    }
    const Point u = DrawDirection(rng);
    const Point v = DrawDirection(rng);
    for (size_t axis = 0; axis < u.size(); ++axis)
    {
        m_common[axis].push_back((firstTurnsPerM * u[axis] + secondTurnsPerM * v[axis]) / 2);
        m_opposed[axis].push_back((firstTurnsPerM * u[axis] - secondTurnsPerM * v[axis]) / 2);
    }
    m_starts.push_back(rng.Uniform());
    m_salts.push_back(static_cast<uint32_t>(rng.Bits()));
}

void
PlaneWaves::Find(const LinkEnds& ends, Phases& phases) const
{
    FindPhases(m_common, m_opposed, m_starts, m_salts.data(), ends, phases);
}

void
PlaneWaves::Find(const LinkEnds& ends, float* turns) const
{
    FindTurns(m_common, m_opposed, m_starts, ends, turns);
}

std::array<Point, 2>
PlaneWaves::GetGradients(size_t wave, const LinkEnds& ends) const
{
    const Point common{m_common[0][wave], m_common[1][wave], m_common[2][wave]};
    const Point opposed{m_opposed[0][wave], m_opposed[1][wave], m_opposed[2][wave]};
    const double side = std::copysign(
        1,
        std::inner_product(opposed.begin(), opposed.end(), ends.difference.begin(), 0.0));
    return {AddScaled(common, side, opposed), AddScaled(common, -side, opposed)};
}

} // namespace ns3::uwb
