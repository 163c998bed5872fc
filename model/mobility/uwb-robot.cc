// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-robot.h"

#include "uwb-flow-follower.h"

#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/uwb-cooperation.h"
#include "ns3/uwb-ideal-receiver.h"
#include "ns3/uwb-input-error.h"
#include "ns3/uwb-units.h"

namespace ns3::uwb
{

NS_LOG_COMPONENT_DEFINE("UwbRobot");
NS_OBJECT_ENSURE_REGISTERED(UwbRobot);

TypeId
UwbRobot::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::uwb::UwbRobot").SetParent<Object>().SetGroupName("Uwb");
    return tid;
}

size_t
UwbRobot::CountRelaysInRow(const Radio& radio, int maxHops)
{
    const auto hops = static_cast<size_t>(maxHops);
    return hops - 1 + (radio.GetRelayCounts().back() > 0 ? hops : 0);
}

void
UwbRobot::Install(const Ptr<UwbPhy>& phy,
                  const Mission& mission,
                  std::shared_ptr<MotionController> controller,
                  const Time& wait)
{
    constexpr size_t FRAME_BITS = 1000;
    constexpr double FRAME_ERRORS = 0.01;
    const Ptr<Node> node = phy->GetDevice()->GetNode();
    const ShortAddress self = phy->GetAddress();
    const auto model = node->GetObject<ConstantVelocityMobilityModel>();
    const auto require = [&](bool holds, const std::string& problem) {
        if (!holds)
        {
            throw InputError("device " + std::to_string(self) + " cannot follow: " + problem);
        }
    };
    require(phy->GetRole().relay, "it is no relay");
    require(PeekPointer(model) != nullptr, "its node needs a ConstantVelocityMobilityModel");
    require(!node->GetObject<UwbRobot>(), "its node does so already");
    require(std::isfinite(mission.speedMps) && mission.speedMps > 0, "its speed must be above 0");
    require(mission.source != mission.destination &&
                phy->GetMembership().IsPeer(self, mission.source) &&
                phy->GetMembership().IsPeer(self, mission.destination),
            "the flow's ends must be two other devices of its piconet");
    const Vector start = model->GetPosition();
    require(mission.floor->StepClear({start.x, start.y, start.z}).has_value(),
            "it starts outside its area, in a forbidden zone or wedged between walls");

    const auto robot = CreateObject<UwbRobot>();
    robot->m_phy = phy;
    robot->m_mission = mission;
    robot->m_ranged = {mission.source, mission.destination};
    std::remove_copy(mission.team.begin(),
                     mission.team.end(),
                     std::back_inserter(robot->m_ranged),
                     self);
    robot->m_neededCn0Hz =
        FindThresholdHz(phy->GetRadio()->GetScheme(Rate::DATA), FRAME_BITS, FRAME_ERRORS);
    robot->m_controller = controller ? std::move(controller) : std::make_shared<FlowFollower>();
    robot->m_driver.emplace(model);
    robot->m_event = Simulator::Schedule(wait, &UwbRobot::Step, PeekPointer(robot));
    phy->StartRanging(robot->m_ranged,
                      [own = PeekPointer(robot)](ShortAddress sender, double rangeM, double cn0Hz) {
                          own->m_ranges[sender] = {sender,
                                                   own->m_phy->GetChannel()->GetTime().GetSeconds(),
                                                   own->m_driver->GetPosition(),
                                                   rangeM,
                                                   cn0Hz};
                      });
    node->AggregateObject(robot);
}

void
UwbRobot::DoDispose()
{
    m_event.Cancel();
    m_driver.reset();
    m_controller.reset();
    m_phy = nullptr;
    Object::DoDispose();
}

MotionQuery
UwbRobot::MakeQuery()
{
    const Area& bounds = m_mission.floor->GetBounds();
    MotionQuery query{m_mission,
                      m_phy->GetAddress(),
                      m_phy->GetChannel()->GetTime().GetSeconds(),
                      STEP_S,
                      bounds.Clamp(m_driver->GetPosition()), // against rounding
                      m_phy->GetRadio()->GetConfig().rangingErrorM,
                      m_neededCn0Hz,
                      {},
                      {}};
    for (const auto& [neighbour, range] : m_ranges)
    {
        if (range.timeS >= query.timeS - 2 * STEP_S) // not those from early in a long wait
        {
            query.ranges.push_back(range);
        }
    }
    m_ranges.clear();
    m_phy->GetObject<UwbCooperation>()->GetNeighbours().Visit(
        [&](ShortAddress address, const NeighbourTable::Neighbour& heard) {
            std::map<ShortAddress, double> reports;
            for (const Bulletin::Report& report : heard.told->reports)
            {
                reports[report.address] = report.cn0Hz;
            }
            query.neighbours.push_back({address,
                                        heard.told->relay,
                                        heard.GetCapturedHz(),
                                        (Simulator::Now() - heard.heard).GetSeconds(),
                                        std::move(reports)});
        });
    return query;
}

void
UwbRobot::KeepInTouch(const MotionQuery& query) const
{
    constexpr double SILENT_INTERVALS = 3;
    const auto cooperation = m_phy->GetObject<UwbCooperation>();
    const double silentS = SILENT_INTERVALS * cooperation->GetHelloInterval().GetSeconds();
    for (const HeardNeighbour& heard : query.neighbours)
    {
        const NeighbourTable::Neighbour* entry = cooperation->GetNeighbours().Find(heard.address);
        if (silentS > 0 && heard.ageS > silentS && !entry->told->sleeps &&
            std::count(m_ranged.begin(), m_ranged.end(), heard.address) > 0)
        {
            cooperation->CallForHellos();
        }
    }
}

std::vector<Point>
UwbRobot::PlanWay(const Point& from, const Point& goal) const
{
    const FloorRouter& floor = *m_mission.floor;
    if (auto way = floor.FindWay(from, goal))
    {
        return *way;
    }
    const Point start = floor.StepClear(from).value_or(from);
    const auto contact = floor.FindContact(start, goal);
    return {start, contact ? contact->position : goal};
}

void
UwbRobot::Step()
{
    constexpr double FARTHEST_GOAL_M = 1e9;
    m_event = Simulator::Schedule(Seconds(STEP_S), &UwbRobot::Step, this);
    const MotionQuery query = MakeQuery();
    KeepInTouch(query);
    std::optional<Point> goal = m_phy->IsOn() ? m_controller->Steer(query) : std::nullopt;
    if (goal)
    {
        if (!(std::hypot((*goal)[0], (*goal)[1]) < FARTHEST_GOAL_M))
        {
            throw InputError("the motion controller's goal is no number, or on no floor");
        }
        (*goal)[2] = query.position[2];
        NS_LOG_INFO("heads for " << (*goal)[0] << ", " << (*goal)[1]);
    }
    if (goal != m_goal)
    {
        m_goal = goal;
        m_driver->Drive(goal ? PlanWay(query.position, *goal) : std::vector<Point>(),
                        m_mission.speedMps);
    }
}

} // namespace ns3::uwb
