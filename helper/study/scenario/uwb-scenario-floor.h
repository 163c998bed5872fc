// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_FLOOR_H
#define UWB_SCENARIO_FLOOR_H

#include "uwb-scenario-document.h"
#include "uwb-scenario.h"

namespace ns3::uwb
{

/** Adds the walls, boxes and zones of a document to a scenario. */
class FloorBuilder
{
  public:
    /** \param band for the materials' losses \param scenario must outlive this */
    FloorBuilder(const Band& band, Scenario& scenario);

    /** Adds a wall, a box or a zone. \throw InputError */
    void Add(const Entity& entity);

    std::vector<std::string> origins; //!< for each of the scenario's walls, where it was given

  private:
    /** \param entity a wall or a box \param config what it says */
    Wall MakeWall(const Entity& entity, WallConfig& config);

    Band m_band;
    Scenario& m_scenario;
    std::map<std::pair<std::string, std::optional<double>>, double>
        m_lossesDb; //!< by material and thickness
};

/** \param given the key area \return the floor of a scenario with all its walls and nodes */
Area FindArea(const std::string& given, const Scenario& scenario);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_FLOOR_H
