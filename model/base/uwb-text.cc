// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-text.h"

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr size_t LONGEST_QUOTE = 200;

template <class... Format>
std::string
ToChars(double value, Format... format)
{
    std::array<char, 400> buffer{};
    // Adding zero turns -0 into 0.
    char* end = std::to_chars(buffer.begin(), buffer.end(), value + 0.0, format...).ptr;
    return {buffer.data(), end};
}

/** \return the letters to add, drop, change or swap with the next, in any letter case */
size_t
EditDistance(std::string_view a, std::string_view b)
{
    const auto same = [&](size_t i, size_t j) { return (a[i - 1] | ' ') == (b[j - 1] | ' '); };
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<size_t> last = row;
    std::vector<size_t> beforeLast = row;
    for (size_t i = 1; i <= std::min(a.size(), LONGEST_QUOTE); ++i)
    {
        beforeLast.swap(last);
        last.swap(row);
        row[0] = i;
        for (size_t j = 1; j < row.size(); ++j)
        {
            row[j] = std::min({last[j - 1] + (same(i, j) ? 0 : 1), last[j] + 1, row[j - 1] + 1});
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
            {
                row[j] = std::min(row[j], beforeLast[j - 2] + 1);
            }
        }
    }
    return row.back();
}

std::string_view
LastPart(std::string_view key)
{
    return key.substr(key.rfind('.') + 1);
}

} // namespace

std::string
FormatNumber(double value)
{
    const bool whole = value == std::floor(value) && std::abs(value) < 1e15;
    return whole ? FormatFixed(value, 0) : ToChars(value);
}

std::string
FormatSignificant(double value, int digits)
{
    return ToChars(value, std::chars_format::general, digits);
}

std::string
FormatFixed(double value, int decimals)
{
    const bool roundsToZero = std::abs(value) < 0.5 * std::pow(10.0, -decimals);
    return ToChars(roundsToZero ? 0.0 : value, std::chars_format::fixed, decimals);
}

std::optional<double>
ParseNumber(std::string_view text)
{
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    {
        text.remove_prefix(1);
    }
    double value = 0;
    const char* last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, value);
    if (error != std::errc() || end != last || !std::isfinite(value))
    {
        return std::nullopt;
    }
    return value;
}

std::string
Join(const std::vector<std::string>& parts, const std::string& separator)
{
    return boost::algorithm::join(parts, separator);
}

std::vector<std::string>
SplitList(const std::string& text)
{
    std::vector<std::string> items(1);
    int depth = 0;
    bool quoted = false;
    for (const char letter : text)
    {
        quoted = quoted != (letter == '"');
        if (!quoted)
        {
            depth += static_cast<int>(letter == '[') - static_cast<int>(letter == ']');
        }
        if (letter == ',' && depth <= 0 && !quoted)
        {
            items.emplace_back();
        }
        else
        {
            items.back() += letter;
        }
    }
    for (auto& item : items)
    {
        boost::trim(item, std::locale::classic());
    }
    return items;
}

std::string
Printable(std::string text)
{
    std::replace_if(
        text.begin(),
        text.end(),
        [](unsigned char letter) { return letter < ' '; },
        ' ');
    return text;
}

std::string
Quote(const std::string& text)
{
    size_t length = std::min(text.size(), LONGEST_QUOTE);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
    {
        --length; // not within a character of UTF-8
    }
    return "'" + Printable(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

std::string
ListNames(const std::vector<std::string>& names, size_t most)
{
    std::vector<std::string> quoted(std::min(names.size(), most));
    std::transform(names.begin(), names.begin() + quoted.size(), quoted.begin(), Quote);
    return Join(quoted, ", ") +
           (names.size() > most ? " and " + std::to_string(names.size() - most) + " more" : "");
}

std::string
SpellCount(size_t count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string
Nearest(const std::string& word, const std::vector<std::string>& candidates)
{
    std::string best;
    size_t minimum = std::numeric_limits<size_t>::max();
    for (const auto& candidate : candidates)
    {
        // A key in the wrong section, or one without its unit, is a near miss too.
        const std::string_view name = LastPart(candidate);
        const std::string_view typed = LastPart(word);
        const size_t byName = std::min(EditDistance(typed, name),
                                       EditDistance(typed, name.substr(0, name.rfind('_'))));
        const bool mistyped =
            byName < typed.size() && byName <= std::max<size_t>(1, (typed.size() + 1) / 4);
        const bool shortened = typed.size() >= 3 && name.find(typed) != std::string::npos;
        const size_t distance = 8 * byName + EditDistance(word, candidate);
        if ((mistyped || shortened || EditDistance(word, candidate) <= word.size() / 8) &&
            distance < minimum)
        {
            minimum = distance;
            best = candidate;
        }
    }
    return best;
}

std::string
DescribeUnknown(const std::string& kind,
                const std::string& word,
                const std::vector<std::string>& candidates)
{
    const std::string nearest = Nearest(word, candidates);
    return "unknown " + kind + " " + Quote(word) +
           (nearest.empty() ? "" : "; the nearest is " + Quote(nearest));
}

bool
HasWildcard(std::string_view name)
{
    return name.find_first_of("*?") != std::string_view::npos;
}

bool
FitsPattern(std::string_view name, std::string_view pattern)
{
    const auto skipCharacter = [name](size_t at) {
        do
        {
            ++at;
        } while (at < name.size() && (name[at] & 0xc0) == 0x80); // the rest of it in UTF-8
        return at;
    };
    // After a mismatch only the latest star takes one more character, so no pattern takes long.
    size_t afterStar = 0;
    size_t starEnd = 0;
    size_t next = 0;
    for (size_t at = 0; at < name.size();)
    {
        if (next < pattern.size() && pattern[next] == '*')
        {
            afterStar = ++next;
            starEnd = at;
        }
        else if (next < pattern.size() && (pattern[next] == '?' || pattern[next] == name[at]))
        {
            at = pattern[next++] == '?' ? skipCharacter(at) : at + 1;
        }
        else if (afterStar > 0)
        {
            next = afterStar;
            at = starEnd = skipCharacter(starEnd);
        }
        else
        {
            return false;
        }
    }
    return pattern.find_first_not_of('*', next) == std::string_view::npos;
}

std::string
Digest(std::string_view bytes)
{
    std::array<char, 16> digits{};
    return {
        digits.data(),
        std::to_chars(digits.begin(), digits.end(), std::hash<std::string_view>()(bytes), 16).ptr};
}

} // namespace ns3::uwb
