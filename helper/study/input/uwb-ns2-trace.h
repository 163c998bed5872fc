// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_NS2_TRACE_H
#define UWB_NS2_TRACE_H

#include "uwb-input-file.h"
#include "uwb-track.h"

#include <map>

namespace ns3::uwb
{

/**
 * Reads an ns-2 movement file, as SUMO, BonnMotion and setdest write it. Unlike ns-3's reader, it
 * skips no line in silence.
 *
 * \return each node's track, by its number
 * \throw InputError naming the first line that is not understood
 */
std::map<int, Track> ReadNs2Trace(const InputFile& file);

} // namespace ns3::uwb

#endif // UWB_NS2_TRACE_H
