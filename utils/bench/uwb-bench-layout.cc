// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench-layout.h"

#include "ns3/core-module.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/mobility-module.h"
#include "ns3/uwb-helper.h"
#include "ns3/uwb-movement.h"

#include <unordered_set>

namespace ns3::uwb
{

namespace
{

constexpr uint32_t BYTES = 100;
constexpr int64_t GAP_MS = 10;
constexpr uint16_t PROTOCOL = 0x88b6;
constexpr double WALL_DB = 3.9; //!< of brick

/** The processor time of some runs, and the packets that they delivered. */
struct Tally
{
    double seconds = 0;
    double delivered = 0;
    double relayed = 0; //!< of those

    double GetMicroseconds() const
    {
        return 1e6 * seconds / delivered;
    }
};

int
CountColumns(const Layout& layout)
{
    return static_cast<int>(std::ceil(std::sqrt(layout.rooms)));
}

NodeContainer
MakeRoom(const Layout& layout, int room)
{
    const double x = 2 * layout.radiusM * (room % CountColumns(layout));
    const double y =
        2 * layout.radiusM * std::floor(static_cast<double>(room) / CountColumns(layout));
    const Area area =
        layout.building != nullptr
            ? layout.building->area
            : Area{x - layout.radiusM, y - layout.radiusM, x + layout.radiusM, y + layout.radiusM};
    const double reach =
        layout.building != nullptr ? 0.4 : 0.5; // of the area's sides, which keeps off its walls
    const auto places = CreateObject<ListPositionAllocator>();
    for (int i = 0; i < layout.nodes; ++i)
    {
        const double angle = 2 * M_PI * (i + 0.25) / layout.nodes;
        places->Add(
            Vector{(area.minX + area.maxX) / 2 + reach * (area.maxX - area.minX) * std::cos(angle),
                   (area.minY + area.maxY) / 2 + reach * (area.maxY - area.minY) * std::sin(angle),
                   0});
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(places);
    if (layout.walking)
    {
        mobility.SetMobilityModel("ns3::RandomWalk2dMobilityModel",
                                  "Speed",
                                  StringValue("ns3::ConstantRandomVariable[Constant=1]"),
                                  "Bounds",
                                  RectangleValue({area.minX, area.maxX, area.minY, area.maxY}));
    }
    NodeContainer nodes;
    nodes.Create(layout.nodes);
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, int64_t{1000000} * (room + 1));
    return nodes;
}

/** Sends a packet of so many bytes between two nodes of a room. */
using Sender = std::function<void(uint32_t from, uint32_t to, uint32_t bytes)>;

void
SendInTurn(const Sender* send, const Layout* layout, uint32_t from)
{
    (*send)(from, (from + layout->stride) % layout->nodes, BYTES);
    Simulator::Schedule(MilliSeconds(GAP_MS),
                        &SendInTurn,
                        send,
                        layout,
                        (from + 1) % layout->nodes);
}

void
SendFlow(const Sender* send, const Scenario::Flow* flow)
{
    (*send)(flow->from, flow->to, flow->config.packetBytes);
    Simulator::Schedule(Seconds(flow->config.GetGapS()), &SendFlow, send, flow);
}

/** Has a room's nodes send until the simulation stops. */
void
StartSending(const Layout& layout, const Sender& send)
{
    if (!layout.ownNodes)
    {
        Simulator::Schedule(Time(), &SendInTurn, &send, &layout, 0);
        return;
    }
    const auto& flows = layout.building->flows;
    for (size_t i = 0; i < flows.size(); ++i)
    {
        const double share = static_cast<double>(i) / static_cast<double>(flows.size());
        Simulator::Schedule(Seconds(share * flows[i].config.GetGapS()),
                            &SendFlow,
                            &send,
                            &flows[i]);
    }
}

void
Finish(const Layout& layout, Tally& tally)
{
    Simulator::Stop(Seconds(layout.seconds));
    tally.seconds += TimeProcessor(&Simulator::Run);
    Simulator::Destroy();
}

void
AddWalls(const Layout& layout, UwbChannel& channel)
{
    for (int line = 1; layout.walls && line < CountColumns(layout); ++line)
    {
        const double at = (2 * line - 1) * RADIUS_M;
        const double end = 2 * RADIUS_M * CountColumns(layout);
        channel.AddWall({at, -RADIUS_M, 0}, {at, end, 0}, WALL_DB);
        channel.AddWall({-RADIUS_M, at, 0}, {end, at, 0}, WALL_DB);
    }
    for (const Wall& wall :
         layout.building != nullptr ? layout.building->walls : SharedList<Wall>())
    {
        channel.AddSolidWall({wall.fromX, wall.fromY, 0},
                             {wall.toX, wall.toY, 0},
                             std::string(wall.material),
                             wall.thicknessM,
                             wall.heightM);
    }
}

NetDeviceContainer
InstallOwnNodes(const Scenario& scenario, const UwbHelper& helper)
{
    helper.GetChannel()->Configure(scenario.network.channel,
                                   scenario.network.slope,
                                   scenario.walls);
    NetDeviceContainer devices;
    for (const Scenario::Node& description : scenario.nodes)
    {
        const auto node = CreateObject<Node>();
        devices.Add(helper.InstallConfigured(node, scenario.network, description.role));
        InstallMovement(node, description, scenario);
    }
    return devices;
}

/** Counts what a device gets. \param helped the uids of the packets under way that a relay has had
 */
void
Count(const Ptr<NetDevice>& device, std::unordered_set<uint64_t>& helped, Tally& tally)
{
    const Ptr<UwbPhy> phy = UwbHelper::GetPhy(device);
    Connect(*phy, "Relayed", [&helped](Ptr<const Packet> frame, const FrameHeader& header) {
        helped.insert(frame->GetUid());
        for (const auto& packet : header.parts)
        {
            helped.insert(packet->GetUid());
        }
    });
    Connect(*phy->GetObject<UwbCooperation>(),
            "Forward",
            [&helped](Ptr<const Packet> packet, const MeshHeader&) {
                helped.insert(packet->GetUid());
            });
    device->SetReceiveCallback(NetDevice::ReceiveCallback(
        [&](const Ptr<NetDevice>&, const Ptr<const Packet>& packet, uint16_t, const Address&) {
            ++tally.delivered;
            tally.relayed += static_cast<double>(helped.erase(packet->GetUid()));
            return true;
        }));
}

void
RunOurs(const Layout& layout, Tally& tally)
{
    UwbHelper helper;
    for (const auto& [key, value] : layout.settings)
    {
        helper.Set(key, value);
    }
    if (!layout.ownNodes)
    {
        AddWalls(layout, *helper.GetChannel());
    }
    NetDeviceContainer all;
    std::vector<Sender> senders(layout.rooms);
    for (int room = 0; room < layout.rooms; ++room)
    {
        helper.Set("node.piconet", room);
        const NetDeviceContainer devices = layout.ownNodes
                                               ? InstallOwnNodes(*layout.building, helper)
                                               : helper.Install({}, MakeRoom(layout, room));
        all.Add(devices);
        senders[room] = [devices](uint32_t from, uint32_t to, uint32_t bytes) {
            devices.Get(from)->Send(Create<Packet>(bytes), devices.Get(to)->GetAddress(), PROTOCOL);
        };
        StartSending(layout, senders[room]);
    }
    std::unordered_set<uint64_t> helped;
    for (uint32_t i = 0; i < all.GetN(); ++i)
    {
        Count(all.Get(i), helped, tally);
    }
    helper.AssignStreams(all, 0);
    Finish(layout, tally);
}

void
RunLrWpan(const Layout& layout, Tally& tally)
{
    LrWpanHelper helper;
    const NodeContainer nodes = MakeRoom({layout.nodes, layout.walking}, 0);
    const NetDeviceContainer devices = helper.Install(nodes);
    helper.AssociateToPan(devices, 0);
    helper.AssignStreams(devices, 0);
    std::vector<Ptr<LrWpanMac>> macs;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        macs.push_back(DynamicCast<LrWpanNetDevice>(devices.Get(i))->GetMac());
        macs[i]->SetMcpsDataIndicationCallback(McpsDataIndicationCallback(
            [&tally](const McpsDataIndicationParams&, const Ptr<Packet>&) { ++tally.delivered; }));
    }
    const Sender send = [&macs](uint32_t from, uint32_t to, uint32_t bytes) {
        McpsDataRequestParams request;
        request.m_dstAddr = macs[to]->GetShortAddress();
        request.m_txOptions = TX_OPTION_ACK;
        macs[from]->McpsDataRequest(request, Create<Packet>(bytes));
    };
    StartSending(layout, send);
    Finish(layout, tally);
}

} // namespace

