// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-site-file.h"

#include "uwb-csv.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

std::vector<Point>
ReadSiteFile(const InputFile& file, std::set<std::string>& notes)
{
    constexpr size_t MAX_SITES = 100000;
    CsvColumns columns{
        {"x", "y"},
        {"z"},
        {{"x_m", "x"}, {"y_m", "y"}, {"z_m", "z"}, {"height", "z"}, {"height_m", "z"}}};
    columns.allowsOthers = true;
    std::vector<Point> sites;
    std::vector<std::string> others = ReadCsv(file, columns, [&](const CsvRow& row) {
        if (sites.size() == MAX_SITES)
        {
            throw InputError("a file has at most " + std::to_string(MAX_SITES) + " sites");
        }
        sites.push_back({row.GetCoordinate("x"), row.GetCoordinate("y"), row.GetCoordinate("z")});
    });
    if (sites.empty())
    {
        throw InputError(file.path.string() + ": there is no site below the header");
    }
    if (!others.empty())
    {
        std::transform(others.begin(), others.end(), others.begin(), Quote);
        notes.insert(file.path.string() + ": only x, y and z are read, and not " +
                     Join(others, ", "));
    }
    return sites;
}

} // namespace ns3::uwb
