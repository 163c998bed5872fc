// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WAY_DRIVER_H
#define UWB_WAY_DRIVER_H

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/uwb-point.h"

#include <deque>
#include <functional>
#include <vector>

namespace ns3::uwb
{

/** Moves a stock mobility model along polylines. */
class WayDriver
{
  public:
    /** \param model which stands at the start */
    explicit WayDriver(const Ptr<ConstantVelocityMobilityModel>& model);
    ~WayDriver();
    WayDriver(const WayDriver&) = delete;
    WayDriver& operator=(const WayDriver&) = delete;

    /** \return where it is; unlike the model's, the last bits do not go by who has asked before */
    Point GetPosition() const;

    /** Leaves any earlier way, goes through some points, stops, and then calls a function. */
    void Drive(const std::vector<Point>& way, double speedMps, std::function<void()> arrived = {});

  private:
    void StartLeg();

    Ptr<ConstantVelocityMobilityModel> m_model;
    Ends m_leg{};
    Time m_legStart;
    Time m_legEnd;
    std::deque<Point> m_way; //!< after that leg
    double m_speedMps = 0;
    std::function<void()> m_arrived;
    EventId m_event;
};

} // namespace ns3::uwb

#endif // UWB_WAY_DRIVER_H
