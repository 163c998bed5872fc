// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-link.h"

namespace ns3::uwb
{

Link::Link(std::shared_ptr<Environment> environment, const AntennaArray& a, const AntennaArray& b)
    : m_environment(std::move(environment)),
      m_a(a),
      m_b(b),
      m_path(m_environment->GetPath(a.position, b.position))
{
}

const std::shared_ptr<const Multipath>&
Link::GetRays(int ofA, int ofB) const
{
    auto& rays = m_rays[{ofA, ofB}];
    if (!rays)
    {
        rays = std::make_shared<Multipath>(m_environment->GetRays(m_path, m_a[ofA], m_b[ofB]));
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

Realisation
Route::GetRealisation(const RadioConfig& config, const Scheme& scheme) const
{

    Realisation realisation{direct.GetRays(scheme.GetAntennas()),
                            std::vector<RelayRays>(relays.size()),
                            hopping};
    for (size_t k = 0; k < relays.size(); ++k)
    {
        const auto& [to, from, measuredM] = relays[k];
        if (to.link)
        {
            realisation.relays[k] = {to.GetRays(),
                                     from.GetRays(),
                                     config.GetRelayOffsetNs(direct.link->GetPath().distanceM,
                                                             to.link->GetPath().distanceM,
                                                             from.link->GetPath().distanceM,
                                                             measuredM)};
        }
    }
    return realisation;
}

Budget
Route::GetBudget() const
{
    Budget budget{direct.levelHz};
    for (const auto& [to, from, measuredM] : relays)
    {
        budget.toRelayHz.push_back(to.levelHz);
        budget.fromRelayHz.push_back(from.levelHz);
    }
    return budget;
}

} // namespace ns3::uwb
