// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-csv.h"

#include "uwb-track.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>
#include <csv.h>

#include <array>
#include <utility>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_TITLE_LINES = 100;
constexpr size_t MAX_ROW_LINES = 100; //!< of a row whose cells hold line breaks
constexpr size_t LONGEST_HEADER = 100000;

using Cells = std::vector<std::string>;

constexpr std::array SEPARATORS{',', ';', '\t'};

/** \return a cell with a decimal point for any decimal comma */
std::string
WithPoint(const std::string& cell)
{
    return boost::replace_first_copy(cell, ",", ".");
}

/** \return a row's cells, without the empty ones at its end; nothing if a quote stays open */
std::optional<Cells>
Split(std::string_view line, char separator)
{
    std::string text(line);
    boost::replace_all(text, "\xC2\xA0", " ");
    boost::replace_all(text, "\xE2\x88\x92", "-");
    Cells cells;
    const auto take = [](void* cell, size_t size, void* into) {
        boost::trim(static_cast<Cells*>(into)->emplace_back(static_cast<const char*>(cell), size),
                    std::locale::classic());
    };
    csv_parser parser{};
    // Over several lines a stray quote would swallow rows, so there the rules are strict.
    csv_init(&parser, text.find('\n') == std::string::npos ? 0 : CSV_STRICT);
    csv_set_delim(&parser, separator);
    const bool whole =
        csv_parse(&parser, text.data(), text.size(), take, nullptr, &cells) == text.size();
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    const bool closed = whole && csv_fini(&parser, take, nullptr, &cells) == 0;
    csv_free(&parser);
    while (!cells.empty() && cells.back().empty())
    {
        cells.pop_back();
    }
    return closed ? std::optional(cells) : std::nullopt;
}

/** \return the cells as names of columns, if they hold all the required ones */
std::optional<Cells>
ReadHeader(std::string_view line, char separator, const CsvColumns& columns)
{
    auto names = Split(line, separator).value_or(Cells());
    for (std::string& name : names)
    {
        boost::to_lower(name, std::locale::classic());
        std::replace(name.begin(), name.end(), ' ', '_');
        for (const char* unit : {"_(m)", "_[m]", "_(s)", "_[s]"})
        {
            name.resize(name.size() - (boost::ends_with(name, unit) ? 4 : 0));
        }
        name = columns.aliases.count(name) > 0 ? columns.aliases.at(name) : name;
    }
    const bool whole =
        std::all_of(columns.required.begin(), columns.required.end(), [&](const std::string& name) {
            return std::count(names.begin(), names.end(), name) > 0;
        });
    return whole ? std::optional(names) : std::nullopt;
}

bool
HoldsValues(std::string_view line, const CsvColumns& columns)
{
    return line.substr(0, 1) != "#" &&
           std::any_of(SEPARATORS.begin(), SEPARATORS.end(), [&](char separator) {
               const Cells cells = Split(line, separator).value_or(Cells());
               const size_t numbers =
                   std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
                       return ParseNumber(WithPoint(cell));
                   });
               return numbers + 1 >= columns.required.size();
           });
}

/** Refuses 1.200 in a file that has decimal commas, where it may be twelve hundred. */
struct Decimals
{
    void Check(const Cells& cells)
    {
        for (const std::string& cell : cells)
        {
            const size_t mark = cell.find_first_of(",.");
            if (mark != std::string::npos && ParseNumber(WithPoint(cell)))
            {
                comma = comma || cell[mark] == ',';
                doubtful = cell[mark] == '.' && cell.size() == mark + 4 ? cell : doubtful;
            }
        }
        if (comma && !doubtful.empty())
        {
            throw InputError("the file has decimal commas, so the point in " + Quote(doubtful) +
                             " may mark thousands; write it without one");
        }
    }

    bool comma = false;
    std::string doubtful;
};

/** Blanks the names of the columns that are passed over. \return those names */
Cells
CheckHeader(Cells& names, const CsvColumns& columns)
{
    Cells known = columns.required;
    known.insert(known.end(), columns.optional.begin(), columns.optional.end());
    Cells others;
    for (std::string& name : names)
    {
        if (!name.empty() && std::count(known.begin(), known.end(), name) == 0)
        {
            if (!columns.allowsOthers)
            {
                throw InputError(DescribeUnknown("column", name, known) + " (choose from " +
                                 Join(known, ", ") + ")");
            }
            others.push_back(std::exchange(name, ""));
        }
        if (!name.empty() && std::count(names.begin(), names.end(), name) > 1)
        {
            throw InputError("there are two columns " + Quote(name));
        }
    }
    return others;
}

