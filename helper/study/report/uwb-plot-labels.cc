// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plot-layout.h"
#include "uwb-plot-text.h"

#include <array>

namespace ns3::uwb
{

namespace
{

constexpr double LABEL_HEIGHT_PX = 16;
constexpr double MAX_LABELLED_SHARE = 0.07; //!< of a floor; beyond it only urgent labels are added
constexpr double MARK_COST = 1000;          //!< of hiding a mark, against 1 for a bit of a line

/** What is drawn in a box already, in squares of a few pixels. */
class InkRaster
{
  public:
    enum Ink : uint8_t
    {
        BLANK,
        STROKE,
        MARK,
        TEXT
    };

    explicit InkRaster(const Area& box)
        : m_box(box),
          m_columns(Count(box.maxX - box.minX) + 1),
          m_rows(Count(box.maxY - box.minY) + 1),
          m_squares(m_columns * m_rows, BLANK)
    {
    }

    void Fill(const Area& area, Ink ink)
    {
        Visit(area, [&](size_t square) { m_squares[square] = std::max(m_squares[square], ink); });
    }

    void Stroke(double x1, double y1, double x2, double y2, Ink ink)
    {
        const size_t steps = Count(std::hypot(x2 - x1, y2 - y1)) + 1;
        for (size_t step = 0; step <= steps; ++step)
        {
            const double share = static_cast<double>(step) / static_cast<double>(steps);
            const double x = x1 + share * (x2 - x1);
            const double y = y1 + share * (y2 - y1);
            Fill({x, y, x, y}, ink);
        }
    }

    /** \return the x nearest to another that has so much of the box on either side */
    double Confine(double x, double halfPx) const
    {
        return std::max(std::min(x, m_box.maxX - halfPx - 3), m_box.minX + halfPx + 3);
    }

    /** \return how bad it is to cover an area; infinite where that cannot be */
    double GetCost(const Area& area) const
    {
        if (!m_box.Holds({area.minX - 2, area.minY - 2, 0}) ||
            !m_box.Holds({area.maxX + 2, area.maxY + 2, 0}))
        {
            return HUGE_VAL;
        }
        constexpr std::array COSTS{0.0, 1.0, MARK_COST, HUGE_VAL};
        double cost = 0;
        Visit(area, [&](size_t square) { cost += COSTS.at(m_squares[square]); });
        return cost;
    }

  private:
    static size_t Count(double px)
    {
        constexpr double SQUARE_PX = 2;
        return static_cast<size_t>(std::max(px, 0.0) / SQUARE_PX);
    }

    template <class Function>
    void Visit(const Area& area, Function function) const
    {
        const size_t lastRow = std::min(Count(area.maxY - m_box.minY), m_rows - 1);
        const size_t lastColumn = std::min(Count(area.maxX - m_box.minX), m_columns - 1);
        for (size_t row = Count(area.minY - m_box.minY); row <= lastRow; ++row)
        {
            for (size_t column = Count(area.minX - m_box.minX); column <= lastColumn; ++column)
            {
                function(row * m_columns + column);
            }
        }
    }

    Area m_box;
    size_t m_columns;
    size_t m_rows;
    std::vector<Ink> m_squares;
};

/** \return the best place for a text round its mark at x and y, if it has any */
std::optional<PlotLayout::Name>
FindLabelRoom(const InkRaster& raster,
              const Plot::Label& label,
              const std::string& text,
              double x,
              double y)
{
    constexpr std::array<std::pair<int, int>, 8> SIDES{
        {{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}};
    constexpr double RING_PX = 16;
    constexpr double RING_COST = 30;
    const double halfX = MeasureTextPx(text, PLOT_SMALL_FONT_PX) / 2 + 2;
    const double halfY = LABEL_HEIGHT_PX / 2;
    std::optional<PlotLayout::Name> best;
    double least = label.urgent ? HUGE_VAL : MARK_COST;
    for (int ring = 0; ring < (label.urgent ? 4 : 1); ++ring)
    {
        double reluctance = RING_COST * ring;
        for (const auto& [right, down] : SIDES)
        {
            const double gapPx =
                label.radiusPx + 2 + RING_PX * ring * (right * down == 0 ? 1 : 0.7);
            // A long name above or below its mark slides along, to stay on the floor.
            const double middleX =
                right == 0 ? raster.Confine(x, halfX) : x + right * (gapPx + halfX);
            const double middleY =
                y + down * (right == 0 || ring > 0 ? gapPx + halfY : 0.5 * gapPx + halfY);
            const Area box{middleX - halfX, middleY - halfY, middleX + halfX, middleY + halfY};
            const double cost = raster.GetCost(box);
            reluctance += 0.5;
            if (cost + reluctance < least)
            {
                least = cost + reluctance;
                best = {0, text, box, right, cost > 0, ring > 0};
            }
        }
    }
    return best;
}

} // namespace

std::vector<PlotLayout::Name>
PlacePlotLabels(const Plot::Panel& panel, const Area& box)
{
    if (panel.labels.empty())
    {
        return {};
    }
    const double widthPx = box.maxX - box.minX;
    const double heightPx = box.maxY - box.minY;
    const auto getX = [&](double x) {
        return box.minX + widthPx * (x - panel.x.low) / (panel.x.high - panel.x.low);
    };
    const auto getY = [&](double y) {
        return box.maxY - heightPx * (y - panel.y.low) / (panel.y.high - panel.y.low);
    };
    InkRaster raster(box);
    for (const auto& line : panel.strokes)
    {
        raster.Stroke(getX(line[0]),
                      getY(line[1]),
                      getX(line[2]),
                      getY(line[3]),
                      InkRaster::STROKE);
    }
    for (const auto& mark : panel.marks)
    {
        const double x = getX(mark[0]);
        const double y = getY(mark[1]);
        raster.Fill({x - mark[2], y - mark[2], x + mark[2], y + mark[2]}, InkRaster::MARK);
    }
    std::vector<PlotLayout::Name> names;
    double roomPx2 = MAX_LABELLED_SHARE * widthPx * heightPx;
    for (size_t i = 0; i < panel.labels.size(); ++i)
    {
        const Plot::Label& label = panel.labels[i];
        if (roomPx2 < 0 && !label.urgent)
        {
            continue;
        }
        const double x = getX(label.x);
        const double y = getY(label.y);
        std::optional<PlotLayout::Name> name;
        // A long name is shortened where it has no room, or would leave none for the others.
        const double longestPx = panel.labels.size() <= 8 ? 0.95 * widthPx : 0.3 * widthPx;
        for (const double mostPx : {std::max(longestPx, 80.0), 80.0})
        {
            const std::string text = ElideText(label.text, mostPx, PLOT_SMALL_FONT_PX);
            name = name ? name : FindLabelRoom(raster, label, text, x, y);
        }
        if (!name)
        {
            continue;
        }
        name->label = i;
        name->backed = name->backed || panel.busy;
        const Area& taken = name->box;
        raster.Fill(taken, InkRaster::TEXT);
        if (name->led)
        {
            const Point end = taken.Clamp({x, y, 0});
            raster.Stroke(x, y, end[0], end[1], InkRaster::MARK);
        }
        roomPx2 -= (taken.maxX - taken.minX) * LABEL_HEIGHT_PX;
        names.push_back(*name);
    }
    return names;
}

} // namespace ns3::uwb
