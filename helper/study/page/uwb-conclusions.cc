// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-conclusions.h"

#include "uwb-html.h"

#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** A kind of number in a sentence. */
struct Measure
{
    const char* unit; //!< with the space before it
    std::string (*spell)(double value, double width);
};

/** \return the decimals that an interval of some width makes worth reading */
int
CountDecimals(double width, int least)
{
    return width > 0 ? std::clamp(-static_cast<int>(std::floor(std::log10(width))), least, 4)
                     : least;
}

constexpr Measure AS_SHARE{"%", [](double value, double width) {
                               return SpellPercent(value, CountDecimals(100 * width, 1));
                           }};
constexpr Measure AS_POINTS{" percentage points", [](double value, double width) {
                                return FormatFixed(100 * value, CountDecimals(100 * width, 1));
                            }};
constexpr Measure AS_METRES{" m", [](double value, double width) {
                                return FormatFixed(value, CountDecimals(width / 2, 1));
                            }};
constexpr Measure AS_CENTIMETRES{" cm", [](double value, double width) {
                                     return FormatFixed(100 * value, CountDecimals(100 * width, 1));
                                 }};
constexpr Measure AS_RATE{"", [](double value, double) { return FormatSignificant(value, 2); }};

/** \param named whether to say what kind of interval it is, which one in a sentence does */
std::string
Spell(const Interval& interval, const Measure& measure, bool named = false)
{
    const auto spell = [&](double value) {
        return measure.spell(value, interval.high - interval.low);
    };
    return spell(interval.value) + measure.unit +
           (std::isnan(interval.low)
                ? ""
                : std::string(named ? " (95% interval " : " (") + spell(interval.low) + " to " +
                      spell(interval.high) + ")");
}

Interval
ReadInterval(const Table& table, size_t row, const std::string& column)
{
    return {table.At(row, column).GetNumber(),
            table.At(row, column + "_low").GetNumber(),
            table.At(row, column + "_high").GetNumber()};
}

/** The points of a sweep, ranked by one column of a table that has a row for each. */
class Ranking
{
  public:
    /** \param sign 1 if more is better, or -1 */
    Ranking(const Findings& findings, Table table, std::string column, double sign = 1)
        : m_legends(findings.legends),
          m_table(std::move(table)),
          m_column(std::move(column))
    {
        for (size_t row = 0; row < m_table.rows.size(); ++row)
        {
            if (!std::isnan(GetValue(row)))
            {
                m_rows.push_back(row);
            }
        }
        std::stable_sort(m_rows.begin(), m_rows.end(), [&](size_t a, size_t b) {
            return sign * GetValue(a) > sign * GetValue(b);
        });
    }

    bool IsEmpty() const
    {
        return m_rows.empty();
    }

    /** \return the row of the best point */
    size_t GetBest() const
    {
        return m_rows.front();
    }

    /** \return that of its rival: the first point, or if that is the best, the worst */
    size_t GetRival() const
    {
        const size_t first = *std::min_element(m_rows.begin(), m_rows.end());
        return first == GetBest() ? m_rows.back() : first;
    }

    /** \return a value of the best point */
    const Cell& Get(const std::string& column) const
    {
        return m_table.At(GetBest(), column);
    }

    /** \return likewise an interval */
    Interval GetInterval(const std::string& column) const
    {
        return ReadInterval(m_table, GetBest(), column);
    }

    std::string GetName(size_t row) const
    {
        return ShortenName(m_legends.at(static_cast<size_t>(m_table.At(row, "point").GetNumber())));
    }

    /** \return "With BEST, BEFORE value AFTER, against value with RIVAL." */
    std::string Tell(const std::string& before,
                     const Measure& measure,
                     const std::string& after = "") const
    {
        std::string text = "With " + GetName(GetBest()) + ", " + before +
                           Spell(GetInterval(m_column), measure, true) + after;
        if (m_rows.size() > 1)
        {
            text += ", against " + Spell(ReadInterval(m_table, GetRival(), m_column), measure) +
                    " with " + GetName(GetRival());
        }
        return text + ".";
    }

