// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RECORDED_RUN_H
#define UWB_RECORDED_RUN_H

#include "ns3/uwb-floor-roles.h"

#include <nlohmann/json_fwd.hpp>

#include <unordered_map>

namespace ns3::uwb
{

/** What a database holds of one run, in the form that web/recorded-run.js reads. */
class RecordedRun
{
  public:
    /** \param database must outlive this \param point one with places \param run its first with
     * positions */
    RecordedRun(const Database& database, size_t point, size_t run);

    /** \param rows about as many as each part of it may have, which is thinned to fit \return the
     * data */
    nlohmann::json Describe(size_t rows) const;

  private:
    using Rows = std::vector<std::vector<double>>;

    /** \param kinds a letter for each column: n for a node's name, f for a flow's, w for one of our
     * words, and a dot for a number \return the rows, with indices for the names and -1 for NULL */
    Rows Read(const std::string& columns, const std::string& rest, const std::string& kinds);

    nlohmann::json DescribeTracks(size_t most) const;
    nlohmann::json DescribeGoodput(size_t most) const;
    nlohmann::json DescribeLinks(size_t most) const;

    /** \param ways gains those that it names */
    nlohmann::json DescribeEvents(size_t most, std::set<double>& ways) const;
    nlohmann::json DescribeAir(size_t most, std::set<double>& ways) const;

    /** \return the starts and ends of excerpts with so many slots and frames, spread over the run
     */
    Rows ChooseExcerpts(size_t most) const;

    const Database& m_database;
    size_t m_point;
    size_t m_run;
    double m_durationS;
    std::map<char, std::unordered_map<std::string, size_t>> m_indices; //!< by kind
    FloorRoles m_roles;
    std::vector<double> m_persistsS; //!< by flow, until when it tries again after a loss
    Rows m_offs;
    Rows m_goodput;
    Rows m_ways;
    Rows m_events;
    Rows m_links;
    Rows m_excerpts;
    Rows m_slots;
    Rows m_frames;
    Rows m_layouts;
};

} // namespace ns3::uwb

#endif // UWB_RECORDED_RUN_H
