// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-report.h"

#include "uwb-plots.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-input-file.h"
#include "ns3/uwb-run-totals.h"
#include "ns3/uwb-text.h"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <boost/property_tree/detail/xml_parser_utils.hpp>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_REPORT_ROWS = 2000;
constexpr size_t MAX_SHOWN_BYTES = 100000; //!< of an input file

constexpr const char* STYLE = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 68rem;
       margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem } h2 { font-size: 1.15rem; margin-top: 2rem }
.wide { overflow-x: auto } img { max-width: 100% } summary { cursor: pointer }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: .25rem .7rem; border-bottom: 1px solid #ddd; white-space: nowrap }
th { border-bottom-color: #888 } footer { color: #555; margin-top: 2rem; font-size: .9rem }
pre { background: #f4f4f4; padding: .8rem; white-space: pre-wrap }
)";

/** A table of the page: its heading, and what to select after a point's label. */
struct Section
{
    const char* heading;
    const char* query;
};

struct Study
{
    std::vector<Plot> (*plot)(const Database&);
    std::vector<std::string> outputs;
    std::vector<Section> sections;
};

std::vector<Section>
ListRunSections()
{
    return {{"Flows",
             "flow, runs, delivery, delivery_low, delivery_high, goodput_kbps, goodput_kbps_low, "
             "goodput_kbps_high, delay_ms, delay_ms_low, delay_ms_high, bit_rate_mbps FROM summary "
             "JOIN points USING (point)"},
            {"Each flow's paired differences from the first point",
             "flow, delivery_diff, delivery_diff_low, delivery_diff_high, goodput_kbps_diff, "
             "goodput_kbps_diff_low, goodput_kbps_diff_high, delay_ms_diff, delay_ms_diff_low, "
             "delay_ms_diff_high FROM summary JOIN points USING (point) WHERE point > 0"},
            {"Delays, outages and relays",
             "flow, delay_p50_ms, delay_p95_ms, delay_p99_ms, outage, outage_longest_s, relayed, "
             "relay_switches, joules_per_bit FROM summary JOIN points USING (point)"},
            {"The ways that the packets took",
             "flow, direct, cooperative, multihop, hops FROM summary JOIN points USING (point) "
             "WHERE hops NOT NULL"},
            {"Ranging", "ranging_summary.* FROM ranging_summary JOIN points USING (point)"},
            {"Batteries",
             "node, avg(battery_life_days) AS battery_life_days, min(battery_life_days) AS "
             "shortest_days FROM nodes JOIN points USING (point) WHERE battery_life_days NOT NULL "
             "GROUP BY point, number"},
            {"Each flow's lost packets in all runs",
             "flow, reason, sum(count) AS packets FROM packet_losses JOIN points USING (point) "
             "GROUP BY point, flow, reason ORDER BY point, length(flow), flow, packets DESC"},
            {"Losses in all runs",
             "what, reason, sum(count) AS count FROM losses JOIN points USING (point) GROUP BY "
             "point, what, reason"},
            {"Airtime in all runs",
             "use, sum(seconds) AS seconds FROM airtime JOIN points USING (point) GROUP BY point, "
             "use"}};
}

const Study&
FindStudy(const std::string& name)
{
    constexpr Section CONFIRMED{"Delivery in the full ns-3 stack",
                                "confirmations.* FROM confirmations JOIN points USING (point)"};
    constexpr Section PLANNED_FLOWS{"Each flow, at the first attempt",
                                    "planned_flows.* FROM planned_flows JOIN points USING (point)"};
    constexpr Section LOADS{"The flows' share of the airtime",
                            "loads.* FROM loads JOIN points USING (point)"};
    static const std::map<std::string, Study> studies{
        {"run",
         {PlotRun,
          {"goodput", "flows", "delay", "ranging", "floor-plan", "traces"},
          ListRunSections()}},
        {"link",
         {PlotLink,
          {"ber", "ser"},
          {{"Error rates", "error_rates.* FROM error_rates JOIN points USING (point)"}}}},
        {"channel",
         {PlotChannel,
          {"realisation", "delay-profile", "captured-energy"},
          {{"Channels", "channels.* FROM channels JOIN points USING (point)"}}}},
        {"reproduce",
         {PlotFigures,
          {"figure"},
          {{"The papers' claims",
            "figure, claim, paper, measured, measured_low, measured_high, verdict FROM claims JOIN "
            "(SELECT NULL AS label) ORDER BY figure, claims.rowid"}}}},
        {"mask",
         {PlotMask, {"mask"}, {{"The mask", "masks.* FROM masks JOIN points USING (point)"}}}},
        {"paths",
         {PlotPaths, {"rays"}, {{"Pairs", "paths.* FROM paths JOIN points USING (point)"}}}},
        {"range",
         {PlotRange,
          {"delivery", "goodput", "envelope"},
          {{"Range", "ranges.* FROM ranges JOIN points USING (point)"},
           CONFIRMED,
           {"Link budget at the range", "budgets.* FROM budgets JOIN points USING (point)"},
           {"Rate and range", "envelopes.* FROM envelopes JOIN points USING (point)"}}}},
        {"coverage",
         {PlotCoverage,
          {"delivery", "goodput", "relay", "gain"},
          {{"Coverage",
            "node, height_m, covered, covered_low, covered_high, covered_direct, "
            "covered_direct_low, "
            "covered_direct_high, goodput_p5_kbps, goodput_p5_kbps_low, goodput_p5_kbps_high FROM "
            "coverages JOIN points USING (point)"},
           {"Each direction",
            "covered_from, covered_from_low, covered_from_high, covered_to, covered_to_low, "
            "covered_to_high FROM coverages JOIN points USING (point)"},
           CONFIRMED}}},
        {"trajectory",
         {PlotTrajectories,
          {"trajectory", "comparison", "delivery", "planned"},
          {{"The flows' mean delivery",
            "score, score_low, score_high, score_parked, score_parked_low, score_parked_high, "
            "score_given, score_given_low, score_given_high FROM trajectories JOIN points USING "
            "(point) GROUP BY point"},
           {"Other paths, and the planned ones' lead on the same draws",
            "comparisons.* FROM comparisons JOIN points USING (point)"},
           CONFIRMED,
           {"The waypoints",
            "relay, time_s, x, y, z FROM trajectories JOIN points USING (point) ORDER BY point, "
            "trajectories.rowid"},
           PLANNED_FLOWS,
           LOADS,
           {"The search's resolution",
            "grid_m, step_s FROM trajectory_searches JOIN points USING (point)"}}}},
        {"place",
         {PlotPlacement,
          {"plan", "share", "score", "comparison", "placed"},
          {{"Placement", "placements.* FROM placements JOIN points USING (point)"},
           {"The share that is served, by the number of relays",
            "relay_counts.* FROM relay_counts JOIN points USING (point)"},
           PLANNED_FLOWS,
           LOADS,
           {"Other placements, and the best one's lead on the same draws",
            "comparisons.* FROM comparisons JOIN points USING (point)"},
           CONFIRMED}}}};
    const auto found = studies.find(name);
    if (found == studies.end())
    {
        throw InputError("the database is of no command that this release knows: " + Quote(name));
    }
    return found->second;
}

std::string
Element(const std::string& tag, const std::string& text)
{
    return "<" + tag + ">" + boost::property_tree::xml_parser::encode_char_entities(text) + "</" +
           tag + ">\n";
}

std::string
WriteTable(const Table& table)
{
    const auto lines = table.WithoutBlanks().WithIntervals().Format();
    std::string html = "<div class=\"wide\"><table>\n";
    for (size_t i = 0; i < std::min(lines.size(), MAX_REPORT_ROWS + 1); ++i)
    {
        html += "<tr>";
        for (const std::string& cell : lines[i])
        {
            html += Element(i == 0 ? "th" : "td", cell);
        }
        html += "</tr>\n";
    }
    return html + "</table></div>\n" +
           (table.rows.size() > MAX_REPORT_ROWS
                ? Element("p", "The other rows are in results.sqlite.")
                : "");
}

/** Works the totals out anew, so that a folder that lacks their table has them too. */
std::string
WriteTotals(const Database& database, std::optional<double> delivery)
{
    if (database.Lacks("SELECT 1 FROM flows LIMIT 1"))
    {
        return "";
    }
    const Table totals = TabulateTotals(database, delivery);
    const Table labels = database.Query("SELECT label FROM points ORDER BY point");
    Table values;
    Table differences;
    for (size_t row = 0; row < totals.rows.size(); ++row)
    {
        Record own{{"case", labels.rows[row][0]}};
        Record paired = own;
        for (const std::string& column : totals.columns)
        {
            if (column != "threshold")
            {
                (column.find("_diff") == std::string::npos ? own : paired)
                    .emplace_back(column, totals.At(row, column));
            }
        }
        values.Add(own);
        if (row > 0)
        {
            differences.Add(paired);
        }
    }
    return Element("h2", "Totals") +
           Element("p",
                   "The share of all packets that arrive, the share of flows that deliver " +
                       FormatSignificant(100 * totals.At(0, "threshold").GetNumber(), 6) +
                       "% or more, and the flow that delivers least.") +
           WriteTable(values) +
           (differences.rows.empty()
                ? ""
                : Element("h2", "Their paired differences from the first point") +
                      WriteTable(differences));
}

std::string
Embed(const Plot& plot, const std::string& bytes)
{
    namespace iterators = boost::archive::iterators;
    using Base64 = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    std::string text(Base64(bytes.data()), Base64(bytes.data() + bytes.size()));
    text.append((4 - text.size() % 4) % 4, '=');
    return "<p><img alt=\"" + plot.GetName() + "\" src=\"data:image/svg+xml;base64," + text +
           "\"></p>\n";
}

std::string
WriteInputs(const Database& database)
{
    std::string html = Element("h2", "Parameters");
    html += "<details>" + Element("summary", "Every key, defaults included") +
            WriteTable(database.Query(
                "SELECT key, CASE WHEN count(DISTINCT value) = 1 THEN value ELSE "
                "group_concat(value, ' | ') END AS value FROM parameters GROUP "
                "BY key ORDER BY key LIKE 'node.%' OR key LIKE 'wall.%', key LIMIT ?",
                {MAX_REPORT_ROWS + 1})) +
            "</details>\n";
    for (const auto& row : database.Query("SELECT path, content FROM inputs").rows)
    {
        const std::string content = row[1].GetText();
        html += "<details>" + Element("summary", row[0].GetText()) +
                Element("pre",
                        content.size() > MAX_SHOWN_BYTES
                            ? "It is in the table inputs of results.sqlite."
                            : content) +
                "</details>\n";
    }
    return html;
}

} // namespace