    /** \return a sentence on the others, if there are more than those two */
    std::string TellOthers(const Measure& measure) const
    {
        constexpr size_t MAX_NAMED = 3;
        std::vector<std::string> others;
        for (const size_t row : m_rows)
        {
            if (row != GetBest() && row != GetRival())
            {
                others.push_back("with " + GetName(row) + " it is " +
                                 Spell(ReadInterval(m_table, row, m_column), measure));
            }
        }
        if (others.size() > MAX_NAMED)
        {
            return "That is the best of " + SpellCount(m_rows.size(), "case") + "; " + others[0] +
                   ". ";
        }
        return others.empty() ? "" : "W" + Join(others, ", and ").substr(1) + ". ";
    }

    /** \param sql selects a point's bit rate \return a sentence if the two that are compared differ
     * in it */
    std::string TellRates(const Database& database, const std::string& sql) const
    {
        const auto spell = [&](size_t row) {
            return database.Query("SELECT (" + sql + ")", {m_table.At(row, "point")})
                .rows[0][0]
                .GetText(3);
        };
        return spell(GetBest()) == spell(GetRival()) || spell(GetBest()).empty() ||
                       spell(GetRival()).empty()
                   ? ""
                   : "The two differ in bit rate: " + spell(GetBest()) + " against " +
                         spell(GetRival()) + " Mb/s. ";
    }

  private:
    double GetValue(size_t row) const
    {
        return m_table.At(row, m_column).GetNumber();
    }

    const std::vector<std::string>& m_legends;
    Table m_table;
    std::string m_column;
    std::vector<size_t> m_rows; //!< from the best
};

/** \return a sentence on the best point's lead over its rival, where one of them is the first */
std::string
TellPairedLead(const Ranking& ranking, const Table& totals)
{
    const size_t best = ranking.GetBest();
    const size_t rival = ranking.GetRival();
    if (best == rival || std::min(best, rival) != 0)
    {
        return "";
    }
    Interval lead = ReadInterval(totals, std::max(best, rival), "delivery_diff");
    lead = best == 0 ? Interval{0 - lead.value, 0 - lead.high, 0 - lead.low} : lead;
    return std::isnan(lead.low) ? ""
                                : "Run by run, " + ranking.GetName(best) + " leads " +
                                      ranking.GetName(rival) + " by " + Spell(lead, AS_POINTS) +
                                      (lead.low > 0 ? ". " : ", which may be chance. ");
}

Conclusion
ConcludeRanging(const Findings& findings)
{
    // Of several rangings, the least exact.
    const Table summary = findings.database.Query(
        "SELECT * FROM ranging_summary WHERE exchanges > 0 AND name = (SELECT name FROM "
        "ranging_summary ORDER BY error_p95_m DESC, rowid) ORDER BY point");
    const Ranking ranking(findings, summary, "error_p95_m", -1);
    if (ranking.IsEmpty())
    {
        return {summary.rows.empty() ? "" : "No ranging exchange was completed."};
    }
    return {ranking.Tell("95% of the ranges of \u201c" +
                             ShortenName(ranking.Get("name").GetText()) +
                             "\u201d are right to within ",
                         AS_CENTIMETRES),
            "Their bias is " + Spell(ranking.GetInterval("bias_m"), AS_CENTIMETRES) + ", and " +
                Spell(ranking.GetInterval("completed"), AS_SHARE) +
                " of the exchanges are completed. " + ranking.TellOthers(AS_CENTIMETRES)};
}

