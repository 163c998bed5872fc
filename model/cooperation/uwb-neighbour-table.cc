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

constexpr double CAPTURED_MEMORY_S = 0.5;  //!< the time constant of the captured share's mean
constexpr double UNGREETED_LIFETIME_S = 5; //!< of a link, in a network without hellos

} // namespace

void
NeighbourTable::SetTiming(const Time& interval, const Time& wait, bool sleeps)
{
    // Without hellos the lifetime is fixed, and the wait changes with most schedules.
    const bool known = interval.IsZero() && m_interval.IsZero() && !m_lifetimes[0].IsZero();
    m_interval = interval;
    m_wait = wait;
    for (size_t backoff = 0; !known && backoff < m_lifetimes.size(); ++backoff)
    {
        m_lifetimes.at(backoff) = interval.IsZero() ? Seconds(UNGREETED_LIFETIME_S)
                                  : sleeps
                                      ? Time::Max()
                                      : Max(interval * (1 << backoff), wait) * 3 + GetPace() * 2;
    }
}

bool
NeighbourTable::Hear(ShortAddress neighbour,
                     const Hearing& hearing,
                     double floorHz,
                     const Time& now)
{
    static const double memorySteps = Seconds(CAPTURED_MEMORY_S).GetDouble();
    static const double news = FromDb(NEWS_DB);
    Neighbour& entry = m_neighbours[neighbour];
    const double cn0Hz = hearing.cn0Hz;
    const double share = hearing.capture.share;
    const auto [low, high] = std::minmax({IsFresh(entry, now) ? entry.anchorHz : 0, cn0Hz});
    const bool changed = high > news * low && high * share > news * floorHz;
    entry.anchorHz = changed ? cn0Hz : entry.anchorHz;

    // A typical share tells nothing new of a link that stands still.
    if (share != entry.captured && !(hearing.capture.typical && cn0Hz == entry.cn0Hz))
    {
        const auto steps = static_cast<double>(now.GetTimeStep() - entry.heard.GetTimeStep());
        const double kept = entry.cn0Hz > 0 ? std::exp(-steps / memorySteps) : 0;
        entry.captured = share + kept * (entry.captured - share);
    }
    entry.cn0Hz = cn0Hz;
    entry.heard = now;
    entry.deadline = Time::Max();
    return changed;
}

bool
NeighbourTable::Learn(ShortAddress neighbour,
                      const Hello& hello,
                      const std::shared_ptr<const void>& frame)
{
    Neighbour& entry = m_neighbours[neighbour];
    const bool isNew = hello.relay && !entry.told->relay;
    entry.told = entry.told->Add(hello, frame);
    m_hasOffers = m_hasOffers || !hello.offers.empty();
    if (isNew && !std::binary_search(m_relays.begin(), m_relays.end(), neighbour))
    {
        m_relays.insert(std::lower_bound(m_relays.begin(), m_relays.end(), neighbour), neighbour);
    }
    return isNew;
}

void
NeighbourTable::Doubt(ShortAddress neighbour)
{
    const Time deadline = Simulator::Now() + GetAnswerTime();
    for (const ShortAddress address : m_neighbours.GetAddresses())
    {
        if ((neighbour == BROADCAST || neighbour == address) && !m_neighbours[address].told->sleeps)
        {
            Neighbour& entry = m_neighbours[address];
            entry.deadline = Min(entry.deadline, deadline);
        }
    }
}

const NeighbourTable::Neighbour*
NeighbourTable::Find(ShortAddress neighbour) const
{
    const Neighbour* entry = m_neighbours.Find(neighbour);
    return entry != nullptr && IsFresh(*entry, Simulator::Now()) ? entry : nullptr;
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
    return entry != nullptr ? entry->GetCapturedHz() * entry->told->antennas : 0;
}

std::vector<Candidate>
NeighbourTable::GetCandidates(ShortAddress destination, bool perAntenna) const
{
    const Neighbour* end = m_neighbours.Find(destination);
    const int antennas = perAntenna || end == nullptr ? 1 : end->told->antennas;
    const Time now = Simulator::Now();
    std::vector<Candidate> candidates;
    candidates.reserve(m_relays.size());
    for (const ShortAddress address : m_relays)
    {
        const Neighbour& entry = *m_neighbours.Find(address);
        const Bulletin& told = *entry.told;
        const double onwardHz = told.GetReportHz(destination);
        if (told.relay && onwardHz > 0 && IsFresh(entry, now))
        {
            candidates.push_back({address,
                                  entry.GetCapturedHz() * (perAntenna ? 1 : told.antennas),
                                  onwardHz * antennas});
        }
    }
    return candidates;
}

} // namespace ns3::uwb
