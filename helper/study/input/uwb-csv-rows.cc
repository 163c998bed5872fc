// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-csv-rows.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>
#include <csv.h>

#include <array>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_ROW_LINES = 100; //!< of a row whose cells hold line breaks
constexpr size_t LONGEST_HEADER = 100000;
constexpr size_t MAX_CELLS = 100000;

/** Splits lines, and keeps its memory from one to the next. */
class CsvSplitter
{
  public:
    explicit CsvSplitter(char separator)
        : m_spaced(separator == ' ')
    {
        csv_init(&m_parser, 0);
        csv_set_delim(&m_parser, separator);
    }

    CsvSplitter(const CsvSplitter&) = delete;
    CsvSplitter& operator=(const CsvSplitter&) = delete;

    ~CsvSplitter()
    {
        csv_free(&m_parser);
    }

    /** \return whether all quotes are closed */
    bool Split(std::string_view line)
    {
        m_text = line;
        if (std::any_of(line.begin(), line.end(), [](char letter) { return letter & 0x80; }))
        {
            boost::replace_all(m_text, "\xC2\xA0", " ");
            boost::replace_all(m_text, "\xE2\x88\x92", "-");
        }
        if (m_spaced)
        {
            std::replace(m_text.begin(), m_text.end(), '\t', ' ');
        }
        m_count = 0;
        // Over several lines a stray quote would swallow rows, so there the rules are strict.
        csv_set_opts(&m_parser, m_text.find('\n') == std::string::npos ? 0 : CSV_STRICT);
        const bool whole =
            csv_parse(&m_parser, m_text.data(), m_text.size(), Take, nullptr, this) ==
            m_text.size();
        csv_set_opts(&m_parser, CSV_STRICT | CSV_STRICT_FINI);
        const bool closed = whole && csv_fini(&m_parser, Take, nullptr, this) == 0;
        if (!closed)
        {
            csv_set_opts(&m_parser, 0);
            csv_fini(&m_parser, nullptr, nullptr, nullptr);
        }
        while (m_count > 0 && cells[m_count - 1].empty())
        {
            --m_count;
        }
        cells.resize(closed ? m_count : 0);
        return closed;
    }

    CsvCells cells;

  private:
    static void Take(void* data, size_t size, void* into)
    {
        auto& self = *static_cast<CsvSplitter*>(into);
        std::string_view cell(static_cast<const char*>(data), size);
        cell.remove_prefix(std::min(cell.find_first_not_of(" \t\n"), size));
        cell = cell.substr(0, cell.find_last_not_of(" \t\n") + 1);
        if ((cell.empty() && self.m_spaced) || self.m_count == MAX_CELLS)
        {
            return;
        }
        self.cells.resize(std::max(self.cells.size(), self.m_count + 1));
        self.cells[self.m_count++] = cell;
    }

    csv_parser m_parser{};
    bool m_spaced;
    std::string m_text;
    size_t m_count = 0;
};

/** \return whether a line starts with a #, and not with a spreadsheet's error */
bool
IsCommentLine(std::string_view line)
{
    return line.substr(0, 1) == "#" && !IsAmong(line.substr(0, line.find_first_of(",;\t")),
                                                "#N/A #VALUE! #REF! #NUM! #DIV/0! #NAME?");
}

/** \return whether most of some cells are numbers, and at least two */
bool
AreValues(const CsvCells& cells)
{
    const size_t numbers = std::count_if(cells.begin(), cells.end(), [](const std::string& cell) {
        return ParseNumber(boost::replace_first_copy(cell, ",", "."));
    });
    return numbers >= 2 && 2 * numbers > cells.size() - std::count(cells.begin(), cells.end(), "");
}

std::vector<Heading>
SplitHeader(std::string_view line, char separator)
{
    line.remove_prefix(IsCommentLine(line) ? 1 : 0);
    std::vector<Heading> headings;
    for (const std::string& cell : SplitCsvLine(line.substr(0, LONGEST_HEADER), separator))
    {
        if (separator == ' ' && !headings.empty() && (cell[0] == '(' || cell[0] == '['))
        {
            headings.back() = Heading(headings.back().text + " " + cell);
        }
        else if (separator != ' ' || !headings.empty() || (cell != "%" && cell != "//"))
        {
            headings.emplace_back(cell);
        }
    }
    return headings;
}

/** Takes the line below a header as its units, if it has such and no number. */
void
TakeUnits(std::string_view line, CsvLayout& layout)
{
    CsvCells units = SplitCsvLine(line, layout.separator);
    size_t known = 0;
    for (std::string& unit : units)
    {
        if (unit.find_first_of("+-.0123456789") == 0 && unit != "-")
        {
            return;
        }
        boost::trim_if(unit, boost::is_any_of("()[]-"));
        known += FindUnit(unit, Quantity::LENGTH) || FindUnit(unit, Quantity::TIME) ? 1 : 0;
    }
    if (known == 0 || units.size() > layout.headings.size())
    {
        return;
    }
    ++layout.firstLine;
    for (size_t i = 0; i < units.size(); ++i)
    {
        layout.headings[i].unit = units[i].empty() ? layout.headings[i].unit : units[i];
    }
}

