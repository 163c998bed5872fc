// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-neighbour-table.h"

#include "ns3/simulator.h"
#include "ns3/uwb-units.h"

#include <algorithm>
#include <cmath>

namespace ns3::uwb
{

namespace
{

constexpr double CAPTURED_MEMORY_S = 0.5; //!< the time constant of the captured share's mean
constexpr int MAX_AGE = 32; //!< hellos without it, after which an item may be forgotten
constexpr double UNGREETED_LIFETIME_S = 5; //!< of a link, in a network without hellos

/**
 * Takes in some of a neighbour's reports or offers, and forgets those that are void or old.
 *
 * \param hellos how many it has sent \param stamps in which of those each item came
 */
template <class Item, class Test>
void
MergeItems(const std::map<ShortAddress, Item>& told,
           bool whole,
           int64_t hellos,
           std::map<ShortAddress, Item>& known,
           std::map<ShortAddress, int64_t>& stamps,
           Test isVoid)
{
    for (const auto& [address, item] : told)
    {
        if (isVoid(item))
        {
            known.erase(address);
            stamps.erase(address);
        }
        else
        {
            known[address] = item;
            stamps[address] = hellos;
        }
    }
    const int64_t oldest = whole ? hellos : hellos - MAX_AGE;
    for (auto stamp = whole || hellos % MAX_AGE == 0 ? stamps.begin() : stamps.end();
         stamp != stamps.end();)
    {
        if (stamp->second < oldest)
        {
            known.erase(stamp->first);
            stamp = stamps.erase(stamp);
        }
        else
        {
            ++stamp;
        }
    }
}

} // namespace

void
NeighbourTable::SetTiming(const Time& interval, const Time& wait, bool sleeps)
{
    m_interval = interval;
    m_wait = wait;
    for (size_t backoff = 0; backoff < m_lifetimes.size(); ++backoff)
    {
        m_lifetimes.at(backoff) = interval.IsZero() ? Seconds(UNGREETED_LIFETIME_S)
                                  : sleeps
                                      ? Time::Max()
                                      : Max(interval * (1 << backoff), wait) * 3 + GetPace() * 2;
    }
}

bool
NeighbourTable::IsFresh(const Neighbour& entry, const Time& now) const
{
    return now - entry.heard <= m_lifetimes.at(entry.hello.backoff) && now <= entry.deadline;
}

bool
NeighbourTable::Hear(ShortAddress neighbour, double cn0Hz, double captured, double floorHz)
{
    const Time now = Simulator::Now();
    Neighbour& entry = m_neighbours[neighbour];
    const double kept = entry.cn0Hz > 0 && captured != entry.captured
                            ? std::exp(-(now - entry.heard).GetSeconds() / CAPTURED_MEMORY_S)
                            : 0;
    static const double news = FromDb(NEWS_DB);
    const auto [low, high] = std::minmax({IsFresh(entry, now) ? entry.anchorHz : 0, cn0Hz});
    const bool changed = high > news * std::max(low, floorHz);
    entry.anchorHz = changed ? cn0Hz : entry.anchorHz;
    entry.captured = kept * entry.captured + (1 - kept) * captured;
    entry.cn0Hz = cn0Hz;
    entry.heard = now;
    entry.deadline = Time::Max();
    return changed;
}

void
NeighbourTable::Learn(ShortAddress neighbour, const Hello& hello)
{
    Neighbour& entry = m_neighbours[neighbour];
    const std::pair<ShortAddress, const Neighbour*> listed(neighbour, &entry);
    if (const auto place = std::lower_bound(m_relays.begin(), m_relays.end(), listed);
        hello.relay && (place == m_relays.end() || *place != listed))
    {
        m_relays.insert(place, listed);
    }
    ++entry.hellos;
    auto reports = std::move(entry.hello.reports);
    auto offers = std::move(entry.hello.offers);
    MergeItems(hello.reports,
               hello.whole,
               entry.hellos,
               reports,
               entry.reportStamps,
               [](double cn0Hz) { return cn0Hz == 0; });
    MergeItems(hello.offers,
               hello.whole,
               entry.hellos,
               offers,
               entry.offerStamps,
               [](const Offer& offer) { return offer.distance == Offer::WITHDRAWN; });
    entry.hello = hello;
    entry.hello.reports = std::move(reports);
    entry.hello.offers = std::move(offers);
}

void
NeighbourTable::Doubt(ShortAddress neighbour)
{
    const Time deadline = Simulator::Now() + GetAnswerTime();
    const auto [first, end] = neighbour == BROADCAST
                                  ? std::pair(m_neighbours.begin(), m_neighbours.end())
                                  : m_neighbours.equal_range(neighbour);
    for (auto entry = first; entry != end; ++entry)
    {
        if (!entry->second.hello.sleeps)
        {
            entry->second.deadline = Min(entry->second.deadline, deadline);
        }
    }
}

const NeighbourTable::Neighbour*
NeighbourTable::Find(ShortAddress neighbour) const
{
    const auto found = m_neighbours.find(neighbour);
    return found != m_neighbours.end() && IsFresh(found->second, Simulator::Now()) ? &found->second
                                                                                   : nullptr;
}

void
NeighbourTable::Visit(const std::function<void(ShortAddress, const Neighbour&)>& visit) const
{
    const Time now = Simulator::Now();
    for (const auto& [address, entry] : m_neighbours)
    {
        if (IsFresh(entry, now))
        {
            visit(address, entry);
        }
    }
}

double
NeighbourTable::GetCapturedHz(ShortAddress neighbour) const
{
    const Neighbour* entry = Find(neighbour);
    return entry != nullptr ? entry->GetCapturedHz() : 0;
}

double
NeighbourTable::GetCn0Hz(ShortAddress neighbour) const
{
    const Neighbour* entry = Find(neighbour);
    return entry != nullptr ? entry->GetCapturedHz() * entry->hello.antennas : 0;
}

std::vector<Candidate>
NeighbourTable::GetCandidates(ShortAddress destination, bool perAntenna) const
{
    const auto end = m_neighbours.find(destination);
    const int antennas = perAntenna || end == m_neighbours.end() ? 1 : end->second.hello.antennas;
    const Time now = Simulator::Now();
    std::vector<Candidate> candidates;
    for (const auto& [address, entry] : m_relays)
    {
        const Hello& hello = entry->hello;
        const auto report = hello.reports.find(destination);
        if (hello.relay && report != hello.reports.end() && IsFresh(*entry, now))
        {
            candidates.push_back({address,
                                  entry->GetCapturedHz() * (perAntenna ? 1 : hello.antennas),
                                  report->second * antennas});
        }
    }
    return candidates;
}

} // namespace ns3::uwb
