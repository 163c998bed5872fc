// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pulse.h"

#include "ns3/uwb-units.h"

#include <boost/math/special_functions/sinc.hpp>

namespace ns3::uwb
{

namespace
{

// The band-limited pulse's spectrum is a rectangle with Gaussian edges, so that it rings briefly.
constexpr double CARRIER_GHZ = 4.1;
constexpr double FLAT_GHZ = 1.5;
constexpr double EDGE_GHZ =
    0.17; //!< leaves the ends of the band 11.5 dB down, where the mask wants 10

} // namespace

const Pulse&
Pulse::Get(PulseShape shape)
{
    static const Pulse gaussian(PulseShape::GAUSSIAN);
    static const Pulse bandLimited(PulseShape::BAND_LIMITED);
    return shape == PulseShape::GAUSSIAN ? gaussian : bandLimited;
}

Pulse::Pulse(PulseShape shape)
    : widthNs(PULSE_WIDTH_NS),
      reachNs(0.65),
      sharedNoiseNs(0.95 * PULSE_WIDTH_NS),
      ownNoise(0),
      filledHz(2e9) // the papers' budget, which this pulse's spectrum does not bear out
{
    if (shape == PulseShape::BAND_LIMITED)
    {
        widthNs = 1 / FLAT_GHZ;
        reachNs = 5 * widthNs;
        sharedNoiseNs = 4 * widthNs;
        // Close correlators would otherwise find a noiseless signal outside the band.
        ownNoise = 1e-3;
        filledHz = 1e9 * FLAT_GHZ;
        for (int step = 0; step < reachNs * STEPS_PER_NS + 2; ++step)
        {
            const double t = M_PI * step / STEPS_PER_NS;
            m_table.push_back(static_cast<float>(boost::math::sinc_pi(FLAT_GHZ * t) *
                                                 std::exp(-2 * std::pow(EDGE_GHZ * t, 2)) *
                                                 std::cos(2 * CARRIER_GHZ * t)));
        }
    }
    for (int step = 0; step < reachNs * STEPS_PER_NS; ++step)
    {
        correlationNs +=
            (step == 0 ? 1 : 2) * std::pow(Autocorrelate(step / STEPS_PER_NS), 2) / STEPS_PER_NS;
    }
}

double
Pulse::GetDensity(double hz) const
{
    const double ghz = 1e-9 * hz;
    if (m_table.empty())
    {
        const double x = M_PI * std::pow(ghz * SHAPE_NS, 2);
        return 1e-9 * SHAPE_NS * 8 / 3 * x * x * std::exp(-x);
    }
    const double offGhz = std::abs(ghz - CARRIER_GHZ);
    return (GaussianTail((offGhz - FLAT_GHZ / 2) / EDGE_GHZ) -
            GaussianTail((offGhz + FLAT_GHZ / 2) / EDGE_GHZ)) /
           filledHz;
}

} // namespace ns3::uwb
