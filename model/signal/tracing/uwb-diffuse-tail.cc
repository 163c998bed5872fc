// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-diffuse-tail.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double RAYS_PER_CELL = 1; //!< of the delays that the band resolves
constexpr double MIN_RAYS_PER_NS = 1.5;
constexpr double SHORTEST_SPAN_NS = 16;
constexpr double TAIL_DECAYS = 6.5; //!< after which the power is 28 dB down, and the tail ends
constexpr double SPAN_OVERLAP =
    0.15; //!< of an octave of decay times, in which one span gives way to the next

} // namespace

TailProfile::TailProfile(const std::array<Reverberation, 2>& rooms,
                         const std::vector<SpecularRay>& rays,
                         double distanceM,
                         const Band& band)
{
    if (rays.empty() || rooms[0].gain * rooms[1].gain == 0)
    {
        return;
    }
    decayNs = std::min((rooms[0].decayNs + rooms[1].decayNs) / 2, 1e3);
    riseNs = (rooms[0].freeNs + rooms[1].freeNs) / 2;
    const double oneMetre = 1e9 * LIGHT_M_PER_NS / (4 * M_PI * band.GetCentreHz());
    const double straightNs = distanceM / LIGHT_M_PER_NS;
    double coupling = 0;
    double weights = 1e-300;
    for (const SpecularRay& ray : rays)
    {
        // What the walls leave of it, and what the rooms leave of the energy that comes so late.
        const double kept =
            std::pow(ray.gain * std::max<double>(ray.lengthM, oneMetre) / oneMetre, 2) *
            std::exp(static_cast<float>((straightNs - ray.delayNs) / decayNs));
        coupling += kept;
        weights += kept * kept;
        startNs += kept * kept * (ray.delayNs - straightNs);
    }
    startNs = straightNs + startNs / weights;

    gain = std::min(coupling, 1.0) * std::sqrt(rooms[0].gain * rooms[1].gain) *
           std::exp(-straightNs / decayNs);
}

void
DiffuseField::AddRays(const TailProfile& profile,
                      const Ends& ends,
                      std::vector<Ray>& rays,
                      std::vector<TracedRay>* courses) const
{
    if (profile.gain == 0)
    {
        return;
    }
    const double octaves =
        std::max(std::log2(TAIL_DECAYS * profile.decayNs / SHORTEST_SPAN_NS), -0.5);
    const double span = std::ceil(octaves);
    const double share = span + 1 < SPANS ? FadeOut(octaves, span - SPAN_OVERLAP, span) : 1;
    AddSpan(static_cast<size_t>(span), share, profile, {ends[0], ends[1]}, rays, courses);
    if (share < 1)
    {
        AddSpan(static_cast<size_t>(span) + 1,
                1 - share,
                profile,
                {ends[0], ends[1]},
                rays,
                courses);
    }
}

void
DiffuseField::AddSpan(size_t span,
                      double share,
                      const TailProfile& profile,
                      const LinkEnds& ends,
                      std::vector<Ray>& rays,
                      std::vector<TracedRay>* courses) const
{
    // A ray slides in from the far end of the span, where it is silent and takes a new sign, and
    // out again.
    const double spanNs = std::ldexp(SHORTEST_SPAN_NS, static_cast<int>(span));
    PlaneWaves& waves = m_waves.at(span).second;
    std::call_once(m_waves.at(span).first, [&] {
        Rng rng(MakeSeed({m_seed, span}));
        const double lapsPerM = 1 / (2 * spanNs * LIGHT_M_PER_NS);
        const double count = spanNs * std::max(MIN_RAYS_PER_NS, 1e-9 * RAYS_PER_CELL * m_widthHz);
        while (static_cast<double>(waves.GetSize()) < std::min<double>(count, PlaneWaves::MAX_SIZE))
        {
            waves.Add(lapsPerM, lapsPerM, rng);
        }
    });
    PlaneWaves::Phases phases;
    waves.Find(ends, phases);
    const auto size = static_cast<int>(waves.GetSize());
    std::array<int, PlaneWaves::MAX_SIZE> used;
    Eigen::Array<float, Eigen::Dynamic, 1, 0, PlaneWaves::MAX_SIZE> lateNs(size);
    Eigen::Index count = 0;
    const auto lastNs = static_cast<float>(TAIL_DECAYS * profile.decayNs);
    for (int i = 0; i < size; ++i)
    {
        used[count] = i;
        lateNs(count) = static_cast<float>(2 * spanNs) * std::abs(phases.turns[i]);
        count += static_cast<int>(lateNs(count) < lastNs);
    }
    lateNs.conservativeResize(count);

    const double decay = 1 / profile.decayNs;
    const double rise = 1 / profile.riseNs;
    const double integralNs = 1 / decay - 2 / (decay + rise) + 1 / (decay + 2 * rise);
    const auto scale = static_cast<float>(
        0.5 * std::log(share * profile.gain * spanNs / (size * integralNs) + 1e-70));
    const decltype(lateNs) nepers = scale - static_cast<float>(decay / 2) * lateNs +
                                    (1 + 1e-6F - (static_cast<float>(-rise) * lateNs).exp()).log();
    const decltype(lateNs) amplitudes = nepers.exp();
    const size_t first = rays.size();
    rays.resize(first + count);
    for (Eigen::Index k = 0; k < count; ++k)
    {
        const auto sign = static_cast<float>(2 * static_cast<int>(phases.bits[used[k]] & 1) - 1);
        rays[first + k] = {profile.startNs + lateNs(k), sign * amplitudes(k), nepers(k)};
    }
    for (Eigen::Index k = 0; courses != nullptr && k < count; ++k)
    {
        const auto getDirection = [&](const Point& gradient) {
            return AddScaled(
                {},
                -std::copysign(1 / std::sqrt(GetSquareM(gradient, {})), phases.turns[used[k]]),
                gradient);
        };
        const auto [atA, atB] = waves.GetGradients(used[k], ends);
        courses->push_back(
            {rays[first + k].delayNs, rays[first + k].gain, getDirection(atA), getDirection(atB)});
    }
}

} // namespace ns3::uwb
