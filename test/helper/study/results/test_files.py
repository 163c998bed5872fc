"""Files as they come: every format, spelling and locale, the limits, and those of format 1."""
import gzip
import os
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest
from command import BIN, CORRIDOR, ROOT, query, refusal, rows, succeed

RUN = ("run", CORRIDOR, "--set=duration_s=2", "--runs=1")
WAYPOINTS = "--set=node.walker.waypoints=[[0.5, -1.5, 0], [1, 0.5, 0], [1.5, 0.5, 0]]"
FORMAT_1 = ROOT / "test" / "format-1"
WALKS = {
    "sumo": '# late start\n$ns_ at 0.5 "$node_(0) setdest 5e-1 0.00 4.0"\n$node_(0) set X_ -1.5\n'
            '$node_(0) set Y_ 0\n$ns_ at 1.0 "$node_(0) setdest 0.5 0.0 0.00"\n'
            '$ns_ at 1.5 "$node_(0) setdest 0.5 0.0 1"\n',
    "bonnmotion": "0.5 -1.5 0.0 1.0 5.0E-1 0.0 1.0 0.5 0.0 1.5 0.5 0.0\n",
    "bonnmotion-3d": "#3D\n0.5 -1.5 0 0 1 0.5 0 0 1.5 0.5 0 0\n",
    "csv": "time,node,x,y\n0.5,0,-1.5,0\n1,0,0.5,0\n1.5,0,0.5,0\n",
    "spreadsheet": "2026 walks;;;\n\nNode;X (m);Y (m);Time (s)\nwalker;0,5;0;1,5\nother;1;1;0\n"
                   ";;;\nwalker;-1,5;0;0,5\nwalker;0,5;0;1\n",
}
SAVED = {
    "plain": str.encode,
    "windows": lambda text: text.strip().replace("\n", "\r\n").encode("utf-8-sig"),
    "gzipped": lambda text: gzip.compress(text.encode()),
}


@pytest.fixture(scope="module")
def clean():
    return rows(*RUN, WAYPOINTS)


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("walk", WALKS)
def test_every_movement_file_gives_the_waypoints_result(tmp_path, clean, walk, saved):
    (tmp_path / "walk").write_bytes(SAVED[saved](WALKS[walk]))
    assert rows(*RUN, f"--set=node.walker.trace={tmp_path / 'walk'}") == clean


def test_bonnmotion_numbers_its_lines_and_may_jump(tmp_path):
    (tmp_path / "walk").write_text("0 9 9\n\n0 1 1 1 1 1 1 3 2\n")
    succeed(*RUN, f"--set=node.walker.trace={tmp_path / 'walk'}", "--set=node.walker.trace_node=1",
            "--out", tmp_path)
    assert query(tmp_path, "SELECT DISTINCT time_s > 1, x, y FROM positions WHERE node = 'walker' "
                 "ORDER BY 1") == [(0, 1, 1), (1, 3, 2)]


@pytest.mark.parametrize("content, expected", [
    (b"0 1 1\n0 1 1 2 2\n", "walk:2: a node's line has 5 numbers"),
    (b"2 1 1 1 2 2\n", "walk:1: the time 1 is before"),
    (b"0 1 NaN\n", "walk: 1 row without a position or a time is skipped, in line 1"),
    (b"time,node,x,y\n0,0,1,inf\n", "walk:2: the coordinate 'inf'"),
    (b"time,node,x,y\n0,0,1,5,2,5\n", "walk:2: the value '2' is under no column; with decimal"),
    (b"time;node;x;y\n0;0;1.000,5;2\n", "walk:2: the coordinate '1.000,5'"),
    (b"time,node,x,y\n#REF!,0,1,1\n", "walk:2: the time '#REF!'"),
    (b"time,node,x,y\n0,a,1,1\n1,A,1,1\n", "walk:3: the nodes 'a' and 'A' differ only in"),
    (b"0,a,1,1\ntime,node,x,y\n", "walk:2: the header comes after the values in line 1"),
    (b"time;node;x;y\n0;0;1.200;2\n1;0;1,5;2\n", "walk:3: the file has decimal commas"),
    (b"node 0\n$node_(0) set X_ 1\n", "walk:1: expected '$node_(N) set"),
    (b"0,0,1,1\n", "there is no header with the columns x and y"),
    (b"time,node,x,y\n0,a,1,1\n0,b,1,1\n", "say which node to follow"),
    (gzip.compress(b"0 1 1 2 2 2\n" * 99)[:-12], "the gzipped file is cut short"),
    ("0 1 1\n".encode("utf-16"), "UTF-16"),
])
def test_a_bad_movement_file_is_named(tmp_path, content, expected):
    (tmp_path / "walk").write_bytes(content)
    assert expected in refusal(*RUN, f"--set=node.walker.trace={tmp_path / 'walk'}")