/** \return whether the full stack bore the study out, if it was tried */
std::string
TellConfirmation(const Database& database, const Ranking& ranking)
{
    const Table table =
        database.Query("SELECT * FROM confirmations WHERE point = ?", {ranking.Get("point")});
    return table.rows.empty()
               ? ""
               : "The full ns-3 stack delivers " +
                     Spell(ReadInterval(table, 0, "network"), AS_SHARE) +
                     " where the study expects " + Spell(ReadInterval(table, 0, "fast"), AS_SHARE) +
                     (table.At(0, "agrees").GetNumber() > 0 ? ". " : ", so they disagree. ");
}

/** \return "A to B", or "A" if they read the same */
std::string
SpellBetween(double low, double high)
{
    const std::string first = FormatFixed(low, 1);
    return first == FormatFixed(high, 1) ? first : first + " to " + FormatFixed(high, 1);
}

} // namespace

std::string
SpellPercent(double share, int decimals)
{
    const double step = std::pow(10.0, -decimals);
    const double percent = 100 * share;
    return FormatFixed(share > 0 && share < 1 ? std::clamp(percent, step, 100 - step) : percent,
                       decimals);
}

Conclusion
ConcludeRun(const Findings& findings)
{
    const Ranking ranking(findings, findings.totals, "delivery");
    const Conclusion ranging = ConcludeRanging(findings);
    if (ranking.IsEmpty())
    {
        return ranging.answer.empty() && !findings.totals.rows.empty()
                   ? Conclusion{"No flow sent a packet."}
                   : ranging;
    }
    std::string detail =
        ranking.TellRates(findings.database,
                          "SELECT max(bit_rate_mbps) FROM summary WHERE point = ?") +
        ranking.TellOthers(AS_SHARE) + TellPairedLead(ranking, findings.totals);
    if (const double flows = ranking.Get("flows").GetNumber(); flows > 1)
    {
        detail += (findings.legends.size() > 1 ? "With " + ranking.GetName(ranking.GetBest()) + ", "
                                               : "") +
                  FormatFixed(flows * ranking.Get("served").GetNumber(), 0) + " of the " +
                  FormatFixed(flows, 0) + " flows deliver " +
                  FormatSignificant(100 * ranking.Get("threshold").GetNumber(), 6) +
                  "% or more; the worst, \u201c" +
                  ShortenName(ranking.Get("worst_flow").GetText()) + "\u201d, delivers " +
                  Spell(ranking.GetInterval("worst_delivery"), AS_SHARE) + ". ";
    }
    const auto runs = static_cast<size_t>(ranking.Get("runs").GetNumber());
    detail += runs > 1 ? "These are means of " + SpellCount(runs, "run") + ". "
                       : "That is one run, which gives no interval. ";
    return {ranking.Tell("", AS_SHARE, " of the packets arrive"), detail + ranging.answer};
}

Conclusion
ConcludeLink(const Findings& findings)
{
    // Where no error was seen there is no estimate, so the curves are compared before that.
    const Table rates = findings.database.Query(
        "SELECT point, ebn0_db, ber, max(0, ber - 1.96 * ber_stderr) AS ber_low, min(1, ber + 1.96 "
        "* ber_stderr) AS ber_high FROM error_rates WHERE ber > 0 AND ebn0_db = (SELECT ebn0_db "
        "FROM error_rates WHERE ber > 0 GROUP BY ebn0_db ORDER BY count(*) DESC, min(converged) "
        "DESC, ebn0_db DESC) ORDER BY point");
    const Ranking ranking(findings, rates, "ber", -1);
    const std::string clean = findings.database.Lacks("SELECT 1 FROM error_rates WHERE ber = 0")
                                  ? ""
                                  : "Where no bit error was seen, there is no estimate to compare.";
    if (ranking.IsEmpty())
    {
        return {clean.empty() ? "" : "No bit error was seen."};
    }
    return {ranking.Tell("the bit error rate at an Eb/N0 of " + ranking.Get("ebn0_db").GetText() +
                             " dB is ",
                         AS_RATE),
            ranking.TellOthers(AS_RATE) + clean};
}

