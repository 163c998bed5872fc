// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-track-formats.h"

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
    Point target; //!< NaN along the axes that it leaves alone
    double speedMps;
};

struct Script
{
    std::array<std::optional<double>, 3> start;
    std::vector<Order> orders;
    size_t firstLine = 0;
};

/** Gathers the orders for each node. */
class Ns2Reader
{
  public:
    explicit Ns2Reader(TrackLog& log)
        : m_log(log)
    {
    }

    /** Takes one of Tcl's commands. */
    void Read(std::vector<std::string> words, size_t line)
    {
        std::optional<double> timeS;
        if (words.size() > 3 && words[0][0] == '$' && words[1] == "at")
        {
            timeS = ReadTime(words[2]);
            words.erase(words.begin(), words.begin() + 3);
        }
        if (words.empty() || MovesNobody(words))
        {
            return;
        }
        const bool sets = words.size() == 4 && words[1] == "set" && IsAmong(words[2], "X_ Y_ Z_");
        const bool heads =
            (words.size() == 5 || words.size() == 6) && IsAmong(words[1], "setdest setdest3d");
        if (words[0][0] != '$' || words[0].find('$', 1) != std::string::npos || !(sets || heads))
        {
            throw InputError(Explain(words));
        }
        // As in "$node_(7)", "$node(tag)" and "$n7".
        const std::vector<std::string> parts = SplitWords(words[0], "$()");
        const std::string& variable = parts.empty() ? words[0] : parts.back();
        const size_t digits = variable.find_last_not_of("0123456789") + 1;
        const bool numbered = parts.size() == 1 && digits < variable.size() &&
                              IsAmong(variable.substr(0, digits), "n n_ node node_");
        const size_t node = m_log.Find(variable.substr(numbered ? digits : 0));
        Order order{timeS.value_or(0), std::nullopt, {NAN, NAN, NAN}, 0};
        if (heads)
        {
            for (size_t axis = 0; axis + 3 < words.size(); ++axis)
            {
                order.target.at(axis) = ReadCoordinate(words[2 + axis]);
            }
            order.speedMps = ReadValue(words.back(), "speed", 0, 1e6);
        }
        else
        {
            order.axis = words[2][0] - 'X';
            order.target.at(*order.axis) = ReadCoordinate(words[3]);
        }
        Take(node, order, sets && !timeS, line);
    }

    std::map<size_t, Script> scripts;

  private:
    static bool MovesNobody(const std::vector<std::string>& words)
    {
        // Such as setdest's hop counts, and what nam is to show.
        return words[0].rfind("$god", 0) == 0 ||
               (words.size() > 1 &&
                ((words[0] == "set" && words[1].rfind("god", 0) == 0) ||
                 IsAmong(words[1], "initial_node_pos color label reset radius") ||
                 (words[1] == "random-motion" && words.back() == "0")));
    }

    static std::string Explain(const std::vector<std::string>& words)
    {
        if (words.size() == 2 && words[0].rfind("$g(", 0) == 0)
        {
            return "this is SUMO's activity file, which only starts and stops nodes; give the file "
                   "of --ns2mobility-output";
        }
        const bool traffic = std::any_of(words.begin(), words.end(), [](const std::string& word) {
            return word.rfind("Agent/", 0) == 0;
        });
        return traffic ? "this is ns-2's file of traffic; give the one of the movements"
                       : "expected '$node_(N) set X_ VALUE' or '$ns_ at TIME \"$node_(N) setdest X "
                         "Y SPEED\"', as Tcl is not run";
    }

    void Take(size_t node, const Order& order, bool starts, size_t line)
    {
        m_log.See(order.timeS);
        m_log.See(order.target);
        if (!m_log.Keeps(node))
        {
            return;
        }
        Script& script = scripts[node];
        script.firstLine = script.firstLine > 0 ? script.firstLine : line;
        if (starts && order.axis)
        {
            script.start.at(*order.axis) = order.target.at(*order.axis);
            return;
        }
        m_log.Count(1);
        script.orders.push_back(order);
    }

    TrackLog& m_log;
};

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
FollowCommands(Script& script)
{
    std::stable_sort(script.orders.begin(),
                     script.orders.end(),
                     [](const Order& a, const Order& b) { return a.timeS < b.timeS; });
    // A node that enters late waits where it is first put.
    for (auto order = script.orders.begin(); order != script.orders.end() && order->axis; ++order)
    {
        script.start.at(*order->axis) =
            script.start.at(*order->axis).value_or(order->target.at(*order->axis));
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
            here.at(*order.axis) = order.target.at(*order.axis);
            if (track.size() > 1 && track[track.size() - 2].timeS < before.timeS)
            {
                track.insert(track.end() - 1, before);
            }
            continue;
        }
        Point target = order.target;
        target[2] = std::isnan(target[2]) ? here[2] : target[2];
        const double distanceM =
            std::hypot(std::hypot(target[0] - here[0], target[1] - here[1]), target[2] - here[2]);
        const double arrivalS = order.timeS + distanceM / order.speedMps;
        if (order.speedMps > 0 && arrivalS > order.timeS)
        {
            track.push_back({arrivalS, target});
            if (arrivalS > 2 * LONGEST_S)
            {
                StopAt(track, 2 * LONGEST_S);
            }
        }
    }
    return track;
}

} // namespace

void
ReadNs2Trace(InputStream& stream, TrackLog& log)
{
    Ns2Reader reader(log);
    stream.ForEachLine([&](size_t line, std::string_view text) {
        // A semicolon ends a command, unless it is within a timed one.
        const bool timed = text.find_first_of("\"{") < text.find(';');
        ForEachWord(text, timed ? "" : ";", [&](std::string_view command) {
            reader.Read(SplitWords(command, " \t\"{};"), line);
        });
    });
    log.file.format = "an ns-2 trace";
    for (auto& [node, script] : reader.scripts)
    {
        try
        {
            if (log.Keeps(node))
            {
                Track track = FollowCommands(script);
                log.See(track.back().timeS);
                log.Put(node, std::move(track));
            }
        }
        catch (const InputError& error)
        {
            throw InputError(stream.Locate(script.firstLine) + ": " + error.what());
        }
    }
}

} // namespace ns3::uwb
