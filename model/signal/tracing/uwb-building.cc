// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-building.h"

#include "ns3/uwb-units.h"

namespace ns3::uwb
{

namespace
{

constexpr double TALL_M = 2;
constexpr double OPAQUE_DB = 30;

double
GetMetalShare(const std::vector<Panel>& panels)
{
    double metalM = 0;
    double allM = 0;
    for (const Panel& panel : panels)
    {
        metalM += panel.tall && panel.metal ? panel.GetLengthM() : 0;
        allM += panel.GetLengthM();
    }
    return metalM > 0 ? metalM / allM : 0;
}

} // namespace

Building::Building(const ChannelConfig& config, const std::vector<Wall>& walls, const Band& ownBand)
    : band(ownBand),
      wavelengthM(2e9 * LIGHT_M_PER_NS / (band.lowHz + band.highHz)),
      ceilingM(config.ceilingM.value_or(0)),
      m_panels(TidyPanels(ListPanels(walls))),
      m_index(m_panels),
      m_corners(FindCorners(m_panels, m_index)),
      m_joints(m_panels.size()),
      floor(GetLevel(config.floorMaterial)),
      ceiling(GetLevel(config.ceilingMaterial)),
      hasOpaqueWalls(
          std::any_of(m_panels.begin(),
                      m_panels.end(),
                      [](const Panel& panel) { return panel.tall && panel.lossDb > OPAQUE_DB; })),
      metalShare(GetMetalShare(m_panels))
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
                          PlanPoint::Zero(),
                          heightM >= std::min(TALL_M, ceilingM > 0 ? ceilingM : HUGE_VAL),
                          wall.material == "metal"});
    }
    return panels;
}

const std::vector<double>&
Building::GetJoints(const Panel& panel, double side) const
{
    auto& [finding, joints] = m_joints[&panel - m_panels.data()];
    std::call_once(finding, [&, &both = joints] { both = FindJoints(panel, m_panels, m_index); });
    return joints.at(side > 0 ? 1 : 0);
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
