// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TRAJECTORY_SEARCH_H
#define UWB_TRAJECTORY_SEARCH_H

#include "uwb-trajectory-objective.h"

#include "ns3/uwb-floor-router.h"
#include "ns3/uwb-grid.h"

namespace ns3::uwb
{

/** How one vehicle may drive, and what that costs in the objective's seconds. */
struct DriveRules
{
    const FloorRouter& router;
    Vehicle vehicle;
    double durationS;
    size_t steps;        //!< as in TrajectoryObjective
    double metrePriceS;  //!< so that it drives only for a gain
    double cornerPriceS; //!< likewise for each waypoint

    /** \return the time from one moment to the next */
    double GetStepS() const
    {
        return durationS / static_cast<double>(steps);
    }

    /** \return whether it may go straight from one point to another */
    bool IsClear(const Point& from, const Point& to) const;

    /** \return whether it may follow a track, from its start and at its height */
    bool Allows(const Track& track) const;

    /** Takes a track on by the shortest way, evenly, to arrive at a time or as soon as it can.
     * \return false if there is no way */
    bool Extend(Track& track, const TrackPoint& goal) const;

    /** \return a track from 0 to the end of the run, in millimetres and milliseconds wherever the
     * rules allow that */
    Track Round(const Track& track) const;
};

/** \return the four points of whole millimetres round a place in the plan, the nearest first */
std::vector<Point> ListRoundings(const Point& place);

/** What a vehicle adds to the objective at each site of its lattice. */
struct GainMap
{
    std::vector<size_t> rowOf;            //!< by moment
    std::vector<std::vector<float>> rows; //!< by site, for as many as it can have reached
};

/**
 * The sites that a vehicle can reach, which are its start and the centres of a grid's cells, and
 * its moves among them. Over those, dynamic programming finds the best of all drives.
 */
class DriveLattice
{
  public:
    /** Gives for a moment what a vehicle loses at any place, for being near others. */
    using Crowding = std::function<std::function<double(const Point&)>(size_t moment)>;

    /**
     * \param rules must outlive this
     * \param box the part of the floor to cover
     * \param cellM the side of a cell, at most
     * \param isTaken tells the places to leave out
     */
    DriveLattice(const DriveRules& rules,
                 const Area& box,
                 double cellM,
                 const std::function<bool(const Point&)>& isTaken);

    /** \return the sites, by the length of the way to them; the first is the start */
    const std::vector<Point>& GetSites() const
    {
        return m_sites;
    }

    /** \return the longer side of a cell */
    double GetCellM() const
    {
        return std::max(m_sidesM[0], m_sidesM[1]);
    }

    /** \return how many sites a row of a GainMap needs for a moment */
    size_t CountSites(size_t moment) const;

    /** Blends each site's gain with its neighbours', which damps noise, and favours the middle of a
     * plateau over its edge. */
    void Smooth(std::vector<float>& row) const;

    /** \return the gain at any place, from the sites around it */
    double Interpolate(const std::vector<float>& row, const Point& place) const;

    /** \return the drive that gains most, less the price of its length */
    Track FindBestDrive(const GainMap& gains, const Crowding& crowding) const;

    /** \return likewise the best of those that go to one site at full speed, and stay there */
    Track FindBestStop(const GainMap& gains, const Crowding& crowding) const;

  private:
    static constexpr uint32_t NO_SITE = UINT32_MAX;

    /** A way to another site. */
    struct Move
    {
        uint32_t site;
        float lengthM;
    };

    using Moves = std::vector<std::vector<Move>>; //!< by site

    uint32_t GetSite(ptrdiff_t column, ptrdiff_t row) const;
    Moves JoinSites();
    void JoinStart(Moves& edges) const;
    void SortSites(Moves& edges);

    /** \return the shortest ways from a site, up to a length, the shortest first \param parents if
     * given, gets the site before each */
    static std::vector<Move> Spread(const Moves& edges,
                                    uint32_t from,
                                    double limitM,
                                    std::vector<uint32_t>* parents = nullptr);

    /** \return for each leg's end, the gains of the moments nearest to it */
    std::vector<std::vector<float>> SumByLeg(const GainMap& gains, const Crowding& crowding) const;

    const DriveRules& m_rules;
    Area m_box;
    ptrdiff_t m_columns;
    std::array<double, 2> m_sidesM;
    std::vector<uint32_t> m_siteOf; //!< by cell
    std::vector<Point> m_sites;
    std::vector<double> m_distancesM; //!< from the start
    std::vector<uint32_t> m_parents;  //!< the sites before them on that way
    Moves m_neighbours;               //!< in the eight cells around, and in sight
    Moves m_moves;
    size_t m_stride; //!< the steps of a leg, in which it gets at least a cell far
    double m_legM;
    double m_nearM; //!< a longer move is a detour, on which it counts for nothing
};

/** Improves a vehicle's track off the lattice, by a pattern search on its waypoints. */
class DriveRefiner
{
  public:
    using Value = std::function<double(size_t moment, const Point& place)>;

    /**
     * \param rules must outlive this
     * \param track the one to begin with
     * \param value what the vehicle gains
     * \param stride from each moment that counts to the next
     */
    DriveRefiner(const DriveRules& rules, Track track, Value value, size_t stride = 1);

    /** About how often a pass of either search asks for each moment's value. */
    static constexpr size_t PASS_LOOKS = 16;

    /** Drops and shifts waypoints. \param stepM the first shift \param passes the most \return the
     * track */
    Track Reshape(double stepM, size_t passes);

    /** Likewise shifts the place at which the track ends, and goes there at full speed. */
    Track MoveStop(double stepM, size_t passes);

  private:
    /** Puts a piece in place of some waypoints, if that pays. \return whether it did */
    bool Offer(size_t first, size_t count, const Track& piece);

    /** Offers a waypoint at another time and place, with the times around it made to fit. */
    bool Shift(size_t index, const Point& byM, double byS);

    /** Drops the waypoints that are not worth their price. */
    void Thin();

    const DriveRules& m_rules;
    Track m_track;
    Value m_value;
    size_t m_stride;
    std::vector<std::pair<Point, double>> m_moments; //!< the place and the value at each
};

/** What SearchTrajectories() has found. The tracks are as DriveRules::Round() gives them. */
struct TrajectoryFinalists
{
    FleetTracks moving;
    FleetTracks parked;
    FleetTracks staying; //!< at their starts
    FleetTracks given;   //!< empty for a vehicle that the rules do not allow its own
    double cellM;        //!< the largest of any lattice
    double stepS;
};

/**
 * Plans one vehicle at a time on its lattice, with the others on their tracks, until none gains;
 * and that from several beginnings. The best plan is then refined.
 *
 * \param objective its moments are set here
 * \param router the floor
 * \param cellM of the lattices; none for as fine as a bound on the work allows
 * \param study the threads and the progress
 * \throw InputError if those cells are too small
 */
TrajectoryFinalists SearchTrajectories(TrajectoryObjective& objective,
                                       const FloorRouter& router,
                                       const std::optional<double>& cellM,
                                       const StudyOptions& study);

} // namespace ns3::uwb

#endif // UWB_TRAJECTORY_SEARCH_H
