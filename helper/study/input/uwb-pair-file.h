// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_PAIR_FILE_H
#define UWB_PAIR_FILE_H

#include "uwb-input-file.h"

#include "ns3/uwb-point.h"

#include <set>
#include <vector>

namespace ns3::uwb
{

/** The pairs of points in a CSV file. */
struct PairFile
{
    /** One of them. */
    struct Row
    {
        size_t line;
        Ends ends; //!< a height that is not given is NaN
    };

    std::vector<Row> rows;
    std::set<std::string> notes; //!< on what may not be read as it was meant
};

/**
 * Reads the columns from_x, from_y, to_x, to_y and perhaps from_z and to_z, among any others.
 *
 * \throw InputError naming the line, or if there is no row
 */
PairFile ReadPairFile(const InputFile& file);

} // namespace ns3::uwb

#endif // UWB_PAIR_FILE_H
