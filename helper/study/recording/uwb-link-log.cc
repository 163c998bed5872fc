// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-link-log.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr double NODE_STEPS = 6000; //!< of all nodes together
constexpr double MAX_LINK_STEPS = 120;
constexpr double MIN_LINK_STEP_S = 0.25;
constexpr size_t MAX_IDLE_LINKS = 8; //!< without data, for each receiver and step

} // namespace

LinkLog::LinkLog(const Scenario& scenario, EventLog& log)
    : m_scenario(scenario),
      m_log(log),
      m_steps(scenario.durationS,
              std::clamp(std::min(NODE_STEPS / static_cast<double>(scenario.nodes.size()),
                                  scenario.durationS / MIN_LINK_STEP_S),
                         1.0,
                         MAX_LINK_STEPS)),
      m_heard(scenario.nodes.size())
{
}

void
LinkLog::Note(double timeS,
              ShortAddress node,
              const FrameHeader& header,
              const FrameOutcome& outcome,
              double rateBps)
{
    if (const size_t step = m_steps.Find(timeS); step != m_step)
    {
        Flush();
        m_step = step;
    }
    const auto count = [&](ShortAddress from, ShortAddress to, double cn0Hz) -> Heard& {
        Heard& heard = m_heard[to][from];
        ++heard.frames;
        heard.dataFrames += header.use == FrameUse::DATA ? 1 : 0;
        heard.ebN0Sum += cn0Hz / rateBps;
        return heard;
    };
    Heard& direct = count(header.source, node, outcome.levels.directHz);
    if (header.relays.empty())
    {
        ++direct.unaided;
        direct.unaidedReceived += outcome.loss ? 0 : 1;
    }
    for (size_t k = 0; k < outcome.levels.toRelayHz.size(); ++k)
    {
        count(header.source, header.relays[k], outcome.levels.toRelayHz[k]);
        count(header.relays[k], node, outcome.levels.fromRelayHz[k]);
    }
}

void
LinkLog::Flush()
{
    for (size_t node = 0; node < m_heard.size(); ++node)
    {
        std::vector<std::pair<double, ShortAddress>> levels;
        for (const auto& [sender, heard] : m_heard[node])
        {
            levels.emplace_back(heard.ebN0Sum / static_cast<double>(heard.frames), sender);
        }
        std::sort(levels.rbegin(), levels.rend());
        size_t idle = 0;
        for (const auto& [ebN0, sender] : levels)
        {
            const Heard& heard = m_heard[node][sender];
            if (heard.dataFrames > 0 || ++idle <= MAX_IDLE_LINKS)
            {
                m_log.Add("links",
                          {{"source", m_scenario.nodes[sender].config.name},
                           {"destination", m_scenario.nodes[node].config.name},
                           {"start_s", m_steps.GetStartS(m_step)},
                           {"end_s", m_steps.GetStartS(m_step + 1)},
                           {"ebn0_db", ebN0 > 0 ? std::round(100 * ToDb(ebN0)) / 100 : NAN},
                           {"frames", heard.frames},
                           {"data_frames", heard.dataFrames},
                           {"unaided", heard.unaided},
                           {"unaided_received", heard.unaidedReceived}});
            }
        }
        m_heard[node].clear();
    }
}

} // namespace ns3::uwb
