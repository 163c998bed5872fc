// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_FLOOR_DRAWING_H
#define UWB_FLOOR_DRAWING_H

#include "uwb-floor-roles.h"
#include "uwb-plot.h"

namespace ns3::uwb
{

/** One point's walls, zones, nodes and paths, to draw alone or over a map. */
class FloorDrawing
{
  public:
    /** \param database the results \param point which */
    FloorDrawing(const Database& database, size_t point);

    /** Adds an end of a pair, unless a node of that name starts there. */
    void AddEnd(const std::string& name, double x, double y);

    /** Has each material drawn in a colour of its own, and a drawing's other lines beneath. */
    void ShowMaterials(const Database& database, size_t point);

    /** Has an arc join the ends of each flow and ranging. \param unserved flows that stand out */
    void ShowFlows(std::set<std::string> unserved = {});

    /** Has round times marked along the paths, if these are few. */
    void ShowTimes();

    /** Gives a node a planned path, which is drawn bold. */
    void SetPlannedPath(const std::string& name, const Track& track);

    /** \return the time up to which the paths are drawn, if the whole would fill the picture */
    std::optional<double> GetCutS() const
    {
        return m_cutS;
    }

    /** \return in how many columns such floors go */
    size_t CountColumns() const;

    /** \return a panel with the floor's axes and nothing on it */
    Plot::Panel Start(const std::string& title) const;

    /** Adds a map to such a panel. \param cells x, y and more, by y and then x \param values one
     * for each of them, by the panel's palette \param scattered whether they are no grid */
    void DrawMap(Plot& plot,
                 Plot::Panel& panel,
                 const std::shared_ptr<const Table>& cells,
                 const std::vector<double>& values,
                 bool scattered = false) const;

    /** Draws the floor on a panel, and adds that to the plot. \param lines further items, which go
     * between the walls and the nodes */
    void Finish(Plot& plot, Plot::Panel panel, const std::vector<Plot::Item>& lines = {}) const;

    /** Whether it has the same walls and paths as another. */
    bool operator==(const FloorDrawing& other) const;

  private:
    /** Sets the view so that it holds everything. */
    void FitView();
    /** \return the longer side of the view */
    double GetSideM() const;
    /** Leaves the tracks what a picture can show. */
    void ThinPaths();
    void DrawWalls(Plot& plot, Plot::Panel& panel) const;
    void DrawPaths(Plot& plot, Plot::Panel& panel) const;
    void DrawTimes(Plot::Panel& panel) const;
    void DrawLinks(Plot& plot, Plot::Panel& panel) const;
    void DrawNodes(Plot& plot, Plot::Panel& panel) const;
    /** \return the series whose colour a node's path has */
    size_t GetPathSeries(size_t node) const;

    Area m_area{};
    Area m_view{};
    Plot::Rows m_walls;                                             //!< both ends in a row
    Plot::Rows m_zones;                                             //!< likewise two corners
    Plot::Rows m_passedOver;                                        //!< as the walls
    std::map<std::pair<std::string, bool>, Plot::Rows> m_materials; //!< likewise, and whether low
    FloorRoles m_roles;
    std::vector<size_t> m_planned; //!< nodes
    std::optional<double> m_cutS;
    bool m_showsFlows = false;
    bool m_showsTimes = false;
    std::set<std::string> m_unserved;
};

} // namespace ns3::uwb

#endif // UWB_FLOOR_DRAWING_H
