// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"
#include "uwb-plot-text.h"

#include "ns3/uwb-text.h"

#include <array>
#include <climits>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_URGENT_NAMES = 40; //!< the nodes of further roles are named where room is left
constexpr size_t MANY_NODES = 12;       //!< of a role; more get smaller marks in a narrow picture
constexpr size_t MAX_BOLD_NODES = 60;   //!< of a role; more get smaller ones in any
constexpr size_t MAX_NAMED_ARCS = 12;
constexpr size_t MAX_DRAWN_ARCS = 200; //!< of a kind; more would hide the plan
constexpr double MARK_RADIUS_PX = 4.5; //!< at a size of 1

/** A role's mark, whose shape alone tells it from the others. */
struct RoleMark
{
    const char* name;
    int shape; //!< gnuplot's filled point type
    bool open;
    double size;
    const char* colour;
};

/** In the order of the roles. */
constexpr std::array ROLE_MARKS{RoleMark{"source", 9, false, 1.6, "#0072B2"},
                                RoleMark{"sink", 5, false, 1.2, "#000000"},
                                RoleMark{"source and sink", 13, false, 1.6, "#009E73"},
                                RoleMark{"relay", 7, false, 1.25, "#D55E00"},
                                RoleMark{"placed relay", 11, false, 1.8, "#D55E00"},
                                RoleMark{"ranging initiator", 9, true, 1.5, "#0072B2"},
                                RoleMark{"ranging responder", 5, true, 1.1, "#000000"},
                                RoleMark{"end of the pair", 13, true, 1.5, "#000000"},
                                RoleMark{"other node", 7, true, 0.9, "#555555"}};

std::string
SpellPoints(int shape, double size, const std::string& colour, bool many = false)
{
    return " with points pointtype " + std::to_string(shape) + " pointsize " +
           FormatSignificant(size, 2) + (many ? "*mark*(narrow ? 0.65 : 1)" : "*mark") +
           " linewidth 1.5 linecolor rgb '" + colour + "'";
}

/** \return whether a node starts so far from all others that a name beside it is surely its own */
bool
StandsApart(const FloorRoles::Node& node, const std::vector<FloorRoles::Node>& all, double gapM)
{
    return std::none_of(all.begin(), all.end(), [&](const FloorRoles::Node& other) {
        return &other != &node &&
               GetSquareM(other.track[0].position, node.track[0].position) < gapM * gapM;
    });
}

/** Draws the marks of nodes that have the same role. \return their radius in pixels */
double
DrawRoleMarks(Plot& plot, Plot::Panel& panel, const std::vector<const FloorRoles::Node*>& nodes)
{
    using Role = FloorRoles::Role;
    const Role role = nodes[0]->role;
    const RoleMark& mark = ROLE_MARKS.at(static_cast<size_t>(role));
    const bool alsoRelay = nodes[0]->relay && role != Role::RELAY && role != Role::PLACED_RELAY;
    const std::string title = mark.name + std::string(alsoRelay ? ", also a relay" : "");
    const bool bold = nodes.size() <= MAX_BOLD_NODES;
    const double size = mark.size * (bold ? 1 : nodes.size() <= 5 * MAX_BOLD_NODES ? 0.65 : 0.45);
    const bool many = nodes.size() > MANY_NODES;
    Plot::Rows starts;
    for (const FloorRoles::Node* node : nodes)
    {
        const Point& at = node->track[0].position;
        starts.push_back({at[0], at[1]});
        panel.marks.push_back({at[0], at[1], MARK_RADIUS_PX * size});
    }
    const std::string data = plot.AddData("x y (start of each: " + title + ")", starts);
    const int rank = static_cast<int>(role) - static_cast<int>(ROLE_MARKS.size());
    if (bold || panel.busy)
    {
        panel.items.push_back({data + SpellPoints(mark.shape, 1.3 * size, "white", many)});
    }
    // The point type before a filled one is its outline.
    panel.items.push_back(
        {data + SpellPoints(mark.shape - (mark.open ? 1 : 0), size, mark.colour, many),
         title,
         rank});
    if (alsoRelay)
    {
        panel.items.push_back({data + SpellPoints(7, 0.45 * size, "white", many), title, rank});
        panel.items.push_back({data + SpellPoints(7, 0.2 * size, "#D55E00", many), title, rank});
    }
    return MARK_RADIUS_PX * size;
}

