// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-movement.h"

#include "uwb-streams.h"
#include "uwb-walker.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/hierarchical-mobility-model.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/position-allocator.h"
#include "ns3/random-walk-2d-mobility-model.h"
#include "ns3/random-waypoint-mobility-model.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/uwb-helper.h"
#include "ns3/uwb-robot.h"
#include "ns3/waypoint-mobility-model.h"

namespace ns3::uwb
{

namespace
{

Vector
ToVector(const Point& point)
{
    return {point[0], point[1], point[2]};
}

PointerValue
MakeConstant(double value)
{
    return {CreateObjectWithAttributes<ConstantRandomVariable>("Constant", DoubleValue(value))};
}

Ptr<RandomVariableStream>
MakeUniform(double minimum, double maximum)
{
    return CreateObjectWithAttributes<UniformRandomVariable>("Min",
                                                             DoubleValue(minimum),
                                                             "Max",
                                                             DoubleValue(maximum));
}

Ptr<MobilityModel>
Stand(const Vector& position)
{
    const auto still = CreateObject<ConstantPositionMobilityModel>();
    still->SetPosition(position);
    return still;
}

Ptr<MobilityModel>
Follow(const Track& track, const Time& start)
{
    if (track.size() == 1)
    {
        return Stand(ToVector(track[0].position));
    }
    const auto model = CreateObject<WaypointMobilityModel>();
    Time last;
    model->AddWaypoint({last, ToVector(track[0].position)});
    for (const TrackPoint& point : track)
    {
        // The model needs rising times, and rounding to the clock may have made two equal.
        last = Max(start + Seconds(point.timeS), last + TimeStep(1));
        model->AddWaypoint({last, ToVector(point.position)});
    }
    return model;
}

Ptr<MobilityModel>
InstallRandomWalk(const NodeConfig& config,
                  const Scenario& scenario,
                  int64_t stream,
                  const Time& start)
{
    const Area& area = scenario.area;
    const auto places = CreateObject<RandomRectanglePositionAllocator>();
    places->SetX(MakeUniform(area.minX, area.maxX));
    places->SetY(MakeUniform(area.minY, area.maxY));
    places->SetZ(scenario.GetUsualHeightM());
    Ptr<MobilityModel> model;
    if (config.mobility == Mobility::RANDOM_WAYPOINT)
    {
        model =
            CreateObjectWithAttributes<RandomWaypointMobilityModel>("Speed",
                                                                    MakeConstant(config.speedMps),
                                                                    "Pause",
                                                                    MakeConstant(config.pauseS),
                                                                    "PositionAllocator",
                                                                    PointerValue(places));
    }
    else
    {
        model = CreateObjectWithAttributes<RandomWalk2dMobilityModel>(
            "Speed",
            MakeConstant(config.speedMps),
            "Bounds",
            RectangleValue(Rectangle(area.minX, area.maxX, area.minY, area.maxY)));
    }
    places->AssignStreams(stream + model->AssignStreams(stream));
    if (scenario.walkersFloor)
    {
        return MakeWalker(config, scenario.walkersFloor, places, stream, start);
    }
    // A walker sets out as soon as it has a position, so it takes a standing model's place later.
    const auto holder = CreateObject<HierarchicalMobilityModel>();
    holder->SetChild(Stand(places->GetNext()));
    Simulator::Schedule(start, [holder, model] {
        holder->SetChild(model);
        model->Initialize();
    });
    return holder;
}

} // namespace

void
InstallMovement(const Ptr<Node>& node,
                const Scenario::Node& description,
                const Scenario& scenario,
                const Time& start)
{
    if (description.Follows() && description.track.size() == 1)
    {
        const auto model = CreateObject<ConstantVelocityMobilityModel>();
        model->SetPosition(ToVector(description.track[0].position));
        node->AggregateObject(model);
        return;
    }
    const int64_t stream = GetStream(Use::MOVEMENT, description.config.name);
    node->AggregateObject(description.track.empty()
                              ? InstallRandomWalk(description.config, scenario, stream, start)
                              : Follow(description.track, start));
}

void
StartFollowers(const Scenario& scenario,
               const NetDeviceContainer& devices,
               const Time& start,
               const MotionController::Factory& makeController)
{
    std::map<std::string, Relays> teams; // by flow
    for (size_t node = 0; node < scenario.nodes.size(); ++node)
    {
        if (scenario.nodes[node].Follows() && scenario.nodes[node].track.size() == 1)
        {
            teams[scenario.nodes[node].config.follow].push_back(static_cast<ShortAddress>(node));
        }
    }
    const size_t relaysInRow = teams.empty() ? 0 : scenario.CountRelaysInRow();
    if (relaysInRow == 0)
    {
        return;
    }
    for (const auto& [name, team] : teams)
    {
        const Scenario::Flow& flow = scenario.FindFollowed(scenario.nodes[team[0]]);
        for (const ShortAddress node : team)
        {
            UwbRobot::Install(UwbHelper::GetPhy(devices.Get(node)),
                              {static_cast<ShortAddress>(flow.from),
                               static_cast<ShortAddress>(flow.to),
                               team,
                               relaysInRow,
                               scenario.nodes[node].config.speedMps,
                               scenario.followersFloor},
                              makeController ? makeController() : nullptr,
                              start);
        }
    }
}

std::vector<Point>
FindPositions(const Scenario& scenario, uint32_t seed, double timeS)
{
    return FindPositions(scenario, seed, 1, {timeS})[0];
}

std::vector<std::vector<Point>>
FindPositions(const Scenario& scenario,
              uint32_t seed,
              uint64_t run,
              const std::vector<double>& timesS)
{
    RngSeedManager::SetSeed(seed);
    RngSeedManager::SetRun(run);
    std::vector<Ptr<Node>> nodes;
    for (const Scenario::Node& description : scenario.nodes)
    {
        InstallMovement(nodes.emplace_back(CreateObject<Node>()), description, scenario);
    }
    std::vector<std::vector<Point>> positions;
    for (const double timeS : timesS)
    {
        Simulator::Stop(Seconds(timeS) - Simulator::Now());
        Simulator::Run();
        positions.emplace_back();
        for (const auto& node : nodes)
        {
            const Vector here = node->GetObject<MobilityModel>()->GetPosition();
            positions.back().push_back({here.x, here.y, here.z});
        }
    }
    Simulator::Destroy();
    return positions;
}

} // namespace ns3::uwb
