// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plot-layout.h"

#include "uwb-plot-text.h"

#include "ns3/uwb-text.h"

#include <array>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr int NARROW_PX = 440;
constexpr int WIDE_PX = 900;
constexpr int TWO_COLUMNS_PX = 1000;
constexpr int LEAST_WIDE_PX = 640;   //!< round a tall floor
constexpr double TALLEST_PX = 560;   //!< of a floor
constexpr double KEY_SAMPLE_PX = 46; //!< with the gaps on its sides
constexpr size_t MAX_KEY_ENTRIES = 60;

double
MeasureLinesPx(const PlotLayout::Lines& lines)
{
    return PLOT_LINE_PX * static_cast<double>(lines.size());
}

std::string
SpellPowerOfTen(int exponent)
{
    constexpr std::array DIGITS{"\u2070",
                                "\u00B9",
                                "\u00B2",
                                "\u00B3",
                                "\u2074",
                                "\u2075",
                                "\u2076",
                                "\u2077",
                                "\u2078",
                                "\u2079"};
    std::string text = "10";
    for (const char digit : std::to_string(exponent))
    {
        text += digit == '-' ? "\u207B" : DIGITS.at(digit - '0');
    }
    return text;
}

/** \param gapPx the least from one label to the next */
PlotLayout::Tics
ChooseLogarithmicTics(const Plot::Axis& axis, double lengthPx, double gapPx)
{
    const double decadePx = lengthPx / std::log10(axis.high / axis.low);
    const auto stride = static_cast<int>(std::ceil(gapPx / decadePx));
    const bool plain = axis.low >= 0.999e-3 && axis.high <= 1.001e5 && axis.high > 1.001;
    const bool fine = plain && decadePx * std::log10(2) > 1.2 * gapPx;
    std::vector<std::string> tics;
    double widthPx = 0;
    for (auto exponent = static_cast<int>(std::floor(std::log10(axis.low)));
         exponent <= std::log10(axis.high) + 1e-9;
         ++exponent)
    {
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit)
        {
            const std::string at = std::to_string(digit) + "e" + std::to_string(exponent);
            if (digit == 1 ? exponent % stride != 0 : !fine || (digit != 2 && digit != 5))
            {
                tics.push_back("'' " + at + " 1");
                continue;
            }
            const std::string label =
                plain ? FormatFixed(digit * std::pow(10, exponent), std::max(-exponent, 0))
                      : SpellPowerOfTen(exponent);
            widthPx = std::max(widthPx, MeasureTextPx(label));
            tics.push_back("'" + label + "' " + at);
        }
    }
    return {"(" + Join(tics, ", ") + ")", widthPx};
}

/** \return round tics, whose labels keep apart \param leastPx from one to the next */
PlotLayout::Tics
ChooseTics(const Plot::Axis& axis, double lengthPx, double leastPx, bool across)
{
    if (!axis.names.empty())
    {
        return {"1 format '' scale 0", 0};
    }
    if (axis.logarithmic)
    {
        return ChooseLogarithmicTics(axis, lengthPx, across ? 55 : 28);
    }
    const double unitPx = lengthPx / std::abs(axis.high - axis.low);
    const double least = std::max(leastPx / unitPx, axis.whole ? 1.0 : 0.0);
    for (auto exponent = static_cast<int>(std::floor(std::log10(least)));; ++exponent)
    {
        for (const int digit : {1, 2, 5})
        {
            const double step = digit * std::pow(10, exponent);
            const int decimals = std::max(-exponent, 0);
            const double widthPx =
                std::max(MeasureTextPx(FormatFixed(std::ceil(axis.low / step) * step, decimals)),
                         MeasureTextPx(FormatFixed(std::floor(axis.high / step) * step, decimals)));
            if (!(step < least * 0.999 || (across && step * unitPx < widthPx + 14)))
            {
                return {FormatSignificant(step, 1) + " format '%." + std::to_string(decimals) +
                            "f' scale 0.7",
                        widthPx};
            }
        }
    }
}

/** The room of a panel's frame, on either side of its box. */
struct SideMargins
{
    double leftPx;
    double rightPx;
};

/** Gives a frame its box, with the top left corner at 0, and all that depends on the box's size. */
void
FitFrame(const Plot::Panel& panel, double widthPx, bool narrow, PlotLayout::Frame& frame)
{
    double heightPx = panel.heightPx;
    const bool floor = panel.heightPx == 0;
    if (floor)
    {
        const double aspect = (panel.y.high - panel.y.low) / (panel.x.high - panel.x.low);
        widthPx = std::min(widthPx, TALLEST_PX / aspect);
        heightPx = widthPx * aspect;
    }
    else if (narrow && panel.y.names.empty())
    {
        heightPx = std::min(heightPx, std::max(0.7 * heightPx, 160.0));
    }
    frame.box = {0, 0, widthPx, heightPx};
    frame.xTics = ChooseTics(panel.x, widthPx, floor || narrow ? 42 : 60, true);
    frame.yTics = ChooseTics(panel.y, heightPx, floor ? 42 : 30, false);
    frame.xLabel = WrapText(panel.x.label, std::max(widthPx + 20, 100.0), 2);
    frame.yLabel = WrapText(panel.y.label, std::max(heightPx + 40, 100.0), 2);
}

