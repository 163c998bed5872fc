// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-sounder.h"

#include "ns3/uwb-units.h"

#include <unsupported/Eigen/FFT>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** Over the bandwidth. Rays so far apart change each other's gain by under 0.001 dB. */
constexpr double BURST_GAP = 2000;

// The gain's non-uniform FFT: Gaussian gridding, at twice the bandwidth.
constexpr double GRIDDING_SIGMA = 1.1; //!< in samples
constexpr size_t GRIDDING_REACH = 6;   //!< likewise
constexpr size_t SHORTEST_FFT = 1024;

constexpr double ENVELOPE_RATE = 24;     //!< over the pulse's RMS bandwidth
constexpr size_t ENVELOPE_REACH = 128;   //!< the most steps on each side of its peak
constexpr size_t ENVELOPE_PHASES = 64;   //!< the fractions of a step that are tabulated
constexpr double ENVELOPE_CUTOFF = 5e-4; //!< of its peak

/** \return exp(j 2 pi cycles) */
std::complex<double>
TurnBy(double cycles)
{
    return std::polar(1.0, 2 * M_PI * (cycles - std::floor(cycles)));
}

/** \return a flat spectrum with Gaussian edges, which are 11.5 dB down at the band's ends */
double
GetSoftBandDensity(const Band& band, double hz)
{
    const double off = std::abs(hz - (band.lowHz + band.highHz) / 2) / band.GetWidthHz();
    return GaussianTail((off - 0.375) / 0.085) - GaussianTail((off + 0.375) / 0.085);
}

/** \return the power and its first two moments about a delay, over the delays where it is above a
 * floor. The amplitude is taken as linear between steps. */
std::array<double, 3>
IntegrateAbove(const Sounder::Profile& profile, double stepNs, double floor, double originNs)
{
    std::array<double, 3> moments{};
    const std::vector<double>& powers = profile.powers;
    for (size_t i = 0; i + 1 < powers.size(); ++i)
    {
        if (powers[i] < floor && powers[i + 1] < floor)
        {
            continue;
        }
        std::array<double, 2> ends{0, 1};
        if (powers[i] < floor || powers[i + 1] < floor)
        {
            ends[powers[i] < floor ? 0 : 1] = (std::sqrt(floor) - std::sqrt(powers[i])) /
                                              (std::sqrt(powers[i + 1]) - std::sqrt(powers[i]));
        }
        for (const size_t end : {0, 1})
        {
            const double weight = (ends[1] - ends[0]) * std::max(powers[i + end], floor);
            const double ns =
                profile.startNs - originNs + stepNs * (static_cast<double>(i) + ends[end]);
            moments[0] += weight;
            moments[1] += weight * ns;
            moments[2] += weight * ns * ns;
        }
    }
    return moments;
}

} // namespace

Sounder::Sounder(const Band& band, const std::function<double(double hz)>& density, int fineness)
    : m_band(band)
{
    // The spectrum as it arrives, which for a Gaussian pulse reaches far beyond the band.
    const auto sample = [&](double stepGhz) {
        std::vector<double> powers(static_cast<size_t>(4e-9 * band.highHz / stepGhz));
        for (size_t i = 1; i < powers.size(); ++i)
        {
            const double hz = 1e9 * stepGhz * static_cast<double>(i);
            powers[i] =
                std::max(0.0, density ? density(hz) : GetSoftBandDensity(band, hz)) / (hz * hz);
        }
        return powers;
    };
    double stepGhz = 1e-9 * band.GetWidthHz() / 64;
    std::vector<double> powers = sample(stepGhz);
    std::array<double, 3> moments{};
    for (size_t i = 0; i < powers.size(); ++i)
    {
        const double ghz = stepGhz * static_cast<double>(i);
        moments = {moments[0] + powers[i],
                   moments[1] + powers[i] * ghz,
                   moments[2] + powers[i] * ghz * ghz};
    }
    m_carrierGhz = moments[1] / moments[0];
    const double rateGhz =
        ENVELOPE_RATE * std::sqrt(moments[2] / moments[0] - m_carrierGhz * m_carrierGhz);
    m_stepNs = 1 / (rateGhz * fineness);

    stepGhz = rateGhz / (4 * ENVELOPE_REACH);
    powers = sample(stepGhz);
    const double least = 1e-12 * *std::max_element(powers.begin(), powers.end());
    const size_t longest = ENVELOPE_REACH * fineness;
    std::vector<std::complex<double>> envelope((longest + 1) * ENVELOPE_PHASES + 1); // from 0 on
    for (size_t i = 0; i < powers.size(); ++i)
    {
        std::complex<double> term = std::sqrt(powers[i]);
        const std::complex<double> turn =
            TurnBy((stepGhz * static_cast<double>(i) - m_carrierGhz) * m_stepNs / ENVELOPE_PHASES);
        for (size_t at = 0; powers[i] > least && at < envelope.size(); ++at, term *= turn)
        {
            envelope[at] += term;
        }
    }
    const double peak = envelope[0].real();
    m_reach = longest;
    while (std::abs(envelope[(m_reach - 1) * ENVELOPE_PHASES]) < ENVELOPE_CUTOFF * peak)
    {
        --m_reach;
    }
    for (size_t phase = 0; phase < ENVELOPE_PHASES; ++phase)
    {
        const size_t centre = m_reach * ENVELOPE_PHASES + phase;
        for (size_t at = 0; at <= 2 * m_reach * ENVELOPE_PHASES; at += ENVELOPE_PHASES)
        {
            const auto value =
                (at < centre ? std::conj(envelope[centre - at]) : envelope[at - centre]) / peak;
            m_pulse[0].push_back(static_cast<float>(value.real()));
            m_pulse[1].push_back(static_cast<float>(value.imag()));
        }
    }
}

