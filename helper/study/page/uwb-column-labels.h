// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COLUMN_LABELS_H
#define UWB_COLUMN_LABELS_H

#include "ns3/uwb-table.h"

namespace ns3::uwb
{

/** \return a table of the database as a reader should see it: headed by words with units, its
 * shares in per cent, its flags as yes and no, and each interval in one cell */
Table LabelColumns(Table table);

} // namespace ns3::uwb

#endif // UWB_COLUMN_LABELS_H
