// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-recorder.h"

#include "ns3/uwb-helper.h"
#include "ns3/uwb-mac.h"

namespace ns3::uwb
{

Recorder::Recorder(const Scenario& scenario,
                   const NetDeviceContainer& devices,
                   PacketLedger& ledger,
                   EventLog& log,
                   bool logFrames)
    : m_scenario(scenario),
      m_devices(devices),
      m_channel(UwbHelper::GetPhy(devices.Get(0))->GetChannel()),
      m_ledger(ledger),
      m_log(log),
      m_logsFrames(logFrames),
      m_nodes(devices.GetN()),
      m_sightings(devices.GetN())
{
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        m_phys.push_back(UwbHelper::GetPhy(devices.Get(node)));
        m_nodes[node].offS = NAN;
        AddEnergy(node, -1);
        ConnectPhy(node);
        ConnectMac(node);
    }
}

const Radio&
Recorder::GetRadio(uint32_t node) const
{
    return *m_phys[node]->GetRadio();
}

void
Recorder::AddEnergy(uint32_t node, double sign)
{
    const auto model = m_phys[node]->GetObject<UwbEnergyModel>();
    m_nodes[node].energyJ += sign * model->GetTotalEnergyConsumption();
    for (const auto& [activity, joules] : model->ItemiseEnergyJ())
    {
        m_nodes[node].activitiesJ[activity] += sign * joules;
    }
}

double
Recorder::GetTimeS() const
{
    return m_channel->GetTime().GetSeconds();
}

void
Recorder::ConnectPhy(uint32_t node)
{
    const Ptr<UwbPhy> phy = m_phys[node];
    Connect(*phy, "TxBegin", [this](Ptr<const Packet> packet, const FrameHeader& header) {
        OnSend(packet->GetSize(), header);
    });
    Connect(*phy, "Relayed", [this, node](Ptr<const Packet> packet, const FrameHeader& header) {
        m_nodes[node].relayingS +=
            m_closed
                ? 0
                : 1e-9 * GetRadio(header.source).GetAirtimeNs(packet->GetSize(), header.GetMode());
    });
    Connect(*phy,
            "RxOutcome",
            [this, node](Ptr<const Packet> packet,
                         const FrameHeader& header,
                         const FrameOutcome& outcome) {
                if (header.use == FrameUse::DATA)
                {
                    TellLedger(packet, header, outcome.loss);
                }
                OnOutcome(node, packet->GetSize(), header, outcome);
            });
    Connect(*phy,
            "RelayDrop",
            [this, node](Ptr<const Packet>, const FrameHeader&, LossReason reason) {
                ++m_losses[{node, RunResult::Lost::RELAYING, reason}];
            });
    Connect(*phy, "Off", [this, node] {
        if (!m_closed)
        {
            m_nodes[node].offS = GetTimeS();
        }
    });
    const auto cooperation = phy->GetObject<UwbCooperation>();
    for (const auto& [destination, relays] : cooperation->GetChosenRelays())
    {
        NoteRelays(node, destination, relays);
    }
    Connect(*cooperation, "Forward", [this, node](Ptr<const Packet> packet, const MeshHeader&) {
        m_ledger.NoteHeld(*packet, node);
    });
    Connect(*cooperation,
            "RelaysChanged",
            [this, node](ShortAddress destination, const Relays& relays) {
                NoteRelays(node, destination, relays);
            });
}

void
Recorder::TellLedger(const Ptr<const Packet>& frame,
                     const FrameHeader& header,
                     const std::optional<LossReason>& loss)
{
    for (const auto& packet : header.ListPackets(frame))
    {
        loss ? m_ledger.NoteFrameLost(*packet, header.source, *loss)
             : m_ledger.NoteCarried(*packet, header.source, !header.relays.empty());
    }
}

const std::string&
Recorder::GetNodeName(size_t node) const
{
    return m_scenario.nodes[node].config.name;
}

void
Recorder::NoteRelays(uint32_t source, ShortAddress destination, const Relays& relays)
{
    ++m_pairs[{source, destination}].relaySwitches;
    for (size_t phase = relays.empty() ? 0 : 1; phase <= relays.size(); ++phase)
    {
        m_log.Add("relay_changes",
                  {{"time_s", GetTimeS()},
                   {"source", GetNodeName(source)},
                   {"destination", GetNodeName(destination)},
                   {"phase", phase},
                   {"relay", phase == 0 ? Cell(NAN) : GetNodeName(relays[phase - 1])}});
    }
}

void
Recorder::ConnectMac(uint32_t node)
{
    const Ptr<UwbMac> mac = UwbMac::Of(m_devices.Get(node));
    Connect(*mac, "Drop", [this, node](Ptr<const Packet> packet, LossReason reason) {
        m_ledger.NoteDropped(*packet, node, reason);
    });
    if (Connect(*mac, "Slot", [this, node](Time) { m_silenced.erase(node); }))
    {
        m_silenced.insert(node);
    }
}