/** \param bend to the left \return a point on an arc between two others, and the way on */
std::vector<double>
FindOnArc(const Point& from, const Point& to, double bend, double share)
{
    const double dx = to[0] - from[0];
    const double dy = to[1] - from[1];
    const double aside = bend * share * (1 - share);
    const double turn = bend * (1 - 2 * share);
    const double lengthM = std::hypot(dx, dy) * std::hypot(1, turn);
    return {from[0] + share * dx - aside * dy,
            from[1] + share * dy + aside * dx,
            (dx - turn * dy) / lengthM,
            (dy + turn * dx) / lengthM};
}

/** \return the bend with which an arc stays in view, and clearest of some marks */
double
ChooseBend(const Plot::Panel& panel, const Point& from, const Point& to, const Plot::Rows& marks)
{
    constexpr int STEPS = 40;
    const Area view{panel.x.low, panel.y.low, panel.x.high, panel.y.high};
    const double nearM = 0.03 * std::max(view.maxX - view.minX, view.maxY - view.minY);
    std::pair<int, double> best{INT_MAX, 0};
    for (const double bend : {0.4, -0.4, 0.2, -0.2, 0.65, -0.65, 0.08, -0.08})
    {
        int clashes = 0;
        for (int step = 1; step < STEPS; ++step)
        {
            const std::vector<double> on =
                FindOnArc(from, to, bend, static_cast<double>(step) / STEPS);
            const Point at{on[0], on[1], 0};
            const bool byAnEnd =
                std::min(GetSquareM(at, from), GetSquareM(at, to)) < 4 * nearM * nearM;
            const bool byAMark = std::any_of(marks.begin(), marks.end(), [&](const auto& mark) {
                return GetSquareM(at, {mark[0], mark[1], 0}) < nearM * nearM;
            });
            clashes += !view.Holds(at) ? STEPS : byAMark && !byAnEnd ? 1 : 0;
        }
        best = clashes < best.first ? std::pair(clashes, bend) : best;
    }
    return best.second;
}

/** Draws links of one kind as arcs, which are not taken for paths and leave the relays clear. */
void
DrawArcs(Plot& plot,
         Plot::Panel& panel,
         const FloorRoles& roles,
         const std::vector<FloorRoles::Link>& links,
         const std::string& title,
         const std::string& colour,
         const std::string& dashes)
{
    constexpr int STEPS = 16;
    const bool few = links.size() <= MAX_NAMED_ARCS;
    std::map<std::pair<size_t, size_t>, std::vector<std::string>> names; // by their ends
    for (const FloorRoles::Link& link : links)
    {
        names[{link.from, link.to}].push_back(link.name);
    }
    Plot::Rows marks = panel.marks; // the heads of other arcs
    for (const FloorRoles::Node& node : roles.nodes)
    {
        marks.push_back({node.track[0].position[0], node.track[0].position[1]});
    }
    Plot::Rows arcs;
    Plot::Rows heads;
    for (const auto& [ends, alike] : names)
    {
        const Point& from = roles.nodes[ends.first].track[0].position;
        const Point& to = roles.nodes[ends.second].track[0].position;
        if (from == to || names.size() > MAX_DRAWN_ARCS)
        {
            continue;
        }
        const double bend = ChooseBend(panel, from, to, few ? marks : Plot::Rows());
        arcs.resize(arcs.size() + (arcs.empty() ? 0 : 1)); // a blank line lifts the pen
        for (int step = 0; step <= STEPS; ++step)
        {
            std::vector<double> at = FindOnArc(from, to, bend, static_cast<double>(step) / STEPS);
            at.resize(2);
            if (step > 0 && few)
            {
                panel.strokes.push_back({arcs.back()[0], arcs.back()[1], at[0], at[1]});
            }
            arcs.push_back(at);
        }
        heads.push_back(FindOnArc(from, to, bend, 0.5));
        if (few)
        {
            marks.push_back(
                panel.marks.emplace_back(std::vector{heads.back()[0], heads.back()[1], 4.0}));
            panel.labels.push_back(
                {Join(alike, ", "), heads.back()[0], heads.back()[1], 5, colour});
        }
    }
    if (heads.empty())
    {
        return;
    }
    const bool thin = names.size() > MAX_NAMED_ARCS;
    const std::string look = " linecolor " + colour + (thin ? " linewidth 0.7" : " linewidth 1.5");
    panel.items.push_back(
        {plot.AddData("x y (each " + title + ")", arcs) + " with lines dashtype " + dashes + look,
         title,
         1});
    panel.items.push_back({plot.AddData("x y dx dy (their arrows)", heads) +
                           " using 1:2:(4*px*$3):(4*px*$4) with vectors head nofilled size " +
                           (thin ? "6" : "9") + "*px,28 fixed" + look});
}

} // namespace

