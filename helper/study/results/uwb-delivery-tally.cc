// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-delivery-tally.h"

#include <algorithm>
#include <tuple>
#include <vector>

namespace ns3::uwb
{

namespace
{

constexpr double MEAN_ROUNDING = 1e-12; //!< by which a mean may miss a threshold that it equals
constexpr double HOPELESS_P = 0.9;      //!< a flow with a greater p-value is no candidate

Sample
ToSample(const std::map<size_t, double>& values)
{
    Sample sample;
    for (const auto& [run, value] : values)
    {
        sample.Add(value);
    }
    return sample;
}

/** \return the mean difference of two shares, run by run */
Interval
PairShares(const std::map<size_t, double>& own, const std::map<size_t, double>& base, double tail)
{
    Sample differences;
    for (const auto& [run, value] : own)
    {
        const auto other = base.find(run);
        differences.Add(other == base.end() ? NAN : value - other->second);
    }
    return differences.GetInterval(-1, 1, tail);
}

/**
 * Closed testing with Simes's test: all hypotheses are false but for the largest set that it cannot
 * reject. The hopeless ones are set aside and the others conditioned on that, so that flows which
 * are plainly on the other side of the threshold cost no power.
 *
 * \return how many of the hypotheses with these p-values are false at least
 */
double
CountRejected(std::vector<double> pValues)
{
    pValues.erase(
        std::remove_if(pValues.begin(), pValues.end(), [](double p) { return p > HOPELESS_P; }),
        pValues.end());
    std::sort(pValues.rbegin(), pValues.rend());
    const double level = INTERVAL_TAIL * HOPELESS_P;
    auto kept = static_cast<double>(pValues.size());
    for (size_t i = 0; i < pValues.size(); ++i)
    {
        // It rejects the set of the n largest if p <= level (n - larger) / n.
        const auto larger = static_cast<double>(i);
        if (pValues[i] < level)
        {
            const double least = std::ceil(larger * level / (level - pValues[i]));
            kept = std::min(kept, std::max(larger, least - 1));
        }
    }
    return static_cast<double>(pValues.size()) - kept;
}

} // namespace

void
DeliveryTally::Add(size_t run, const std::string& flow, double sent, double received, bool connects)
{
    sent = connects ? std::max(sent, 1.0) : sent;
    m_packets[run].first += sent;
    m_packets[run].second += received;
    if (sent > 0)
    {
        m_deliveries[flow][run] = received / sent;
    }
}

DeliveryTally::ByRun
DeliveryTally::ListTotals() const
{
    ByRun totals;
    for (const auto& [run, packets] : m_packets)
    {
        totals[run] = packets.first > 0 ? packets.second / packets.first : NAN;
    }
    return totals;
}

NetworkTotals
DeliveryTally::SumUp(double threshold) const
{
    NetworkTotals totals{m_packets.size(), m_deliveries.size()};
    if (m_deliveries.empty())
    {
        return totals;
    }
    totals.delivery = ToSample(ListTotals()).GetInterval(0, 1);
    const auto flows = static_cast<double>(totals.flows);
    double served = 0;
    std::vector<double> above;
    std::vector<double> below;
    Interval worst{HUGE_VAL, 1, 1};
    for (const auto& [name, deliveries] : m_deliveries)
    {
        const Sample sample = ToSample(deliveries);
        const double mean = sample.GetMean();
        served += mean >= threshold - MEAN_ROUNDING ? 1 : 0;
        above.push_back(sample.TestAbove(threshold, 0));
        below.push_back(sample.TestBelow(threshold, 1));
        if (std::tuple(mean, name.size()) < std::tuple(worst.value, totals.worstFlow.size()))
        {
            worst.value = mean;
            totals.worstFlow = name;
        }
        // The lower end is wrong only if that of the truly worst flow is. The upper one is wrong if
        // any flow's is, as the least of many means is the one that had the worst luck.
        worst.low = std::min(worst.low, std::fmax(sample.GetInterval(0, 1).low, 0));
        worst.high = std::fmin(worst.high, sample.GetInterval(0, 1, INTERVAL_TAIL / flows).high);
    }
    totals.served.value = served / flows;
    totals.worstDelivery.value = worst.value;
    if (totals.runs > 1)
    {
        totals.served.low = CountRejected(above) / flows;
        totals.served.high = std::max(served, flows - CountRejected(below)) / flows;
        totals.worstDelivery = worst;
    }
    return totals;
}

DeliveryTally
DeliveryTally::Intersect(const DeliveryTally& other) const
{
    DeliveryTally common;
    for (const auto& entry : m_packets)
    {
        if (other.m_packets.count(entry.first) > 0)
        {
            common.m_packets.insert(entry);
        }
    }
    for (const auto& [name, deliveries] : m_deliveries)
    {
        for (const auto& entry : deliveries)
        {
            if (common.m_packets.count(entry.first) > 0)
            {
                common.m_deliveries[name].insert(entry);
            }
        }
    }
    return common;
}

double
DeliveryTally::BoundWorst(const DeliveryTally& base, const std::string& baseWorst) const
{
    // The truly worst flow here leads the worst one there by at least its lead over any flow there.
    // Each flow is set against itself, which pairs best, and against the one that seemed the worst.
    const double tail = INTERVAL_TAIL / static_cast<double>(base.m_deliveries.size());
    double low = 1;
    for (const auto& [name, deliveries] : m_deliveries)
    {
        double lead = -1;
        for (const std::string& rival : {name, baseWorst})
        {
            if (const auto other = base.m_deliveries.find(rival); other != base.m_deliveries.end())
            {
                lead = std::fmax(lead, PairShares(deliveries, other->second, tail).low);
            }
        }
        low = std::min(low, lead);
    }
    return low;
}

NetworkTotals
DeliveryTally::Compare(const DeliveryTally& base, double threshold) const
{
    const DeliveryTally own = Intersect(base);
    const DeliveryTally other = base.Intersect(*this);
    NetworkTotals totals = own.SumUp(threshold);
    const NetworkTotals from = other.SumUp(threshold);
    if (totals.flows == 0 || from.flows == 0)
    {
        return {totals.runs};
    }
    totals.delivery = PairShares(own.ListTotals(), other.ListTotals(), INTERVAL_TAIL);
    totals.served = {totals.served.value - from.served.value,
                     totals.served.low - from.served.high,
                     totals.served.high - from.served.low};
    const double worst = totals.worstDelivery.value - from.worstDelivery.value;
    totals.worstDelivery = {worst, NAN, NAN};
    if (totals.runs > 1)
    {
        totals.worstDelivery.low = std::min(worst, own.BoundWorst(other, from.worstFlow));
        totals.worstDelivery.high = std::max(worst, -other.BoundWorst(own, totals.worstFlow));
    }
    return totals;
}

} // namespace ns3::uwb
