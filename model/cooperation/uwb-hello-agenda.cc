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

} // namespace

void
HelloAgenda::Update(Hello all, const std::vector<Link>& links, double floorHz)
{
    m_all = std::move(all);
    UpdateReports(links, floorHz);
    UpdateOffers();
}

void
HelloAgenda::UpdateReports(const std::vector<Link>& links, double floorHz)
{
    static const double news = FromDb(NeighbourTable::NEWS_DB);
    const auto isNews = [floorHz, ratio = news](const Report& report) {
        return Differ(std::max(report.told, floorHz), std::max(report.cn0Hz, floorHz), ratio);
    };
    const auto update = [&](Report& report, double cn0Hz, bool urgent) {
        report.cn0Hz = cn0Hz;
        report.repeats = isNews(report) || (urgent && !report.urgent) ? TELLINGS : report.repeats;
        report.urgent = urgent;
    };

    // A link that has gone stays while that is news.
    auto link = links.begin();
    for (auto report = m_reports.begin(); report != m_reports.end() || link != links.end();)
    {
        if (link != links.end() && (report == m_reports.end() || link->address < report->address))
        {
            report = m_reports.insert(report, Report{{}, link->address, 0});
        }
        if (link != links.end() && link->address == report->address)
        {
            update(*report++, link->cn0Hz, link->urgent);
            ++link;
            continue;
        }
        update(*report, 0, report->urgent);
        report = report->repeats == 0 ? m_reports.erase(report) : report + 1;
    }
}

void
HelloAgenda::UpdateOffers()
{
    // One that has gone is withdrawn while that is news.
    for (auto entry = m_offers.begin(); entry != m_offers.end();)
    {
        const auto& [address, state] = *entry;
        if (m_all.offers.count(address) == 0 && state.repeats == 0 && !IsNews(state.told, {}))
        {
            entry = m_offers.erase(entry);
            continue;
        }
        m_all.offers.try_emplace(address);
        ++entry;
    }
    for (const auto& [address, offer] : m_all.offers)
    {
        Entry<Offer>& entry = m_offers[address];
        entry.repeats = IsNews(entry.told, offer) ? TELLINGS : entry.repeats;
        entry.urgent = true;
    }
}

bool
HelloAgenda::HasNews() const
{

    return m_all.calls > 0 || m_all.relay != m_last.relay || m_all.active != m_last.active ||
           m_all.sleeps != m_last.sleeps || m_all.antennas != m_last.antennas ||
           std::any_of(m_reports.begin(),
                       m_reports.end(),
                       [](const Report& report) { return report.repeats > 0; }) ||
           std::any_of(m_offers.begin(), m_offers.end(), [](const auto& entry) {
               return entry.second.repeats > 0;
           });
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
    using Turn =
        std::tuple<bool, int, bool, size_t>; // the last is a report's index or an offer's address
    const auto queue = [](auto& entry, bool report, size_t which) {
        entry.age = std::min(entry.age + 1, 1 << 20);
        const bool news = entry.repeats > 0;
        return Turn(!(entry.urgent && news),
                    -entry.age * (entry.urgent || news ? WEIGHT : 1),
                    report,
                    which);
    };
    std::vector<Turn> turns;
    turns.reserve(Hello::MAX_REPORTS + 1 + m_offers.size());
    for (size_t index = 0; index < m_reports.size(); ++index)
    {
        const Turn turn = queue(m_reports[index], true, index);
        if (turns.size() < Hello::MAX_REPORTS || turn < turns.back())
        {
            turns.insert(std::upper_bound(turns.begin(), turns.end(), turn), turn);
            turns.resize(std::min(turns.size(), Hello::MAX_REPORTS));
        }
    }
    for (auto& [address, entry] : m_offers)
    {
        turns.push_back(queue(entry, false, address));
    }
    std::sort(turns.begin(), turns.end());

    Hello hello = m_all;
    hello.offers.clear();
    hello.backoff = GetBackoff();
    const auto tell = [&](auto& items, ShortAddress address, const auto& item, auto& entry) {
        items[address] = item;
        if (hello.GetSerializedSize() > bytes)
        {
            items.erase(address);
            return false;
        }
        entry.told = item;
        entry.repeats = std::max(entry.repeats - 1, 0);
        entry.age = 0;
        return true;
    };
    for (const auto& [later, rank, report, which] : turns)
    {
        const ShortAddress address = report ? m_reports[which].address : which;
        if (report)
        {
            tell(hello.reports, address, m_reports[which].cn0Hz, m_reports[which]);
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
    hello.whole = hello.reports.size() + hello.offers.size() == m_reports.size() + m_offers.size();
    m_silent = 0;
    m_substitutes = 0;
    return m_last = hello;
}

} // namespace ns3::uwb
