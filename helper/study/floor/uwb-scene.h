// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCENE_H
#define UWB_SCENE_H

#include "uwb-link-graph.h"
#include "uwb-neighbourhood.h"
#include "uwb-timeline.h"

namespace ns3::uwb
{

/** An end of a link: a node wherever it goes, or a device with the scenario's radio at a point. */
struct Terminal
{
    size_t node = NO_NODE;
    Point position{}; //!< if there is no node
    int piconet = 0;  //!< likewise
};

/** A link that a study judges, and the time for which it does. */
struct Connection
{
    Terminal from;
    Terminal to;
    double startS = 0;
    double stopS = HUGE_VAL;
    int packetBytes = 0; //!< if it is a flow
};

/** \return that of a flow */
Connection Connect(const Scenario::Flow& flow);

/** \return one for each of a scenario's flows */
std::vector<Connection> ListConnections(const Scenario& scenario);

/** A scenario's network at one moment: its relays, its coordinators, and what its piconets send.
 * A copy costs little, and threads may share it. */
class Scene
{
  public:
    /** \param sketch has the scenario's radios \param scenario the nodes and the flows \param
     * snapshot where those are; all three must outlive this and its copies */
    Scene(const FloorSketch& sketch, const Scenario& scenario, const Snapshot& snapshot);

    /** \return the moment */
    const Snapshot& GetSnapshot() const
    {
        return *m_snapshot;
    }

    /** \return a terminal's station, with the interference that it meets */
    Station Locate(const Terminal& terminal) const;

    /** \return likewise both ends of a link */
    FloorLink Locate(const Connection& connection) const
    {
        return {Locate(connection.from),
                Locate(connection.to),
                m_sketch->GetSize(connection.packetBytes)};
    }

    /** \return the relays of all piconets */
    std::vector<Station> ListRelays() const;

    /** \param relays each with a node's index of its own \return this with those in place of its
     * relays; what the piconets send stays as it is */
    Scene WithRelays(const std::vector<Station>& relays) const;

    /** \return a piconet's relays */
    const RelayMesh& GetMesh(int piconet) const;

    /** \param failed a node that is not there \return a link's graph */
    LinkGraph GetGraph(const FloorLink& link, size_t failed = NO_NODE) const;

    /** \param failed likewise \return the routes that FloorSketch is to choose among */
    RouteSet FindRoutes(const FloorLink& link, size_t failed = NO_NODE) const;

    /** \return what one of the scenario's flows puts on the air while it sends, on its best route;
     * without one, as if it went directly */
    FlowAirtime FindAirtime(const Scenario::Flow& flow) const;

    /** \return the frames of all piconets; null if there is only one */
    const Neighbourhood* GetNeighbourhood() const
    {
        return m_neighbourhood.get();
    }

  private:
    void SetRelays(const std::vector<Station>& relays);
    const Station* GetCoordinator(int piconet) const;

    const FloorSketch* m_sketch;
    const Scenario* m_scenario;
    const Snapshot* m_snapshot;
    std::map<int, size_t> m_members;       //!< their number, by piconet
    std::map<int, Station> m_coordinators; //!< none without TDMA
    std::map<int, std::shared_ptr<const RelayMesh>> m_meshes;
    std::shared_ptr<const Neighbourhood> m_neighbourhood;
};

/** A link at one moment. */
struct Sight
{
    FloorLink link;
    const Scene* scene;
    double weight; //!< the share of its connection's time that it stands for
};

/** A scenario's scenes all along its run, for each of FloorSketch's batches. */
class Survey
{
  public:
    /** The first two must outlive this. The others are as for SampleRun(), which it calls with the
     * sketch's seed as the stream. */
    Survey(const FloorSketch& sketch,
           const Scenario& scenario,
           const Sampling& sampling,
           uint32_t seed);

    Survey(const Survey&) = delete;
    Survey& operator=(const Survey&) = delete;

    /** \return a batch's scenes, by time */
    const std::vector<Scene>& GetScenes(int batch) const
    {
        return m_scenes[batch % m_scenes.size()];
    }

    /** \return whether nothing changes that matters to a connection */
    bool IsSteady(const Connection& connection) const;

    /** \return a connection at the moments of a batch within its time, or if it is steady at one */
    std::vector<Sight> Look(const Connection& connection, int batch) const;

  private:
    const Scenario& m_scenario;
    std::vector<std::vector<Snapshot>> m_snapshots;
    std::vector<std::vector<Scene>> m_scenes;
    bool m_settled; //!< whether only the ends of links may move
};

} // namespace ns3::uwb

#endif // UWB_SCENE_H
