// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plot-text.h"

#include "ns3/uwb-text.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <memory>
#include <sstream>
#include <string_view>

namespace ns3::uwb
{

namespace
{

using boost::locale::conv::utf_to_utf;

double
MeasureLetterEm(char32_t letter)
{
    const auto among = [letter](std::u32string_view letters) {
        return letters.find(letter) != std::u32string_view::npos;
    };
    if (letter >= 0x2000) // symbols, East Asian scripts and emoji
    {
        return letter >= 0x1F000 ? 1.3 : 1.05;
    }
    if (among(U" ijlIJ.,:;'|/\\"))
    {
        return 0.32;
    }
    if (among(U"frt()[]-!"))
    {
        return 0.41;
    }
    if (among(U"mMW@%"))
    {
        return 0.99;
    }
    if (letter > 0x7F || among(U"w#&+<=>^~DGHNOQ"))
    {
        return 0.82;
    }
    return letter >= 'A' && letter <= 'Z' ? 0.69 : 0.63;
}

/** \return how many letters of a sequence fit a width */
template <class Iterator>
size_t
CountFitting(Iterator first, Iterator last, double widthEm)
{
    size_t count = 0;
    for (; first != last && MeasureLetterEm(*first) <= widthEm; ++first, ++count)
    {
        widthEm -= MeasureLetterEm(*first);
    }
    return count;
}

std::vector<std::string>
BreakLines(const std::string& text, double widthPx)
{
    std::vector<std::string> lines;
    std::u32string rest = utf_to_utf<char32_t>(text);
    while (!rest.empty())
    {
        size_t end =
            std::max<size_t>(CountFitting(rest.begin(), rest.end(), widthPx / PLOT_FONT_PX), 1);
        const size_t space = rest.rfind(U' ', end);
        const bool atSpace = end < rest.size() && space != std::u32string::npos && space > end / 3;
        const size_t hyphen = rest.find_last_of(U"-_/", end - 1);
        const bool atHyphen =
            end < rest.size() && hyphen != std::u32string::npos && hyphen > end / 3;
        end = atSpace ? space : atHyphen ? hyphen + 1 : end;
        lines.push_back(utf_to_utf<char>(rest.substr(0, end)));
        rest.erase(0, end + (atSpace ? 1 : 0));
    }
    return lines;
}

/** \return by letter whether a font of this machine has it; nothing if fontconfig does not tell */
std::vector<bool>
ListDrawableLetters()
{
    constexpr size_t LETTERS = 0x110000;
    // NOLINTNEXTLINE(cert-env33-c): a fixed command
    const std::unique_ptr<FILE, int (*)(FILE*)> fonts(
        popen("fc-list --format '%{charset} ' 2>/dev/null", "r"),
        pclose);
    std::string spans;
    for (int letter = 0; fonts && (letter = std::fgetc(fonts.get())) != EOF;)
    {
        spans += static_cast<char>(letter);
    }
    std::vector<bool> drawable;
    std::istringstream in(spans); // as in "20-7e a0"
    for (size_t first = 0; in >> std::hex >> first;)
    {
        size_t last = first;
        if (in.peek() == '-')
        {
            in.ignore() >> last;
        }
        drawable.resize(LETTERS);
        for (size_t letter = first; letter <= last && letter < LETTERS; ++letter)
        {
            drawable[letter] = true;
        }
    }
    return drawable;
}

/** \return the text with a question mark for each letter that no font has, as gnuplot's cairo
 * terminals would draw its stand-in across the whole picture */
std::string
ReplaceUndrawable(const std::string& text)
{
    std::u32string letters = utf_to_utf<char32_t>(text);
    for (char32_t& letter : letters)
    {
        // Any font has Latin letters, and the punctuation that the plots use themselves.
        if (letter > 0xFF && letter != U'\u2026' && letter != U'\u2013' && letter != U'\u200B')
        {
            static const std::vector<bool> drawable = ListDrawableLetters();
            letter = drawable.empty() || drawable[letter] ? letter : U'?';
        }
    }
    return utf_to_utf<char>(letters);
}

} // namespace

double
MeasureTextPx(const std::string& text, double fontPx)
{
    double widthEm = 0;
    for (const char32_t letter : utf_to_utf<char32_t>(text))
    {
        widthEm += MeasureLetterEm(letter);
    }
    return widthEm * fontPx;
}

std::string
ElideText(const std::string& text, double widthPx, double fontPx)
{
    if (MeasureTextPx(text, fontPx) <= widthPx)
    {
        return text;
    }
    // Names that are alike tend to differ at their ends.
    const std::u32string letters = utf_to_utf<char32_t>(text);
    const double roomEm = widthPx / fontPx - MeasureLetterEm(U'\u2026');
    const size_t head = CountFitting(letters.begin(), letters.end(), 0.6 * roomEm);
    const size_t tail = CountFitting(letters.rbegin(), letters.rend(), 0.4 * roomEm);
    return utf_to_utf<char>(letters.substr(0, head) + U'\u2026' +
                            letters.substr(letters.size() - tail));
}

std::vector<std::string>
WrapText(const std::string& text, double widthPx, size_t maxLines)
{
    const std::string printable = Printable(text);
    double roomPx = widthPx * static_cast<double>(maxLines);
    std::vector<std::string> lines = BreakLines(ElideText(printable, roomPx), widthPx);
    while (lines.size() > maxLines)
    {
        roomPx -= PLOT_FONT_PX;
        lines = BreakLines(ElideText(printable, roomPx), widthPx);
    }
    return lines;
}

std::string
QuoteForGnuplot(const std::vector<std::string>& lines)
{
    std::vector<std::string> escaped;
    for (const std::string& line : lines)
    {
        // gnuplot copies the text into the SVG, and XML has no place for these or for stray bytes.
        std::string legal = utf_to_utf<char>(Printable(line));
        boost::replace_all(legal, "\uFFFE", "\uFFFD");
        boost::replace_all(legal, "\uFFFF", "\uFFFD");
        boost::replace_all(legal, "]]>", "]]\u200B>");
        // Octal escapes leave nothing that gnuplot could take for a command or a macro. A quote
        // cannot have one: after a leading 0, gnuplot reads a fourth digit.
        boost::replace_all(legal, "\\", "\\134");
        boost::replace_all(legal, "`", "\\140");
        boost::replace_all(legal, "@", "\\100");
        boost::replace_all(legal, "\"", "\\\"");
        escaped.push_back(legal);
    }
    const std::string quoted = "\"" + Join(escaped, "\\n") + "\"";
    const std::string drawable = ReplaceUndrawable(quoted);
    return drawable == quoted ? quoted : "(svg ? " + quoted + " : " + drawable + ")";
}

bool
ComesNaturallyBefore(const std::string& first, const std::string& second)
{
    return strverscmp(first.c_str(), second.c_str()) < 0;
}

} // namespace ns3::uwb
