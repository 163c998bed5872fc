# SPDX-License-Identifier: GPL-2.0-or-later
"""What a run records for the replay agrees with its results, changes none, and is bounded."""
import pytest
from command import CORRIDOR, ROOT, query, rows, succeed

EXAMPLES = ROOT / "examples"
CASES = {
    "relayed": (EXAMPLES / "corridor.toml", "--set=duration_s=4"),
    "decoded": (EXAMPLES / "corridor.toml", "--set=duration_s=4", "--set=baseline=decode-forward"),
    "hops": (EXAMPLES / "chain.toml", "--set=duration_s=1"),
    "routed": (EXAMPLES / "corridor.toml", "--set=duration_s=2", "--set=baseline=aodv",
               "--set=node.walker.position=[7,0]"),
    "aloha": (CORRIDOR, "--set=duration_s=4", "--set=mac.type=aloha"),
    "fragments": (EXAMPLES / "corridor.toml", "--set=duration_s=4", "--set=mac.type=lr-wpan"),
    "sleeping": (EXAMPLES / "tag.toml", "--set=duration_s=5")}


@pytest.fixture(scope="module", params=CASES)
def case(request, tmp_path_factory):
    out = tmp_path_factory.mktemp(request.param)
    words = ("run", *CASES[request.param], "--runs=1")
    assert rows(*words, "--log-frames", "--out", out) == rows(*words), "it changes no result"
    return out


def test_every_packet_has_the_fate_that_the_results_give_it(case):
    assert sorted(query(case, "SELECT flow, event, sum(packets) FROM packet_events GROUP BY 1, 2")
                  ) == sorted(query(
                      case, "SELECT flow, reason, count FROM packet_losses UNION SELECT flow, "
                      "'sent', sent FROM flows UNION SELECT flow, 'delivered', received FROM flows "
                      "WHERE received > 0"))


def test_delivered_packets_took_unbroken_ways_to_their_sinks(case):
    ways = {}
    for way, source, destination, relays in query(
            case, "SELECT way, source, destination, count(relay) FROM ways GROUP BY way, hop"):
        ways.setdefault(way, []).append((source, destination, relays))
    keys = dict(query(case, "SELECT key, value FROM parameters"))
    for flow, received, hops, cooperative in query(
            case, "SELECT flow, received, hops, cooperative FROM flows WHERE received > 0"):
        taken = [(ways[way], packets) for way, packets in query(
            case, "SELECT way, packets FROM packet_events WHERE event = 'delivered' "
                  f"AND flow = '{flow}'")]
        for way, _ in taken:
            assert [keys[f"flow.{flow}.from"]] + [to for _, to, _ in way] == [
                source for source, _, _ in way] + [keys[f"flow.{flow}.to"]]
        assert sum(len(way) * packets for way, packets in taken) == pytest.approx(received * hops)
        assert sum(packets for way, packets in taken if len(way) == 1 and way[0][2]
                   ) == pytest.approx(received * cooperative)


def test_frames_on_the_air_are_those_of_the_frame_log(case):
    sql = ("SELECT start_s, source, destination, bytes, outcome FROM {} AND EXISTS (SELECT 1 FROM "
           "air_excerpts e WHERE f.start_s >= e.start_s AND f.start_s < e.end_s) ORDER BY 1, 2")
    logged = query(case, sql.format("frames f WHERE 1"))
    assert logged and query(case, sql.format("air_frames f WHERE use = 'data'")) == logged
    # A frame that comes through is judged at its end, a flight later.
    ((early, late),) = query(
        case, "SELECT min(left), max(left) FROM (SELECT 1e6 * (time_s - start_s) - (SELECT "
        "max(end_us) FROM air_layouts WHERE layout = a.layout) AS left FROM air_frames a JOIN "
        "frames USING (start_s, source, outcome) WHERE outcome = 'delivered')")
    assert -0.01 < early <= late < 1


def test_links_count_every_data_frame_at_its_level(case):
    for source, destination, frames, low, high in query(
            case, "SELECT source, destination, count(*), min(direct_ebn0_db), max(direct_ebn0_db) "
            "FROM frames GROUP BY 1, 2"):
        ((counted, best),) = query(
            case, f"SELECT sum(data_frames), max(ebn0_db) FROM links WHERE source = '{source}' AND "
            f"destination = '{destination}' AND data_frames > 0")
        assert counted >= frames
        assert low - 0.02 <= best <= high + 3


def test_the_activities_add_up_to_each_node_s_energy(case):
    assert dict(query(case, "SELECT node, sum(energy_j) FROM energy GROUP BY node")
                ) == pytest.approx(dict(query(case, "SELECT node, energy_j FROM nodes")), rel=1e-9)


def test_a_radio_spends_its_sending_power_for_its_airtime(tmp_path):
    succeed("run", CORRIDOR, "--runs=1", "--set=duration_s=2", "--set=radio.scheme=direct",
            "--set=node.sink.position=[2,0]", "--set=radio.tx_draw_mw=150", "--out", tmp_path)
    assert dict(query(tmp_path, "SELECT node, energy_j FROM energy WHERE activity = 'sending'")
                ) == pytest.approx(dict(query(
                    tmp_path, "SELECT node, 0.15 * sum(seconds) FROM airtime GROUP BY node")),
                rel=0.02)


def test_data_frames_lie_in_their_senders_slots_and_have_their_phases(tmp_path):
    succeed("run", CORRIDOR, "--runs=1", "--set=duration_s=0.5", "--set=node.walker.position=[7,0]",
            "--out", tmp_path)
    assert query(tmp_path, "SELECT DISTINCT EXISTS (SELECT 1 FROM air_slots s WHERE node = source "
                 "AND f.start_s BETWEEN s.start_s AND s.end_s) FROM air_frames f "
                 "WHERE use = 'data' "
                 "AND start_s > 0.05") == [(1,)]
    parts = query(tmp_path, "SELECT sender, phase, start_us, end_us FROM air_layouts WHERE part = "
                  "'payload' AND layout = (SELECT layout FROM air_frames WHERE way > 0) "
                  "ORDER BY 2, 1")
    assert [part[:2] for part in parts] == [(0, 1), (0, 2), (1, 2)]
    assert parts[0][3] <= parts[1][2] and parts[1][2:] == parts[2][2:]


def test_the_record_of_a_long_run_is_bounded_and_spread(tmp_path):
    succeed("run", CORRIDOR, "--runs=1", "--set=duration_s=600", "--set=radio.scheme=direct",
            "--set=node.sink.position=[2,0]", "--set=flow.video.rate_kbps=20", "--out", tmp_path)
    ((air, events, links, sightings),) = query(
        tmp_path, "SELECT (SELECT count(*) FROM air_frames) + (SELECT count(*) FROM air_slots), "
        "(SELECT count(*) FROM packet_events), (SELECT count(*) FROM links), "
        "(SELECT count(*) FROM positions WHERE node = 'walker' AND time_s <= 4)")
    assert air == 16000 and events <= 3 * 1200 and links <= 6 * 120 and sightings == 17
    assert query(tmp_path, "SELECT start_s FROM air_excerpts") == [(15 * i,) for i in range(40)]


def test_a_campaign_that_starts_at_a_later_run_replays_that(tmp_path):
    succeed("run", CORRIDOR, "--runs=2", "--first-run=7", "--set=duration_s=0.2", "--out", tmp_path)
    assert query(tmp_path, "SELECT run FROM positions UNION SELECT run FROM links") == [(7,)]
    assert 'id="replay-0"' in (tmp_path / "report.html").read_text()
