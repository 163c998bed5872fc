// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_EVENT_LOG_H
#define UWB_EVENT_LOG_H

#include "ns3/uwb-table.h"

#include <functional>
#include <utility>

namespace ns3::uwb
{

/** What happens in a run, as rows of the database, which are handed on a few at a time as it goes.
 */
class EventLog
{
  public:
    using Sink = std::function<void(const Tables& events)>; //!< takes rows without point and run

    /** \param sink if there is none, nothing is kept */
    explicit EventLog(Sink sink)
        : m_sink(std::move(sink))
    {
    }

    /** Adds a row to a table. */
    void Add(const std::string& table, const Record& row)
    {
        constexpr size_t BATCH_ROWS = 4096;
        if (m_sink)
        {
            Table& rows = m_events[table];
            rows.Add(row);
            if (rows.rows.size() == BATCH_ROWS)
            {
                Flush();
            }
        }
    }

    /** Hands on all that is left. */
    void Flush()
    {
        if (!m_events.empty())
        {
            m_sink(std::exchange(m_events, {}));
        }
    }

  private:
    Sink m_sink;
    Tables m_events;
};

} // namespace ns3::uwb

#endif // UWB_EVENT_LOG_H
