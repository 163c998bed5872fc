// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-hello.h"

#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(Hello);

namespace
{

constexpr uint8_t RELAY_BIT = 0x80;
constexpr uint8_t ACTIVE_BIT = 0x40;
constexpr uint8_t COUNT_BITS = 0x07;
constexpr int ANTENNAS_SHIFT = 3;      //!< three more bits, for one less than the antennas
constexpr double REPORT_STEP_DB = 0.5; //!< a byte spans 0 to 127.5 dB above 1 Hz

} // namespace

TypeId
Hello::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::uwb::Hello").SetParent<Header>().SetGroupName("Uwb").AddConstructor<Hello>();
    return tid;
}

TypeId
Hello::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
Hello::GetSize(size_t reportCount)
{
    return 1 + 3 * reportCount;
}

uint32_t
Hello::GetSerializedSize() const
{
    return GetSize(reports.size());
}

void
Hello::Serialize(Buffer::Iterator start) const
{
    start.WriteU8((relay ? RELAY_BIT : 0) | (active ? ACTIVE_BIT : 0) |
                  (antennas - 1) << ANTENNAS_SHIFT | reports.size());
    for (const auto& [neighbour, cn0Hz] : reports)
    {
        start.WriteHtonU16(neighbour);
        start.WriteU8(
            static_cast<uint8_t>(std::clamp(std::round(ToDb(cn0Hz) / REPORT_STEP_DB), 0.0, 255.0)));
    }
}

uint32_t
Hello::Deserialize(Buffer::Iterator start)
{
    const uint8_t flags = start.ReadU8();
    relay = (flags & RELAY_BIT) != 0;
    active = (flags & ACTIVE_BIT) != 0;
    antennas = (flags >> ANTENNAS_SHIFT & COUNT_BITS) + 1;
    reports.clear();
    for (int i = 0; i < (flags & COUNT_BITS); ++i)
    {
        const ShortAddress neighbour = start.ReadNtohU16();
        reports[neighbour] = FromDb(start.ReadU8() * REPORT_STEP_DB);
    }
    return GetSerializedSize();
}

void
Hello::Print(std::ostream& os) const
{
    os << "relay=" << relay << " active=" << active;
    for (const auto& [neighbour, cn0Hz] : reports)
    {
        os << " " << neighbour << "=" << ToDb(cn0Hz) << "dBHz";
    }
}

} // namespace ns3::uwb
