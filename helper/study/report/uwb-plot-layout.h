// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLOT_LAYOUT_H
#define UWB_PLOT_LAYOUT_H

#include "uwb-plot.h"

namespace ns3::uwb
{

/**
 * Where the parts of a plot go, in pixels from its top left corner. gnuplot's own layout differs
 * between its terminals, wraps no text, and squeezes the axes to make room for a long key.
 */
struct PlotLayout
{
    using Lines = std::vector<std::string>;

    /** The tics of an axis. */
    struct Tics
    {
        std::string setting; //!< what follows "set xtics"
        double widthPx;      //!< of the widest label
    };

    /** A label that found room. */
    struct Name
    {
        size_t label; //!< which of the panel's
        std::string text;
        Area box;
        int side;    //!< 1 if it starts by its mark, -1 if it ends there, or 0
        bool backed; //!< by white
        bool led;    //!< whether a line joins it to its mark
    };

    /** A panel's part. */
    struct Frame
    {
        Area box; //!< of the axes
        Lines title;
        Lines xLabel;
        Lines yLabel;
        Tics xTics;
        Tics yTics;
        std::vector<Lines> rowNames;
        std::vector<Name> names;
    };

    /** A title in the key. */
    struct Entry
    {
        std::string title;
        Lines lines;
        double x; //!< where they start
        double y; //!< their middle
    };

    /** \return the layout for a screen */
    static PlotLayout Wide(const std::vector<Plot::Panel>& panels, size_t columns);

    /** \return the one for a phone, or a paper's column */
    static PlotLayout Narrow(const std::vector<Plot::Panel>& panels);

    int widthPx = 0;
    int heightPx = 0;
    std::vector<Frame> frames; //!< by panel
    Area bar{};                //!< of the colours
    Tics barTics{};
    std::vector<Entry> key;
    std::optional<Entry> rest; //!< says how many titles the key leaves out
};

/** \return those of a panel's labels that have room in its box, where they hide least */
std::vector<PlotLayout::Name> PlacePlotLabels(const Plot::Panel& panel, const Area& box);

/** \return the gnuplot script that draws the panels in either layout; it quotes all their texts */
std::string WritePlotScript(const std::string& name,
                            const std::vector<Plot::Panel>& panels,
                            const PlotLayout& wide,
                            const PlotLayout& narrow);

} // namespace ns3::uwb

#endif // UWB_PLOT_LAYOUT_H
