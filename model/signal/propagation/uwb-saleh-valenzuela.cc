// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-saleh-valenzuela.h"

namespace ns3::uwb
{

const std::vector<Ray>&
SalehValenzuela::DrawRays(uint64_t seed, double horizonNs) const
{
    const auto [clusterRatePerNs, rayRatePerNs, clusterDecayNs, rayDecayNs] = m_law;
    thread_local std::vector<Ray> buffer;
    std::vector<Ray>& rays = buffer;
    rays.clear();
    const double rayGapNs = 1 / rayRatePerNs;
    const double rayNepersPerNs = 0.5 / rayDecayNs;
    double clusterNs = 0;
    Rng clusters(seed);
    while (clusterNs < std::min(SPAN_DECAYS * clusterDecayNs, horizonNs))
    {
        Rng rng(clusters.Bits());
        const double lastNs = std::min(SPAN_DECAYS * rayDecayNs, horizonNs - clusterNs);
        const double clusterFading = FADING_NEPERS * rng.Normal();
        const double clusterNepers = -0.5 * clusterNs / clusterDecayNs;
        uint64_t signs = 0;
        double rayNs = 0;
        for (int i = 0; rayNs < lastNs; ++i)
        {
            signs = i % 64 == 0 ? rng.Bits() : signs >> 1;
            const double meanNepers = clusterNepers - rayNs * rayNepersPerNs;
            const double nepers = meanNepers + clusterFading + FADING_NEPERS * rng.Normal();
            const double sign = 2.0 * static_cast<int>(signs & 1) - 1;
            rays.push_back(
                {clusterNs + rayNs, sign * std::exp(static_cast<float>(nepers)), meanNepers});
            rayNs += rng.Exponential() * rayGapNs;
        }
        clusterNs += clusters.Exponential() / clusterRatePerNs;
    }
    return rays;
}

} // namespace ns3::uwb
