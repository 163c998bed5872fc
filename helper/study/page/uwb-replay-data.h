// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_REPLAY_DATA_H
#define UWB_REPLAY_DATA_H

#include "uwb-html.h"

#include "ns3/uwb-database.h"

namespace ns3::uwb
{

/** The replays of a page. */
struct Replays
{
    std::vector<size_t> points; //!< those that have one, as the element "replay-POINT"
    size_t omitted = 0;         //!< how many more had no room
    std::string data;           //!< those elements, and their floors'
};

/** \return a replay of each point's recorded run, with as much detail as there is room for */
Replays PackReplays(const Database& database, PageRoom& room);

} // namespace ns3::uwb

#endif // UWB_REPLAY_DATA_H
