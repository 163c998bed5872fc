// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-csv.h"

#include "uwb-track.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string.hpp>

#include <algorithm>

namespace ns3::uwb
{

namespace
{

bool
NamesColumn(const Heading& heading, const CsvColumn& column, bool byAlias = true)
{
    const auto isCalled = [&](const std::string& name) {
        return name == Join(Heading(column.name).GetWords(column.quantity), "_") ||
               (byAlias && IsAmong(name, column.aliases));
    };
    // Levels and angles have their unit in their name, so "gain (dB)" is gain_db and not gain.
    const std::string name = Join(heading.GetWords(column.quantity), "_");
    std::string unit = boost::to_lower_copy(heading.unit, std::locale::classic());
    unit.resize(IsAmong(unit, "degree degrees radian radians") ? 3 : unit.size());
    const bool named = column.quantity == Quantity::NONE && IsAmong(unit, "db dbm rad deg");
    return !name.empty() &&
           isCalled(named && !boost::ends_with(name, "_" + unit) ? name + "_" + unit : name);
}

} // namespace

CsvFile::CsvFile(InputStream& stream, std::vector<CsvColumn> columns)
    : m_stream(stream),
      m_columns(std::move(columns))
{
    std::vector<std::string> required;
    std::vector<std::string> fewestLacking;
    for (const CsvColumn& column : m_columns)
    {
        required.insert(required.end(), column.required ? 1 : 0, column.name);
    }
    const auto layout = FindCsvLayout(stream, [&](const std::vector<Heading>& headings) {
        std::vector<std::string> lacking;
        for (const CsvColumn& column : m_columns)
        {
            const auto names = [&](const Heading& heading) { return NamesColumn(heading, column); };
            if (column.required && std::none_of(headings.begin(), headings.end(), names))
            {
                lacking.push_back(column.name);
            }
        }
        fewestLacking = fewestLacking.empty() || lacking.size() < fewestLacking.size()
                            ? lacking
                            : fewestLacking;
        return lacking.empty();
    });
    if (!layout)
    {
        const bool some = !fewestLacking.empty() && fewestLacking.size() < required.size();
        throw InputError(stream.path.string() + ": there is no header with the columns " +
                         Join(required, ", ") +
                         (some ? "; it lacks " + Join(fewestLacking, ", ") : ""));
    }
    m_layout = *layout;

    numbers = CsvNumbers(m_layout.separator);
    BlamePlace(stream.Locate(m_layout.firstLine - 1), [&] { Match(); });
}

void
CsvFile::Match()
{
    const std::vector<Heading>& headings = m_layout.headings;
    for (size_t place = 0; place < headings.size(); ++place)
    {
        const Heading& heading = headings[place];
        const auto column =
            std::find_if(m_columns.begin(), m_columns.end(), [&](const CsvColumn& known) {
                // Its own name goes before any other, but of two lengths either may be meant.
                const auto isOwn = [&](const Heading& other) {
                    return known.quantity != Quantity::LENGTH && NamesColumn(other, known, false);
                };
                return NamesColumn(heading, known) &&
                       (isOwn(heading) || std::none_of(headings.begin(), headings.end(), isOwn));
            });
        if (column == m_columns.end())
        {
            m_others.insert(m_others.end(), heading.text.empty() ? 0 : 1, heading.text);
        }
        else if (const Found* found = Find(column->name))
        {
            throw InputError("there are two columns " + Quote(column->name) + ": " +
                             ListNames({headings[found->place].text, heading.text}));
        }
        else
        {
            m_found.push_back({&*column, place, heading.GetUnit(column->quantity)});
        }
    }
    // A number cannot start with a #, but a name can.
    m_layout.leastCells =
        m_found[0].place == 0 && m_found[0].column->quantity != Quantity::NONE ? SIZE_MAX : 4;
    // Beside coordinates in metres, a thickness may well be in millimetres.
    const bool metres = std::all_of(m_found.begin(), m_found.end(), [](const Found& found) {
        return !found.column->required || found.unit.value_or(1) == 1;
    });
    std::vector<Heading> lengths;
    for (const Found& found : m_found)
    {
        if (found.column->quantity == Quantity::LENGTH && !metres)
        {
            lengths.push_back(headings[found.place]);
        }
    }
    CheckLengthUnits(lengths);
}

void
CsvFile::RefuseMisspelt() const
{
    std::vector<std::string> lacking;
    for (const CsvColumn& column : m_columns)
    {
        lacking.insert(lacking.end(), Has(column.name) ? 0 : 1, column.name);
    }
    for (const std::string& other : m_others)
    {
        const std::string nearest = Nearest(other, lacking);
        if (nearest.size() > 4) // any short word is close to another
        {
            throw InputError(m_stream.Locate(m_layout.firstLine - 1) + ": " +
                             DescribeUnknown("column", other, lacking));
        }
    }
}

void
CsvFile::ForEachRow(const std::function<void(size_t line)>& visit)
{
    ReadCsvRows(m_stream, m_layout, [&](size_t line, const CsvCells& cells) {
        m_cells = &cells;
        for (const Found& found : m_found)
        {
            if (found.column->required &&
                (found.place >= cells.size() || cells[found.place].empty()))
            {
                throw InputError("the row has no " + found.column->name);
            }
        }
        visit(line);
    });
    BlamePlace(m_stream.path.string(), [&] {
        numbers.CheckThousands(
            m_columns[0].quantity == Quantity::LENGTH ? GetUnit(m_columns[0].name).value_or(1) : 1);
    });
}

const CsvFile::Found*
CsvFile::Find(std::string_view column) const
{
    const auto found = std::find_if(m_found.begin(), m_found.end(), [&](const Found& entry) {
        return entry.column->name == column;
    });
    return found == m_found.end() ? nullptr : &*found;
}

bool
CsvFile::Has(std::string_view column) const
{
    return Find(column) != nullptr;
}

const std::string&
CsvFile::Get(std::string_view column) const
{
    static const std::string none;
    const Found* found = Find(column);
    return found != nullptr && found->place < m_cells->size() ? (*m_cells)[found->place] : none;
}

std::optional<double>
CsvFile::GetUnit(std::string_view column) const
{
    const Found* found = Find(column);
    return found != nullptr ? found->unit : std::nullopt;
}

double
CsvFile::GetNumber(std::string_view column)
{
    const std::string& cell = Get(column);
    if (cell.empty())
    {
        return NAN;
    }
    const auto number = numbers.Parse(cell);
    if (!number)
    {
        throw InputError(std::string(column) + ": " + Quote(cell) + " is not a number");
    }
    return *number;
}

double
CsvFile::GetCoordinate(std::string_view column)
{
    const double metres = ApplyUnit(GetNumber(column), GetUnit(column).value_or(1));
    if (std::abs(metres) > FARTHEST_M)
    {
        throw InputError(std::string(column) + ": " + Quote(Get(column)) + " is beyond " +
                         FormatNumber(FARTHEST_M) + " m");
    }
    return metres;
}

std::string
DescribeOtherColumns(const std::vector<std::string>& headings, const std::filesystem::path& path)
{
    return (headings.size() == 1 ? "the column " : "the columns ") + ListNames(headings, 20) +
           " of " + path.string() + (headings.size() == 1 ? " is" : " are") + " passed over";
}

} // namespace ns3::uwb