void
Recorder::OnSend(size_t bytes, const FrameHeader& header)
{
    if (header.use == FrameUse::DATA)
    {
        Pair& pair = m_pairs[{header.source, header.destination}];
        ++pair.frames;
        pair.relayedFrames += header.relays.empty() ? 0 : 1;
    }
    if (m_closed)
    {
        return;
    }

    const Radio& radio = GetRadio(header.source);
    const FrameTimes times = radio.GetTimes(bytes, header.GetMode());
    RunResult::Node& node = m_nodes[header.source];
    double restNs = times.sourceEndNs;
    if (header.use == FrameUse::DATA)
    {
        // A source that goes on after its relays' pilots and reports is kept waiting by them.
        const auto relays =
            static_cast<double>(times.sourceEndNs < times.endNs ? 0 : header.relays.size());
        const double pilotsNs = times.payloadNs - times.pilotsNs + relays * times.relaySlotNs +
                                (relays > 0 ? radio.GetTurnaroundNs() : 0);
        node.headersS += 1e-9 * times.headerEndNs; // a repeat is its relay's
        node.pilotsS += 1e-9 * pilotsNs;
        restNs -= times.pilotsNs + pilotsNs;
    }
    node.airtimeS.at(static_cast<size_t>(header.use)) += 1e-9 * restNs;
}

void
Recorder::OnOutcome(uint32_t node,
                    size_t bytes,
                    const FrameHeader& header,
                    const FrameOutcome& outcome)
{
    const bool data = header.use == FrameUse::DATA;
    if (outcome.loss)
    {
        ++m_losses[{node, data ? RunResult::Lost::DATA : RunResult::Lost::CONTROL, *outcome.loss}];
    }
    if (!data)
    {
        return;
    }
    ++m_nodes[node].frames;
    m_nodes[node].decoded += outcome.decoded ? 1 : 0;
    if (!m_logsFrames)
    {
        return;
    }

    const double rateBps =
        GetRadio(header.source).GetScheme({header.rate, 0, header.slowdown}).facts.bitRateBps;
    const auto toEbN0 = [=](double cn0Hz) { return static_cast<float>(ToDb(cn0Hz / rateBps)); };
    const uint64_t frame = ++m_loggedFrames;
    m_log.Add("frames",
              {{"frame", frame},
               {"start_s", outcome.start.GetSeconds()},
               {"time_s", GetTimeS()},
               {"source", GetNodeName(header.source)},
               {"destination", GetNodeName(node)},
               {"bytes", bytes},
               {"bit_rate_mbps",
                static_cast<float>(
                    1e-6 * GetRadio(header.source).GetScheme(header.GetMode()).facts.bitRateBps)},
               {"direct_ebn0_db", toEbN0(outcome.levels.directHz)},
               {"outcome", outcome.loss ? GetName(*outcome.loss) : "delivered"},
               {"decoded", outcome.decoded}});
    for (size_t k = 0; k < header.relays.size(); ++k)
    {
        m_log.Add("frame_relays",
                  {{"frame", frame},
                   {"phase", k + 1},
                   {"relay", GetNodeName(header.relays[k])},
                   {"to_ebn0_db", toEbN0(outcome.levels.toRelayHz[k])},
                   {"from_ebn0_db", toEbN0(outcome.levels.fromRelayHz[k])},
                   {"forwarded", outcome.forwarded[k]}});
    }
}

void
Recorder::CloseAccounts()
{
    m_closed = true;
    for (uint32_t node = 0; node < m_devices.GetN(); ++node)
    {
        AddEnergy(node, 1);
    }
}

void
Recorder::LogPosition(uint32_t node, const std::optional<double>& timeS)
{
    if (const Point& at = m_sightings[node].position; timeS)
    {
        m_log.Add("positions",
                  {{"node", GetNodeName(node)},
                   {"time_s", *timeS},
                   {"x", at[0]},
                   {"y", at[1]},
                   {"z", at[2]}});
    }
}

void
Recorder::NotePositions()
{
    for (uint32_t node = 0; node < m_devices.GetN(); ++node)
    {
        const Vector exact =
            m_devices.Get(node)->GetNode()->GetObject<MobilityModel>()->GetPosition();
        // To a micrometre: the last bits depend on how often the model was asked.
        const auto round = [](double metres) { return std::round(1e6 * metres) / 1e6; };
        const Point here{round(exact.x), round(exact.y), round(exact.z)};
        Sighting& last = m_sightings[node];
        if (here == last.position)
        {
            last.restedS = GetTimeS(); // of a rest, the first and the last moment are enough
            continue;
        }
        LogPosition(node, last.restedS);
        last = {here};
        LogPosition(node, GetTimeS());
    }
}

void
Recorder::Collect(RunResult& result)
{
    result.nodes = m_nodes;
    for (const auto& [key, count] : m_losses)
    {
        result.losses.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), count});
    }
    for (uint32_t node = 0; node < m_devices.GetN(); ++node)
    {
        LogPosition(node, m_sightings[node].restedS);
    }
    for (size_t i = 0; i < m_scenario.flows.size(); ++i)
    {
        const Scenario::Flow& flow = m_scenario.flows[i];
        const Pair& pair = m_pairs[{flow.from, flow.to}];
        result.flows[i].silenced = m_silenced.count(flow.from) > 0;
        result.flows[i].frames = pair.frames;
        result.flows[i].relayedFrames = pair.relayedFrames;
        result.flows[i].relaySwitches = pair.relaySwitches;
    }
}

} // namespace ns3::uwb
