// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-replay.h"

#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

PhaseShifter::PhaseShifter(const Band& band)
    : m_quarterNs(0.5e9 / (band.lowHz + band.highHz))
{
    // At an angle x off the carrier, the pairs give w0 cos(x) - w1 cos(3x). That is made 1 at the
    // four nodes of Gauss's rule over the band.
    const double edge = M_PI / 2 * band.GetWidthHz() / (band.lowHz + band.highHz);
    const double inner = 0.34 * edge;
    const double outer = 0.861 * edge;
    const double divisor =
        std::cos(inner) * std::cos(3 * outer) - std::cos(outer) * std::cos(3 * inner);
    m_weights = {(std::cos(3 * outer) - std::cos(3 * inner)) / divisor,
                 (std::cos(outer) - std::cos(inner)) / divisor};
}

void
PhaseShifter::Append(double delayNs, std::complex<double> gain, std::vector<Ray>& rays) const
{
    constexpr double LEAST_PHASE = 1e-4; // files round pi
    rays.push_back({delayNs, gain.real()});
    if (std::abs(gain.imag()) > LEAST_PHASE * std::abs(gain.real()))
    {
        for (const int quarters : {-3, -1, 1, 3})
        {
            const double weight =
                std::copysign(m_weights.at(std::abs(quarters) / 2) / 2, -quarters);
            rays.push_back({delayNs + quarters * m_quarterNs, weight * gain.imag()});
        }
    }
}

Multipath
ChannelSnapshot::GetRays(int ofA, int ofB, double spacingM) const
{
    const double scale = FromDb((path.obstruction.lossDb - path.shadowingDb) / 2);
    std::vector<Ray> own;
    double energy = 0;
    for (const Arrival& ray : rays)
    {
        if (directed || (ray.antennas[0] == ofA && ray.antennas[1] == ofB))
        {
            // A plane wave reaches an antenna sooner that is further towards it.
            const double nearerM =
                spacingM * (ofA * double{ray.cosines[0]} + ofB * double{ray.cosines[1]});
            const double power =
                scale * scale * (ray.meanPower > 0 ? ray.meanPower : std::norm(ray.gain));
            const size_t first = own.size();
            shifter.Append(ray.delayNs - (path.distanceM + nearerM) / LIGHT_M_PER_NS,
                           scale * ray.gain,
                           own);
            // The first of a path's rays stands for its mean power.
            for (size_t i = first; i < own.size(); ++i)
            {
                own[i].meanNepers = std::log(i == first ? power : 1e-9 * power) / 2;
            }
            energy += power;
        }
    }
    // A receiver needs something to aim at, though nothing of it gets through.
    return own.empty() ? Multipath({{0, 1e-3}}, 1e-6, {}) : Multipath(own, energy, {});
}

size_t
ChannelSnapshot::CountPaths() const
{
    return std::count_if(rays.begin(), rays.end(), [](const Arrival& ray) {
        return ray.antennas[0] + ray.antennas[1] == 0;
    });
}

std::vector<TracedRay>
ChannelSnapshot::Trace(int ofA, int ofB) const
{
    std::vector<Ray> real;
    for (const Arrival& ray : rays)
    {
        if (ray.antennas[0] == ofA && ray.antennas[1] == ofB)
        {
            shifter.Append(ray.delayNs, ray.gain, real);
        }
    }
    std::vector<TracedRay> traced(real.size());
    std::transform(real.begin(), real.end(), traced.begin(), [](const Ray& ray) {
        return TracedRay{ray.delayNs, ray.gain, {}, {}};
    });
    return traced;
}

const Replay::Pair&
Replay::Find(size_t one, size_t other) const
{
    static const Pair silent{{ChannelSnapshot()}, {MAX_ANTENNAS, MAX_ANTENNAS}};
    const auto pair = pairs.find(std::minmax(one, other));
    if (pair == pairs.end() && !silentIfUnlisted)
    {
        throw InputError("channel.paths",
                         source + " has no paths between " + Quote(names.at(one)) + " and " +
                             Quote(names.at(other)) +
                             "; add them, or set channel.unlisted = \"silent\" if such pairs do "
                             "not hear each other");
    }
    return pair == pairs.end() ? silent : pair->second;
}

const ChannelSnapshot&
Replay::Find(size_t one, size_t other, double timeS) const
{
    constexpr double CLOCK_STEP_S = 1e-9;
    const std::vector<ChannelSnapshot>& all = Find(one, other).snapshots;
    return *(std::partition_point(all.begin() + 1,
                                  all.end(),
                                  [&](const ChannelSnapshot& snapshot) {
                                      return snapshot.timeS < timeS + CLOCK_STEP_S / 2;
                                  }) -
             1);
}

void
Replay::CheckWhole(const std::vector<int>& antennas) const
{
    for (size_t b = 0; b < antennas.size(); ++b)
    {
        for (size_t a = 0; a < b; ++a)
        {
            const std::array<int, 2>& known = Find(a, b).antennas;
            if (known[0] < antennas[a] || known[1] < antennas[b])
            {
                const size_t node = known[0] < antennas[a] ? a : b;
                throw InputError(
                    "channel.paths",
                    Quote(names[node]) + " has " + std::to_string(antennas[node]) +
                        " antennas, but " + source + " has paths for only " +
                        std::to_string(known[node == a ? 0 : 1]) + " between " + Quote(names[a]) +
                        " and " + Quote(names[b]) +
                        "; the columns from_antenna and to_antenna number them from 0");
            }
        }
    }
}

} // namespace ns3::uwb
