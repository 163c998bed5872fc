// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-share-bars.h"

#include "uwb-html.h"
#include "uwb-ranking.h"

#include "ns3/uwb-shortfall.h"
#include "ns3/uwb-text.h"

#include <algorithm>
#include <numeric>

namespace ns3::uwb
{

namespace
{

constexpr size_t MAX_BARS = 24;
constexpr size_t BAR_COLOURS = 9; //!< as many as page.css has

/** One kind of thing in the bars. */
struct BarPart
{
    std::string name;
    std::string meaning{};
    std::map<size_t, double> values{}; //!< by point
    double sum = 0;
};

std::string
SpellBarShare(double share)
{
    return (share > 0 && share < 0.0005 ? "under 0.1" : SpellPercent(share)) + "%";
}

std::string
SpellPower(double milliwatts)
{
    return milliwatts >= 1000 ? Cell(milliwatts / 1000).GetText(3) + " W"
                              : Cell(milliwatts).GetText(3) + " mW";
}

std::string
SpellWidth(double share)
{
    return FormatFixed(100 * share, 3) + "%";
}

std::string
WriteBarRow(const std::string& name, const std::string& value, const std::string& bar)
{
    return "<div class=\"row\">" + WriteElement("span", ShortenName(name)) +
           WriteElement("strong", value) + "<div class=\"bar\">" + bar + "</div></div>\n";
}

std::string
NoteHiddenBars(const Findings& findings)
{
    return findings.legends.size() > MAX_BARS
               ? "<p class=\"aside\">These are the first " + std::to_string(MAX_BARS) + " of " +
                     SpellCount(findings.legends.size(), "case") + ".</p>\n"
               : "";
}

/** Stacked bars on one scale, with a table of their parts as the key. */
class StackedBars
{
  public:
    /** \param rows of a point, a part's name and its value \param explain gives a part its words */
    StackedBars(const Findings& findings,
                const Table& rows,
                const std::function<BarPart(const std::string&)>& explain)
        : m_findings(findings)
    {
        for (const auto& row : rows.rows)
        {
            const auto point = static_cast<size_t>(row[0].GetNumber());
            const double value = row[2].GetNumber();
            m_totals[point] += value > 0 ? value : 0;
            if (value > 0)
            {
                const BarPart named = explain(row[1].GetText());
                auto part = std::find_if(m_parts.begin(), m_parts.end(), [&](const BarPart& own) {
                    return own.name == named.name;
                });
                part = part == m_parts.end() ? m_parts.insert(part, named) : part;
                part->values[point] += value;
                part->sum += value;
            }
        }
        std::stable_sort(m_parts.begin(), m_parts.end(), [](const BarPart& a, const BarPart& b) {
            return a.sum > b.sum;
        });
    }

    /** \param least the whole bar's value at least \param spell writes a value \param after follows
     * a total */
    std::string Draw(const std::string& heading,
                     const std::string& caption,
                     double least,
                     std::string (*spell)(double),
                     const std::string& after = "") const
    {
        if (m_totals.empty())
        {
            return "";
        }
        double whole = least;
        for (const auto& [point, total] : m_totals)
        {
            whole = std::max(whole, total);
        }
        std::string html = "<section class=\"bars\">" + WriteElement("h2", heading) + "\n";
        for (const auto& [point, total] : m_totals)
        {
            html += WriteBarRow(m_findings.legends.at(point),
                                spell(total) + after,
                                DrawParts(point, whole, spell));
        }
        return html + WriteKey(spell) + "<p class=\"aside\">" + EscapeHtml(caption) + "</p>\n" +
               NoteHiddenBars(m_findings) + "</section>\n";
    }

  private:
    static std::string OpenPart(size_t part)
    {
        return "<span class=\"part" + std::to_string(std::min(part, BAR_COLOURS - 1)) + "\"";
    }

