// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TEXT_H
#define UWB_TEXT_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::uwb
{

/** \return the shortest text that reads back as the same number, in any locale */
std::string FormatNumber(double value);

/** \return the number rounded to so many significant digits */
std::string FormatSignificant(double value, int digits);

/** \return the number with so many digits after the point */
std::string FormatFixed(double value, int decimals);

/** \return the finite number that the whole text spells, if it does */
std::optional<double> ParseNumber(std::string_view text);

/** \return the parts with the separator between them */
std::string Join(const std::vector<std::string>& parts, const std::string& separator);

/** \return the trimmed items of a comma-separated list; commas in brackets or quotes stay */
std::vector<std::string> SplitList(const std::string& text);

/** \return the text with a space for each control character */
std::string Printable(std::string text);

/** \return the text in single quotes, cut short and without control characters, for a message */
std::string Quote(const std::string& text);

/** \return the first few of some names in quotes, and how many more there are, for a note */
std::string ListNames(const std::vector<std::string>& names, size_t most = 10);

/** \return "1 node" or "2 nodes", for a noun whose plural takes an s */
std::string SpellCount(size_t count, const std::string& noun);

/** \return the candidate that a mistyped word most likely meant; empty if none is close */
std::string Nearest(const std::string& word, const std::vector<std::string>& candidates);

/** \return "unknown KIND 'word'", with "; the nearest is 'candidate'" if one is close */
std::string DescribeUnknown(const std::string& kind,
                            const std::string& word,
                            const std::vector<std::string>& candidates);

/** \return whether a name has `*`, for any characters, or `?`, for one */
bool HasWildcard(std::string_view name);

/** \return whether a whole name fits a pattern with those wildcards */
bool FitsPattern(std::string_view name, std::string_view pattern);

/** \return a short text that differs for different bytes, within one build */
std::string Digest(std::string_view bytes);

} // namespace ns3::uwb

#endif // UWB_TEXT_H
