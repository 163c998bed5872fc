// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-hull-point.h"

#include "ns3/uwb-vectorised.h"

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

/** Adds multiples of two columns to a sum. */
UWB_VECTORISED void
AddTwo(Column& sum, double a, const double* one, double b, const double* other)
{
    double* values = sum.data();
    for (Index i = 0; i < sum.size(); ++i)
    {
        values[i] += a * one[i] + b * other[i];
    }
}

} // namespace

HullPoint::HullPoint(const Matrix& form, double load, const Constellation& constellation)
    : m_form(&form),
      m_load(load),
      m_constellation(&constellation),
      m_weights(constellation.GetSize(), form.rows() / constellation.GetDimension())
{
}

void
HullPoint::Start(const Column& matched, const std::vector<int>& word)
{
    m_free.resize(word.size());
    std::iota(m_free.begin(), m_free.end(), 0);
    m_weights.setZero();
    m_centre.setZero(matched.size());
    for (const Index symbol : m_free)
    {
        m_weights(word[symbol], symbol) = 1;
        m_centre(Locate(symbol, word[symbol])) = m_constellation->GetAmplitude(word[symbol]);
    }
    m_slope = -matched;
    AddProduct(m_slope, *m_form, m_centre);
    m_cost = m_centre.dot(m_slope - matched - m_load * m_centre);
}

void
HullPoint::Move(Index symbol, int from, int to, double weight)
{
    const Matrix& form = *m_form;
    const Index i = Locate(symbol, to);
    const Index j = Locate(symbol, from);
    const double a = weight * m_constellation->GetAmplitude(to);
    const double b = -weight * m_constellation->GetAmplitude(from);
    m_cost += weight * (GetSlope(symbol, to) - GetSlope(symbol, from)) + a * a * form(i, i) +
              2 * a * b * form(i, j) + b * b * form(j, j);
    m_weights(to, symbol) += weight;
    m_weights(from, symbol) -= weight;
    m_centre(i) += a;
    m_centre(j) += b;
    AddTwo(m_slope, a, form.col(i).data(), b, form.col(j).data());
}

void
HullPoint::Fix(Index symbol, int point)
{
    m_free.erase(std::find(m_free.begin(), m_free.end(), symbol));
    for (int other = 0; other < m_weights.rows(); ++other)
    {
        if (other != point && m_weights(other, symbol) > 0)
        {
            Move(symbol, other, point, m_weights(other, symbol));
        }
    }
}

double
HullPoint::Sweep()
{
    const Matrix& form = *m_form;
    const double before = m_cost;
    for (const Index symbol : m_free)
    {
        double least = HUGE_VAL;
        double most = -HUGE_VAL;
        int best = 0;
        int worst = 0;
        for (int point = 0; point < m_weights.rows(); ++point)
        {
            const double slope = GetSlope(symbol, point);
            const double held = m_weights(point, symbol) > 0 ? slope : -HUGE_VAL;
            best = slope < least ? point : best;
            least = std::min(least, slope);
            worst = held > most ? point : worst;
            most = std::max(most, held);
        }
        if (most > least)
        {
            const Index i = Locate(symbol, best);
            const Index j = Locate(symbol, worst);
            const double a = m_constellation->GetAmplitude(best);
            const double b = m_constellation->GetAmplitude(worst);
            const double curvature =
                a * a * form(i, i) - 2 * a * b * form(i, j) + b * b * form(j, j);
            Move(symbol,
                 worst,
                 best,
                 std::min(m_weights(worst, symbol), (most - least) / (2 * curvature)));
        }
    }
    return before - m_cost;
}

double
HullPoint::GetBound() const
{
    double bound = m_cost;
    for (const Index symbol : m_free)
    {
        double least = HUGE_VAL;
        double mean = 0;
        for (int point = 0; point < m_weights.rows(); ++point)
        {
            const double slope = GetSlope(symbol, point);
            least = std::min(least, slope);
            mean += m_weights(point, symbol) * slope;
        }
        bound += least - mean;
    }
    return bound;
}

Index
HullPoint::FindStrongest() const
{
    std::pair<double, Index> strongest{-HUGE_VAL, -1};
    for (const Index symbol : m_free)
    {
        double energy = 0;
        for (int point = 0; point < m_weights.rows(); ++point)
        {
            const double amplitude = m_constellation->GetAmplitude(point);
            energy += m_weights(point, symbol) * amplitude * amplitude *
                      m_form->diagonal()(Locate(symbol, point));
        }
        strongest = std::max(strongest, {energy, symbol});
    }
    return strongest.second;
}

std::vector<int>
HullPoint::Round() const
{
    std::vector<int> word(m_weights.cols());
    for (Index symbol = 0; symbol < m_weights.cols(); ++symbol)
    {
        m_weights.col(symbol).maxCoeff(&word[symbol]);
    }
    return word;
}

} // namespace ns3::uwb
