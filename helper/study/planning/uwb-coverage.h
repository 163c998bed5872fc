// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_COVERAGE_H
#define UWB_COVERAGE_H

#include "ns3/uwb-statistics.h"
#include "ns3/uwb-study-options.h"

namespace ns3::uwb
{

/** What the studies of a floor share. GetParameters() explains each member. */
struct FloorOptions
{
    std::string from;
    std::optional<double> grid;
    std::optional<double> at{};
    std::optional<double> precision{};
    std::optional<double> height{};

    /** \return the index of the node at the centre of the coverage \throw InputError if there is
     * none */
    size_t FindCentre(const Scenario& scenario) const;

    /** \return the declarations of the members */
    static const ParameterTable<FloorOptions>& GetParameters();
};

/** How one node reaches the floor. The two directions are from it, and then to it. */
struct CoverageResult
{
    /** One direction at one place. */
    struct Link
    {
        double delivery;
        double goodputKbps;
        double gain;       //!< in delivery, over the same link without relays
        std::string relay; //!< the one that helps most frames through; empty if none does a tenth
    };

    /** One cell of the grid. */
    struct Cell
    {
        Point position;
        std::array<Link, 2> links;
    };

    Interval covered; //!< the share of the area that meets the delivery in both directions
    std::array<Interval, 2> coveredEachWay;
    Interval coveredDirect; //!< likewise without relays
    Interval goodputP5Kbps; //!< that 95% of the area gets in both directions
    Interval delivery;      //!< the mean over the area, from the node
    size_t centre;          //!< the node
    std::vector<Point>
        positions;             //!< of all nodes, at the moment that was asked for or at the start
    std::optional<double> atS; //!< that moment
    std::vector<Cell> cells;
    double heightM; //!< of the cells
    bool converged; //!< whether it met the precision, if one was asked for
};

/** \return the coverage of a scenario's area from one node, with its relays where they stand \throw
 * InputError */
CoverageResult MapCoverage(const Scenario& scenario,
                           const StudyOptions& study = {},
                           const FloorOptions& options = {});

} // namespace ns3::uwb

#endif // UWB_COVERAGE_H
