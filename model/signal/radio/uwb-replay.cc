// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-replay.h"

#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

ChannelSnapshot::Arrival
ChannelSnapshot::MakeArrival(double delayNs, std::complex<double> gain, const Band& band)
{
    const double sign = gain.real() < 0 ? -1 : 1;
    const double turns = std::arg(sign * gain) / (2 * M_PI);
    return {delayNs - turns / (0.5e-9 * (band.lowHz + band.highHz)), sign * std::abs(gain)};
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
                scale * scale * (ray.meanPower > 0 ? ray.meanPower : ray.gain * ray.gain);
            own.push_back({ray.delayNs - (path.distanceM + nearerM) / LIGHT_M_PER_NS,
                           scale * ray.gain,
                           std::log(power) / 2});
            energy += power;
        }
    }
    // A receiver needs something to aim at, though nothing of it gets through.
    return own.empty() ? Multipath({{0, 1e-3}}, 1e-6, {}) : Multipath(own, energy, {});
}

std::vector<TracedRay>
ChannelSnapshot::Trace(int ofA, int ofB) const
{
    std::vector<TracedRay> traced;
    for (const Arrival& ray : rays)
    {
        if (ray.antennas[0] == ofA && ray.antennas[1] == ofB)
        {
            traced.push_back({ray.delayNs, ray.gain, {}, {}});
        }
    }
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
