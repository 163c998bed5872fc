// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CSV_H
#define UWB_CSV_H

#include "uwb-input-file.h"

#include <map>
#include <vector>

namespace ns3::uwb
{

/** A row of a CSV file. */
struct CsvRow
{
    size_t line;
    std::map<std::string, std::string>
        cells; //!< by column; empty ones are left out, and numbers have a decimal point

    /** \return a cell in metres; NaN if it is empty \throw InputError if it is no coordinate */
    double GetCoordinate(const std::string& column) const;
};

/** The columns that a CSV file may have. */
struct CsvColumns
{
    std::vector<std::string> required;
    std::vector<std::string> optional;
    std::map<std::string, std::string> aliases{}; //!< other names for them
    bool allowsOthers = false; //!< whether further columns are passed over, and not refused
};

/**
 * Reads a CSV file as a spreadsheet or a person writes it: with commas, or with semicolons or tabs
 * and then perhaps decimal commas; with a title above the header, empty rows and `#` comments; and
 * with the columns in any order and letter case.
 *
 * \return the names of the columns that were passed over
 * \throw InputError naming the line, for a missing or unknown column or a row of another length, or
 * if the function that visits each row throws one
 */
std::vector<std::string> ReadCsv(const InputFile& file,
                                 const CsvColumns& columns,
                                 const std::function<void(const CsvRow&)>& visit);

/** \return whether ReadCsv() would take a line of that number for the header */
bool IsCsvHeader(size_t line, std::string_view text, const CsvColumns& columns);

} // namespace ns3::uwb

#endif // UWB_CSV_H
