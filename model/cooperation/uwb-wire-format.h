// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_WIRE_FORMAT_H
#define UWB_WIRE_FORMAT_H

#include "ns3/buffer.h"
#include "ns3/uwb-candidate.h"

namespace ns3::uwb
{

/** Small fields that share a byte or two of a header. They are taken in the order in which they
 * were put. */
struct BitFields
{
    uint16_t bits = 0;
    int used = 0;

    /** Adds a number that fits so many bits. */
    BitFields& Put(int value, int width)
    {
        bits |= value << used;
        used += width;
        return *this;
    }

    /** Adds a flag. */
    BitFields& Put(bool flag)
    {
        return Put(flag ? 1 : 0, 1);
    }

    /** \return the next number */
    int Take(int width)
    {
        used += width;
        return bits >> (used - width) & ((1 << width) - 1);
    }

    /** \return the next flag */
    bool Take()
    {
        return Take(1) != 0;
    }
};

/** \return the size of a list of addresses, with its count */
inline uint32_t
GetAddressBytes(const Relays& addresses)
{
    return 1 + 2 * addresses.size();
}

/** Writes such a list. */
inline void
WriteAddresses(Buffer::Iterator& out, const Relays& addresses)
{
    out.WriteU8(addresses.size());
    for (const ShortAddress address : addresses)
    {
        out.WriteHtonU16(address);
    }
}

/** \return such a list */
inline Relays
ReadAddresses(Buffer::Iterator& in)
{
    Relays addresses(in.ReadU8());
    std::generate(addresses.begin(), addresses.end(), [&] { return in.ReadNtohU16(); });
    return addresses;
}

} // namespace ns3::uwb

#endif // UWB_WIRE_FORMAT_H
