// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLOT_H
#define UWB_PLOT_H

#include "ns3/uwb-area.h"
#include "ns3/uwb-output-files.h"
#include "ns3/uwb-table.h"

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** Where a map lies in a picture, and what its cells hold. */
struct MapPanel
{
    Area place; //!< the axes' box as shares of the picture's width and height, minY at the top
    Area floor; //!< the same box in metres
    /** The columns x and y of a cell's centre or a site, then its values by their database names.
     */
    std::shared_ptr<const Table> cells;
    double cellXM; //!< a cell's side; 0 for scattered sites
    double cellYM; //!< likewise
};

/** A plot as it was drawn. */
struct Picture
{
    std::string svg;
    std::string png; //!< its bytes
    int widthPx;
    int heightPx;
    std::vector<MapPanel> maps;
};

/** Panels that share a key, and their data, for gnuplot. They are laid out wide and narrow. */
class Plot
{
  public:
    using Rows = std::vector<std::vector<double>>; //!< a NaN is a missing value

    /** An axis, or a scale of colours. */
    struct Axis
    {
        std::string label;
        double low = 0; //!< at the left or the bottom
        double high = 1;
        bool logarithmic = false;
        bool whole = false;               //!< whether it counts
        std::vector<std::string> names{}; //!< of the rows 0, 1, ... of a y axis, in place of tics

        /** Widens it to hold a value, unless that is not finite. */
        void Include(double value);

        /** Likewise for some columns of all rows. */
        void Include(const Rows& rows, std::initializer_list<size_t> columns);

        /** Adds a share of its span at either end. */
        void Widen(double share);

        /** Widens a logarithmic one to powers of ten. */
        void WidenToDecades();
    };

    /** An element of a plot command. Those of a panel that share a title share its sample. */
    struct Item
    {
        std::string how;     //!< in gnuplot's words, where px is the x that a pixel spans
        std::string title{}; //!< any text; empty to stay out of the key
        int rank = 0;        //!< lower ones come first in the key
    };

    /** A text for a place on a floor, which is left out if there is no room beside that. */
    struct Label
    {
        std::string text;
        double x;
        double y;
        double radiusPx;     //!< of the mark there
        std::string colour;  //!< as Colour()
        bool urgent = false; //!< whether it may stand off on a line, or even hide marks
        bool dotted = false; //!< whether it brings a dot for its mark
    };

    /** One pair of axes. */
    struct Panel
    {
        std::string title;
        Axis x;
        Axis y;
        std::vector<Item> items{};
        int heightPx = 380; //!< 0 for a floor, whose axes have the same scale
        std::optional<Axis>
            scale{}; //!< of colours, the same in all panels; without a label it has no bar
        std::string palette{};         //!< its colours, as gnuplot defines them
        std::vector<Label> labels{};   //!< those that come first get room first
        Rows marks{};                  //!< x, y and a radius in pixels, which labels keep off
        Rows strokes{};                //!< both ends of the lines that labels had better avoid
        bool busy = false;             //!< whether all labels need a backing
        std::optional<MapPanel> map{}; //!< but for its place
    };

    /** \param name of its files, without an ending \param caption see GetCaption() \param columns
     * of panels, where it is wide */
    Plot(std::string name, std::string caption, size_t columns = 1);

    /** \return the colour of a series, from a set that colour-blind readers can tell apart */
    static std::string Colour(size_t series);

    /** \return the colour and the dashes of a series */
    static std::string Line(size_t series);

    /** \return the marker of a series */
    static std::string Marker(size_t series, double pointSize = 1);

    /** \return both */
    static std::string Style(size_t series, double pointSize = 1);

    static constexpr size_t TINT_COUNT = 14; //!< after which Tint() repeats itself

    /** \return the quoted colour of an area, from a longer set for colour-blind readers */
    static std::string Tint(size_t series);

    /** \return the item that shades a series between the third and the fourth column of its data */
    static Item Band(const std::string& data, size_t series);

    /** \return the name of its files, without an ending */
    const std::string& GetName() const
    {
        return m_name;
    }

    /** \return a sentence or two of plain text: what it shows, and how to read it */
    const std::string& GetCaption() const
    {
        return m_caption;
    }

    /** Notes that it is of one point of a sweep, or of one more. Otherwise it is of all. */
    void AddPoint(size_t point)
    {
        m_points.insert(point);
    }

    /** \return whether it is of a point */
    bool Shows(size_t point) const
    {
        return m_points.empty() || m_points.count(point) > 0;
    }

    /** Adds a panel after the others. */
    void Add(Panel panel);

    /** Adds a block to the data file. \param columns its heading \return how an item names it */
    std::string AddData(const std::string& columns, const Rows& rows);

    /** Writes NAME.gp and NAME.dat, and has gnuplot draw NAME.png, NAME.svg and perhaps NAME.pdf,
     * which is narrow, for a paper's column. */
    Picture Save(OutputFiles& files, bool pdf) const;

    /** \return it for a phone, with its panels in one column: an SVG alone, which is not published
     */
    Picture DrawNarrow(OutputFiles& files) const;

  private:
    std::string m_name;
    std::string m_caption;
    size_t m_columns;
    std::set<size_t> m_points;
    std::vector<Panel> m_panels;
    std::string m_data;
    int m_blocks = 0;
};

} // namespace ns3::uwb

#endif // UWB_PLOT_H
