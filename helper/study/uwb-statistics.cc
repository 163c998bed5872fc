// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-statistics.h"

#include <gsl/gsl_cdf.h>

#include <cmath>

namespace ns3::uwb
{

double
GetStudentFactor(size_t count)
{
    return count > 1 ? gsl_cdf_tdist_Pinv(0.975, static_cast<double>(count - 1)) : NAN;
}

Sample::Sample(size_t count, double mean, double standardError)
    : m_count(count),
      m_mean(count > 0 ? mean : 0),
      m_squares(count > 1 ? standardError * standardError * static_cast<double>(count) *
                                static_cast<double>(count - 1)
                          : 0)
{
}

void
Sample::Add(double value)
{
    if (!std::isnan(value))
    {
        Sample one;
        one.m_count = 1;
        one.m_mean = value;
        Add(one);
    }
}

void
Sample::Add(const Sample& other)
{
    if (other.m_count == 0)
    {
        return;
    }
    const double step = other.m_mean - m_mean;
    const double share =
        static_cast<double>(other.m_count) / static_cast<double>(m_count + other.m_count);
    m_squares += other.m_squares + step * step * static_cast<double>(m_count) * share;
    m_mean += step * share;
    m_count += other.m_count;
}

double
Sample::GetMean() const
{
    return m_count > 0 ? m_mean : NAN;
}

double
Sample::GetStandardError() const
{
    const auto count = static_cast<double>(m_count);
    return m_count > 1 ? std::sqrt(m_squares / (count * (count - 1))) : NAN;
}

double
Sample::GetMargin() const
{
    return GetStudentFactor(m_count) * GetStandardError();
}

Interval
Replicate(int batches, const std::function<double(int batch)>& estimate)
{
    Sample replicates;
    for (int batch = 0; batch < batches; ++batch)
    {
        replicates.Add(estimate(batch));
    }
    const double value = estimate(-1);
    const double margin = std::sqrt(batches - 1) * replicates.GetMargin();
    return {value, value - margin, value + margin};
}

double
Displace(double mean, double ofBatch, int batches)
{
    return mean + (ofBatch - mean) / std::sqrt(batches - 1);
}

} // namespace ns3::uwb
