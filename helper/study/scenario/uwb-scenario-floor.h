// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_FLOOR_H
#define UWB_SCENARIO_FLOOR_H

#include "uwb-scenario-checks.h"
#include "uwb-scenario.h"
#include "uwb-wall-file.h"

namespace ns3::uwb
{

/** The walls, boxes and zones, read and checked once for all the scenarios that have them. */
class ScenarioFloor
{
  public:
    /**
     * \param written those of the scenario's own file
     * \param file its file of walls, or null
     * \param overrides of those keys alone
     * \param band for the materials' losses
     * \throw InputError that names the origin
     */
    ScenarioFloor(const std::vector<Entity>& written,
                  const WallFile* file,
                  const Settings& overrides,
                  const Band& band);

    /** \return whether it would be the same in a band */
    bool Suits(const Band& band) const;

    /** Gives it to a scenario. */
    void Furnish(Scenario& scenario) const;

    /** \return whether, before the overrides, there were walls and each had a material */
    bool HadMaterials() const
    {
        return m_hadMaterials;
    }

    /** \return the index of its walls */
    const WallIndex& GetIndex() const
    {
        return *m_index;
    }

    /** \return what finds ways round its walls within an area, and perhaps round its zones */
    std::shared_ptr<const FloorRouter> GetRouter(const Area& area, bool withZones);

  private:
    /** Adds a wall, a box or a zone. \throw InputError */
    void Add(const Entity& entity, std::vector<Wall>& walls);

    /** \param entity a wall or a box \param config what it says */
    Wall MakeWall(const Entity& entity, WallConfig& config);

    Band m_band;
    /** By material and thickness. */
    std::map<std::pair<std::string, std::optional<double>>, double> m_lossesDb;
    SharedList<Wall> m_walls;
    SharedList<Wall> m_passedOver;
    std::vector<Area> m_zones;
    std::shared_ptr<FloorKeys> m_keys = std::make_shared<FloorKeys>();
    std::shared_ptr<const WallIndex> m_index;
    std::map<std::pair<std::array<double, 4>, bool>, std::shared_ptr<const FloorRouter>> m_routers;
    bool m_hadMaterials;
};

/** Adds a file's walls and boxes to some entities, numbered after theirs. */
void AppendWalls(const WallFile& file, std::vector<Entity>& entities);

/** \param given the key area \return the floor of a scenario with all its walls and nodes */
Area FindArea(const std::string& given, const Scenario& scenario);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_FLOOR_H
