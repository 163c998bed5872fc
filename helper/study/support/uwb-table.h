// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_TABLE_H
#define UWB_TABLE_H

#include "uwb-statistics.h"

#include <cmath>
#include <cstdint>
#include <iosfwd>
#include <map>
#include <set>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

namespace ns3::uwb
{

/** One value of a table. A NaN stands for a value that is not defined. */
struct Cell
{
    Cell() = default;

    Cell(double number)
        : value(number)
    {
    }

    Cell(std::string text)
        : value(std::move(text))
    {
    }

    Cell(const char* text)
        : value(text)
    {
    }

    template <class Whole, class = std::enable_if_t<std::is_integral_v<Whole>>>
    Cell(Whole number)
        : value(static_cast<int64_t>(number))
    {
    }

    /** \return the number; NaN for a text */
    double GetNumber() const;

    /** \return the text, or a number to so many digits; empty for NaN */
    std::string GetText(int digits = 4) const;

    std::variant<int64_t, double, std::string> value = double{NAN};
};

/** A row by its columns. An interval X stands for the three columns X, X_low and X_high. */
using Record = std::vector<std::pair<std::string, std::variant<Cell, Interval>>>;

/** Rows under named columns, for the screen, a CSV file or the database. */
struct Table
{
    std::vector<std::string> columns;
    std::vector<std::vector<Cell>> rows{};

    /** Adds a row, whose columns become the table's. */
    void Add(const Record& record);

    /** Adds another table's rows, after the column point with this value. */
    void Append(size_t point, const Table& other);

    /** Moves the rows of a further part of it to its end, and takes that part's columns. */
    void Take(Table& part);

    /** \return a cell \throw std::out_of_range if there is none */
    const Cell& At(size_t row, const std::string& column) const;

    /** Adds a column for each name that any row has a value for. \param values by row */
    void AddColumns(const std::vector<std::map<std::string, double>>& values);

    /** \return every row as numbers */
    std::vector<std::vector<double>> GetNumbers() const;

    /** \return the table with each X, X_low and X_high as one text, "X [X_low, X_high]" */
    Table WithIntervals() const;

    /** \return the table without the column "point", and those that are empty throughout */
    Table WithoutBlanks() const;

    /** \return the header and the rows as text */
    std::vector<std::vector<std::string>> Format(int digits = 4) const;

    /** Writes RFC 4180 CSV. Text that a spreadsheet would run as a formula gets a leading '. */
    void WriteCsv(std::ostream& out) const;

    /** Writes aligned columns. */
    void WriteText(std::ostream& out) const;
};

using Tables = std::map<std::string, Table>; //!< by name

/** \return notes as rows of their table */
Table TabulateNotes(const std::set<std::string>& notes);

/** \return a cell of CSV, with a leading ' if a spreadsheet would run it as a formula */
std::string EscapeCsv(std::string text);

} // namespace ns3::uwb

#endif // UWB_TABLE_H
