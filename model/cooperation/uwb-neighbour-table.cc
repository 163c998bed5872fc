// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-neighbour-table.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::uwb
{

namespace
{

constexpr double CAPTURED_MEMORY_S = 0.5; //!< the time constant of the captured share's mean
constexpr int REPORT_LIFETIMES = 4;       //!< a report that waits for its turn counts for so many

} // namespace

bool
NeighbourTable::IsFresh(const Time& time) const
{
    return Simulator::Now() - time <= m_lifetime;
}

void
NeighbourTable::Hear(ShortAddress neighbour, double cn0Hz, double captured)
{
    Neighbour& entry = m_neighbours[neighbour];
    const double kept =
        entry.cn0Hz > 0
            ? std::exp(-(Simulator::Now() - entry.heard).GetSeconds() / CAPTURED_MEMORY_S)
            : 0;
    entry.captured = kept * entry.captured + (1 - kept) * captured;
    entry.cn0Hz = cn0Hz;
    entry.heard = Simulator::Now();
}

void
NeighbourTable::Learn(ShortAddress neighbour, const Hello& hello)
{
    Neighbour& entry = m_neighbours[neighbour];
    entry.hello = hello;
    entry.greeted = Simulator::Now();
    // A hello with room to spare is the whole list; any other may be a part of it.
    if (hello.reports.size() < Hello::MIN_REPORTS)
    {
        entry.reports.clear();
    }
    for (const auto& [address, cn0Hz] : hello.reports)
    {
        entry.reports[address] = {cn0Hz, Simulator::Now()};
    }
}

double
NeighbourTable::GetCn0Hz(ShortAddress neighbour) const
{
    const auto found = m_neighbours.find(neighbour);
    return found != m_neighbours.end() && IsFresh(found->second.heard)
               ? found->second.cn0Hz * found->second.captured * found->second.hello.antennas
               : 0;
}

std::vector<Candidate>
NeighbourTable::GetCandidates(ShortAddress destination) const
{
    const auto end = m_neighbours.find(destination);
    const int antennas = end == m_neighbours.end() ? 1 : end->second.hello.antennas;
    std::vector<Candidate> candidates;
    for (const auto& [address, entry] : m_neighbours)
    {
        const auto report = entry.reports.find(destination);
        if (entry.hello.relay && IsFresh(entry.greeted) && report != entry.reports.end() &&
            Simulator::Now() - report->second.second <= m_lifetime * REPORT_LIFETIMES)
        {
            candidates.push_back({address, GetCn0Hz(address), report->second.first * antennas});
        }
    }
    return candidates;
}

std::map<ShortAddress, double>
NeighbourTable::GetReports(size_t maximum) const
{
    std::vector<std::tuple<bool, Time, ShortAddress>> turns;
    for (const auto& [address, entry] : m_neighbours)
    {
        if ((entry.hello.active || !entry.hello.relay) && IsFresh(entry.heard))
        {
            turns.emplace_back(!entry.hello.active, entry.reported, address);
        }
    }
    std::sort(turns.begin(), turns.end());
    turns.resize(std::min(turns.size(), maximum));
    std::map<ShortAddress, double> reports;
    for (const auto& [idle, reported, address] : turns)
    {
        reports[address] = m_neighbours.at(address).cn0Hz * m_neighbours.at(address).captured;
    }
    return reports;
}

void
NeighbourTable::NoteReported(const Hello& hello)
{
    for (const auto& [address, cn0Hz] : hello.reports)
    {
        m_neighbours[address].reported = Simulator::Now();
    }
}

} // namespace ns3::uwb
