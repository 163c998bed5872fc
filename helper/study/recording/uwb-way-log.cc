// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-way-log.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double FLOW_STEPS = 40000; //!< of all flows together
constexpr double MAX_WAY_STEPS = 1200;
constexpr double MIN_WAY_STEP_S = 0.02;

} // namespace

WayLog::WayLog(const Scenario& scenario, const Time& origin)
    : m_scenario(scenario),
      m_origin(origin),
      m_steps(scenario.durationS,
              std::clamp(std::min(FLOW_STEPS / static_cast<double>(scenario.flows.size() + 1),
                                  scenario.durationS / MIN_WAY_STEP_S),
                         4.0,
                         MAX_WAY_STEPS))
{
}

WayLog::Way
WayLog::Extend(Way way, const FrameHeader& header)
{
    const auto [entry, added] =
        m_numbers.try_emplace({way, header.source, header.destination, header.relays},
                              m_lastHops.size());
    if (added)
    {
        m_lastHops.push_back(&entry->first);
    }
    return entry->second;
}

size_t
WayLog::FindStep(const Time& time) const
{
    return m_steps.Find((time - m_origin).GetSeconds());
}

void
WayLog::NoteSent(size_t flow)
{
    ++m_sent[{flow, FindStep(Simulator::Now())}];
}

void
WayLog::NoteFate(size_t flow,
                 const Time& time,
                 Way way,
                 const std::optional<LossReason>& loss,
                 int packets)
{
    m_fates[{flow, FindStep(time), way, loss}] += packets;
}

void
WayLog::Keep(Way way)
{
    m_kept.insert(way);
}

void
WayLog::WriteWay(EventLog& log, Way way) const
{
    std::vector<const Hop*> hops;
    for (Way rest = way; rest != 0; rest = std::get<0>(*hops.back()))
    {
        hops.push_back(m_lastHops[rest]);
    }
    const auto name = [this](size_t node) { return m_scenario.nodes[node].config.name; };
    for (size_t hop = 1; hop <= hops.size(); ++hop)
    {
        const auto& [before, source, destination, relays] = *hops[hops.size() - hop];
        for (size_t phase = relays.empty() ? 0 : 1; phase <= relays.size(); ++phase)
        {
            log.Add("ways",
                    {{"way", way},
                     {"hop", hop},
                     {"source", name(source)},
                     {"destination", name(destination)},
                     {"phase", phase},
                     {"relay", phase == 0 ? Cell() : name(relays[phase - 1])}});
        }
    }
}

void
WayLog::Write(EventLog& log)
{
    const auto add = [&](size_t flow, size_t step, const Cell& event, Way way, int64_t packets) {
        log.Add("packet_events",
                {{"flow", m_scenario.flows[flow].config.name},
                 {"start_s", m_steps.GetStartS(step)},
                 {"end_s", m_steps.GetStartS(step + 1)},
                 {"event", event},
                 {"way", way},
                 {"packets", packets}});
    };
    for (const auto& [key, packets] : m_sent)
    {
        add(key.first, key.second, "sent", 0, packets);
    }
    for (const auto& [key, packets] : m_fates)
    {
        if (const auto& [flow, step, way, loss] = key; packets > 0)
        {
            add(flow, step, loss ? GetName(*loss) : "delivered", way, packets);
            Keep(way);
        }
    }
    for (const Way way : m_kept)
    {
        WriteWay(log, way);
    }
}

} // namespace ns3::uwb
