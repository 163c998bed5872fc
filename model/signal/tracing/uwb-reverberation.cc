// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-reverberation.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double NODE_STEP_M = 0.5;
constexpr double NODE_OFFSET =
    0.4142; //!< of a step, which keeps the nodes off walls at round numbers
constexpr size_t MAX_KEPT_NODES = 1 << 19;
constexpr int PROBES = 16;             //!< lines through a node, each of which looks both ways
constexpr double FARTHEST_WALL_M = 20; //!< beyond it, a room counts as open
constexpr double STOREY_M = 3;         //!< of a plan without floor and ceiling

constexpr double MAX_RETURNED = 0.9; //!< by a surface; even a metal room holds things that absorb
constexpr double SCATTERED = 0.5;    //!< of what surfaces return; the rest is specular, and traced
constexpr double CO_POLAR = 0.5;     //!< the share of a diffuse field that one antenna takes

/** Sums up a room's surfaces. */
struct Boundary
{
    /** \param surface null where the room is open */
    void Add(double ownM2, const Surface* surface, double passed = 0)
    {
        areaM2 += ownM2 * (1 - passed);
        if (surface != nullptr)
        {
            returningM2 +=
                ownM2 * std::min(surface->GetMeans().reflected, MAX_RETURNED * (1 - passed));
        }
    }

    double areaM2 = 0;
    double returningM2 = 0;
};

} // namespace

Reverberation
Rooms::Survey(const PlanPoint& centre) const
{
    using Probes = Eigen::Array<double, PROBES, 1>;
    static const Probes angles = (Probes::LinSpaced(0, PROBES - 1) + 0.5) * (M_PI / PROBES);
    static const Probes cosines = angles.cos();
    static const Probes sines = angles.sin();
    thread_local std::vector<size_t> found;
    thread_local std::array<std::vector<std::pair<double, const Panel*>>, size_t{2} * PROBES> hits;
    for (auto& along : hits)
    {
        along.clear();
    }
    m_building.GetIndex().Find(centre, centre, FARTHEST_WALL_M, found);
    for (const size_t index : found)
    {
        const Panel& panel = m_building.GetPanels()[index];
        const PlanPoint from = panel.from - centre;
        const PlanPoint to = panel.to - centre;
        const Probes fromLeft = cosines * from.y() - sines * from.x();
        const Probes toLeft = cosines * to.y() - sines * to.x();
        for (int probe = 0; probe < PROBES; ++probe)
        {
            if ((fromLeft(probe) > 0) != (toLeft(probe) > 0))
            {
                const double atM = GetCross(from, to) / (toLeft(probe) - fromLeft(probe));
                if (std::abs(atM) < FARTHEST_WALL_M)
                {
                    hits.at(2 * probe + (atM > 0 ? 1 : 0)).emplace_back(std::abs(atM), &panel);
                }
            }
        }
    }

    // What a wall lets through makes the next room a part of this one.
    constexpr double SECTOR = M_PI / PROBES;
    const double heightM = m_building.ceilingM > 0 ? m_building.ceilingM : STOREY_M;
    Boundary boundary;
    double floorM2 = 0;
    for (auto& along : hits)
    {
        std::sort(along.begin(), along.end());
        double share = 1;
        double lastM = FARTHEST_WALL_M;
        for (const auto& [atM, panel] : along)
        {
            const double covered = std::min(panel->heightM / heightM, 1.0);
            const double passed = std::min(panel->surface->GetMeans().transmitted, 1 - 1e-6);
            boundary.Add(share * covered * SECTOR * atM * heightM, panel->surface, passed);
            floorM2 += share * covered * (1 - passed) * SECTOR * atM * atM / 2;
            share *= 1 - covered * (1 - passed);
            lastM = covered == 1 ? atM : FARTHEST_WALL_M;
        }
        // What passes the last wall is out of doors, and lost.
        boundary.Add(share * SECTOR * lastM * heightM, nullptr);
        floorM2 += share * SECTOR * lastM * lastM / 2;
    }
    boundary.Add(floorM2, m_building.floor);
    boundary.Add(floorM2, m_building.ceiling);

    // Sabine's decay time, and the power that the images of a room of this volume bring together.
    const double volumeM3 = std::max(floorM2 * heightM, 1e-6);
    const double returned = boundary.returningM2 / std::max(boundary.areaM2, 1e-6);
    const double freeNs = 4 * volumeM3 / (std::max(boundary.areaM2, 1e-6) * LIGHT_M_PER_NS);
    const double decayNs = freeNs / (1 - returned);
    const double wavelengthM = 1e9 * LIGHT_M_PER_NS / m_building.band.GetCentreHz();
    const double gain = SCATTERED * CO_POLAR * returned * decayNs * LIGHT_M_PER_NS * wavelengthM *
                        wavelengthM / (4 * M_PI * volumeM3);
    return {std::min(gain, 1.0), decayNs, freeNs};
}

Reverberation
Rooms::GetNode(int64_t column, int64_t row) const
{
    const uint64_t key = static_cast<uint64_t>(column) << 32 | static_cast<uint32_t>(row);
    {
        const std::shared_lock lock(m_mutex);
        if (const auto known = m_nodes.find(key); known != m_nodes.end())
        {
            return known->second;
        }
    }
    const Reverberation node =
        Survey(NODE_STEP_M * PlanPoint(static_cast<double>(column) + NODE_OFFSET,
                                       static_cast<double>(row) + NODE_OFFSET));
    const std::lock_guard lock(m_mutex);
    if (m_nodes.size() == MAX_KEPT_NODES)
    {
        m_nodes.clear();
    }
    return m_nodes[key] = node;
}

Reverberation
Rooms::At(const Point& point) const
{
    const Eigen::Array2d place = PlanPoint(point.data()).array() / NODE_STEP_M - NODE_OFFSET;
    const Eigen::Array2d low = place.floor();
    Reverberation mean;
    for (int corner = 0; corner < 4; ++corner)
    {
        const Eigen::Array2d at = low + Eigen::Array2i(corner % 2, corner / 2).cast<double>();
        const Reverberation node =
            GetNode(static_cast<int64_t>(at.x()), static_cast<int64_t>(at.y()));
        const double gain = (1 - (place - at).abs()).prod() * node.gain;
        mean = {mean.gain + gain,
                mean.decayNs + gain * node.decayNs,
                mean.freeNs + gain * node.freeNs};
    }
    return mean.gain > 0
               ? Reverberation{mean.gain, mean.decayNs / mean.gain, mean.freeNs / mean.gain}
               : mean;
}

} // namespace ns3::uwb
