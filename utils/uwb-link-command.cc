// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-commands.h"
#include "uwb-link-tasks.h"

#include "ns3/uwb-scheme-registry.h"
#include "ns3/uwb-units.h"

#include <iostream>

namespace ns3::uwb
{

namespace
{

std::vector<LinkPoint>
ReadPoints(const Arguments& arguments)
{
    const Sweep& sweep = arguments.GetSweep();
    bool cooperates = false;
    for (size_t point = 0; point < sweep.GetSize(); ++point)
    {
        cooperates = cooperates ||
                     GetSchemeTraits(ReadFlags<SchemeConfig>(arguments.GetSettings(point)).scheme)
                         .cooperative;
    }

    std::vector<LinkPoint> points;
    for (size_t point = 0; point < sweep.GetSize(); ++point)
    {
        const Settings settings = arguments.GetSettings(point);
        auto scheme = ReadFlags(settings, SchemeConfig::AsInThePapers());
        const auto link = ReadFlags<LinkConfig>(settings);
        // Beside a cooperative scheme, one without relays keeps its pulses and so its bit rate.
        if (!cooperates && FindSetting(settings, "cooperation.relays") == nullptr)
        {
            scheme.relays = 0;
        }
        try
        {
            points.emplace_back(scheme,
                                link,
                                arguments.Has("bound"),
                                sweep.GetKeys().empty() ? scheme.scheme : sweep.GetLabel(point));
        }
        catch (const InputError& error)
        {
            throw BlameFlag(error, settings);
        }
    }
    return points;
}

void
Describe(const Arguments& arguments, const std::vector<LinkPoint>& points)
{
    if (arguments.WantsFolder())
    {
        throw InputError("--describe simulates nothing, so there is nothing for --out");
    }
    Table table{{"point",
                 "scheme",
                 "tx",
                 "rx",
                 "relays",
                 "bit_rate_mbps",
                 "transmit_diversity",
                 "diversity_order",
                 "peak_to_average_db",
                 "decoding_delay_ns",
                 "spectral_efficiency"}};
    std::vector<std::map<std::string, double>> more;
    for (const LinkPoint& point : points)
    {
        const Scheme& scheme = point.study.GetScheme();
        const Description description = point.study.Describe();
        more.push_back(description.more);
        table.rows.push_back({table.rows.size(),
                              point.config.scheme,
                              scheme.GetAntennas(),
                              point.config.rx,
                              scheme.GetRelays(),
                              scheme.GetBitRateBps() / 1e6,
                              description.transmitDiversity,
                              description.diversity,
                              std::round(1e6 * ToDb(description.peakToAverage)) / 1e6,
                              description.decodingDelayNs,
                              description.efficiency});
    }
    table.AddColumns(more);
    arguments.Print(table);
}

void
Execute(const Arguments& arguments)
{
    const std::vector<LinkPoint> points = ReadPoints(arguments);
    if (arguments.Has("describe"))
    {
        Describe(arguments, points);
        return;
    }
    Session session(arguments, "How do the error rates fall with Eb/N0?", ListPoints(points));
    if (!MeasureLinks(arguments, points, session))
    {
        return;
    }

    Table all;
    std::vector<std::map<std::string, double>> bounds;
    std::set<std::string> notes;
    for (size_t point = 0; point < points.size(); ++point)
    {
        std::vector<ErrorRates> rates = points[point].Recall(session.GetStore(), point);
        for (ErrorRates& r : rates)
        {
            bounds.push_back(std::exchange(r.bounds, {}));
            if (!r.converged)
            {
                notes.insert("the rows with converged = 0 reached --max-draws before --precision");
            }
        }
        all.Append(point, points[point].Tabulate(rates));
    }
    all.AddColumns(bounds);
    arguments.Print(all);
    session.Finish(notes);
}

} // namespace

Command
GetLinkCommand()
{
    Command command{
        {"link", "Measures one link's error rates against Eb/N0.", "", ListLinkParameters()},
        Execute};
    command.syntax.switches["bound"] =
        "Adds the union bound on the bit error rate, for stoppm and OFDM.";
    command.syntax.switches["describe"] =
        "Prints the bit rate, diversity order, peak-to-average ratio and decoding delay instead.";
    return command;
}

} // namespace ns3::uwb
