// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-air-log.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t MIN_PER_EXCERPT = 400;
constexpr size_t PER_NODE = 6; //!< so that an excerpt holds a superframe or two
constexpr size_t MAX_EXCERPTS = 40;

/** A time in which a frame's source, or one of its relays, sends. */
struct Stretch
{
    int sender;
    const char* part;
    double startNs;
    double endNs;
    size_t phase = 0;
};

/** \return those of the payload. With relays, each new start is a phase of the cooperation. */
std::vector<Stretch>
ListPhases(const Radio& radio, size_t bytes, const Mode& mode)
{
    const double payloadNs = radio.GetTimes(bytes, mode).payloadNs;
    std::map<std::pair<int, int>, Stretch> merged;
    for (const Emission& emission :
         radio.GetScheme(mode).Plan(radio.GetPayloadBits(bytes, mode.framed), 0).emissions)
    {
        const Stretch own{emission.node,
                          "payload",
                          payloadNs + emission.startNs,
                          payloadNs + emission.endNs};
        Stretch& all = merged.try_emplace({emission.node, emission.phase}, own).first->second;
        all.startNs = std::min(all.startNs, own.startNs);
        all.endNs = std::max(all.endNs, own.endNs);
    }
    std::set<double> startsNs;
    for (const auto& entry : merged)
    {
        startsNs.insert(entry.second.startNs);
    }
    std::vector<Stretch> phases;
    for (const auto& entry : merged)
    {
        Stretch& stretch = phases.emplace_back(entry.second);
        stretch.phase = mode.relays == 0
                            ? 0
                            : 1 + std::distance(startsNs.begin(), startsNs.find(stretch.startNs));
    }
    return phases;
}

std::vector<Stretch>
ListStretches(const Radio& radio, size_t bytes, const Mode& mode)
{
    const FrameTimes times = radio.GetTimes(bytes, mode);
    std::vector<Stretch> stretches = ListPhases(radio, bytes, mode);
    stretches.push_back({0, "header", 0, times.headerEndNs});
    stretches.push_back({0, "pilots", times.pilotsNs, times.payloadNs});
    if (times.repeatNs > 0)
    {
        stretches.push_back({static_cast<int>(mode.repeater),
                             "header",
                             times.repeatNs,
                             times.repeatNs + times.headerEndNs});
    }
    for (int k = 0; k < static_cast<int>(mode.relays); ++k)
    {
        const double startNs = times.relayPilotsNs + k * times.relaySlotNs;
        stretches.push_back({k + 1, "pilots", startNs, startNs + times.relaySlotNs});
    }
    return stretches;
}

} // namespace

AirLog::AirLog(const Scenario& scenario, WayLog& ways, EventLog& log, size_t most)
    : m_scenario(scenario),
      m_ways(ways),
      m_log(log),
      m_perExcerpt(std::max(MIN_PER_EXCERPT, PER_NODE * scenario.nodes.size())),
      m_spacingS(scenario.durationS /
                 static_cast<double>(std::clamp<size_t>(most / m_perExcerpt, 2, MAX_EXCERPTS)))
{
}

bool
AirLog::Admit(double timeS)
{
    if (timeS >= m_scenario.durationS)
    {
        return false;
    }
    // What an excerpt leaves unused goes to the next.
    const double excerpt = std::floor(timeS / m_spacingS);
    if (static_cast<double>(m_kept) >= (excerpt + 1) * static_cast<double>(m_perExcerpt))
    {
        if (m_openedS)
        {
            m_log.Add("air_excerpts", {{"start_s", *m_openedS}, {"end_s", timeS}});
            m_openedS.reset();
        }
        return false;
    }
    m_openedS = m_openedS.value_or(excerpt * m_spacingS);
    ++m_kept;
    return true;
}

void
AirLog::NoteSlot(double timeS, double lengthS, ShortAddress node, bool contended)
{
    const Scenario::Node& owner = m_scenario.nodes[node];
    if (contended)
    {
        // Every member tells of it.
        double& middleS = m_contendedS.try_emplace(owner.role.piconet, -1).first->second;
        if (timeS < middleS)
        {
            return;
        }
        middleS = timeS + lengthS / 2;
    }
    if (Admit(timeS))
    {
        m_log.Add("air_slots",
                  {{"slot", m_kept},
                   {"piconet", owner.role.piconet},
                   {"node", contended ? Cell() : owner.config.name},
                   {"start_s", timeS},
                   {"end_s", timeS + lengthS}});
    }
}

size_t
AirLog::FindLayout(const Radio& radio, size_t bytes, const Mode& mode)
{
    const auto [entry, added] = m_layouts.try_emplace({&radio,
                                                       bytes,
                                                       mode.rate,
                                                       mode.relays,
                                                       mode.slowdown,
                                                       mode.speedup,
                                                       mode.repeater,
                                                       mode.framed},
                                                      m_layouts.size() + 1);
    for (const Stretch& stretch :
         added ? ListStretches(radio, bytes, mode) : std::vector<Stretch>())
    {
        if (stretch.endNs > stretch.startNs)
        {
            m_log.Add("air_layouts",
                      {{"layout", entry->second},
                       {"sender", stretch.sender},
                       {"start_us", 1e-3 * stretch.startNs},
                       {"end_us", 1e-3 * stretch.endNs},
                       {"part", stretch.part},
                       {"phase", stretch.phase}});
        }
    }
    return entry->second;
}

void
AirLog::NoteFrame(double timeS, const Radio& radio, size_t bytes, const FrameHeader& header)
{
    if (Admit(timeS))
    {
        const WayLog::Way way = header.relays.empty() ? 0 : m_ways.Extend(0, header);
        m_ways.Keep(way);
        m_frames.push_back({timeS,
                            header.use,
                            header.source,
                            header.destination,
                            way,
                            bytes,
                            FindLayout(radio, bytes, header.GetMode())});
    }
}

void
AirLog::NoteOutcome(const FrameHeader& header, const FrameOutcome& outcome)
{
    if (header.destination == BROADCAST)
    {
        return; // it has no one fate
    }
    const double startS = outcome.start.GetSeconds();
    for (auto frame = std::partition_point(m_frames.begin(),
                                           m_frames.end(),
                                           [=](const Frame& own) { return own.startS < startS; });
         frame != m_frames.end() && frame->startS == startS;
         ++frame)
    {
        if (frame->source == header.source)
        {
            frame->outcome = outcome.loss ? GetName(*outcome.loss) : "delivered";
            for (size_t k = 0; k < outcome.forwarded.size(); ++k)
            {
                frame->silentRelays |= outcome.forwarded[k] ? 0 : 1U << k;
            }
        }
    }
}

void
AirLog::Finish()
{
    if (m_openedS)
    {
        m_log.Add("air_excerpts", {{"start_s", *m_openedS}, {"end_s", m_scenario.durationS}});
    }
    const auto name = [this](ShortAddress node) {
        return node == BROADCAST ? Cell() : m_scenario.nodes[node].config.name;
    };
    for (size_t i = 0; i < m_frames.size(); ++i)
    {
        const Frame& frame = m_frames[i];
        m_log.Add("air_frames",
                  {{"frame", i + 1},
                   {"start_s", frame.startS},
                   {"use", GetName(frame.use)},
                   {"source", name(frame.source)},
                   {"destination", name(frame.destination)},
                   {"way", frame.way},
                   {"bytes", frame.bytes},
                   {"layout", frame.layout},
                   {"outcome", frame.outcome},
                   {"silent_relays", frame.silentRelays}});
    }
}

} // namespace ns3::uwb
