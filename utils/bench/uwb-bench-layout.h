// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BENCH_LAYOUT_H
#define UWB_BENCH_LAYOUT_H

#include "uwb-bench.h"

#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

constexpr double RADIUS_M = 5;

/** Rooms on a grid, each with nodes on a circle that are a piconet and send in turn, each to
 * another. */
struct Layout
{
    int nodes; //!< in a room
    bool walking = false;
    KeyValues settings{};
    int rooms = 1;
    bool walls = false;
    double seconds = 10;
    double radiusM = RADIUS_M;
    const Scenario* building = nullptr; //!< if given, the one room is its floor
    int stride = 1;                     //!< from a sender to its destination, round the circle
    bool ownNodes =
        false; //!< whether the building's nodes, flows and settings stand in for the rest
};

/** What runs a layout. */
enum class Stack
{
    OURS,
    LR_WPAN
};

/** \return the processor's microseconds for each packet that the layout would send, if its nodes
 * just walked */
double TimeWalking(const Layout& layout, int runs);

/** \return the cost of a delivered packet, over runs that take turns with the peer's \throw
 * std::runtime_error if ours has relays and uses none */
Timing CompareNetworks(const Layout& ours, Stack peer, const Layout& theirs, int runs);

} // namespace ns3::uwb

#endif // UWB_BENCH_LAYOUT_H
