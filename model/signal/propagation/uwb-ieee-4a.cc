// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ieee-4a.h"

#include <boost/random/poisson_distribution.hpp>

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

/** Where clusters grow longer with their delay, the last ends before this in 99% of the draws. */
constexpr double GROWING_REACH_NS = 200;

} // namespace

NakagamiTable::NakagamiTable(double mean, double deviation)
{
    // The mixture has no closed form, so each entry is the mean of a run of sorted samples.
    constexpr ptrdiff_t RUN = 16;
    Rng rng(1);
    std::vector<double> powers(SIZE * RUN);
    for (double& power : powers)
    {
        const double m = std::exp(mean + deviation * rng.Normal());
        power = std::max(rng.Gamma(m) / m, 1e-12); // a draw may have only one ray
    }
    std::sort(powers.begin(), powers.end());
    const double unit = std::accumulate(powers.begin(), powers.end(), 0.0) / SIZE;
    for (auto run = powers.begin(); run != powers.end(); run += RUN)
    {
        const auto amplitude =
            static_cast<float>(std::sqrt(std::accumulate(run, run + RUN, 0.0) / unit));
        m_amplitudes.insert(m_amplitudes.end(), {amplitude, -amplitude});
    }
}

double
NakagamiTable::GetQuantile(double probability) const
{
    const double place = probability * (SIZE - 1);
    const size_t below = std::min(static_cast<size_t>(place), SIZE - 2);
    const double low = m_amplitudes[2 * below];
    return low + (place - static_cast<double>(below)) * (m_amplitudes[2 * below + 2] - low);
}

const std::array<Ieee4aModel, 9>&
Ieee4aModel::GetAll()
{
    // Public listings disagree; the manual says which set this is, and how sure each number is.
    // clang-format off
    static const std::array<Ieee4aModel, 9> models{{
        {"4a-CM1", {{3, 0.047, 22.61, 2.75}, {1.54, 0.15, 0.095}, {12.53},
                    {0.67, 0.28}, {43.9, 1.79, 2.22, 1.12}}},
        {"4a-CM2", {{3.5, 0.12, 26.27, 2.93}, {1.77, 0.15, 0.045}, {17.5},
                    {0.69, 0.32}, {48.7, 4.58, 3.51, 1.53}}},
        {"4a-CM3", {{5.4, 0.016, 14.6, 3}, {0.19, 2.97, 0.0184}, {6.4},
                    {0.42, 0.31}, {35.4, 1.63, 1.9, 0.03}}},
        {"4a-CM4", {{}, {}, {11.84, 0, 15.21, 0.86},
                    {0.5, 0.25}, {57.9, 3.07, 3.9, 0.71}}},
        {"4a-CM5", {{13.6, 0.0448, 31.7, 3}, {0.27, 2.41, 0.0078}, {3.7},
                    {0.77, 0.78}, {45.6, 1.76, 0.83, 0.12}}},
        {"4a-CM6", {{10.5, 0.0243, 104.7, 3}, {0.15, 1.13, 0.062}, {9.3},
                    {0.56, 0.25}, {73, 2.5, 2, 0.13}}},
        {"4a-CM7", {{4.75, 0.0709, 13.47, 4.32}, {}, {0.651, 0.926},
                    {0.36, 1.13, 12.99}, {56.7, 1.2, 6, -1.103}}},
        {"4a-CM8", {{}, {}, {85.36, 0, 17.35, 1},
                    {0.3, 1.15}, {56.7, 2.15, 6, -1.427}}},
        {"4a-CM9", {{3.31, 0.0305, 56, 3}, {0.0225, 0.0225, 1}, {0.92},
                    {4.1, 2.5}, {48.96, 1.58, 3.96, 0}}},
    }};
    // clang-format on
    return models;
}