    std::string DrawParts(size_t point, double whole, std::string (*spell)(double)) const
    {
        std::string html;
        for (size_t part = 0; part < m_parts.size(); ++part)
        {
            const auto value = m_parts[part].values.find(point);
            if (value != m_parts[part].values.end())
            {
                const double share = value->second / whole;
                const std::string name = EscapeHtml(m_parts[part].name);
                // A part that has the room carries its name, which grey print needs.
                const bool roomy = share > 0.04 + 0.022 * static_cast<double>(name.size());
                html += OpenPart(part) + " style=\"width:" + SpellWidth(share) + "\" title=\"" +
                        name + ": " + spell(value->second) + "\">" + (roomy ? name : "") +
                        "</span>";
            }
        }
        return html;
    }

    std::string WriteKey(std::string (*spell)(double)) const
    {
        constexpr size_t MAX_COLUMNS =
            4; // of more points, each part's value is only its bar's title
        const auto writeCells = [&](const std::string& tag, const auto& getText) {
            std::string cells;
            for (const auto& entry : m_totals)
            {
                cells +=
                    m_totals.size() > MAX_COLUMNS ? "" : WriteElement(tag, getText(entry.first));
            }
            return cells + "</tr>\n";
        };
        std::string html = "<table class=\"key\">\n";
        if (m_totals.size() > 1 && m_totals.size() <= MAX_COLUMNS && !m_parts.empty())
        {
            html += "<tr><td></td>" + writeCells("th", [this](size_t point) {
                        return ShortenName(m_findings.legends.at(point));
                    });
        }
        for (size_t part = 0; part < m_parts.size(); ++part)
        {
            const BarPart& own = m_parts[part];
            html += "<tr><td>" + OpenPart(part) + "></span>" + EscapeHtml(own.name) +
                    (own.meaning.empty() ? "" : " " + WriteElement("small", own.meaning)) +
                    "</td>" + writeCells("td", [&](size_t point) {
                        return own.values.count(point) > 0 ? spell(own.values.at(point)) : "\u2013";
                    });
        }
        return html + "</table>\n";
    }

