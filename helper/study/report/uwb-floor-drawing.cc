// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-floor-drawing.h"

#include <array>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_LABELS = 12;      //!< of relays, or of other nodes; more would hide the plan
constexpr size_t MAX_BOLD_NODES = 100; //!< likewise; more get smaller markers and fainter paths

/** Finds places for the nodes' names, so that they do not hide each other. */
class LabelLayout
{
  public:
    /** \param view the floor that the plot shows, about 100 letters wide or 45 lines high \param
     * paths whose starts have markers */
    LabelLayout(const Area& view, const std::vector<Plot::Rows>& paths)
        : m_letterM(std::max((view.maxX - view.minX) / 100, (view.maxY - view.minY) / 90))
    {
        for (const Plot::Rows& path : paths)
        {
            const double x = path[0][0] / m_letterM;
            const double y = path[0][1] / m_letterM;
            m_boxes.push_back({x - 0.6, y - 0.6, x + 0.6, y + 0.6});
        }
    }

    /** \param at the node \param side 1 to prefer above it, or -1 \return gnuplot's words for the
     * place */
    std::string Place(const std::vector<double>& at, size_t letters, double side)
    {
        const double half = 0.5 * static_cast<double>(letters);
        const auto getBox = [&](double right, double up) {
            const double x = at[0] / m_letterM + right * (half + 1.5);
            const double y = at[1] / m_letterM + 2.4 * up;
            return Area{x - half, y - 1, x + half, y + 1};
        };
        const std::array<std::pair<double, double>, 8> slots{{{0, 0.9 * side},
                                                              {1, 0},
                                                              {-1, 0},
                                                              {0, -0.9 * side},
                                                              {0, 1.8 * side},
                                                              {1, -0.9 * side},
                                                              {-1, -0.9 * side},
                                                              {0, 2.7 * side}}};
        const auto* free = std::find_if(slots.begin(), slots.end(), [&](const auto& slot) {
            const Area box = getBox(slot.first, slot.second);
            return std::none_of(m_boxes.begin(), m_boxes.end(), [&](const Area& other) {
                return box.minX < other.maxX && other.minX < box.maxX && box.minY < other.maxY &&
                       other.minY < box.maxY;
            });
        });
        const auto [right, up] = free == slots.end() ? slots[0] : *free;
        m_boxes.push_back(getBox(right, up));
        return " at " + FormatNumber(at[0]) + "," + FormatNumber(at[1]) +
               (right == 0  ? " center"
                : right > 0 ? " left"
                            : " right") +
               " offset " + FormatNumber(right) + "," + FormatNumber(up);
    }

  private:
    double m_letterM;
    std::vector<Area> m_boxes; //!< in letters' widths
};

} // namespace

