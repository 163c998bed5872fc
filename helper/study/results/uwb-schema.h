// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef UWB_SCHEMA_H
#define UWB_SCHEMA_H

namespace ns3::uwb
{

constexpr int DATABASE_FORMAT = 2; //!< the version of the tables below, in PRAGMA user_version

// Tables that runs fill are ordered by their keys, so they read the same whichever run ends first.
inline constexpr const char* SCHEMA = R"(
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT);
CREATE TABLE inputs (path TEXT PRIMARY KEY, content TEXT);
CREATE TABLE points (point INTEGER PRIMARY KEY, label TEXT, digest TEXT);
CREATE TABLE parameters (point INTEGER, key TEXT, value TEXT, swept INTEGER,
    PRIMARY KEY (point, key)) WITHOUT ROWID;
CREATE TABLE runs (point INTEGER, run INTEGER, seed INTEGER, bits REAL, energy_j REAL,
  frames INTEGER, decoded INTEGER, warmup_s REAL, PRIMARY KEY (point, run)) WITHOUT ROWID;
CREATE TABLE failures (point INTEGER, run INTEGER, message TEXT, command TEXT);
CREATE TABLE efforts (point INTEGER PRIMARY KEY, precision REAL, runs INTEGER);
CREATE TABLE placed_scenarios (point INTEGER PRIMARY KEY, content TEXT);
CREATE TABLE delays (point INTEGER, run INTEGER, flow TEXT, delay_ms REAL, packets INTEGER,
  PRIMARY KEY (point, flow, run, delay_ms)) WITHOUT ROWID;
CREATE TABLE flows (point INTEGER, run INTEGER, flow TEXT, sent INTEGER, received INTEGER,
    delivery REAL, goodput_kbps REAL, delay_ms REAL,
    relayed REAL, delay_p50_ms REAL, delay_p95_ms REAL, delay_p99_ms REAL, outage REAL,
    outage_longest_s REAL, relay_switches REAL, joules_per_bit REAL, decoded REAL, frames INTEGER,
    silenced INTEGER, goodput_kbps_limit REAL, delay_ms_limit REAL,
    direct REAL, cooperative REAL, multihop REAL, hops REAL,
    PRIMARY KEY (point, run, flow)) WITHOUT ROWID;
CREATE TABLE goodput (point INTEGER, run INTEGER, flow TEXT, start_s REAL, end_s REAL,
    goodput_kbps REAL, PRIMARY KEY (point, run, flow, start_s)) WITHOUT ROWID;
CREATE TABLE outages (point INTEGER, run INTEGER, flow TEXT, start_s REAL, duration_s REAL,
    PRIMARY KEY (point, run, flow, start_s)) WITHOUT ROWID;
CREATE TABLE nodes (point INTEGER, run INTEGER, node TEXT, number INTEGER, energy_j REAL,
    joules_per_bit REAL, off_s REAL, frames INTEGER, decoded INTEGER, battery_life_days REAL,
    PRIMARY KEY (point, run, node)) WITHOUT ROWID;
CREATE TABLE airtime (point INTEGER, run INTEGER, node TEXT, use TEXT, seconds REAL,
    PRIMARY KEY (point, run, node, use)) WITHOUT ROWID;
CREATE TABLE energy (point INTEGER, run INTEGER, node TEXT, activity TEXT, energy_j REAL,
    PRIMARY KEY (point, run, node, activity)) WITHOUT ROWID;
CREATE TABLE frames (point INTEGER, run INTEGER, frame INTEGER, time_s REAL, source TEXT,
    destination TEXT, bytes INTEGER, bit_rate_mbps REAL, direct_ebn0_db REAL, outcome TEXT,
    decoded INTEGER, start_s REAL, PRIMARY KEY (point, run, frame)) WITHOUT ROWID;
CREATE TABLE frame_relays (point INTEGER, run INTEGER, frame INTEGER, phase INTEGER, relay TEXT,
    to_ebn0_db REAL, from_ebn0_db REAL, forwarded INTEGER,
    PRIMARY KEY (point, run, frame, phase)) WITHOUT ROWID;
CREATE TABLE losses (point INTEGER, run INTEGER, node TEXT, what TEXT, reason TEXT, count INTEGER,
    PRIMARY KEY (point, run, node, what, reason)) WITHOUT ROWID;
