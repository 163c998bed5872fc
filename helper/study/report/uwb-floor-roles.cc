// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-roles.h"

#include "uwb-plot-text.h"

namespace ns3::uwb
{

namespace
{

/** \return the values of the keys KIND.NAME.MEMBER, by name */
std::map<std::string, std::string>
ReadMemberValues(const Database& database,
                 size_t point,
                 const std::string& kind,
                 const std::string& member)
{
    std::map<std::string, std::string> values;
    for (const auto& row : database
                               .Query("SELECT key, value FROM parameters WHERE point = ? AND key > "
                                      "? AND key < ? AND key GLOB ?",
                                      {point, kind + ".", kind + "/", kind + ".*." + member})
                               .rows)
    {
        const std::string key = row[0].GetText();
        values[key.substr(kind.size() + 1, key.size() - kind.size() - member.size() - 2)] =
            row[1].GetText();
    }
    return values;
}

std::vector<FloorRoles::Link>
ReadFloorLinks(const Database& database,
               size_t point,
               const std::string& kind,
               const std::map<std::string, size_t>& numbers)
{
    std::vector<FloorRoles::Link> links;
    auto ends = ReadMemberValues(database, point, kind, "to");
    for (const auto& [name, start] : ReadMemberValues(database, point, kind, "from"))
    {
        const auto from = numbers.find(start);
        const auto to = numbers.find(ends[name]);
        if (from != numbers.end() && to != numbers.end() && name != "*")
        {
            links.push_back({name, from->second, to->second});
        }
    }
    std::sort(links.begin(), links.end(), [](const auto& a, const auto& b) {
        return ComesNaturallyBefore(a.name, b.name);
    });
    return links;
}

/** Marks the node of each piconet that is named its coordinator, or else its first. */
void
MarkCoordinators(const Database& database, size_t point, std::vector<FloorRoles::Node>& nodes)
{
    auto piconets = ReadMemberValues(database, point, "node", "piconet");
    auto named = ReadMemberValues(database, point, "node", "coordinator");
    std::map<std::string, FloorRoles::Node*> coordinators;
    for (FloorRoles::Node& node : nodes)
    {
        if (const auto piconet = piconets.find(node.name); piconet != piconets.end())
        {
            FloorRoles::Node*& chosen = coordinators[piconet->second];
            chosen = chosen == nullptr || named[node.name] == "true" ? &node : chosen;
        }
    }
    for (const auto& [piconet, node] : coordinators)
    {
        node->coordinator = true;
    }
}

} // namespace

FloorRoles::FloorRoles(const Database& database, size_t point)
{
    const Role ofRelays = database.GetMeta("study") == "place" ? Role::PLACED_RELAY : Role::RELAY;
    std::map<std::string, size_t> numbers;
    for (const auto& row :
         database
             .Query("SELECT node, relay, x, y FROM places WHERE point = ? ORDER BY rowid", {point})
             .rows)
    {
        Track track;
        if (!std::isnan(row[2].GetNumber()))
        {
            track.push_back({0, {row[2].GetNumber(), row[3].GetNumber(), 0}});
        }
        else
        {
            database.Read("SELECT time_s, x, y FROM positions WHERE point = ?1 AND run = (SELECT "
                          "min(run) FROM positions WHERE point = ?1) AND node = ?2 ORDER BY time_s",
                          {point, row[0]},
                          [&](Table& part) {
                              for (const auto& at : part.rows)
                              {
                                  track.push_back({at[0].GetNumber(),
                                                   {at[1].GetNumber(), at[2].GetNumber(), 0}});
                              }
                          });
        }
        if (!track.empty())
        {
            const bool relay = row[1].GetNumber() > 0;
            numbers[row[0].GetText()] = nodes.size();
            nodes.push_back(
                {row[0].GetText(), std::move(track), relay ? ofRelays : Role::OTHER, relay});
        }
    }
    flows = ReadFloorLinks(database, point, "flow", numbers);
    rangings = ReadFloorLinks(database, point, "ranging", numbers);
    for (const Link& ranging : rangings)
    {
        nodes[ranging.to].role = Role::RESPONDER;
    }
    for (const Link& ranging : rangings)
    {
        nodes[ranging.from].role = Role::INITIATOR;
    }
    for (const Link& flow : flows)
    {
        nodes[flow.from].role = Role::SOURCE;
    }
    for (const Link& flow : flows)
    {
        Role& role = nodes[flow.to].role;
        role = role == Role::SOURCE || role == Role::SOURCE_AND_SINK ? Role::SOURCE_AND_SINK
                                                                     : Role::SINK;
    }
    if (database.GetParameter(point, "mac.type") == "tdma")
    {
        MarkCoordinators(database, point, nodes);
    }
}

} // namespace ns3::uwb
