// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-ns2-trace.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <algorithm>
#include <optional>

namespace ns3::uwb
{

namespace
{

/** A timed order: to jump along one axis, or to head for a point. */
struct Order
{
    double timeS;
    std::optional<size_t> axis;
    Point target;
    double speedMps;
};

struct Script
{
    std::array<std::optional<double>, 3> start;
    std::vector<Order> orders;
    size_t firstLine = 0;
};

void
ReadLine(std::vector<std::string> words, size_t line, std::map<int, Script>& scripts)
{
    std::optional<double> timeS;
    if (words.size() > 3 && words[0] == "$ns_" && words[1] == "at")
    {
        timeS = ReadTime(words[2]);
        words.erase(words.begin(), words.begin() + 3);
    }
    if (words.empty() || words[0] == "$god_")
    {
        return;
    } // setdest's hop counts, which move nobody

    const std::string prefix = "$node_(";
    const bool namesNode =
        words[0].compare(0, prefix.size(), prefix) == 0 && words[0].back() == ')';
    const bool sets = words.size() == 4 && words[1] == "set" &&
                      (words[2] == "X_" || words[2] == "Y_" || words[2] == "Z_");
    const bool heads = words.size() == 5 && words[1] == "setdest" && timeS;
    if (!namesNode || !(sets || heads))
    {
        throw InputError(
            "expected '$node_(N) set X_ VALUE' or '$ns_ at TIME \"$node_(N) setdest X Y SPEED\"'");
    }
    const double node =
        ReadValue(words[0].substr(prefix.size(), words[0].size() - prefix.size() - 1),
                  "node",
                  0,
                  1e9);
    if (node != std::floor(node))
    {
        throw InputError("the node " + FormatNumber(node) + " is not a whole number");
    }
    Script& script = scripts[static_cast<int>(node)];
    script.firstLine = script.firstLine > 0 ? script.firstLine : line;
    if (heads)
    {
        script.orders.push_back({*timeS,
                                 std::nullopt,
                                 {ReadCoordinate(words[2]), ReadCoordinate(words[3]), 0},
                                 ReadValue(words[4], "speed", 0, 1e6)});
        return;
    }
    const size_t axis = words[2][0] - 'X';
    const double value = ReadCoordinate(words[3]);
    if (timeS)
    {
        script.orders.push_back({*timeS, axis, {value, value, value}, 0});
    }
    else
    {
        script.start.at(axis) = value;
    }
}

/** Ends a track at a time, wherever the node is by then. */
void
StopAt(Track& track, double timeS)
{
    TrackPoint& last = track.back();
    if (last.timeS < timeS)
    {
        track.push_back({timeS, last.position});
    }
    else if (last.timeS > timeS)
    {
        const TrackPoint& before = track[track.size() - 2];
        const double share = (timeS - before.timeS) / (last.timeS - before.timeS);
        for (size_t axis = 0; axis < last.position.size(); ++axis)
        {
            last.position[axis] =
                before.position[axis] + share * (last.position[axis] - before.position[axis]);
        }
        last.timeS = timeS;
        if (share == 0)
        {
            track.pop_back();
        }
    }
}

Track
FollowCommands(Script script)
{
    std::stable_sort(script.orders.begin(),
                     script.orders.end(),
                     [](const Order& a, const Order& b) { return a.timeS < b.timeS; });
    // A node that enters late waits where it is first put.
    for (auto order = script.orders.begin(); order != script.orders.end() && order->axis; ++order)
    {
        script.start.at(*order->axis) = script.start.at(*order->axis).value_or(order->target[0]);
    }
    if (!script.start[0] || !script.start[1])
    {
        throw InputError("this node never gets its initial X_ and Y_");
    }

    Track track{{0, {*script.start[0], *script.start[1], script.start[2].value_or(0)}}};
    for (const Order& order : script.orders)
    {
        StopAt(track, order.timeS);
        Point& here = track.back().position;
        if (order.axis)
        {
            const TrackPoint before{order.timeS - JUMP_S, here};
            here.at(*order.axis) = order.target[0];
            if (track.size() > 1 && track[track.size() - 2].timeS < before.timeS)
            {
                track.insert(track.end() - 1, before);
            }
            continue;
        }
        const double distanceM = std::hypot(order.target[0] - here[0], order.target[1] - here[1]);
        const double arrivalS = order.timeS + distanceM / order.speedMps;
        if (order.speedMps > 0 && arrivalS > order.timeS)
        {
            track.push_back({arrivalS, {order.target[0], order.target[1], here[2]}});
            if (arrivalS > 2 * LONGEST_S)
            {
                StopAt(track, 2 * LONGEST_S);
            }
        }
    }
    return track;
}

} // namespace

std::map<int, Track>
ReadNs2Trace(const InputFile& file)
{
    std::map<int, Script> scripts;
    file.ForEachLine([&](size_t line, std::string_view text) {
        ReadLine(SplitWords(text, " \t\";"), line, scripts);
    });
    std::map<int, Track> tracks;
    for (const auto& [node, script] : scripts)
    {
        try
        {
            tracks[node] = FollowCommands(script);
        }
        catch (const InputError& error)
        {
            throw InputError(file.Locate(script.firstLine) + ": " + error.what());
        }
    }
    return tracks;
}

} // namespace ns3::uwb