CREATE TABLE packet_losses (point INTEGER, run INTEGER, flow TEXT, reason TEXT, count INTEGER,
    PRIMARY KEY (point, flow, run, reason)) WITHOUT ROWID;
CREATE TABLE relay_changes (point INTEGER, run INTEGER, time_s REAL, source TEXT,
    destination TEXT, phase INTEGER, relay TEXT,
    PRIMARY KEY (point, run, time_s, source, destination, phase)) WITHOUT ROWID;
CREATE TABLE positions (point INTEGER, run INTEGER, node TEXT, time_s REAL, x REAL, y REAL, z REAL,
    PRIMARY KEY (point, run, node, time_s)) WITHOUT ROWID;
CREATE TABLE ways (point INTEGER, run INTEGER, way INTEGER, hop INTEGER, source TEXT,
    destination TEXT, phase INTEGER, relay TEXT,
    PRIMARY KEY (point, run, way, hop, phase)) WITHOUT ROWID;
CREATE TABLE packet_events (point INTEGER, run INTEGER, flow TEXT, start_s REAL, end_s REAL,
    event TEXT, way INTEGER, packets INTEGER,
    PRIMARY KEY (point, run, flow, start_s, event, way)) WITHOUT ROWID;
CREATE TABLE links (point INTEGER, run INTEGER, source TEXT, destination TEXT, start_s REAL,
    end_s REAL, ebn0_db REAL, frames INTEGER, data_frames INTEGER, unaided INTEGER,
    unaided_received INTEGER, PRIMARY KEY (point, run, source, destination, start_s)) WITHOUT ROWID;
CREATE TABLE air_excerpts (point INTEGER, run INTEGER, start_s REAL, end_s REAL,
    PRIMARY KEY (point, run, start_s)) WITHOUT ROWID;
CREATE TABLE air_slots (point INTEGER, run INTEGER, slot INTEGER, piconet INTEGER, node TEXT,
    start_s REAL, end_s REAL, PRIMARY KEY (point, run, slot)) WITHOUT ROWID;
CREATE TABLE air_frames (point INTEGER, run INTEGER, frame INTEGER, start_s REAL, use TEXT,
    source TEXT, destination TEXT, way INTEGER, bytes INTEGER, layout INTEGER, outcome TEXT,
    silent_relays INTEGER, PRIMARY KEY (point, run, frame)) WITHOUT ROWID;
CREATE TABLE air_layouts (point INTEGER, run INTEGER, layout INTEGER, sender INTEGER, start_us REAL,
    end_us REAL, part TEXT, phase INTEGER,
    PRIMARY KEY (point, run, layout, sender, start_us)) WITHOUT ROWID;
CREATE TABLE summary (point INTEGER, flow TEXT, runs INTEGER, sent INTEGER, received INTEGER,
    delivery REAL, delivery_low REAL, delivery_high REAL,
    goodput_kbps REAL, goodput_kbps_low REAL, goodput_kbps_high REAL,
    delay_ms REAL, delay_ms_low REAL, delay_ms_high REAL,
    delivery_diff REAL, delivery_diff_low REAL, delivery_diff_high REAL,
    goodput_kbps_diff REAL, goodput_kbps_diff_low REAL, goodput_kbps_diff_high REAL,
    delay_ms_diff REAL, delay_ms_diff_low REAL, delay_ms_diff_high REAL,
    relayed REAL, delay_p50_ms REAL, delay_p95_ms REAL, delay_p99_ms REAL, outage REAL,
    outage_longest_s REAL, relay_switches REAL, joules_per_bit REAL, decoded REAL,
    bit_rate_mbps REAL, genie_bound INTEGER,
    direct REAL, cooperative REAL, multihop REAL, hops REAL, PRIMARY KEY (point, flow));
CREATE TABLE totals (point INTEGER PRIMARY KEY, runs INTEGER, flows INTEGER, threshold REAL,
    delivery REAL, delivery_low REAL, delivery_high REAL,
    served REAL, served_low REAL, served_high REAL,
    worst_flow TEXT, worst_delivery REAL, worst_delivery_low REAL, worst_delivery_high REAL,
    delivery_diff REAL, delivery_diff_low REAL, delivery_diff_high REAL,
    served_diff REAL, served_diff_low REAL, served_diff_high REAL,
    worst_delivery_diff REAL, worst_delivery_diff_low REAL, worst_delivery_diff_high REAL);
