// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-phy.h"

#include "uwb-attributes.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbPhy");
NS_OBJECT_ENSURE_REGISTERED(UwbPhy);

TypeId
UwbPhy::GetTypeId()
{
    static const TypeId tid = [] {
        const std::string frame = "ns3::uwb::UwbPhy::FrameTracedCallback";
        const std::string drop = "ns3::uwb::UwbPhy::DropTracedCallback";
        TypeId type =
            TypeId("ns3::uwb::UwbPhy")
                .SetParent<Object>()
                .SetGroupName("Uwb")
                .AddConstructor<UwbPhy>()
                .AddAttribute("PostReceptionErrorModel",
                              "Drops frames that came through, to force losses.",
                              PointerValue(),
                              MakePointerAccessor(&UwbPhy::m_errorModel),
                              MakePointerChecker<ErrorModel>())
                .AddTraceSource("TxBegin",
                                "A frame starts.",
                                MakeTraceSourceAccessor(&UwbPhy::m_txBeginTrace),
                                frame)
                .AddTraceSource("RxEnd",
                                "A frame for this PHY came through.",
                                MakeTraceSourceAccessor(&UwbPhy::m_rxEndTrace),
                                frame)
                .AddTraceSource("RxDrop",
                                "A frame for this PHY was lost.",
                                MakeTraceSourceAccessor(&UwbPhy::m_rxDropTrace),
                                drop)
                .AddTraceSource("RxOutcome",
                                "Either, with the levels of its links; for a frame with relays, "
                                "not before its end.",
                                MakeTraceSourceAccessor(&UwbPhy::m_outcomeTrace),
                                "ns3::uwb::UwbPhy::OutcomeTracedCallback")
                .AddTraceSource("Relayed",
                                "This PHY takes part in a frame as a relay.",
                                MakeTraceSourceAccessor(&UwbPhy::m_relayedTrace),
                                frame)
                .AddTraceSource(
                    "RelayDrop",
                    "A frame named this PHY as a relay, but it is of no use to that frame.",
                    MakeTraceSourceAccessor(&UwbPhy::m_relayDropTrace),
                    drop)
                .AddTraceSource("State",
                                "The radio changes its state.",
                                MakeTraceSourceAccessor(&UwbPhy::m_stateTrace),
                                "ns3::uwb::UwbPhy::StateTracedCallback");
        AddParameterAttributes(type, &UwbPhy::m_schemeConfig, &UwbPhy::ForgetRadio);
        AddParameterAttributes(type, &UwbPhy::m_frameConfig, &UwbPhy::ForgetRadio);
        AddParameterAttributes(type, &UwbPhy::m_linkBudget, &UwbPhy::NoteChange);
        AddParameterAttributes(type, &UwbPhy::m_verdictConfig);
        AddParameterAttributes(type, &UwbPhy::m_role, &UwbPhy::NoteChange);
        return type;
    }();
    return tid;
}

UwbPhy::UwbPhy()
    : m_seeder(CreateObject<UniformRandomVariable>())
{
}

UwbPhy::~UwbPhy() = default;

void
UwbPhy::DoInitialize()
{
    m_channel->Check(*GetRadio());
    Object::DoInitialize();
}

void
UwbPhy::DoDispose()
{
    m_event.Cancel();
    m_device = nullptr;
    m_channel = nullptr;
    m_mobility = nullptr;
    m_errorModel = nullptr;
    m_listener = {};
    m_reception = {};
    m_demodulator.reset();
    Object::DoDispose();
}

void
UwbPhy::Attach(const Ptr<NetDevice>& device, const Ptr<UwbChannel>& channel)
{
    m_address = channel->Add(this);
    m_device = device;
    m_channel = channel;
}

void
UwbPhy::SetListener(Listener listener)
{
    m_listener = std::move(listener);
}

ShortAddress
UwbPhy::GetAddress() const
{
    return m_address;
}

Ptr<NetDevice>
UwbPhy::GetDevice() const
{
    return m_device;
}

Ptr<UwbChannel>
UwbPhy::GetChannel() const
{
    return m_channel;
}

UwbPhy::State
UwbPhy::GetState() const
{
    return m_state;
}

const LinkBudget&
UwbPhy::GetLinkBudget() const
{
    return m_linkBudget;
}

const RoleConfig&
UwbPhy::GetRole() const
{
    return m_role;
}

int64_t
UwbPhy::AssignStreams(int64_t stream)
{
    m_seeder->SetStream(stream);
    m_demodulator.reset();
    return 1;
}

void
UwbPhy::ForgetRadio()
{
    m_radio.reset();
    NoteChange();
    if (m_listener.reconfigured)
    {
        m_listener.reconfigured();
    }
}

const std::shared_ptr<const Radio>&
UwbPhy::GetRadio()
{
    if (!m_radio)
    {
        m_radio = Radio::Share(m_schemeConfig, m_frameConfig);
    }
    return m_radio;
}