std::vector<Sounder::Burst>
Sounder::FindBursts(const std::vector<TracedRay>& rays) const
{
    std::vector<Ray> all;
    all.reserve(rays.size());
    for (const TracedRay& ray : rays)
    {
        if (ray.gain * ray.gain > 0)
        {
            all.push_back({ray.delayNs, ray.gain});
        }
    }
    if (all.empty())
    {
        return {};
    }
    const double gapNs = 1e9 * BURST_GAP / m_band.GetWidthHz();
    const auto isEarlier = [](const Ray& a, const Ray& b) { return a.delayNs < b.delayNs; };
    const auto [first, last] = std::minmax_element(all.begin(), all.end(), isEarlier);
    if (last->delayNs - first->delayNs > gapNs)
    {
        std::sort(all.begin(), all.end(), isEarlier);
    }
    std::vector<Burst> bursts;
    for (const Ray& ray : all)
    {
        if (bursts.empty() || ray.delayNs - bursts.back().lastNs > gapNs)
        {
            bursts.push_back({ray.delayNs, ray.delayNs, 0});
        }
        Burst& burst = bursts.back();
        burst.firstNs = std::min(burst.firstNs, ray.delayNs);
        burst.lastNs = std::max(burst.lastNs, ray.delayNs);
        burst.largest = std::max(burst.largest, std::abs(ray.gain));
        burst.rays.push_back(ray);
    }
    for (Burst& burst : bursts)
    {
        for (Ray& ray : burst.rays)
        {
            ray = {ray.delayNs - burst.firstNs, ray.gain / burst.largest};
        }
    }
    return bursts;
}

double
Sounder::GetGain(const Burst& burst) const
{
    const double rateGhz = 2e-9 * m_band.GetWidthHz();
    const double middleGhz = 1e-9 * (m_band.lowHz + m_band.highHz) / 2;
    size_t size = SHORTEST_FFT;
    while (static_cast<double>(size) < 2 * rateGhz * (burst.lastNs - burst.firstNs))
    {
        size *= 2;
    }
    constexpr double DECAY = 1 / (2 * GRIDDING_SIGMA * GRIDDING_SIGMA);
    const double bend = std::exp(-2 * DECAY);
    std::vector<std::complex<double>> samples(size);
    for (const Ray& ray : burst.rays)
    {
        const double place = ray.delayNs * rateGhz;
        const auto start = static_cast<size_t>(place);
        const double off = static_cast<double>(start) - place - (GRIDDING_REACH - 1);
        std::complex<double> term =
            ray.gain * std::exp(-DECAY * off * off) * TurnBy(-middleGhz * ray.delayNs);
        double ratio = std::exp(-DECAY * (2 * off + 1));
        for (size_t i = 0; i < 2 * GRIDDING_REACH; ++i, term *= ratio, ratio *= bend)
        {
            samples[start + i] += term;
        }
    }
    thread_local Eigen::FFT<double> fft; // which keeps its plans
    std::vector<std::complex<double>> spectrum;
    fft.fwd(spectrum, samples);

    // The trapezoidal rule over the middle half of the spectrum, without the Gaussian's own.
    double sum = 0;
    double weights = 0;
    for (size_t bin = 0; bin <= size / 4; ++bin)
    {
        const double cycles = static_cast<double>(bin) / static_cast<double>(size);
        const double edge = bin == 0 || bin == size / 4 ? 0.5 : 1;
        const double above = edge / std::pow(middleGhz + cycles * rateGhz, 2);
        const double below = edge / std::pow(middleGhz - cycles * rateGhz, 2);
        sum += (above * std::norm(spectrum[bin]) +
                below * std::norm(spectrum[(size - bin) & (size - 1)])) *
               std::exp(2 * M_PI * M_PI / DECAY * cycles * cycles);
        weights += above + below;
    }
    return sum / weights * DECAY / M_PI * burst.largest * burst.largest;
}