    const Findings& m_findings;
    std::vector<BarPart> m_parts;
    std::map<size_t, double> m_totals;
};

BarPart
ExplainAirtime(const std::string& use)
{
    static const std::map<std::string, BarPart> parts{
        {"data", {"Payload", "the flows' packets, with their protocols' headers"}},
        {"header", {"Frame headers", "with their preambles"}},
        {"pilots", {"Pilots", "with relays' reports and turnarounds"}},
        {"ack", {"Acknowledgements"}},
        {"beacon", {"Beacons", "and their repeats"}},
        {"request", {"Requests", "to join, and for slots"}},
        {"advert", {"Adverts", "by which nodes find a piconet"}},
        {"hello", {"Hellos", "by which nodes find relays"}},
        {"resolution", {"Address resolution"}},
        {"broadcast", {"Broadcasts", "such as a routing protocol's"}},
        {"ranging", {"Ranging"}}};
    const auto found = parts.find(use);
    return found == parts.end() ? BarPart{use} : found->second;
}

BarPart
Capitalise(std::string name)
{
    std::replace(name.begin(), name.end(), '-', ' ');
    name[0] = static_cast<char>(std::toupper(name[0]));
    return {name};
}

/** \return a sentence on what lies behind a MAC's reasons: why data frames were lost */
std::string
TellLostFrames(const Database& database)
{
    std::vector<std::string> reasons;
    for (const auto& row :
         database
             .Query("SELECT reason, sum(count) / (SELECT total(count) FROM losses WHERE what = "
                    "'data') AS share FROM losses WHERE what = 'data' GROUP BY reason HAVING share "
                    ">= 0.1 ORDER BY share DESC, reason LIMIT 3")
             .rows)
    {
        reasons.push_back("in " + SpellPercent(row[1].GetNumber(), 0) + "% " +
                          ExplainLoss(row[0].GetText()));
    }
    return reasons.empty()
               ? ""
               : " Of all attempts that failed on the air, " + Join(reasons, ", and ") + ".";
}

/** \return SQL for the simulated seconds of all a point's runs */
std::string
SumDurations(const std::string& table)
{
    return "(SELECT count(*) * value FROM runs JOIN parameters USING (point) WHERE point = " +
           table + ".point AND key = 'duration_s')";
}

} // namespace

std::string
DrawLossBars(const Findings& findings)
{
    const Database& database = findings.database;
    // Format 1 knows only how many packets were lost, and why frames were.
    const bool unexplained = database.GetStoredFormat() == 1;
    // As in the totals, runs weigh alike, and TCP that never connects has lost one packet.
    const Table rows = database.Query(
        "WITH own AS (SELECT *, sent = 0 AND (SELECT value FROM parameters WHERE point = "
        "flows.point AND key = 'flow.' || flow || '.protocol') = 'tcp' AS unconnected FROM flows "
        "WHERE point < ?), "
        "sums AS (SELECT point, run, total(sent) + total(unconnected) AS due, total(sent - "
        "received) AS lost, total(unconnected) AS unconnected, count(*) OVER (PARTITION BY point) "
        "AS runs FROM own GROUP BY point, run HAVING due > 0) "
        "SELECT point, ifnull(reason, 'reason-not-recorded'), total(ifnull(count, lost) / due / "
        "runs) FROM sums LEFT JOIN packet_losses USING (point, run) GROUP BY point, reason "
        "UNION ALL SELECT point, 'no-route', total(unconnected / due / runs) FROM sums GROUP BY "
        "point",
        {MAX_BARS});
    const auto explain = [=](const std::string& reason) {
        return BarPart{Capitalise(reason).name, unexplained ? "" : "(" + ExplainLoss(reason) + ")"};
    };
    return StackedBars(findings, rows, explain)
        .Draw("Why packets were lost",
              "A whole bar is all the packets that a run sent, as a mean over the runs." +
                  TellLostFrames(database),
              1,
              SpellBarShare,
              " lost");
}

std::string
DrawAirtimeBars(const Findings& findings)
{
    // The time for which a relay is reserved lies within its source's frame.
    const Table rows =
        findings.database.Query("SELECT point, use, sum(seconds) / " + SumDurations("airtime") +
                                    " FROM airtime WHERE point < ? AND use != "
                                    "'relaying' GROUP BY point, use",
                                {MAX_BARS});
    return StackedBars(findings, rows, ExplainAirtime)
        .Draw("Where the airtime went",
              "The time for which frames' sources sent, as a share of a run. Frames that overlap "
              "count each; the rest of a bar is silence, or a relay that sends alone.",
              1,
              SpellBarShare,
              " of the time");
}

std::string
DrawEnergyBars(const Findings& findings)
{
    const Database& database = findings.database;
    const bool itemised = !database.Lacks("SELECT 1 FROM energy LIMIT 1");
    const Table rows = database.Query(
        itemised ? "SELECT point, activity, 1000 * sum(energy_j) / " + SumDurations("energy") +
                       " FROM energy WHERE point < ? GROUP BY point, activity"
                 : "SELECT point, iif(relay, 'relays', 'other nodes'), 1000 * sum(energy_j) / " +
                       SumDurations("nodes") +
                       " FROM nodes JOIN places USING (point, node) WHERE point < ? GROUP BY "
                       "point, relay",
        {MAX_BARS});
    return StackedBars(findings, rows, Capitalise)
        .Draw("Where the energy went",
              "The mean power of all radios together. The details have each node's energy.",
              1e-12,
              SpellPower);
}

std::string
DrawDeliveryBars(const Findings& findings)
{
    const Table& totals = findings.totals;
    std::string html = "<section class=\"bars\"><h2>Delivery in each case</h2>\n";
    for (size_t row = 0; row < std::min(totals.rows.size(), MAX_BARS); ++row)
    {
        const auto get = [&](const char* column) { return totals.At(row, column).GetNumber(); };
        if (std::isnan(get("delivery")))
        {
            continue;
        }
        const double low = get("delivery_low");
        html += WriteBarRow(
            findings.legends.at(row),
            SpellBarShare(get("delivery")),
            "<span class=\"part0\" style=\"width:" + SpellWidth(get("delivery")) + "\"></span>" +
                (std::isnan(low)
                     ? ""
                     : "<span class=\"interval\" style=\"left:" + SpellWidth(low) +
                           ";width:" + SpellWidth(get("delivery_high") - low) + "\"></span>"));
    }
    return html +
           "<p class=\"aside\">The share of all packets that arrive, with its 95% interval.</p>\n" +
           NoteHiddenBars(findings) + "</section>\n";
}

} // namespace ns3::uwb
