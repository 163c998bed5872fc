"""Scenario files, overrides and movement, as users write them."""
import pytest
from command import CORRIDOR, ROOT, query, refusal, rows, succeed

TRACE = '$node_(2) set X_ 1\n$node_(2) set Y_ 0\n$ns_ at 0 "$node_(2) setdest 7 0 1.5"\n'
WAYPOINTS = "waypoints = [[0, 1, 0], [4, 7, 0], [9, 7, 0], [12, 7, 4]]"
QUICK = ("--set=duration_s=1", "--runs=2")


def edit(folder, old, new):
    text = CORRIDOR.read_text()
    assert old in text
    scenario = folder / "s.toml"
    scenario.write_text(text.replace(old, new, 1))
    return scenario


@pytest.mark.parametrize("old, new, expected", [
    ("fingers = 5", "fingerz = 5",
     "s.toml:13: unknown key 'radio.fingerz'; the nearest is 'radio.fingers'"),
    ("fingers = 5", "relays = 1", "the nearest is 'cooperation.relays'"),
    ("duration_s = 12", "duration = 12", "the nearest is 'duration_s'"),
    ("[radio]", "[raido]", "s.toml:5: unknown section 'raido'; the nearest is 'radio'"),
    ("[[flow]]", "[flow]", "with double brackets"),
    ("fingers = 5", "fingers = ", "s.toml:13: "),
    ("fingers = 5", "fingers = 500", "s.toml:13: radio.fingers: 500 is out of range (1 to 256)"),
    ("frame_ns = 100", "frame_ns = nan", "radio.frame_ns: 'nan' is not a number"),
    ("relays = 1", "relays = 2", "s.toml:9: radio.pulses: ipc with relays = 2 needs at least 3"),
    ("duration_s = 12", "format = 2\nfuture = 1", "from a newer release"),
    ('to = "sink"', 'to = "snk"', "flow.to: unknown node 'snk'; the nearest is 'sink'"),
    ('to = "sink"', 'to = "source"', "ends where it starts"),
    ('name = "sink"', 'name = "source"', "there are two called 'source'"),
    ('name = "sink"', 'name = "sink"\npiconet = 2', "different piconets"),
    ('name = "sink"', "", "this node needs a name"),
    ("position = [7, 7]", "position = [7]", "node.position: expected [x, y], not '[7]'"),
    ("position = [7, 7]", "", "needs exactly one of"),
    ("[4, 7, 0]", "[0, 7, 0]", "times must rise"),
    ("rate_kbps = 200", "", "a UDP flow needs a rate"),
    ("rate_kbps = 200", "rate_kbps = 200\nstart_s = 12", "must start before it stops"),
    ("to = [6, 1]", "", "this wall needs 'to'"),
    (WAYPOINTS, 'trace = "none.tcl"', "none.tcl: cannot read the file: No such file"),
    (WAYPOINTS, 'trace = "bad.tcl"', "bad.tcl:4: the coordinate 'x' is not a number"),
    (WAYPOINTS, 'trace = "good.tcl"\ntrace_node = 5', "there is no node 5"),
])
def test_a_bad_file_is_refused_before_anything_runs(tmp_path, old, new, expected):
    (tmp_path / "good.tcl").write_text(TRACE)
    (tmp_path / "bad.tcl").write_text(TRACE + '$ns_ at 9 "$node_(2) setdest x 0 1"\n')
    assert expected in refusal("run", edit(tmp_path, old, new), "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("flag, expected", [
    ("--set=radio.schem=ipc", "--set: unknown key 'radio.schem'; the nearest is 'radio.scheme'"),
    ("--set=node.walkr.position=[1,2]", "unknown node 'walkr'; the nearest is 'walker'"),
    ("--set=node.walker.positon=[1,2]", "the nearest is 'node.walker.position'"),
    ("--set=node.position=[1,2]", "say which node"),
    ("--set=radio.scheme", "--set takes KEY=VALUE"),
    ("--sweep=radio.pulses=2,4,1", "--sweep: radio.pulses: ipc with relays = 1 needs at least 2"),
    ("--runs=0", "--runs: 0 is out of range"),
    ("--seed=0", "--seed: 0 is out of range"),
])
def test_a_bad_flag_is_refused(flag, expected):
    assert expected in refusal("run", CORRIDOR, flag)


def test_a_missing_scenario_is_named(tmp_path):
    assert "none.toml: cannot read the file" in refusal("run", tmp_path / "none.toml")
    assert "Is a directory" in refusal("run", tmp_path)


def test_a_windows_file_gives_the_same_result(tmp_path):
    scenario = tmp_path / "s.toml"
    text = CORRIDOR.read_text().replace('"ipc"', '"IPC"').replace('"CM1"', '"cm1"')
    scenario.write_bytes(text.strip().replace("\n", "\r\n").encode("utf-8-sig"))
    assert rows("run", scenario, *QUICK) == rows("run", CORRIDOR, *QUICK)


def test_a_trace_moves_a_node_as_the_same_waypoints_do(tmp_path):
    (tmp_path / "walk.tcl").write_text(TRACE)
    scenario = edit(tmp_path, WAYPOINTS, 'trace = "walk.tcl"\ntrace_node = 2')
    flags = ("--set=duration_s=5", "--runs=2")
    assert rows("run", scenario, *flags) == rows("run", CORRIDOR, *flags)


@pytest.mark.parametrize("model", ["random-waypoint", "random-walk"])
def test_a_random_walk_keeps_its_speed_and_its_area(tmp_path, model):
    succeed("run", CORRIDOR, f"--set=node.walker.mobility={model}", "--set=node.walker.speed_mps=3",
            "--set=flow.video.rate_kbps=1", "--runs=1", "--out", tmp_path)
    path = [complex(*row) for row in
            query(tmp_path, "SELECT x, y FROM positions WHERE node = 'walker' ORDER BY time_s")]
    assert all(-1 <= point.real <= 8 and -1 <= point.imag <= 8 for point in path)
    assert sum(abs(b - a) for a, b in zip(path, path[1:])) == pytest.approx(36, rel=0.1)


def test_a_group_and_one_member_can_be_overridden(tmp_path):
    succeed("run", ROOT / "examples" / "office.toml", "--set=duration_s=0.1", "--runs=1",
            "--set=node.person.count=2", "--set=node.person1.position=[3, 4, 1.5]",
            "--set=wall.2.thickness_m=0.3", "--out", tmp_path)
    values = dict(query(tmp_path, "SELECT key, value FROM parameters"))
    assert values["node.person0.mobility"] == "random-waypoint"
    assert values["node.person1.mobility"] == "none"
    assert "node.person2.mobility" not in values
    assert (values["wall.1.thickness_m"], values["wall.2.thickness_m"]) == ("auto", "0.3")
