// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-bench.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-table.h"
#include "ns3/uwb-text.h"

#include <boost/program_options.hpp>

#include <cmath>
#include <iostream>

namespace
{

using namespace ns3::uwb;
namespace po = boost::program_options;

std::vector<BenchCase>
Select(const std::string& part)
{
    std::vector<BenchCase> chosen;
    std::vector<std::string> names;
    for (const auto& cases : {ListNetworkCases(),
                              ListTracingCases(),
                              ListSignalGrowthCases(),
                              ListDetectionCases(),
                              ListFastDecoderCases(),
                              ListGrowthCases(),
                              ListStudyCases()})
    {
        for (const BenchCase& candidate : cases)
        {
            names.push_back(candidate.name);
            if (candidate.name.find(part) != std::string::npos)
            {
                chosen.push_back(candidate);
            }
        }
    }
    if (chosen.empty())
    {
        throw InputError("--case: " + DescribeUnknown("case", part, names));
    }
    return chosen;
}

void
Run(const std::vector<std::string>& words)
{
    po::options_description options("Usage: coop-uwb bench [FLAGS]\n\nTimes coop-uwb beside its "
                                    "peers. A ratio is the peer's cost over ours.\n\nFlags");
    options.add_options()("case",
                          po::value<std::string>()->default_value("", "")->value_name("TEXT"),
                          "Runs only the cases whose names hold this.");
    options.add_options()("csv", "Prints only a header and rows.");
    options.add_options()("help,h", "Prints this.");
    po::variables_map values;
    try
    {
        po::store(po::command_line_parser(words).options(options).positional({}).run(), values);
    }
    catch (const po::error& error)
    {
        throw InputError(error.what());
    }
    if (values.count("help") > 0)
    {
        std::cout << options;
        return;
    }

    const std::vector<BenchCase> cases = Select(values["case"].as<std::string>());
    Table table{{"case", "peer", "ratio", "target", "met", "ours", "theirs", "unit", "relayed"}};
    for (const BenchCase& next : cases)
    {
        std::cerr << "bench: " << next.name << " (" << table.rows.size() + 1 << " of "
                  << cases.size() << ")" << std::endl;
        const Timing timing = next.measure();
        const double ratio = timing.theirs / timing.ours;
        table.rows.push_back({next.name,
                              next.peer,
                              ratio,
                              next.target,
                              std::isnan(next.target) ? ""
                              : ratio >= next.target  ? "yes"
                                                      : "no",
                              timing.ours,
                              timing.theirs,
                              timing.unit,
                              timing.relayed});
    }
    if (values.count("csv") > 0)
    {
        table.WriteCsv(std::cout);
    }
    else
    {
        table.WriteText(std::cout);
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        Run({argv + 1, argv + argc});
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << "coop-uwb: " << Printable(error.what()) << '\n';
        return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
    }
}