double
Ieee4aModel::Law::GetClusterNepers(double clusterNs, double normal) const
{
    return M_LN10 / 20 * clusters.shadowingDb * normal -
           0.5 * (clusterNs / clusters.decayNs + std::log(GetDecayNs(clusterNs) / profile.decayNs));
}

double
Ieee4aModel::Law::GetRayNepers(double rayNs, double decayNs) const
{
    const double nepers = -0.5 * rayNs / decayNs;
    if (profile.dip == 0)
    {
        return nepers;
    }
    // The first ray stands for half a tap, and so has some power even where the rise is from 0.
    const auto rise = static_cast<float>(std::max(rayNs, TAP_NS / 4) / profile.riseNs);
    return nepers + 0.5 * std::log(1 - static_cast<float>(profile.dip) * std::exp(-rise));
}

double
Ieee4aModel::GetClusterSpanNs() const
{
    return m_law.profile.growth > 0 ? GROWING_REACH_NS : DECAYS * m_law.clusters.decayNs;
}

double
Ieee4aModel::GetReachNs() const
{
    return std::max(GetClusterSpanNs(), DECAYS * m_law.profile.decayNs);
}

double
Ieee4aModel::GetRayRatePerNs() const
{
    const auto [first, second, share] = m_law.gaps;
    return 1 / (m_law.IsDense() ? TAP_NS : share / first + (1 - share) / second);
}

const NakagamiTable&
Ieee4aModel::GetFading(bool first) const
{
    std::call_once(m_tabulated, [this] {
        m_fadings.emplace_back(m_law.fading.mean, m_law.fading.deviation);
        if (m_law.fading.firstM > 0)
        {
            m_fadings.emplace_back(std::log(m_law.fading.firstM), 0);
        }
    });
    return first ? m_fadings.back() : m_fadings.front();
}

const std::vector<Ray>&
Ieee4aModel::DrawRays(uint64_t seed, double horizonNs) const
{
    thread_local std::vector<Ray> buffer;
    std::vector<Ray>& rays = buffer;
    rays.clear();
    const NakagamiTable& firstFading = GetFading(true);
    const NakagamiTable& fading = GetFading(false);
    const Clusters& law = m_law.clusters;
    const auto [firstPerNs, secondPerNs, firstShare] = m_law.gaps;

    Rng clusters(seed);
    Engine counter(clusters.Bits());
    int left = law.mean > 0 ? boost::random::poisson_distribution<int>(law.mean)(counter) : 1;
    double clusterNs = 0;
    while (clusterNs < std::min(GetClusterSpanNs(), horizonNs))
    {
        const double nextNs =
            law.mean > 0 ? clusterNs + clusters.Exponential() / law.ratePerNs : HUGE_VAL;
        const double endNs =
            m_law.profile.growth > 0 ? std::min({nextNs, GROWING_REACH_NS, horizonNs}) : horizonNs;
        const double decayNs = m_law.GetDecayNs(clusterNs);
        const double lastNs = std::min(DECAYS * decayNs, endNs - clusterNs);
        const double clusterNepers = m_law.GetClusterNepers(clusterNs, clusters.Normal());
        Rng rng(clusters.Bits());
        double rayNs = 0;
        for (int i = 0; rayNs < lastNs; ++i)
        {
            const double nepers = clusterNepers + m_law.GetRayNepers(rayNs, decayNs);
            const double faded = (i == 0 ? firstFading : fading).Pick(rng.Bits());
            rays.push_back(
                {clusterNs + rayNs, faded * std::exp(static_cast<float>(nepers)), nepers});
            // A ray lies anywhere in its tap: on a grid, the spectrum would repeat.
            const double uniform = rng.Uniform();
            rayNs = m_law.IsDense() ? (i + 0.5 + uniform) * TAP_NS
                                    : rayNs + rng.Exponential() /
                                                  (uniform < firstShare ? firstPerNs : secondPerNs);
        }
        clusterNs = --left > 0 ? nextNs : HUGE_VAL;
    }
    return rays;
}

} // namespace ns3::uwb
