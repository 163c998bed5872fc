// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_ROBOT_H
#define UWB_ROBOT_H

#include "uwb-motion-controller.h"
#include "uwb-way-driver.h"

#include "ns3/uwb-phy.h"

namespace ns3::uwb
{

/**
 * \ingroup uwb
 * \brief Carries a relay where its MotionController says, within its speed and its floor.
 *
 * It is aggregated to the relay's node. It gathers what the radio hears, and has it call for hellos
 * when a node that it must range falls silent.
 */
class UwbRobot : public Object
{
  public:
    static constexpr double STEP_S = 0.1; //!< between two questions to the controller

    /** \return the TypeId */
    static TypeId GetTypeId();

    /** \param radio a relay's \param maxHops as in CooperationConfig \return Mission::relaysInRow
     */
    static size_t CountRelaysInRow(const Radio& radio, int maxHops);

    /**
     * \param phy the relay's, whose node has a ConstantVelocityMobilityModel at its start
     * \param mission what it is to do
     * \param controller null for the FlowFollower
     * \param wait for which it stands still
     * \throw InputError if it cannot set out
     */
    static void Install(const Ptr<UwbPhy>& phy,
                        const Mission& mission,
                        std::shared_ptr<MotionController> controller,
                        const Time& wait);

  private:
    void DoDispose() override;
    void Step();
    MotionQuery MakeQuery();
    void KeepInTouch(const MotionQuery& query) const;
    std::vector<Point> PlanWay(const Point& from, const Point& goal) const;

    Ptr<UwbPhy> m_phy;
    Mission m_mission{};
    Relays m_ranged; //!< the flow's ends, and the rest of the team
    double m_neededCn0Hz = 0;
    std::shared_ptr<MotionController> m_controller;
    std::optional<WayDriver> m_driver;
    std::optional<Point> m_goal;
    std::map<ShortAddress, RangeMeasurement> m_ranges; //!< since the last step
    EventId m_event;
};

} // namespace ns3::uwb

#endif // UWB_ROBOT_H
