// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-pair-file.h"

#include "uwb-csv.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_PAIRS = 1000000;
constexpr std::array PAIR_COLUMNS{"from_x", "from_y", "from_z", "to_x", "to_y", "to_z"};

CsvColumns
GetPairColumns()
{
    CsvColumns columns{{"from_x", "from_y", "to_x", "to_y"}, {"from_z", "to_z"}};
    columns.allowsOthers = true;
    for (const auto& [end, number] : {std::pair("from_", "1"), std::pair("to_", "2")})
    {
        for (const std::string axis : {"x", "y", "z", "h", "height"})
        {
            for (const std::string& name : {end + axis, axis + number})
            {
                columns.aliases[name] = columns.aliases[name + "_m"] =
                    end + (axis[0] == 'h' ? "z" : axis);
            }
        }
    }
    return columns;
}

/** \return whether the last of three or more rows holds the sums, as far as a spreadsheet shows */
bool
EndsInTotal(const std::vector<PairFile::Row>& rows)
{
    std::array<double, 4> rest{};
    for (const PairFile::Row& row : rows)
    {
        for (size_t i = 0; i < rest.size(); ++i)
        {
            rest[i] += (&row == &rows.back() ? -1 : 1) * row.ends[i / 2][i % 2];
        }
    }
    return rows.size() > 2 &&
           std::all_of(rest.begin(), rest.end(), [](double m) { return std::abs(m) < 0.011; });
}

} // namespace

PairFile
ReadPairFile(const InputFile& file)
{
    PairFile pairs;
    bool lacksHeights = false;
    std::vector<std::string> others = ReadCsv(file, GetPairColumns(), [&](const CsvRow& row) {
        if (pairs.rows.size() == MAX_PAIRS)
        {
            throw InputError("a file has at most " + std::to_string(MAX_PAIRS) + " pairs");
        }
        Ends ends{};
        for (size_t i = 0; i < PAIR_COLUMNS.size(); ++i)
        {
            ends[i / 3][i % 3] = row.GetCoordinate(PAIR_COLUMNS[i]);
        }
        lacksHeights = lacksHeights || std::isnan(ends[0][2] + ends[1][2]);
        pairs.rows.push_back({row.line, ends});
    });
    if (pairs.rows.empty())
    {
        throw InputError(file.path.string() + ": there is no pair below the header");
    }
    if (EndsInTotal(pairs.rows))
    {
        pairs.notes.insert(file.Locate(pairs.rows.back().line) +
                           ": the last row is the sum of those above it, and is read as a pair; "
                           "delete it if it is a total");
    }
    if (!others.empty())
    {
        // All are named, as any of them may have been meant for a height.
        std::transform(others.begin(), others.end(), others.begin(), Quote);
        pairs.notes.insert((others.size() == 1 ? "the column " : "the columns ") +
                           Join(others, ", ") + " of " + file.path.string() +
                           (others.size() == 1 ? " is" : " are") + " passed over" +
                           (lacksHeights ? "; heights go in from_z and to_z" : ""));
    }
    return pairs;
}

} // namespace ns3::uwb
