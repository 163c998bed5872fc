// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HELLO_H
#define UWB_HELLO_H

#include "ns3/header.h"
#include "ns3/uwb-frame.h"

#include <map>

namespace ns3::uwb
{

/** A relay's way to a destination. */
struct Way
{
    Relays through; //!< the relays that forward after it, in order
    double costUs;  //!< of all its hops; see PathFinder
    double restUs;  //!< of all but the first
};

/** What a device tells of a destination that it, or someone near it, has packets for. */
struct Offer
{
    static constexpr int WITHDRAWN = 63;

    int distance = WITHDRAWN; //!< the links between the device and the nearest such source
    std::vector<Way> ways{};  //!< a relay's cheapest, and its shortest if that is another

    /** \return its size in a hello */
    uint32_t GetSize() const;
};

/** What a hello says of its sender. */
struct HelloFlags
{
    bool relay = false;  //!< whether the sender offers to relay
    bool active = false; //!< whether it gets data frames, so that its links are reported first
    bool sleeps = false; //!< whether it may miss a call for hellos
    bool whole = false;  //!< whether it has no other reports and offers than these
    int calls = 0;       //!< 1 asks the neighbours for hellos soon; 2 has relays ask theirs as well
    int antennas = 1;    //!< that the sender receives with
    int backoff = 0;     //!< its next hello comes within two to the power of so many intervals
};

/** What a device tells its neighbours, so that they can choose relays and paths. */
class Hello : public Header, public HelloFlags
{
  public:
    static constexpr size_t MAX_REPORTS = 6;
    static constexpr uint32_t REPORT_BYTES = 3;
    static constexpr uint32_t MAX_BYTES = 96;
    static constexpr int MAX_BACKOFF = 4; //!< so the interval grows sixteenfold at most

    /** \return the TypeId */
    static TypeId GetTypeId();

    /** \return the size for which a MAC must keep time free: two reports, or the longest way */
    static uint32_t GetLeastSize(int maxHops);

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    /** C/N0 per antenna in Hz, sent in steps of 0.5 dB; 0 for a link that is gone. */
    std::map<ShortAddress, double> reports;
    std::map<ShortAddress, Offer> offers; //!< by destination
};

} // namespace ns3::uwb

#endif // UWB_HELLO_H
