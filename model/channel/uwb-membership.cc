// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-membership.h"

#include "ns3/abort.h"
#include "ns3/log.h"

#include <algorithm>

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbMembership");

const ParameterTable<RoleConfig>&
RoleConfig::GetParameters()
{
    using C = RoleConfig;
    static const auto table =
        ParameterTable<C>()
            .Boolean("node.relay", &C::relay)
            .Help("Whether the node forwards other nodes' frames, and repeats TDMA's beacons.")
            .When(USES_FLOOR)
            .If([](auto&, auto& u) { return u.relays || u.meshed || u.slotted; }, RELAYED.reason)
            .Number("node.piconet", &C::piconet, {0, 65535})
            .Help("The node's network. Frames of another are only interference.")
            .When(USES_FLOOR)
            .Boolean("node.coordinator", &C::coordinator)
            .Help("Whether it sends its piconet's TDMA beacons; if none does, the first node will.")
            .When(USES_FLOOR, SLOTTED);
    return table;
}

ShortAddress
Membership::Join(const Ptr<NetDevice>& device)
{
    NS_ABORT_MSG_IF(m_members.size() == BROADCAST, "a UwbChannel holds at most 65535 devices");
    m_members.push_back({device});
    m_piconets.clear();
    return static_cast<ShortAddress>(m_members.size() - 1);
}

void
Membership::SetRole(ShortAddress member, const RoleConfig& role)
{
    NS_LOG_FUNCTION(member << role.piconet << role.relay << role.coordinator);
    m_members.at(member).role = role;
    m_piconets.clear();
}

void
Membership::SetProfile(ShortAddress member, std::function<Profile()> describe)
{
    m_members.at(member).describe = std::move(describe);
}

const Membership::Piconet&
Membership::GetPiconet(ShortAddress member)
{
    for (size_t i = m_piconets.empty() ? 0 : m_members.size(); i < m_members.size(); ++i)
    {
        const RoleConfig& role = m_members[i].role;
        Piconet& piconet = m_piconets[role.piconet];
        if (piconet.members.empty() ||
            (role.coordinator && !m_members[piconet.coordinator].role.coordinator))
        {
            piconet.coordinator = i;
        }
        piconet.members.push_back(i);
        if (role.relay)
        {
            piconet.relays.push_back(i);
        }
    }
    return m_piconets.at(m_members.at(member).role.piconet);
}

uint16_t
Membership::GetIndex(ShortAddress member)
{
    const std::vector<ShortAddress>& members = GetPiconet(member).members;
    return std::lower_bound(members.begin(), members.end(), member) - members.begin();
}

Membership::Profile
Membership::GetProfile(ShortAddress member)
{
    return m_members[GetPiconet(member).coordinator].describe();
}

bool
Membership::IsPeer(ShortAddress member, ShortAddress other) const
{
    return other != member && other < m_members.size() &&
           m_members[other].role.piconet == m_members[member].role.piconet;
}

std::optional<ShortAddress>
Membership::Resolve(ShortAddress member, const Mac48Address& address)
{
    auto found = m_addresses.find(address);
    if (found == m_addresses.end() || GetDevice(found->second)->GetAddress() != address)
    {
        m_addresses.clear();
        for (size_t i = 0; i < m_members.size(); ++i)
        {
            m_addresses[Mac48Address::ConvertFrom(GetDevice(i)->GetAddress())] = i;
        }
        found = m_addresses.find(address);
    }
    return found != m_addresses.end() && IsPeer(member, found->second)
               ? std::optional(found->second)
               : std::nullopt;
}

} // namespace ns3::uwb
