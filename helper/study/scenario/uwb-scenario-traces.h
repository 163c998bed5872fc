// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENARIO_TRACES_H
#define UWB_SCENARIO_TRACES_H

#include "uwb-scenario-files.h"

// The nodes of a scenario that follow movement files.

namespace ns3::uwb
{

/**
 * Finds the members of the groups that have one for each node of their file.
 *
 * \param overrides which are not applied yet
 * \param origin of longitudes and latitudes, if it is known
 * \param files reads those
 * \param document has the groups
 */
void FindMembers(const Settings& overrides,
                 std::optional<LonLat> origin,
                 ScenarioFiles& files,
                 ScenarioDocument& document);

/** Tells which tracks a document's nodes follow, once its overrides are applied. */
void AnnounceTraces(const ScenarioDocument& document, ScenarioFiles& files);

/** Gives nodes their tracks, fitted to the floor and to the run. */
class TraceFitter
{
  public:
    /** \param files must outlive this \param origin the key origin_deg \param scenario likewise */
    TraceFitter(ScenarioFiles& files, const std::optional<LonLat>& origin, Scenario& scenario);

    /** \return the track of the scenario's next node \throw InputError about the key */
    Track Follow(const Entity& entity, const NodeConfig& config);

    /** Notes what was read, the tracks that no node follows, the movement that the run misses, and
     * coordinates that do not look like metres. */
    void Note() const;

  private:
    /** Which tracks of a file the nodes follow. */
    struct Use
    {
        std::string path;
        std::map<size_t, Tracks::const_iterator> tracks{};     //!< by the index of the node
        Area fitted{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL}; //!< of those that were moved
    };

    void NoteFile(const MovementFile& file, const Use& use) const;
    void NoteMissedMovement(const Use& use) const;
    void NoteClocks() const;

    ScenarioFiles& m_files;
    std::optional<LonLat> m_origin;
    Scenario& m_scenario;
    std::map<const MovementFile*, Use> m_uses;
};

} // namespace ns3::uwb

#endif // UWB_SCENARIO_TRACES_H
