// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-peaks.h"

#include "ns3/uwb-pulse.h"
#include "ns3/uwb-vectorised.h"

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <cstring>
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

/**
 * \param response has a sample before and after so many, which are a multiple of BLOCK
 * \param strengths takes for each the height of its peak, or 0 if it is no local maximum of the
 * magnitude that reaches a floor \param highest takes the greatest of those in each block
 */
UWB_VECTORISED void
RateSamples(const float* __restrict response,
            size_t samples,
            float floor,
            float* __restrict strengths,
            float* __restrict highest)
{
    for (size_t i = 0; i < samples; ++i)
    {
        const float before = std::abs(response[i]);
        const float top = std::abs(response[i + 1]);
        const float after = std::abs(response[i + 2]);
        // The vertex of the parabola through the three samples. The mask keeps this free of
        // branches.
        const float shift = 0.5F * (after - before) / ((top - before) + (top - after));
        const float height = top + 0.25F * (after - before) * shift;
        int32_t bits = 0;
        std::memcpy(&bits, &height, sizeof(bits));
        bits &= -(static_cast<int32_t>(top >= floor) & static_cast<int32_t>(top > before) &
                  static_cast<int32_t>(top >= after));
        std::memcpy(&strengths[i], &bits, sizeof(bits));
    }
    for (size_t block = 0; block < samples / BLOCK; ++block)
    {
        highest[block] =
            Eigen::Map<const Eigen::Array<float, BLOCK, 1>>(&strengths[block * BLOCK]).maxCoeff();
    }
}

/** \param originNs no later than any ray \return the delays of the strongest peaks that reach a
 * floor and lie a pulse width apart */
std::vector<double>
PickPeaks(const std::vector<Ray>& rays,
          size_t count,
          double originNs,
          double floor,
          const Pulse& pulse)
{
    // Late rays of a tenth of the floor or less do not add up to a peak.
    double lastNs = -HUGE_VAL;
    for (auto ray = rays.rbegin(); ray != rays.rend();
         ++ray) // most lists rise, and the maximum then seldom changes
    {
        if (ray->delayNs > lastNs && std::abs(ray->gain) >= 0.1 * floor)
        {
            lastNs = ray->delayNs;
        }
    }
    const double horizonNs = std::max(originNs, lastNs + pulse.widthNs);

    const Kernels& kernels = GetKernels(pulse);
    const Eigen::Index taps = kernels.rows();
    const size_t blocks =
        (static_cast<size_t>((horizonNs - originNs) / pulse.sampleNs) + taps) / BLOCK + 1;
    const size_t samples = blocks * BLOCK;
    thread_local std::vector<float> room; // it only grows
    room.resize(std::max(room.size(), 2 * samples + 2 + blocks));
    float* const response = room.data();
    float* const strengths = response + samples + 2;
    float* const highest = strengths + samples;
    std::fill(response, strengths, 0.0F);
    const double halvesPerNs = 2 * SUBSTEPS / pulse.sampleNs;
    // Listed first and added afterwards: a branch on each ray's gain would cost more than the list.
    thread_local std::vector<const Ray*> listed;
    listed.resize(std::max(listed.size(), rays.size()));
    const Ray** last = listed.data();
    for (const Ray& ray : rays)
    {
        *last = &ray;
        last += static_cast<int>(ray.delayNs <= horizonNs) &
                static_cast<int>(std::abs(ray.gain) >= WEAKEST_PEAK * floor);
    }
    std::for_each(listed.data(), last, [&](const Ray* ray) {
        const auto fine = static_cast<int64_t>((ray->delayNs - originNs) * halvesPerNs + 1) / 2;
        AddKernel(static_cast<float>(ray->gain),
                  &kernels(0, fine % SUBSTEPS),
                  taps,
                  &response[fine / SUBSTEPS]);
    });
    RateSamples(response, samples, static_cast<float>(floor), strengths, highest);

    std::vector<double> delaysNs;
    delaysNs.reserve(count);
    while (delaysNs.size() < count)
    {
        const float best =
            Eigen::Map<const Eigen::ArrayXf>(highest, static_cast<Eigen::Index>(blocks)).maxCoeff();
        if (best == 0)
        {
            break;
        }
        float* const block = std::find(highest, highest + blocks, best);
        float* const first = strengths + (block - highest) * BLOCK;
        float* const peak = std::find(first, first + BLOCK, best);
        const ptrdiff_t i = peak - strengths + 1;
        const float before = std::abs(response[i - 1]);
        const float top = std::abs(response[i]);
        const float after = std::abs(response[i + 1]);
        const float shift = 0.5F * (after - before) / ((top - before) + (top - after));
        const double delayNs =
            originNs +
            (static_cast<double>(i) + shift - static_cast<double>(taps) / 2) * pulse.sampleNs;
        if (std::all_of(delaysNs.begin(), delaysNs.end(), [&](double takenNs) {
                return std::abs(takenNs - delayNs) >= pulse.widthNs;
            }))
        {
            delaysNs.push_back(delayNs);
        }

        // A vertex is within half a sample of its own, so those so near to one that is taken are
        // too near.
        const ptrdiff_t near =
            !delaysNs.empty() && delaysNs.back() == delayNs
                ? std::max<ptrdiff_t>(static_cast<ptrdiff_t>(pulse.widthNs / pulse.sampleNs) - 2, 0)
                : 0;
        const ptrdiff_t from = std::max<ptrdiff_t>(i - 1 - near, 0);
        const ptrdiff_t end = std::min(i + near, static_cast<ptrdiff_t>(samples));
        std::fill(strengths + from, strengths + end, 0.0F);
        for (ptrdiff_t changed = from / BLOCK; changed * BLOCK < end; ++changed)
        {
            highest[changed] =
                Eigen::Map<const Eigen::Array<float, BLOCK, 1>>(strengths + changed * BLOCK)
                    .maxCoeff();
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
        delaysNs = PickPeaks(rays, count, originNs, floor * strongest, pulse);
        if (static_cast<int>(delaysNs.size()) == count)
        {
            break;
        }
    }
    return delaysNs;
}

} // namespace ns3::uwb
