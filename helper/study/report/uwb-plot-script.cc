// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plot-layout.h"
#include "uwb-plot-text.h"

#include "ns3/uwb-text.h"

#include <boost/algorithm/string/replace.hpp>

namespace ns3::uwb
{

namespace
{

/** In a PDF, the narrow layout is a column of 3.5 inches with letters of 8 points. The scales make
 * letters, lines and marks as large for each terminal. */
constexpr const char* PLOT_PREAMBLE =
    R"(# 'gnuplot NAME.gp' draws the PNG; with '-e svg=1' before the name, the SVG; with '-e pdf=1', the PDF.
# The PDF fits a paper's column, and with '-e narrow=0' both columns. '-e narrow=1' makes the others narrow.
if (!exists('svg')) { svg = 0 }
if (!exists('pdf')) { pdf = 0 }
if (!exists('narrow')) { narrow = pdf }
width = WIDTH
height = HEIGHT
# Places in pixels from the top left corner.
X(pixels) = 1.0 * pixels / width
Y(pixels) = 1 - 1.0 * pixels / height
# An SVG's marks have an outline, which makes them larger.
mark = svg ? 0.8 : 1
set encoding utf8
if (svg) {
    set terminal svg size width,height noenhanced background 'white' font 'sans-serif,14'
    set output 'NAME.svg'
} else { if (pdf) {
    set terminal pdfcairo size width/125.7,height/125.7 noenhanced font 'sans-serif,14' fontscale 0.43 linewidth 1.1 pointscale 0.8
    set output 'NAME.pdf'
} else {
    set terminal pngcairo size width,height noenhanced background 'white' font 'sans-serif,14' fontscale 0.75 pointscale 1.4
    set output 'NAME.png'
} }
set grid linetype 1 linecolor rgb '#e4e4e4'
set tics scale 0.7,0.35
set key Left reverse samplen 2
set style textbox opaque noborder margins 0.3,0.3
set errorbars 0.7
set clip two
set multiplot
)";

/** \return an expression with the value for each layout */
std::string
ChooseByLayout(const std::string& wide, const std::string& narrow)
{
    return wide == narrow ? wide : "(narrow ? " + narrow + " : " + wide + ")";
}

std::string
SpellPx(double px)
{
    return FormatSignificant(px, 6);
}

std::string
SpellScreen(double x, double y)
{
    return "screen X(" + SpellPx(x) + "),Y(" + SpellPx(y) + ")";
}

std::string
SetAxisRange(const std::string& name, const Plot::Axis& axis)
{
    return std::string(axis.logarithmic ? "set" : "unset") + " logscale " + name + "\nset " + name +
           "range [" + FormatSignificant(axis.low, 12) + ":" + FormatSignificant(axis.high, 12) +
           "]\n";
}

void
ListFloorLabels(const Plot::Panel& panel,
                const PlotLayout::Frame& frame,
                std::vector<std::string>& commands)
{
    for (const PlotLayout::Name& name : frame.names)
    {
        const Plot::Label& label = panel.labels[name.label];
        const Area& box = name.box;
        // It is held at the end by its mark, as the width of the text depends on the font.
        const double x = (box.minX + box.maxX - name.side * (box.maxX - box.minX - 4)) / 2;
        const char* held = name.side == 0 ? " center" : name.side > 0 ? " left" : " right";
        commands.push_back("set label " + QuoteForGnuplot({name.text}) + " at " +
                           SpellScreen(std::round(x), std::round((box.minY + box.maxY) / 2)) +
                           held + " front font '," + FormatNumber(PLOT_SMALL_FONT_PX) +
                           "' textcolor " + label.colour + (name.backed ? " boxed" : ""));
        if (label.dotted)
        {
            commands.push_back(
                "set label '' at " + FormatNumber(label.x) + "," + FormatNumber(label.y) +
                " front point pointtype 7 pointsize 0.6*mark linecolor " + label.colour);
        }
        if (name.led)
        {
            const double scale = (frame.box.maxX - frame.box.minX) / (panel.x.high - panel.x.low);
            const Point mark{frame.box.minX + scale * (label.x - panel.x.low),
                             frame.box.maxY - scale * (label.y - panel.y.low),
                             0};
            const Point end = box.Clamp(mark);
            const double share = label.radiusPx / std::hypot(end[0] - mark[0], end[1] - mark[1]);
            commands.push_back("set arrow from " +
                               SpellScreen(mark[0] + share * (end[0] - mark[0]),
                                           mark[1] + share * (end[1] - mark[1])) +
                               " to " + SpellScreen(end[0], end[1]) +
                               " nohead front linewidth 0.7 linecolor " + label.colour);
        }
    }
}

/** \return the commands that depend on the layout, which may come in any order */
std::vector<std::string>
ListFrameCommands(const Plot::Panel& panel, const PlotLayout::Frame& frame)
{
    const Area& box = frame.box;
    std::vector<std::string> commands{
        "set margins at screen X(" + SpellPx(box.minX) + "), at screen X(" + SpellPx(box.maxX) +
            "), at screen Y(" + SpellPx(box.maxY) + "), at screen Y(" + SpellPx(box.minY) + ")",
        "set title " + QuoteForGnuplot(frame.title) + " offset 0,-0.6",
        "set xlabel " + QuoteForGnuplot(frame.xLabel) + " offset 0,0.5",
        "set ylabel " + QuoteForGnuplot(frame.yLabel) + " offset 0.5,0",
        "set xtics " + frame.xTics.setting + " offset 0,0.2",
        "set ytics " + frame.yTics.setting + " offset 0.3,0"};
    if (panel.heightPx == 0)
    {
        commands.push_back(
            "px = " + FormatSignificant((panel.x.high - panel.x.low) / (box.maxX - box.minX), 4));
    }
    // Not as tics, whose text gnuplot takes for a format and cuts short.
    for (size_t row = 0; row < frame.rowNames.size(); ++row)
    {
        const PlotLayout::Lines& lines = frame.rowNames[row];
        commands.push_back("set label " + QuoteForGnuplot(lines) + " at graph 0, first " +
                           std::to_string(row) + " right offset -0.8," +
                           (lines.size() > 1 ? "0.5" : "0"));
    }
    ListFloorLabels(panel, frame, commands);
    return commands;
}

/** Adds the commands for what lies outside the frames. */
void
ListOuterCommands(const PlotLayout& layout,
                  const std::optional<Plot::Axis>& scale,
                  bool last,
                  std::vector<std::string>& commands)
{
    if (const Area& bar = layout.bar; scale && !scale->label.empty())
    {
        commands.push_back("set colorbox horizontal user origin " +
                           SpellScreen(bar.minX, bar.maxY) + " size screen X(" +
                           SpellPx(bar.maxX - bar.minX) + "),1-Y(" + SpellPx(bar.maxY - bar.minY) +
                           ")");
        commands.push_back("set cbtics " + layout.barTics.setting + " offset 0,0.4");
        commands.push_back("set label " + QuoteForGnuplot({scale->label}) + " at " +
                           SpellScreen((bar.minX + bar.maxX) / 2, bar.maxY + 40) + " center");
    }
    if (last && layout.rest)
    {
        commands.push_back("set label " + QuoteForGnuplot(layout.rest->lines) + " at " +
                           SpellScreen(layout.rest->x, layout.rest->y));
    }
}

/** \return the commands of both layouts: first those that they share, and then a choice */
std::string
MergeLayouts(const std::vector<std::string>& wide, const std::vector<std::string>& narrow)
{
    const std::set<std::string> ofWide(wide.begin(), wide.end());
    const std::set<std::string> ofNarrow(narrow.begin(), narrow.end());
    std::string shared;
    std::string onlyWide;
    std::string onlyNarrow;
    for (const std::string& command : wide)
    {
        const bool both = ofNarrow.count(command) > 0;
        (both ? shared : onlyWide) += (both ? "" : "    ") + command + "\n";
    }
    for (const std::string& command : narrow)
    {
        onlyNarrow += ofWide.count(command) > 0 ? "" : "    " + command + "\n";
    }
    return onlyWide.empty() && onlyNarrow.empty()
               ? shared
               : shared + "if (narrow) {\n" + onlyNarrow + "} else {\n" + onlyWide + "}\n";
}

/** \param untold the entries of the key that no panel has drawn yet, by their titles */
std::string
WritePlotCommand(const Plot::Panel& panel,
                 const PlotLayout& wide,
                 const PlotLayout& narrow,
                 std::map<std::string, size_t>& untold)
{
    std::vector<std::string> elements;
    std::set<std::string> told;
    for (const Plot::Item& item : panel.items)
    {
        const auto found = untold.find(item.title);
        if (found == untold.end())
        {
            elements.push_back(item.how + " notitle");
            continue;
        }
        const PlotLayout::Entry& a = wide.key[found->second];
        const PlotLayout::Entry& b = narrow.key[found->second];
        const std::string text =
            told.insert(item.title).second
                ? ChooseByLayout(QuoteForGnuplot(a.lines), QuoteForGnuplot(b.lines))
                : "' '";
        elements.push_back(item.how + " \\\n         title " + text + " at screen X(" +
                           ChooseByLayout(SpellPx(a.x), SpellPx(b.x)) + "),Y(" +
                           ChooseByLayout(SpellPx(a.y), SpellPx(b.y)) + ")");
    }
    for (const std::string& title : told)
    {
        untold.erase(title);
    }
    return "plot " + (elements.empty() ? "NaN notitle" : Join(elements, ", \\\n     ")) + "\n";
}

} // namespace

