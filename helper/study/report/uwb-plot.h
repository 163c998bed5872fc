// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLOT_H
#define UWB_PLOT_H

#include "ns3/uwb-output-files.h"

#include <filesystem>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** A gnuplot script with its data. Users' text gets into it only through Text(). */
class Plot
{
  public:
    using Rows = std::vector<std::vector<double>>; //!< a NaN is a missing value

    /** \param name of its files, without an ending \param widthPx the picture's \param heightPx
     * likewise */
    Plot(std::string name, int widthPx, int heightPx);

    /** \return any text as a gnuplot string that stays text */
    static std::string Text(const std::string& text);

    /** \return the colour of a series, from a set that colour-blind readers can tell apart */
    static std::string Colour(size_t series);

    /** \return the colour, the dashes and the marker of a series */
    static std::string Style(size_t series);

    /** \return the quoted colour of an area, from a longer set for colour-blind readers */
    static std::string Tint(size_t series);

    /** \return the element that shades a series between the third and the fourth column of its data
     */
    static std::string Band(const std::string& data, size_t series);

    /** Lays the plot commands that follow out as panels. */
    void SetPanels(int rows, int columns);

    /** Adds a line to the script. */
    void Add(const std::string& command);

    /** Adds a plot command with these elements. */
    void Draw(const std::vector<std::string>& elements);

    /** Adds a block to the data file. \param columns its heading \return how a plot command names
     * it */
    std::string AddData(const std::string& columns, const Rows& rows);

    /** Writes NAME.gp and NAME.dat, and has gnuplot draw NAME.png, NAME.svg and perhaps NAME.pdf.
     * \return the SVG */
    std::filesystem::path Save(OutputFiles& files, bool pdf) const;

  private:
    std::string m_name;
    std::string m_script;
    std::string m_data;
    int m_blocks = 0;
    bool m_panelled = false;
};

} // namespace ns3::uwb

#endif // UWB_PLOT_H
