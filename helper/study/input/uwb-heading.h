// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_HEADING_H
#define UWB_HEADING_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::uwb
{

/** What a column of numbers measures. */
enum class Quantity
{
    NONE,
    LENGTH,
    TIME,
    FREQUENCY
};

/** \return a unit such as "mm" in metres, seconds or hertz; nothing if it is not of the quantity */
std::optional<double> FindUnit(const std::string& unit, Quantity quantity);

/** \return a number times its unit, so that 4100 mm is the same number as 4.1 m */
double ApplyUnit(double number, double unit);

/** \return the words of a name such as "posX" or "A-WALL", in lower case */
std::vector<std::string> SplitName(std::string_view name);

/** \return whether a word is among some, which have spaces between them */
bool IsAmong(std::string_view word, std::string_view words);

/** The heading of a column, as a tool or a person writes it: "time (ms)", "posX", "x/cm". */
struct Heading
{
    explicit Heading(std::string given);

    /** \return its words, without a last one that is a unit of the quantity */
    std::vector<std::string> GetWords(Quantity quantity) const;

    /** \return its unit, as FindUnit() does; nothing if it has none \throw InputError if it states
     * one that is not of the quantity */
    std::optional<double> GetUnit(Quantity quantity) const;

    std::string text;
    std::vector<std::string> words;
    std::string unit; //!< in brackets or in a row of its own; else empty
};

/** \throw InputError if one of some lengths has no unit, and another one that is not the metre */
void CheckLengthUnits(const std::vector<Heading>& headings);

} // namespace ns3::uwb

#endif // UWB_HEADING_H