double
Sounder::GetGain(const std::vector<TracedRay>& rays) const
{
    double gain = 0;
    for (const Burst& burst : FindBursts(rays))
    {
        gain += GetGain(burst);
    }
    return gain;
}

Sounder::Profile
Sounder::GetProfile(const Burst& burst) const
{
    const size_t taps = 2 * m_reach + 1;
    const size_t size = static_cast<size_t>((burst.lastNs - burst.firstNs) / m_stepNs) + taps + 1;
    std::vector<float> real(size);
    std::vector<float> imaginary(size);
    for (const Ray& ray : burst.rays)
    {
        const auto place =
            static_cast<size_t>(std::lround(ray.delayNs / m_stepNs * ENVELOPE_PHASES));
        const size_t start = place / ENVELOPE_PHASES;
        const size_t row = place % ENVELOPE_PHASES * taps;
        const std::complex<float> gain(ray.gain * TurnBy(-m_carrierGhz * ray.delayNs));
        for (size_t i = 0; i < taps; ++i)
        {
            const float inPhase = m_pulse[0][row + i];
            const float quadrature = m_pulse[1][row + i];
            real[start + i] += gain.real() * inPhase - gain.imag() * quadrature;
            imaginary[start + i] += gain.real() * quadrature + gain.imag() * inPhase;
        }
    }
    Profile profile{burst.firstNs - static_cast<double>(m_reach) * m_stepNs,
                    std::vector<double>(size)};
    const double scale = burst.largest * burst.largest;
    for (size_t i = 0; i < size; ++i)
    {
        profile.powers[i] = scale * (real[i] * real[i] + imaginary[i] * imaginary[i]);
    }
    return profile;
}

std::vector<Sounder::Profile>
Sounder::GetResponse(const std::vector<TracedRay>& rays) const
{
    std::vector<Profile> profiles;
    for (const Burst& burst : FindBursts(rays))
    {
        profiles.push_back(GetProfile(burst));
    }
    return profiles;
}

double
Sounder::GetRmsDelayNs(const std::vector<TracedRay>& rays) const
{
    const std::vector<Profile> profiles = GetResponse(rays);
    double peak = 0;
    double peakNs = 0;
    for (const Profile& profile : profiles)
    {
        const std::vector<double>& powers = profile.powers;
        for (size_t i = 1; i + 1 < powers.size(); ++i)
        {
            if (powers[i] > 0.9 * peak && powers[i] > powers[i - 1] && powers[i] >= powers[i + 1])
            {
                // The top of the parabola through three steps.
                const double slope = (powers[i + 1] - powers[i - 1]) / 2;
                const double curve = 2 * powers[i] - powers[i - 1] - powers[i + 1];
                peak = std::max(peak, powers[i] + slope / curve * slope / 2);
                peakNs = profile.startNs + m_stepNs * static_cast<double>(i);
            }
        }
    }
    if (peak <= 0)
    {
        return NAN;
    }
    std::array<double, 3> sums{};
    for (const Profile& profile : profiles)
    {
        const auto own = IntegrateAbove(profile, m_stepNs, peak * FromDb(-SPREAD_RANGE_DB), peakNs);
        std::transform(own.begin(), own.end(), sums.begin(), sums.begin(), std::plus());
    }
    return std::sqrt(sums[2] / sums[0] - std::pow(sums[1] / sums[0], 2));
}

} // namespace ns3::uwb
