// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-hello.h"

#include "uwb-wire-format.h"

#include "ns3/uwb-units.h"

#include <algorithm>

namespace ns3::uwb
{

NS_OBJECT_ENSURE_REGISTERED(Hello);

namespace
{

constexpr double REPORT_STEP_DB = 0.5; //!< a byte spans 0.5 to 127.5 dB above 1 Hz
constexpr double COST_STEP_DB = 0.25;  //!< and 1 us to 2.4 s

void
WriteLevel(Buffer::Iterator& out, double value, double stepDb)
{
    out.WriteU8(static_cast<uint8_t>(std::clamp(std::round(ToDb(value) / stepDb), 0.0, 255.0)));
}

double
ReadLevel(Buffer::Iterator& in, double stepDb)
{
    const uint8_t steps = in.ReadU8();
    return steps == 0 ? 0 : FromDb(steps * stepDb);
}

} // namespace

uint32_t
Offer::GetSize() const
{
    uint32_t bytes = 3;
    for (const Way& way : ways)
    {
        bytes += 2 + GetAddressBytes(way.through);
    }
    return bytes;
}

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
Hello::GetLeastSize(int maxHops)
{
    Hello hello;
    if (maxHops > 1)
    {
        hello.offers[0].ways.push_back({Relays(maxHops - 1), 0, 0});
    }
    else
    {
        hello.reports = {{0, 0}, {1, 0}};
    }
    return hello.GetSerializedSize();
}

uint32_t
Hello::GetSerializedSize() const
{
    uint32_t bytes = 2 + REPORT_BYTES * reports.size() + (offers.empty() ? 0 : 1);
    for (const auto& [destination, offer] : offers)
    {
        bytes += offer.GetSize();
    }
    return bytes;
}

void
Hello::Serialize(Buffer::Iterator start) const
{
    start.WriteHtonU16(BitFields()
                           .Put(relay)
                           .Put(active)
                           .Put(sleeps)
                           .Put(whole)
                           .Put(!offers.empty())
                           .Put(calls, 2)
                           .Put(antennas - 1, 3)
                           .Put(backoff, 3)
                           .Put(static_cast<int>(reports.size()), 3)
                           .bits);
    for (const auto& [neighbour, cn0Hz] : reports)
    {
        start.WriteHtonU16(neighbour);
        WriteLevel(start, cn0Hz, REPORT_STEP_DB);
    }
    if (!offers.empty())
    {
        start.WriteU8(offers.size());
    }
    for (const auto& [destination, offer] : offers)
    {
        start.WriteHtonU16(destination);
        start.WriteU8(
            BitFields().Put(offer.distance, 6).Put(static_cast<int>(offer.ways.size()), 2).bits);
        for (const Way& way : offer.ways)
        {
            WriteAddresses(start, way.through);
            WriteLevel(start, way.costUs, COST_STEP_DB);
            WriteLevel(start, way.restUs, COST_STEP_DB);
        }
    }
}

uint32_t
Hello::Deserialize(Buffer::Iterator start)
{
    BitFields fields{start.ReadNtohU16()};
    relay = fields.Take();
    active = fields.Take();
    sleeps = fields.Take();
    whole = fields.Take();
    const bool hasOffers = fields.Take();
    calls = fields.Take(2);
    antennas = fields.Take(3) + 1;
    backoff = fields.Take(3);
    reports.clear();
    for (int left = fields.Take(3); left > 0; --left)
    {
        const ShortAddress neighbour = start.ReadNtohU16();
        reports[neighbour] = ReadLevel(start, REPORT_STEP_DB);
    }
    offers.clear();
    for (int left = hasOffers ? start.ReadU8() : 0; left > 0; --left)
    {
        Offer& offer = offers[start.ReadNtohU16()];
        fields = {start.ReadU8()};
        offer.distance = fields.Take(6);
        offer.ways.resize(fields.Take(2));
        for (Way& way : offer.ways)
        {
            way = {ReadAddresses(start),
                   ReadLevel(start, COST_STEP_DB),
                   ReadLevel(start, COST_STEP_DB)};
        }
    }
    return GetSerializedSize();
}

void
Hello::Print(std::ostream& os) const
{
    os << "relay=" << relay << " active=" << active << " backoff=" << backoff << " calls=" << calls;
    for (const auto& [neighbour, cn0Hz] : reports)
    {
        os << " " << neighbour << "=" << ToDb(cn0Hz) << "dBHz";
    }
    for (const auto& [destination, offer] : offers)
    {
        os << " to" << destination << "=" << offer.distance;
        for (const Way& way : offer.ways)
        {
            os << "/" << way.through.size() + 1 << "hops:" << way.costUs << "us";
        }
    }
}

} // namespace ns3::uwb