CREATE TABLE ranging (point INTEGER, run INTEGER, name TEXT, exchange INTEGER, time_s REAL,
    true_m REAL, measured_m REAL, PRIMARY KEY (point, run, name, exchange)) WITHOUT ROWID;
CREATE TABLE ranging_runs (point INTEGER, run INTEGER, name TEXT, exchanges INTEGER, completed REAL,
    bias_m REAL, deviation_m REAL, PRIMARY KEY (point, name, run)) WITHOUT ROWID;
CREATE TABLE ranging_errors (point INTEGER, run INTEGER, name TEXT, size_m REAL, exchanges INTEGER,
    PRIMARY KEY (point, name, run, size_m)) WITHOUT ROWID;
CREATE TABLE ranging_summary (point INTEGER, name TEXT, runs INTEGER, exchanges INTEGER,
    completed REAL, completed_low REAL, completed_high REAL,
    bias_m REAL, bias_m_low REAL, bias_m_high REAL,
    deviation_m REAL, deviation_m_low REAL, deviation_m_high REAL,
    error_p95_m REAL, error_p95_m_low REAL, error_p95_m_high REAL, PRIMARY KEY (point, name));
CREATE TABLE error_rates (point INTEGER, ebn0_db REAL, ber REAL, ber_stderr REAL, ser REAL,
    ser_stderr REAL, draws INTEGER, bits INTEGER, converged INTEGER, bit_rate_mbps REAL,
  weighted INTEGER, draws_with_errors INTEGER, bound REAL, pairwise REAL, asymptote REAL, PRIMARY KEY (point, ebn0_db));
CREATE TABLE figures (point INTEGER, figure TEXT PRIMARY KEY, title TEXT, choices TEXT,
    x_axis TEXT, y_axis TEXT);
CREATE TABLE figure_points (point INTEGER, figure TEXT, curve TEXT, x REAL, x_low REAL,
    x_high REAL, y REAL, y_low REAL, y_high REAL);
CREATE TABLE claims (point INTEGER, figure TEXT, claim TEXT, paper TEXT, measured REAL,
    measured_low REAL, measured_high REAL, verdict TEXT);
CREATE TABLE channels (point INTEGER, channel TEXT, mean_excess_delay_ns REAL,
    rms_delay_spread_ns REAL, captured_1_finger REAL, captured_5_fingers REAL,
    captured_20_fingers REAL, captured_60_fingers REAL, selective_1_finger REAL,
    selective_5_fingers REAL, selective_20_fingers REAL, selective_60_fingers REAL, draws INTEGER,
    PRIMARY KEY (point, channel));
CREATE TABLE masks (point INTEGER PRIMARY KEY, tx_power_dbm REAL, in_band REAL, margin_db REAL,
    worst_ghz REAL, complies INTEGER, all_senders_db REAL, peak_dbm REAL, peak_margin_db REAL);
CREATE TABLE channel_curves (point INTEGER, channel TEXT, curve TEXT, x REAL, y REAL);
CREATE TABLE spectra (point INTEGER, ghz REAL, dbm_per_mhz REAL);
CREATE TABLE notes (point INTEGER, note TEXT);
CREATE TABLE shapes (point INTEGER, kind TEXT, x1 REAL, y1 REAL, x2 REAL, y2 REAL,
    material TEXT, thickness_m REAL, height_m REAL);
CREATE TABLE places (point INTEGER, node TEXT, relay INTEGER, x REAL, y REAL);
CREATE TABLE ranges (point INTEGER PRIMARY KEY, range_m REAL, range_m_low REAL, range_m_high
    REAL, relays INTEGER, bit_rate_mbps REAL, frame_kbps REAL, draws INTEGER, converged
    INTEGER);
CREATE TABLE budgets (point INTEGER, item TEXT, value REAL, unit TEXT);
CREATE TABLE range_curves (point INTEGER, distance_m REAL, delivery REAL, delivery_low REAL,
    delivery_high REAL);
CREATE TABLE envelopes (point INTEGER, bit_rate_mbps REAL, range_m REAL, range_m_low REAL,
    range_m_high REAL);
