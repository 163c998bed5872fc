// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pulse.h"

#include "ns3/uwb-lanes.h"
#include "ns3/uwb-units.h"

#include <boost/math/special_functions/sinc.hpp>

#include <map>
#include <mutex>

namespace ns3::uwb
{

namespace
{

// The band-limited pulse's spectrum is a rectangle with Gaussian edges, so that it rings briefly.
// These hold in PULSE_BAND, and go by the width of any other band.
constexpr double FLAT_GHZ = 1.5;
constexpr double EDGE_GHZ =
    0.17; //!< leaves the ends of the band 11.5 dB down, where the mask wants 10

// These go by the top of the band.
constexpr double TABLE_STEPS_PER_NS = 2000;
constexpr double PULSE_SAMPLE_NS = 0.025;

/** \return the sum of gains times the Gaussian pulse's autocorrelation, at x = scale lag^2 */
UWB_VECTORISED double
SumShapes(const double* lagsNs, const double* gains, size_t count, double scale)
{
    Quad sum{};
    for (size_t first = 0; first < count; first += 4)
    {
        // The last group repeats its last ray, with no gain.
        const size_t last = count - 1;
        const Quad lagNs{lagsNs[first],
                         lagsNs[std::min(first + 1, last)],
                         lagsNs[std::min(first + 2, last)],
                         lagsNs[std::min(first + 3, last)]};
        const Quad gain{gains[first],
                        first + 1 < count ? gains[first + 1] : 0,
                        first + 2 < count ? gains[first + 2] : 0,
                        first + 3 < count ? gains[first + 3] : 0};
        const Quad x = scale * lagNs * lagNs;
        Quad power = -x;
        Exponentiate(power);
        sum += gain * (1 - 4 * x + 4.0 / 3.0 * x * x) * power;
    }
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

} // namespace

double
Pulse::SumGaussians(const Batch& batch, size_t count)
{
    return SumShapes(batch.lagsNs.data(), batch.gains.data(), count, M_PI / (SHAPE_NS * SHAPE_NS));
}

const Pulse&
Pulse::Get(PulseShape shape, const Band& band)
{
    static const Pulse gaussian(PulseShape::GAUSSIAN, PULSE_BAND);
    if (shape == PulseShape::GAUSSIAN)
    {
        return gaussian;
    }
    // Every Rake asks, so a thread takes the lock only when its band changes.
    thread_local std::pair<Band, const Pulse*> last{};
    if (last.second == nullptr || !(last.first == band))
    {
        static std::mutex mutex;
        static std::map<std::pair<double, double>, Pulse> pulses;
        const std::lock_guard lock(mutex);
        auto found = pulses.find({band.lowHz, band.highHz});
        if (found == pulses.end())
        {
            found = pulses.emplace(std::pair{band.lowHz, band.highHz}, Pulse(shape, band)).first;
        }
        last = {band, &found->second};
    }
    return *last.second;
}

Pulse::Pulse(PulseShape shape, const Band& band)
    : widthNs(PULSE_WIDTH_NS),
      reachNs(0.65),
      sharedNoiseNs(0.95 * PULSE_WIDTH_NS),
      ownNoise(0),
      filledHz(2e9), // the papers' budget, which this pulse's spectrum does not bear out
      sampleNs(PULSE_SAMPLE_NS * (PULSE_BAND.highHz / band.highHz)),
      m_carrierGhz((band.lowHz + band.highHz) / 2e9),
      m_flatGhz(FLAT_GHZ * (band.GetWidthHz() / PULSE_BAND.GetWidthHz())),
      m_edgeGhz(EDGE_GHZ * (band.GetWidthHz() / PULSE_BAND.GetWidthHz())),
      m_stepsPerNs(TABLE_STEPS_PER_NS * (band.highHz / PULSE_BAND.highHz))
{
    if (shape == PulseShape::BAND_LIMITED)
    {
        widthNs = 1 / m_flatGhz;
        reachNs = 5 * widthNs;
        sharedNoiseNs = 4 * widthNs;
        // Close correlators would otherwise find a noiseless signal outside the band.
        ownNoise = 1e-3;
        filledHz = 1e9 * m_flatGhz;
        for (int step = 0; step < reachNs * m_stepsPerNs + 2; ++step)
        {
            const double t = M_PI * step / m_stepsPerNs;
            m_table.push_back(static_cast<float>(boost::math::sinc_pi(m_flatGhz * t) *
                                                 std::exp(-2 * std::pow(m_edgeGhz * t, 2)) *
                                                 std::cos(2 * m_carrierGhz * t)));
        }
    }
    for (int step = 0; step < reachNs * m_stepsPerNs; ++step)
    {
        correlationNs +=
            (step == 0 ? 1 : 2) * std::pow(Autocorrelate(step / m_stepsPerNs), 2) / m_stepsPerNs;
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
    const auto getHeight = [this](double offGhz) {
        return GaussianTail((offGhz - m_flatGhz / 2) / m_edgeGhz) -
               GaussianTail((offGhz + m_flatGhz / 2) / m_edgeGhz);
    };
    // The edge of a low band reaches below 0 Hz, and folds back.
    return (getHeight(std::abs(ghz - m_carrierGhz)) + getHeight(ghz + m_carrierGhz)) / filledHz;
}

} // namespace ns3::uwb