const char*
FloorRoles::GetName(Role role)
{
    return ROLE_MARKS.at(static_cast<size_t>(role)).name;
}

void
FloorDrawing::DrawLinks(Plot& plot, Plot::Panel& panel) const
{
    std::vector<FloorRoles::Link> served;
    std::vector<FloorRoles::Link> unserved;
    for (const FloorRoles::Link& flow : m_roles.flows)
    {
        (m_unserved.count(flow.name) > 0 ? unserved : served).push_back(flow);
    }
    DrawArcs(plot, panel, m_roles, served, "flow", "rgb '#007a5a'", "(10,8)");
    DrawArcs(plot, panel, m_roles, unserved, "flow not served", "rgb '#b0306e'", "(16,6,2,6)");
    DrawArcs(plot, panel, m_roles, m_roles.rangings, "ranging", "rgb '#6a4fa3'", "(3,6)");
}

void
FloorDrawing::DrawNodes(Plot& plot, Plot::Panel& panel) const
{
    using Group = std::vector<const FloorRoles::Node*>;
    std::map<std::pair<FloorRoles::Role, bool>, Group> byRole;
    Plot::Rows coordinators;
    for (const FloorRoles::Node& node : m_roles.nodes)
    {
        byRole[{node.role, node.relay}].push_back(&node);
        if (node.coordinator)
        {
            coordinators.push_back({node.track[0].position[0], node.track[0].position[1]});
        }
    }
    // The rarer a role, the later its marks are drawn, and the sooner its names get room.
    std::vector<Group> groups;
    groups.reserve(byRole.size());
    for (const auto& [role, nodes] : byRole)
    {
        groups.push_back(nodes);
    }
    std::stable_sort(groups.begin(), groups.end(), [](const Group& a, const Group& b) {
        return a.size() > b.size();
    });
    const double ringSize = coordinators.size() <= MAX_BOLD_NODES ? 2.6 : 1.6;
    size_t left = m_roles.nodes.size();
    for (Group& nodes : groups)
    {
        const double radiusPx = DrawRoleMarks(plot, panel, nodes);
        std::sort(nodes.begin(), nodes.end(), [](const auto* a, const auto* b) {
            return a->coordinator != b->coordinator ? a->coordinator
                                                    : ComesNaturallyBefore(a->name, b->name);
        });
        std::vector<Plot::Label> labels;
        for (const FloorRoles::Node* node : nodes)
        {
            if (nodes.size() > MAX_BOLD_NODES && !node->coordinator &&
                !StandsApart(*node, m_roles.nodes, 0.04 * GetSideM()))
            {
                continue;
            }
            const Point& at = node->track[0].position;
            labels.push_back({node->name,
                              at[0],
                              at[1],
                              node->coordinator ? MARK_RADIUS_PX * ringSize : radiusPx,
                              "rgb 'black'",
                              left <= MAX_URGENT_NAMES ||
                                  (node->coordinator && coordinators.size() <= MAX_NAMED_ARCS)});
        }
        panel.labels.insert(panel.labels.begin(), labels.begin(), labels.end());
        left -= nodes.size();
    }
    std::stable_partition(panel.labels.begin(), panel.labels.end(), [](const Plot::Label& label) {
        return label.urgent;
    });
    if (!coordinators.empty())
    {
        const std::string data = plot.AddData("x y (start of each: coordinator)", coordinators);
        if (panel.busy)
        {
            panel.items.push_back({data + SpellPoints(6, ringSize + 0.3, "white")});
        }
        panel.items.push_back({data + SpellPoints(6, ringSize, "black"), "coordinator"});
    }
    for (const auto& at : coordinators)
    {
        panel.marks.push_back({at[0], at[1], MARK_RADIUS_PX * ringSize});
    }
}

} // namespace ns3::uwb
