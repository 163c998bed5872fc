// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-aodv-feedback.h"

#include "ns3/aodv-packet.h"
#include "ns3/aodv-routing-protocol.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/udp-header.h"
#include "ns3/udp-l4-protocol.h"
#include "ns3/uwb-channel.h"
#include "ns3/uwb-tdma-net-device.h"

namespace ns3::uwb
{
namespace
{

Ptr<Ipv4Interface>
GetInterface(const Ptr<NetDevice>& device)
{
    const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
    return ip->GetInterface(ip->GetInterfaceForDevice(device));
}

void
Report(const Ptr<NetDevice>& device, const Ptr<NetDevice>& neighbour, const Ipv4Address& sink)
{
    const Ptr<Ipv4Interface> interface = GetInterface(device);
    Ipv4Header ip;
    ip.SetSource(GetInterface(neighbour)->GetAddress(0).GetLocal());
    ip.SetDestination(interface->GetAddress(0).GetLocal());
    ip.SetProtocol(UdpL4Protocol::PROT_NUMBER);
    ip.SetTtl(1);

    aodv::RerrHeader error;
    error.AddUnDestination(sink, 0);
    error.AddUnDestination(ip.GetSource(), 0);
    UdpHeader udp;
    udp.SetSourcePort(aodv::RoutingProtocol::AODV_PORT);
    udp.SetDestinationPort(aodv::RoutingProtocol::AODV_PORT);
    const auto packet = Create<Packet>();
    packet->AddHeader(error);
    packet->AddHeader(aodv::TypeHeader(aodv::AODVTYPE_RERR));
    packet->AddHeader(udp);
    device->GetNode()->GetObject<UdpL4Protocol>()->Receive(packet, ip, interface);
}

} // namespace

void
ReportFailedLinksToAodv(const Ptr<NetDevice>& device)
{
    UwbTdmaNetDevice* tdma = PeekPointer(DynamicCast<UwbTdmaNetDevice>(device));
    if (tdma == nullptr)
    {
        return;
    }
    const auto last = std::make_shared<FrameHeader>(); // of the packet that the MAC is trying
    Connect(*tdma->GetPhy(), "TxBegin", [last](Ptr<const Packet>, const FrameHeader& header) {
        if (header.CarriesPacket())
        {
            *last = header;
        }
    });
    Connect(*tdma->GetMac(),
            "MacTxDrop",
            [tdma, last](Ptr<const Packet> packet, LossReason reason) {
                if (reason == LossReason::RETRY_LIMIT && last->use == FrameUse::DATA)
                {
                    Ipv4Header header;
                    packet->PeekHeader(header);
                    Report(tdma,
                           tdma->GetPhy()->GetChannel()->GetDevice(last->destination),
                           header.GetDestination());
                }
            });
}

} // namespace ns3::uwb
