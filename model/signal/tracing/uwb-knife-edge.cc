// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-knife-edge.h"

#include <boost/math/quadrature/gauss.hpp>

#include <complex>
#include <vector>

namespace ns3::uwb
{

namespace
{

constexpr double NU_STEPS = 50; //!< for each unit
constexpr double LAST_NU = 6;   //!< from which K has its asymptote, to within 0.01 cycles

struct EdgeSample
{
    EdgeWave wave;
    double whole; //!< |K|
};

std::vector<EdgeSample>
TabulateKnifeEdge()
{
    using Complex = std::complex<double>;
    const auto turn = [](double nu) { return std::polar(1.0, -M_PI_2 * nu * nu); };
    std::vector<EdgeSample> table{{{0, 0.25}, 0.5}}; // K - penumbra starts as -j nu / 2
    Complex whole = 0.5;
    for (int step = 1; step <= LAST_NU * NU_STEPS + 1; ++step)
    {
        const double nu = step / NU_STEPS;
        whole -= Complex(0.5, 0.5) *
                 boost::math::quadrature::gauss<double, 7>::integrate(turn, nu - 1 / NU_STEPS, nu);
        const Complex rest = (whole - GetPenumbra(nu)) / turn(nu);
        table.push_back({{std::abs(rest), -std::arg(rest) / (2 * M_PI)}, std::abs(whole)});
    }
    return table;
}

EdgeSample
ReadKnifeEdge(double nu)
{
    static const std::vector<EdgeSample> table = TabulateKnifeEdge();
    const double place = std::min(nu, LAST_NU) * NU_STEPS;
    const auto step = static_cast<size_t>(place);
    const auto mix = [upper = place - static_cast<double>(step)](double low, double high) {
        return low + upper * (high - low);
    };
    const auto& [low, lowWhole] = table[step];
    const auto& [high, highWhole] = table[step + 1];
    const double decay = LAST_NU / std::max(nu, LAST_NU);
    return {{decay * mix(low.amplitude, high.amplitude), mix(low.lateCycles, high.lateCycles)},
            decay * mix(lowWhole, highWhole)};
}

} // namespace

EdgeWave
GetEdgeWave(double nu)
{
    return ReadKnifeEdge(nu).wave;
}

double
GetKnifeEdge(double nu)
{
    return nu < 0 ? GetPenumbra(nu) : ReadKnifeEdge(nu).whole;
}

} // namespace ns3::uwb
