// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tracing.h"

#include "ns3/aloha-noack-mac-header.h"
#include "ns3/aloha-noack-net-device.h"
#include "ns3/ethernet-header.h"
#include "ns3/llc-snap-header.h"
#include "ns3/simulator.h"
#include "ns3/trace-helper.h"
#include "ns3/uwb-compatibility.h"
#include "ns3/uwb-lr-wpan.h"
#include "ns3/uwb-tdma-header.h"

namespace ns3::uwb
{

namespace
{

constexpr uint16_t EXPERIMENTAL = 0x88b5;
constexpr uint32_t LR_WPAN_CHECK_BYTES = 2;
constexpr uint32_t DLT_IEEE802_15_4_NOFCS =
    230; //!< ns-3 leaves the check at 0, which tshark takes for an error

Ptr<Packet>
ToEthernet(const UwbPhy& phy, const Packet& frame, const FrameHeader& header)
{
    const auto getAddress = [&](ShortAddress address) {
        return address == BROADCAST
                   ? Mac48Address::GetBroadcast()
                   : Mac48Address::ConvertFrom(phy.GetChannel()->GetDevice(address)->GetAddress());
    };
    EthernetHeader ethernet(false);
    ethernet.SetSource(getAddress(header.source));
    ethernet.SetDestination(getAddress(header.destination));
    ethernet.SetLengthType(EXPERIMENTAL);

    Ptr<Packet> packet = frame.Copy();
    if (header.CarriesPacket() && DynamicCast<AlohaNoackNetDevice>(phy.GetDevice()))
    {
        AlohaNoackMacHeader mac;
        LlcSnapHeader llc;
        packet->RemoveHeader(mac);
        packet->RemoveHeader(llc);
        ethernet.SetDestination(mac.GetDestination());
        ethernet.SetLengthType(llc.GetType());
    }
    else if (header.CarriesPacket())
    {
        TdmaHeader mac;
        packet->RemoveHeader(mac);
        ethernet.SetDestination(mac.destination);
        ethernet.SetLengthType(mac.protocol);
    }
    packet->AddHeader(ethernet);
    return packet;
}

} // namespace

void
TracePcap(const Ptr<UwbPhy>& phy, const std::string& filename)
{
    const bool lrWpan = IsUnderLrWpan(*phy);
    const Ptr<PcapFileWrapper> file = PcapHelper().CreateFile(
        filename,
        std::ios::out,
        lrWpan ? static_cast<PcapHelper::DataLinkType>(DLT_IEEE802_15_4_NOFCS)
               : PcapHelper::DLT_EN10MB);
    const auto write = MakeHook<Ptr<const Packet>, const FrameHeader&>(
        [=, owner = PeekPointer(phy)](const Ptr<const Packet>& frame, const FrameHeader& header) {
            if (!lrWpan)
            {
                file->Write(Simulator::Now(), ToEthernet(*owner, *frame, header));
            }
            else if (header.use != FrameUse::HELLO)
            {
                file->Write(Simulator::Now(),
                            frame->CreateFragment(0, frame->GetSize() - LR_WPAN_CHECK_BYTES));
            }
        });
    phy->TraceConnectWithoutContext("TxBegin", write);
    phy->TraceConnectWithoutContext("RxEnd", write);
}

void
TraceAscii(const Ptr<UwbPhy>& phy, const Ptr<OutputStreamWrapper>& stream)
{
    Packet::EnablePrinting();
    const std::string path = " /NodeList/" + std::to_string(phy->GetDevice()->GetNode()->GetId()) +
                             "/DeviceList/" + std::to_string(phy->GetDevice()->GetIfIndex()) + " ";
    const auto write =
        [=](char event, const Packet& packet, const FrameHeader& header, const std::string& more) {
            std::vector<std::string> relays;
            for (const ShortAddress relay : header.relays)
            {
                relays.push_back(std::to_string(relay));
            }
            *stream->GetStream() << event << ' ' << FormatFixed(Simulator::Now().GetSeconds(), 9)
                                 << path << GetName(header.use) << ' ' << header.source << '>'
                                 << (header.destination == BROADCAST
                                         ? "*"
                                         : std::to_string(header.destination))
                                 << (relays.empty() ? "" : " via=" + Join(relays, ",")) << more
                                 << ' ' << packet << '\n';
        };
    for (const auto& source :
         std::map<std::string, char>{{"TxBegin", 't'}, {"RxEnd", 'r'}, {"Relayed", 'f'}})
    {
        phy->TraceConnectWithoutContext(
            source.first,
            MakeHook<Ptr<const Packet>, const FrameHeader&>(
                [=](const Ptr<const Packet>& packet, const FrameHeader& header) {
                    write(source.second, *packet, header, "");
                }));
    }
    for (const char* source : {"RxDrop", "RelayDrop"})
    {
        phy->TraceConnectWithoutContext(
            source,
            MakeHook<Ptr<const Packet>, const FrameHeader&, LossReason>(
                [=](const Ptr<const Packet>& packet, const FrameHeader& header, LossReason reason) {
                    write('d', *packet, header, " reason=" + GetName(reason));
                }));
    }
}

} // namespace ns3::uwb
