// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-recorder.h"

#include "ns3/uwb-aloha-adapter.h"
#include "ns3/uwb-helper.h"
#include "ns3/uwb-lr-wpan-adapter.h"
#include "ns3/uwb-tdma-net-device.h"

namespace ns3::uwb
{

Recorder::Recorder(const NetDeviceContainer& devices, bool logFrames, PacketLedger& ledger)
    : m_devices(devices),
      m_channel(UwbHelper::GetPhy(devices.Get(0))->GetChannel()),
      m_ledger(ledger),
      m_logsFrames(logFrames),
      m_nodes(devices.GetN()),
      m_positions(devices.GetN())
{
    for (uint32_t node = 0; node < devices.GetN(); ++node)
    {
        m_nodes[node].offS = NAN;
        m_nodes[node].energyJ = -GetEnergyJ(node);
        ConnectPhy(node);
        ConnectMac(node);
    }
}

const Radio&
Recorder::GetRadio(uint32_t node) const
{
    return *m_channel->GetPhys()[node]->GetRadio();
}

double
Recorder::GetEnergyJ(uint32_t node) const
{
    return m_channel->GetPhys()[node]->GetObject<UwbEnergyModel>()->GetTotalEnergyConsumption();
}

double
Recorder::GetTimeS() const
{
    return m_channel->GetTime().GetSeconds();
}

void
Recorder::ConnectPhy(uint32_t node)
{
    using FrameCallback = Callback<void, Ptr<const Packet>, const FrameHeader&>;
    const Ptr<UwbPhy> phy = UwbHelper::GetPhy(m_devices.Get(node));
    phy->TraceConnectWithoutContext(
        "TxBegin",
        FrameCallback([this](const Ptr<const Packet>& packet, const FrameHeader& header) {
            OnSend(packet->GetSize(), header);
        }));
    phy->TraceConnectWithoutContext(
        "Relayed",
        FrameCallback([this, node](const Ptr<const Packet>& packet, const FrameHeader& header) {
            m_nodes[node].relayingS +=
                m_closed
                    ? 0
                    : 1e-9 *
                          GetRadio(header.source).GetAirtimeNs(packet->GetSize(), header.GetMode());
        }));
    phy->TraceConnectWithoutContext(
        "RxOutcome",
        Callback<void, Ptr<const Packet>, const FrameHeader&, const FrameOutcome&>(
            [this, node](const Ptr<const Packet>& packet,
                         const FrameHeader& header,
                         const FrameOutcome& outcome) {
                if (outcome.loss && header.use == FrameUse::DATA)
                {
                    m_ledger.NoteFrameLost(*packet, header.source, *outcome.loss);
                }
                OnOutcome(node, packet->GetSize(), header, outcome);
            }));
    phy->TraceConnectWithoutContext(
        "RelayDrop",
        Callback<void, Ptr<const Packet>, const FrameHeader&, LossReason>(
            [this, node](const Ptr<const Packet>&, const FrameHeader&, LossReason reason) {
                ++m_losses[{node, RunResult::Lost::RELAYING, reason}];
            }));
    phy->TraceConnectWithoutContext("State",
                                    Callback<void, UwbPhy::State, UwbPhy::State>(
                                        [this, node](UwbPhy::State, UwbPhy::State after) {
                                            if (after == UwbPhy::State::OFF && !m_closed)
                                            {
                                                m_nodes[node].offS = GetTimeS();
                                            }
                                        }));
    const auto cooperation = phy->GetObject<UwbCooperation>();
    for (const auto& [destination, relays] : cooperation->GetChosenRelays())
    {
        NoteRelays(node, destination, relays);
    }
    cooperation->TraceConnectWithoutContext(
        "RelaysChanged",
        Callback<void, ShortAddress, const Relays&>(
            [this, node](ShortAddress destination, const Relays& relays) {
                NoteRelays(node, destination, relays);
            }));
}

void
Recorder::NoteRelays(uint32_t source, ShortAddress destination, const Relays& relays)
{
    m_relayChanges.push_back(
        {GetTimeS(), source, destination, static_cast<uint32_t>(relays.size()), {}});
    std::copy(relays.begin(), relays.end(), m_relayChanges.back().relays.begin());
}

void
Recorder::ConnectMac(uint32_t node)
{
    const Callback<void, Ptr<const Packet>, LossReason> drop(
        [this, node](const Ptr<const Packet>& packet, LossReason reason) {
            m_ledger.NoteDropped(*packet, node, reason);
        });
    const Ptr<UwbPhy> phy = UwbHelper::GetPhy(m_devices.Get(node));
    if (const auto tdma = DynamicCast<UwbTdmaNetDevice>(m_devices.Get(node)))
    {
        tdma->GetMac()->TraceConnectWithoutContext("MacTxDrop", drop);
        m_silenced.insert(node);
        tdma->GetMac()->TraceConnectWithoutContext(
            "Slot",
            Callback<void, Time>([this, node](const Time&) { m_silenced.erase(node); }));
    }
    else if (const auto aloha = phy->GetObject<UwbAlohaAdapter>())
    {
        aloha->TraceConnectWithoutContext("Drop", drop);
    }
    else
    {
        phy->GetObject<UwbLrWpanAdapter>()->TraceConnectWithoutContext("Drop", drop);
    }
}

void
Recorder::OnSend(size_t bytes, const FrameHeader& header)
{
    if (header.use == FrameUse::DATA)
    {
        auto& [all, relayed] = m_frames[{header.source, header.destination}];
        ++all;
        relayed += header.relays.empty() ? 0 : 1;
    }
    if (m_closed)
    {
        return;
    }

    const Radio& radio = GetRadio(header.source);
    const FrameTimes times = radio.GetTimes(bytes, header.GetMode());
    RunResult::Node& node = m_nodes[header.source];
    double restNs = times.endNs;
    if (header.use == FrameUse::DATA)
    {
        const auto relays = static_cast<double>(header.relays.size());
        const double pilotsNs = times.payloadNs - times.pilotsNs + relays * times.relaySlotNs +
                                (relays > 0 ? radio.GetTurnaroundNs() : 0);
        node.headersS += 1e-9 * times.pilotsNs;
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
        GetRadio(header.source).GetScheme({header.rate, 0, header.slowdown}).GetBitRateBps();
    const auto toEbN0 = [=](double levelHz) { return static_cast<float>(ToDb(levelHz / rateBps)); };
    RunResult::Frame& frame =
        m_log.emplace_back(RunResult::Frame{GetTimeS(),
                                            header.source,
                                            node,
                                            static_cast<uint32_t>(bytes),
                                            static_cast<float>(1e-6 * rateBps),
                                            toEbN0(outcome.levels.directHz),
                                            !outcome.loss,
                                            outcome.decoded,
                                            outcome.loss.value_or(LossReason()),
                                            static_cast<uint32_t>(header.relays.size()),
                                            {}});
    for (size_t k = 0; k < header.relays.size(); ++k)
    {
        frame.relays.at(k) = {header.relays[k],
                              toEbN0(outcome.levels.toRelayHz[k]),
                              toEbN0(outcome.levels.fromRelayHz[k]),
                              outcome.forwarded[k]};
    }
}

void
Recorder::CloseAccounts()
{
    m_closed = true;
    for (uint32_t node = 0; node < m_devices.GetN(); ++node)
    {
        m_nodes[node].energyJ += GetEnergyJ(node);
    }
}

void
Recorder::NotePositions()
{
    for (uint32_t node = 0; node < m_devices.GetN(); ++node)
    {
        Vector here = m_devices.Get(node)->GetNode()->GetObject<MobilityModel>()->GetPosition();
        // To a micrometre: the last bits depend on how often the model was asked.
        here = {std::round(1e6 * here.x) / 1e6, std::round(1e6 * here.y) / 1e6, 0};
        auto& path = m_positions[node];
        const auto isHere = [&](const RunResult::Position& p) {
            return p.x == here.x && p.y == here.y;
        };
        // Of a rest, the first and the last moment are enough.
        if (path.size() >= 2 && isHere(path.back()) && isHere(path[path.size() - 2]))
        {
            path.pop_back();
        }
        path.push_back({node, GetTimeS(), here.x, here.y});
    }
}

void
Recorder::Collect(const Scenario& scenario, RunResult& result)
{
    result.nodes = m_nodes;
    result.frames = std::move(m_log);
    for (const auto& [key, count] : m_losses)
    {
        result.losses.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), count});
    }
    result.relayChanges = m_relayChanges;
    for (const auto& path : m_positions)
    {
        result.positions.insert(result.positions.end(), path.begin(), path.end());
    }
    for (size_t flow = 0; flow < scenario.flows.size(); ++flow)
    {
        result.flows[flow].silenced = m_silenced.count(scenario.flows[flow].from) > 0;
        const auto frames = m_frames.find({scenario.flows[flow].from, scenario.flows[flow].to});
        if (frames != m_frames.end())
        {
            std::tie(result.flows[flow].frames, result.flows[flow].relayedFrames) = frames->second;
        }
    }
}

} // namespace ns3::uwb
