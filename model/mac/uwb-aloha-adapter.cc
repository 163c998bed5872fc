// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-aloha-adapter.h"

#include "uwb-aloha-queue.h"
#include "uwb-flow-control.h"

#include "ns3/aloha-noack-mac-header.h"
#include "ns3/llc-snap-header.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbAlohaAdapter");
NS_OBJECT_ENSURE_REGISTERED(UwbAlohaAdapter);

namespace
{

constexpr double MIN_PAUSE_NS = 1e3;
constexpr double MAX_PAUSE_NS = 20e3;
constexpr double SENDER_PAUSE_NS = 30e3; //!< beyond the longest pause of the others and its flight

} // namespace

TypeId
UwbAlohaAdapter::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::uwb::UwbAlohaAdapter")
                                  .SetParent<UwbMac>()
                                  .SetGroupName("Uwb")
                                  .AddConstructor<UwbAlohaAdapter>();
    return tid;
}

UwbAlohaAdapter::UwbAlohaAdapter()
    : m_jitter(CreateObject<UniformRandomVariable>())
{
}

UwbAlohaAdapter::~UwbAlohaAdapter() = default;

void
UwbAlohaAdapter::DoDispose()
{
    m_retry.Cancel();
    m_device = nullptr;
    m_held.clear();
    Object::DoDispose();
}

int64_t
UwbAlohaAdapter::AssignStreams(int64_t stream)
{
    m_jitter->SetStream(stream);
    return 1;
}

Ptr<NetDevice>
UwbAlohaAdapter::Install(const Ptr<Node>& node,
                         const Ptr<UwbCooperation>& cooperation,
                         const Ptr<UwbChannel>& channel)
{
    const auto device = CreateObject<AlohaNoackNetDevice>();
    cooperation->GetPhy().Attach(device, channel);
    cooperation->AggregateObject(this);
    m_device = device;
    m_cooperation = PeekPointer(cooperation);
    device->SetPhy(&cooperation->GetPhy());
    device->SetChannel(channel);
    device->SetGenericPhyTxStartCallback(MakeCallback(&UwbAlohaAdapter::Accept, this));
    const auto queue = CreateObject<UwbAlohaQueue>();
    queue->SetMaxSize(QueueSize(PACKETS, m_queueConfig.queuePackets));
    queue->TraceConnectWithoutContext("Drop", MakeCallback(&UwbAlohaAdapter::OnQueueFull, this));
    const Ptr<UwbFlowControl> control = UwbFlowControl::Of(device);
    Connect(*queue, "Enqueue", [control, of = PeekPointer(queue)](Ptr<const Packet> packet) {
        control->NoteQueued(packet->GetSize(), of->GetCurrentSize() >= of->GetMaxSize());
    });
    Connect(*queue, "Dequeue", [control](Ptr<const Packet> packet) {
        control->NoteDequeued(packet->GetSize());
    });
    device->SetQueue(queue);
    cooperation->SetListener({[this](const Ptr<Packet>& packet, const FrameHeader&) {
                                  m_device->NotifyReceptionEndOk(packet);
                              },
                              [this](UwbPhy::State before) { OnIdle(before); },
                              [this] { TrySend(); }});
    device->SetAddress(Mac48Address::Allocate());
    node->AddDevice(device);
    return device;
}

void
UwbAlohaAdapter::Unwrap(Packet& frame, EthernetHeader& ethernet) const
{
    AlohaNoackMacHeader mac;
    LlcSnapHeader llc;
    frame.RemoveHeader(mac);
    frame.RemoveHeader(llc);
    ethernet.SetDestination(mac.GetDestination());
    ethernet.SetLengthType(llc.GetType());
}

bool
UwbAlohaAdapter::Accept(Ptr<Packet> packet)
{
    NS_LOG_FUNCTION(this << packet);
    m_held.push_back(packet);
    TrySend();
    return false; // which is success to that device
}

void
UwbAlohaAdapter::OnQueueFull(Ptr<const Packet> packet)
{
    NS_LOG_INFO("the queue is full");
    m_dropTrace(packet, LossReason::QUEUE_FULL);
}

void
UwbAlohaAdapter::OnIdle(UwbPhy::State before)
{
    const double pauseNs = m_jitter->GetValue(MIN_PAUSE_NS, MAX_PAUSE_NS) +
                           (before == UwbPhy::State::TX ? SENDER_PAUSE_NS : 0);
    m_readyAt =
        Simulator::Now() + ToTime(m_cooperation->GetPhy().GetRadio()->GetTurnaroundNs() + pauseNs);
    if (m_sending)
    {
        Finish();
    }
    TrySend();
}

void
UwbAlohaAdapter::Finish()
{
    NS_ASSERT(m_sending);
    m_device->NotifyTransmissionEnd(std::exchange(m_sending, nullptr));
}

void
UwbAlohaAdapter::TrySend()
{
    const bool helloDue = !m_cooperation->GetDueHelloAirtime().IsZero();
    const UwbPhy::State state = m_cooperation->GetPhy().GetState();
    if ((m_held.empty() && !helloDue) || m_sending ||
        (state != UwbPhy::State::IDLE && state != UwbPhy::State::OFF))
    {
        return;
    }
    m_retry.Cancel();
    if (Simulator::Now() < m_readyAt)
    {
        m_retry =
            Simulator::Schedule(m_readyAt - Simulator::Now(), &UwbAlohaAdapter::TrySend, this);
        return;
    }
    if (helloDue)
    {
        m_cooperation->SendHello();
        TrySend(); // for a radio that is off, and so did not get busy
        return;
    }

    m_sending = m_held.front();
    m_held.pop_front();
    const AlohaPacket packet(*m_sending);
    const auto destination = m_cooperation->Resolve(packet.destination);
    const auto refusal = m_sending->GetSize() > MAX_FRAME_BYTES
                             ? LossReason::TOO_LONG
                             : m_cooperation->Refuse(destination);
    if (!refusal)
    {
        m_cooperation->Send(m_sending,
                            m_cooperation->Prepare(*destination,
                                                   ChooseUse(*destination, packet.resolves),
                                                   m_sending->GetSize()));
        return;
    }
    m_dropTrace(m_sending, *refusal);
    // Not at once: the device counts itself as sending only after its call to us returns.
    m_retry = Simulator::ScheduleNow(&UwbAlohaAdapter::OnIdle, this, UwbPhy::State::IDLE);
}

} // namespace ns3::uwb
