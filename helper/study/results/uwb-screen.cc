// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-screen.h"

#include "ns3/uwb-text.h"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_FOLDED_WORDS = 4; //!< that a folded note lists
constexpr size_t COLUMN_GAP = 2;

/** \return numbers or names as a list, which is cut short if it is long */
std::string
ListWords(std::vector<std::string> words)
{
    std::stable_sort(words.begin(), words.end(), [](const std::string& a, const std::string& b) {
        return std::pair(ParseNumber(a), a.size()) < std::pair(ParseNumber(b), b.size());
    });
    if (words.size() > MAX_FOLDED_WORDS)
    {
        if (ParseNumber(words.front()))
        {
            return words.front() + " to " + words.back();
        }
        const size_t more = words.size() - MAX_FOLDED_WORDS + 1;
        words.resize(MAX_FOLDED_WORDS);
        words.back() = std::to_string(more) + " more";
    }
    const std::string last = words.back();
    words.pop_back();
    return Join(words, ", ") + " or " + last;
}

/** \return a table's first columns, and a span of further ones */
Table
TakeColumns(Table table, size_t first, size_t from, size_t end)
{
    const auto take = [&](auto& cells) {
        cells.resize(end);
        cells.erase(cells.begin() + first, cells.begin() + from);
    };
    take(table.columns);
    std::for_each(table.rows.begin(), table.rows.end(), take);
    return table;
}

} // namespace

std::vector<std::string>
WrapNote(const std::string& note)
{
    const std::string start = "Note:";
    std::vector<std::string> lines{start};
    std::vector<std::string> words;
    boost::split(words, Printable(note) + ".", boost::is_any_of(" "));
    for (const std::string& word : words)
    {
        if (lines.back().size() + word.size() >= SCREEN_COLUMNS &&
            lines.back().size() > start.size())
        {
            lines.emplace_back(start.size(), ' ');
        }
        lines.back() += " " + word;
    }
    return lines;
}

int
CountNoteLines(const std::vector<std::string>& notes)
{
    size_t lines = 0;
    for (const std::string& note : notes)
    {
        lines += WrapNote(note).size();
    }
    return static_cast<int>(lines);
}

std::vector<std::string>
FoldAlikeNotes(const std::set<std::string>& notes)
{
    // By what stands before and after a word: the notes that are so, and their words there.
    std::map<std::pair<std::string, std::string>, std::map<const std::string*, std::string>> alike;
    for (const std::string& note : notes)
    {
        for (size_t at = 0, end = 0; at < note.size(); at = end + 1)
        {
            const bool quoted = note[at] == '\'';
            end = std::min(note.find(' ', quoted ? note.find('\'', at + 1) : at), note.size());
            const std::string word = note.substr(at, end - at);
            if (ParseNumber(word) || (quoted && word.back() == '\''))
            {
                alike[{note.substr(0, at), note.substr(end)}][&note] = word;
            }
        }
    }
    std::set<std::string> folded = notes;
    for (const auto& [around, members] : alike)
    {
        std::vector<std::string> words;
        for (const auto& [note, word] : members)
        {
            if (members.size() > 1 && folded.erase(*note) > 0)
            {
                words.push_back(word);
            }
        }
        if (!words.empty())
        {
            std::sort(words.begin(), words.end());
            folded.insert(around.first + (words.size() > 1 ? ListWords(words) : words[0]) +
                          around.second);
        }
    }
    return {folded.begin(), folded.end()};
}

std::pair<Table, Table>
SplitColumns(const Table& table, size_t keys, size_t least)
{
    const auto lines = table.Format();
    size_t kept = 0;
    for (size_t width = 0; kept < table.columns.size(); ++kept)
    {
        size_t widest = 0;
        for (const auto& line : lines)
        {
            widest = std::max(widest, line[kept].size());
        }
        width += widest + (kept > 0 ? COLUMN_GAP : 0);
        if (width > SCREEN_COLUMNS && kept >= least)
        {
            return {TakeColumns(table, kept, kept, kept),
                    TakeColumns(table, keys, kept, table.columns.size())};
        }
    }
    return {table, {}};
}

} // namespace ns3::uwb
