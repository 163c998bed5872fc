// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TDMA_HEADER_H
#define UWB_TDMA_HEADER_H

#include "uwb-tdma-schedule.h"

#include "ns3/header.h"
#include "ns3/mac48-address.h"

namespace ns3::uwb
{

/** The header of every frame of the TDMA MAC. Only the fields of its type go on the air. */
class TdmaHeader : public Header // NOLINT(bugprone-exception-escape): as TdmaSchedule
{
  public:
    /** The kinds of frame. */
    enum class Type : uint8_t
    {
        DATA,
        ACK,
        BEACON,
        REQUEST
    };

    static constexpr uint32_t DATA_BYTES = 17;   //!< the size of a data frame's header
    static constexpr uint32_t ACK_BYTES = 3;     //!< the size of an acknowledgement
    static constexpr uint32_t REQUEST_BYTES = 5; //!< the size of a request
    static constexpr size_t MAX_GRANTS = 255;    //!< in a beacon

    /** \return the TypeId */
    static TypeId GetTypeId();

    /** \return the size of a beacon with so many grants, and with or without its open time */
    static uint32_t GetBeaconBytes(size_t grants, bool open = false);

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& os) const override;

    Type type = Type::DATA;

    uint16_t sequence = 0;    //!< data and ACK: the packet's number; beacon: the superframe's
    bool wantsAck = false;    //!< data
    bool retry = false;       //!< data
    Mac48Address source;      //!< data
    Mac48Address destination; //!< data
    uint16_t protocol = 0;    //!< data

    uint8_t countdown = 0; //!< beacon: the superframes until its schedule holds
    TdmaSchedule schedule; //!< beacon

    /** Beacon: this superframe's contended time, while another schedule is announced. It is counted
     * from the beacon's start. */
    std::optional<Slot> open;

    Demand demand; //!< request
};

} // namespace ns3::uwb

#endif // UWB_TDMA_HEADER_H
