// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_LINK_GRAPH_H
#define UWB_LINK_GRAPH_H

#include "uwb-floor-sketch.h"

namespace ns3::uwb
{

/**
 * What a link between two stations costs by its mean budget alone: minus the logarithm of the
 * chance that a frame crosses it. Beyond its reach the cost keeps rising with what it lacks, so
 * that a search finds its way towards links that work.
 */
struct LinkCosts
{
    static constexpr float BROKEN = 6.9; //!< a link that costs so much carries one frame in 1,000

    /** \param sketch gives the margins \param from sends \param to listens \param bonus in nepers,
     * to each margin of data */
    LinkCosts(const FloorSketch& sketch, const Station& from, const Station& to, float bonus = 0);

    float direct;    //!< for a frame without relays
    float toRelay;   //!< for one that has the listener as its relay
    float fromRelay; //!< for one that has the sender as its relay
    float control;   //!< at the slowest control rate
};

/** The relays of one piconet, and the links among them. Threads may share it. */
class RelayMesh
{
  public:
    /** The LinkCosts from each station (rows) to each other one. */
    struct Costs
    {
        /** Makes room for so many stations, none of which reaches another. */
        explicit Costs(Index rows = 0, Index columns = 0);

        /** Fills one in. */
        void Set(Index from, Index to, const LinkCosts& costs);

        Eigen::ArrayXXf direct;
        Eigen::ArrayXXf toRelay;
        Eigen::ArrayXXf fromRelay;
        Eigen::ArrayXXf control;
    };

    /** \param sketch must outlive this \param relays in the order of their addresses */
    RelayMesh(const FloorSketch& sketch, std::vector<Station> relays)
        : m_sketch(sketch),
          m_relays(std::move(relays))
    {
    }

    /** \return the relays */
    const std::vector<Station>& GetRelays() const
    {
        return m_relays;
    }

    /** \param ease as in FrameSize \return the costs among them, which are worked out when first
     * asked for */
    const Costs& GetCosts(float ease) const;

    /** \return the sketch */
    const FloorSketch& GetSketch() const
    {
        return m_sketch;
    }

  private:
    const FloorSketch& m_sketch;
    std::vector<Station> m_relays;
    mutable std::mutex m_pricing;
    mutable std::map<float, Costs> m_costs; //!< by ease
};

/**
 * A link's ends and the relays that may serve it, as a graph of LinkCosts. It picks the few routes
 * that are worth a sketch, and tells a search what one more relay would make of the link.
 */
class LinkGraph
{
  public:
    /** The costs between one more relay and those of a mesh. */
    struct Newcomer
    {
        /** \param mesh must have at most MAX_STATIONS relays \param relay the new one \param ease
         * that of the graphs' links */
        Newcomer(const RelayMesh& mesh, const Station& relay, float ease);

        Station station;
        float shared = 0;          //!< as in Gain, with the relays
        RelayMesh::Costs arriving; //!< a column, in the order of a graph's stations
        RelayMesh::Costs leaving;  //!< likewise
    };

    /** The costs of the best ways through a newcomer. */
    struct Gain
    {
        float alone;    //!< of those that pass no other relay
        float any;      //!< of all
        float schedule; //!< of TDMA's beacons on their way to the source, through it or not
        float shared;   //!< the highest correlation of its shadows with those of an end or a relay
    };

    static constexpr size_t MAX_STATIONS = 40; //!< of more relays, it takes the nearest

    /**
     * \param mesh the link's piconet
     * \param link the ends
     * \param coordinator whose beacons the source and the relays need; null without TDMA
     * \param failed a node that is not there
     */
    LinkGraph(const RelayMesh& mesh,
              const FloorLink& link,
              const Station* coordinator,
              size_t failed = NO_NODE);

    /** \return the routes that are worth a sketch: the best, and others round its weak hops */
    RouteSet ListRoutes() const;

    /** \return the best route alone, with at most one relay to each leg; none if that is broken */
    std::optional<RouteSet> FindBestRoute() const;

    /** \return the cost of the best route */
    float GetCost() const
    {
        return m_forward.held(1, m_hops);
    }

    /** \return as in its link's FrameSize */
    float GetEase() const
    {
        return m_size.ease;
    }

    /** \return whether the link works by itself all but always */
    bool IsSafe() const;

    /** \return the cost of the beacons' way to the source */
    float GetScheduleCost() const
    {
        return m_beacons.size() > 0 ? m_beacons(0) : 0;
    }

    /** \param newcomer made for this graph's mesh; its costs to the ends are filled in \return what
     * it offers */
    Gain Try(Newcomer& newcomer) const;

    /** Sets the chances that the beacons reach a RouteSet's source and relays, and its parents. */
    void AddSchedule(RouteSet& routes) const;

  private:
    /** The least costs from one end to each station (rows), in up to so many hops (columns). */
    struct Labels
    {
        Eigen::ArrayXXf held;    //!< until the station holds the packet
        Eigen::ArrayXXf relayed; //!< until it relays a frame of the last of those hops
    };

    static Eigen::ArrayXXf Spread(const Eigen::ArrayXXf& legs, Index start, Index hops);
    Labels Label(bool forward) const;
    void JoinLegs();
    void SpreadBeacons();
    bool IsMeasured() const;
    double FindBeaconChance(Index station) const;

    /** \return the stations of the cheapest route over some legs; none if it is broken */
    std::vector<size_t> FindPath(const Eigen::ArrayXXf& legs) const;

    /** \return up to so many relays for a leg, the best ones */
    std::vector<size_t> ListHelpers(size_t from, size_t to, size_t most) const;

    const FloorSketch& m_sketch;
    FrameSize m_size;
    std::vector<Station> m_stations;      //!< as in RouteSet
    std::vector<bool> m_absent;           //!< by station: a relay that has failed, or is an end too
    std::optional<Station> m_coordinator; //!< none unless its beacons may fail the link
    Index m_hops;
    RelayMesh::Costs m_costs;
    Eigen::ArrayXXf m_legs; //!< the cost of a frame, with the best relay or none
    Labels m_forward;
    Labels m_backward;
    Eigen::ArrayXf m_beacons;     //!< by station, the cost from the coordinator
    std::vector<Index> m_parents; //!< likewise the last relay on that way, or -1
};

} // namespace ns3::uwb

#endif // UWB_LINK_GRAPH_H