Conclusion
ConcludeChannel(const Findings& findings)
{
    const auto rows = findings.database
                          .Query("SELECT channel, rms_delay_spread_ns, selective_5_fingers, draws "
                                 "FROM channels ORDER BY rms_delay_spread_ns, point")
                          .rows;
    if (rows.empty())
    {
        return {};
    }
    const auto tell = [&](const std::function<std::string(const std::vector<Cell>&)>& spell) {
        const auto name = [&](const auto& row) { return spell(row) + " on " + row[0].GetText(); };
        return rows.size() == 1 ? name(rows[0])
                                : "from " + name(rows[0]) + " to " + name(rows.back());
    };
    return {"The RMS delay spread is " + tell([](const auto& row) {
                return FormatFixed(row[1].GetNumber(), 1) + " ns";
            }) + ".",
            "Of the energy, a selective Rake with five fingers captures " +
                tell([](const auto& row) { return SpellPercent(row[2].GetNumber(), 0) + "%"; }) +
                ". These are means of " + rows[0][3].GetText() + " draws."};
}

Conclusion
ConcludeFigures(const Findings& findings)
{
    const auto counts = findings.database.GetNumbers(
        "SELECT count(*), total(verdict = 'holds'), total(verdict = 'differs') FROM claims")[0];
    const auto spell = [](double count) { return FormatFixed(count, 0); };
    return {"Of " + SpellCount(static_cast<size_t>(counts[0]), "claim") + ", " + spell(counts[1]) +
                (counts[1] == 1 ? " holds and " : " hold and ") + spell(counts[2]) +
                (counts[2] == 1 ? " differs." : " differ."),
            "Each is judged by the 95% interval of its measurement, which leaves " +
                spell(counts[0] - counts[1] - counts[2]) + " undecided."};
}

Conclusion
ConcludeMask(const Findings& findings)
{
    const Table masks = findings.database.Query(
        "SELECT * FROM masks ORDER BY complies, min(margin_db, ifnull(peak_margin_db, margin_db)), "
        "point");
    if (masks.rows.empty())
    {
        return {};
    }
    const auto get = [&](const char* column) { return masks.At(0, column).GetNumber(); };
    const auto spell = [](double marginDb) {
        return marginDb > -1e-3 && marginDb < 0.05 ? "just at"
                                                   : FormatSignificant(std::abs(marginDb), 2) +
                                                         (marginDb < 0 ? " dB over" : " dB under");
    };
    const std::string name = ShortenName(findings.legends.at(static_cast<size_t>(get("point"))));
    return {(get("complies") <= 0    ? "With " + name + ", the radio does not comply"
             : masks.rows.size() > 1 ? "The radio complies in every case"
                                     : std::string("The radio complies")) +
                ": its spectrum is " + spell(get("margin_db")) +
                " the mask where it has least room, at " + FormatFixed(get("worst_ghz"), 2) +
                " GHz.",
            std::isnan(get("peak_margin_db"))
                ? ""
                : "Its peak power is " + spell(get("peak_margin_db")) + " the limit."};
}

Conclusion
ConcludePaths(const Findings& findings)
{
    const auto all = findings.database.GetNumbers(
        "SELECT count(DISTINCT pair), min(gain_db), max(gain_db), min(rms_delay_ns), "
        "max(rms_delay_ns) FROM paths WHERE gain_db > -1e308")[0];
    if (all[0] == 0)
    {
        return {findings.database.Lacks("SELECT 1 FROM paths") ? "" : "No ray arrives."};
    }
    return {
        (all[0] > 1 ? "Over " + SpellCount(static_cast<size_t>(all[0]), "pair") + ", the" : "The") +
        " path gain is " + SpellBetween(all[1], all[2]) + " dB, and the RMS delay spread " +
        SpellBetween(all[3], all[4]) + " ns."};
}

