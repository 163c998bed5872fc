// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_REPORT_H
#define UWB_REPORT_H

#include "ns3/uwb-database.h"
#include "ns3/uwb-output-files.h"

#include <optional>

namespace ns3::uwb
{

/** \return the names that a command's files in its folder begin with, beside the database \throw
 * InputError for an unknown command */
std::vector<std::string> ListOutputs(const std::string& study);

/**
 * Draws a database's plots and writes report.html, which holds them.
 *
 * \param database the results
 * \param files where they go
 * \param pdf whether to draw each plot as PDF too
 * \param delivery from which a flow of `run` is served; if none, as in the stored totals
 * \return the page's path
 */
std::filesystem::path WriteReport(const Database& database,
                                  OutputFiles& files,
                                  bool pdf,
                                  std::optional<double> delivery = {});

} // namespace ns3::uwb

#endif // UWB_REPORT_H
