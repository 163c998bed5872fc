// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-peaks.h"

#include "ns3/uwb-pulse.h"
#include "ns3/uwb-vectorised.h"

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <map>

namespace ns3::uwb
{

namespace
{

constexpr int SUBSTEPS = 64; //!< resolution of a ray's delay within a step of the pulse's samples

constexpr int BLOCK = 16;             //!< samples
constexpr double WEAKEST_PEAK = 0.03; //!< of the floor; weaker ones hardly move a peak
constexpr double KERNEL_WIDTHS = 3;   //!< of the pulse each way, beyond which a ray moves no peak

/** The sampled autocorrelation, as a column for each offset of a ray from the grid. */
using Kernels = Eigen::ArrayXXf;

struct Peak
{
    float strength;
    double delayNs;
};

const Kernels&
GetKernels(const Pulse& pulse)
{
    thread_local std::map<const Pulse*, Kernels> tables;
    Kernels& table = tables[&pulse];
    if (table.size() == 0)
    {
        const double reachNs = std::min(pulse.sharedNoiseNs, KERNEL_WIDTHS * pulse.widthNs);
        const auto half = static_cast<Eigen::Index>(reachNs / pulse.sampleNs) / 8 * 8;
        table =
            Kernels::NullaryExpr(2 * half, SUBSTEPS, [&](Eigen::Index tap, Eigen::Index offset) {
                return static_cast<float>(pulse.Autocorrelate(
                    (static_cast<double>(tap - half) - static_cast<double>(offset) / SUBSTEPS) *
                    pulse.sampleNs));
            });
    }
    return table;
}

/** \param taps a multiple of BLOCK */
UWB_VECTORISED void
AddKernel(float gain, const float* __restrict kernel, Eigen::Index taps, float* __restrict response)
{
    for (Eigen::Index first = 0; first < taps; first += BLOCK)
    {
        for (int i = 0; i < BLOCK; ++i)
        {
            response[first + i] += gain * kernel[first + i];
        }
    }
}

/** \param originNs no later than any ray
 * \return the local maxima of the response's magnitude that reach the floor */
std::vector<Peak>
ListPeaks(const std::vector<Ray>& rays, double originNs, double floor, const Pulse& pulse)
{
    // Late rays of a tenth of the floor or less do not add up to a peak.
    double horizonNs = originNs;
    for (const Ray& ray : rays)
    {
        if (std::abs(ray.gain) >= 0.1 * floor)
        {
            horizonNs = std::max(horizonNs, ray.delayNs + pulse.widthNs);
        }
    }
    const Kernels& kernels = GetKernels(pulse);
    const Eigen::Index taps = kernels.rows();
    std::vector<float> response(static_cast<size_t>((horizonNs - originNs) / pulse.sampleNs) +
                                taps + 2);
    const double halvesPerNs = 2 * SUBSTEPS / pulse.sampleNs;
    for (const Ray& ray : rays)
    {
        if (ray.delayNs <= horizonNs && std::abs(ray.gain) >= WEAKEST_PEAK * floor)
        {
            const auto fine = static_cast<int64_t>((ray.delayNs - originNs) * halvesPerNs + 1) / 2;
            AddKernel(static_cast<float>(ray.gain),
                      &kernels(0, fine % SUBSTEPS),
                      taps,
                      &response[fine / SUBSTEPS]);
        }
    }

    std::vector<Peak> peaks;
    const auto minimum = static_cast<float>(floor);
    for (size_t i = 1; i + 1 < response.size(); ++i)
    {
        // Most stretches hold nothing so strong, which is quick to tell of many samples at once.
        while (i % BLOCK == 0 && i + BLOCK + 1 < response.size() &&
               Eigen::Map<Eigen::Array<float, BLOCK, 1>>(&response[i]).abs().maxCoeff() < minimum)
        {
            i += BLOCK;
        }
        const float top = std::abs(response[i]);
        if (top < minimum)
        {
            continue;
        }
        const float before = std::abs(response[i - 1]);
        const float after = std::abs(response[i + 1]);
        if (top > before && top >= after)
        {
            // The vertex of the parabola through the three samples.
            const float shift = 0.5F * (after - before) / ((top - before) + (top - after));
            peaks.push_back(
                {top + 0.25F * (after - before) * shift,
                 originNs + (static_cast<double>(i) + shift - static_cast<double>(taps) / 2) *
                                pulse.sampleNs});
        }
    }
    return peaks;
}

std::vector<double>
PickApart(std::vector<Peak> peaks, size_t count, double apartNs)
{
    const auto weaker = [](const Peak& a, const Peak& b) { return a.strength < b.strength; };
    std::make_heap(peaks.begin(), peaks.end(), weaker);
    std::vector<double> delaysNs;
    while (!peaks.empty() && delaysNs.size() < count)
    {
        const double delayNs = peaks.front().delayNs;
        std::pop_heap(peaks.begin(), peaks.end(), weaker);
        peaks.pop_back();
        if (std::all_of(delaysNs.begin(), delaysNs.end(), [=](double takenNs) {
                return std::abs(takenNs - delayNs) >= apartNs;
            }))
        {
            delaysNs.push_back(delayNs);
        }
    }
    return delaysNs;
}

} // namespace

std::vector<double>
FindPeaks(const std::vector<Ray>& rays, int count, const Pulse& pulse)
{
    double strongest = 0;
    double originNs = 0;
    for (const Ray& ray : rays)
    {
        strongest = std::max(strongest, std::abs(ray.gain));
        originNs = std::min(originNs, ray.delayNs);
    }
    // Most of the response is far too weak to hold a finger, so look at the top first.
    std::vector<double> delaysNs;
    for (const double floor : {count <= 6 ? 0.3 : 0.2, 0.15, 0.08, 0.04, 0.01, 1e-5})
    {
        // Too few rays of this size, as beside a line of sight, are not worth a look.
        const auto isTall = [least = 0.8 * floor * strongest](const Ray& ray) {
            return std::abs(ray.gain) >= least;
        };
        if (floor > 0.01 && std::count_if(rays.begin(), rays.end(), isTall) < count + count / 2)
        {
            continue;
        }
        delaysNs =
            PickApart(ListPeaks(rays, originNs, floor * strongest, pulse), count, pulse.widthNs);
        if (static_cast<int>(delaysNs.size()) == count)
        {
            break;
        }
    }
    return delaysNs;
}

} // namespace ns3::uwb
