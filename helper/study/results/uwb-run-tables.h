// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RUN_TABLES_H
#define UWB_RUN_TABLES_H

#include "ns3/uwb-run-result.h"
#include "ns3/uwb-scenario.h"
#include "ns3/uwb-table.h"

namespace ns3::uwb
{

/** \param whole whether to make more than a summary needs \return what one run adds to the
 * database, without the column point */
Tables TabulateRun(const Scenario& scenario,
                   const RunResult& result,
                   uint32_t seed,
                   size_t run,
                   bool whole);

/** \return a scenario's nodes, as rows of the table places without their positions */
Table TabulateNodes(const Scenario& scenario);

/** Adds the percentiles of the delay. \param delays rows of a delay in ms, rising, and the packets
 * that had it */
void AddDelayQuantiles(const std::vector<std::vector<double>>& delays, Record& record);

} // namespace ns3::uwb

#endif // UWB_RUN_TABLES_H