Conclusion
ConcludeRange(const Findings& findings)
{
    const Database& database = findings.database;
    const Ranking ranking(findings,
                          database.Query("SELECT * FROM ranges ORDER BY point"),
                          "range_m");
    if (ranking.IsEmpty())
    {
        return {};
    }
    return {ranking.Tell("the range is ", AS_METRES),
            ranking.TellRates(database, "SELECT bit_rate_mbps FROM ranges WHERE point = ?") +
                ranking.TellOthers(AS_METRES) + TellConfirmation(database, ranking)};
}

Conclusion
ConcludeCoverage(const Findings& findings)
{
    const Database& database = findings.database;
    const Ranking ranking(findings,
                          database.Query("SELECT * FROM coverages ORDER BY point"),
                          "covered");
    if (ranking.IsEmpty())
    {
        return {};
    }
    const Interval direct = ranking.GetInterval("covered_direct");
    return {ranking.Tell("\u201c" + ShortenName(ranking.Get("node").GetText()) + "\u201d covers ",
                         AS_SHARE,
                         " of the area"),
            (direct.value == ranking.Get("covered").GetNumber()
                 ? ""
                 : "Without relays it would cover " + Spell(direct, AS_SHARE) + ". ") +
                ranking.TellOthers(AS_SHARE) + TellConfirmation(database, ranking)};
}

Conclusion
ConcludePlacement(const Findings& findings)
{
    const Database& database = findings.database;
    const bool area = database.GetParameter(0, "objective") == "area";
    // Of the points that meet a goal, the one with the fewest relays; or else the one nearest to
    // it.
    const Ranking fewest(findings,
                         database.Query("SELECT relay_counts.*, served >= value + 0 AS met, "
                                        "iif(served >= value + 0, 1000 - relays, served) AS merit "
                                        "FROM relay_counts JOIN parameters USING (point) WHERE "
                                        "chosen AND key = 'share' ORDER BY point"),
                         "merit");
    if (!fewest.IsEmpty())
    {
        return {
            "With " + fewest.GetName(fewest.GetBest()) + " and " +
                SpellCount(static_cast<size_t>(fewest.Get("relays").GetNumber()), "placed relay") +
                ", " + Spell(fewest.GetInterval("served"), AS_SHARE, true) +
                (area ? " of the area is covered." : " of the flows are served."),
            (fewest.Get("met").GetNumber() > 0 ? "The search met the goal with no fewer. "
                                               : "That misses the goal. ") +
                TellConfirmation(database, fewest)};
    }
    const Ranking ranking(findings,
                          database.Query("SELECT *, count(*) AS relays FROM placements GROUP BY "
                                         "point ORDER BY point"),
                          "score");
    if (ranking.IsEmpty())
    {
        return {};
    }
    return {ranking.Tell(area ? "the best placement covers " : "the best placement delivers ",
                         AS_SHARE,
                         area ? " of the area" : " of the packets"),
            "It has " +
                SpellCount(static_cast<size_t>(ranking.Get("relays").GetNumber()), "relay") +
                "; with none placed, that share is " +
                SpellPercent(ranking.Get("score_without").GetNumber()) + "%. " +
                ranking.TellOthers(AS_SHARE) + TellConfirmation(database, ranking)};
}

Conclusion
ConcludeTrajectory(const Findings& findings)
{
    const Database& database = findings.database;
    const Ranking ranking(
        findings,
        database.Query("SELECT * FROM trajectories GROUP BY point ORDER BY point"),
        "score");
    if (ranking.IsEmpty())
    {
        return {};
    }
    return {ranking.Tell("the planned paths deliver ", AS_SHARE, " of the packets"),
            "Relays that drive to the best places and park deliver " +
                Spell(ranking.GetInterval("score_parked"), AS_SHARE) + ", and the given paths " +
                Spell(ranking.GetInterval("score_given"), AS_SHARE) + ". " +
                ranking.TellOthers(AS_SHARE) + TellConfirmation(database, ranking)};
}

} // namespace ns3::uwb
