// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/uwb-tdma-header.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

/** A random piconet, of which some members repeat, some ask and the rest are polled. */
struct Drawn
{
    explicit Drawn(Rng& rng)
        : members(static_cast<uint16_t>(1 + rng.Below(40)))
    {
        const auto flip = [&] { return rng.Below(2) == 1; };
        limits = {1500, 60, 260, 0.2, rng.Below(4) == 0, flip(), flip(), flip()};
        for (int i = rng.Below(members + 1); i > 0; --i)
        {
            Lane lane{rng.Below(4), static_cast<uint16_t>(rng.Below(members))};
            lane.listener = rng.Below(5) == 0 ? std::optional<ShortAddress>(1000) : std::nullopt;
            const Ticks step = 5 + rng.Below(200);
            demands[lane] = {rng.Below(3000), step + rng.Below(100), step};
        }
        TdmaSchedule draft{{{0, 80}}};
        for (uint16_t member = 0; member < members; ++member)
        {
            if (member > 0 && rng.Below(8) == 0)
            {
                draft.beacons.push_back({member, 50});
            }
            if (!limits.contended &&
                std::none_of(demands.begin(), demands.end(), [&](const auto& entry) {
                    return entry.first.member == member && !entry.first.listener;
                }))
            {
                draft.polled.push_back(member);
            }
        }
        schedule = MakeSchedule(draft, demands, limits);
    }

    uint16_t members;
    ScheduleLimits limits{};
    std::map<Lane, Demand> demands;
    TdmaSchedule schedule;
};

TEST(TdmaScheduleTest, SlotsFillTheSuperframeWithoutOverlapAndEveryoneGetsOne)
{
    Rng rng(20);
    for (int trial = 0; trial < 500; ++trial)
    {
        const auto [members, limits, demands, schedule] = Drawn(rng);
        std::map<uint16_t, Ticks> longest;
        for (uint32_t superframe = 0; superframe < schedule.GetRound(); ++superframe)
        {
            std::map<Ticks, Ticks> slots{
                {0, 80},
                {schedule.GetLength() - schedule.contended, schedule.contended}};
            for (uint16_t member = 0; member < members; ++member)
            {
                for (const Slot& slot : schedule.GetSlots(member, superframe))
                {
                    ASSERT_EQ(slots.emplace(slot.start, slot.length).second,
                              slot.kind != Slot::Kind::CONTENDED);
                    longest[member] = std::max(longest[member], slot.length);
                }
            }
            Ticks end = 0;
            for (const auto& [start, length] : slots)
            {
                ASSERT_EQ(start, std::exchange(end, start + length));
            }
            ASSERT_EQ(end, schedule.GetLength());
        }
        for (uint16_t member = 0; member < members; ++member)
        {
            ASSERT_GE(longest[member], schedule.IsGranted(member) ? 5 : 60);
        }
        auto grant = schedule.grants.begin();
        for (const auto& [lane, demand] : demands)
        {
            ASSERT_EQ(grant->member, lane.member) << "in the order of their stages";
            ASSERT_GE((grant++)->length, demand.unit);
        }
        ASSERT_TRUE(!limits.sleepers || schedule.GetLength() % limits.length == 0);
    }
}

TEST(TdmaScheduleTest, ABeaconCarriesItWhole)
{
    Rng rng(23);
    for (int trial = 0; trial < 200; ++trial)
    {
        TdmaHeader sent(TdmaHeader::Type::BEACON);
        sent.beacon =
            {9, static_cast<uint8_t>(trial % 2), Drawn(rng).schedule, 70000, 77, trial % 3, 12};
        Packet packet;
        packet.AddHeader(sent);
        TdmaHeader read;
        ASSERT_EQ(packet.RemoveHeader(read), sent.GetSerializedSize());
        ASSERT_EQ(read.beacon.schedule, sent.beacon.schedule);
        ASSERT_EQ(read.beacon.length, trial % 2 == 1 ? 70000 : sent.beacon.schedule.GetLength());
        ASSERT_EQ(read.beacon.cost, trial % 3 > 0 ? 12 : 0);
    }
}

TEST(TdmaScheduleTest, ContendedTimeComesAfterTheGrantsAndIsNeverCrowdedOut)
{
    const TdmaSchedule schedule = MakeSchedule({},
                                               {{{0, 7}, {5000, 10, 10}}, {{0, 9}, {5000, 10, 10}}},
                                               {1000, 10, 10, 0.2, true});
    EXPECT_EQ(schedule.GetSlots(9, 3).at(0).kind, Slot::Kind::SEND);
    for (const uint16_t member : {0, 8, 499})
    {
        const Slot slot = schedule.GetSlots(member, member).at(0);
        EXPECT_EQ(slot.kind, Slot::Kind::CONTENDED);
        EXPECT_EQ(slot.start, schedule.grants.at(0).length + schedule.grants.at(1).length);
        EXPECT_EQ(slot.length, 250);
    }
}

TEST(TdmaScheduleTest, IsMaxMinFair)
{
    const TdmaSchedule schedule =
        MakeSchedule({},
                     {{{0, 0}, {100, 10, 10}}, {{0, 1}, {600, 10, 10}}, {{0, 2}, {5000, 10, 10}}},
                     {1010, 10, 10, 0});
    EXPECT_EQ(schedule.grants, (std::vector<Grant>{{0, 100}, {1, 450}, {2, 450}}));
}

} // namespace

} // namespace ns3::uwb