/** Widens the margins for a panel's tics and labels, and breaks the names of its rows. */
void
WidenMargins(const Plot::Panel& panel,
             double cellPx,
             PlotLayout::Frame& frame,
             SideMargins& margins)
{
    // In an SVG, gnuplot takes each letter of a tic for a tenth wider than a digit is.
    double leftPx = 1.15 * frame.yTics.widthPx + MeasureLinesPx(frame.yLabel) + 30;
    frame.rowNames.clear();
    for (const std::string& name : panel.y.names)
    {
        const double pitchPx = frame.box.maxY / static_cast<double>(panel.y.names.size());
        frame.rowNames.push_back(WrapText(name, 0.36 * cellPx, pitchPx >= 40 ? 2 : 1));
        for (const std::string& line : frame.rowNames.back())
        {
            leftPx = std::max(leftPx, MeasureTextPx(line) + 18);
        }
    }
    margins = {std::max(margins.leftPx, std::ceil(leftPx)),
               std::max(margins.rightPx, std::ceil(frame.xTics.widthPx / 2) + 6)};
}

/** \return the titles of the items, each once */
std::vector<std::string>
ListKeyTitles(const std::vector<Plot::Panel>& panels)
{
    std::vector<const Plot::Item*> items;
    std::set<std::string> seen{""};
    for (const Plot::Panel& panel : panels)
    {
        for (const Plot::Item& item : panel.items)
        {
            if (seen.insert(item.title).second)
            {
                items.push_back(&item);
            }
        }
    }
    std::stable_sort(items.begin(), items.end(), [](const auto* a, const auto* b) {
        return a->rank < b->rank;
    });
    std::vector<std::string> titles;
    titles.reserve(items.size());
    for (const Plot::Item* item : items)
    {
        titles.push_back(item->title);
    }
    return titles;
}

/** \return the widths of the columns, when entries of these widths fill the fewest rows evenly */
std::vector<double>
FitKeyColumns(const std::vector<double>& widthsPx, double roomPx)
{
    for (size_t rows = 1;; ++rows)
    {
        std::vector<double> columnsPx((widthsPx.size() + rows - 1) / rows);
        for (size_t i = 0; i < widthsPx.size(); ++i)
        {
            double& columnPx = columnsPx[i % columnsPx.size()];
            columnPx = std::max(columnPx, widthsPx[i]);
        }
        if (columnsPx.size() <= 1 ||
            std::accumulate(columnsPx.begin(), columnsPx.end(), 0.0) <= roomPx)
        {
            return columnsPx;
        }
    }
}

/** Sets the key out below a height. \return the height below it */
double
LayKeyOut(std::vector<std::string> titles, double topPx, PlotLayout& layout)
{
    const bool cut = titles.size() > MAX_KEY_ENTRIES;
    if (cut)
    {
        const size_t more = titles.size() - (MAX_KEY_ENTRIES - 1);
        titles.resize(MAX_KEY_ENTRIES);
        titles.back() = "and " + std::to_string(more) + " more";
    }
    const double roomPx = layout.widthPx - 12;
    std::vector<double> widthsPx;
    for (const std::string& title : titles)
    {
        layout.key.push_back({title, WrapText(title, roomPx - KEY_SAMPLE_PX - 8, 4), 0, 0});
        double& widthPx = widthsPx.emplace_back();
        for (const std::string& line : layout.key.back().lines)
        {
            widthPx = std::max(widthPx, KEY_SAMPLE_PX + MeasureTextPx(line) + 8);
        }
    }
    const std::vector<double> columnsPx = FitKeyColumns(widthsPx, roomPx);
    for (size_t first = 0; first < titles.size(); first += columnsPx.size())
    {
        double x = (layout.widthPx - std::accumulate(columnsPx.begin(), columnsPx.end(), 0.0)) / 2;
        double rowPx = 0;
        for (size_t i = first; i < std::min(first + columnsPx.size(), titles.size()); ++i)
        {
            layout.key[i].x = std::round(x + KEY_SAMPLE_PX);
            layout.key[i].y = std::round(topPx + 2 + MeasureLinesPx(layout.key[i].lines) / 2);
            x += columnsPx[i - first];
            rowPx = std::max(rowPx, MeasureLinesPx(layout.key[i].lines) + 2);
        }
        topPx += rowPx;
    }
    if (cut)
    {
        layout.rest = layout.key.back();
        layout.key.pop_back();
    }
    return topPx;
}

