// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-report.h"

#include "uwb-gallery.h"
#include "uwb-outline.h"
#include "uwb-page-assets.h"
#include "uwb-replay-data.h"
#include "uwb-share-bars.h"

#include "ns3/uwb-input-file.h"
#include "ns3/uwb-plots.h"
#include "ns3/uwb-run-totals.h"
#include "ns3/uwb-text.h"

#include <boost/algorithm/string/replace.hpp>

namespace ns3::uwb
{

namespace
{

// With what is bounded by itself, such as the script and the bars, these keep a page under 10 MB.
constexpr size_t TEXT_BYTES = 1500000; //!< tables, notes and input files
constexpr size_t PICTURE_BYTES = 3300000;
constexpr size_t DATA_BYTES = 4400000;     //!< replays and the cells of maps
constexpr size_t MAX_SHOWN_BYTES = 100000; //!< of an input file, the commands or the notes
constexpr size_t MAX_SPOKEN_POINTS = 5;    //!< the conclusion names no more

/** Writes the scenarios that `place` and `trajectory` have made. */
void
PublishScenarios(const Database& database, OutputFiles& files)
{
    for (const auto& row : database.Query("SELECT point, content FROM placed_scenarios").rows)
    {
        const std::string name =
            NumberPlot(database.GetMeta("study") == "place" ? "placed" : "planned",
                       static_cast<size_t>(row[0].GetNumber())) +
            ".toml";
        WriteFile(files.GetScratch() / name, row[1].GetText());
        files.PublishInPlace(name);
    }
}

/** The page of one database. */
class Page
{
  public:
    Page(const Database& database, OutputFiles& files, bool pdf, std::optional<double> delivery)
        : m_database(database),
          m_outline(Outline::Find(database.GetMeta("study"))),
          // The totals are worked out anew, so that a folder that lacks their table has them too.
          m_findings{database,
                     // The figures of a paper name their own curves.
                     database.GetMeta("study") == "reproduce" ? std::vector<std::string>()
                                                              : GetPlotLegends(database, false),
                     database.Lacks("SELECT 1 FROM flows LIMIT 1")
                         ? Table()
                         : TabulateTotals(database, delivery)},
          m_conclusion(m_outline.conclude(m_findings)),
          m_gallery(files, pdf, PICTURE_BYTES, m_data),
          m_plots(m_outline.plot(database))
    {
    }

    std::string Write()
    {
        // What the reader meets first has the first claim on the room.
        const std::string notes = WriteNotes();
        const std::string lead = WriteLead();
        const bool simulated = m_database.GetMeta("study") == "run";
        const std::string accounts = simulated ? WriteAccounts() : "";
        const std::string replay = simulated ? WriteReplay() : "";
        std::string details = WriteOtherPlots();
        details += WriteTables();
        details += WriteInputs();
        return WriteHead() + WriteAnswer(!replay.empty()) + notes + lead + accounts + replay +
               "<section id=\"details\"><h2>Details</h2>\n" + details + "</section>\n" +
               WriteElement("footer",
                            "Brackets hold 95% intervals. Made by coop-uwb " +
                                m_database.GetMeta("version") + " on ns-" +
                                m_database.GetMeta("ns3_version") + ", with seed " +
                                m_database.GetMeta("seed") + ".") +
               "\n" + m_gallery.GetData() + m_replays.data + WriteScript() + "</html>\n";
    }

  private:
    std::string WriteHead() const
    {
        return GetPageAsset("head.html") +
               WriteElement("title", "coop-uwb: " + m_database.GetMeta("question")) +
               "\n<style>\n" + GetPageAsset("page.css") + "</style>\n";
    }

    std::string WriteScript() const
    {
        std::vector<std::string> names{"page.js"};
        if (!m_gallery.GetData().empty())
        {
            names.emplace_back("maps.js");
        }
        if (!m_replays.points.empty())
        {
            names.insert(names.end(),
                         {"recorded-run.js",
                          "surface.js",
                          "floor-view.js",
                          "goodput-view.js",
                          "air-view.js",
                          "side-panel.js",
                          "replay.js"});
        }
        std::string script = "<script>\n'use strict';\n";
        for (const std::string& name : names)
        {
            script += GetPageAsset(name);
        }
        return script + "</script>\n";
    }

    std::string WriteAnswer(bool replays) const
    {
        std::string html = "<header>" + WriteElement("h1", m_database.GetMeta("question")) +
                           "\n<p id=\"answer\">" +
                           EscapeHtml(m_conclusion.answer.empty() ? "There are no results yet."
                                                                  : m_conclusion.answer) +
                           "</p>\n<p>" + EscapeHtml(m_conclusion.detail) +
                           (replays ? " <a href=\"#replay\">Watch the replay</a>" : "") + "</p>\n";
        const auto warn = [&html](const std::string& text) {
            html += "<p class=\"warning\">" + EscapeHtml(text) + "</p>\n";
        };
        if (m_database.GetMeta("finished") == "false")
        {
            warn("The last command was cut short, so these tables and plots may lack results that "
                 "the database has; repeat it to finish.");
        }
        if (!m_database.Lacks("SELECT 1 FROM failures"))
        {
            warn("Some of the work crashed, and has no part in these results; see the failures in "
                 "the details.");
        }
        return html + "</header>\n";
    }

