// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-site-file.h"

#include "uwb-csv.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

std::vector<Point>
ReadSiteFile(const InputFile& file, std::set<std::string>& notes)
{
    constexpr size_t MAX_SITES = 100000;
    InputStream stream(file);
    CsvFile table(stream,
                  {{"x", true, Quantity::LENGTH},
                   {"y", true, Quantity::LENGTH},
                   {"z", false, Quantity::LENGTH, "height"}});
    std::vector<Point> sites;
    table.ForEachRow([&](size_t) {
        if (sites.size() == MAX_SITES)
        {
            throw InputError("a file has at most " + std::to_string(MAX_SITES) + " sites");
        }
        sites.push_back(
            {table.GetCoordinate("x"), table.GetCoordinate("y"), table.GetCoordinate("z")});
    });
    if (sites.empty())
    {
        throw InputError(file.path.string() + ": there is no site below the header");
    }
    if (!table.GetOthers().empty())
    {
        notes.insert(file.path.string() + ": only x, y and z are read, and not " +
                     ListNames(table.GetOthers()));
    }
    return sites;
}

} // namespace ns3::uwb
