// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-shortfall.h"

#include "ns3/uwb-scenario-checks.h"
#include "ns3/uwb-text.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_FOLDED_FLOWS = 5; //!< that a folded note names
constexpr size_t MAX_FOLDED_POINTS = 3;

using ShortfallGroup = std::vector<const FlowShortfall*>;

/** \return the values of a member, once each and in their order */
std::vector<std::string>
ListDistinct(const ShortfallGroup& group, std::string FlowShortfall::*member)
{
    std::set<std::string> seen;
    std::vector<std::string> values;
    for (const FlowShortfall* shortfall : group)
    {
        if (seen.insert(shortfall->*member).second)
        {
            values.push_back(shortfall->*member);
        }
    }
    return values;
}

std::string
DescribeShortfall(const std::string& points,
                  const std::string& flows,
                  bool several,
                  const std::string& reason,
                  const std::string& advice)
{
    return (points.empty() ? "" : "for " + points + " ") + flows +
           (several ? " deliver" : " delivers") + " under half; the main reason is " + reason +
           (advice.empty() ? "" : ": " + advice);
}

std::string
ExplainReason(const FlowShortfall& shortfall)
{
    return shortfall.reason + " (" + shortfall.meaning + ")";
}

} // namespace

std::string
ExplainLoss(const std::string& reason)
{
    static const std::map<std::string, std::string> meanings{
        {"queued", "packets still waited when the run ended"},
        {"queue-full", "packets came faster than the MAC could send them"},
        {"retry-limit", "no attempt to send a frame was acknowledged"},
        {"channel-busy", "the MAC never found the channel free"},
        {"mac-busy", "the receiver's MAC was not ready for the frames"},
        {"no-route", "IP knew no way to the sink"},
        {"unresolved", "no answer came when the next hop was asked for its address"},
        {"too-weak", "frames were too faint to try"},
        {"too-long", "packets were too long for the device"},
        {"preamble", "noise hid the frames' preambles"},
        {"header", "noise spoiled the frames' headers"},
        {"payload", "noise spoiled the frames' payloads"},
        {"interference", "frames would have come through alone"},
        {"transmitting", "the receiver was sending"},
        {"receiving", "the receiver was locked on another frame"},
        {"relaying", "the receiver was busy as a relay"},
        {"captured", "the receiver left frames for much stronger ones"},
        {"asleep", "the receiver was asleep"},
        {"switched-off", "a radio had no energy left"},
        {"no-station", "the sink is in another piconet"}};
    const auto found = meanings.find(reason);
    return found == meanings.end() ? "see the manual's reasons for a loss" : found->second;
}

std::vector<std::string>
NoteShortfalls(const std::vector<FlowShortfall>& shortfalls)
{
    std::map<std::pair<size_t, std::string>, ShortfallGroup> groups;
    for (const FlowShortfall& shortfall : shortfalls)
    {
        groups[{shortfall.point, ExplainReason(shortfall) + shortfall.advice}].push_back(
            &shortfall);
    }
    std::vector<std::string> notes;
    notes.reserve(groups.size());
    for (const auto& [key, group] : groups)
    {
        notes.push_back(
            DescribeShortfall(group[0]->label,
                              ListNames(ListDistinct(group, &FlowShortfall::flow), group.size()),
                              group.size() > 1,
                              ExplainReason(*group[0]),
                              group[0]->advice));
    }
    return notes;
}

std::vector<std::string>
FoldShortfalls(const std::vector<FlowShortfall>& shortfalls)
{
    std::map<std::string, ShortfallGroup> groups;
    for (const FlowShortfall& shortfall : shortfalls)
    {
        groups[shortfall.advice.empty() ? ExplainReason(shortfall) : shortfall.advice].push_back(
            &shortfall);
    }
    std::multimap<std::pair<bool, ptrdiff_t>, std::string> ranked;
    for (const auto& [cause, group] : groups)
    {
        const auto labels = ListDistinct(group, &FlowShortfall::label);
        const auto flows = ListDistinct(group, &FlowShortfall::flow);
        const bool everywhere = group.size() >= labels.size() * flows.size();
        ranked.emplace(
            std::pair(group[0]->point > 0, -static_cast<ptrdiff_t>(group.size())),
            DescribeShortfall(labels.size() == 1
                                  ? labels[0]
                                  : "the points " + ListNames(labels, MAX_FOLDED_POINTS) + ",",
                              std::string(everywhere ? "" : "some of ") +
                                  (flows.size() > 1 ? "the flows " : "the flow ") +
                                  ListNames(flows, MAX_FOLDED_FLOWS),
                              flows.size() > 1,
                              group[0]->advice.empty()
                                  ? cause
                                  : Join(ListDistinct(group, &FlowShortfall::reason), " or "),
                              group[0]->advice));
    }
    std::vector<std::string> notes;
    notes.reserve(ranked.size());
    for (const auto& [rank, note] : ranked)
    {
        notes.push_back(note);
    }
    return notes;
}

} // namespace ns3::uwb
