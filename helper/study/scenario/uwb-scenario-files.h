// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_FILES_H
#define UWB_SCENARIO_FILES_H

#include "uwb-scenario.h"
#include "uwb-wall-file.h"

#include "ns3/uwb-movement-file.h"
#include "ns3/uwb-path-files.h"

namespace ns3::uwb
{

/** Reads the files that a scenario names, each only once for all the points of a sweep. */
class ScenarioFiles
{
  public:
    /** \param scenario its own file */
    explicit ScenarioFiles(InputFile scenario);

    /** \return the scenario file, and then each further file that was read */
    const std::vector<InputFile>& GetAll() const
    {
        return m_files;
    }

    /** \return where a setting's file is */
    std::filesystem::path Find(const Setting& setting) const;

    /** \return likewise each of the files or folders in a list */
    std::vector<std::filesystem::path> FindEach(const Setting& setting) const;

    /** \param globals all that is stated \param layers the table \return the file that they name
     * for the walls; null if there is none \throw InputError that names the origin */
    const WallFile* LoadWalls(const Settings& globals, const std::vector<Entity>& layers);

    /** Tells that a node's track is going to be asked for, so that one reading finds all such. */
    void Announce(const Entity& node);

    /** \param node one that has been announced \param origin of longitudes and latitudes, which it
     * sets if they are the first \return its movement file \throw InputError about the key */
    const MovementFile& LoadTrace(const Entity& node, std::optional<LonLat>& origin);

    /** \return an imported channel \throw InputError about the key */
    const PathFiles& LoadPaths(const PathRequest& request);

  private:
    struct Trace
    {
        std::filesystem::path path;
        TrackRequest request;
        std::optional<MovementFile> file; //!< as that asks
    };

    Trace& FindTrace(const Entity& node);
    void Keep(InputFile file);

    std::vector<InputFile> m_files;
    // Each is by all that its reading depends on.
    std::map<std::string, WallFile> m_walls;
    std::map<std::string, Trace> m_traces;
    std::map<std::string, PathFiles> m_paths;
};

/** \return the key origin_deg, if it is stated \throw InputError */
std::optional<LonLat> ReadOrigin(const Settings& globals);

} // namespace ns3::uwb

#endif // UWB_SCENARIO_FILES_H
