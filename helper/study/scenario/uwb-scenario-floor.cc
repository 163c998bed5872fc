// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-floor.h"

#include "ns3/uwb-drawn-walls.h"
#include "ns3/uwb-material.h"
#include "ns3/uwb-number-list.h"

namespace ns3::uwb
{

namespace
{

constexpr double MIN_SIDE_M = 0.1; //!< of an area to walk in

void
AddZone(const Entity& entity, Scenario& scenario)
{
    Require(entity, {"from", "to"});
    const auto zone = ReadEntity<ZoneConfig>(entity.settings);
    const auto from = ReadNumbers("forbidden.from", zone.from, 2, false, "[x, y]");
    const auto to = ReadNumbers("forbidden.to", zone.to, 2, false, "[x, y]");
    scenario.forbidden.emplace_back(Area{from[0], from[1], from[0], from[1]}).Include(to[0], to[1]);
    DescribeEntity(entity, zone, scenario.parameters);
}

} // namespace

FloorBuilder::FloorBuilder(const Band& band, Scenario& scenario)
    : m_band(band),
      m_scenario(scenario)
{
}

Wall
FloorBuilder::MakeWall(const Entity& entity, WallConfig& config)
{
    Require(entity, {"from", "to"});
    const std::string& kind = entity.kind;
    const auto from = ReadNumbers(kind + ".from", config.from, 2, false, "[x, y]");
    const auto to = ReadNumbers(kind + ".to", config.to, 2, false, "[x, y]");
    if (kind == "box" ? from[0] == to[0] || from[1] == to[1] : from[0] == to[0] && from[1] == to[1])
    {
        throw InputError(kind + ".to",
                         kind == "box" ? "the box has no width" : "the wall has no length");
    }
    if (config.lossDb && config.material != "none")
    {
        throw InputError(kind + ".loss_db", "give a loss or a material, not both");
    }
    if (config.thicknessM && config.material == "none")
    {
        throw InputError(kind + ".thickness_m", "the " + kind + " has no material");
    }
    std::string_view material;
    if (config.material != "none")
    {
        const auto [known, fresh] = m_lossesDb.try_emplace({config.material, config.thicknessM});
        config.lossDb = known->second =
            fresh ? GetWallLossDb(config.material, config.thicknessM, m_band) : known->second;
        material = Slab(config.material, {}).material;
    }
    return {from[0],
            from[1],
            to[0],
            to[1],
            config.lossDb,
            material,
            config.thicknessM,
            config.heightM};
}

void
FloorBuilder::Add(const Entity& entity)
{
    std::vector<Wall>& walls = m_scenario.walls;
    if (entity.kind == "forbidden")
    {
        AddZone(entity, m_scenario);
    }
    else if (entity.kind == "wall")
    {
        auto config = ReadEntity<WallConfig>(WithPlainMaterial(entity.settings));
        walls.push_back(MakeWall(entity, config));
        DescribeEntity(entity, config, m_scenario.parameters);
    }
    else
    {
        auto config = ReadEntity<BoxConfig>(WithPlainMaterial(entity.settings));
        Wall side = MakeWall(entity, config);
        const std::array xs{side.fromX, side.toX, side.toX, side.fromX, side.fromX};
        const std::array ys{side.fromY, side.fromY, side.toY, side.toY, side.fromY};
        for (size_t i = 0; i + 1 < xs.size(); ++i)
        {
            std::tie(side.fromX, side.fromY, side.toX, side.toY) =
                std::tie(xs.at(i), ys.at(i), xs.at(i + 1), ys.at(i + 1));
            walls.push_back(side);
        }
        DescribeEntity(entity, config, m_scenario.parameters);
    }
    origins.resize(walls.size(), entity.origin);
    const size_t most = m_scenario.hasDrawing ? MAX_DRAWN_WALLS : MAX_WALLS;
    if (walls.size() + m_scenario.forbidden.size() > most)
    {
        throw InputError("a scenario has at most " + std::to_string(most) +
                         " walls and forbidden zones");
    }
}

Area
FindArea(const std::string& given, const Scenario& scenario)
{
    Area area{FARTHEST_M, FARTHEST_M, -FARTHEST_M, -FARTHEST_M};
    bool mustHaveRoom = !given.empty();
    if (mustHaveRoom)
    {
        const auto corners = ReadNumbers("area", given, 4, false, "[x, y, x, y]");
        area.Include(corners[0], corners[1]);
        area.Include(corners[2], corners[3]);
    }
    else
    {
        for (const Wall& wall : scenario.walls)
        {
            area.Include(wall.fromX, wall.fromY);
            area.Include(wall.toX, wall.toY);
        }
        for (const Scenario::Node& node : scenario.nodes)
        {
            mustHaveRoom = mustHaveRoom || node.track.empty();
            for (const TrackPoint& point : node.track)
            {
                area.Include(point.position[0], point.position[1]);
            }
        }
    }
    if (mustHaveRoom && std::min(area.maxX - area.minX, area.maxY - area.minY) < MIN_SIDE_M)
    {
        throw InputError(
            "area",
            std::string(given.empty() ? "nodes that walk at random need one, " : "it must be ") +
                "at least " + FormatNumber(MIN_SIDE_M) + " m each way");
    }
    return area;
}

} // namespace ns3::uwb
