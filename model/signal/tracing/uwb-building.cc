// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-building.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr size_t FEW_PANELS = 32;  //!< so many are always taken
constexpr double NEAR_PANELS = 20; //!< of more, so many set the horizon
constexpr double ROOM_PANEL_M =
    2; //!< a shorter panel counts for less, so that detail does not crowd out the room
constexpr double MIN_HORIZON_M = 3;       //!< 10 ns
constexpr double MIN_INNER_HORIZON_M = 1; //!< which holds what a long corridor guides

/** \return by how much the shortest way from a to b that touches a panel is longer than the
 * straight one */
double
GetDetourM(const Panel& panel, const PlanPoint& a, const PlanPoint& b, double straightM)
{
    const double offA = std::abs(panel.GetLeftM(a));
    const double offB = std::abs(panel.GetLeftM(b));
    const double share = offA / std::max(offA + offB, 1e-30);
    const double alongM = panel.along.dot(a + share * (b - a) - panel.from);
    const PlanPoint touch = panel.from + std::clamp(alongM, 0.0, panel.GetLengthM()) * panel.along;
    return (touch - a).norm() + (touch - b).norm() - straightM;
}

} // namespace

Building::Building(const ChannelConfig& config, const std::vector<Wall>& walls, const Band& ownBand)
    : band(ownBand),
      wavelengthM(2e9 * LIGHT_M_PER_NS / (band.lowHz + band.highHz)),
      ceilingM(config.ceilingM.value_or(0)),
      m_panels(TidyPanels(ListPanels(walls))),
      m_index(m_panels),
      m_corners(FindCorners(m_panels, m_index)),
      floor(GetLevel(config.floorMaterial)),
      ceiling(GetLevel(config.ceilingMaterial))
{
}

const Surface*
Building::GetSurface(const Wall& wall)
{
    if (wall.material.empty())
    {
        const double lossDb = wall.lossDb.value_or(0);
        return &m_surfaces.try_emplace({"", lossDb}, lossDb).first->second;
    }
    Slab slab(wall.material, wall.thicknessM);
    slab.thicknessM = std::max(std::round(1e4 * slab.thicknessM), 1.0) /
                      1e4; // so that a drawing needs few tables
    return &m_surfaces.try_emplace({slab.material, slab.thicknessM}, slab, band).first->second;
}

const Surface*
Building::GetLevel(const std::string& material)
{
    return ceilingM == 0 || material == "none" ? nullptr : GetSurface({0, 0, 0, 0, {}, material});
}

std::vector<Panel>
Building::ListPanels(const std::vector<Wall>& walls)
{
    std::vector<Panel> panels;
    panels.reserve(walls.size());
    for (const Wall& wall : walls)
    {
        const double heightM = wall.heightM.value_or(HUGE_VAL);
        panels.push_back({{wall.fromX, wall.fromY},
                          {wall.toX, wall.toY},
                          GetSurface(wall),
                          ceilingM > 0 && heightM >= ceilingM ? HUGE_VAL : heightM,
                          wall.lossDb.value_or(0),
                          PlanPoint::Zero()});
    }
    return panels;
}

void
Building::FindSurroundings(const PlanPoint& a,
                           const PlanPoint& b,
                           double stretch,
                           Surroundings& surroundings) const
{
    auto& [panels, inner, innerHorizonM, horizonM] = surroundings;
    panels.clear();
    inner = m_panels.size();
    innerHorizonM = horizonM = HUGE_VAL;
    if (m_panels.size() <= FEW_PANELS)
    {
        for (const Panel& panel : m_panels)
        {
            panels.push_back(&panel);
        }
        return;
    }

    thread_local std::vector<size_t> found;
    thread_local std::vector<std::pair<double, size_t>> detours;
    const double straightM = (b - a).norm();
    const double penumbraM = 2 * wavelengthM; // of the two legs at an edge
    for (double reachM = 4 * MIN_HORIZON_M * stretch; std::isinf(horizonM); reachM *= 2)
    {
        const double outerM = reachM + penumbraM;
        m_index.Find(a, b, 0.5 * std::sqrt(outerM * (2 * straightM + outerM)), found);
        const bool all = found.size() == m_panels.size();
        detours.clear();
        for (const size_t i : found)
        {
            if (const double detourM = GetDetourM(m_panels[i], a, b, straightM);
                all || detourM <= outerM)
            {
                detours.emplace_back(detourM, i);
            }
        }
        std::sort(detours.begin(), detours.end());
        double taken = 0;
        for (const auto& [detourM, i] : detours)
        {
            taken += std::min(1.0, m_panels[i].GetLengthM() / ROOM_PANEL_M);
            if (taken >= NEAR_PANELS)
            {
                innerHorizonM = std::max(stretch * detourM, MIN_INNER_HORIZON_M);
                const double ownM = stretch * std::max(detourM, MIN_HORIZON_M);
                horizonM = all || ownM <= reachM ? ownM : HUGE_VAL;
                break;
            }
        }
        if (all)
        {
            break;
        }
    }
    for (const auto& [detourM, i] : detours)
    {
        if (detourM <= horizonM + penumbraM)
        {
            panels.push_back(&m_panels[i]);
        }
        inner = detourM <= innerHorizonM + penumbraM ? panels.size() : inner;
    }
}

PlanPoint
Building::StepOffWalls(const Point& point) const
{
    thread_local std::vector<size_t> found;
    const PlanPoint place(point.data());
    m_index.Find(place, place, 20 * TOUCHING_M, found);
    std::vector<Wall> near;
    for (const size_t i : found)
    {
        const Panel& panel = m_panels[i];
        near.push_back({panel.from.x(), panel.from.y(), panel.to.x(), panel.to.y()});
    }
    return PlanPoint(StepAside(near, point).data());
}

} // namespace ns3::uwb
