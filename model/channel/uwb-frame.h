// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FRAME_H
#define UWB_FRAME_H

#include "uwb-compatibility.h"

#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/uwb-candidate.h"
#include "ns3/uwb-radio.h"

#include <string>
#include <vector>

namespace ns3::uwb
{

constexpr ShortAddress BROADCAST = 0xffff; //!< every PHY of the piconet

/** What a frame is for. */
enum class FrameUse
{
    DATA,       //!< a packet from above, for one device
    BROADCAST,  //!< one for several
    RESOLUTION, //!< ARP or IPv6 neighbour discovery
    ACK,
    BEACON,
    REQUEST, //!< to a coordinator
    HELLO,   //!< for the cooperation sublayer rather than the MAC
    ADVERT,  //!< a TDMA member's offer to take others in
    RANGING  //!< one of two-way ranging, whose arrival is timed
};

/** What a frame's header says. */
struct FrameHeader
{
    ShortAddress source = 0;
    ShortAddress destination = BROADCAST;
    Rate rate = Rate::CONTROL;
    Relays relays{};
    FrameUse use = FrameUse::DATA;
    int slowdown = 1; //!< the factor by which rate control has multiplied the pulses
    int speedup = 1;  //!< the one by which the control rate is faster than the slowest

    /** Where the ends do not hear each other: the one of its relays that repeats a data frame's
     * header, or the relay that is to carry a control frame whole. */
    std::optional<ShortAddress> repeater{};

    /** On either leg of such a control frame: the end that is not on this leg. */
    std::optional<ShortAddress> farEnd{};
    bool outbound = false; //!< whether it is on its first leg
    bool meshed = false;   //!< whether the payload starts with a MeshHeader
    bool greets = false;   //!< whether all neighbours take this header for a hello
    bool framed = false;   //!< as in Mode

    /** The packets that an aggregate joins, each with its own uid and tags; else empty. */
    std::vector<Ptr<const Packet>> parts{};

    /** The first header of the payload, once a listener has read it. For the module's own layers.
     */
    mutable std::shared_ptr<const Header> parsed{};

    /** \return that header, which the listeners of a frame share */
    template <class Type>
    const Type& Read(const Packet& payload) const
    {
        if (!parsed)
        {
            auto read = std::make_shared<Type>();
            payload.PeekHeader(*read);
            parsed = std::move(read);
        }
        return static_cast<const Type&>(*parsed);
    }

    /** \return the packets in a frame with this header: its parts, or else itself */
    std::vector<Ptr<const Packet>> ListPackets(const Ptr<const Packet>& frame) const
    {
        return parts.empty() ? std::vector{frame} : parts;
    }

    /** \return how the payload is sent */
    Mode GetMode() const
    {
        const auto found = std::find(relays.begin(), relays.end(), repeater);
        const size_t index = found == relays.end() ? 0 : found - relays.begin();
        return {rate, relays.size(), slowdown, speedup, repeater || farEnd ? index + 1 : 0, framed};
    }

    /** \return what picks the link's hopping code, which its relays share */
    uint64_t GetHopping() const
    {
        return MakeSeed({source, destination});
    }

    /** \return whether the payload holds a packet from above the MAC */
    bool CarriesPacket() const
    {
        return use <= FrameUse::RESOLUTION;
    }
};

/** Why a frame or a packet was lost. */
enum class LossReason
{
    TOO_WEAK,     //!< far below what the control rate reaches
    TRANSMITTING, //!< the receiver was sending, or turning round
    RECEIVING,    //!< it was locked on another frame
    RELAYING,     //!< it was reserved as a relay
    CAPTURED,     //!< it left this frame for a much stronger one
    SWITCHED_OFF, //!< it, or the sender, was off or had no energy left
    NOT_A_RELAY,  //!< the header named a node that does not relay
    PREAMBLE,     //!< noise hid the preamble
    HEADER,       //!< noise spoiled the header
    REPORT,       //!< the destination could not read a relay's report, and did without that relay
    PAYLOAD,      //!< noise spoiled the payload
    INTERFERENCE, //!< it would have come through but for other frames that overlapped it
    ERROR_MODEL,  //!< the PHY's PostReceptionErrorModel took it
    MAC_BUSY,     //!< lr-wpan was not ready for a frame that came through
    QUEUE_FULL,   //!< the MAC had no room
    TOO_LONG,     //!< it was longer than the MTU
    NO_STATION,   //!< no device of the piconet has its address
    CHANNEL_BUSY, //!< lr-wpan never found the channel free
    RETRY_LIMIT,  //!< no attempt was acknowledged
    NO_ROUTE,     //!< IP could not send it on; only a scenario's results have this one
    UNRESOLVED,   //!< ARP or neighbour discovery gave it up; likewise
    QUEUED,       //!< it was still waiting when the run ended; likewise
    ASLEEP,       //!< the receiver was asleep, or waking
};

/** How a frame fared at its destination. */
struct FrameOutcome
{
    std::optional<LossReason> loss; //!< none if it came through
    Budget levels;                  //!< of all its links
    std::vector<bool> forwarded;    //!< by relay, whether it sent the payload on
    bool decoded;                   //!< whether any part of it was decoded rather than predicted
    Time start{};                   //!< when its source began it, on the clock of RelayQuery
};

/** \return the reason as it stands in the result database, such as "too-weak" */
std::string GetName(LossReason reason);

/** \return the use as it stands there, such as "ack" */
std::string GetName(FrameUse use);

/** \return a time of the signal core on the simulator's clock, rounded up to a nanosecond */
Time ToTime(double nanoseconds);

/** \return a copy of all that a packet holds, its headers too */
std::vector<uint8_t> GetBytes(const Packet& packet);

/** \return whether a MAC's packet is ARP or IPv6 neighbour discovery, on which all others wait */
bool ResolvesAddresses(const Packet& payload, uint16_t protocol);

/** \return whether an IPv6 payload that starts with this byte is neighbour discovery */
bool IsNeighbourDiscovery(uint8_t nextHeader, uint8_t first);

/** \return the use of a frame with a packet from above */
inline FrameUse
ChooseUse(ShortAddress destination, bool resolves)
{
    if (resolves)
    {
        return FrameUse::RESOLUTION;
    }
    return destination == BROADCAST ? FrameUse::BROADCAST : FrameUse::DATA;
}

} // namespace ns3::uwb

#endif // UWB_FRAME_H
