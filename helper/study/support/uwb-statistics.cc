// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-statistics.h"

#include <boost/math/special_functions/beta.hpp>
#include <gsl/gsl_cdf.h>

#include <cmath>

namespace ns3::uwb
{

/** A beta law that is stretched from the farthest value to a limit. */
struct Sample::EndLaw
{
    double GetEnd(double tail) const
    {
        return span == 0 ? start : start + span * boost::math::ibeta_inv(alpha, beta, 1 - tail);
    }

    double GetTail(double end) const
    {
        return span == 0
                   ? 1
                   : boost::math::ibetac(alpha, beta, std::clamp((end - start) / span, 0.0, 1.0));
    }

    double start;
    double span = 0; //!< 0 if all values are at the limit
    double alpha = 0;
    double beta = 0;
};

double
GetStudentFactor(size_t count)
{
    return count > 1 ? gsl_cdf_tdist_Pinv(1 - INTERVAL_TAIL, static_cast<double>(count - 1)) : NAN;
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
        one.m_mean = one.m_min = one.m_max = value;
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
    m_min = std::min(m_min, other.m_min);
    m_max = std::max(m_max, other.m_max);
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

Sample::EndLaw
Sample::GetEndLaw(double farthest, double limit) const
{
    // The end is a quantile of the values' and the limit's mean under weights that are uniform on
    // the simplex. Its law is taken as the beta law of the same support, mean and variance.
    const double span = limit - farthest;
    if (std::abs(span) <= 1e-12 * std::abs(limit))
    {
        return {limit};
    }
    Sample all = *this;
    all.Add(limit);
    const auto count = static_cast<double>(all.m_count);
    const double mean = (all.m_mean - farthest) / span;
    const double variance = all.m_squares / (count * (count + 1) * span * span);
    const double weight = mean * (1 - mean) / variance - 1;
    return {farthest, span, mean * weight, (1 - mean) * weight};
}

Interval
Sample::GetInterval(double minimum, double maximum, double tail) const
{
    if (m_count < 2)
    {
        return {GetMean(), NAN, NAN};
    }
    return {m_mean,
            std::min(m_mean, GetEndLaw(m_max, std::min(minimum, m_min)).GetEnd(tail)),
            std::max(m_mean, GetEndLaw(m_min, std::max(maximum, m_max)).GetEnd(tail))};
}

double
Sample::TestAbove(double bound, double minimum) const
{
    return m_count < 2 ? 1 : GetEndLaw(m_max, std::min(minimum, m_min)).GetTail(bound);
}

double
Sample::TestBelow(double bound, double maximum) const
{
    return m_count < 2 ? 1 : GetEndLaw(m_min, std::max(maximum, m_max)).GetTail(bound);
}

Interval
GetBatchInterval(int batches, const std::function<double(int batch)>& estimate)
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
