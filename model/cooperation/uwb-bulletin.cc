// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bulletin.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr int MAX_AGE = 48; //!< hellos without it, after which an item is forgotten

template <class Reports>
auto
FindReport(Reports& reports, ShortAddress address)
{
    return std::partition_point(
        reports.begin(),
        reports.end(),
        [=](const Bulletin::Report& report) { return report.address < address; });
}

} // namespace

const std::shared_ptr<const Bulletin>&
Bulletin::GetBlank()
{
    static const auto blank = std::make_shared<const Bulletin>();
    return blank;
}

std::shared_ptr<const Bulletin>
Bulletin::Add(const Hello& hello, const std::shared_ptr<const void>& frame) const
{
    if (hello.whole && this != GetBlank().get())
    {
        return GetBlank()->Add(hello, frame);
    }
    if (!m_nextFrame.owner_before(frame) && !frame.owner_before(m_nextFrame))
    {
        if (auto known = m_next.lock())
        {
            return known;
        }
    }

    auto next = std::make_shared<Bulletin>();
    static_cast<HelloFlags&>(*next) = hello;
    next->reports.reserve(reports.size() + hello.reports.size());
    for (Report report : reports)
    {
        if (report.age++ < MAX_AGE)
        {
            next->reports.push_back(report);
        }
    }
    for (const auto& [address, cn0Hz] : hello.reports)
    {
        auto place = FindReport(next->reports, address);
        if (place != next->reports.end() && place->address == address)
        {
            place = next->reports.erase(place);
        }
        if (cn0Hz > 0)
        {
            next->reports.insert(place, {address, 0, static_cast<float>(cn0Hz)});
        }
    }

    for (const auto& [destination, offer] : offers)
    {
        if (offer.age < MAX_AGE && hello.offers.count(destination) == 0)
        {
            ++(next->offers[destination] = offer).age;
        }
    }
    for (const auto& [destination, offer] : hello.offers)
    {
        if (offer.distance != Offer::WITHDRAWN)
        {
            next->offers[destination] = {offer};
        }
    }
    m_nextFrame = frame;
    m_next = next;
    return next;
}

double
Bulletin::GetReportHz(ShortAddress address) const
{
    const auto found = FindReport(reports, address);
    return found != reports.end() && found->address == address ? found->cn0Hz : 0;
}

} // namespace ns3::uwb
