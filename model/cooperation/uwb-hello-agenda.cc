// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-hello-agenda.h"

#include "uwb-neighbour-table.h"

#include "ns3/uwb-units.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr int TELLINGS = 2;        //!< of any news, as a hello may be lost
constexpr int MAX_SUBSTITUTES = 3; //!< in a row, so that a new neighbour gets a real hello soon
constexpr double NEWS_COST = 1.25; //!< a change of a way's cost that is news

bool
Differ(double one, double other, double ratio)
{
    return std::max(one, other) > ratio * std::min(one, other);
}

bool
IsNews(const Offer& told, const Offer& offer)
{
    const auto alike = [](const Way& one, const Way& other) {
        return one.through == other.through && !Differ(one.costUs, other.costUs, NEWS_COST);
    };
    return told.distance != offer.distance || !std::equal(told.ways.begin(),
                                                          told.ways.end(),
                                                          offer.ways.begin(),
                                                          offer.ways.end(),
                                                          alike);
}

/** Marks the news among some items, and adds an empty item for each that has gone, while that is
 * news. */
template <class Item, class Entries, class Test>
void
MarkNews(std::map<ShortAddress, Item>& items, Entries& entries, Test isNews)
{
    for (auto entry = entries.begin(); entry != entries.end();)
    {
        const auto& [address, state] = *entry;
        const bool gone = items.count(address) == 0;
        if (gone && state.repeats == 0 && !isNews(state.told, Item()))
        {
            entry = entries.erase(entry);
            continue;
        }
        items.try_emplace(address);
        ++entry;
    }
    for (const auto& [address, item] : items)
    {
        if (auto& entry = entries[address]; isNews(entry.told, item))
        {
            entry.repeats = TELLINGS;
        }
    }
}

} // namespace

void
HelloAgenda::Update(Hello all, const std::set<ShortAddress>& urgent, double floorHz)
{
    static const double news = FromDb(NeighbourTable::NEWS_DB);
    MarkNews(all.reports, m_reports, [=](double toldHz, double cn0Hz) {
        return Differ(std::max(toldHz, floorHz), std::max(cn0Hz, floorHz), news);
    });
    MarkNews(all.offers, m_offers, IsNews);
    for (auto& [address, entry] : m_reports)
    {
        const bool was = std::exchange(entry.urgent, urgent.count(address) > 0);
        entry.repeats = entry.urgent && !was ? TELLINGS : entry.repeats;
    }
    for (auto& [address, entry] : m_offers)
    {
        entry.urgent = true;
    }
    m_all = std::move(all);
}

bool
HelloAgenda::HasNews() const
{
    const auto isNews = [](const auto& entry) { return entry.second.repeats > 0; };
    return m_all.calls > 0 || m_all.relay != m_last.relay || m_all.active != m_last.active ||
           m_all.sleeps != m_last.sleeps || m_all.antennas != m_last.antennas ||
           std::any_of(m_reports.begin(), m_reports.end(), isNews) ||
           std::any_of(m_offers.begin(), m_offers.end(), isNews);
}

int
HelloAgenda::GetBackoff() const
{
    // Two hellos at each interval, and then the next.
    return std::min(std::ilogb(std::max(m_calm, 0) + 2) - 1, Hello::MAX_BACKOFF);
}

bool
HelloAgenda::Tick()
{
    m_calm = HasNews() ? 0 : std::min(m_calm + 1, 4 << Hello::MAX_BACKOFF);
    return ++m_silent >= 1 << std::min(m_last.backoff, GetBackoff());
}

bool
HelloAgenda::Substitute()
{
    if (m_silent + 1 < 1 << m_last.backoff || m_substitutes == MAX_SUBSTITUTES ||
        m_last.backoff != GetBackoff() || HasNews())
    {
        return false;
    }
    m_silent = -1; // as if at the next tick
    ++m_substitutes;
    return true;
}

Hello
HelloAgenda::Take(uint32_t bytes)
{
    constexpr int WEIGHT = 4; // of urgency, and of news, against age
    std::vector<std::tuple<bool, int, bool, ShortAddress>> turns;
    const auto list = [&](auto& entries, bool offers) {
        for (auto& [address, entry] : entries)
        {
            entry.age = std::min(entry.age + 1, 1 << 20);
            const bool news = entry.repeats > 0;
            turns.emplace_back(!(entry.urgent && news),
                               -entry.age * (entry.urgent || news ? WEIGHT : 1),
                               !offers,
                               address);
        }
    };
    list(m_reports, false);
    list(m_offers, true);
    std::sort(turns.begin(), turns.end());

    Hello hello = m_all;
    hello.reports.clear();
    hello.offers.clear();
    hello.backoff = GetBackoff();
    const auto tell = [&](auto& items, ShortAddress address, const auto& item, auto& entry) {
        items[address] = item;
        if (hello.GetSerializedSize() > bytes || hello.reports.size() > Hello::MAX_REPORTS)
        {
            items.erase(address);
            return false;
        }
        entry = {item, std::max(entry.repeats - 1, 0), 0, entry.urgent};
        return true;
    };
    for (const auto& [later, rank, report, address] : turns)
    {
        if (report)
        {
            tell(hello.reports, address, m_all.reports.at(address), m_reports.at(address));
        }
        else if (Offer offer = m_all.offers.at(address);
                 !tell(hello.offers, address, offer, m_offers.at(address)) && offer.ways.size() > 1)
        {
            offer.ways.pop_back();
            if (tell(hello.offers, address, offer, m_offers.at(address)))
            {
                m_offers.at(address).told = m_all.offers.at(address); // or it would stay news
            }
        }
    }
    hello.whole = hello.reports.size() + hello.offers.size() == turns.size();
    m_silent = 0;
    m_substitutes = 0;
    return m_last = hello;
}

} // namespace ns3::uwb
