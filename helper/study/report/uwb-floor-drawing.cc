// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

FloorDrawing::FloorDrawing(const Database& database, size_t point)
    : m_walls(
          database.GetNumbers("SELECT x1, y1, x2, y2 FROM shapes WHERE point = ? AND kind = 'wall'",
                              {database.GetFloorPoint(point)})),
      m_zones(database.GetNumbers(
          "SELECT x1, y1, x2, y2 FROM shapes WHERE point = ? AND kind = 'forbidden'",
          {database.GetFloorPoint(point)})),
      m_roles(database, point)
{
    for (const auto& corners :
         database.GetNumbers("SELECT x1, y1, x2, y2 FROM shapes WHERE point = ? AND kind = 'area'",
                             {point}))
    {
        m_area = {corners[0], corners[1], corners[2], corners[3]};
    }
    FitView();
    ThinPaths();
}

void
FloorDrawing::ShowMaterials(const Database& database, size_t point)
{
    const std::string shapes = " FROM shapes WHERE point = ? AND kind = ";
    const size_t holder = database.GetFloorPoint(point);
    m_passedOver =
        database.GetNumbers("SELECT x1, y1, x2, y2" + shapes + "'passed-over'", {holder});
    for (const auto& row :
         database
             .Query("SELECT coalesce(material, 'wall'), height_m NOT NULL, x1, y1, x2, y2" +
                        shapes + "'wall'",
                    {holder})
             .rows)
    {
        m_materials[{row[0].GetText(), row[1].GetNumber() > 0}].push_back(
            {row[2].GetNumber(), row[3].GetNumber(), row[4].GetNumber(), row[5].GetNumber()});
    }
}

void
FloorDrawing::AddEnd(const std::string& name, double x, double y)
{
    for (const FloorRoles::Node& node : m_roles.nodes)
    {
        const Point& start = node.track[0].position;
        if (node.name == name && std::hypot(start[0] - x, start[1] - y) < 1e-3 * GetSideM())
        {
            return;
        }
    }
    m_roles.nodes.push_back({name, {{0, {x, y, 0}}}, FloorRoles::Role::PAIR_END});
    FitView();
}

void
FloorDrawing::ShowFlows(std::set<std::string> unserved)
{
    m_showsFlows = true;
    m_unserved = std::move(unserved);
}

void
FloorDrawing::ShowTimes()
{
    m_showsTimes = true;
}

void
FloorDrawing::SetPlannedPath(const std::string& name, const Track& track)
{
    for (size_t i = 0; i < m_roles.nodes.size(); ++i)
    {
        if (m_roles.nodes[i].name == name)
        {
            m_roles.nodes[i].track = track;
            m_planned.push_back(i);
        }
    }
    FitView();
}

bool
FloorDrawing::operator==(const FloorDrawing& other) const
{
    return m_walls == other.m_walls && m_materials == other.m_materials &&
           std::equal(m_roles.nodes.begin(),
                      m_roles.nodes.end(),
                      other.m_roles.nodes.begin(),
                      other.m_roles.nodes.end(),
                      [](const auto& a, const auto& b) {
                          return std::equal(a.track.begin(),
                                            a.track.end(),
                                            b.track.begin(),
                                            b.track.end(),
                                            [](const auto& p, const auto& q) {
                                                return p.position == q.position;
                                            });
                      });
}

void
FloorDrawing::FitView()
{
    m_view = m_area;
    for (const auto& wall : m_walls)
    {
        m_view.Include(wall[0], wall[1]);
        m_view.Include(wall[2], wall[3]);
    }
    for (const FloorRoles::Node& node : m_roles.nodes)
    {
        for (const auto& [timeS, at] : node.track)
        {
            m_view.Include(at[0], at[1]);
        }
    }
    // A margin, and no sliver of a shape.
    const double sideM = std::max({m_view.maxX - m_view.minX, m_view.maxY - m_view.minY, 1.0});
    const double marginX = std::max(0.05 * sideM, (0.5 * sideM - (m_view.maxX - m_view.minX)) / 2);
    const double marginY = std::max(0.05 * sideM, (0.4 * sideM - (m_view.maxY - m_view.minY)) / 2);
    m_view = {m_view.minX - marginX,
              m_view.minY - marginY,
              m_view.maxX + marginX,
              m_view.maxY + marginY};
}

double
FloorDrawing::GetSideM() const
{
    return std::max(m_view.maxX - m_view.minX, m_view.maxY - m_view.minY);
}

size_t
FloorDrawing::CountColumns() const
{
    return m_view.maxY - m_view.minY > 0.75 * (m_view.maxX - m_view.minX) ? 2 : 1;
}

