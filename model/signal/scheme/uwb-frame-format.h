// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FRAME_FORMAT_H
#define UWB_FRAME_FORMAT_H

#include <cstddef>

namespace ns3::uwb
{

constexpr size_t MAX_FRAME_BYTES = 2047; //!< what the length field of any family's header holds

/** What a family of schemes sends round a payload. The defaults are the module's own frames. */
struct FrameFormat
{
    int preambleSymbols = 8; //!< at the control rate, unless the user sets them
    size_t headerBytes = 7;  //!< two addresses; length, relay count, rate and flags; a check
    size_t addressBytes = 2; //!< in the header, for each relay
    size_t rangeBytes = 2;   //!< the source's distance to the destination, for the relays' advance
    size_t reportBytes = 2;  //!< a relay's gain and a check, beside a byte for each position
    size_t checkBytes = 2;   //!< after the payload
    bool hopsBands = false;  //!< whether it changes bands, in a pattern that the header starts anew

    /** \return the size of a payload with its check sequence */
    size_t GetPayloadBits(size_t bytes) const
    {
        return 8 * (bytes + checkBytes);
    }

    /** \return the bytes of the shortest such payload that has so many bits */
    size_t GetPayloadBytes(size_t bits) const
    {
        return (bits + 7) / 8 - checkBytes;
    }
};

} // namespace ns3::uwb

#endif // UWB_FRAME_FORMAT_H
