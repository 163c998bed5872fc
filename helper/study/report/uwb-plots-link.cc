// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-plots.h"

#include "ns3/uwb-mask.h"
#include "ns3/uwb-statistics.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

Plot
PlotRate(const Database& database, const std::string& name, const std::string& axis)
{
    Plot plot(
        name,
        "The " + std::string(name == "ber" ? "bit" : "symbol") +
            " error rate against the energy per bit that all nodes send, as a mean over channel "
            "draws; a lower curve is better. A bar is its 95% interval.");
    const std::vector<std::string> legends = GetPlotLegends(database);
    const auto span = database.GetNumbers(
        "SELECT ifnull(min(ebn0_db), 0) - 1, ifnull(max(ebn0_db), 0) + 1 FROM error_rates")[0];
    Plot::Panel panel{"Mean over channel draws",
                      {"Eb/N0 (dB)", span[0], span[1]},
                      {axis, 0.1, 1, true},
                      {},
                      440};
    for (size_t point = 0; point < legends.size(); ++point)
    {
        const Plot::Rows bounds =
            database.GetNumbers("SELECT ebn0_db, bound FROM error_rates WHERE point = "
                                "? AND bound > 0 ORDER BY ebn0_db",
                                {point});
        if (name == "ber" && !bounds.empty())
        {
            panel.y.low = std::min(panel.y.low, std::max(bounds.back()[1], 1e-12));
            panel.items.push_back({plot.AddData("ebn0_db bound (" + legends[point] + ")", bounds) +
                                       " with linespoints linecolor " + Plot::Colour(point) +
                                       " linewidth 2 dashtype (9,6) pointtype 1",
                                   legends[point] + ", bound"});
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
            panel.y.Include(row[2]);
        }
        panel.items.push_back(
            {(rows.empty()
                  ? "NaN with linespoints "
                  : plot.AddData("ebn0_db " + name + " low high (" + legends[point] + ")", rows) +
                        " with yerrorlines ") +
                 Plot::Style(point),
             legends[point] + (rows.empty() ? " (no errors)" : "")});
    }
    panel.y.WidenToDecades();
    plot.Add(panel);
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
    const double spanNs = database.GetNumbers(
        "SELECT max(mean_excess_delay_ns + 5 * rms_delay_spread_ns) FROM channels")[0][0];
    const Plot::Axis delay{"Delay (ns)", -std::max(1.0, spanNs / 100), std::max(spanNs, 1.0)};

    Plot realisation("realisation",
                     "The rays of one draw of each channel model, scaled to unit energy. A line's "
                     "height is a ray's amplitude, with its sign.",
                     2);
    Plot profile("delay-profile",
                 "The mean energy that arrives at each delay after the first ray. The slower a "
                 "curve falls, the more that model spreads a pulse.");
    Plot::Panel profiles{"Power delay profile", delay, {"Mean energy per ns (dB)", -50, 0}};
    Plot captured("captured-energy",
                  "The mean share of a channel's energy that a Rake collects with so many fingers. "
                  "A selective Rake (solid) takes the strongest peaks, and a partial one (dashed) "
                  "the first delays.");
    Plot::Panel shares{"What a Rake captures",
                       {"Number of fingers", 0, 1, false, true},
                       {"Mean share of the energy", 0, 1}};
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
        if (i < MAX_PANELS)
        {
            const Plot::Rows rays = getCurve("example");
            Plot::Panel panel{name + ": one draw", delay, {"Amplitude", 0, 0}, {}, 180};
            panel.y.Include(rays, {1});
            panel.y.Widen(0.08);
            panel.items.push_back({realisation.AddData("delay_ns amplitude (" + name + ")", rays) +
                                   " with impulses" + colour});
            realisation.Add(panel);
        }
        profiles.items.push_back(
            {profile.AddData("delay_ns energy_db (" + name + ")", getCurve("profile")) +
                 " with linespoints " + Plot::Style(i) + " pointinterval " +
                 std::to_string(std::max(5, static_cast<int>(spanNs / 30))),
             name});
        for (const std::string rake : {"selective", "partial"})
        {
            const std::string title = name + " " + rake;
            const Plot::Rows rows = getCurve(rake);
            shares.x.Include(rows, {0});
            shares.items.push_back({captured.AddData("fingers share (" + title + ")", rows) +
                                        " with linespoints " + Plot::Marker(i) +
                                        " pointinterval 8 linewidth 2 dashtype " +
                                        (rake == "partial" ? "(6,6)" : "solid") + colour,
                                    title});
        }
    }
    profile.Add(profiles);
    captured.Add(shares);
    return {realisation, profile, captured};
}

std::vector<Plot>
PlotMask(const Database& database)
{
    Plot plot(
        "mask",
        "The radio's mean power density against the FCC's indoor limit. It complies where its "
        "curve stays below the dashed one.");
    Plot::Rows limit;
    const auto span = database.GetNumbers(
        "SELECT min(96, round(100 * ifnull(min(ghz), 1))), "
        "max(1200, round(100 * ifnull(max(ghz), 1))) FROM spectra")[0]; // in tens of MHz
    for (int mhz = 10 * static_cast<int>(span[0]) + 5; mhz < 10 * span[1]; mhz += 10)
    {
        limit.push_back({1e-3 * mhz, GetMaskDbmPerMhz(1e6 * mhz)});
    }
    const double top = database.GetNumbers(
        "SELECT max(-35, ifnull(max(dbm_per_mhz), -90) + 3) FROM spectra")[0][0];
    Plot::Panel panel{"The spectrum and its mask",
                      {"Frequency (GHz)", span[0] / 100, span[1] / 100},
                      {"Mean EIRP density (dBm/MHz)", -90, top},
                      {{plot.AddData("ghz dbm_per_mhz (mask)", limit) +
                            " with lines linecolor rgb 'black' dashtype (9,6) linewidth 2",
                        "FCC indoor mask"}}};
    const std::vector<std::string> legends = GetPlotLegends(database);
    for (size_t point = 0; point < legends.size(); ++point)
    {
        panel.items.push_back(
            {plot.AddData("ghz dbm_per_mhz (" + legends[point] + ")",
                          database.GetNumbers(
                              "SELECT ghz, dbm_per_mhz FROM spectra WHERE point = ? ORDER BY ghz",
                              {point})) +
                 " with linespoints " + Plot::Style(point) + " pointinterval " +
                 std::to_string(37 + 6 * point),
             legends[point]});
    }
    plot.Add(panel);
    return {plot};
}

} // namespace ns3::uwb
