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

std::vector<CsvColumn>
GetPairColumns()
{
    return {{"from_x", true, Quantity::LENGTH, "x1"},
            {"from_y", true, Quantity::LENGTH, "y1"},
            {"to_x", true, Quantity::LENGTH, "x2"},
            {"to_y", true, Quantity::LENGTH, "y2"},
            {"from_z", false, Quantity::LENGTH, "z1 h1 height1 from_h from_height"},
            {"to_z", false, Quantity::LENGTH, "z2 h2 height2 to_h to_height"}};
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
    InputStream stream(file);
    CsvFile table(stream, GetPairColumns());
    table.ForEachRow([&](size_t line) {
        if (pairs.rows.size() == MAX_PAIRS)
        {
            throw InputError("a file has at most " + std::to_string(MAX_PAIRS) + " pairs");
        }
        Ends ends{};
        for (size_t i = 0; i < PAIR_COLUMNS.size(); ++i)
        {
            ends[i / 3][i % 3] = table.GetCoordinate(PAIR_COLUMNS[i]);
        }
        lacksHeights = lacksHeights || std::isnan(ends[0][2] + ends[1][2]);
        pairs.rows.push_back({line, ends});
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
    if (!table.GetOthers().empty())
    {
        // They are named, as any of them may have been meant for a height.
        pairs.notes.insert(DescribeOtherColumns(table.GetOthers(), file.path) +
                           (lacksHeights ? "; heights go in from_z and to_z" : ""));
    }
    return pairs;
}

} // namespace ns3::uwb
