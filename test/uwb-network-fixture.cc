// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-network-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"

namespace ns3::uwb
{

namespace
{

constexpr uint16_t PROTOCOL = 0x88b5; //!< the EtherType for experiments

class TestErrorModel : public ErrorModel
{
  public:
    std::function<bool(const Packet&)> test;

  private:
    bool DoCorrupt(Ptr<Packet> packet) override
    {
        return test(*packet);
    }

    void DoReset() override
    {
    }
};

} // namespace

TestNetwork::TestNetwork(const std::string& settings,
                         const std::vector<Vector>& ends,
                         const std::vector<Vector>& relays)
{
    for (const auto& [key, value] :
         ReadSettings("pulse=gaussian estimation=perfect rake=partial alignment=ideal " + settings))
    {
        helper.Set(key, value);
    }
    for (const Vector& position : ends)
    {
        Add(position);
    }
    for (const Vector& position : relays)
    {
        Add(position, true);
    }
}

TestNetwork::~TestNetwork()
{
    Simulator::Destroy();
}

void
TestNetwork::Add(const Vector& position, bool relay)
{
    const uint32_t index = nodes.GetN();
    const auto node = CreateObject<Node>();
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(position);
    node->AggregateObject(mobility);
    nodes.Add(node);
    devices.Add(relay ? helper.Install({}, node) : helper.Install(node));
    UwbHelper::AssignStreams(devices.Get(index), 100 * static_cast<int64_t>(index));

    Counts* count = &counts[index];
    const auto countFrames = [&](const char* name, int* counter) {
        Connect<Ptr<const Packet>, const FrameHeader&>(
            GetPhy(index),
            name,
            [counter](const auto&, const FrameHeader& header) {
                *counter += header.rate == Rate::DATA ? 1 : 0;
            });
    };
    countFrames("TxBegin", &count->sent);
    countFrames("RxEnd", &count->received);
    countFrames("Relayed", &count->relayed);
    Connect<Ptr<const Packet>, const FrameHeader&, LossReason>(
        GetPhy(index),
        "RxDrop",
        [count](const auto&, const FrameHeader& header, LossReason reason) {
            ++(header.rate == Rate::DATA ? count->lost : count->controlLost)[reason];
        });
    Connect<Ptr<const Packet>, const FrameHeader&, LossReason>(
        GetPhy(index),
        "RelayDrop",
        [count](const auto&, const FrameHeader&, LossReason reason) {
            ++count->notRelayed[reason];
        });
    node->RegisterProtocolHandler(
        Node::ProtocolHandler([count](const Ptr<NetDevice>&,
                                      const Ptr<const Packet>&,
                                      uint16_t,
                                      const Address&,
                                      const Address&,
                                      NetDevice::PacketType) { ++count->delivered; }),
        PROTOCOL,
        devices.Get(index));
}

void
TestNetwork::AddCorridor() const
{
    helper.GetChannel()->AddWall({-1, 1, 0}, {6, 1, 0});
    helper.GetChannel()->AddWall({6, 1, 0}, {6, 8, 0});
}

void
TestNetwork::Send(size_t from,
                  size_t to,
                  int packets,
                  uint32_t bytes,
                  const Time& start,
                  const Time& interval)
{
    for (int i = 0; i < packets; ++i)
    {
        Simulator::Schedule(start + interval * i, [this, from, to, bytes] {
            devices.Get(from)->Send(Create<Packet>(bytes), devices.Get(to)->GetAddress(), PROTOCOL);
        });
    }
}

void
TestNetwork::DropIf(size_t node, const std::function<bool(const Packet&)>& test) const
{
    const auto model = CreateObject<TestErrorModel>();
    model->test = test;
    GetPhy(node)->SetAttribute("PostReceptionErrorModel", PointerValue(model));
}

void
TestNetwork::Run(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
}

Ptr<UwbPhy>
TestNetwork::GetPhy(size_t node) const
{
    return UwbHelper::GetPhy(devices.Get(node));
}

} // namespace ns3::uwb