    std::string WriteNotes()
    {
        std::vector<std::string> notes;
        if (m_database.GetStoredFormat() == 1)
        {
            notes.emplace_back(
                "these results are in format 1, whose stored intervals over runs are "
                "Student's; those are too narrow where few runs lose packets");
        }
        for (const auto& row :
             m_database.Query("SELECT DISTINCT note FROM notes ORDER BY note COLLATE by_number")
                 .rows)
        {
            notes.push_back(row[0].GetText());
        }
        std::string html;
        for (const std::string& note : notes)
        {
            const std::string item = WriteElement("li", "Note: " + note + ".") + "\n";
            if (html.size() > MAX_SHOWN_BYTES || !m_text.Take(item))
            {
                html += WriteElement("li", "The other notes are in results.sqlite.");
                break;
            }
            html += item;
        }
        return WriteFold(SpellCount(notes.size(), "note") + " on these results",
                         html.empty() ? "" : "<ul>\n" + html + "</ul>",
                         true);
    }

    /** \return the plot of a kind for a point that the answer is about, or else the first of that
     * kind */
    std::vector<Plot>::iterator FindPlot(const std::string& kind)
    {
        const auto isNamed = [&](const Plot& own) { return own.GetName() == kind; };
        const auto isNumbered = [&](const Plot& own) {
            return own.GetName().rfind(kind + "-", 0) == 0 &&
                   ParseNumber(own.GetName().substr(kind.size() + 1));
        };
        for (const size_t point : m_conclusion.points)
        {
            const auto plot = std::find_if(m_plots.begin(), m_plots.end(), [&](const Plot& own) {
                return (isNamed(own) || isNumbered(own)) && own.Shows(point);
            });
            if (plot != m_plots.end())
            {
                return plot;
            }
        }
        return std::find_if(m_plots.begin(), m_plots.end(), isNamed);
    }

    /** \return the figure of the first kind of plot that there is, which then is used up */
    std::string TakePlot(const std::vector<std::string>& kinds)
    {
        for (const std::string& kind : kinds)
        {
            if (const auto plot = FindPlot(kind); plot != m_plots.end())
            {
                std::string html = m_gallery.Add(*plot, true);
                m_plots.erase(plot);
                return html;
            }
        }
        return "";
    }

    /** \return whether a run has too many points to tell their curves apart */
    bool IsCrowded() const
    {
        return m_findings.totals.rows.size() > MAX_OVERLAID_POINTS;
    }

    std::string WriteLead()
    {
        std::string html;
        for (const auto& kinds : m_outline.leads)
        {
            html += IsCrowded() && !html.empty() ? "" : TakePlot(kinds);
        }
        while (m_outline.leads.empty() && !m_plots.empty())
        {
            html += TakePlot({m_plots[0].GetName()});
        }
        if (m_findings.totals.rows.size() > MAX_SPOKEN_POINTS)
        {
            html += DrawDeliveryBars(m_findings);
        }
        return (m_outline.leads.empty() ? "<div class=\"pictures\">\n"
                                        : "<div class=\"pictures lead\">\n") +
               html + "</div>\n";
    }

    std::string WriteAccounts()
    {
        const std::string delay = IsCrowded() ? "" : TakePlot({"delay"});
        const std::string html =
            "<div class=\"pictures\">\n" + DrawLossBars(m_findings) + DrawAirtimeBars(m_findings) +
            DrawEnergyBars(m_findings) +
            (delay.empty() ? ""
                           : "<section><h2>How long packets took</h2>\n" + delay + "</section>\n") +
            "</div>\n";
        return IsCrowded() ? WriteFold("Losses, airtime and energy", html, true) : html;
    }

    std::string WriteReplay()
    {
        m_replays = PackReplays(m_database, m_data);
        if (m_replays.points.empty())
        {
            return "";
        }
        // Unless that has no replay, the browser starts with the point that the answer is about.
        const size_t best = m_conclusion.points.empty() ? 0 : m_conclusion.points[0];
        std::string options;
        for (const size_t point : m_replays.points)
        {
            const std::string open = "<option value=\"" + std::to_string(point) +
                                     (point == best ? "\" selected>" : "\">");
            const std::string name = EscapeHtml(ShortenName(m_findings.legends.at(point)));
            options += open + (m_text.Take(name) ? name : "case " + std::to_string(point + 1)) +
                       "</option>";
        }
        return boost::replace_first_copy(GetPageAsset("replay.html"), "<!-- cases -->", options) +
               (m_replays.omitted == 0
                    ? ""
                    : WriteElement("p",
                                   "To keep this page small, it has no replay of the last " +
                                       SpellCount(m_replays.omitted, "case") + "."));
    }