std::vector<std::string>
ListOutputs(const std::string& study)
{
    std::vector<std::string> names = FindStudy(study).outputs;
    names.emplace_back("report");
    return names;
}

std::filesystem::path
WriteReport(const Database& database, OutputFiles& files, bool pdf, std::optional<double> delivery)
{
    const Study& study = FindStudy(database.GetMeta("study"));
    std::string html =
        std::string("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta "
                    "name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n") +
        Element("title", "coop-uwb " + database.GetMeta("study")) + "<style>" + STYLE +
        "</style>\n" + Element("h1", database.GetMeta("question")) +
        Element("pre", database.GetMeta("command"));
    if (database.GetMeta("finished") == "false")
    {
        html += Element("p",
                        "Note: the last command was cut short, so these tables and plots may lack "
                        "results that the database has; repeat it to finish.");
    }
    const std::string totals = WriteTotals(database, delivery);
    const bool earliest = database.GetStoredFormat() == 1;
    html += totals;
    if (!totals.empty() && (earliest || !database.Lacks("SELECT 1 FROM notes")))
    {
        html += Element("h2", "Notes");
    }
    if (earliest)
    {
        html += Element("p",
                        "Note: these results are in format 1, whose stored intervals over runs are "
                        "Student's; those are too narrow where few runs lose packets.");
    }
    for (const auto& row : database.Query("SELECT DISTINCT note FROM notes ORDER BY note").rows)
    {
        html += Element("p", "Note: " + row[0].GetText() + ".");
    }
    for (const auto& row : database.Query("SELECT point, content FROM placed_scenarios").rows)
    {
        const std::string name =
            NumberPlot(database.GetMeta("study") == "place" ? "placed" : "planned",
                       static_cast<size_t>(row[0].GetNumber())) +
            ".toml";
        WriteFile(files.GetScratch() / name, row[1].GetText());
        files.PublishInPlace(name);
    }
    std::vector<Section> sections = study.sections;
    sections.insert(
        sections.begin(),
        {"Failures",
         "run, message, command FROM failures JOIN points USING (point) ORDER BY point, run"});
    for (const Section& section : sections)
    {
        const Table table =
            database.Query(std::string("SELECT label AS \"case\", ") + section.query + " LIMIT ?",
                           {MAX_REPORT_ROWS + 1});
        html += table.rows.empty() ? "" : Element("h2", section.heading) + WriteTable(table);
    }
    const Table choices =
        database.Query("SELECT figure, choices FROM figures WHERE choices != '' ORDER BY figure");
    html += choices.rows.empty() ? "" : Element("h2", "What the papers leave open");
    for (const auto& row : choices.rows)
    {
        html += Element("p", row[0].GetText() + ": " + row[1].GetText());
    }
    html += Element("h2", "Plots");
    if (database.GetNumbers("SELECT count(DISTINCT flow) FROM flows")[0][0] > MAX_PLOTTED_FLOWS)
    {
        html += Element(
            "p",
            "The goodput is drawn for the " + std::to_string(MAX_PLOTTED_FLOWS) +
                " flows that deliver least; the table goodput of results.sqlite has them all.");
    }
    for (const Plot& plot : study.plot(database))
    {
        html += Embed(plot, plot.Save(files, pdf).svg);
    }
    html += WriteInputs(database) +
            Element("footer",
                    "Brackets hold 95% intervals. Made by coop-uwb " + database.GetMeta("version") +
                        " on ns-" + database.GetMeta("ns3_version") + ", with seed " +
                        database.GetMeta("seed") + ".");
    WriteFile(files.GetScratch() / "report.html", html + "</html>\n");
    return files.Publish("report.html");
}

} // namespace ns3::uwb
