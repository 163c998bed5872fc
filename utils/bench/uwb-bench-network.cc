// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench.h"

#include "ns3/core-module.h"
#include "ns3/lr-wpan-helper.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/mobility-module.h"
#include "ns3/uwb-helper.h"
#include "ns3/uwb-scenario-loader.h"

namespace ns3::uwb
{

namespace
{

constexpr double RADIUS_M = 5;
constexpr uint32_t BYTES = 100;
constexpr int64_t GAP_MS = 10;
constexpr uint16_t PROTOCOL = 0x88b6;
constexpr double WALL_DB = 3.9; //!< of brick

/** Rooms on a grid, each with nodes on a circle that are a piconet and send in turn, each to the
 * next. */
struct Layout
{
    int nodes; //!< in a room
    bool walking = false;
    KeyValues settings{};
    int rooms = 1;
    bool walls = false;
    double seconds = 10;
    double radiusM = RADIUS_M;
    const Scenario* building = nullptr; //!< if given, the one room is its floor
};

/** The processor time of some runs, and the packets that they delivered. */
struct Tally
{
    double seconds = 0;
    double delivered = 0;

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

/** Calls a function with each sender in turn, until the simulation stops. */
void
SendInTurn(const std::function<void(uint32_t)>* send, uint32_t nodes, uint32_t from)
{
    (*send)(from);
    Simulator::Schedule(MilliSeconds(GAP_MS), &SendInTurn, send, nodes, (from + 1) % nodes);
}

void
Finish(const Layout& layout, Tally& tally)
{
    Simulator::Stop(Seconds(layout.seconds));
    tally.seconds += TimeProcessor(&Simulator::Run);
    Simulator::Destroy();
}

void
RunOurs(const Layout& layout, Tally& tally)
{
    UwbHelper helper;
    for (const auto& [key, value] : layout.settings)
    {
        helper.Set(key, value);
    }
    for (int line = 1; layout.walls && line < CountColumns(layout); ++line)
    {
        const double at = (2 * line - 1) * RADIUS_M;
        const double end = 2 * RADIUS_M * CountColumns(layout);
        helper.GetChannel()->AddWall({at, -RADIUS_M, 0}, {at, end, 0}, WALL_DB);
        helper.GetChannel()->AddWall({-RADIUS_M, at, 0}, {end, at, 0}, WALL_DB);
    }
    for (const Wall& wall :
         layout.building != nullptr ? layout.building->walls : std::vector<Wall>())
    {
        helper.GetChannel()->AddSolidWall({wall.fromX, wall.fromY, 0},
                                          {wall.toX, wall.toY, 0},
                                          std::string(wall.material),
                                          wall.thicknessM,
                                          wall.heightM);
    }
    NetDeviceContainer all;
    std::vector<std::function<void(uint32_t)>> senders(layout.rooms);
    for (int room = 0; room < layout.rooms; ++room)
    {
        helper.Set("node.piconet", room);
        const NetDeviceContainer devices = helper.Install({}, MakeRoom(layout, room));
        all.Add(devices);
        senders[room] = [devices](uint32_t from) {
            devices.Get(from)->Send(Create<Packet>(BYTES),
                                    devices.Get((from + 1) % devices.GetN())->GetAddress(),
                                    PROTOCOL);
        };
        Simulator::Schedule(Time(), &SendInTurn, &senders[room], layout.nodes, 0);
    }
    for (uint32_t i = 0; i < all.GetN(); ++i)
    {
        all.Get(i)->SetReceiveCallback(NetDevice::ReceiveCallback(
            [&tally](const Ptr<NetDevice>&, const Ptr<const Packet>&, uint16_t, const Address&) {
                ++tally.delivered;
                return true;
            }));
    }
    helper.AssignStreams(all, 0);
    Finish(layout, tally);
}

void
RunLrWpan(const Layout& layout, Tally& tally)
{
    LrWpanHelper helper;
    const NodeContainer nodes = MakeRoom(layout, 0);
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
    const std::function<void(uint32_t)> send = [&macs](uint32_t from) {
        McpsDataRequestParams request;
        request.m_dstAddr = macs[(from + 1) % macs.size()]->GetShortAddress();
        request.m_txOptions = TX_OPTION_ACK;
        macs[from]->McpsDataRequest(request, Create<Packet>(BYTES));
    };
    Simulator::Schedule(Time(), &SendInTurn, &send, layout.nodes, 0);
    Finish(layout, tally);
}

using Runner = void (*)(const Layout&, Tally&);

/** \return the cost of a delivered frame, over runs that take turns with the peer's */
Timing
CompareNetworks(const Layout& ours, Runner peer, const Layout& theirs, int runs)
{
    std::array<Tally, 2> tallies;
    for (int run = 1; run <= runs; ++run)
    {
        RngSeedManager::SetRun(run);
        RunOurs(ours, tallies[0]);
        peer(theirs, tallies[1]);
    }
    return {tallies[0].GetMicroseconds(), tallies[1].GetMicroseconds(), "us per delivered frame"};
}

} // namespace

std::vector<BenchCase>
ListNetworkCases()
{
    std::vector<BenchCase> cases;
    const auto addBesideLrWpan = [&](const std::string& name, const Layout& layout, double target) {
        cases.push_back(
            {name + "-" + std::to_string(layout.nodes), "lr-wpan", target, [=] {
                 return CompareNetworks(layout, RunLrWpan, layout, 2 + 200 / layout.nodes);
             }});
    };
    const auto addBesideOurs = [&](const std::string& name,
                                   const Layout& layout,
                                   const std::string& peer,
                                   const Layout& base,
                                   double target) {
        cases.push_back(
            {name, peer, target, [=] { return CompareNetworks(layout, RunOurs, base, 2); }});
    };
    const auto relaying = [](const char* selection, const char* alignment, const char* helloS) {
        return KeyValues{{"radio.scheme", "ipc"},
                         {"cooperation.relays", "2"},
                         {"cooperation.alignment", alignment},
                         {"cooperation.selection", selection},
                         {"cooperation.hello_interval_s", helloS}};
    };
    addBesideLrWpan("static", {2}, 1);
    addBesideLrWpan("static", {20}, 3);
    addBesideLrWpan("static", {100}, 10);
    addBesideLrWpan("walking", {20, true, relaying("fixed", "ideal", "0")}, 1);
    addBesideLrWpan("walking", {100, true, relaying("fixed", "ideal", "0")}, 3);
    addBesideLrWpan("measured", {20, true, relaying("measured", "measured", "0.1")}, NAN);
    addBesideLrWpan("measured", {100, true, relaying("measured", "measured", "0.1")}, NAN);
    // By default 100 members are polled and 1,000 contend; in the last case both contend.
    for (const auto& [name, settings] : std::vector<std::pair<std::string, KeyValues>>{
             {"aloha", {{"mac.type", "aloha"}}},
             {"tdma", {}},
             {"contended", {{"mac.open_slots", "contended"}}}})
    {
        addBesideOurs("scale-1000-" + name,
                      {1000, true, settings, 1, false, 10, RADIUS_M * std::sqrt(10)},
                      "100 nodes",
                      {100, true, settings, 1, false, 10},
                      0.5);
    }
    addBesideOurs("scale-1000-in-rooms",
                  {10, true, {}, 100, true, 0.4},
                  "100 nodes",
                  {10, true, {}, 10, true, 0.4},
                  0.5);
    addBesideOurs("scale-duration",
                  {20, true, {}, 1, false, 100},
                  "a tenth of the time",
                  {20, true, {}, 1, false, 10},
                  0.9);
    for (const auto& [name, settings] : std::vector<std::pair<std::string, KeyValues>>{
             {"traced-frame", {}},
             {"traced-frame-relayed", relaying("measured", "measured", "0.1")}})
    {
        cases.push_back({name, "statistical", 0.5, [own = settings] {
                             const Scenario office =
                                 ScenarioLoader(std::string(COOP_UWB_EXAMPLES) + "/office.toml")
                                     .Load(Settings());
                             const Layout traced{16, true, own, 1, false, 10, RADIUS_M, &office};
                             Layout statistical = traced;
                             statistical.settings.emplace_back("channel.model", "statistical");
                             return CompareNetworks(traced, RunOurs, statistical, 4);
                         }});
    }
    return cases;
}

} // namespace ns3::uwb
