// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PLOT_TEXT_H
#define UWB_PLOT_TEXT_H

#include <string>
#include <vector>

namespace ns3::uwb
{

constexpr double PLOT_FONT_PX = 14;       //!< of titles, axes and the key
constexpr double PLOT_SMALL_FONT_PX = 12; //!< of the names on a floor
constexpr double PLOT_LINE_PX = 21;       //!< from one line to the next

/** \return about how wide a text is in DejaVu Sans, the widest of the usual fonts */
double MeasureTextPx(const std::string& text, double fontPx = PLOT_FONT_PX);

/** \return the text, with an ellipsis for its middle if it is too wide */
std::string ElideText(const std::string& text, double widthPx, double fontPx = PLOT_FONT_PX);

/** \return the text as lines of a width, elided if they would be too many; none if it is empty */
std::vector<std::string> WrapText(const std::string& text, double widthPx, size_t maxLines);

/** \return any lines of text as an expression for one gnuplot string, which stays text */
std::string QuoteForGnuplot(const std::vector<std::string>& lines);

/** \return whether a name comes before another, with numbers by their value: up2 before up10 */
bool ComesNaturallyBefore(const std::string& first, const std::string& second);

} // namespace ns3::uwb

#endif // UWB_PLOT_TEXT_H
