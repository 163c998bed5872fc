// SPDX-License-Identifier: GPL-2.0-or-later

#include "uwb-outline.h"

#include "ns3/uwb-input-error.h"
#include "ns3/uwb-plots.h"
#include "ns3/uwb-text.h"

namespace ns3::uwb
{

namespace
{

std::vector<Outline::Section>
ListRunSections()
{
    return {
        {"Flows",
         "flow, runs, delivery, delivery_low, delivery_high, goodput_kbps, goodput_kbps_low, "
         "goodput_kbps_high, delay_ms, delay_ms_low, delay_ms_high, bit_rate_mbps FROM summary "
         "ORDER BY point, flow COLLATE by_number",
         true},
        {"Each flow's paired differences from the first case",
         "flow, delivery_diff, delivery_diff_low, delivery_diff_high, goodput_kbps_diff, "
         "goodput_kbps_diff_low, goodput_kbps_diff_high, delay_ms_diff, delay_ms_diff_low, "
         "delay_ms_diff_high FROM summary WHERE point > 0 ORDER BY point, flow COLLATE by_number"},
        {"Delays and outages",
         "flow, delay_p50_ms, delay_p95_ms, delay_p99_ms, outage, outage_longest_s FROM summary "
         "ORDER BY point, flow COLLATE by_number"},
        {"The ways that the packets took",
         "flow, direct, cooperative, multihop, hops, relayed, relay_switches FROM summary ORDER BY "
         "point, flow COLLATE by_number"},
        {"Ranging", "* FROM ranging_summary ORDER BY point, name COLLATE by_number", true},
        {"Each flow's lost packets in all runs",
         "flow, reason, sum(count) AS packets FROM packet_losses GROUP BY point, flow, reason "
         "ORDER "
         "BY point, flow COLLATE by_number, packets DESC"},
        {"Lost frames and packets in all runs",
         "CASE what WHEN 'packet' THEN 'packets' WHEN 'relaying' THEN 'frames at a relay' ELSE "
         "what || ' frames' END AS lost, reason, sum(count) AS count FROM losses GROUP BY point, "
         "what, reason ORDER BY point, what, count DESC"},
        {"Airtime in all runs",
         "use, sum(seconds) AS airtime_s FROM airtime GROUP BY point, use ORDER BY point, "
         "airtime_s "
         "DESC"},
        {"Energy per delivered bit",
         "avg(joules_per_bit) AS joules_per_bit FROM summary GROUP BY point"},
        {"Each node's energy and battery",
         "node, avg(energy_j) AS energy_per_run_j, avg(battery_life_days) AS battery_life_days, "
         "min(battery_life_days) AS shortest_days FROM nodes GROUP BY point, node ORDER BY point, "
         "battery_life_days IS NULL, node COLLATE by_number"}};
}

constexpr Outline::Section CONFIRMED{"Delivery in the full ns-3 stack",
                                     "* FROM confirmations",
                                     true};
constexpr Outline::Section PLANNED_FLOWS{
    "Each flow, at the first attempt",
    "flow, source, sink, delivery, delivery_low, delivery_high, served AS is_served, hops, relays "
    "FROM planned_flows ORDER BY point, flow COLLATE by_number"};
constexpr Outline::Section LOADS{"The flows' share of the airtime", "* FROM loads"};

std::map<std::string, Outline>
OutlineFloorStudies()
{
    return {
        {"coverage",
         {ConcludeCoverage,
          PlotCoverage,
          {{"delivery"}, {"delivery"}},
          {"delivery", "goodput", "relay", "gain"},
          {{"Coverage",
            "node, height_m, covered, covered_low, covered_high, covered_direct, "
            "covered_direct_low, covered_direct_high, goodput_p5_kbps, goodput_p5_kbps_low, "
            "goodput_p5_kbps_high FROM coverages",
            true},
           {"Each direction",
            "covered_from, covered_from_low, covered_from_high, covered_to, covered_to_low, "
            "covered_to_high FROM coverages"},
           CONFIRMED}}},
        {"trajectory",
         {ConcludeTrajectory,
          PlotTrajectories,
          {{"trajectory"}, {"delivery"}},
          {"trajectory", "comparison", "delivery", "planned"},
          {{"The flows' mean delivery",
            "score, score_low, score_high, score_parked, score_parked_low, score_parked_high, "
            "score_given, score_given_low, score_given_high FROM trajectories GROUP BY point",
            true},
           {"Other paths, and the planned ones' lead on the same draws", "* FROM comparisons"},
           CONFIRMED,
           {"The waypoints", "relay, time_s, x, y, z FROM trajectories ORDER BY point, rowid"},
           PLANNED_FLOWS,
           LOADS,
           {"The search's resolution", "grid_m, step_s FROM trajectory_searches"}}}},
        {"place",
         {ConcludePlacement,
          PlotPlacement,
          {{"plan"}, {"share", "score"}},
          {"plan", "share", "score", "comparison", "placed"},
          {{"The relays' places", "relay, x, y, z, piconet FROM placements", true},
           {"What they achieve",
            "score, score_low, score_high, score_without, served, served_low, served_high, "
            "survives, survives_low, survives_high FROM placements GROUP BY point",
            true},
           {"The share that is served, by the number of relays", "* FROM relay_counts"},
           PLANNED_FLOWS,
           LOADS,
           {"Other placements, and the best one's lead on the same draws", "* FROM comparisons"},
           CONFIRMED}}}};
}

std::map<std::string, Outline>
OutlineLinkStudies()
{
    return {
        {"link",
         {ConcludeLink,
          PlotLink,
          {{"ber"}},
          {"ber", "ser"},
          {{"Error rates",
            "ebn0_db, ber, ber_stderr, ser, ser_stderr, bound, pairwise, asymptote, bit_rate_mbps "
            "FROM error_rates",
            true},
           {"The draws behind them",
            "ebn0_db, draws, draws_with_errors, bits, converged, weighted FROM error_rates"}}}},
        {"channel",
         {ConcludeChannel,
          PlotChannel,
          {{"delay-profile"}, {"captured-energy"}},
          {"realisation", "delay-profile", "captured-energy"},
          {{"Delays",
            "channel, mean_excess_delay_ns, rms_delay_spread_ns, draws FROM channels",
            true},
           {"Captured energy",
            "channel, captured_1_finger, captured_5_fingers, captured_20_fingers, "
            "captured_60_fingers, selective_1_finger, selective_5_fingers, selective_20_fingers, "
            "selective_60_fingers FROM channels",
            true}}}},
        {"reproduce",
         {ConcludeFigures,
          PlotFigures,
          {},
          {"figure"},
          {{"The papers' claims",
            "figure, claim, paper, measured, measured_low, measured_high, verdict FROM claims "
            "ORDER "
            "BY figure, rowid",
            true},
           {"What the papers leave open",
            "figure, choices FROM figures WHERE choices != '' ORDER BY figure",
            true}}}},
        {"mask", {ConcludeMask, PlotMask, {}, {"mask"}, {{"The mask", "* FROM masks", true}}}},
        {"paths",
         {ConcludePaths,
          PlotPaths,
          {{"rays"}},
          {"rays"},
          {{"Pairs",
            "pair, from_node, to_node, gain_db, rms_delay_ns, first_path_ns, wall_delay_ns, rays, "
            "on_wall FROM paths",
            true},
           {"Their ends", "pair, from_x, from_y, from_z, to_x, to_y, to_z FROM paths"}}}},
        {"range",
         {ConcludeRange,
          PlotRange,
          {{"delivery"}},
          {"delivery", "goodput", "envelope"},
          {{"Range", "* FROM ranges", true},
           CONFIRMED,
           {"Link budget at the range", "* FROM budgets"},
           {"Rate and range", "* FROM envelopes"}}}}};
}

} // namespace

const Outline&
Outline::Find(const std::string& command)
{
    static const std::map<std::string, Outline> outlines = [] {
        std::map<std::string, Outline> all{
            {"run",
             {ConcludeRun,
              PlotRun,
              {{"floor-plan"}, {"goodput-total", "goodput"}, {"ranging"}},
              {"goodput", "flows", "delay", "ranging", "floor-plan", "traces"},
              ListRunSections()}}};
        all.merge(OutlineFloorStudies());
        all.merge(OutlineLinkStudies());
        return all;
    }();
    const auto found = outlines.find(command);
    if (found == outlines.end())
    {
        throw InputError("the database is of no command that this release knows: " +
                         Quote(command));
    }
    return found->second;
}

} // namespace ns3::uwb
