// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RANGING_METER_H
#define UWB_RANGING_METER_H

#include "ns3/net-device-container.h"
#include "ns3/uwb-event-log.h"
#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"

#include <map>

namespace ns3::uwb
{

/** Starts a scenario's two-way ranging, and sums it up as it goes. It must be made at the channel's
 * time 0. */
class RangingMeter
{
  public:
    /**
     * \param scenario must outlive this
     * \param devices one for each of its nodes
     * \param log takes every exchange, and must outlive this
     */
    RangingMeter(const Scenario& scenario, const NetDeviceContainer& devices, EventLog& log);
    RangingMeter(const RangingMeter&) = delete;
    RangingMeter& operator=(const RangingMeter&) = delete;

    /** Sets a result's rangings. */
    void Collect(RunResult& result) const
    {
        result.rangings = m_totals;
    }

  private:
    /** \param index of one of the scenario's rangings */
    void Count(size_t index, const RangeReport& report);

    const Scenario& m_scenario;
    EventLog& m_log;

    std::vector<RunResult::Ranging> m_totals;
    std::map<size_t, std::map<uint32_t, size_t>> m_indices; //!< by initiator and series
};

} // namespace ns3::uwb

#endif // UWB_RANGING_METER_H
