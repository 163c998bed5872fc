// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-table.h"

#include "ns3/uwb-text.h"

#include <boost/algorithm/string/trim.hpp>
#include <csv.h>

#include <algorithm>
#include <cmath>
#include <ostream>

namespace ns3::uwb
{

namespace
{

constexpr int CSV_DIGITS = 8;

size_t
CountCharacters(const std::string& utf8)
{
    return std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xc0) != 0x80; });
}

/** \return an estimate and its interval, to the digits that its width makes worth reading */
std::string
FormatInterval(double value, double low, double high)
{
    if (std::isnan(value) || std::isnan(low))
    {
        return Cell(value).GetText();
    }
    const double scale = high > low ? high - low : std::max(std::abs(value), 1.0) / 10;
    const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(scale))), 0, 5);
    return FormatFixed(value, decimals) + " [" + FormatFixed(low, decimals) + ", " +
           FormatFixed(high, decimals) + "]";
}

} // namespace

double
Cell::GetNumber() const
{
    if (const auto* whole = std::get_if<int64_t>(&value))
    {
        return static_cast<double>(*whole);
    }
    return std::holds_alternative<double>(value) ? std::get<double>(value) : NAN;
}

std::string
Cell::GetText(int digits) const
{
    if (const auto* number = std::get_if<double>(&value))
    {
        const bool large = std::abs(*number) >= std::pow(10.0, digits) && std::abs(*number) < 1e9;
        return std::isnan(*number) ? ""
               : large             ? FormatFixed(*number, 0)
                                   : FormatSignificant(*number, digits);
    }
    const auto* whole = std::get_if<int64_t>(&value);
    return whole != nullptr ? std::to_string(*whole) : std::get<std::string>(value);
}

std::vector<std::vector<double>>
Table::GetNumbers() const
{
    std::vector numbers(rows.size(), std::vector<double>(columns.size()));
    for (size_t i = 0; i < rows.size(); ++i)
    {
        std::transform(rows[i].begin(),
                       rows[i].end(),
                       numbers[i].begin(),
                       std::mem_fn(&Cell::GetNumber));
    }
    return numbers;
}

Table
Table::WithIntervals() const
{
    Table merged{{}, std::vector<std::vector<Cell>>(rows.size())};
    for (size_t i = 0; i < columns.size(); ++i)
    {
        const bool interval = i + 2 < columns.size() && columns[i + 1] == columns[i] + "_low";
        merged.columns.push_back(columns[i]);
        for (size_t row = 0; row < rows.size(); ++row)
        {
            const std::vector<Cell>& cells = rows[row];
            merged.rows[row].push_back(interval ? FormatInterval(cells[i].GetNumber(),
                                                                 cells[i + 1].GetNumber(),
                                                                 cells[i + 2].GetNumber())
                                                : cells[i]);
        }
        i += interval ? 2 : 0;
    }
    return merged;
}

Table
Table::WithoutBlanks() const
{
    Table kept{{}, std::vector<std::vector<Cell>>(rows.size())};
    for (size_t i = 0; i < columns.size(); ++i)
    {
        if (columns[i] != "point" && std::any_of(rows.begin(), rows.end(), [=](const auto& cells) {
                return !cells[i].GetText().empty();
            }))
        {
            kept.columns.push_back(columns[i]);
            for (size_t row = 0; row < rows.size(); ++row)
            {
                kept.rows[row].push_back(rows[row][i]);
            }
        }
    }
    return kept;
}

std::vector<std::vector<std::string>>
Table::Format(int digits) const
{
    std::vector<std::vector<std::string>> lines{columns};
    for (const auto& row : rows)
    {
        lines.emplace_back();
        for (const Cell& cell : row)
        {
            lines.back().push_back(cell.GetText(digits));
        }
    }
    return lines;
}

void
Table::Add(const Record& record)
{
    columns.clear();
    std::vector<Cell>& row = rows.emplace_back();
    for (const auto& [column, value] : record)
    {
        columns.push_back(column);
        if (const auto* interval = std::get_if<Interval>(&value))
        {
            columns.insert(columns.end(), {column + "_low", column + "_high"});
            row.insert(row.end(), {interval->value, interval->low, interval->high});
        }
        else
        {
            row.push_back(std::get<Cell>(value));
        }
    }
}

void
Table::Append(size_t point, const Table& other)
{
    columns = {"point"};
    columns.insert(columns.end(), other.columns.begin(), other.columns.end());
    for (const auto& row : other.rows)
    {
        rows.push_back({point});
        rows.back().insert(rows.back().end(), row.begin(), row.end());
    }
}

void
Table::Take(Table& part)
{
    columns = std::move(part.columns);
    std::move(part.rows.begin(), part.rows.end(), std::back_inserter(rows));
}

const Cell&
Table::At(size_t row, const std::string& column) const
{
    return rows.at(row).at(std::find(columns.begin(), columns.end(), column) - columns.begin());
}

void
Table::AddColumns(const std::vector<std::map<std::string, double>>& values)
{
    std::map<std::string, double> names;
    for (const auto& row : values)
    {
        names.insert(row.begin(), row.end());
    }
    for (const auto& [name, unused] : names)
    {
        columns.push_back(name);
        for (size_t row = 0; row < rows.size(); ++row)
        {
            rows[row].emplace_back(values[row].count(name) > 0 ? values[row].at(name) : NAN);
        }
    }
}

void
Table::WriteCsv(std::ostream& out) const
{
    const auto write = [&out](const std::vector<Cell>& cells) {
        for (size_t i = 0; i < cells.size(); ++i)
        {
            out << (i == 0 ? "" : ",") << EscapeCsv(cells[i].GetText(CSV_DIGITS));
        }
        out << '\n';
    };
    write({columns.begin(), columns.end()});
    std::for_each(rows.begin(), rows.end(), write);
}

void
Table::WriteText(std::ostream& out) const
{
    auto lines = Format();
    std::vector<size_t> widths(columns.size());
    for (auto& line : lines)
    {
        for (size_t i = 0; i < line.size(); ++i)
        {
            line[i] = line[i].empty() ? "-" : Printable(line[i]);
            widths[i] = std::max(widths[i], CountCharacters(line[i]));
        }
    }
    for (auto& line : lines)
    {
        for (size_t i = 0; i < line.size(); ++i)
        {
            line[i].append(widths[i] - CountCharacters(line[i]), ' ');
        }
        out << boost::trim_right_copy(Join(line, "  ")) << '\n';
    }
}

Table
TabulateNotes(const std::set<std::string>& notes)
{
    Table table{{"note"}};
    for (const std::string& note : notes)
    {
        table.rows.push_back({note});
    }
    return table;
}

std::string
EscapeCsv(std::string text)
{
    if (text.find_first_of("=+-@\t\r") == 0 && !ParseNumber(text) && text != "-inf")
    {
        text.insert(0, "'");
    }
    if (text.find_first_of(",\"\r\n") == std::string::npos)
    {
        return text;
    }
    std::string quoted(csv_write(nullptr, 0, text.data(), text.size()), 0);
    csv_write(quoted.data(), quoted.size(), text.data(), text.size());
    return quoted;
}

} // namespace ns3::uwb
