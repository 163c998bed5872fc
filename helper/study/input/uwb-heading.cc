// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-heading.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>

#include <array>
#include <cmath>

namespace ns3::uwb
{

namespace
{

struct KnownUnit
{
    Quantity quantity;
    double size;
    const char* names; //!< in the singular
};

constexpr std::array KNOWN_UNITS{
    KnownUnit{Quantity::LENGTH, 1e-3, "mm millimeter millimetre"},
    KnownUnit{Quantity::LENGTH, 1e-2, "cm centimeter centimetre"},
    KnownUnit{Quantity::LENGTH, 0.1, "dm"},
    KnownUnit{Quantity::LENGTH, 1, "m meter metre"},
    KnownUnit{Quantity::LENGTH, 1e3, "km kilometer kilometre"},
    KnownUnit{Quantity::LENGTH, 0.0254, "in inch inches"},
    KnownUnit{Quantity::LENGTH, 0.3048, "ft foot feet"},
    KnownUnit{Quantity::TIME, 1e-12, "ps picosecond"},
    KnownUnit{Quantity::TIME, 1e-9, "ns nsec nano nanosec nanosecond"},
    KnownUnit{Quantity::TIME, 1e-6, "us \u00b5s \u03bcs usec micro microsec microsecond"},
    KnownUnit{Quantity::TIME, 1e-3, "ms msec milli millisec millisecond"},
    KnownUnit{Quantity::TIME, 1, "s sec second"},
    KnownUnit{Quantity::TIME, 60, "min minute"},
    KnownUnit{Quantity::TIME, 3600, "h hr hour"},
    KnownUnit{Quantity::FREQUENCY, 1, "hz"},
    KnownUnit{Quantity::FREQUENCY, 1e6, "mhz"},
    KnownUnit{Quantity::FREQUENCY, 1e9, "ghz"}};

/** \return which of several words is a unit: the last, or any that could hardly be another word */
std::optional<size_t>
FindUnitWord(const std::vector<std::string>& words, Quantity quantity)
{
    for (size_t i = words.size(); words.size() > 1 && i-- > 0;)
    {
        if (FindUnit(words[i], quantity) &&
            (i + 1 == words.size() || !IsAmong(words[i], "m s h in min us foot")))
        {
            return i;
        }
    }
    return std::nullopt;
}

} // namespace

bool
IsAmong(std::string_view word, std::string_view words)
{
    for (size_t start = 0, end = 0; start < words.size(); start = end + 1)
    {
        end = std::min(words.find(' ', start), words.size());
        if (words.substr(start, end - start) == word)
        {
            return true;
        }
    }
    return false;
}

std::optional<double>
FindUnit(const std::string& unit, Quantity quantity)
{
    const std::string name = boost::to_lower_copy(unit, std::locale::classic());
    const bool plural = name.size() > 3 && name.back() == 's';
    for (const KnownUnit& known : KNOWN_UNITS)
    {
        if (known.quantity == quantity &&
            (IsAmong(name, known.names) ||
             (plural && IsAmong(name.substr(0, name.size() - 1), known.names))))
        {
            return known.size;
        }
    }
    return std::nullopt;
}

double
ApplyUnit(double number, double unit)
{
    const double parts = std::round(1 / unit);
    return 1 / parts == unit ? number / parts : number * unit;
}

std::vector<std::string>
SplitName(std::string_view name)
{
    const std::locale& plain = std::locale::classic();
    std::vector<std::string> words;
    char last = ' ';
    const auto belongs = [&](char letter) {
        return std::isalnum(letter, plain) || (letter & 0x80);
    };
    for (const char letter : name)
    {
        if (belongs(letter))
        {
            if (!belongs(last) || (std::islower(last, plain) && std::isupper(letter, plain) &&
                                   words.back() + letter != "dB"))
            {
                words.emplace_back();
            }
            words.back() += std::tolower(letter, plain);
        }
        last = letter;
    }
    return words;
}

Heading::Heading(std::string given)
    : text(std::move(given))
{
    // East Asian keyboards type brackets of full width.
    std::string plain = boost::replace_all_copy(text, "\uff08", "(");
    boost::replace_all(plain, "\uff09", ")");
    const size_t bracket = plain.find_last_of("([");
    const bool bracketed =
        bracket != std::string::npos && bracket > 0 && (plain.back() == ')' || plain.back() == ']');
    if (bracketed)
    {
        unit = boost::trim_copy(plain.substr(bracket + 1, plain.size() - bracket - 2));
    }
    // An index, as in "position[0]", is a word.
    words = SplitName(plain.substr(0, bracketed && !ParseNumber(unit) ? bracket : plain.size()));
    unit = ParseNumber(unit) ? "" : unit;
    if (words.size() == 1 && IsAmong(words[0].substr(0, 1), "x y z") &&
        IsAmong(words[0].substr(1), "mm cm m"))
    {
        words = {words[0].substr(0, 1), words[0].substr(1)};
    }
}

std::vector<std::string>
Heading::GetWords(Quantity quantity) const
{
    std::vector<std::string> stem = words;
    if (const auto place = FindUnitWord(words, quantity))
    {
        const auto word = stem.begin() + static_cast<ptrdiff_t>(*place);
        stem.erase(word - (*place > 1 && *(word - 1) == "in" ? 1 : 0), word + 1);
    }
    return stem;
}

std::optional<double>
Heading::GetUnit(Quantity quantity) const
{
    if (quantity == Quantity::NONE)
    {
        return std::nullopt;
    }
    if (unit.empty())
    {
        const auto place = FindUnitWord(words, quantity);
        return place ? FindUnit(words[*place], quantity) : std::nullopt;
    }
    for (const std::string& word : SplitName(unit.find('/') == std::string::npos ? unit : ""))
    {
        if (const auto size = FindUnit(word, quantity))
        {
            return size; // as in "ms since start"
        }
    }
    constexpr std::array NAMES{"", "length", "time", "frequency"};
    throw InputError("the unit " + Quote(unit) + " of the column " + Quote(text) + " is no " +
                     NAMES.at(static_cast<size_t>(quantity)));
}

void
CheckLengthUnits(const std::vector<Heading>& headings)
{
    for (const Heading& bare : headings)
    {
        for (const Heading& other : headings)
        {
            if (!bare.GetUnit(Quantity::LENGTH) && other.GetUnit(Quantity::LENGTH).value_or(1) != 1)
            {
                throw InputError("the column " + Quote(other.text) + " has a unit, but " +
                                 Quote(bare.text) + " has none; give it one too");
            }
        }
    }
}

} // namespace ns3::uwb
