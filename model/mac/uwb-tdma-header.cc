// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-tdma-header.h"

#include "ns3/address-utils.h"

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(TdmaHeader);

namespace
{

constexpr uint8_t TYPE_BITS = 0x0f;
constexpr uint8_t WANTS_ACK_BIT = 0x10;
constexpr uint8_t RETRY_BIT = 0x20;
constexpr uint8_t OPEN_BIT = 0x40;

void
WriteSchedule(Buffer::Iterator& out, const TdmaSchedule& schedule)
{
    out.WriteHtonU16(schedule.members);
    out.WriteHtonU16(schedule.openSlots);
    out.WriteHtonU16(schedule.openLength);
    out.WriteU8(schedule.grants.size());
    for (const auto& [member, ticks] : schedule.grants)
    {
        out.WriteHtonU16(member);
        out.WriteHtonU16(ticks);
    }
}

TdmaSchedule
ReadSchedule(Buffer::Iterator& in)
{
    TdmaSchedule schedule{in.ReadNtohU16()};
    schedule.openSlots = in.ReadNtohU16();
    schedule.openLength = in.ReadNtohU16();
    decltype(schedule.grants)::sequence_type grants(in.ReadU8());
    for (auto& [member, ticks] : grants)
    {
        member = in.ReadNtohU16();
        ticks = in.ReadNtohU16();
    }
    schedule.grants.adopt_sequence(boost::container::ordered_unique_range, std::move(grants));
    return schedule;
}

} // namespace

TypeId
TdmaHeader::GetTypeId()
{
    static const TypeId tid = TypeId("ns3::uwb::TdmaHeader")
                                  .SetParent<Header>()
                                  .SetGroupName("Uwb")
                                  .AddConstructor<TdmaHeader>();
    return tid;
}

TypeId
TdmaHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
TdmaHeader::GetBeaconBytes(size_t grants, bool open)
{
    return 11 + 4 * grants + (open ? 6 : 0);
}

uint32_t
TdmaHeader::GetSerializedSize() const
{
    if (type == Type::BEACON)
    {
        return GetBeaconBytes(schedule.grants.size(), open.has_value());
    }
    if (type == Type::REQUEST)
    {
        return REQUEST_BYTES;
    }
    return type == Type::ACK ? ACK_BYTES : DATA_BYTES;
}

void
TdmaHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(static_cast<uint8_t>(type) | (wantsAck ? WANTS_ACK_BIT : 0) |
                  (retry ? RETRY_BIT : 0) | (open ? OPEN_BIT : 0));
    if (type == Type::REQUEST)
    {
        start.WriteHtonU16(demand.airtime);
        start.WriteHtonU16(demand.unit);
        return;
    }
    start.WriteHtonU16(sequence);
    if (type == Type::DATA)
    {
        WriteTo(start, source);
        WriteTo(start, destination);
        start.WriteHtonU16(protocol);
    }
    else if (type == Type::BEACON)
    {
        start.WriteU8(countdown);
        WriteSchedule(start, schedule);
        if (open)
        {
            start.WriteHtonU32(open->start);
            start.WriteHtonU16(open->length);
        }
    }
}

uint32_t
TdmaHeader::Deserialize(Buffer::Iterator start)
{
    const uint8_t first = start.ReadU8();
    type = static_cast<Type>(first & TYPE_BITS);
    wantsAck = (first & WANTS_ACK_BIT) != 0;
    retry = (first & RETRY_BIT) != 0;
    if (type == Type::REQUEST)
    {
        demand.airtime = start.ReadNtohU16();
        demand.unit = start.ReadNtohU16();
        return REQUEST_BYTES;
    }
    sequence = start.ReadNtohU16();
    if (type == Type::DATA)
    {
        ReadFrom(start, source);
        ReadFrom(start, destination);
        protocol = start.ReadNtohU16();
    }
    else if (type == Type::BEACON)
    {
        countdown = start.ReadU8();
        schedule = ReadSchedule(start);
        open.reset();
        if ((first & OPEN_BIT) != 0)
        {
            open = Slot{start.ReadNtohU32(), start.ReadNtohU16(), true};
        }
    }
    return GetSerializedSize();
}

void
TdmaHeader::Print(std::ostream& os) const
{
    switch (type)
    {
    case Type::DATA:
        os << "data " << sequence << " " << source << " > " << destination
           << (retry ? " retry" : "");
        break;
    case Type::ACK:
        os << "ack " << sequence;
        break;
    case Type::BEACON:
        os << "beacon " << sequence << " grants=" << schedule.grants.size()
           << " countdown=" << +countdown;
        break;
    case Type::REQUEST:
        os << "request airtime=" << demand.airtime << " unit=" << demand.unit;
        break;
    }
}

} // namespace ns3::uwb
