// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-run-printer.h"

#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

/** \return "MEAN [LOW, HIGH]", or as much of it as is defined */
std::string
FormatInterval(const Table& summary,
               size_t row,
               const std::string& column,
               double scale,
               int decimals)
{
    const bool withSign = column.find("_diff") != std::string::npos;
    const auto format = [&](const std::string& name) {
        const double value = summary.At(row, name).GetNumber();
        const std::string text = std::isnan(value) ? "" : FormatFixed(scale * value, decimals);
        return (withSign && !text.empty() && text[0] != '-' ? "+" : "") + text;
    };
    const std::string low = format(column + "_low");
    return format(column) + (low.empty() ? "" : " [" + low + ", " + format(column + "_high") + "]");
}

} // namespace

void
PrintSummary(const Arguments& arguments, const Table& summary, size_t runs)
{
    Table values;
    Table differences;
    for (size_t row = 0; row < summary.rows.size(); ++row)
    {
        const auto describe = [&](const std::string& kind) {
            return Record{
                {"point", summary.At(row, "point")},
                {"flow", summary.At(row, "flow")},
                {"delivery %", FormatInterval(summary, row, "delivery" + kind, 100, 1)},
                {"goodput kb/s", FormatInterval(summary, row, "goodput_kbps" + kind, 1, 1)},
                {"delay ms", FormatInterval(summary, row, "delay_ms" + kind, 1, 2)}};
        };
        Record record = describe("");
        record.insert(record.end(),
                      {{"99% within ms", summary.At(row, "delay_p99_ms")},
                       {"outage %", std::round(1e3 * summary.At(row, "outage").GetNumber()) / 10},
                       {"relayed %", std::round(100 * summary.At(row, "relayed").GetNumber())},
                       {"PHY Mb/s", summary.At(row, "bit_rate_mbps")}});
        values.Add(record);
        if (summary.At(row, "point").GetNumber() > 0)
        {
            differences.Add(describe("_diff"));
        }
    }
    std::cout << (runs > 1 ? "Means of " + std::to_string(runs) + " runs, with 95% intervals"
                           : "One run, so no intervals")
              << " (seed " << arguments.GetSeed() << "):\n\n";
    arguments.Print(values);
    if (!differences.rows.empty())
    {
        std::cout << "\nPaired differences from " << Printable(arguments.GetSweep().GetLabel(0))
                  << ":\n\n";
        arguments.Print(differences);
    }
}

} // namespace ns3::uwb