Plot::Panel
FloorDrawing::Start(const std::string& title) const
{
    return {title, {"x (m)", m_view.minX, m_view.maxX}, {"y (m)", m_view.minY, m_view.maxY}, {}, 0};
}

void
FloorDrawing::DrawMap(Plot& plot,
                      Plot::Panel& panel,
                      const std::shared_ptr<const Table>& cells,
                      const std::vector<double>& values,
                      bool scattered) const
{
    if (values.empty())
    {
        return;
    }
    Plot::Rows rows;
    rows.reserve(values.size());
    for (size_t i = 0; i < values.size(); ++i)
    {
        rows.push_back({cells->rows[i][0].GetNumber(), cells->rows[i][1].GetNumber(), values[i]});
    }
    const std::string data = plot.AddData("x y value", rows);
    panel.busy = true;
    if (scattered)
    {
        panel.map = {{}, m_view, cells, 0, 0};
        panel.items.push_back({data + " using 1:2:3 with points pointtype 7 linecolor palette"});
        return;
    }
    // The cells fill the area.
    const double cellXM = 2 * (rows[0][0] - m_area.minX);
    const double cellYM = 2 * (rows[0][1] - m_area.minY);
    panel.map = {{}, m_view, cells, cellXM, cellYM};
    // An image needs two cells each way.
    panel.items.push_back({rows.front()[0] != rows.back()[0] && rows.front()[1] != rows.back()[1]
                               ? data + " using 1:2:3 with image"
                               : data + " using 1:2:(" + FormatNumber(cellXM / 2) + "):(" +
                                     FormatNumber(cellYM / 2) +
                                     "):3 with boxxyerror fillstyle solid linecolor palette"});
}

void
FloorDrawing::DrawWalls(Plot& plot, Plot::Panel& panel) const
{
    constexpr int RANK = 4;
    const auto addLines = [&](const std::string& name, const Plot::Rows& rows) {
        return plot.AddData(name + ": x y x y", rows) +
               " using 1:2:($3-$1):($4-$2) with vectors nohead linecolor rgb ";
    };
    if (!m_zones.empty())
    {
        panel.items.push_back({plot.AddData("forbidden: x y x y", m_zones) +
                                   " using 1:2:1:3:2:4 with boxxyerror fillstyle transparent "
                                   "pattern 4 linecolor rgb '#999999'",
                               "barred to relays",
                               RANK + 1});
    }
    const double width = m_walls.size() <= 60 ? 4 : m_walls.size() <= 2000 ? 2 : 0.5;
    if (!m_passedOver.empty())
    {
        panel.items.push_back({addLines("passed over", m_passedOver) + "'#c8c8c8' linewidth 1",
                               "passed over",
                               RANK + 1});
    }
    if (m_materials.empty() && !m_walls.empty())
    {
        const std::string walls = addLines("walls", m_walls);
        if (panel.busy)
        {
            panel.items.push_back({walls + "'white' linewidth " + FormatNumber(1.25 * width)});
        }
        panel.items.push_back(
            {walls + "'#222222' linewidth " + FormatNumber(0.75 * width), "wall", RANK});
    }
    static const std::map<std::string, std::string> colours{{"concrete", "#555555"},
                                                            {"brick", "#882255"},
                                                            {"plasterboard", "#ddaa33"},
                                                            {"wood", "#117733"},
                                                            {"glass", "#66ccee"},
                                                            {"metal", "#332288"}};
    for (const auto& [kind, rows] : m_materials)
    {
        const auto& [material, low] = kind;
        const auto colour = colours.find(material);
        panel.items.push_back({addLines("walls", rows) + "'" +
                                   (colour == colours.end() ? "#000000" : colour->second) +
                                   "' linewidth " + FormatNumber(low ? width / 2 : width),
                               material + (low ? ", part height" : ""),
                               RANK});
    }
    panel.strokes.insert(panel.strokes.end(), m_walls.begin(), m_walls.end());
}

void
FloorDrawing::Finish(Plot& plot, Plot::Panel panel, const std::vector<Plot::Item>& lines) const
{
    DrawWalls(plot, panel);
    panel.items.insert(panel.items.end(), lines.begin(), lines.end());
    if (m_showsFlows)
    {
        DrawLinks(plot, panel);
    }
    DrawPaths(plot, panel);
    if (m_showsTimes)
    {
        DrawTimes(panel);
    }
    DrawNodes(plot, panel);
    plot.Add(std::move(panel));
}

} // namespace ns3::uwb
