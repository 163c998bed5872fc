// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PATH_STUDY_H
#define UWB_PATH_STUDY_H

#include "ns3/uwb-replay.h"
#include "ns3/uwb-scenario.h"
#include "ns3/uwb-sounder.h"
#include "ns3/uwb-table.h"

namespace ns3::uwb
{

/** Which pairs `paths` takes. GetParameters() explains each member. */
struct PathOptions
{
    std::string points;
    std::string from;
    std::string to;
    double at = 0;

    /** \return the indices of the two nodes that it names, or else of the ends of the flows, each
     * pair once \throw InputError about the flag */
    std::vector<std::array<size_t, 2>> ListNodePairs(const Scenario& scenario) const;

    /** \return the declarations of the members */
    static const ParameterTable<PathOptions>& GetParameters();
};

/** The channel between two points. Without a ray, its gain is -inf and its delays are NaN. */
struct PathMeasures
{
    double gainDb = NAN;      //!< of Sounder::GetGain()
    double rmsDelayNs = NAN;  //!< Sounder::GetRmsDelayNs()
    double firstPathNs = NAN; //!< the first path's length over the speed of light
    double wallDelayNs = NAN; //!< what the walls on it add
    size_t rays = 0;
};

/** The channel that the first run of a scenario meets, in its radio's band and with its pulse.
 * Threads may share it. */
class PathStudy
{
  public:
    static constexpr size_t DRAWN_PAIRS = 6;  //!< whose rays are stored, from the first on
    static constexpr size_t DRAWN_POINTS = 6; //!< of a sweep, likewise

    /** \throw InputError if the scenario's channel cannot be made */
    PathStudy(const Scenario& scenario, uint32_t seed);

    /** \return whether two points are too close to have a channel between them */
    static bool Coincide(const Ends& ends);

    /** \param ends the points \param snapshot their rays, on an imported channel \return the
     * measures, which are otherwise all NaN if the points coincide */
    PathMeasures Measure(const Ends& ends, const ChannelSnapshot* snapshot = nullptr) const;

    /** Adds a pair's rows to the tables path_rays, path_turns and path_responses. */
    void Tabulate(size_t pair,
                  const Ends& ends,
                  const ChannelSnapshot* snapshot,
                  Tables& tables) const;

  private:
    std::shared_ptr<const RaySource> m_source; //!< null if the channel is imported
    Sounder m_sounder;
};

} // namespace ns3::uwb

#endif // UWB_PATH_STUDY_H
