// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RUN_TOTALS_H
#define UWB_RUN_TOTALS_H

#include "uwb-run-summary.h"

#include <optional>

namespace ns3::uwb
{

/**
 * \param database with the tables of TabulateRun(), of any format
 * \param points their numbers in it; differences are taken from the first
 * \param runs those of them that have finished count
 * \param threshold the delivery from which a flow is served
 * \return their rows of the table totals, each with its index among those as the column point
 */
Table TabulateTotals(const Database& database,
                     const std::vector<size_t>& points,
                     const RunSpan& runs,
                     double threshold);

/** \param threshold if none, that of the database's totals, or else the usual one \return likewise
 * for all of its points and runs */
Table TabulateTotals(const Database& database, std::optional<double> threshold);

} // namespace ns3::uwb

#endif // UWB_RUN_TOTALS_H
