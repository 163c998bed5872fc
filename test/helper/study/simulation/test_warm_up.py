# SPDX-License-Identifier: GPL-2.0-or-later
"""A run measures the network that has formed, unless it is asked for a cold start."""
import pytest
from command import query, rows, succeed

MACS = ["tdma", "aloha", "lr-wpan"]
PAIR = """
duration_s = 1
channel.shadowing_db = 0
node = [{name = "a", position = [0, 0]}, {name = "b", position = [4, 0]}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 16, packet_bytes = 50}]
"""
# The direct link carries control frames and hardly any data; each relay is there for a while.
HANDOVER = """
duration_s = 8
routing = "aodv"
channel.shadowing_db = 0
wall = [{from = [2, -0.2], to = [2, 0.2], loss_db = 17}]
node = [{name = "a", position = [0, 0]}, {name = "b", position = [4, 0]},
        {name = "r1", waypoints = [[4, 2, 1], [4.01, 2, 900]]},
        {name = "r2", waypoints = [[1.99, 2, -900], [2, 2, -1]]}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 40, packet_bytes = 100}]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pair.toml").write_text(PAIR)
    (tmp_path / "handover.toml").write_text(HANDOVER)


def write_star(path, sensors, rate_kbps, duration_s):
    nodes = ['{name = "hub", position = [0, 0]}'] + [
        f'{{name = "s{i}", position = [{1 + i % 15 * 0.2:.1f}, {i // 15 * 0.2:.1f}]}}'
        for i in range(sensors)]
    flows = [f'{{name = "f{i}", from = "s{i}", to = "hub", rate_kbps = {rate_kbps}, '
             'packet_bytes = 50}' for i in range(sensors)]
    path.write_text(f"duration_s = {duration_s}\nchannel.shadowing_db = 0\n"
                    f"node = [{', '.join(nodes)}]\nflow = [{', '.join(flows)}]\n")
    return path


def get_delivery(table):
    return sum(int(row["received"]) for row in table) / sum(int(row["sent"]) for row in table)


def test_many_sensors_lose_nothing_to_address_resolution(tmp_path):
    star = write_star(tmp_path / "s.toml", 200, 0.4, 4)
    assert get_delivery(rows("run", star, "--runs=2")) > 0.99


def test_many_sensors_recover_from_a_cold_start_within_seconds(tmp_path):
    succeed("run", write_star(tmp_path / "s.toml", 200, 0.4, 12), "--set=warmup_s=0", "--runs=1",
            "--out=out")
    assert query(tmp_path / "out", "SELECT min(received) FROM flows")[0][0] > 0
    assert query(tmp_path / "out", "SELECT avg(goodput_kbps) FROM goodput "
                 "WHERE start_s >= 7")[0][0] > 0.95 * 0.4


@pytest.mark.parametrize("routing", ["olsr", "aodv"])
def test_routes_stand_at_time_0(routing):
    warm, cold = rows("run", "pair.toml", f"--set=routing={routing}", "--sweep=warmup_s=auto,0",
                      "--runs=3")
    assert float(warm["delivery"]) == 1
    assert float(warm["delay_p99_ms"]) < 20
    assert routing == "aodv" or float(cold["delivery"]) < 0.5


def test_a_long_warm_up_is_no_colder():
    usual, long = rows("run", "handover.toml", "--set=duration_s=1", "--set=mac.type=aloha",
                       "--set=wall.1.loss_db=60", "--sweep=warmup_s=auto,120", "--runs=8")
    assert float(long["delay_p99_ms"]) == pytest.approx(float(usual["delay_p99_ms"]), rel=0.05)


def test_the_delays_interval_allows_for_the_rare_run_that_asks_for_an_address_again(tmp_path):
    star = ("run", write_star(tmp_path / "s.toml", 2, 8, 2), "--set=mac.type=aloha",
            "--set=warmup_s=0")
    batches = [rows(*star, f"--first-run={1 + 40 * batch}")[0] for batch in range(20)]
    delays = [float(row["delay_ms"]) for row in batches]
    mean = sum(delays) / len(delays)
    assert min(delays) < mean / 10
    assert sum(float(row["delay_ms_low"]) <= mean <= float(row["delay_ms_high"])
               for row in batches) >= 19


def test_a_crowd_under_lr_wpan_does_not_ask_for_routers(tmp_path):
    crowd = write_star(tmp_path / "s.toml", 40, 0.8, 1)
    succeed("run", crowd, "--set=mac.type=lr-wpan", "--sweep=warmup_s=auto,0", "--runs=2",
            "--out=out")
    assert query(tmp_path / "out", "SELECT DISTINCT point FROM airtime "
                 "WHERE use IN ('broadcast', 'resolution')") == [(1,)]


def test_a_cold_crowd_finds_its_neighbour_after_it_has_asked_for_routers(tmp_path):
    (tmp_path / "s.toml").write_text("area = [0, 0, 5, 5]\n" + PAIR.replace(
        "[4, 0]}", '[4, 0]}, {name = "n", count = 30, mobility = "random-walk"}'))
    (row,) = rows("run", "s.toml", "--set=mac.type=lr-wpan", "--set=warmup_s=0", "--runs=30")
    assert float(row["goodput_kbps"]) > 0.33 * 16


@pytest.mark.parametrize("mac", MACS)
def test_nothing_of_the_warm_up_is_counted(tmp_path, mac):
    succeed("run", "pair.toml", f"--set=mac.type={mac}", "--set=node.b.battery_j=0.2",
            "--set=radio.scheme=ipc", "--set=mac.sleep=false", "--sweep=warmup_s=0,3", "--runs=1",
            "--ascii", "--out=out")
    out = tmp_path / "out"
    assert query(out, "SELECT warmup_s FROM runs") == [(0,), (3,)]
    assert query(out, "SELECT sent FROM flows") == [(40,), (40,)]
    cold, warm = query(out, "SELECT sum(energy_j), max(off_s) FROM nodes GROUP BY point")
    assert warm == pytest.approx(cold, rel=0.03)
    lines = (out / "traces" / "point1-run1-node1.tr").read_text().splitlines()
    assert 0 <= float(lines[0].split()[1]) < float(lines[-1].split()[1]) <= 1.5


@pytest.mark.parametrize("way", ["mobility=random-waypoint", "mobility=random-walk",
                                 "waypoints=[[0,1,1],[1,3,2]]"])
def test_nodes_wait_at_their_starting_places(tmp_path, way):
    (tmp_path / "s.toml").write_text("area = [0, 0, 5, 5]\n" + PAIR.replace(
        ", position = [4, 0]", ""))
    succeed("run", "s.toml", f"--set=node.b.{way}", "--sweep=warmup_s=0,7.3", "--runs=1",
            "--out=out")
    cold, warm = (query(tmp_path / "out", "SELECT time_s, x, y FROM positions WHERE node = 'b' "
                        f"AND point = {point}") for point in (0, 1))
    assert len(cold) > 100
    assert sum(warm, ()) == pytest.approx(sum(cold, ()), abs=1e-5)


def test_a_plain_link_needs_only_the_superframes_to_join(tmp_path):
    succeed("run", "pair.toml", "--sweep=mac.type=" + ",".join(MACS), "--runs=1", "--out=out")
    (tdma,), *others = query(tmp_path / "out", "SELECT warmup_s FROM runs")
    assert 0 < tdma < 0.25
    assert others == [(0,), (0,)]


def test_aodv_leaves_a_failed_link_at_once(tmp_path):
    succeed("run", "handover.toml", "--runs=20", "--out=out")
    ((mean, least, longest_s),) = query(tmp_path / "out", "SELECT avg(delivery), min(delivery), "
                                        "avg(outage_longest_s) FROM flows")
    assert mean > 0.93 and least > 0.7
    assert longest_s < 0.7
