// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-multipath-model.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

const std::vector<MultipathModel>&
GetModels()
{
    static const std::vector<MultipathModel> models{
        {"CM1", 0.0233, 2.5, 7.1, 4.3},
        {"CM2", 0.4, 0.5, 5.5, 6.7},
        {"CM3", 0.0667, 2.1, 14, 7.9},
        {"CM4", 0.0667, 2.1, 24, 12},
    };
    return models;
}

} // namespace

Multipath
MultipathModel::Draw(Rng& rng) const
{
    return Multipath(DrawRays(rng.Bits()));
}

const std::vector<Ray>&
MultipathModel::DrawRays(uint64_t seed, double horizonNs) const
{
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

std::vector<std::string>
GetMultipathModelNames()
{
    std::vector<std::string> names;
    for (const auto& model : GetModels())
    {
        names.push_back(model.name);
    }
    return names;
}

const MultipathModel&
GetMultipathModel(const std::string& name)
{
    for (const auto& model : GetModels())
    {
        if (model.name == name)
        {
            return model;
        }
    }
    throw InputError(DescribeUnknown("channel model", name, GetMultipathModelNames()));
}

} // namespace ns3::uwb
