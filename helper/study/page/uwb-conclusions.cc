// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-conclusions.h"

#include "uwb-html.h"
#include "uwb-ranking.h"

#include "ns3/uwb-statistics.h"
#include "ns3/uwb-text.h"

#include <algorithm>

namespace ns3::uwb
{

namespace
{

/** \return a sentence on the best point's lead over its rival, where one of them is the first */
std::string
TellPairedLead(const Ranking& ranking, const Table& totals)
{
    const size_t best = ranking.GetBest();
    const size_t rival = ranking.GetRival();
    if (best == rival || ranking.IsTied() || std::min(best, rival) != 0)
    {
        return "";
    }
    Interval lead = ReadInterval(totals, std::max(best, rival), "delivery_diff");
    lead = best == 0 ? Interval{0 - lead.value, 0 - lead.high, 0 - lead.low} : lead;
    return std::isnan(lead.low) ? ""
                                : "Run by run, " + ranking.GetName(best) + " leads " +
                                      ranking.GetName(rival) + " by " + AS_POINTS.Spell(lead) +
                                      (lead.low > 0 ? ". " : ", which may be chance. ");
}

/** \return for each point, the goodput of all flows together, and its interval over the runs */
Table
TabulateGoodputs(const Findings& findings)
{
    Table table;
    for (size_t point = 0; point < findings.legends.size(); ++point)
    {
        Sample kbps;
        double limitKbps = 0;
        for (const auto& run :
             findings.database.GetNumbers("SELECT total(goodput_kbps), total(goodput_kbps_limit) "
                                          "FROM flows WHERE point = ? GROUP BY run",
                                          {point}))
        {
            kbps.Add(run[0]);
            limitKbps = std::max(limitKbps, run[1]);
        }
        table.Add({{"point", point}, {"goodput", kbps.GetInterval(0, limitKbps)}});
    }
    return table;
}

std::string
TellRuns(const Database& database)
{
    const auto runs = database.GetNumbers(
        "SELECT min(n), max(n) FROM (SELECT count(*) AS n FROM runs GROUP BY point)")[0];
    return runs[1] > 1 ? "These are means of " +
                             (runs[0] < runs[1] ? FormatFixed(runs[0], 0) + " to " : "") +
                             FormatFixed(runs[1], 0) + " runs. "
                       : "That is one run, which gives no interval. ";
}

Conclusion
ConcludeRanging(const Findings& findings)
{
    // Of several rangings, the least exact.
    const Table summary = findings.database.Query(
        "SELECT * FROM ranging_summary WHERE exchanges > 0 AND name = (SELECT name FROM "
        "ranging_summary ORDER BY error_p95_m DESC, rowid) ORDER BY point");
    const Ranking ranking(findings, summary, "error_p95_m", AS_CENTIMETRES, -1);
    if (ranking.IsEmpty())
    {
        return {summary.rows.empty() ? "" : "No ranging exchange was completed."};
    }
    return {ranking.Tell("95% of the ranges of \u201c" +
                         ShortenName(ranking.Get("name").GetText()) +
                         "\u201d are right to within "),
            "Their bias is " + AS_CENTIMETRES.Spell(ranking.GetInterval("bias_m")) + ", and " +
                AS_SHARE.Spell(ranking.GetInterval("completed")) +
                " of the exchanges are completed. " + ranking.TellOthers()};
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
                     AS_SHARE.Spell(ReadInterval(table, 0, "network")) +
                     " where the study expects " + AS_SHARE.Spell(ReadInterval(table, 0, "fast")) +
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

Conclusion
ConcludeRun(const Findings& findings)
{
    const Database& database = findings.database;
    const Table& totals = findings.totals;
    const Ranking delivery(findings, totals, "delivery", AS_SHARE);
    Conclusion ranging = ConcludeRanging(findings);
    if (delivery.IsEmpty())
    {
        return ranging.answer.empty() && !totals.rows.empty() ? Conclusion{"No flow sent a packet."}
                                                              : ranging;
    }
    // TCP holds back what would not get through, so its delivery says little.
    const bool tcp = !database.Lacks(
        "SELECT 1 FROM parameters WHERE key GLOB 'flow.*.protocol' AND value = 'tcp'");
    const Table goodputs = TabulateGoodputs(findings);
    const Ranking goodput(findings, goodputs, "goodput", AS_GOODPUT);
    const Ranking& ranking = tcp ? goodput : delivery;
    const size_t best = ranking.GetBest();
    const std::string withBest =
        findings.legends.size() > 1 ? "With " + ranking.GetName(best) + ", " : "";
    const auto get = [&](const char* column) { return totals.At(best, column).GetNumber(); };

    std::string detail =
        ranking.TellRates(database, "SELECT max(bit_rate_mbps) FROM summary WHERE point = ?") +
        ranking.TellOthers();
    if (!tcp)
    {
        detail += TellPairedLead(delivery, totals);
        // Where the offered loads differ, the case that loses least need not carry most.
        const Interval most = goodput.GetInterval("goodput");
        detail += most.value > 1.05 * goodputs.At(best, "goodput").GetNumber()
                      ? "The most goodput, " + AS_GOODPUT.Spell(most) + ", comes with " +
                            goodput.GetName(goodput.GetBest()) + ". "
                      : "";
    }
    else if (!std::isnan(get("delivery")))
    {
        detail += withBest + AS_SHARE.Spell(ReadInterval(totals, best, "delivery")) +
                  " of the packets arrive, TCP's segments included. ";
    }
    if (get("flows") > 1)
    {
        detail += (tcp ? "" : withBest) + FormatFixed(get("flows") * get("served"), 0) +
                  " of the " + FormatFixed(get("flows"), 0) + " flows deliver " +
                  FormatSignificant(100 * get("threshold"), 6) + "% or more; the worst, \u201c" +
                  ShortenName(totals.At(best, "worst_flow").GetText()) + "\u201d, delivers " +
                  AS_SHARE.Spell(ReadInterval(totals, best, "worst_delivery")) + ". ";
    }
    return {tcp ? goodput.Tell("the total goodput is ")
                : delivery.Tell("", " of the packets arrive"),
            detail + TellRuns(database) + ranging.answer,
            ranking.ListPoints()};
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
    const Ranking ranking(findings, rates, "ber", AS_RATE, -1);
    const std::string clean = findings.database.Lacks("SELECT 1 FROM error_rates WHERE ber = 0")
                                  ? ""
                                  : "Where no bit error was seen, there is no estimate to compare.";
    if (ranking.IsEmpty())
    {
        return {clean.empty() ? "" : "No bit error was seen."};
    }
    return {ranking.Tell("the bit error rate at an Eb/N0 of " + ranking.Get("ebn0_db").GetText() +
                         " dB is "),
            ranking.TellOthers() + clean};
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
                          "range_m",
                          AS_METRES);
    if (ranking.IsEmpty())
    {
        return {};
    }
    return {ranking.Tell("the range is "),
            ranking.TellRates(database, "SELECT bit_rate_mbps FROM ranges WHERE point = ?") +
                ranking.TellOthers() + TellConfirmation(database, ranking),
            ranking.ListPoints()};
}

Conclusion
ConcludeCoverage(const Findings& findings)
{
    const Database& database = findings.database;
    const Ranking ranking(findings,
                          database.Query("SELECT * FROM coverages ORDER BY point"),
                          "covered",
                          AS_SHARE);
    if (ranking.IsEmpty())
    {
        return {};
    }
    const Interval direct = ranking.GetInterval("covered_direct");
    return {ranking.Tell("\u201c" + ShortenName(ranking.Get("node").GetText()) + "\u201d covers ",
                         " of the area"),
            (direct.value == ranking.Get("covered").GetNumber()
                 ? ""
                 : "Without relays it would cover " + AS_SHARE.Spell(direct) + ". ") +
                ranking.TellOthers() + TellConfirmation(database, ranking),
            ranking.ListPoints()};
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
                         "merit",
                         AS_SHARE);
    if (!fewest.IsEmpty())
    {
        return {
            "With " + fewest.GetName(fewest.GetBest()) + " and " +
                SpellCount(static_cast<size_t>(fewest.Get("relays").GetNumber()), "placed relay") +
                ", " + AS_SHARE.Spell(fewest.GetInterval("served"), true) +
                (area ? " of the area is covered." : " of the flows are served."),
            (fewest.Get("met").GetNumber() > 0 ? "The search met the goal with no fewer. "
                                               : "That misses the goal. ") +
                TellConfirmation(database, fewest),
            {static_cast<size_t>(fewest.Get("point").GetNumber())}};
    }
    const Ranking ranking(findings,
                          database.Query("SELECT *, count(*) AS relays FROM placements GROUP BY "
                                         "point ORDER BY point"),
                          "score",
                          AS_SHARE);
    if (ranking.IsEmpty())
    {
        return {};
    }
    return {ranking.Tell(area ? "the best placement covers " : "the best placement delivers ",
                         area ? " of the area" : " of the packets"),
            "It has " +
                SpellCount(static_cast<size_t>(ranking.Get("relays").GetNumber()), "relay") +
                "; with none placed, that share is " +
                SpellPercent(ranking.Get("score_without").GetNumber()) + "%. " +
                ranking.TellOthers() + TellConfirmation(database, ranking),
            ranking.ListPoints()};
}

Conclusion
ConcludeTrajectory(const Findings& findings)
{
    const Database& database = findings.database;
    const Ranking ranking(
        findings,
        database.Query("SELECT * FROM trajectories GROUP BY point ORDER BY point"),
        "score",
        AS_SHARE);
    if (ranking.IsEmpty())
    {
        return {};
    }
    return {ranking.Tell("the planned paths deliver ", " of the packets"),
            "Relays that drive to the best places and park deliver " +
                AS_SHARE.Spell(ranking.GetInterval("score_parked")) + ", and the given paths " +
                AS_SHARE.Spell(ranking.GetInterval("score_given")) + ". " + ranking.TellOthers() +
                TellConfirmation(database, ranking),
            ranking.ListPoints()};
}

} // namespace ns3::uwb
