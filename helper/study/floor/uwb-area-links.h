// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_AREA_LINKS_H
#define UWB_AREA_LINKS_H

#include "uwb-floor-estimate.h"
#include "uwb-grid-error.h"

namespace ns3::uwb
{

/** A share of frames, or of an area, from the batches of a study's draws. */
struct FloorScore
{
    std::function<double(int batch)> get; //!< as GetBatchInterval() asks for it
    GridError error{};                    //!< of an area's cells

    /** \return it with the errors of both the draws and the grid */
    Interval GetInterval() const
    {
        return error.Widen(GetBatchInterval(FloorSketch::BATCHES, get)).Within(0, 1);
    }
};

/** The links between one node and every cell of a grid: first from it, and then to it, for each
 * cell. */
struct AreaLinks
{
    /** \param centre the node \param piconet its own \param cells the grid */
    AreaLinks(size_t centre, int piconet, const Grid& cells)
        : grid(cells)
    {
        for (size_t cell = 0; cell < grid.GetSize(); ++cell)
        {
            const Terminal probe{NO_NODE, grid[cell], piconet};
            connections.insert(connections.end(), {{{centre}, probe}, {probe, {centre}}});
        }
    }

    /** \return the question of all links, in which neighbouring cells share their differences */
    LinkQuestion Ask(size_t verdicts) const
    {
        return {connections, verdicts, [cells = grid](size_t link) {
                    std::vector<size_t> neighbours = cells.GetNeighbours(link / 2);
                    for (size_t& cell : neighbours)
                    {
                        cell = 2 * cell + link % 2;
                    }
                    return neighbours;
                }};
    }

    /** \param direction 0 or 1, or none for both \return the share that meets a delivery */
    FloorScore FindCovered(const std::vector<LinkEstimate>& estimates,
                           const std::vector<Wall>& walls,
                           double delivery,
                           std::optional<size_t> direction = {}) const
    {
        const auto list = [&](int batch) {
            std::vector<bool> covered;
            for (size_t link = 0; link < estimates.size(); link += 2)
            {
                covered.push_back(
                    std::min(estimates[link + direction.value_or(0)].delivery.Get(batch),
                             estimates[link + direction.value_or(1)].delivery.Get(batch)) >=
                    delivery);
            }
            return covered;
        };
        std::map<int, double> shares; // by batch
        for (int batch = -1; batch < FloorSketch::BATCHES; ++batch)
        {
            const std::vector<bool> covered = list(batch);
            shares[batch] = static_cast<double>(std::count(covered.begin(), covered.end(), true)) /
                            static_cast<double>(covered.size());
        }
        return {[shares](int batch) { return shares.at(batch); },
                FindGridError(grid, list(-1), walls)};
    }

    Grid grid;
    std::vector<Connection> connections;
};

} // namespace ns3::uwb

#endif // UWB_AREA_LINKS_H
