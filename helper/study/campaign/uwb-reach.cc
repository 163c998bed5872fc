// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-reach.h"

#include "ns3/uwb-ideal-receiver.h"
#include "ns3/uwb-replay.h"
#include "ns3/uwb-text.h"
#include "ns3/uwb-units.h"

#include <deque>

namespace ns3::uwb
{

namespace
{

constexpr int MOMENTS = 9;
constexpr size_t MAX_BETWEEN = 200; //!< nodes that a search tries, as it costs their square
constexpr size_t TRIED_BITS = 1000;
constexpr double TRIED_ERRORS = 0.3;
constexpr double RAKE_LOSS_DB = 3; //!< about what a receiver loses to an ideal one
constexpr double SLOWER_DB = 12;   //!< that rate control can make up for

} // namespace

ReachAdviser::ReachAdviser(const Scenario& scenario)
    : m_scenario(scenario),
      m_radio(scenario.network.GetRadio(scenario.network.scheme)),
      m_source(scenario.network.channel.replay ? nullptr
                                               : scenario.network.MakeSource(scenario.walls)),
      m_moves(!m_source ||
              std::any_of(scenario.nodes.begin(),
                          scenario.nodes.end(),
                          [](const Scenario::Node& node) { return node.track.size() != 1; }))
{
    for (const Rate rate : {Rate::DATA, Rate::CONTROL})
    {
        const Scheme& slowest = m_radio->GetScheme({rate, 0, m_radio->GetSlowdowns().back()});
        m_neededHz[rate] =
            FromDb(RAKE_LOSS_DB) * FindThresholdHz(slowest, TRIED_BITS, TRIED_ERRORS);
    }
    for (size_t i = 0; i < scenario.nodes.size(); ++i)
    {
        const Scenario::Node& node = scenario.nodes[i];
        if (m_coordinators.count(node.role.piconet) == 0)
        {
            m_coordinators[node.role.piconet] = scenario.FindCoordinator(i);
        }
        if (node.Follows() && scenario.CountRelaysInRow() > 0)
        {
            m_followed.insert(node.config.follow);
        }
    }
}

std::string
ReachAdviser::Name(size_t node) const
{
    return Quote(m_scenario.nodes[node].config.name);
}

const Point&
ReachAdviser::Locate(Moment& moment, size_t node) const
{
    const auto [entry, fresh] = moment.positions.try_emplace(node);
    if (const Track& track = m_scenario.nodes[node].track; fresh && !track.empty())
    {
        entry->second = StartAt(track, moment.timeS).front().position;
    }
    return entry->second;
}

double
ReachAdviser::GetMarginDb(Moment& moment, size_t one, size_t other, Rate rate) const
{
    const LinkBudget& budget = m_scenario.network.linkBudget;
    const Scheme& scheme = m_radio->GetScheme(Rate::DATA);
    const double cn0Hz =
        m_source
            ? budget.GetCn0Hz(scheme,
                              *m_source,
                              m_source->GetMeanPath(Locate(moment, one), Locate(moment, other)),
                              budget)
        : one == other
            ? HUGE_VAL
            : budget.GetCn0Hz(
                  budget.GetTxPowerDbm(scheme),
                  m_scenario.network.channel.replay->Find(one, other, moment.timeS).path);
    return ToDb(cn0Hz * m_radio->GetConfig().rx / m_neededHz.at(rate));
}

std::optional<std::vector<size_t>>
ReachAdviser::FindWay(Moment& moment, size_t from, size_t to, Rate rate, Between between)
{
    if (from == to || GetMarginDb(moment, from, to, rate) >= 0)
    {
        return std::vector<size_t>();
    }
    const auto [entry, fresh] = moment.trees.try_emplace({to, rate, between});
    std::map<size_t, size_t>& next = entry->second;
    std::vector<size_t> others;
    for (size_t i = 0; fresh && i < m_scenario.nodes.size() && others.size() < MAX_BETWEEN; ++i)
    {
        const Scenario::Node& node = m_scenario.nodes[i];
        // One with a battery would make a short-lived relay, but routes whether it likes it or not.
        const bool could = !node.config.batteryJ || m_scenario.routing != Routing::NONE;
        if (i != to && !node.track.empty() &&
            (node.role.relay || (between == Between::ANYONE && could)) &&
            node.role.piconet == m_scenario.nodes[to].role.piconet)
        {
            others.push_back(i);
        }
    }
    for (std::deque<size_t> reached{to}; !reached.empty(); reached.pop_front())
    {
        for (const size_t other : others)
        {
            if (next.count(other) == 0 && GetMarginDb(moment, other, reached.front(), rate) >= 0)
            {
                next[other] = reached.front();
                reached.push_back(other);
            }
        }
    }

    std::optional<std::vector<size_t>> shortest;
    for (const auto& [first, second] : next)
    {
        std::vector<size_t> way;
        for (size_t node = first; node != to; node = next.at(node))
        {
            way.push_back(node);
        }
        if (first != from && (!shortest || way.size() < shortest->size()) &&
            GetMarginDb(moment, from, first, rate) >= 0)
        {
            shortest = way;
        }
    }
    return shortest;
}

std::string
ReachAdviser::Advise(size_t relays) const
{
    const bool cooperates = m_radio->GetRelayCounts().back() > 0;
    const auto hops = static_cast<size_t>(m_scenario.network.cooperation.maxHops);
    if (relays > 0 && m_scenario.routing == Routing::NONE &&
        m_scenario.network.cooperation.helloIntervalS == 0)
    {
        return "cooperation.hello_interval_s above 0";
    }
    if (m_scenario.routing != Routing::NONE || relays < hops * (cooperates ? 2 : 1))
    {
        return "";
    }
    return "cooperation.max_hops = " + std::to_string(relays + 1) +
           (relays == 1 && m_radio->GetScheme(Rate::DATA).facts.pulse != nullptr
                ? " or a scheme with relays, such as ipc,"
                : "");
}

std::string
ReachAdviser::ExplainGap(const Scenario::Flow& flow, Moment& moment)
{
    const Obstruction obstruction =
        FindObstruction(m_scenario.walls, Locate(moment, flow.from), Locate(moment, flow.to));
    const std::string why = !m_source ? "the imported channel between the ends is too weak"
                            : obstruction.walls > 0 ? "walls stand between the ends"
                                                    : "the ends are too far apart";
    const bool routes = m_scenario.routing != Routing::NONE;
    if (const auto way = FindWay(moment,
                                 flow.from,
                                 flow.to,
                                 Rate::DATA,
                                 routes ? Between::ANYONE : Between::RELAYS))
    {
        const std::string advice = Advise(way->size());
        return advice.empty()
                   ? ""
                   : why + ", and the shortest way through relays has " +
                         std::to_string(way->size() + 1) + " hops, so " + advice + " would help";
    }
    if (const auto way = FindWay(moment, flow.from, flow.to, Rate::DATA, Between::ANYONE))
    {
        std::vector<std::string> names;
        for (const size_t node : *way)
        {
            if (!m_scenario.nodes[node].role.relay)
            {
                names.push_back(Name(node));
            }
        }
        const std::string advice = Advise(way->size());
        return why + ", and no relay joins them, so relay = true on " + Join(names, ", ") +
               (advice.empty() ? "" : " with " + advice) + " would help";
    }
    const bool near = GetMarginDb(moment, flow.from, flow.to, Rate::DATA) > -SLOWER_DB &&
                      m_radio->GetSlowdowns().size() == 1 &&
                      m_radio->GetScheme(Rate::DATA).facts.pulse != nullptr;
    const std::string advice = Advise(1);
    return why + ", and no relay joins them, so " + (near ? "radio.rate_control = true, or " : "") +
           "relays between them" + (m_source ? " (see the command place)" : "") +
           (advice.empty() ? "" : " with " + advice) + " would help";
}

std::string
ReachAdviser::Explain(const Scenario::Flow& flow, Moment& moment)
{
    const size_t coordinator = m_coordinators.at(m_scenario.nodes[flow.from].role.piconet);
    const bool unheard = m_scenario.network.mac.GetTraits().slotted &&
                         !m_scenario.nodes[coordinator].track.empty() &&
                         !FindWay(moment, flow.from, coordinator, Rate::CONTROL, Between::RELAYS);
    // What would join the ends joins a source to a sink that coordinates too.
    if (std::string gap = ExplainGap(flow, moment);
        !unheard || (coordinator == flow.to && !gap.empty()))
    {
        return gap;
    }
    return "the source hears neither its coordinator " + Name(coordinator) +
           " nor a relay that repeats its beacons, so relay = true on a node between them, or "
           "coordinator = true on a nearer one, would help";
}

std::string
ReachAdviser::Explain(const Scenario::Flow& flow)
{
    const Scenario::Node& from = m_scenario.nodes[flow.from];
    const Scenario::Node& to = m_scenario.nodes[flow.to];
    if (from.track.empty() || to.track.empty() || m_followed.count(flow.config.name) > 0)
    {
        return ""; // a random walk is another in each run, and so is a follower's way
    }
    std::map<std::string, int> votes;
    const int moments = m_moves ? MOMENTS : 1;
    for (int i = 0; i < moments; ++i)
    {
        const double timeS =
            m_moves ? flow.config.startS + (flow.stopS - flow.config.startS) * (i + 0.5) / moments
                    : 0;
        Moment& moment = m_moments[timeS];
        moment.timeS = timeS;
        ++votes[Explain(flow, moment)];
    }
    if (2 * votes[""] > moments)
    {
        return "";
    }
    votes.erase("");
    const auto most =
        std::max_element(votes.begin(), votes.end(), [](const auto& a, const auto& b) {
            return a.second < b.second;
        });
    return (most->second < moments ? "for much of the time " : "") + most->first;
}

} // namespace ns3::uwb
