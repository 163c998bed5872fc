// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_CSV_ROWS_H
#define UWB_CSV_ROWS_H

#include "uwb-heading.h"
#include "uwb-input-stream.h"

namespace ns3::uwb
{

using CsvCells = std::vector<std::string>; //!< of a row, without the empty ones at its end

/** Where a table starts in a file, and how it is written. */
struct CsvLayout
{
    size_t firstLine; //!< of the rows
    char separator;   //!< a space stands for any run of spaces and tabs
    std::vector<Heading> headings;
    size_t leastCells = 2; //!< with fewer, a line that starts with # is a comment
};

/** \return the cells of a line; none if a quote stays open */
CsvCells SplitCsvLine(std::string_view line, char separator);

/**
 * Finds a header: under any title, perhaps in a comment, and perhaps above a row of units.
 *
 * \param stream of which only the head is looked at
 * \param isHeader tells whether some headings are the ones looked for
 * \throw InputError if rows come before it
 */
std::optional<CsvLayout> FindCsvLayout(
    const InputStream& stream,
    const std::function<bool(const std::vector<Heading>&)>& isHeader);

/** Calls a function with each row and its line, but for empty ones, comments and the header again.
 * \throw InputError naming the line, also if the function throws one */
void ReadCsvRows(InputStream& stream,
                 const CsvLayout& layout,
                 const std::function<void(size_t line, const CsvCells& cells)>& visit);

/** Reads the numbers of one file, which may have decimal commas unless commas separate them. */
class CsvNumbers
{
  public:
    explicit CsvNumbers(char separator)
        : m_takesCommas(separator != ','),
          m_groupMark(separator == ';' ? '.' : ',')
    {
    }

    /** \throw InputError for 1.200 beside decimal commas, where it may be twelve hundred */
    std::optional<double> Parse(const std::string& cell);

    /** \param unitM of the lengths \throw InputError if that is small, and each mark so far may
     * have been one of thousands, as in 4.000 mm between semicolons */
    void CheckThousands(double unitM) const;

  private:
    bool m_takesCommas;
    char m_groupMark;      //!< that may mark thousands; 0 once it cannot
    std::string m_grouped; //!< a number with that
    bool m_hasComma = false;
    std::string m_doubtful;
};

} // namespace ns3::uwb

#endif // UWB_CSV_ROWS_H
