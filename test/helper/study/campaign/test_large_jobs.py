# SPDX-License-Identifier: GPL-2.0-or-later
"""What many flows, walls and nodes give, and what is stored and drawn of them."""
import pytest
from command import assert_plots, measure, query, refusal, rows, succeed

PAIR = 'node = [{name = "a", position = [0, 0]}, {name = "b", position = [2, 0]}]\n'


def write_flows(folder, count, keys, top=""):
    scenario = folder / "flows.toml"
    scenario.write_text(top + PAIR + "".join(
        f'[[flow]]\nname = "f{i}"\nfrom = "a"\nto = "b"\npacket_bytes = 20\n{keys(i)}\n'
        for i in range(count)))
    return scenario


def write_walls(folder, count):
    (folder / "walls.csv").write_text("x1,y1,x2,y2,loss_db\n1,-1,1,1,1\n" + "".join(
        f"{10 + i % 100},{i // 100},{10.5 + i % 100},{i // 100},3\n" for i in range(count - 1)))
    return write_flows(folder, 1, lambda _: "rate_kbps = 10",
                       'duration_s = 0.1\nwalls = "walls.csv"\n')


@pytest.mark.parametrize("mac", ["tdma", "lr-wpan"])
def test_flows_between_two_nodes_keep_their_own_packets_and_get_no_errors(tmp_path, mac):
    scenario = write_flows(tmp_path, 4, lambda i: f"rate_kbps = {0.8 * (i + 1)}")
    succeed("run", scenario, "--runs=1", "--set=duration_s=1", f"--set=mac.type={mac}",
            "--set=radio.scheme=direct", "--out", tmp_path / "out")
    assert query(tmp_path / "out", "SELECT sent, received FROM summary ORDER BY flow") == [
        (5, 5), (10, 10), (15, 15), (20, 20)]
    assert query(tmp_path / "out", "SELECT frames FROM nodes WHERE node = 'a'") == [(0,)]


def test_the_most_flows_from_one_node_all_have_a_port_beside_their_probes(tmp_path):
    scenario = write_flows(tmp_path, 10000, lambda _: "rate_kbps = 0.16", "duration_s = 1\n")
    found = rows("run", scenario, "--runs=1", "--set=radio.scheme=ipc", "--set=node.b.relay=true")
    assert {row["sent"] for row in found} == {"1"}
    assert any(row["received"] == "1" for row in found[-1000:])


def test_of_many_flows_those_that_deliver_least_are_drawn(tmp_path):
    scenario = write_flows(tmp_path, 104, lambda _: "rate_kbps = 1.6", "duration_s = 0.1\n")
    scenario.write_text(scenario.read_text().replace(
        "}]", '}, {name = "far", position = [900, 0]}]', 1))
    succeed("run", scenario, "--runs=1", "--set=flow.f103.to=far", "--out", tmp_path / "out")
    assert len(list((tmp_path / "out").glob("goodput*.png"))) == 25 + 1  # and the total
    assert "f103, a to far" in (tmp_path / "out" / "goodput-25.gp").read_text()
    assert "the 100 flows that deliver least" in (tmp_path / "out" / "report.html").read_text()


def test_a_large_floor_is_stored_once_for_the_points_that_have_it(tmp_path):
    out = tmp_path / "out"
    words = ("run", write_walls(tmp_path, 1200), "--runs=1", "--out", out,
             "--sweep=wall.1.loss_db=1,90")
    found = rows(*words, "--sweep=node.b.position=[2,0],[3,0]")
    assert [row["delivery"] for row in found] == ["1", "1", "0", "0"]
    succeed(*words, "--sweep=node.b.position=[4,0],[3,0]")
    assert query(out, "SELECT point, count(*) FROM shapes WHERE kind = 'wall' GROUP BY point") == [
        (0, 1200), (2, 1200)]
    assert query(out, "SELECT point, value FROM parameters WHERE key = 'walls_as_in_point'") == [
        (1, "0"), (3, "2"), (4, "0"), (5, "2")]
    assert query(out, "SELECT value, swept FROM parameters WHERE key = 'wall.1200.loss_db'") == [
        ("3", 0)] * 2
    assert len((out / "floor-plan-3.dat").read_text().splitlines()) > 1200
    assert "wall.2.loss_db = '3'" in refusal(*words, "--sweep=node.b.position=[2,0],[3,0]",
                                             "--set=wall.2.loss_db=4")


def test_a_small_floor_is_stored_for_every_point_with_the_losses_of_its_band(tmp_path):
    succeed("run", write_walls(tmp_path, 3), "--runs=1", "--set=wall.*.material=brick",
            "--sweep=radio.band_ghz=[3.1,4.8],[6,8.5]", "--out", tmp_path / "out")
    low, high = query(tmp_path / "out", "SELECT value FROM parameters WHERE key = 'wall.3.loss_db'")
    assert low != high
    assert query(tmp_path / "out", "SELECT count(*) FROM shapes WHERE kind = 'wall'") == [(6,)]


def test_the_points_of_a_sweep_share_the_memory_of_their_walls(tmp_path):
    words = ("run", write_walls(tmp_path, 20000), "--runs=1", "--jobs=1")
    points = "--sweep=mac.queue_packets=" + ",".join(map(str, range(50, 70)))
    assert measure(*words, points) < measure(*words) + 15


def test_a_crowd_is_drawn_whole_with_few_readings_of_its_data(tmp_path):
    scenario = tmp_path / "crowd.toml"
    scenario.write_text('''duration_s = 0.1
        area = [0, 0, 5, 5]
        mac = {type = "aloha"}
        node = [{name = "n", count = 150, mobility = "random-walk"}]
        flow = [{name = "f", from = "n0", to = "n1", rate_kbps = 100}]''')
    succeed("run", scenario, "--runs=1", "--out", tmp_path / "out")
    assert_plots(tmp_path / "out", "floor-plan")
    assert (tmp_path / "out" / "floor-plan.gp").read_text().count("floor-plan.dat") < 12
    blocks = (tmp_path / "out" / "floor-plan.dat").read_text().strip().split("\n\n\n")
    (paths,) = [block for block in blocks if "node's path" in block]
    starts = [line for block in blocks if "start of" in block for line in block.splitlines()[1:]]
    assert len(paths.split("\n\n")) == len(starts) == 150
