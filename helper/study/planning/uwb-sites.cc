// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-sites.h"

#include "ns3/uwb-heights.h"

#include <boost/algorithm/cxx11/any_of.hpp>
#include <boost/algorithm/cxx11/none_of.hpp>

#include <complex>

namespace ns3::uwb
{

namespace
{

constexpr double CLEARANCE_M = 0.1; //!< of a relay from walls and nodes
constexpr size_t MAX_SEARCHED = 1000000;

using Flat = std::complex<double>;

bool
IsNear(const Wall& wall, const Point& site)
{
    if (std::min(wall.fromX, wall.toX) - site[0] > CLEARANCE_M ||
        site[0] - std::max(wall.fromX, wall.toX) > CLEARANCE_M)
    {
        return false;
    }
    const Flat along(wall.toX - wall.fromX, wall.toY - wall.fromY);
    const Flat offset(site[0] - wall.fromX, site[1] - wall.fromY);
    const double share =
        std::clamp((offset * std::conj(along)).real() / std::max(std::norm(along), 1e-18),
                   0.0,
                   1.0);
    return std::abs(offset - share * along) < CLEARANCE_M;
}

bool
IsForbidden(const Scenario& scenario, const Point& site)
{
    return boost::algorithm::any_of(scenario.forbidden,
                                    [&](const Area& zone) { return zone.Holds(site); });
}

/** \return a point on the plan, to a millimetre, as it is written */
Point
RoundSpot(double x, double y, double z)
{
    return {std::round(1e3 * x) / 1e3, std::round(1e3 * y) / 1e3, z};
}

/** \return points along both faces of the walls, each with its wall's top as z */
std::vector<Point>
ListMounts(const Scenario& scenario, const std::optional<double>& gridM, size_t usualSpots)
{
    double sumM = 0;
    for (const Wall& wall : scenario.walls)
    {
        sumM += 2 * std::hypot(wall.toX - wall.fromX, wall.toY - wall.fromY);
    }
    const double stepM = gridM.value_or(std::max(0.25, sumM / static_cast<double>(usualSpots)));
    if (sumM / stepM > Grid::MAX_CELLS)
    {
        throw InputError("grid",
                         "that makes over " + std::to_string(Grid::MAX_CELLS) +
                             " places along the walls; use a larger step");
    }
    std::vector<Point> mounts;
    double owed = 0.5; // so that of many short walls only some have a place
    for (const Wall& wall : scenario.walls)
    {
        const Flat along(wall.toX - wall.fromX, wall.toY - wall.fromY);
        owed += std::abs(along) / stepM;
        const auto count = static_cast<int>(owed);
        owed -= count;
        const double offM = std::max(CLEARANCE_M, wall.thicknessM.value_or(0) / 2 + 0.02) + 2e-3;
        for (int i = 0; i < 2 * count; ++i)
        {
            const int place = i / 2;
            const Flat at =
                Flat(wall.fromX, wall.fromY) +
                along * Flat((place + 0.5) / count, (i % 2 == 0 ? offM : -offM) / std::abs(along));
            const Point mount = RoundSpot(at.real(), at.imag(), wall.heightM.value_or(HUGE_VAL));
            if (scenario.area.Holds(mount))
            {
                mounts.push_back(mount);
            }
        }
    }
    return mounts;
}

std::vector<double>
ListHeights(const Scenario& scenario,
            const std::vector<Point>& nodes,
            size_t centre,
            const FloorOptions& floor,
            const PlacementOptions& options)
{
    if (floor.height && !options.heightsM.empty())
    {
        throw InputError("heights", "give these or one height, not both");
    }
    std::vector<double> heightsM;
    for (const double heightM : options.heightsM)
    {
        scenario.CheckHeight("heights", heightM);
        if (std::count(heightsM.begin(), heightsM.end(), heightM) == 0)
        {
            heightsM.push_back(heightM);
        }
    }
    if (heightsM.empty())
    {
        heightsM = {floor.height.value_or(FindRelayHeightM(scenario, nodes, centre))};
        scenario.CheckHeight("height", heightsM[0]);
    }
    return heightsM;
}

/** \return the piconets that relays may join, with the centre's first */
std::vector<int>
ListPiconets(const Scenario& scenario, size_t centre, Objective objective)
{
    std::vector<int> piconets{scenario.nodes[centre].role.piconet};
    for (const Scenario::Flow& flow : scenario.flows)
    {
        const int piconet = scenario.nodes[flow.from].role.piconet;
        if (objective == Objective::FLOWS &&
            std::count(piconets.begin(), piconets.end(), piconet) == 0)
        {
            piconets.push_back(piconet);
        }
    }
    return piconets;
}

/** \return the distinct ones of the listed sites, by their spots */
std::vector<RelaySite>
TakeListed(const Scenario& scenario,
           const std::vector<Point>& listed,
           const std::vector<double>& heightsM,
           SiteList& list)
{
    std::vector<RelaySite> sites;
    std::map<std::pair<double, double>, size_t> spots;
    std::set<Point> taken;
    size_t forbidden = 0;
    for (const Point& site : listed)
    {
        CheckSite(scenario, "sites", site);
        if (IsForbidden(scenario, site))
        {
            ++forbidden;
            continue;
        }
        const auto [spot, fresh] = spots.try_emplace({site[0], site[1]}, spots.size());
        if (fresh)
        {
            list.spots.push_back(site);
        }
        for (const double z : std::isnan(site[2]) ? heightsM : std::vector{site[2]})
        {
            if (taken.insert({site[0], site[1], z}).second)
            {
                sites.push_back({{site[0], site[1], z}, 0, spot->second});
            }
        }
    }
    if (forbidden > 0)
    {
        list.notes.insert("forbidden zones hold " + std::to_string(forbidden) + " of the " +
                          std::to_string(listed.size()) + " sites, which are passed over");
    }
    return sites;
}

} // namespace

SiteList::SiteList(const Scenario& scenario,
                   const std::vector<Point>& nodes,
                   size_t centre,
                   const FloorOptions& floor,
                   const PlacementOptions& options,
                   size_t usualSpots)
{
    const std::vector<double> heightsM = ListHeights(scenario, nodes, centre, floor, options);
    const bool walls = options.mount == Mount::WALLS;
    heightM = heightsM[0];
    std::vector<RelaySite> places;
    if (!options.sites.empty())
    {
        if (walls)
        {
            throw InputError("sites", "relays are mounted at these or on walls, not both");
        }
        places = TakeListed(scenario, options.sites, heightsM, *this);
    }
    else if (walls)
    {
        spots = ListMounts(scenario, floor.grid, usualSpots / heightsM.size() + 1);
    }
    else
    {
        const Grid& cells = grid.emplace(scenario.area, heightM, floor.grid, usualSpots);
        for (size_t cell = 0; cell < cells.GetSize(); ++cell)
        {
            spots.push_back(cells[cell]);
        }
    }
    for (size_t spot = 0; options.sites.empty() && spot < spots.size(); ++spot)
    {
        const Point flat = RoundSpot(spots[spot][0], spots[spot][1], 0);
        const bool free = !IsForbidden(scenario, flat) &&
                          boost::algorithm::none_of(scenario.walls, [&](const Wall& wall) {
                              return IsNear(wall, flat);
                          });
        for (size_t i = 0; free && i < heightsM.size(); ++i)
        {
            const double z = heightsM[i];
            if ((!walls || z <= spots[spot][2]) &&
                boost::algorithm::none_of(nodes, [&](const Point& node) {
                    return std::hypot(flat[0] - node[0], flat[1] - node[1], z - node[2]) <
                           CLEARANCE_M;
                }))
            {
                places.push_back({{flat[0], flat[1], z}, 0, spot});
            }
        }
    }
    if (places.empty())
    {
        throw !options.sites.empty() ? InputError("sites", "all of them lie in forbidden zones")
        : walls
            ? InputError("mount",
                         scenario.walls.empty() ? "the scenario has no wall"
                                                : "no face of a wall is within the area, outside "
                                                  "the forbidden zones, and as high as the relays")
            : InputError(
                  "the forbidden zones, walls and nodes leave no cell of the grid for a relay");
    }
    const std::vector<int> piconets = ListPiconets(scenario, centre, options.objective);
    if (places.size() * piconets.size() > MAX_SEARCHED)
    {
        throw InputError("grid",
                         "with each height and piconet, that makes over " +
                             std::to_string(MAX_SEARCHED) + " sites; use larger cells");
    }
    for (const int piconet : piconets)
    {
        for (const RelaySite& place : places)
        {
            sites.push_back({place.position, piconet, place.spot});
        }
    }
}

void
CheckSite(const Scenario& scenario, const std::string& key, const Point& site)
{
    if (!std::isnan(site[2]))
    {
        scenario.CheckHeight(key, site[2]);
    }
    if (const auto wall = FindWallUnder(scenario.walls, site))
    {
        throw InputError(key,
                         "a relay at (" + FormatNumber(site[0]) + ", " + FormatNumber(site[1]) +
                             ") stands on wall " + std::to_string(*wall + 1) +
                             "; on which side is it? Move it a centimetre to that side");
    }
}

Scenario
AddRelays(Scenario scenario, const std::vector<RelaySite>& sites)
{
    // Each name ends in its relay's number, also where a node is called relay1 already.
    std::string stem = "relay";
    while (boost::algorithm::any_of(scenario.nodes, [&](const Scenario::Node& other) {
        const std::string& name = other.config.name;
        return name.rfind(stem, 0) == 0 && name.size() > stem.size() &&
               name.find_first_not_of("0123456789", stem.size()) == std::string::npos;
    }))
    {
        stem.insert(0, "new-");
    }
    int number = 0;
    for (const RelaySite& site : sites)
    {
        Scenario::Node node{{}, {true, site.piconet}, {{0, site.position}}};
        node.config.name = stem + std::to_string(++number);
        scenario.nodes.push_back(node);
    }
    return scenario;
}

} // namespace ns3::uwb
