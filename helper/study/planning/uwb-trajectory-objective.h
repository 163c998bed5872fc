// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRAJECTORY_OBJECTIVE_H
#define UWB_TRAJECTORY_OBJECTIVE_H

#include "ns3/uwb-scene.h"

#include <deque>

namespace ns3::uwb
{

/** A relay whose path is to be planned. */
struct Vehicle
{
    size_t node;
    Point start;
    double speedMps;
};

using FleetTracks = std::vector<Track>; //!< by vehicle; one without a track is not there yet

/**
 * What vehicles are to do well: the flows' mean delivery, at evenly spaced moments from the start
 * of the run to its end. A moment's value is its part of that mean times the run's duration, and so
 * in seconds. Nodes that walk at random are, at every moment, at each of one set of places that
 * were drawn from many runs.
 */
class TrajectoryObjective
{
  public:
    /** One moment as a vehicle finds it, with the others on their tracks. For one thread. */
    class Outlook
    {
      public:
        /** \param lure the worth of shortening a link that stays broken, which leads vehicles to
         * where they can form a chain; the objective must outlive this */
        Outlook(const TrajectoryObjective& objective,
                size_t moment,
                const FleetTracks& tracks,
                size_t vehicle,
                double lure = 0);

        /** \return what the vehicle adds to the moment's value at a place, by LinkGraph's model */
        double Guess(const Point& place) const;

      private:
        /** The network without the vehicle, for one draw of the walkers. */
        struct Draw
        {
            Snapshot snapshot;
            std::optional<Scene> scene{};
            std::vector<LinkGraph> graphs{}; //!< one for each of m_flows
            bool meshed = false;             //!< whether links among relays matter
        };

        Scene MakeScene(const Snapshot& snapshot) const;
        double Appraise(double loss, double cost, double scheduleCost) const;
        double GuessAsNewcomer(const Draw& draw, const Point& place) const;
        double GuessAfresh(Snapshot snapshot, const Point& place) const;

        const TrajectoryObjective& m_objective;
        size_t m_node;
        double m_lure;
        std::set<size_t> m_absent;
        std::vector<std::pair<Connection, double>> m_flows; //!< of its piconet, with their weights
        std::deque<Draw> m_draws;
    };

    /** \param sketch has the scenario, and must outlive this \param seed ns-3's, for the walkers;
     * with any, this uses the simulator and destroys it */
    TrajectoryObjective(const FloorSketch& sketch, std::vector<Vehicle> vehicles, uint32_t seed);

    /** Sets the moments, which are one more than the steps between them. */
    void SetSteps(size_t steps);

    /** \return that number */
    size_t GetSteps() const
    {
        return m_steps;
    }

    /** \return the scenario */
    const Scenario& GetScenario() const
    {
        return m_sketch.GetScenario();
    }

    /** \return the vehicles */
    const std::vector<Vehicle>& GetVehicles() const
    {
        return m_vehicles;
    }

    /** \return the other nodes that matter: ends of flows, relays and coordinators */
    const std::vector<size_t>& GetParties() const
    {
        return m_parties;
    }

    /** \return the mean speed of the fastest of those that has a track */
    double GetPaceMps() const;

    /** \return the draws of the walkers; 1 if none of those walks at random */
    size_t CountDraws() const
    {
        return m_draws.size();
    }

    /** \return at how many places those nodes are, in all moments and draws */
    size_t CountPlaces() const;

    /** \return whether a vehicle finds a moment just as it did the one before */
    bool Repeats(size_t moment, const FleetTracks& tracks, size_t vehicle) const;

    /** \return a moment's value by FloorSketch, from so many batches, with every vehicle on its
     * track \param moved if given, a vehicle that is at another place */
    double Sketch(size_t moment,
                  const FleetTracks& tracks,
                  int batches,
                  const std::optional<std::pair<size_t, Point>>& moved = {}) const;

    /** \return whether a place is too near one of the other nodes that stands still */
    bool IsTaken(const Point& place) const;

    /** \return where the other vehicles are */
    std::vector<Point> ListOthers(size_t moment, const FleetTracks& tracks, size_t vehicle) const;

    /** \return what a vehicle loses of a moment's value by standing too near those */
    double GetCrowding(const std::vector<Point>& others, const Point& place) const;

  private:
    double GetTimeS(size_t moment) const;
    double GetWeightS(size_t moment, const Scenario::Flow& flow) const;
    Snapshot MakeSnapshot(size_t moment, size_t draw, const FleetTracks& tracks) const;

    const FloorSketch& m_sketch;
    std::vector<Vehicle> m_vehicles;
    std::vector<size_t> m_parties;
    std::vector<Point> m_standing;
    std::vector<std::vector<Point>> m_draws;       //!< each with a place for every node
    std::map<size_t, std::vector<Point>> m_movers; //!< by node with a track, and by moment
    size_t m_steps = 0;
};

} // namespace ns3::uwb

#endif // UWB_TRAJECTORY_OBJECTIVE_H
