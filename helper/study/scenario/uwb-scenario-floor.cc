// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-scenario-floor.h"

#include "ns3/uwb-drawn-walls.h"
#include "ns3/uwb-material.h"
#include "ns3/uwb-number-list.h"

#include <boost/algorithm/string/predicate.hpp>

namespace ns3::uwb
{

namespace
{

constexpr double MIN_SIDE_M = 0.1; //!< of an area to walk in

/** \return whether there are walls, and each names a material */
bool
StatesMaterials(const std::vector<Entity>& entities)
{
    bool any = false;
    for (const Entity& entity : entities)
    {
        const Setting* material = FindSetting(entity.settings, entity.kind + ".material");
        if (entity.kind != "forbidden" &&
            (material == nullptr || boost::iequals(material->value, "none")))
        {
            return false;
        }
        any = any || material != nullptr;
    }
    return any;
}

std::string
DigestFloor(const KeyValues& parameters, const std::vector<Wall>& passedOver)
{
    std::string all;
    for (const auto& [key, value] : parameters)
    {
        all.append(key).append(1, '\0').append(value).append(1, '\0');
    }
    for (const Wall& line : passedOver)
    {
        all += SpellNumbers({line.fromX, line.fromY, line.toX, line.toY});
    }
    return Digest(all);
}

} // namespace

void
AppendWalls(const WallFile& file, std::vector<Entity>& entities)
{
    std::map<std::string, size_t> counts;
    for (const Entity& entity : entities)
    {
        ++counts[entity.kind];
    }
    for (const Entity& wall : file.walls)
    {
        entities.emplace_back(wall).name = std::to_string(++counts[wall.kind]);
    }
}

ScenarioFloor::ScenarioFloor(const std::vector<Entity>& written,
                             const WallFile* file,
                             const Settings& overrides,
                             const Band& band)
    : m_band(band)
{
    ScenarioDocument document;
    std::vector<Entity>& entities = document.entities = written;
    if (file != nullptr)
    {
        AppendWalls(*file, entities);
        m_passedOver = file->passedOver;
    }
    m_hadMaterials = StatesMaterials(entities);
    if (!overrides.empty())
    {
        document.Apply(overrides);
    }
    std::stable_partition(entities.begin(), entities.end(), [](const Entity& entity) {
        return entity.kind != "box";
    });
    const size_t most = file != nullptr && file->drawn ? MAX_DRAWN_WALLS : MAX_WALLS;
    std::vector<Wall> walls;
    std::vector<std::string> origins;
    for (Entity& entity : entities)
    {
        try
        {
            Add(entity, walls);
            if (walls.size() + m_zones.size() > most)
            {
                throw InputError("a scenario has at most " + std::to_string(most) +
                                 " walls and forbidden zones");
            }
        }
        catch (const InputError& error)
        {
            throw Locate(error, entity.settings, entity.origin);
        }
        origins.resize(walls.size(), entity.origin);
        entity = {}; // its memory serves the next ones' keys
    }
    m_walls = std::move(walls);
    m_index = IndexWalls(m_walls, std::move(origins));
    m_keys->setBy = std::move(document.setBy);
    m_keys->digest = DigestFloor(m_keys->parameters, m_passedOver);
}

bool
ScenarioFloor::Suits(const Band& band) const
{
    return m_lossesDb.empty() || (band.lowHz == m_band.lowHz && band.highHz == m_band.highHz);
}

void
ScenarioFloor::Furnish(Scenario& scenario) const
{
    scenario.walls = m_walls;
    scenario.passedOver = m_passedOver;
    scenario.forbidden = m_zones;
    scenario.floorKeys = m_keys;
}

std::shared_ptr<const FloorRouter>
ScenarioFloor::GetRouter(const Area& area, bool withZones)
{
    auto& router = m_routers[{{area.minX, area.minY, area.maxX, area.maxY}, withZones}];
    if (!router)
    {
        router =
            std::make_shared<FloorRouter>(m_walls, withZones ? m_zones : std::vector<Area>(), area);
    }
    return router;
}

Wall
ScenarioFloor::MakeWall(const Entity& entity, WallConfig& config)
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
ScenarioFloor::Add(const Entity& entity, std::vector<Wall>& walls)
{
    if (entity.kind == "forbidden")
    {
        Require(entity, {"from", "to"});
        const auto zone = ReadEntity<ZoneConfig>(entity.settings);
        const auto from = ReadNumbers("forbidden.from", zone.from, 2, false, "[x, y]");
        const auto to = ReadNumbers("forbidden.to", zone.to, 2, false, "[x, y]");
        m_zones.emplace_back(Area{from[0], from[1], from[0], from[1]}).Include(to[0], to[1]);
        DescribeEntity(entity, zone, m_keys->parameters);
    }
    else if (entity.kind == "wall")
    {
        auto config = ReadEntity<WallConfig>(WithPlainMaterial(entity.settings));
        walls.push_back(MakeWall(entity, config));
        DescribeEntity(entity, config, m_keys->parameters);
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
        DescribeEntity(entity, config, m_keys->parameters);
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