std::string
WritePlotScript(const std::string& name,
                const std::vector<Plot::Panel>& panels,
                const PlotLayout& wide,
                const PlotLayout& narrow)
{
    std::string script = PLOT_PREAMBLE;
    boost::replace_all(script,
                       "WIDTH",
                       ChooseByLayout(SpellPx(wide.widthPx), SpellPx(narrow.widthPx)));
    boost::replace_all(script,
                       "HEIGHT",
                       ChooseByLayout(SpellPx(wide.heightPx), SpellPx(narrow.heightPx)));
    boost::replace_all(script, "NAME", name);
    std::map<std::string, size_t> untold;
    for (size_t i = 0; i < wide.key.size(); ++i)
    {
        untold[wide.key[i].title] = i;
    }
    bool barred = false;
    for (size_t i = 0; i < panels.size(); ++i)
    {
        const Plot::Panel& panel = panels[i];
        script += "\nunset label\nunset arrow\nunset colorbox\n" + SetAxisRange("x", panel.x) +
                  SetAxisRange("y", panel.y);
        if (!panel.palette.empty())
        {
            script += "set palette defined (" + panel.palette + ")\n";
        }
        if (panel.scale)
        {
            script += SetAxisRange("cb", *panel.scale);
        }
        const auto list = [&](const PlotLayout& layout) {
            std::vector<std::string> commands = ListFrameCommands(panel, layout.frames[i]);
            ListOuterCommands(layout,
                              barred ? std::nullopt : panel.scale,
                              i + 1 == panels.size(),
                              commands);
            return commands;
        };
        script += MergeLayouts(list(wide), list(narrow));
        script += WritePlotCommand(panel, wide, narrow, untold);
        barred = barred || panel.scale;
    }
    return script + "unset multiplot\n";
}

} // namespace ns3::uwb
