// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ideal-receiver.h"

#include <boost/math/tools/roots.hpp>

namespace ns3::uwb
{

std::unique_ptr<Receiver>
MakeIdealReceiver(const Scheme& scheme)
{
    auto ideal = scheme.TuneIdeal();
    if (ideal)
    {
        return ideal;
    }
    LinkRays rays;
    for (int antenna = 0; antenna < scheme.facts.antennas; ++antenna)
    {
        rays.push_back(std::make_shared<Multipath>(std::vector<Ray>{{0, 1}}));
    }
    return scheme.Tune({rays});
}

double
FindCrossing(const std::function<double(double)>& getErrors, double errors, double low, double high)
{
    // The ends count as beyond it without being tried.
    const auto getSide = [&](double cn0) {
        return cn0 == low || (cn0 != high && getErrors(cn0) > errors) ? 1.0 : -1.0;
    };
    const auto [from, to] = boost::math::tools::bisect(getSide, low, high, [](double a, double b) {
        return b - a <= 0.01;
    });
    return (from + to) / 2;
}

double
FindThresholdHz(const Scheme& scheme, size_t bits, double errors)
{
    const auto receiver = MakeIdealReceiver(scheme);
    const double rate = std::log(scheme.facts.bitRateBps);
    return std::exp(
        FindCrossing([&](double cn0) { return receiver->Predict({std::exp(cn0)}, bits).errors; },
                     errors,
                     rate - 6,
                     rate + 12));
}

} // namespace ns3::uwb
