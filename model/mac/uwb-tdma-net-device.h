// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_NET_DEVICE_H
#define UWB_TDMA_NET_DEVICE_H

#include "uwb-tdma-mac.h"

#include "ns3/net-device.h"
#include "ns3/node.h"

namespace ns3::uwb
{

/** \brief The NetDevice on top of a UwbTdmaMac, with 48-bit addresses and ARP. */
class UwbTdmaNetDevice : public NetDevice
{
  public:
    /** \return the TypeId */
    static TypeId GetTypeId();

    /** Goes on top of a MAC and its sublayer. */
    void Attach(const Ptr<UwbTdmaMac>& mac, const Ptr<UwbCooperation>& cooperation);

    /** \return the MAC */
    Ptr<UwbTdmaMac> GetMac() const;

    /** \return the PHY */
    Ptr<UwbPhy> GetPhy() const;

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& destination,
                  uint16_t protocol) override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

  private:
    void DoInitialize() override;
    void DoDispose() override;
    void Deliver(const Ptr<Packet>& packet, const TdmaHeader& header);

    Ptr<Node> m_node;
    Ptr<UwbTdmaMac> m_mac;
    Ptr<UwbPhy> m_phy;
    Mac48Address m_address;
    uint32_t m_index = 0;
    uint16_t m_mtu = 0;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscReceive;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_NET_DEVICE_H
