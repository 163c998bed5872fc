// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SERIAL_H
#define UWB_SERIAL_H

#include <atomic>
#include <cstdint>

namespace ns3::uwb
{

/** \return a number from 1 that no other call gives. A cache knows an object by that, since a later
 * one may get its address. */
inline uint64_t
MakeSerial()
{
    static std::atomic<uint64_t> last = 0;
    return ++last;
}

} // namespace ns3::uwb

#endif // UWB_SERIAL_H
