// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-course.h"

#include "uwb-compatibility.h"

#include <set>

namespace ns3::uwb
{

Course::Course(const Ptr<MobilityModel>& model)
    : m_model(model),
      m_leg(std::make_shared<Leg>())
{
    static const std::set<std::string> straight{"ns3::ConstantPositionMobilityModel",
                                                "ns3::ConstantVelocityMobilityModel",
                                                "ns3::RandomWalk2dMobilityModel",
                                                "ns3::RandomWaypointMobilityModel",
                                                "ns3::RandomDirection2dMobilityModel"};
    m_straight = straight.count(model->GetInstanceTypeId().GetName()) > 0 &&
                 Connect(*model, "CourseChange", [leg = m_leg](Ptr<const MobilityModel>) {
                     leg->over = true;
                 });
}

void
Course::Ask(const Time& now)
{
    static const double stepS = 1 / Seconds(1).GetDouble();
    const Vector position = m_model->GetPosition();
    const Vector velocity = m_straight ? m_model->GetVelocity() : Vector();
    *m_leg = {position,
              {stepS * velocity.x, stepS * velocity.y, stepS * velocity.z},
              now.GetTimeStep(),
              !m_straight};
}

} // namespace ns3::uwb