/** Moves a row of frames to their places below a height. \return the height below them */
double
LayRowOut(const std::vector<Plot::Panel>& panels,
          size_t first,
          size_t columns,
          const SideMargins& margins,
          double topPx,
          PlotLayout& layout)
{
    const size_t end = std::min(first + columns, panels.size());
    const double cellPx = layout.widthPx / static_cast<double>(columns);
    const double middlePx = (cellPx + margins.leftPx - margins.rightPx) / 2;
    double titlePx = 0;
    for (size_t i = first; i < end; ++i)
    {
        layout.frames[i].title = WrapText(panels[i].title, 2 * (cellPx - middlePx) - 8, 4);
        titlePx = std::max(titlePx, MeasureLinesPx(layout.frames[i].title));
    }
    topPx += titlePx + 14;
    double bottomPx = topPx;
    for (size_t i = first; i < end; ++i)
    {
        PlotLayout::Frame& frame = layout.frames[i];
        const double leftPx =
            std::round(cellPx * static_cast<double>(i - first) + middlePx - frame.box.maxX / 2);
        frame.box = {leftPx, topPx, leftPx + frame.box.maxX, topPx + frame.box.maxY};
        frame.names = PlacePlotLabels(panels[i], frame.box);
        bottomPx =
            std::max(bottomPx, std::ceil(frame.box.maxY) + 34 + MeasureLinesPx(frame.xLabel));
    }
    return bottomPx;
}

PlotLayout
LayPlotOut(const std::vector<Plot::Panel>& panels, size_t columns, int widthPx)
{
    PlotLayout layout;
    layout.frames.resize(panels.size());
    const bool narrow = widthPx == NARROW_PX;
    const double cellPx = widthPx / static_cast<double>(columns);
    // The margins follow from the tics, and those from what the margins leave.
    SideMargins margins{40, 18};
    double usedPx = 0;
    for (int pass = 0; pass < 3; ++pass)
    {
        const double boxPx = cellPx - margins.leftPx - margins.rightPx;
        usedPx = 0;
        for (size_t i = 0; i < panels.size(); ++i)
        {
            FitFrame(panels[i], boxPx, narrow, layout.frames[i]);
            WidenMargins(panels[i], cellPx, layout.frames[i], margins);
            usedPx = std::max(usedPx, layout.frames[i].box.maxX + margins.leftPx + margins.rightPx);
        }
    }
    layout.widthPx = std::clamp(static_cast<int>(std::ceil(usedPx) * static_cast<double>(columns)),
                                std::min(LEAST_WIDE_PX, widthPx),
                                widthPx);

    std::vector<size_t> coloured;
    for (size_t i = 0; i < panels.size(); ++i)
    {
        if (const auto& scale = panels[i].scale; scale && !scale->label.empty())
        {
            coloured.push_back(i);
        }
    }
    double topPx = 2;
    for (size_t first = 0; first < panels.size(); first += columns)
    {
        topPx = LayRowOut(panels, first, columns, margins, topPx, layout);
        if (coloured.empty() || coloured.back() / columns != first / columns)
        {
            continue;
        }
        // The bar goes below the last of the panels that it explains.
        const Area& last = layout.frames[coloured.back()].box;
        const double middlePx = columns > 1 && coloured.size() > 1
                                    ? (layout.widthPx + margins.leftPx - margins.rightPx) / 2
                                    : (last.minX + last.maxX) / 2;
        const double halfPx = std::min(200.0, layout.widthPx - middlePx - 30);
        layout.bar = {std::round(middlePx - halfPx),
                      topPx + 6,
                      std::round(middlePx + halfPx),
                      topPx + 20};
        layout.barTics =
            ChooseTics(panels[coloured.back()].scale.value_or(Plot::Axis()), 2 * halfPx, 50, true);
        topPx += 78;
    }
    layout.heightPx = static_cast<int>(LayKeyOut(ListKeyTitles(panels), topPx + 2, layout)) + 6;
    return layout;
}

} // namespace

PlotLayout
PlotLayout::Wide(const std::vector<Plot::Panel>& panels, size_t columns)
{
    columns = std::clamp<size_t>(panels.size(), 1, columns);
    return LayPlotOut(panels, columns, columns > 1 ? TWO_COLUMNS_PX : WIDE_PX);
}

PlotLayout
PlotLayout::Narrow(const std::vector<Plot::Panel>& panels)
{
    return LayPlotOut(panels, 1, NARROW_PX);
}

} // namespace ns3::uwb
