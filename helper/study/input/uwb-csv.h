// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CSV_H
#define UWB_CSV_H

#include "uwb-csv-rows.h"

#include <set>

namespace ns3::uwb
{

/** A column that a CSV file may have. */
struct CsvColumn
{
    std::string name;
    bool required = false;
    Quantity quantity = Quantity::NONE; //!< whose unit the heading may state
    std::string aliases{};              //!< with spaces between them, and without units
};

/** A CSV file whose columns go by their names, in any order and letter case, among any others. */
class CsvFile
{
  public:
    /** \throw InputError if it has no header with the required columns, or one of them twice */
    CsvFile(InputStream& stream, std::vector<CsvColumn> columns);

    /** Calls a function at each row, with its line. \throw InputError naming the line, for a row
     * without a required cell, or if the function throws one */
    void ForEachRow(const std::function<void(size_t line)>& visit);

    /** \return whether it has a column */
    bool Has(std::string_view column) const;

    /** \return the current row's cell; empty if there is none */
    const std::string& Get(std::string_view column) const;

    /** \return that as a number, in the unit of its heading; NaN if it is empty \throw InputError
     */
    double GetNumber(std::string_view column);

    /** \return that unit in metres, seconds or hertz, if there is one */
    std::optional<double> GetUnit(std::string_view column) const;

    /** \return a cell in metres; NaN if it is empty \throw InputError if it is no coordinate */
    double GetCoordinate(std::string_view column);

    /** \return the headings of the columns that are passed over */
    const std::vector<std::string>& GetOthers() const
    {
        return m_others;
    }

    /** \throw InputError if one of those looks like a column that the file lacks */
    void RefuseMisspelt() const;

    CsvNumbers numbers{','}; //!< reads its cells

  private:
    struct Found
    {
        const CsvColumn* column;
        size_t place;
        std::optional<double> unit;
    };

    const Found* Find(std::string_view column) const;
    void Match();

    InputStream& m_stream;
    std::vector<CsvColumn> m_columns;
    CsvLayout m_layout{};
    std::vector<Found> m_found;
    std::vector<std::string> m_others;
    const CsvCells* m_cells = nullptr;
};

/** \return "the column 'a' of PATH is passed over", or the like for several */
std::string DescribeOtherColumns(const std::vector<std::string>& headings,
                                 const std::filesystem::path& path);

} // namespace ns3::uwb

#endif // UWB_CSV_H
