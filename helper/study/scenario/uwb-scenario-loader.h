// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_LOADER_H
#define UWB_SCENARIO_LOADER_H

#include "uwb-scenario-document.h"
#include "uwb-scenario.h"

#include <memory>

namespace ns3::uwb
{

class ScenarioFiles;
class ScenarioFloor;
struct WallFile;

/** Makes checked scenarios from one file, reading it and those that it names only once. Those
 * with the same walls share them. */
class ScenarioLoader
{
  public:
    /** \param path the file \param text if given, stands in for its content \throw InputError if it
     * cannot be read, or has bad TOML or an unknown key */
    explicit ScenarioLoader(const std::filesystem::path& path,
                            const std::optional<std::string>& text = {});

    /** \return the scenario with some keys overridden \throw InputError naming the origin and the
     * key */
    Scenario Load(const Settings& overrides);

    /** \return the scenario at each point of a sweep \throw InputError likewise */
    std::vector<Scenario> Load(const Sweep& sweep);

    /** \return the file with some keys overridden, its groups expanded, and its paths absolute;
     * a file of walls is taken into it if any of those is overridden \throw InputError */
    ScenarioDocument Resolve(const Settings& overrides) const;

    /** \return the scenario file, and then each further file that was read */
    const std::vector<InputFile>& GetFiles() const;

  private:
    /** \param overrides those \param walls is set to the file of walls, or to null \return the
     * document without walls, boxes and zones, and with the other overrides applied */
    ScenarioDocument Apply(const Settings& overrides, const WallFile*& walls) const;

    /** \param document as Apply() gives it \param walls likewise \return its scenario */
    Scenario Build(ScenarioDocument& document, const WallFile* walls, const Settings& overrides);

    /** \return the walls, boxes and zones with their overrides \throw InputError */
    ScenarioFloor& FindFloor(const WallFile* walls, const Settings& overrides, const Band& band);

    std::shared_ptr<ScenarioFiles> m_files;
    ScenarioDocument m_document;
    std::vector<Entity> m_floorEntities; //!< the walls, boxes and zones, taken out of that
    /** By their file and their overrides. */
    std::multimap<std::pair<const WallFile*, KeyValues>, std::shared_ptr<ScenarioFloor>> m_floors;
};

} // namespace ns3::uwb

#endif // UWB_SCENARIO_LOADER_H