CREATE TABLE coverages (point INTEGER PRIMARY KEY, node TEXT, covered REAL, covered_low REAL,
    covered_high REAL, covered_from REAL, covered_from_low REAL, covered_from_high REAL,
    covered_to REAL, covered_to_low REAL, covered_to_high REAL, covered_direct REAL,
    covered_direct_low REAL, covered_direct_high REAL, goodput_p5_kbps REAL, goodput_p5_kbps_low
    REAL, goodput_p5_kbps_high REAL, height_m REAL);
CREATE TABLE coverage_cells (point INTEGER, direction TEXT, x REAL, y REAL, delivery REAL,
    goodput_kbps REAL, gain REAL, relay TEXT);
CREATE TABLE placements (point INTEGER, relay INTEGER, x REAL, y REAL, z REAL, score REAL,
    score_low REAL, score_high REAL, score_without REAL, served REAL, served_low REAL,
    served_high REAL, survives REAL, survives_low REAL, survives_high REAL, piconet INTEGER,
    PRIMARY KEY (point, relay));
CREATE TABLE relay_counts (point INTEGER, relays INTEGER, served REAL, served_low REAL,
    served_high REAL, survives REAL, survives_low REAL, survives_high REAL, score REAL,
    score_low REAL, score_high REAL, chosen INTEGER, PRIMARY KEY (point, relays));
CREATE TABLE planned_flows (point INTEGER, flow TEXT, source TEXT, sink TEXT, delivery REAL,
    delivery_low REAL, delivery_high REAL, served INTEGER, hops REAL, relays TEXT);
CREATE TABLE loads (point INTEGER, piconet INTEGER, offered REAL, available REAL, collisions REAL,
    PRIMARY KEY (point, piconet));
CREATE TABLE comparisons (point INTEGER, placement TEXT, score REAL, score_low REAL, score_high
    REAL, lead REAL, lead_low REAL, lead_high REAL);
CREATE TABLE site_scores (point INTEGER, relay INTEGER, x REAL, y REAL, score REAL);
CREATE TABLE trajectories (point INTEGER, relay TEXT, time_s REAL, x REAL, y REAL, z REAL,
    score REAL, score_low REAL, score_high REAL, score_parked REAL, score_parked_low REAL,
    score_parked_high REAL, score_given REAL, score_given_low REAL, score_given_high REAL);
CREATE TABLE rival_trajectories (point INTEGER, plan TEXT, relay TEXT, time_s REAL, x REAL, y REAL,
    z REAL);
CREATE TABLE trajectory_deliveries (point INTEGER, plan TEXT, start_s REAL, end_s REAL,
    delivery REAL);
CREATE TABLE trajectory_searches (point INTEGER PRIMARY KEY, grid_m REAL, step_s REAL);
CREATE TABLE paths (point INTEGER, pair INTEGER, from_node TEXT, to_node TEXT, from_x REAL,
    from_y REAL, to_x REAL, to_y REAL, from_z REAL, to_z REAL, gain_db REAL, rms_delay_ns REAL,
    first_path_ns REAL, wall_delay_ns REAL, rays INTEGER, on_wall INTEGER,
    PRIMARY KEY (point, pair)) WITHOUT ROWID;
CREATE TABLE path_rays (point INTEGER, pair INTEGER, ray INTEGER, kind TEXT, delay_ns REAL,
    gain_db REAL, sign INTEGER, PRIMARY KEY (point, pair, ray)) WITHOUT ROWID;
CREATE TABLE path_turns (point INTEGER, pair INTEGER, ray INTEGER, turn INTEGER, x REAL, y REAL,
    z REAL, PRIMARY KEY (point, pair, ray, turn)) WITHOUT ROWID;
CREATE TABLE path_responses (point INTEGER, pair INTEGER, delay_ns REAL, gain_db REAL,
    PRIMARY KEY (point, pair, delay_ns)) WITHOUT ROWID;
CREATE TABLE confirmations (point INTEGER PRIMARY KEY, what TEXT, fast REAL, fast_low REAL,
    fast_high REAL, network REAL, network_low REAL, network_high REAL, agrees INTEGER);
)";

} // namespace ns3::uwb

#endif // UWB_SCHEMA_H
