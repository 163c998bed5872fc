// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-neighbour-table.h"

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>

namespace ns3::uwb
{

namespace
{

constexpr double CAUGHT_MEMORY_S = 0.5; //!< the time constant of the caught share's mean
constexpr int REPORT_LIFETIMES = 4;     //!< a report that waits for its turn counts for so many

} // namespace

void
NeighbourTable::SetLifetime(const Time& lifetime)
{
    m_lifetime = lifetime;
}

bool
NeighbourTable::IsFresh(const Time& time) const
{
    return Simulator::Now() - time <= m_lifetime;
}

void
NeighbourTable::Hear(ShortAddress neighbour, double levelHz, double caught)
{
    Neighbour& entry = m_neighbours[neighbour];
    const double kept =
        entry.levelHz > 0
            ? std::exp(-(Simulator::Now() - entry.heard).GetSeconds() / CAUGHT_MEMORY_S)
            : 0;
    entry.caught = kept * entry.caught + (1 - kept) * caught;
    entry.levelHz = levelHz;
    entry.heard = Simulator::Now();
}

void
NeighbourTable::Learn(ShortAddress neighbour, const Hello& hello)
{
    Neighbour& entry = m_neighbours[neighbour];
    entry.hello = hello;
    entry.greeted = Simulator::Now();
    // A hello with room to spare is the whole list; any other may be a part of it.
    if (hello.reports.size() < Hello::LEAST_REPORTS)
    {
        entry.reports.clear();
    }
    for (const auto& [address, levelHz] : hello.reports)
    {
        entry.reports[address] = {levelHz, Simulator::Now()};
    }
}

double
NeighbourTable::GetLevelHz(ShortAddress neighbour) const
{
    const auto found = m_neighbours.find(neighbour);
    return found != m_neighbours.end() && IsFresh(found->second.heard)
               ? found->second.levelHz * found->second.caught * found->second.hello.antennas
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
            candidates.push_back({address, GetLevelHz(address), report->second.first * antennas});
        }
    }
    return candidates;
}

std::map<ShortAddress, double>
NeighbourTable::GetReports(size_t most) const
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
    turns.resize(std::min(turns.size(), most));
    std::map<ShortAddress, double> reports;
    for (const auto& [idle, reported, address] : turns)
    {
        reports[address] = m_neighbours.at(address).levelHz * m_neighbours.at(address).caught;
    }
    return reports;
}

void
NeighbourTable::NoteReported(const Hello& hello)
{
    for (const auto& [address, levelHz] : hello.reports)
    {
        m_neighbours[address].reported = Simulator::Now();
    }
}

} // namespace ns3::uwb
