// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_STREAMS_H
#define UWB_STREAMS_H

#include "ns3/uwb-random.h"

#include <string>

namespace ns3::uwb
{

/** The users of random streams. */
enum class Use : uint64_t
{
    DEVICE,
    MOVEMENT,
    INTERNET,
    FLOW
};

/** \return the first of 256 streams that go by a name, so that adding a node changes no other's */
inline int64_t
GetStream(Use use, const std::string& name)
{
    auto hash = static_cast<uint64_t>(use);
    for (const unsigned char letter : name)
    {
        hash = MakeSeed({hash, letter});
    }
    return static_cast<int64_t>(hash >> 10) << 8;
}

} // namespace ns3::uwb

#endif // UWB_STREAMS_H
