// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tracing.h"

#include "uwb-trace-file.h"

#include "ns3/aloha-noack-mac-header.h"
#include "ns3/aloha-noack-net-device.h"
#include "ns3/boolean.h"
#include "ns3/ethernet-header.h"
#include "ns3/llc-snap-header.h"
#include "ns3/trace-helper.h"
#include "ns3/uinteger.h"
#include "ns3/uwb-channel.h"
#include "ns3/uwb-compatibility.h"
#include "ns3/uwb-lr-wpan.h"
#include "ns3/uwb-tdma-header.h"

#include <sstream>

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

/** Writes what PcapFileWrapper would, by its attributes, but does not keep the file open. */
class Capture
{
  public:
    Capture(const std::string& filename, uint32_t linkType)
        : m_file(TraceFile::Open(filename))
    {
        const auto stock = CreateObject<PcapFileWrapper>();
        UintegerValue mostBytes;
        BooleanValue nanoseconds;
        stock->GetAttribute("CaptureSize", mostBytes);
        stock->GetAttribute("NanosecMode", nanoseconds);
        m_mostBytes = mostBytes.Get();
        m_stepNs = nanoseconds ? 1 : 1000;
        m_file->WriteNumber<uint32_t>(nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4);
        m_file->WriteNumber<uint16_t>(2); // the format's version is 2.4
        m_file->WriteNumber<uint16_t>(4);
        for (const uint32_t field : {0U, 0U, m_mostBytes, linkType})
        {
            m_file->WriteNumber(field);
        }
    }

    void Write(const Time& time, const Packet& packet) const
    {
        constexpr int64_t SECOND_NS = 1000000000;
        std::string bytes(std::min(packet.GetSize(), m_mostBytes), 0);
        packet.CopyData(reinterpret_cast<uint8_t*>(bytes.data()), bytes.size());
        m_file->WriteNumber<uint32_t>(time.GetNanoSeconds() / SECOND_NS);
        m_file->WriteNumber<uint32_t>(time.GetNanoSeconds() % SECOND_NS / m_stepNs);
        m_file->WriteNumber<uint32_t>(bytes.size());
        m_file->WriteNumber(packet.GetSize());
        m_file->Write(bytes);
    }

  private:
    Ptr<TraceFile> m_file;
    uint32_t m_mostBytes;
    int64_t m_stepNs;
};

} // namespace

void
TracePcap(const Ptr<UwbPhy>& phy, const std::string& filename)
{
    const bool lrWpan = IsUnderLrWpan(*phy);
    const Capture file(filename,
                       lrWpan ? DLT_IEEE802_15_4_NOFCS : uint32_t{PcapHelper::DLT_EN10MB});
    const auto write = MakeHook<Ptr<const Packet>, const FrameHeader&>(
        [=, owner = PeekPointer(phy)](const Ptr<const Packet>& frame, const FrameHeader& header) {
            const Time now = owner->GetChannel()->GetTime();
            if (!lrWpan)
            {
                file.Write(now, *ToEthernet(*owner, *frame, header));
            }
            else if (header.use != FrameUse::HELLO)
            {
                file.Write(now, *frame->CreateFragment(0, frame->GetSize() - LR_WPAN_CHECK_BYTES));
            }
        });
    phy->TraceConnectWithoutContext("TxBegin", write);
    phy->TraceConnectWithoutContext("RxEnd", write);
}

void
TraceAscii(const Ptr<UwbPhy>& phy, const std::function<void(const std::string&)>& put)
{
    Packet::EnablePrinting();
    const std::string path = " /NodeList/" + std::to_string(phy->GetDevice()->GetNode()->GetId()) +
                             "/DeviceList/" + std::to_string(phy->GetDevice()->GetIfIndex()) + " ";
    const UwbChannel* channel = PeekPointer(phy->GetChannel());
    const auto write =
        [=](char event, const Packet& packet, const FrameHeader& header, const std::string& more) {
            std::vector<std::string> relays;
            for (const ShortAddress relay : header.relays)
            {
                relays.push_back(std::to_string(relay));
            }
            std::ostringstream line;
            line << event << ' ' << FormatFixed(channel->GetTime().GetSeconds(), 9) << path
                 << GetName(header.use) << ' ' << header.source << '>'
                 << (header.destination == BROADCAST ? "*" : std::to_string(header.destination))
                 << (relays.empty() ? "" : " via=" + Join(relays, ",")) << more << ' ' << packet
                 << '\n';
            put(line.str());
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
