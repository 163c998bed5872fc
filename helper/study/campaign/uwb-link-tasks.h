// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef UWB_LINK_TASKS_H
#define UWB_LINK_TASKS_H

#include "uwb-session.h"

#include "ns3/uwb-link-study.h"

namespace ns3::uwb
{

/** One link of a command that measures error rates, and its tasks. */
struct LinkPoint
{
    /** \throw InputError if the parameters do not go together */
    LinkPoint(const RadioConfig& scheme, const LinkConfig& setting, bool bounds, std::string name);

    /** \return rows of the table error_rates */
    Table Tabulate(const std::vector<ErrorRates>& rates) const;

    /** \return the rates at each Eb/N0, as far as they are stored for a point */
    std::vector<ErrorRates> Recall(const ResultStore& store, size_t point) const;

    LinkStudy study;
    RadioConfig config;
    LinkConfig link;
    std::string label;
    KeyValues parameters;
};

/** \return the notes on settings that have no effect on any of the links of a session */
std::set<std::string> NoteUnused(const Session& session, const std::vector<LinkPoint>& links);

/** \return the links as a session's points */
std::vector<Inquiry::Point> ListPoints(const std::vector<LinkPoint>& links);

/** Opens a session, and measures what it lacks. \return whether this process goes on, as
 * Session::Open() */
bool MeasureLinks(const Call& call, const std::vector<LinkPoint>& links, Session& session);

} // namespace ns3::uwb

#endif // UWB_LINK_TASKS_H
