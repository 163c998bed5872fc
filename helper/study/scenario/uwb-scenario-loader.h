// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_LOADER_H
#define UWB_SCENARIO_LOADER_H

#include "uwb-scenario-checks.h"
#include "uwb-scenario-document.h"
#include "uwb-scenario.h"
#include "uwb-wall-file.h"

#include <map>

namespace ns3::uwb
{

/** Makes checked scenarios from one file, reading it and its traces only once. */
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
    const std::vector<InputFile>& GetFiles() const
    {
        return m_files;
    }

  private:
    using TraceUses = std::map<std::filesystem::path, TraceUse>;

    void AddNode(const Entity& entity, Scenario& scenario, TraceUses& uses);
    Track LoadTrace(const Entity& entity, const NodeConfig& node, size_t index, TraceUses& uses);
    std::filesystem::path FindFile(const Setting& setting) const;

    /** \return the setting that names a file of walls; null if there is none */
    const Setting* FindWalls(const Settings& overrides) const;

    /** Adds the walls of that file to a document's entities. */
    void LoadWalls(const Settings& overrides,
                   ScenarioDocument& document,
                   std::set<std::string>& notes);

    std::vector<InputFile> m_files;
    ScenarioDocument m_document;
    std::map<std::filesystem::path, MovementFile> m_traces;
    std::map<std::filesystem::path, WallFile> m_walls;
};

} // namespace ns3::uwb

#endif // UWB_SCENARIO_LOADER_H
