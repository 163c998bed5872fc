// SPDX-License-Identifier: GPL-2.0-or-later
// A radio that waits for the end of a sure frame, beside one that takes it step by step.

#include "uwb-network-fixture.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/simulator.h"
#include "ns3/uwb-energy-model.h"
#include "ns3/uwb-mac.h"

#include <gtest/gtest.h>

namespace ns3::uwb
{

namespace
{

constexpr const char* BUILDABLE = "pulse=band-limited estimation=pilots rake=selective ";

/** What a run has told. */
struct Story
{
    std::vector<std::tuple<int64_t, size_t, std::string>> events; //!< time, node and what
    std::vector<double> joules;
    uint64_t steps = 0;

    void Note(size_t node, const std::string& what)
    {
        events.emplace_back(Simulator::Now().GetNanoSeconds(), node, what);
    }

    void Follow(const TestNetwork& network, size_t node)
    {
        Listen<Ptr<const Packet>, const FrameHeader&>(
            network.GetPhy(node),
            "TxBegin",
            [this, node](const auto&, const FrameHeader& header) {
                EXPECT_TRUE(header.use == FrameUse::DATA || Simulator::GetContext() == node ||
                            Simulator::GetContext() == Simulator::NO_CONTEXT);
                Note(node, "sends " + GetName(header.use) + std::to_string(header.relays.size()));
            });
        Listen<Ptr<const Packet>, const FrameHeader&>(
            network.GetPhy(node),
            "RxEnd",
            [this, node](const auto&, const FrameHeader& header) {
                EXPECT_EQ(Simulator::GetContext(), node);
                Note(node, "gets from " + std::to_string(header.source));
            });
        Listen<Ptr<const Packet>, const FrameHeader&, LossReason>(
            network.GetPhy(node),
            "RxDrop",
            [this, node](const auto&, const auto&, LossReason reason) {
                Note(node, GetName(reason));
            });
    }

    void Close(const TestNetwork& network)
    {
        for (size_t node = 0; node < network.nodes.GetN(); ++node)
        {
            joules.push_back(
                network.GetPhy(node)->GetObject<UwbEnergyModel>()->GetTotalEnergyConsumption());
        }
        std::sort(events.begin(), events.end());
        steps = Simulator::GetEventCount();
    }

    void ExpectLike(const Story& other) const
    {
        EXPECT_EQ(events, other.events);
        for (size_t node = 0; node < joules.size(); ++node)
        {
            EXPECT_NEAR(joules[node], other.joules[node], 1e-11 * joules[node]) << node;
        }
    }
};

using Upset = std::function<void(TestNetwork&)>;

/** Node 0 sends to node 1, and something happens so long after that has begun. */
Story
TellUpset(const Upset& upset, const Time& after, bool stepwise)
{
    TestNetwork network(std::string(BUILDABLE) + "type=aloha shadowing_db=0",
                        {{0, 0, 0}, {3, 0, 0}, {3.05, 0, 0}, {900, 0, 0}});
    network.helper.AssignStreams(network.devices, 0);
    Story story;
    for (size_t node = 0; node < network.nodes.GetN(); ++node)
    {
        story.Follow(network, node);
        if (stepwise)
        {
            network.DropIf(node, [](const Packet&) { return false; });
        }
    }
    network.Send(0, 1, 1, 100, MilliSeconds(1));
    Simulator::Schedule(MilliSeconds(1) + after, [&] {
        story.Note(1,
                   "in state " + std::to_string(static_cast<int>(network.GetPhy(1)->GetState())));
        upset(network);
    });
    TestNetwork::Run(0.01);
    story.Close(network);
    return story;
}

TEST(SureFrameTest, WhateverUpsetsItAndWheneverEndsAsItWouldStepByStep)
{
    const auto send = [](size_t from, ShortAddress to) -> Upset {
        return [=](TestNetwork& network) {
            network.GetPhy(from)->Send(Create<Packet>(2000), {0, to, Rate::DATA});
        };
    };
    const auto switchOff = [](size_t node) -> Upset {
        return [=](TestNetwork& network) { network.GetPhy(node)->SwitchOff(); };
    };
    std::set<std::string> seen;
    for (const Upset& upset : {Upset([](TestNetwork&) {}),
                               send(1, 3),
                               send(2, 3),
                               send(3, 2),
                               switchOff(0),
                               switchOff(1)})
    {
        // In flight, in the preamble, in the header, in the payload, in flight again, and after.
        for (const int64_t ns : {4, 9000, 100000, 300000, 411205, 600000})
        {
            SCOPED_TRACE(ns);
            const Story stepwise = TellUpset(upset, NanoSeconds(ns), true);
            TellUpset(upset, NanoSeconds(ns), false).ExpectLike(stepwise);
            for (const auto& [time, node, what] : stepwise.events)
            {
                seen.insert(what);
            }
        }
    }
    for (const char* what : {"gets from 0", "transmitting", "interference", "switched-off"})
    {
        EXPECT_EQ(seen.count(what), 1) << what;
    }
    const Upset none = [](TestNetwork&) {};
    EXPECT_LT(TellUpset(none, Time(), false).steps, TellUpset(none, Time(), true).steps);
}

/** Sixteen walking relays send to each other under TDMA. */
Story
TellWalk(const std::string& settings, bool watched)
{
    constexpr size_t NODES = 16;
    TestNetwork network(BUILDABLE + settings, {});
    Rng rng(3);
    Story story;
    for (size_t node = 0; node < NODES; ++node)
    {
        network.Add({40 * rng.Uniform(), 20 * rng.Uniform(), 0}, node % 2 == 1);
        network.nodes.Get(node)->GetObject<ConstantVelocityMobilityModel>()->SetVelocity(
            {node % 3 == 0 ? 0 : rng.Normal(), 0, 0});
    }
    network.helper.AssignStreams(network.devices, 0);
    for (size_t node = 0; node < NODES; ++node)
    {
        story.Follow(network, node);
        network.Send(node,
                     (node + 5) % NODES,
                     12,
                     100,
                     MicroSeconds(11003 * node),
                     MicroSeconds(node % 4 == 0 ? 70001 : 310007));
        if (watched)
        {
            Listen<UwbPhy::State, UwbPhy::State>(network.GetPhy(node), "State", [](auto, auto) {});
            Listen<Time>(UwbMac::Of(network.devices.Get(node)), "Slot", [](auto) {});
        }
    }
    TestNetwork::Run(4);
    story.Close(network);
    return story;
}

TEST(SureFrameTest, FollowingStatesAndSlotsChangesNothingButTheWork)
{
    for (const char* settings :
         {"scheme=ipc alignment=measured", "open_slots=contended", "superframe_ms=60 max_hops=3"})
    {
        SCOPED_TRACE(settings);
        const Story watched = TellWalk(settings, true);
        const Story unwatched = TellWalk(settings, false);
        unwatched.ExpectLike(watched);
        EXPECT_GT(watched.events.size(), 1000);
        EXPECT_LT(unwatched.steps, watched.steps);
    }
}

} // namespace

} // namespace ns3::uwb
