// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_MEMBERSHIP_H
#define UWB_MEMBERSHIP_H

#include "uwb-frame.h"

#include "ns3/mac48-address.h"
#include "ns3/net-device.h"

#include <functional>

namespace ns3::uwb
{

/** A device's part in the network. GetParameters() explains each member. */
struct RoleConfig
{
    bool relay = false;
    int piconet = 0;
    bool coordinator = false;

    /** \return the declarations of the members */
    static const ParameterTable<RoleConfig>& GetParameters();
};

/**
 * Who is on a channel: the addresses, the piconets and who coordinates each. It is what devices are
 * told when they are set up. Who of them is within reach, or alive, a member learns over the air.
 */
class Membership
{
  public:
    /** The devices with one value of `node.piconet`. Each list is by rising address. */
    struct Piconet
    {
        std::vector<ShortAddress> members;
        Relays relays;
        ShortAddress coordinator;
    };

    /** What a coordinator tells those who join it. */
    struct Profile
    {
        std::shared_ptr<const Radio> radio;
        bool sendsHellos;
    };

    /** \return the address of a new member */
    ShortAddress Join(const Ptr<NetDevice>& device);

    /** Notes a member's part in the network. */
    void SetRole(ShortAddress member, const RoleConfig& role);

    /** Notes how to get what a member would tell as a coordinator. */
    void SetProfile(ShortAddress member, std::function<Profile()> describe);

    /** \return the number of members of all piconets */
    size_t GetSize() const
    {
        return m_members.size();
    }

    /** \return a member's device */
    Ptr<NetDevice> GetDevice(ShortAddress member) const
    {
        return m_members.at(member).device;
    }

    /** \return a member's piconet, until a role changes */
    const Piconet& GetPiconet(ShortAddress member);

    /** \return a member's place among those of its piconet */
    uint16_t GetIndex(ShortAddress member);

    /** \return what a member's coordinator tells */
    Profile GetProfile(ShortAddress member);

    /** \return whether an address is that of another member of one's piconet */
    bool IsPeer(ShortAddress member, ShortAddress other) const;

    /** \return the peer of a member whose device has a MAC address, if there is one */
    std::optional<ShortAddress> Resolve(ShortAddress member, const Mac48Address& address);

  private:
    struct Member
    {
        Ptr<NetDevice> device;
        RoleConfig role{};
        std::function<Profile()> describe{};
    };

    std::vector<Member> m_members;
    std::map<int, Piconet> m_piconets; //!< empty until it is needed
    std::map<Mac48Address, ShortAddress> m_addresses;
};

} // namespace ns3::uwb

#endif // UWB_MEMBERSHIP_H