@pytest.mark.parametrize("name, content, expected", [
    ("s.toml", "a" + ".a" * 200000 + " = 1", "s.toml:1: a key has at most 64 parts"),
    ("s.toml", "area = " + "[" * 200000, "nested value depth"),
    ("s.toml", "#" * (17 << 20), "larger than 16 MB"),
    ("s.toml", "duration_s = inf", "'inf' is not a number"),
    ("s.toml", '[[node]]\nname = "a"\ncount = 6000\n' * 2, "at most 10000 nodes"),
    ("walls.csv", "x1,y1,x2,y2\n" + "0,0,1,1\n" * 100001, "walls.csv:100002: a scenario has at"),
], ids=["key", "list", "size", "infinity", "nodes", "walls"])
def test_the_limits_hold(tmp_path, name, content, expected):
    (tmp_path / "s.toml").write_text('walls = "walls.csv"')
    (tmp_path / name).write_text(content)
    assert expected in refusal("run", tmp_path / "s.toml")


def test_results_do_not_depend_on_the_locale(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"],
                   check=True)
    outputs = []
    for name in ("C", "de_DE.UTF-8"):
        locale = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": name}
        half = subprocess.run(["printf", "%.1f", "1"], env=locale, capture_output=True).stdout
        assert half == (b"1.0" if name == "C" else b"1,0")
        out = tmp_path / f"out-{name}"
        printed = subprocess.run([BIN / "coop-uwb", *RUN, "--csv", "--out", out], env=locale,
                                 check=True, capture_output=True).stdout
        outputs.append([printed, (out / "goodput.dat").read_text(),
                        (out / "goodput.svg").read_text()])
    assert outputs[0] == outputs[1]


def test_an_odd_path_stays_text(tmp_path):
    folder = tmp_path / "=a b'\"`touch x`_<i>\N{GREEK SMALL LETTER ALPHA}$(touch x)"
    folder.mkdir()
    shutil.copy(ROOT / "examples" / "corridor-walls.csv", folder)
    (folder / "s.toml").write_text('walls = "corridor-walls.csv"\n' + CORRIDOR.read_text())
    succeed("run", folder / "s.toml", *RUN[2:], "--out", folder / "out", cwd=tmp_path)
    assert (str(folder / "s.toml"),) in query(folder / "out", "SELECT path FROM inputs")
    assert "<i>" not in (folder / "out" / "report.html").read_text()
    assert not list(tmp_path.rglob("x"))


def list_columns(folder):
    return set(query(folder, "SELECT t.name, c.name FROM sqlite_master t, "
                     "pragma_table_info(t.name) c WHERE t.type = 'table'"))


@pytest.mark.parametrize("number, cell", [(1, "95 [29, 161]"), (2, "95 [16, 100]")])
def test_a_database_of_each_format_opens_whole(tmp_path, number, cell):
    stored = FORMAT_1.with_name(f"format-{number}") / "results.sqlite"
    shutil.copy(stored, tmp_path)
    succeed("report", tmp_path)
    assert (tmp_path / stored.name).read_bytes() == stored.read_bytes()
    page = (tmp_path / "report.html").read_text()
    assert f"<td>{cell}</td>" in page
    assert ("Student" in page) == (number == 1)


def test_a_scenario_of_format_1_keeps_its_meaning(tmp_path):
    succeed("run", "scenario.toml", "--sweep=radio.scheme=direct,ipc", "--runs=1", "--out",
            tmp_path, cwd=FORMAT_1)
    changed = set(query(FORMAT_1, "SELECT * FROM parameters")) - set(
        query(tmp_path, "SELECT * FROM parameters"))
    # Auto stands for what these were, but for the last, which has a corrected default.
    assert {key for _, key, _, _ in changed} == {
        "radio.position_shift_ns", "radio.finger_spacing_ns", "channel.los_exponent",
        "channel.shadowing_db", "cooperation.alignment"}
    assert list_columns(FORMAT_1) <= list_columns(tmp_path)


def test_a_newer_database_is_refused_untouched(tmp_path):
    path = tmp_path / "results.sqlite"
    shutil.copy(FORMAT_1 / path.name, path)
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 1000")
    before = path.read_bytes()
    assert "newer release" in refusal("report", tmp_path)
    assert "newer release" in refusal(*RUN, "--out", tmp_path)
    assert path.read_bytes() == before