FloorDrawing::FloorDrawing(const Database& database, size_t point)
    : m_walls(
          database.GetNumbers("SELECT x1, y1, x2, y2 FROM shapes WHERE point = ? AND kind = 'wall'",
                              {database.GetFloorPoint(point)})),
      m_zones(database.GetNumbers(
          "SELECT x1, y1, x2, y2 FROM shapes WHERE point = ? AND kind = 'forbidden'",
          {database.GetFloorPoint(point)}))
{
    for (const auto& corners :
         database.GetNumbers("SELECT x1, y1, x2, y2 FROM shapes WHERE point = ? AND kind = 'area'",
                             {point}))
    {
        m_area = {corners[0], corners[1], corners[2], corners[3]};
    }
    for (const auto& row :
         database
             .Query("SELECT node, relay, x, y FROM places WHERE point = ? ORDER BY rowid", {point})
             .rows)
    {
        Plot::Rows path =
            database.GetNumbers("SELECT x, y FROM positions WHERE point = ? AND run = 1 AND "
                                "node = ? ORDER BY time_s",
                                {point, row[0]});
        if (!std::isnan(row[2].GetNumber()))
        {
            path = {{row[2].GetNumber(), row[3].GetNumber()}};
        }
        if (!path.empty())
        {
            m_nodes.push_back({row[0].GetText(), row[1].GetNumber() > 0});
            m_paths.push_back(path);
        }
    }
    FitView();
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
FloorDrawing::AddNode(const std::string& name, double x, double y)
{
    m_nodes.push_back({name, false});
    m_paths.push_back({{x, y}});
    FitView();
}

void
FloorDrawing::FitView()
{
    m_view = m_area;
    const auto include = [this](const Plot::Rows& rows) {
        for (const auto& row : rows)
        {
            for (size_t i = 0; i < row.size(); i += 2)
            {
                m_view.Include(row[i], row[i + 1]);
            }
        }
    };
    include(m_walls);
    std::for_each(m_paths.begin(), m_paths.end(), include);
    // A margin, and no sliver of a shape.
    const double sideM = std::max({m_view.maxX - m_view.minX, m_view.maxY - m_view.minY, 1.0});
    const double marginX = std::max(0.04 * sideM, (0.5 * sideM - (m_view.maxX - m_view.minX)) / 2);
    const double marginY = std::max(0.04 * sideM, (0.4 * sideM - (m_view.maxY - m_view.minY)) / 2);
    m_view = {m_view.minX - marginX,
              m_view.minY - marginY,
              m_view.maxX + marginX,
              m_view.maxY + marginY};
}

Plot
FloorDrawing::Start(const std::string& name, int panels) const
{
    const double aspect = (m_view.maxY - m_view.minY) / (m_view.maxX - m_view.minX);
    const int columns = aspect > 0.75 ? std::min(panels, 2) : 1;
    const int rows = (panels + columns - 1) / columns;
    const double innerPx = std::min(columns == 1 ? 720.0 : 420.0, 620 / aspect);
    Plot plot(name,
              columns * (std::max(static_cast<int>(innerPx), 400) + 200),
              rows * (static_cast<int>(innerPx * aspect) + 150));
    SetAxes(plot);
    plot.SetPanels(rows, columns);
    return plot;
}

Plot
FloorDrawing::StartBeside(const std::string& name) const
{
    const double aspect = (m_view.maxY - m_view.minY) / (m_view.maxX - m_view.minX);
    Plot plot(name, 1400, std::clamp(static_cast<int>(500 * aspect), 300, 600) + 160);
    SetAxes(plot);
    plot.SetPanels(1, 2);
    return plot;
}

void
FloorDrawing::SetAxes(Plot& plot) const
{
    plot.Add("set size ratio -1\nset xlabel 'x (m)' offset 0,0.5\nset ylabel 'y (m)'\nset key "
             "below horizontal height 0.7");
    plot.Add("set xrange [" + FormatNumber(m_view.minX) + ":" + FormatNumber(m_view.maxX) + "]");
    plot.Add("set yrange [" + FormatNumber(m_view.minY) + ":" + FormatNumber(m_view.maxY) + "]");
    plot.Add("set style textbox opaque noborder margins 0.4,0.4");
    // Viridis, which colour-blind readers and grey print keep in order.
    plot.Add("set palette defined (0 '#440154', 1 '#414487', 2 '#2a788e', 3 '#22a884', 4 "
             "'#7ad151', 5 '#fde725')");
}

std::string
FloorDrawing::DrawMap(Plot& plot, const Plot::Rows& map) const
{
    const std::string data = plot.AddData("x y value", map);
    if (map.front()[0] != map.back()[0] && map.front()[1] != map.back()[1])
    {
        return data + " using 1:2:3 with image notitle";
    }
    // An image needs two cells each way.
    return data + " using 1:2:(" + FormatNumber(map[0][0] - m_area.minX) + "):(" +
           FormatNumber(map[0][1] - m_area.minY) +
           "):3 with boxxyerror fillstyle solid linecolor palette notitle";
}

void
FloorDrawing::DrawWalls(Plot& plot, std::vector<std::string>& elements) const
{
    const auto addLines = [&](const std::string& name, const Plot::Rows& rows) {
        return plot.AddData(name + ": x y x y", rows) +
               " using 1:2:($3-$1):($4-$2) with vectors nohead linecolor rgb ";
    };
    const double width = m_walls.size() <= 60 ? 4 : m_walls.size() <= 2000 ? 2 : 0.5;
    if (!m_passedOver.empty())
    {
        elements.push_back(addLines("passed over", m_passedOver) +
                           "'#c8c8c8' linewidth 1 title 'passed over'");
    }
    if (m_materials.empty() && !m_walls.empty())
    {
        const std::string walls = addLines("walls", m_walls);
        elements.push_back(walls + "'white' linewidth " + FormatNumber(1.75 * width) + " notitle");
        elements.push_back(walls + "'#222222' linewidth " + FormatNumber(width) + " title 'wall'");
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
        elements.push_back(addLines("walls", rows) + "'" +
                           (colour == colours.end() ? "#000000" : colour->second) + "' linewidth " +
                           FormatNumber(low ? width / 2 : width) + " title " +
                           Plot::Text(material + (low ? " with a height" : "")));
    }
}

void
FloorDrawing::DrawNodes(Plot& plot, bool overMap, std::vector<std::string>& elements) const
{
    // gnuplot reads the file anew for each element, so all nodes of a kind are one.
    std::vector<std::string> markers;
    for (const bool relay : {false, true})
    {
        Plot::Rows starts;
        Plot::Rows paths;
        for (size_t i = 0; i < m_nodes.size(); ++i)
        {
            const Plot::Rows& path = m_paths[i];
            if (m_nodes[i].relay != relay)
            {
                continue;
            }
            starts.push_back(path[0]);
            if (std::any_of(path.begin(), path.end(), [&](const auto& row) {
                    return row != path[0];
                }))
            {
                paths.resize(paths.size() + (paths.empty() ? 0 : 1)); // a blank line lifts the pen
                paths.insert(paths.end(), path.begin(), path.end());
            }
        }
        const std::string kind = relay ? "relay" : "node";
        const size_t series = relay ? 1 : 0;
        const bool crowd = starts.size() > MAX_BOLD_NODES;
        if (!paths.empty())
        {
            elements.push_back(plot.AddData("x y (each " + kind + "'s path)", paths) +
                               " with lines linecolor " + Plot::Colour(series) +
                               (crowd ? " linewidth 0.3" : "") + " title '" + kind + " path'");
        }
        if (starts.empty())
        {
            continue;
        }
        const std::string data = plot.AddData("x y (each " + kind + "'s start)", starts);
        if (overMap)
        {
            markers.push_back(data + " with points linecolor rgb 'white' pointtype " +
                              (relay ? "5" : "7") + " pointsize " + (crowd ? "1" : "2") +
                              " notitle");
        }
        markers.push_back(data + " with points " + Plot::Style(series) + " pointsize " +
                          (crowd ? "0.6" : "1.4") + " title '" + kind + "'");
    }
    elements.insert(elements.end(), markers.begin(), markers.end());
}

void
FloorDrawing::LabelNodes(Plot& plot, bool overMap) const
{
    const size_t relays =
        std::count_if(m_nodes.begin(), m_nodes.end(), [](const Node& node) { return node.relay; });
    LabelLayout labels(m_view, m_paths);
    for (size_t i = 0; i < m_nodes.size(); ++i)
    {
        const Node& node = m_nodes[i];
        if ((node.relay ? relays : m_nodes.size() - relays) <= MAX_LABELS)
        {
            plot.Add("set label " + Plot::Text(node.name) +
                     labels.Place(m_paths[i][0], node.name.size(), node.relay ? 1 : -1) +
                     " front font ',9'" + (overMap ? " boxed" : ""));
        }
    }
}

void
FloorDrawing::Draw(Plot& plot,
                   const std::string& title,
                   const Plot::Rows& map,
                   const std::vector<std::string>& lines) const
{
    plot.Add("unset label\nset title " + Plot::Text(title));
    std::vector<std::string> elements;
    if (!map.empty())
    {
        elements.push_back(DrawMap(plot, map));
    }
    if (!m_zones.empty())
    {
        elements.push_back(plot.AddData("forbidden: x y x y", m_zones) +
                           " using 1:2:1:3:2:4 with boxxyerror fillstyle transparent pattern 4 "
                           "linecolor rgb '#777777' title 'forbidden'");
    }
    DrawWalls(plot, elements);
    elements.insert(elements.end(), lines.begin(), lines.end());
    const bool overMap = !map.empty() || !lines.empty();
    DrawNodes(plot, overMap, elements);
    LabelNodes(plot, overMap);
    plot.Draw(elements);
}

} // namespace ns3::uwb
