// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_DEMAND_H
#define UWB_TDMA_DEMAND_H

#include "uwb-tdma-schedule.h"

#include <algorithm>

namespace ns3::uwb
{

/** Decides what a member asks its coordinator for, and when it is worth the airtime to ask. */
class TdmaDemand
{
  public:
    /**
     * Takes stock at the start of a slot.
     *
     * \param backlog the time that all queued frames need, and the longest of them
     * \param slot the slot's length
     * \return the request to send, if one is due
     */
    std::optional<Demand> Update(const Demand& backlog, Ticks slot)
    {
        // Demand rises at once and falls slowly, so a burst does not change the schedule twice.
        m_demand.airtime = std::max(backlog.airtime, m_demand.airtime * 9 / 10);
        m_demand.unit = backlog.airtime > 0 ? backlog.unit : m_demand.unit;
        m_idleSlots = backlog.airtime > 0 ? 0 : std::min(m_idleSlots + 1, RENEW_SLOTS);
        m_slotsSinceRequest = std::min(m_slotsSinceRequest + 1, RENEW_SLOTS);

        // No grant is shorter than one exchange, so demands below that are all alike.
        const Ticks asked = std::max(m_asked.airtime, m_asked.unit);
        const bool changed =
            4 * std::abs(std::max(m_demand.airtime, m_demand.unit) - asked) > asked ||
            m_demand.unit > m_asked.unit;
        const bool stale =
            m_slotsSinceRequest >= (backlog.airtime > slot ? INSIST_SLOTS : RENEW_SLOTS);
        if (m_idleSlots == RENEW_SLOTS || !(changed || stale))
        {
            return std::nullopt;
        }
        m_asked = m_demand;
        m_slotsSinceRequest = 0;
        return m_demand;
    }

  private:
    static constexpr int RENEW_SLOTS = 10; //!< also the idle slots after which it stops asking
    static constexpr int INSIST_SLOTS = 4; //!< while the slot is too short; the last may be lost

    Demand m_demand;
    Demand m_asked;
    int m_idleSlots = RENEW_SLOTS;
    int m_slotsSinceRequest = RENEW_SLOTS;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_DEMAND_H
