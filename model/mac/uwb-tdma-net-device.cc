// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-net-device.h"

#include "ns3/pointer.h"
#include "ns3/uinteger.h"

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(UwbTdmaNetDevice);

namespace
{

constexpr uint16_t LARGEST_MTU = MAX_FRAME_BYTES - TdmaHeader::DATA_BYTES;

} // namespace

TypeId
UwbTdmaNetDevice::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::uwb::UwbTdmaNetDevice")
                                  .SetParent<NetDevice>()
                                  .SetGroupName("Uwb")
                                  .AddConstructor<UwbTdmaNetDevice>()
                                  .AddAttribute("Mtu",
                                                "The longest packet, in bytes.",
                                                UintegerValue(1500),
                                                MakeUintegerAccessor(&UwbTdmaNetDevice::m_mtu),
                                                MakeUintegerChecker<uint16_t>(1, LARGEST_MTU))
                                  .AddAttribute("Mac",
                                                "The MAC.",
                                                TypeId::ATTR_GET,
                                                PointerValue(),
                                                MakePointerAccessor(&UwbTdmaNetDevice::GetMac),
                                                MakePointerChecker<UwbTdmaMac>())
                                  .AddAttribute("Phy",
                                                "The PHY.",
                                                TypeId::ATTR_GET,
                                                PointerValue(),
                                                MakePointerAccessor(&UwbTdmaNetDevice::GetPhy),
                                                MakePointerChecker<UwbPhy>());
    return tid;
}

void
UwbTdmaNetDevice::Attach(const Ptr<UwbTdmaMac>& mac, const Ptr<UwbCooperation>& cooperation)
{
    m_mac = mac;
    m_phy = &cooperation->GetPhy();
    mac->Attach(cooperation, [this](const Ptr<Packet>& packet, const TdmaHeader& header) {
        Deliver(packet, header);
    });
}

void
UwbTdmaNetDevice::DoInitialize()
{
    m_mac->Initialize();
    NetDevice::DoInitialize();
}

void
UwbTdmaNetDevice::DoDispose()
{
    if (m_mac)
    {
        m_mac->Dispose();
    }
    m_mac = nullptr;
    m_phy = nullptr;
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

void
UwbTdmaNetDevice::Deliver(const Ptr<Packet>& packet, const TdmaHeader& header)
{
    if (!m_promiscReceive.IsNull())
    {
        const PacketType group =
            header.destination.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
        m_promiscReceive(this,
                         packet,
                         header.protocol,
                         header.source,
                         header.destination,
                         header.destination.IsGroup() ? group : PACKET_HOST);
    }
    m_receive(this, packet, header.protocol, header.source);
}

bool
UwbTdmaNetDevice::Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol)
{
    return SendFrom(packet, m_address, destination, protocol);
}

bool
UwbTdmaNetDevice::SendFrom(Ptr<Packet> packet,
                           const Address& source,
                           const Address& destination,
                           uint16_t protocol)
{
    TdmaHeader header;
    header.source = Mac48Address::ConvertFrom(source);
    header.destination = Mac48Address::ConvertFrom(destination);
    header.protocol = protocol;
    return m_mac->Enqueue(packet, header);
}

bool
UwbTdmaNetDevice::SetMtu(uint16_t mtu)
{
    if (mtu > LARGEST_MTU)
    {
        return false;
    }
    m_mtu = mtu;
    return true;
}

Ptr<Channel>
UwbTdmaNetDevice::GetChannel() const
{
    return m_phy->GetChannel();
}

void
UwbTdmaNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

void
UwbTdmaNetDevice::AddLinkChangeCallback(Callback<void> /* callback */)
{
    // The link is always up, so there is never a change to tell of.
}

Address
UwbTdmaNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

Address
UwbTdmaNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
UwbTdmaNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
UwbTdmaNetDevice::SupportsSendFrom() const
{
    return false; // a bridge would need the frames for other stations, which the PHY never locks on
}

} // namespace ns3::uwb
