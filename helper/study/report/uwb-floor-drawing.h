// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_DRAWING_H
#define UWB_FLOOR_DRAWING_H

#include "uwb-plot.h"

#include "ns3/uwb-database.h"
#include "ns3/uwb-scenario.h"

namespace ns3::uwb
{

/** One point's walls, zones, nodes and paths, to draw alone or over a map. */
class FloorDrawing
{
  public:
    /** \param database the results \param point which */
    FloorDrawing(const Database& database, size_t point);

    /** Adds a node that stands still. */
    void AddNode(const std::string& name, double x, double y);

    /** \return a plot with room for so many panels, and its axes set */
    Plot Start(const std::string& name, int panels) const;

    /** \return likewise a plot with room for one panel, and for a graph on its right */
    Plot StartBeside(const std::string& name) const;

    /** Draws a panel. \param map x, y and a value for each cell of a grid, row by row; or none
     * \param lines further elements, which go between the walls and the nodes */
    void Draw(Plot& plot,
              const std::string& title,
              const Plot::Rows& map = {},
              const std::vector<std::string>& lines = {}) const;

    /** Has each material drawn in a colour of its own, and a drawing's other lines beneath. */
    void ShowMaterials(const Database& database, size_t point);

    /** Whether it looks the same as another. */
    bool operator==(const FloorDrawing& other) const
    {
        return m_walls == other.m_walls && m_materials == other.m_materials &&
               m_paths == other.m_paths;
    }

  private:
    struct Node
    {
        std::string name;
        bool relay;
    };

    /** Sets the view so that it holds everything. */
    void FitView();
    void SetAxes(Plot& plot) const;
    std::string DrawMap(Plot& plot, const Plot::Rows& map) const;
    void DrawWalls(Plot& plot, std::vector<std::string>& elements) const;
    void DrawNodes(Plot& plot, bool overMap, std::vector<std::string>& elements) const;
    void LabelNodes(Plot& plot, bool overMap) const;

    Area m_area{};
    Area m_view{};
    Plot::Rows m_walls;                                             //!< both ends in a row
    Plot::Rows m_zones;                                             //!< likewise two corners
    Plot::Rows m_passedOver;                                        //!< as the walls
    std::map<std::pair<std::string, bool>, Plot::Rows> m_materials; //!< likewise, and whether low
    std::vector<Node> m_nodes;
    std::vector<Plot::Rows> m_paths; //!< by node
};

} // namespace ns3::uwb

#endif // UWB_FLOOR_DRAWING_H