Ptr<MobilityModel>
UwbPhy::GetMobility() const
{
    if (!m_mobility)
    {
        m_mobility = m_device->GetNode()->GetObject<MobilityModel>();
        NS_ABORT_MSG_IF(!m_mobility,
                        "node " << m_device->GetNode()->GetId()
                                << " has a UWB device but no MobilityModel");
    }
    return m_mobility;
}

const std::vector<UwbPhy*>&
UwbPhy::GetPiconet() const
{
    return m_channel->GetPiconet(m_role.piconet);
}

void
UwbPhy::NoteChange()
{
    if (m_channel)
    {
        m_channel->NoteChange();
    }
}

void
UwbPhy::SetState(State state)
{
    const State before = std::exchange(m_state, state);
    m_stateTrace(before, state);
    if (state == State::IDLE || state == State::OFF)
    {
        m_reception = {};
        m_listener.becameIdle(before);
    }
}

void
UwbPhy::SwitchOff()
{
    m_switchedOn = false;
    FollowPower();
}

void
UwbPhy::SwitchOn()
{
    m_switchedOn = true;
    FollowPower();
}

void
UwbPhy::SetPowered(bool powered)
{
    m_powered = powered;
    FollowPower();
}

void
UwbPhy::FollowPower()
{
    const bool on = m_switchedOn && m_powered;
    if (on == (m_state != State::OFF))
    {
        return;
    }
    if (on)
    {
        SetState(State::IDLE);
        return;
    }
    NS_LOG_INFO("is switched off");
    m_event.Cancel();
    m_channel->Silence(m_address);
    if (m_state == State::TX)
    {
        m_reception.frame->aborted = true;
    }
    else if (m_state != State::IDLE)
    {
        Report(m_reception, LossReason::SWITCHED_OFF);
    }
    SetState(State::OFF);
}

Time
UwbPhy::Send(const Ptr<const Packet>& packet, FrameHeader header)
{
    NS_LOG_FUNCTION(this << packet << header.destination << header.relays.size());
    const size_t bytes = packet->GetSize();
    NS_ABORT_MSG_IF(bytes > MOST_FRAME_BYTES,
                    "a UWB frame holds at most " << MOST_FRAME_BYTES
                                                 << " bytes; lower the device's Mtu");
    if (m_state != State::IDLE && m_state != State::RX)
    {
        return {};
    }
    if (m_state == State::RX)
    {
        m_event.Cancel();
        Report(m_reception, LossReason::TRANSMITTING);
    }

    header.source = m_address;
    const Radio& radio = *GetRadio();
    const auto frame =
        std::make_shared<AirFrame>(AirFrame{packet,
                                            header,
                                            m_radio,
                                            Simulator::Now(),
                                            radio.GetTimes(bytes, header.GetMode()),

                                            std::vector<AirFrame::Relay>(header.relays.size())});
    if (const auto range = m_rangesM.find(header.destination); range != m_rangesM.end())
    {
        frame->rangeM = range->second;
    }
    m_channel->Emit(frame, 0);
    m_reception = {frame, {}, 0};
    m_arrival = frame->start;
    At(frame->times.endNs, &UwbPhy::EndTransmission);
    SetState(State::TX);
    m_txBeginTrace(packet, header);

    if (header.destination == BROADCAST)
    {
        std::vector<ShortAddress> listeners;
        for (const UwbPhy* phy : GetPiconet())
        {
            const bool ignores =
                header.use == FrameUse::BEACON
                    ? !phy->m_tracksBeacons
                    : header.use == FrameUse::HELLO && m_bystander && phy->m_bystander;
            if (phy != this && !ignores)
            {
                listeners.push_back(phy->m_address);
            }
        }
        std::vector<Hop> hops = m_channel->GetHops(m_address, listeners);
        for (size_t i = 0; i < hops.size(); ++i)
        {
            m_channel->GetPhys()[listeners[i]]->Offer({frame, std::move(hops[i]), 0});
        }
        return ToTime(frame->times.endNs);
    }
    const Route route = m_channel->GetRoute(header);
    frame->detours = route.relays;
    m_channel->GetPhys()[header.destination]->Offer({frame, route.direct, 0});
    for (size_t k = 0; k < header.relays.size(); ++k)
    {
        m_channel->GetPhys()[header.relays[k]]->Offer({frame, route.relays[k].to, k + 1});
    }
    return ToTime(frame->times.endNs);
}

void
UwbPhy::At(double timeNs, void (UwbPhy::*step)())
{
    m_event = Simulator::Schedule(m_arrival + ToTime(timeNs) - Simulator::Now(), step, this);
}

void
UwbPhy::EndTransmission()
{
    m_deafUntil = Simulator::Now() + ToTime(GetRadio()->GetTurnaroundNs());
    SetState(State::IDLE);
}

} // namespace ns3::uwb
