// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-link.h"

namespace ns3::uwb
{

Link::Link(std::shared_ptr<const RaySource> source, const AntennaArray& a, const AntennaArray& b)
    : m_source(std::move(source)),
      m_a(a),
      m_b(b),
      m_path(m_source->GetPath(a.position, b.position))
{
}

Link::Link(const ChannelSnapshot& snapshot,
           const AntennaArray& a,
           const AntennaArray& b,
           double rangeError)
    : m_snapshot(&snapshot),
      m_rangeError(rangeError),
      m_a(a),
      m_b(b),
      m_path(snapshot.path)
{
}

Link::Link(const LinkRays& rays, int senders)
{
    for (int pair = 0; pair < static_cast<int>(rays.size()); ++pair)
    {
        m_rays[{pair % senders, pair / senders}] = rays[pair];
    }
}

const std::shared_ptr<const Multipath>&
Link::GetRays(int ofA, int ofB) const
{
    auto& rays = m_rays[{ofA, ofB}];
    if (!rays)
    {
        rays = std::make_shared<Multipath>(m_source ? m_source->GetRays(m_path, m_a[ofA], m_b[ofB])
                                                    : m_snapshot->GetRays(ofA, ofB, m_a.spacingM));
    }
    return rays;
}

LinkRays
Hop::GetRays(int txAntennas) const
{
    LinkRays rays;
    for (int receiver = 0; receiver < rxAntennas; ++receiver)
    {
        for (int sender = 0; sender < txAntennas; ++sender)
        {
            rays.push_back(fromA ? link->GetRays(sender, receiver)
                                 : link->GetRays(receiver, sender));
        }
    }
    return rays;
}

LinkRays
Hop::GetRaysFrom(int antenna) const
{
    LinkRays rays;
    for (int receiver = 0; receiver < rxAntennas; ++receiver)
    {
        rays.push_back(fromA ? link->GetRays(antenna, receiver) : link->GetRays(receiver, antenna));
    }
    return rays;
}

void
Route::Align(size_t relay, const SchemeConfig& config, double measuredDetourM)
{
    Detour& detour = relays[relay];
    detour.offsetNs = config.GetRelayOffsetNs(direct.link->GetPath().distanceM,
                                              detour.to.link->GetPath().distanceM,
                                              detour.from.link->GetPath().distanceM,
                                              measuredDetourM);
}

Realisation
Route::GetRealisation(int txAntennas) const
{
    Realisation realisation{direct.GetRays(txAntennas), {}, hopping};
    for (const auto& [to, from, offsetNs] : relays)
    {
        realisation.relays.push_back(to.link ? RelayRays{to.GetRays(), from.GetRays(), offsetNs}
                                             : RelayRays());
    }
    return realisation;
}

Receiver&
Hop::Tune(const std::shared_ptr<const Radio>& radio, const Mode& mode, uint64_t hopping) const
{
    const Scheme& scheme = radio->GetScheme(mode);
    const size_t pairs = static_cast<size_t>(scheme.facts.antennas) * rxAntennas;
    // One pair of antennas has the same rays both ways.
    std::vector<Link::Tuned>& kept = link->GetTuned(scheme, fromA || pairs == 1, hopping);
    for (const Link::Tuned& tuned : kept)
    {
        if (tuned.realisation.direct.size() == pairs)
        {
            return *tuned.receiver;
        }
    }
    Realisation realisation{GetRays(scheme.facts.antennas), {}, hopping};
    auto receiver = scheme.Tune(realisation);
    return *kept.emplace_back(Link::Tuned{radio, std::move(realisation), std::move(receiver)})
                .receiver;
}

Receiver&
Route::Tune(const std::shared_ptr<const Radio>& radio, const Mode& mode) const
{
    if (relays.empty())
    {
        return direct.Tune(radio, mode, hopping);
    }
    constexpr size_t KEPT_WHEN_DRAWN = 256; // a drawn link meets the same relays in many places
    const Scheme& scheme = radio->GetScheme(mode);
    const int senders = scheme.facts.antennas;
    std::vector<Link::Tuned>& kept = direct.link->GetTuned(scheme, direct.fromA, hopping);
    Realisation realisation = GetRealisation(senders);
    for (const Link::Tuned& tuned : kept)
    {
        if (tuned.realisation == realisation)
        {
            return *tuned.receiver;
        }
    }
    if (kept.size() ==
        (direct.link->m_source || direct.link->m_snapshot != nullptr ? 1 : KEPT_WHEN_DRAWN))
    {
        kept.clear();
    }
    auto receiver = scheme.Tune(realisation);
    kept.push_back({radio, std::move(realisation), std::move(receiver)});
    return *kept.back().receiver;
}

Budget
Route::GetBudget() const
{
    Budget budget{direct.cn0Hz};
    for (const auto& [to, from, offsetNs] : relays)
    {
        budget.toRelayHz.push_back(to.cn0Hz);
        budget.fromRelayHz.push_back(from.cn0Hz);
    }
    return budget;
}

} // namespace ns3::uwb
