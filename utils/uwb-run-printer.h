// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_RUN_PRINTER_H
#define UWB_RUN_PRINTER_H

#include "uwb-command-line.h"

namespace ns3::uwb
{

/** Prints a summary, and its paired differences, for a reader. \param runs of each point */
void PrintSummary(const Arguments& arguments, const Table& summary, size_t runs);

} // namespace ns3::uwb

#endif // UWB_RUN_PRINTER_H
