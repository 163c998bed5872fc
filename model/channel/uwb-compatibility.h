// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COMPATIBILITY_H
#define UWB_COMPATIBILITY_H

// What differs between the releases of ns-3 from 3.35 on.

#include "ns3/callback.h"
#include "ns3/event-id.h"
#include "ns3/object-base.h"
#include "ns3/simulator.h"

#include <array>
#include <functional>

// These modules have namespaces of their own from 3.42 on.
namespace ns3::energy
{
}

namespace ns3::lrwpan
{
}

namespace ns3::uwb
{

/** \return whether an event is yet to come, which EventId calls IsRunning() or IsPending() */
inline bool
IsPending(const EventId& event)
{
    return !event.IsExpired();
}

/** As EventId::Cancel(), without asking the simulator whether the event is yet to come. */
inline void
Cancel(const EventId& event)
{
    if (EventImpl* held = event.PeekEventImpl())
    {
        held->Cancel();
    }
}

/** \return lr-wpan's statuses for a full queue, a busy channel, no ACK and too long a frame */
template <class Status>
std::array<decltype(Status::NO_ACK), 4>
ListFailures(Status /* any */)
{
    return {Status::TRANSACTION_OVERFLOW,
            Status::CHANNEL_ACCESS_FAILURE,
            Status::NO_ACK,
            Status::FRAME_TOO_LONG};
}

/** \return the same by their older names */
template <class Status>
std::array<decltype(Status::IEEE_802_15_4_NO_ACK), 4>
ListFailures(Status /* any */)
{
    return {Status::IEEE_802_15_4_TRANSACTION_OVERFLOW,
            Status::IEEE_802_15_4_CHANNEL_ACCESS_FAILURE,
            Status::IEEE_802_15_4_NO_ACK,
            Status::IEEE_802_15_4_FRAME_TOO_LONG};
}

/** Holds a function for ConnectFunction() or ScheduleCall(). */
template <class... Arguments>
struct Hook : SimpleRefCount<Hook<Arguments...>>
{
    void Call(Arguments... arguments)
    {
        function(arguments...);
    }

    std::function<void(Arguments...)> function;
};

/** As Connect(), for a function whose arguments are known. */
template <class... Arguments>
bool
ConnectFunction(ObjectBase& object,
                const std::string& source,
                std::function<void(Arguments...)> function)
{
    const auto hook = Create<Hook<Arguments...>>();
    hook->function = std::move(function);
    return object.TraceConnectWithoutContext(source, MakeCallback(&Hook<Arguments...>::Call, hook));
}

/** Schedules a function without arguments, which 3.35 cannot do itself. */
inline EventId
ScheduleCall(const Time& delay, std::function<void()> function)
{
    const auto hook = Create<Hook<>>();
    hook->function = std::move(function);
    return Simulator::Schedule(delay, &Hook<>::Call, hook);
}

/** Connects a lambda with the very arguments of a trace source, which 3.35 cannot do itself.
 * \return false if there is no such source */
template <class Lambda>
bool
Connect(ObjectBase& object, const std::string& source, Lambda lambda)
{
    return ConnectFunction(object, source, std::function(std::move(lambda)));
}

} // namespace ns3::uwb

#endif // UWB_COMPATIBILITY_H
