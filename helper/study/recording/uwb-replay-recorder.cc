// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-replay-recorder.h"

#include "ns3/uwb-helper.h"
#include "ns3/uwb-tdma-mac.h"

namespace ns3::uwb
{

ReplayRecorder::ReplayRecorder(const Scenario& scenario,
                               const NetDeviceContainer& devices,
                               PacketLedger& ledger,
                               EventLog& log,
                               size_t mostFrames)
    : m_log(log),
      m_ways(scenario, Simulator::Now()),
      m_links(scenario, log),
      m_air(scenario, m_ways, log, mostFrames)
{
    ledger.Report(m_ways);
    const auto getTimeS = [origin = Simulator::Now()] {
        return (Simulator::Now() - origin).GetSeconds();
    };
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        const Ptr<UwbPhy> phy = UwbHelper::GetPhy(devices.Get(node));
        const Radio* radio = phy->GetRadio().get();
        Connect(
            *phy,
            "TxBegin",
            [this, &ledger, radio, getTimeS](Ptr<const Packet> frame, const FrameHeader& header) {
                m_air.NoteFrame(getTimeS(), *radio, frame->GetSize(), header);
                if (header.use == FrameUse::DATA)
                {
                    for (const auto& packet : header.ListPackets(frame))
                    {
                        ledger.NoteOnAir(*packet, header);
                    }
                }
            });
        Connect(*phy,
                "RxOutcome",
                [this, node, getTimeS, rateBps = radio->GetScheme(Rate::DATA).facts.bitRateBps](
                    Ptr<const Packet>,
                    const FrameHeader& header,
                    const FrameOutcome& outcome) {
                    m_links.Note(getTimeS(), node, header, outcome, rateBps);
                    m_air.NoteOutcome(header, outcome);
                });
        if (const auto mac = DynamicCast<UwbTdmaMac>(UwbMac::Of(devices.Get(node))))
        {
            Connect(*mac, "Slot", [this, node, getTimeS, tdma = PeekPointer(mac)](Time length) {
                m_air.NoteSlot(getTimeS(), length.GetSeconds(), node, tdma->IsSlotContended());
            });
        }
    }
}

void
ReplayRecorder::Finish()
{
    m_links.Flush();
    m_air.Finish();
    m_ways.Write(m_log);
}

} // namespace ns3::uwb
