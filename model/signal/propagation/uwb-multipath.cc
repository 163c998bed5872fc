// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-multipath.h"

#include "uwb-peaks.h"

#include <Eigen/Core>

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

size_t
BinOf(double delayNs)
{
    return static_cast<size_t>(static_cast<int>(delayNs / PULSE_WIDTH_NS));
}

/** \return four results from 0, each over a quarter of the rays, which do not wait for one another
 */
template <class Step>
Eigen::Array4d
Reduce(const std::vector<Ray>& rays, size_t count, Step step)
{
    Eigen::Array4d results = Eigen::Array4d::Zero();
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
    {
        for (int j = 0; j < 4; ++j)
        {
            results(j) = step(results(j), rays[i + j]);
        }
    }
    for (; i < count; ++i)
    {
        results(0) = step(results(0), rays[i]);
    }
    return results;
}

} // namespace

Multipath::Multipath(const std::vector<Ray>& rays)
    : Multipath(rays, rays.size())
{
}

Multipath::Multipath(const std::vector<Ray>& rays, size_t count)
{
    const double energy = Reduce(rays, count, [](double sum, const Ray& ray) {
                              return sum + ray.gain * ray.gain;
                          }).sum();
    Take(rays, count, 1 / std::sqrt(energy));
}

Multipath::Multipath(const std::vector<Ray>& paths,
                     double meanEnergy,
                     std::vector<std::complex<double>> bandGains)
    : m_meanEnergy(meanEnergy),
      m_bandGains(std::move(bandGains))
{
    Take(paths, paths.size(), 1);
}

std::vector<double>
Multipath::GetMeanPowers() const
{
    std::vector<double> powers(m_rays.size());
    std::transform(m_rays.begin(), m_rays.end(), powers.begin(), [](const Ray& ray) {
        return std::exp(2 * ray.meanNepers);
    });
    const double scale = m_meanEnergy / std::accumulate(powers.begin(), powers.end(), 0.0);
    for (double& power : powers)
    {
        power *= scale;
    }
    return powers;
}

void
Multipath::Take(const std::vector<Ray>& rays, size_t count, double scale)
{
    m_rays.resize(count);
    m_spanNs = Reduce(rays, count, [](double maximum, const Ray& ray) {
                   return std::max(maximum, ray.delayNs);
               }).maxCoeff();
    m_startNs = Reduce(rays, count, [](double minimum, const Ray& ray) {
                    return std::min(minimum, ray.delayNs);
                }).minCoeff();

    // A counting sort: filling each bin from its end leaves its start behind.
    m_binStarts.assign(BinOf(m_spanNs - m_startNs) + 2, 0);
    for (size_t i = 0; i < count; ++i)
    {
        ++m_binStarts[BinOf(rays[i].delayNs - m_startNs)];
    }
    std::partial_sum(m_binStarts.begin(), m_binStarts.end(), m_binStarts.begin());
    for (size_t i = 0; i < count; ++i)
    {
        const Ray& ray = rays[i];
        m_rays[--m_binStarts[BinOf(ray.delayNs - m_startNs)]] = {ray.delayNs,
                                                                 ray.gain * scale,
                                                                 ray.meanNepers};
    }
}

Multipath
Multipath::Scaled(double factor) const
{
    Multipath scaled = *this;
    scaled.m_meanEnergy *= factor;
    const double amplitude = std::sqrt(factor);
    for (Ray& ray : scaled.m_rays)
    {
        ray.gain *= amplitude;
    }
    for (auto& gain : scaled.m_bandGains)
    {
        gain *= amplitude;
    }
    return scaled;
}

double
Multipath::GetResponse(double delayNs, const Pulse& pulse) const
{
    if (delayNs <= m_startNs - pulse.reachNs || delayNs >= m_spanNs + pulse.reachNs)
    {
        return 0;
    }
    const size_t first =
        m_binStarts[BinOf(std::clamp(delayNs - pulse.reachNs, m_startNs, m_spanNs) - m_startNs)];
    const size_t last =
        m_binStarts[BinOf(std::min(delayNs + pulse.reachNs, m_spanNs) - m_startNs) + 1];
    return pulse.Correlate(delayNs, m_rays.data() + first, m_rays.data() + last);
}

const std::vector<double>&
Multipath::GetPeaksNs(int count, const Pulse& pulse) const
{
    if (count != m_peakCount || &pulse != m_peakPulse)
    {
        m_peaksNs = FindPeaks(m_rays, count, pulse);
        m_peakPulse = &pulse;
        m_peakCount = count;
    }
    return m_peaksNs;
}

double
Multipath::GetMeanExcessDelayNs() const
{
    double meanNs = 0;
    for (const Ray& ray : m_rays)
    {
        meanNs += ray.gain * ray.gain * ray.delayNs;
    }
    return meanNs;
}

double
Multipath::GetRmsDelaySpreadNs() const
{
    const double meanNs = GetMeanExcessDelayNs();
    double variance = 0;
    for (const Ray& ray : m_rays)
    {
        variance += std::pow(ray.gain * (ray.delayNs - meanNs), 2);
    }
    return std::sqrt(variance);
}

} // namespace ns3::uwb
