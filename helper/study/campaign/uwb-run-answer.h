// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RUN_ANSWER_H
#define UWB_RUN_ANSWER_H

#include "uwb-call.h"

#include "ns3/uwb-database.h"

namespace ns3::uwb
{

/** \param runs of each point \return a summary, and for a reader its paired differences and the
 * batteries' lives */
Answer AnswerRuns(const Call& call, const Table& summary, const Table& batteries, size_t runs);

/** \param point its number in the database \param label its name \return why its flows deliver
 * little, or have no relays */
std::set<std::string> NoteFlows(const Scenario& scenario,
                                const Database& database,
                                size_t point,
                                const std::string& label);

} // namespace ns3::uwb

#endif // UWB_RUN_ANSWER_H
