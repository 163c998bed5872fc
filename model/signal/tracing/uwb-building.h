// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_BUILDING_H
#define UWB_BUILDING_H

#include "uwb-panel.h"

#include "ns3/uwb-channel-config.h"
#include "ns3/uwb-floor-plan.h"
#include "ns3/uwb-serial.h"

#include <map>

namespace ns3::uwb
{

/** Walls, floor and ceiling as the tracer takes them, for one band. Threads may share it. */
class Building
{
  public:
    /** \param config with its ceiling settled \param walls each with a material or a loss \param
     * band the radio's */
    Building(const ChannelConfig& config, const std::vector<Wall>& walls, const Band& band);

    /** \return all panels */
    const std::vector<Panel>& GetPanels() const
    {
        return m_panels;
    }

    /** \return their index */
    const PanelIndex& GetIndex() const
    {
        return m_index;
    }

    /** \return a panel's corner */
    const Corner& GetCorner(size_t corner) const
    {
        return m_corners[corner];
    }

    /** \param side 1 for its left \return where others meet a panel from one side: how far from its
     * start, rising */
    const std::vector<double>& GetJoints(const Panel& panel, double side) const;

    /** \return a point moved a few millimetres to its side of a wall, if it stands on one */
    PlanPoint StepOffWalls(const Point& point) const;

    const Band band;
    const double wavelengthM; //!< at the band's middle
    const double ceilingM;    //!< 0 if there is neither floor nor ceiling

  private:
    const Surface* GetSurface(const Wall& wall);
    const Surface* GetLevel(const std::string& material);
    std::vector<Panel> ListPanels(const std::vector<Wall>& walls);

    std::map<std::pair<std::string_view, double>, Surface>
        m_surfaces; //!< by material and thickness, or by loss
    std::vector<Panel> m_panels;
    PanelIndex m_index;
    std::vector<Corner> m_corners;
    mutable std::vector<std::pair<std::once_flag, Joints>>
        m_joints; //!< by panel, found when first asked for

  public:
    const Surface* const floor;   //!< null if there is none
    const Surface* const ceiling; //!< likewise
    const bool hasOpaqueWalls;    //!< whether any that is tall lets next to nothing through
    const double metalShare;      //!< of the panels' length, in those that are tall
    const uint64_t serial = MakeSerial();
};

} // namespace ns3::uwb

#endif // UWB_BUILDING_H