double
TimeWalking(const Layout& layout, int runs)
{
    Tally tally;
    for (int run = 1; run <= runs; ++run)
    {
        RngSeedManager::SetRun(run);
        MakeRoom(layout, 0);
        Finish(layout, tally);
        tally.delivered += 1e3 * layout.seconds / GAP_MS;
    }
    return tally.GetMicroseconds();
}

Timing
CompareNetworks(const Layout& ours, Stack peer, const Layout& theirs, int runs)
{
    std::array<Tally, 2> tallies;
    for (int run = 1; run <= runs; ++run)
    {
        RngSeedManager::SetRun(run);
        RunOurs(ours, tallies[0]);
        (peer == Stack::OURS ? RunOurs : RunLrWpan)(theirs, tallies[1]);
    }
    const bool relays =
        ours.ownNodes ||
        std::any_of(ours.settings.begin(), ours.settings.end(), [](const auto& setting) {
            return setting.first == "cooperation.relays";
        });
    if (relays && tallies[0].relayed == 0)
    {
        throw std::runtime_error("no packet of a case with relays has come through one");
    }
    return {tallies[0].GetMicroseconds(),
            tallies[1].GetMicroseconds(),
            "us per delivered packet",
            relays ? tallies[0].relayed / tallies[0].delivered : NAN};
}

} // namespace ns3::uwb
