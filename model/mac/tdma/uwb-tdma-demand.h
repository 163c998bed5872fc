// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_DEMAND_H
#define UWB_TDMA_DEMAND_H

#include "uwb-tdma-schedule.h"

#include <algorithm>
#include <utility>

namespace ns3::uwb
{

/** Decides what a member asks for one lane, and when it is worth the airtime to ask. */
class TdmaDemand
{
  public:
    /** Notes the time that the lane's queued packets need, at the start of a slot. */
    void Sample(const Demand& backlog)
    {
        m_peak = {std::max(m_peak.airtime, backlog.airtime),
                  std::max(m_peak.unit, backlog.unit),
                  backlog.unit >= m_peak.unit ? backlog.step : m_peak.step};
    }

    /**
     * Takes stock, once in each superframe in which the member has a slot.
     *
     * \param slots the length of those that the lane can use
     * \return the request to send, if one is due
     */
    std::optional<Demand> Update(Ticks slots)
    {
        // Demand rises at once and falls slowly, so a burst does not change the schedule twice.
        const Demand backlog = std::exchange(m_peak, {});
        m_demand.airtime = std::max(backlog.airtime, m_demand.airtime * 9 / 10);
        if (backlog.unit > 0)
        {
            m_demand.unit = std::max(backlog.unit, m_demand.unit * 19 / 20);
            m_demand.step = backlog.step;
        }
        m_idle = backlog.unit > 0 ? 0 : std::min(m_idle + 1, RENEW);
        m_sinceRequest = std::min(m_sinceRequest + 1, RENEW);

        // No grant is shorter than one exchange, so demands below that are all alike.
        const Ticks asked = std::max(m_asked.airtime, m_asked.unit);
        const bool changed =
            4 * std::abs(std::max(m_demand.airtime, m_demand.unit) - asked) > asked ||
            m_demand.unit > m_asked.unit;
        const bool stale = m_sinceRequest >= (backlog.airtime > slots ? INSIST : RENEW);
        if (IsIdle() || !(changed || stale))
        {
            return std::nullopt;
        }
        m_asked = m_demand;
        m_sinceRequest = 0;
        return m_demand;
    }

    /** \return whether the lane has been empty for so long that it asks no more */
    bool IsIdle() const
    {
        return m_idle == RENEW;
    }

  private:
    static constexpr int RENEW = 10; //!< updates; also the idle ones after which it stops asking
    static constexpr int INSIST = 4; //!< while the slots are too short; the last may be lost

    Demand m_peak; //!< since the last update
    Demand m_demand;
    Demand m_asked;
    int m_idle = RENEW;
    int m_sinceRequest = RENEW;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_DEMAND_H
