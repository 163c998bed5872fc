// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_RECEIVER_H
#define UWB_TDMA_RECEIVER_H

#include "uwb-tdma-sender.h"

namespace ns3::uwb
{

/** Takes the blocks of a TdmaSender: each packet once, and in order. */
class TdmaReceiver
{
  public:
    /**
     * \param source the frame's
     * \param header that of a frame of a block
     * \param count its packets
     * \return how many of those, from the first, have come before; nothing if the frame is of no
     * use, since one before it is missing
     */
    std::optional<size_t> Take(ShortAddress source, const TdmaHeader& header, size_t count)
    {
        const auto known = m_expected.find(source);
        const uint16_t behind =
            known == m_expected.end() ? UINT16_MAX : known->second - header.sequence;
        const bool follows = behind == 0 || (header.retry && behind <= TdmaSender::MAX_BLOCK);
        if (!follows && !header.startsBlock)
        {
            return std::nullopt;
        }
        const size_t old = follows ? behind : 0;
        m_expected[source] = header.sequence + std::max(old, count);
        return std::min(old, count);
    }

    /** \return the packet that it expects from a source, if it has had any */
    std::optional<uint16_t> GetExpected(ShortAddress source) const
    {
        const auto known = m_expected.find(source);
        return known == m_expected.end() ? std::nullopt : std::optional(known->second);
    }

  private:
    std::map<ShortAddress, uint16_t> m_expected;
};

} // namespace ns3::uwb

#endif // UWB_TDMA_RECEIVER_H
