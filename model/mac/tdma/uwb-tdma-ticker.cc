// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-ticker.h"

#include "uwb-tdma-clock.h"

#include "ns3/simulator.h"

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(TdmaTicker);

TypeId
TdmaTicker::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::uwb::TdmaTicker").SetParent<Object>().SetGroupName("Uwb");
    return tid;
}

Ptr<TdmaTicker>
TdmaTicker::Of(Object& channel)
{
    if (!channel.GetObject<TdmaTicker>())
    {
        channel.AggregateObject(CreateObject<TdmaTicker>());
    }
    return channel.GetObject<TdmaTicker>();
}

void
TdmaTicker::Add(const Time& end, Hold hold)
{
    const int64_t due = (end.GetTimeStep() / m_steps + 1) * m_steps;
    const auto [entry, isNew] = m_due.try_emplace(due);
    if (isNew)
    {
        entry->second.reserve(16);
        Simulator::ScheduleWithContext(Simulator::NO_CONTEXT,
                                       TimeStep(due) - Simulator::Now(),
                                       &TdmaTicker::Tick,
                                       this);
    }
    entry->second.push_back(std::move(hold));
}

void
TdmaTicker::Tick()
{
    const auto due = m_due.extract(m_due.begin());
    const Time now = Simulator::Now();
    for (const Hold& hold : due.mapped())
    {
        TdmaClock::Tick(hold, now);
    }
}

} // namespace ns3::uwb
