// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plots.h"

#include "ns3/uwb-mask.h"
#include "ns3/uwb-statistics.h"

namespace ns3::uwb
{

namespace
{

Plot
PlotRate(const Database& database, const std::string& name, const std::string& axis)
{
    Plot plot(name, 900, 600);
    const std::vector<std::string> legends = GetLegends(database);
    std::vector<std::string> elements;
    double lowest = 0.1;
    for (size_t point = 0; point < legends.size(); ++point)
    {
        const Plot::Rows bounds =
            database.GetNumbers("SELECT ebn0_db, bound FROM error_rates WHERE point = "
                                "? AND bound > 0 ORDER BY ebn0_db",
                                {point});
        if (name == "ber" && !bounds.empty())
        {
            lowest = std::min(lowest, std::max(bounds.back()[1], 1e-12));
            elements.push_back(plot.AddData("ebn0_db bound (" + legends[point] + ")", bounds) +
                               " with linespoints linecolor " + Plot::Colour(point) +
                               " linewidth 2 dashtype 2 pointtype 1 title " +
                               Plot::Text(legends[point] + ", bound"));
        }
        // A logarithmic axis has no zero: no errors is no point, and a wide bar is cut short.
        Plot::Rows rows =
            database.GetNumbers("SELECT ebn0_db, " + name + ", " + name +
                                    "_stderr, draws FROM error_rates WHERE point = ? AND " + name +
                                    " > 0 ORDER BY ebn0_db",
                                {point});
        for (auto& row : rows)
        {
            // A rate's estimate errs by a factor, as a few bad channels make most of it.
            const double factor =
                std::exp(GetStudentFactor(static_cast<size_t>(row[3])) * row[2] / row[1]);
            row = {row[0], row[1], row[1] / std::min(factor, 10.0), std::min(row[1] * factor, 1.0)};
            lowest = std::min(lowest, row[2]);
        }
        elements.push_back(
            rows.empty()
                ? "NaN with linespoints " + Plot::Style(point) + " title " +
                      Plot::Text(legends[point] + " (no errors)")
                : plot.AddData("ebn0_db " + name + " low high (" + legends[point] + ")", rows) +
                      " with yerrorlines " + Plot::Style(point) + " title " +
                      Plot::Text(legends[point]));
    }
    const auto span = database.GetNumbers(
        "SELECT ifnull(min(ebn0_db), 0) - 1, ifnull(max(ebn0_db), 0) + 1 FROM error_rates")[0];
    plot.Add("set title 'Mean over channel draws, with 95% intervals'");
    plot.Add("set xlabel 'Eb/N0 (dB)'\nset ylabel '" + axis +
             "'\nset logscale y\nset format y '%.0e'");
    plot.Add("set xrange [" + FormatNumber(span[0]) + ":" + FormatNumber(span[1]) + "]");
    plot.Add("set yrange [1e" + FormatNumber(std::floor(std::log10(lowest))) + ":1]");
    plot.Draw(elements);
    return plot;
}

} // namespace

std::vector<Plot>
PlotLink(const Database& database)
{
    return {PlotRate(database, "ber", "Bit error rate"),
            PlotRate(database, "ser", "Symbol error rate")};
}

std::vector<Plot>
PlotChannel(const Database& database)
{
    constexpr size_t MAX_PANELS = 13;
    constexpr size_t COLOURED_MODELS = 7; // more would repeat a colour
    const auto channels = database.Query("SELECT point, channel FROM channels ORDER BY rowid").rows;
    if (channels.empty())
    {
        return {};
    }
    const size_t panels = std::min(channels.size(), MAX_PANELS);
    const double spanNs = database.GetNumbers(
        "SELECT max(mean_excess_delay_ns + 5 * rms_delay_spread_ns) FROM channels")[0][0];
    const std::string delayAxis = "set xlabel 'Delay (ns)'\nset xrange [-" +
                                  FormatFixed(std::max(1.0, spanNs / 100), 0) + ":" +
                                  FormatFixed(spanNs, 0) + "]";

    Plot realisation("realisation", 900, 150 + 200 * static_cast<int>(panels));
    realisation.Add(delayAxis + "\nset ylabel 'Amplitude'\nset title 'The rays of "
                                "one draw, with unit energy'");
    realisation.SetPanels(static_cast<int>(panels), 1);
    Plot profile("delay-profile", 900, 600);
    profile.Add(delayAxis + "\nset ylabel 'Mean energy per ns (dB)'\nset yrange [-50:0]\nset title "
                            "'Power delay profile'");
    Plot captured("captured-energy", 900, 600);
    captured.Add("set xlabel 'Fingers'\nset ylabel 'Mean share of the energy'\nset yrange "
                 "[0:*]\nset title 'What a Rake captures'");

    std::vector<std::string> profiles;
    std::vector<std::string> shares;
    for (size_t i = 0; i < channels.size(); ++i)
    {
        const std::string name = channels[i][1].GetText();
        const auto getCurve = [&](const std::string& curve) {
            return database.GetNumbers(
                "SELECT x, y FROM channel_curves WHERE point = ? AND channel = ? AND curve "
                "= ? ORDER BY x",
                {channels[i][0], name, curve});
        };
        const std::string colour =
            " linecolor " +
            (channels.size() > COLOURED_MODELS ? "rgb " + Plot::Tint(i) : Plot::Colour(i));
        if (i < panels)
        {
            const Plot::Rows rays = getCurve("example");
            double top = 0;
            for (const auto& ray : rays)
            {
                top = std::max(top, std::abs(ray[1]));
            }
            realisation.Add(top < 0.2   ? "set ytics 0.05"
                            : top < 0.7 ? "set ytics 0.2"
                                        : "set ytics 0.5");
            realisation.Draw({realisation.AddData("delay_ns amplitude (" + name + ")", rays) +
                              " with impulses" + colour + " title " + Plot::Text(name)});
            realisation.Add("set title ' '");
        }
        profiles.push_back(
            profile.AddData("delay_ns energy_db (" + name + ")", getCurve("profile")) +
            " with linespoints " + Plot::Style(i) + " pointinterval " +
            std::to_string(std::max(5, static_cast<int>(spanNs / 30))) + " title " +
            Plot::Text(name));
        for (const std::string rake : {"selective", "partial"})
        {
            const std::string title = name + " " + rake;
            shares.push_back(captured.AddData("fingers share (" + title + ")", getCurve(rake)) +
                             " with lines linewidth 2 dashtype " + (rake == "partial" ? "2" : "1") +
                             colour + " title " + Plot::Text(title));
        }
    }
    profile.Draw(profiles);
    captured.Draw(shares);
    return {realisation, profile, captured};
}

std::vector<Plot>
PlotMask(const Database& database)
{
    Plot plot("mask", 1000, 560);
    Plot::Rows limit;
    const auto span = database.GetNumbers(
        "SELECT min(96, round(100 * ifnull(min(ghz), 1))), "
        "max(1200, round(100 * ifnull(max(ghz), 1))) FROM spectra")[0]; // in tens of MHz
    for (int mhz = 10 * static_cast<int>(span[0]) + 5; mhz < 10 * span[1]; mhz += 10)
    {
        limit.push_back({1e-3 * mhz, GetMaskDbmPerMhz(1e6 * mhz)});
    }
    std::vector<std::string> elements{
        plot.AddData("ghz dbm_per_mhz (mask)", limit) +
        " with lines linecolor rgb 'black' dashtype 2 linewidth 2 title 'FCC indoor mask'"};
    const std::vector<std::string> legends = GetLegends(database);
    for (size_t point = 0; point < legends.size(); ++point)
    {
        elements.push_back(
            plot.AddData("ghz dbm_per_mhz (" + legends[point] + ")",
                         database.GetNumbers(
                             "SELECT ghz, dbm_per_mhz FROM spectra WHERE point = ? ORDER BY ghz",
                             {point})) +
            " with linespoints " + Plot::Style(point) + " pointinterval " +
            std::to_string(37 + 6 * point) + " title " + Plot::Text(legends[point]));
    }
    const double top = database.GetNumbers(
        "SELECT max(-35, ifnull(max(dbm_per_mhz), -90) + 3) FROM spectra")[0][0];
    plot.Add(
        "set xlabel 'Frequency (GHz)'\nset ylabel 'Mean EIRP density (dBm/MHz)'\nset xrange [" +
        FormatNumber(span[0] / 100) + ":" + FormatNumber(span[1] / 100) +
        "]\nset yrange [-90:" + FormatFixed(top, 0) + "]");
    plot.Draw(elements);
    return {plot};
}

std::vector<std::string>
GetLegends(const Database& database)
{
    std::vector<std::string> legends;
    for (const auto& row : database.Query("SELECT label FROM points ORDER BY point").rows)
    {
        legends.push_back(row[0].GetText().empty()
                              ? database.GetParameter(legends.size(), "radio.scheme")
                              : row[0].GetText());
    }
    return legends;
}

} // namespace ns3::uwb
