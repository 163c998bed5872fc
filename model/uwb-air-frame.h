// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_AIR_FRAME_H
#define UWB_AIR_FRAME_H

#include "uwb-link.h"

namespace ns3::uwb
{

/** A frame on the air, which its sender, its listeners and the channel share. */
struct AirFrame
{
    /** What one of its relays does. */
    struct Relay
    {
        bool forwards = false;
        double caughtHz = 0;              //!< the level that its Rake takes from the source
        std::optional<LossReason> loss{}; //!< why it is of no use to the frame, once that is known
    };

    Ptr<const Packet> packet;
    FrameHeader header;
    std::shared_ptr<const Radio> radio;
    Time start;
    FrameTimes times;

    std::vector<Relay> relays;
    std::vector<Detour> detours{};  //!< by relay
    std::optional<double> rangeM{}; //!< to the destination, as the source last measured it
    bool aborted = false;           //!< whether its source was switched off before its end
    mutable std::vector<Radio::Part> planned{}; //!< by GetParts()

    /** \return all that its source and its relays send, which only those whom it disturbs ask for
     */
    const std::vector<Radio::Part>& GetParts() const
    {
        if (planned.empty())
        {
            planned = radio->Plan(packet->GetSize(), header.GetMode(), header.GetHopping());
        }
        return planned;
    }
};

/** A frame at one of its listeners. */
struct Reception
{
    std::shared_ptr<AirFrame> frame;
    Hop hop;
    size_t role;          //!< 0 for a destination, k for the k-th relay
    bool decoded = false; //!< whether a verdict on it came from decoding
};

} // namespace ns3::uwb

#endif // UWB_AIR_FRAME_H
