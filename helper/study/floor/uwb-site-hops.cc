// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-site-hops.h"

#include "ns3/uwb-units.h"

#include <Eigen/Core>

namespace ns3::uwb
{

namespace
{

constexpr int FIT_DRAWS = 5;
constexpr double TELLING_DB = 14; //!< further from the threshold, one draw tells enough

Ends
SortEnds(const Ends& ends)
{
    return {std::min(ends[0], ends[1]), std::max(ends[0], ends[1])};
}

} // namespace

double
FindHeardShare(const Radio& radio,
               const LinkRays& rays,
               uint64_t seed,
               const std::function<LinkRays(uint64_t)>& draw)
{
    const int senders = radio.GetScheme(Rate::DATA).facts.antennas;
    LinkRays back;
    for (int antenna = 0; antenna < radio.GetConfig().rx; ++antenna)
    {
        back.push_back(antenna < senders ? rays[antenna] : draw(MakeSeed({seed, back.size()}))[0]);
    }
    return radio.GetScheme(Rate::CONTROL).Tune({back, {}, seed})->GetCapturedEnergy().energy;
}

template <class Key, class Value, size_t MAX_SIZE>
template <class Make>
Value
SiteHops::Memo<Key, Value, MAX_SIZE>::Get(const Key& key, const Make& make)
{
    {
        const std::shared_lock lock(m_mutex);
        if (const auto known = m_values.find(key); known != m_values.end())
        {
            return known->second;
        }
    }
    const Value value = make();
    const std::lock_guard lock(m_mutex);
    if (m_values.size() == MAX_SIZE)
    {
        m_values.clear();
    }
    return m_values[key] = value;
}

uint64_t
SiteHops::GetSeed(const Ends& ends)
{
    uint64_t seed = 0;
    for (const Point& end : SortEnds(ends))
    {
        for (const double coordinate : end)
        {
            seed = MakeSeed({seed, static_cast<uint64_t>(std::llround(1e6 * coordinate))});
        }
    }
    return seed;
}

Path
SiteHops::GetPath(const Ends& ends) const
{
    const Ends sorted = SortEnds(ends);
    return m_paths.Get(sorted, [&] { return m_source->GetMeanPath(sorted[0], sorted[1]); });
}

Path
SiteHops::GetMeanPath(const Ends& ends) const
{
    const auto [distanceM, lossDb] = m_losses.Get(SortEnds(ends), [&] {
        const Path path = GetPath(ends);
        return std::pair(path.distanceM, path.obstruction.lossDb);
    });
    return {distanceM, {0, lossDb}};
}

SiteHops::Fit
SiteHops::GetFit(const Ends& ends,
                 const Radio& radio,
                 const IdealLink& ideal,
                 const ArrayShape& shape,
                 double cn0Hz) const
{
    // Between single antennas, the two directions are one.
    const Ends key = shape.tx * shape.rx == 1 ? SortEnds(ends) : ends;
    return m_fits.Get({key, &radio, shape.rx}, [&] {
        const auto draw = [&, path = GetPath(key)](uint64_t seed) {
            return m_source->Draw(path, key, shape, seed);
        };
        const int draws =
            std::abs(ToDb(cn0Hz / ideal.GetThresholdHz())) < TELLING_DB ? FIT_DRAWS : 1;
        Eigen::ArrayXd gainsDb(draws);
        Eigen::ArrayXd heardDb(draws);
        for (int i = 0; i < draws; ++i)
        {
            const uint64_t seed = GetSeed(key) + i;
            const LinkRays rays = draw(seed);
            gainsDb(i) =
                ToDb(ideal.FindEffectiveGain(*radio.GetScheme(Rate::DATA).Tune({rays, {}, seed}),
                                             shape.rx));
            heardDb(i) = ToDb(shape.rx * FindHeardShare(radio, rays, seed, draw) + 1e-12);
        }
        return Fit{static_cast<float>(FromDb(gainsDb.mean())),
                   static_cast<float>(FromDb(heardDb.mean())),
                   static_cast<float>(std::sqrt((gainsDb - gainsDb.mean()).square().sum() /
                                                std::max(draws - 1, 1)))};
    });
}

} // namespace ns3::uwb
