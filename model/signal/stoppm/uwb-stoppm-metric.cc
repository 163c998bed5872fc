// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-stoppm-metric.h"

#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double MIN_DB = -60;
constexpr double STEP_DB = 0.25;
constexpr int TABLES = 700; //!< up to 115 dB

double
LogCosh(double x)
{
    return std::abs(x) + std::log1p(std::exp(-2 * std::abs(x))) - M_LN2;
}

/** \return ln E[exp(-s g^2 / 2) cosh(sqrt(s) g y)], which here is a series 1F1(m; 1/2; x) */
double
GetNakagamiRatio(double m, double s, double y)
{
    const double x = s * y * y / (4 * m + 2 * s);
    double term = 1;
    double sum = 1;
    for (int k = 0; term > 1e-16 * sum; ++k)
    {
        term *= (m + k) * x / ((0.5 + k) * (k + 1));
        sum += term;
    }
    return std::log(sum) - m * std::log1p(s / (2 * m));
}

/** \return the same mean for log-normal fading, by the trapezoid rule in ln(sqrt(s) |g|) */
double
GetLognormalRatio(double nepers, double s, double y)
{
    // The integrand lies between the law's centre and where the amplitude equals y.
    const double centre = 0.5 * std::log(s) - nepers * nepers;
    const double first = std::min(centre, -1.0) - 7 * nepers;
    const double last =
        std::min(std::max(centre, std::log(y + 1)) + 7 * nepers, std::max(std::log(y + 9), centre));
    const double step =
        0.7 / std::hypot(1 / nepers, y + 4 + std::sqrt(std::max(centre, 0.0)) * 2 / nepers);
    std::vector<double> exponents;
    for (int i = 0; first + i * step < last + step; ++i)
    {
        const double logarithm = first + i * step;
        const double amplitude = std::exp(logarithm);
        exponents.push_back(
            LogCosh(amplitude * y) -
            0.5 * (amplitude * amplitude + std::pow((logarithm - centre) / nepers, 2)));
    }
    const double top = *std::max_element(exponents.begin(), exponents.end());
    double sum = 0;
    for (const double exponent : exponents)
    {
        sum += std::exp(exponent - top);
    }
    return top + std::log(sum * step / (nepers * std::sqrt(2 * M_PI)));
}

} // namespace

double
BranchMetric::Table::operator()(double y) const
{
    const double position = std::abs(y) * (1 / STEP);
    if (position < NODES - 1)
    {
        const auto node = static_cast<int>(position);
        return values[node] + (position - node) * (values[node + 1] - values[node]);
    }
    const double beyond = position - (NODES - 1);
    const double slope = values[NODES - 1] - values[NODES - 2];
    const double bend = std::max(0.0, slope - (values[NODES - 2] - values[NODES - 3]));
    return values[NODES - 1] + beyond * (slope + 0.5 * (beyond + 1) * bend);
}

BranchMetric::BranchMetric(const std::string& detector, const Fading& fading)
    : m_kind(detector == "energy" ? Kind::ENERGY : Kind::ML),
      m_fading(fading),
      m_tables(TABLES),
      m_filled(TABLES)
{
    if (detector == "lncosh")
    {
        m_kind = Kind::LNCOSH;
    }
}

double
BranchMetric::Compute(double s, double y) const
{
    if (m_kind == Kind::ENERGY)
    {
        return s * y * y / (2 + 2 * s);
    }
    // A real Gaussian gain is Nakagami with m = 1/2.
    const bool lognormal = m_fading.law == FadingLaw::LOGNORMAL || m_fading.law == FadingLaw::AUTO;
    const double m = m_fading.law == FadingLaw::GAUSSIAN ? 0.5 : m_fading.nakagamiM;
    const double nepers = m_fading.GetNepers();
    if (m_kind == Kind::LNCOSH)
    {
        return LogCosh(y * (lognormal ? std::sqrt(s) * std::exp(-nepers * nepers)
                                      : 2 * std::sqrt(s / (s + 2 * m))));
    }
    return lognormal ? GetLognormalRatio(nepers, s, std::abs(y)) : GetNakagamiRatio(m, s, y);
}

double
BranchMetric::FindTable(double s)
{
    return std::clamp((ToDb(s) - MIN_DB) / STEP_DB, 0.0, TABLES - 1.001);
}

const BranchMetric::Table&
BranchMetric::GetTable(int index) const
{
    std::call_once(m_filled[index], [this, index] {
        for (int node = 0; node < NODES; ++node)
        {
            m_tables[index].values.at(node) =
                Compute(FromDb(MIN_DB + index * STEP_DB), node * STEP);
        }
    });
    return m_tables[index];
}

} // namespace ns3::uwb
