// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-totals.h"

#include "uwb-delivery-tally.h"

#include <numeric>

namespace ns3::uwb
{

namespace
{

DeliveryTally
ReadTally(const Database& database, size_t point, const RunSpan& runs)
{
    DeliveryTally tally;
    for (const auto& row :
         database
             .Query("SELECT run, flow, sent, received, (SELECT value = 'tcp' FROM parameters WHERE "
                    "point = ?1 AND key = 'flow.' || flow || '.protocol') FROM flows "
                    "WHERE point = ?1 AND run BETWEEN ?2 AND ?3",
                    {point, runs.first, runs.last})
             .rows)
    {
        tally.Add(static_cast<size_t>(row[0].GetNumber()),
                  row[1].GetText(),
                  row[2].GetNumber(),
                  row[3].GetNumber(),
                  row[4].GetNumber() > 0);
    }
    return tally;
}

} // namespace

Table
TabulateTotals(const Database& database,
               const std::vector<size_t>& points,
               const RunSpan& runs,
               double threshold)
{
    Table table;
    DeliveryTally base;
    for (size_t i = 0; i < points.size(); ++i)
    {
        DeliveryTally tally = ReadTally(database, points[i], runs);
        const NetworkTotals totals = tally.SumUp(threshold);
        NetworkTotals lead = totals;
        if (i > 0)
        {
            lead = tally.Compare(base, threshold);
        }
        else
        {
            base = std::move(tally);
            for (Interval* own : {&lead.delivery, &lead.served, &lead.worstDelivery})
            {
                *own = own->Within(0, 0); // what is not defined stays so
            }
        }
        table.Add({{"point", i},
                   {"runs", totals.runs},
                   {"flows", totals.flows},
                   {"threshold", threshold},
                   {"delivery", totals.delivery},
                   {"served", totals.served},
                   {"worst_flow", totals.flows > 0 ? Cell(totals.worstFlow) : Cell()},
                   {"worst_delivery", totals.worstDelivery},
                   {"delivery_diff", lead.delivery},
                   {"served_diff", lead.served},
                   {"worst_delivery_diff", lead.worstDelivery}});
    }
    return table;
}

Table
TabulateTotals(const Database& database, std::optional<double> threshold)
{
    const auto stored = database.GetNumbers(
        "SELECT count(*), ifnull((SELECT threshold FROM totals), ?) FROM points",
        {USUAL_SERVED_DELIVERY})[0];
    std::vector<size_t> points(static_cast<size_t>(stored[0]));
    std::iota(points.begin(), points.end(), 0);
    return TabulateTotals(database, points, {1, INT64_MAX}, threshold.value_or(stored[1]));
}

} // namespace ns3::uwb