    std::string WriteOtherPlots()
    {
        std::string html;
        for (const Plot& plot : m_plots)
        {
            html += m_gallery.Add(plot, false);
        }
        html = html.empty() ? "" : "<div class=\"pictures\">\n" + html + "</div>\n";
        if (m_database.GetNumbers("SELECT count(DISTINCT flow) FROM flows")[0][0] >
            MAX_PLOTTED_FLOWS)
        {
            html +=
                WriteElement("p",
                             "The goodput is drawn for the " + std::to_string(MAX_PLOTTED_FLOWS) +
                                 " flows that deliver least; the table goodput of "
                                 "results.sqlite has them all.");
        }
        return WriteFold("More plots", html + m_gallery.NoteOmissions());
    }

    /** \param table its first column is the point, which becomes that point's name in a sweep */
    std::string WriteCases(Table table)
    {
        if (table.rows.empty())
        {
            return "";
        }
        table.columns[0] = "case";
        for (auto& row : table.rows)
        {
            row[0] = m_findings.legends.size() > 1
                         ? m_findings.legends.at(static_cast<size_t>(row[0].GetNumber()))
                         : "";
        }
        return WriteTable(table, m_text);
    }

    std::string WriteTotals()
    {
        const Table& totals = m_findings.totals;
        if (totals.rows.empty())
        {
            return "";
        }
        Table values;
        Table differences;
        for (size_t row = 0; row < totals.rows.size(); ++row)
        {
            Record own;
            Record paired{{"point", totals.At(row, "point")}};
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
        std::string html =
            WriteElement("p",
                         "The share of all packets that arrive; the share of the flows that are "
                         "served, as they deliver " +
                             FormatSignificant(100 * totals.At(0, "threshold").GetNumber(), 6) +
                             "% or more; and the flow that delivers least.") +
            WriteCases(values);
        if (!differences.rows.empty())
        {
            html += WriteElement("p", "Their paired differences from the first case:") +
                    WriteCases(differences);
        }
        return WriteFold("Totals", html, true);
    }

    std::string WriteTables()
    {
        std::string html = WriteTotals();
        std::vector<Outline::Section> sections = m_outline.sections;
        sections.insert(
            sections.begin(),
            {"Failures", "run, message, command FROM failures ORDER BY point, run", true});
        for (const Outline::Section& section : sections)
        {
            html += WriteFold(section.heading,
                              WriteCases(m_database.Query(std::string("SELECT point, ") +
                                                              section.query + " LIMIT ?",
                                                          {MAX_PAGE_ROWS + 1})),
                              section.printed);
        }
        return html;
    }

    /** \param table where it is, if it is too long for the page */
    std::string WriteListing(const std::string& text, const std::string& table)
    {
        const std::string html = text.size() > MAX_SHOWN_BYTES ? "" : WriteElement("pre", text);
        return !html.empty() && m_text.Take(html)
                   ? html
                   : WriteElement("p", "It is in the table " + table + " of results.sqlite.");
    }

    std::string WriteInputs()
    {
        std::string html =
            WriteFold("The command", WriteListing(m_database.GetMeta("command"), "meta"), true);
        if (m_findings.legends.size() > 1)
        {
            html += WriteFold(
                "What each case sets",
                WriteCases(m_database.Query("SELECT point, label AS setting FROM points LIMIT ?",
                                            {MAX_PAGE_ROWS + 1})));
        }
        html += WriteFold(
            "Every parameter, defaults included",
            WriteTable(m_database.Query(
                           "SELECT key, CASE WHEN count(DISTINCT value) = 1 THEN value ELSE "
                           "group_concat(value, ' | ') END AS value FROM parameters GROUP BY key "
                           "ORDER BY key LIKE 'node.%' OR key LIKE 'wall.%', key COLLATE by_number "
                           "LIMIT ?",
                           {MAX_PAGE_ROWS + 1}),
                       m_text));
        for (const auto& row : m_database.Query("SELECT path, content FROM inputs").rows)
        {
            const std::string heading = "The file " + row[0].GetText();
            if (!m_text.Take(WriteFold(heading, std::string(100, ' '))))
            {
                return html + WriteElement("p", "The other files are in results.sqlite.");
            }
            html += WriteFold(heading, WriteListing(row[1].GetText(), "inputs"));
        }
        return html;
    }

    const Database& m_database;
    const Outline& m_outline;
    Findings m_findings;
    Conclusion m_conclusion;
    PageRoom m_text{TEXT_BYTES};
    PageRoom m_data{DATA_BYTES};
    Gallery m_gallery;
    std::vector<Plot> m_plots; //!< those that have no place yet
    Replays m_replays;
};

} // namespace

std::vector<std::string>
ListOutputs(const std::string& study)
{
    std::vector<std::string> names = Outline::Find(study).outputs;
    names.emplace_back("report");
    return names;
}

std::filesystem::path
WriteReport(const Database& database, OutputFiles& files, bool pdf, std::optional<double> delivery)
{
    PublishScenarios(database, files);
    WriteFile(files.GetScratch() / "report.html", Page(database, files, pdf, delivery).Write());
    return files.Publish("report.html");
}

} // namespace ns3::uwb
