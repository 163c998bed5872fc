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
    LinkPoint(const SchemeConfig& scheme, const LinkConfig& link, bool bounds, std::string name);

    /** \return rows of the table error_rates */
    Table Tabulate(const std::vector<ErrorRates>& rates) const;

    /** \return the rates at each Eb/N0, as far as they are stored for a point */
    std::vector<ErrorRates> Recall(const ResultStore& store, size_t point) const;

    LinkStudy study;
    SchemeConfig config;
    std::string label;
    KeyValues parameters;
};

/** \return the flags of `link`, with its defaults */
std::vector<Parameter> ListLinkParameters();

/** \return the links as a session's points */
std::vector<Inquiry::Point> ListPoints(const std::vector<LinkPoint>& links);

/** Opens a session, and measures what it lacks. \return whether this process goes on, as
 * Session::Open() */
bool MeasureLinks(const Arguments& arguments,
                  const std::vector<LinkPoint>& links,
                  Session& session);

} // namespace ns3::uwb

#endif // UWB_LINK_TASKS_H
