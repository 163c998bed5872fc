// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bridge.h"

#include "ns3/uwb-threads.h"

namespace ns3::uwb
{

namespace
{

constexpr float MAX_LINK_COST = 0.7; //!< a link that loses half of its frames; the search mends it
constexpr float LINK_WEIGHT = 5;     //!< so a relay is worth a link that loses a fifth

/** The cheapest way to a station in so many links. */
struct Span
{
    float cost = HUGE_VALF;
    std::vector<size_t> through{}; //!< stations
};

/** \param stations the source, the sink, those that stand, and from `first` on the candidates
 * \param relayed whether each link must do as half of a hop too \param ease as in FrameSize */
std::vector<size_t>
SpanEnds(const FloorSketch& sketch,
         const std::vector<Station>& stations,
         size_t first,
         bool relayed,
         float ease,
         const StudyOptions& study)
{
    const int links = sketch.GetScenario().network.cooperation.CountHops() * (relayed ? 2 : 1);
    std::vector<Span> spans(stations.size());
    spans[0].cost = 0;
    std::vector<size_t> frontier{0};
    for (int link = 1; link <= links && !frontier.empty(); ++link)
    {
        std::vector<Span> next = spans;
        const auto extend = [&](size_t to) {
            const float price = to < first ? 0.01F : 1;
            for (const size_t from : frontier)
            {
                if (from == to ||
                    spans[from].cost + price >= std::min(next[to].cost, spans[1].cost))
                {
                    continue;
                }
                const LinkCosts costs(sketch, stations[from], stations[to], ease);
                const float own = relayed ? std::max(costs.toRelay, costs.fromRelay) : costs.direct;
                const float cost = spans[from].cost + price + LINK_WEIGHT * own;
                if (own < MAX_LINK_COST && cost < next[to].cost)
                {
                    next[to] = {cost, spans[from].through};
                    next[to].through.push_back(to);
                }
            }
        };
        // Only the sink counts at the end of the last link.
        RunInThreads(link < links ? stations.size() : 2, study.jobs, extend, [&] {
            study.Tell(0, "looking for a way round");
        });
        frontier.clear();
        for (size_t station = 2; station < stations.size(); ++station)
        {
            if (next[station].cost < spans[station].cost)
            {
                frontier.push_back(station);
            }
        }
        spans = std::move(next);
    }
    return spans[1].through;
}

} // namespace

std::vector<size_t>
FindBridge(const FloorSketch& sketch,
           const FloorLink& link,
           const std::vector<Station>& relays,
           const std::vector<Station>& candidates,
           const StudyOptions& study)
{
    std::vector<Station> stations{link.from, link.to};
    stations.insert(stations.end(), relays.begin(), relays.end());
    const size_t first = stations.size();
    stations.insert(stations.end(), candidates.begin(), candidates.end());
    std::vector<size_t> way = SpanEnds(sketch, stations, first, false, link.size.ease, study);
    if (way.empty() && link.from.radio->GetRelayCounts().back() > 0)
    {
        way = SpanEnds(sketch, stations, first, true, link.size.ease, study);
    }
    std::vector<size_t> added;
    for (const size_t station : way)
    {
        if (station >= first)
        {
            added.push_back(station - first);
        }
    }
    return added;
}

} // namespace ns3::uwb
