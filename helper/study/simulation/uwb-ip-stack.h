// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_IP_STACK_H
#define UWB_IP_STACK_H

#include "uwb-discovery-watch.h"

#include "ns3/arp-cache.h"
#include "ns3/ipv4-end-point.h"
#include "ns3/ipv6-end-point.h"
#include "ns3/net-device-container.h"
#include "ns3/socket.h"
#include "ns3/uwb-packet-ledger.h"
#include "ns3/uwb-scenario.h"

#include <deque>

namespace ns3::uwb
{

/** The stock internet stack of a scenario's nodes: IPv4 with its routing, or IPv6 over 6LoWPAN
 * under lr-wpan. */
class IpStack
{
  public:
    /** Takes a packet with its transport header, and the number of that protocol. */
    using PacketHook = std::function<void(const Packet& packet, uint8_t protocol)>;

    /** \param scenario the MAC and the routing \param devices one for each node \param streams the
     * first for each */
    IpStack(const Scenario& scenario,
            const NetDeviceContainer& devices,
            const std::vector<int64_t>& streams);

    /** \return a node */
    Ptr<Node> GetNode(size_t node) const
    {
        return m_devices.Get(node)->GetNode();
    }

    /** \return the address of a port on a node */
    Address GetAddress(size_t node, uint16_t port) const;

    /** \param bytes of a packet with its transport header \return how many of them a node's IP puts
     * into each fragment; all if it makes none */
    uint32_t GetFragmentBytes(size_t node, uint32_t bytes) const;

    /** \return the one socket from which a node sends all its datagrams */
    Ptr<Socket> GetUdpSocket(size_t node);

    /**
     * Has a node take the datagrams for a port, and throw them away, in place of those for the last
     * such port. The stock UDP searches all its open ports for each datagram, so they are kept few.
     */
    void DiscardAt(size_t node, uint16_t port);

    /** Has a node tell of each packet that it sends itself, and of each that arrives for it. */
    void Watch(size_t node, const PacketHook& sent, const PacketHook& arrived) const;

    /** Tells a ledger of the packets that a node forwards, or that IP, ARP or discovery give up. */
    void WatchWay(size_t node, PacketLedger& ledger);

    /** Lets a node know another's MAC address for good, unless it is finding that out itself. */
    void AddNeighbourEntry(size_t node, size_t neighbour) const;

    /** Tells of the drops that show only when the simulation is over. */
    void Finish();

  private:
    /** What a node has open. Its UDP owns the end point, which is of either version. */
    struct UdpPorts
    {
        Ptr<Socket> sender;
        uint16_t discarded = 0;
        Ipv4EndPoint* ipv4 = nullptr;
        Ipv6EndPoint* ipv6 = nullptr;
    };

    Ptr<ArpCache> GetArpCache(size_t node) const;
    Ptr<NdiscCache> GetNdiscCache(size_t node) const;

    NetDeviceContainer m_devices;
    bool m_ipv6;
    bool m_forwards; //!< whether packets may take several hops
    std::vector<Address> m_addresses;
    std::vector<UdpPorts> m_udp;      //!< by node
    NetDeviceContainer m_adaptations; //!< 6LoWPAN's
    std::deque<DiscoveryWatch> m_discoveries;
};

} // namespace ns3::uwb

#endif // UWB_IP_STACK_H
