// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRACK_FORMATS_H
#define UWB_TRACK_FORMATS_H

#include "uwb-track-columns.h"
#include "uwb-track-log.h"

// The readers of movement files. Each throws an InputError that names the line.

namespace ns3::uwb
{

/** Reads a table, whose columns FindTrackTable() has found. */
void ReadTrackTable(InputStream& stream, const TrackTable& table, TrackLog& log);

/** Reads an ns-2 movement file, as SUMO, BonnMotion and setdest write it. Unlike ns-3's reader, it
 * skips no line in silence that might move a node. */
void ReadNs2Trace(InputStream& stream, TrackLog& log);

/** Reads BonnMotion's own movements, with a line for each node. */
void ReadBonnMotion(InputStream& stream, TrackLog& log);

/** Reads the XML of SUMO's --fcd-output. */
void ReadFloatingCarData(InputStream& stream, TrackLog& log);

} // namespace ns3::uwb

#endif // UWB_TRACK_FORMATS_H