/** \return whether the first row below a line that may as well be prose has its number of cells */
bool
FitsFirstRow(const std::vector<std::string_view>& lines, const CsvLayout& layout)
{
    for (size_t i = layout.firstLine - 1; i < lines.size(); ++i)
    {
        const CsvCells cells = SplitCsvLine(lines[i], layout.separator);
        if (!IsCommentLine(lines[i]) && !cells.empty())
        {
            return layout.separator == ' '
                       ? cells.size() == layout.headings.size()
                       : cells.size() > 1 && cells.size() <= layout.headings.size();
        }
    }
    return false;
}

} // namespace

CsvCells
SplitCsvLine(std::string_view line, char separator)
{
    CsvSplitter splitter(separator);
    splitter.Split(line);
    return std::move(splitter.cells);
}

std::optional<CsvLayout>
FindCsvLayout(const InputStream& stream,
              const std::function<bool(const std::vector<Heading>&)>& isHeader)
{
    constexpr size_t MAX_TITLE_LINES = 100;
    const std::vector<std::string_view> lines = stream.ListHeadLines();
    std::optional<CsvLayout> doubtful; // in a comment or between spaces; the last above the rows
    size_t valuesLine = 0;
    for (size_t i = 0, titles = 0; i < lines.size() && titles < MAX_TITLE_LINES; ++i)
    {
        const bool comment = IsCommentLine(lines[i]);
        titles += comment ? 0 : 1;
        for (const char separator : {',', ';', '\t', '|', ' '})
        {
            if (!comment && AreValues(SplitCsvLine(lines[i].substr(0, LONGEST_HEADER), separator)))
            {
                valuesLine = valuesLine == 0 && separator != ' ' ? i + 1 : valuesLine;
                break;
            }
            CsvLayout layout{i + 2, separator, SplitHeader(lines[i], separator)};
            if (layout.headings.size() < 2 || !isHeader(layout.headings))
            {
                continue;
            }
            TakeUnits(i + 1 < lines.size() ? lines[i + 1] : "", layout);
            if (!comment && separator != ' ')
            {
                if (valuesLine > 0 && !doubtful)
                {
                    throw InputError(stream.Locate(i + 1) +
                                     ": the header comes after the values in line " +
                                     std::to_string(valuesLine));
                }
                return valuesLine > 0 ? doubtful : layout;
            }
            if (valuesLine == 0 && (!doubtful || titles <= 1) && FitsFirstRow(lines, layout))
            {
                doubtful = layout;
                break;
            }
        }
    }
    return doubtful;
}

void
ReadCsvRows(InputStream& stream,
            const CsvLayout& layout,
            const std::function<void(size_t line, const CsvCells& cells)>& visit)
{
    CsvSplitter splitter(layout.separator);
    const CsvCells& cells = splitter.cells;
    const auto isHeading = [](const std::string& cell, const Heading& heading) {
        return cell == heading.text;
    };
    std::string open; // the lines so far of a row whose quote is not yet closed
    size_t rowLine = 0;
    stream.ForEachLine([&](size_t line, std::string_view text) {
        if (line < layout.firstLine || text.empty())
        {
            return;
        }
        rowLine = open.empty() ? line : rowLine;
        if (line >= rowLine + MAX_ROW_LINES)
        {
            return; // its quote stays open to the end
        }
        const bool closed = splitter.Split(open.empty() ? text : open.append(text));
        // With as many cells as a row it is one, such as that of "#1".
        if (open.empty() && IsCommentLine(text) && cells.size() < layout.leastCells)
        {
            return;
        }
        if (!closed)
        {
            open.append(open.empty() ? text : "").push_back('\n');
            return;
        }
        open.clear();
        const auto& headings = layout.headings;
        if (cells.size() > headings.size())
        {
            throw InputError(
                "the value " +
                Quote(cells[headings.size()].empty() ? cells.back() : cells[headings.size()]) +
                " is under no column" +
                (layout.separator == ','
                     ? "; with decimal commas, separate the values by semicolons"
                     : ""));
        }
        if (!cells.empty() &&
            !std::equal(cells.begin(), cells.end(), headings.begin(), headings.end(), isHeading))
        {
            visit(rowLine, cells);
        }
    });
    if (!open.empty())
    {
        throw InputError(stream.Locate(rowLine) + ": a quote is not closed");
    }
}

std::optional<double>
CsvNumbers::Parse(const std::string& cell)
{
    const size_t mark = m_takesCommas ? cell.find_first_of(",.") : std::string::npos;
    if (mark == std::string::npos)
    {
        return ParseNumber(cell);
    }
    const bool comma = cell[mark] == ',';
    const auto number = ParseNumber(comma ? boost::replace_first_copy(cell, ",", ".") : cell);
    m_hasComma = m_hasComma || (number && comma);
    if (number && !comma && cell.size() == mark + 4)
    {
        m_doubtful = cell;
    }
    if (number && m_groupMark != 0)
    {
        const bool groups =
            cell[mark] == m_groupMark && cell.size() == mark + 4 && std::abs(*number) >= 1;
        m_groupMark = groups ? m_groupMark : '\0';
        m_grouped = groups ? cell : "";
    }
    if (m_hasComma && !m_doubtful.empty())
    {
        throw InputError("the file has decimal commas, so the point in " + Quote(m_doubtful) +
                         " may mark thousands; write it without one");
    }
    return number;
}

void
CsvNumbers::CheckThousands(double unitM) const
{
    if (!m_grouped.empty() && unitM <= 1e-3)
    {
        throw InputError("the point or comma in " + Quote(m_grouped) +
                         " may mark thousands; write millimetres without one");
    }
}

} // namespace ns3::uwb