CsvRow
ReadRow(size_t line, const Cells& cells, const Cells& names, char separator)
{
    CsvRow row{line, {}};
    for (size_t i = 0; i < cells.size(); ++i)
    {
        if (cells[i].empty())
        {
            continue;
        }
        if (i >= names.size() || names[i].empty())
        {
            throw InputError("the value " + Quote(cells[i]) + " is under no column" +
                             (separator == ','
                                  ? "; with decimal commas, separate the values by semicolons"
                                  : ""));
        }
        const std::string pointed = WithPoint(cells[i]);
        row.cells[names[i]] = separator != ',' && ParseNumber(pointed) ? pointed : cells[i];
    }
    return row;
}

} // namespace

bool
IsCsvHeader(size_t line, std::string_view text, const CsvColumns& columns)
{
    return line <= MAX_TITLE_LINES && text.size() <= LONGEST_HEADER &&
           std::any_of(SEPARATORS.begin(), SEPARATORS.end(), [&](char separator) {
               return ReadHeader(text, separator, columns).has_value();
           });
}

std::vector<std::string>
ReadCsv(const InputFile& file,
        const CsvColumns& columns,
        const std::function<void(const CsvRow&)>& visit)
{
    std::optional<Cells> names;
    Cells others;
    char separator = ',';
    size_t titleRow = 0; // the first line above the header that looks like a row
    Decimals decimals;
    std::string open; // the lines so far of a row whose quote is not yet closed
    size_t rowLine = 0;
    file.ForEachLine([&](size_t line, std::string_view text) {
        if (!names)
        {
            for (const char candidate : SEPARATORS)
            {
                if (!names && IsCsvHeader(line, text, columns) &&
                    (names = ReadHeader(text, candidate, columns)))
                {
                    separator = candidate;
                    others = CheckHeader(*names, columns);
                }
            }
            titleRow =
                titleRow == 0 && !names && line <= MAX_TITLE_LINES && HoldsValues(text, columns)
                    ? line
                    : titleRow;
            if (names && titleRow > 0)
            {
                throw InputError("the header comes after the values in line " +
                                 std::to_string(titleRow));
            }
            return;
        }
        rowLine = open.empty() ? line : rowLine;
        if (line >= rowLine + MAX_ROW_LINES)
        {
            return;
        }
        auto cells = Split(open + std::string(text), separator);
        // With as many cells as a row it is one, such as "#1" or a spreadsheet's "#N/A".
        if (open.empty() && text.substr(0, 1) == "#" &&
            (!cells || cells->size() < columns.required.size()))
        {
            return;
        }
        if (!cells)
        {
            open.append(text).push_back('\n');
            return;
        }
        open.clear();
        if (cells->empty())
        {
            return;
        }
        for (size_t i = 0; columns.allowsOthers && i < std::min(cells->size(), names->size()); ++i)
        {
            (*cells)[i] = (*names)[i].empty() ? "" : (*cells)[i];
        }
        const CsvRow row = ReadRow(rowLine, *cells, *names, separator);
        if (separator != ',')
        {
            decimals.Check(*cells);
        }
        for (const std::string& column : columns.required)
        {
            if (row.cells.count(column) == 0)
            {
                throw InputError("the row has no " + column);
            }
        }
        visit(row);
    });
    if (!open.empty())
    {
        throw InputError(file.Locate(rowLine) + ": a quote is not closed");
    }
    if (!names)
    {
        throw InputError(file.path.string() + ": there is no header with the columns " +
                         Join(columns.required, ", "));
    }
    return others;
}

double
CsvRow::GetCoordinate(const std::string& column) const
{
    const auto cell = cells.find(column);
    if (cell == cells.end())
    {
        return NAN;
    }
    const auto number = ParseNumber(cell->second);
    if (!number)
    {
        throw InputError(column + ": " + Quote(cell->second) + " is not a number");
    }
    if (std::abs(*number) > FARTHEST_M)
    {
        throw InputError(column + ": " + Quote(cell->second) + " is beyond " +
                         FormatNumber(FARTHEST_M) + " m");
    }
    return *number;
}

} // namespace ns3::uwb
