# SPDX-License-Identifier: GPL-2.0-or-later
"""The command paths."""
import json
import math
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import pytest

from command import CORRIDOR, assert_plots, call, query, refusal, rows, succeed

LIGHT_M_PER_NS = 0.299792458
HEADER = "from_x,from_y,to_x,to_y"
POINTS = ("paths", "s.toml", "--points=p.csv")
SCENARIO = """
duration_s = 0.05
node = [{name = "a", position = [0, 0]}, {name = "b", position = [3, 4]},
        {name = "c", waypoints = [[0, 6, 0], [2, 8, 0]]}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 800},
        {name = "g", from = "c", to = "a", rate_kbps = 1},
        {name = "h", from = "b", to = "a", rate_kbps = 1}]
wall = [{from = [5, -5], to = [5, 5], loss_db = 7}]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(SCENARIO, "s.toml")
    write(f"{HEADER}\n0,0,3,4\n6,0,0,0\n")


def write(text, name="p.csv"):
    Path(name).write_text(text)


def numbers(found, column):
    return [float(row[column]) for row in found]


def notes(*words):
    done = call(*words, "--csv")
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_flows_nodes_and_points_give_the_same_pairs():
    flows = rows("paths", "s.toml")
    assert [(row["from_node"], row["to_node"]) for row in flows] == [("a", "b"), ("c", "a")]
    assert numbers(flows, "first_path_ns") == pytest.approx(
        [5 / LIGHT_M_PER_NS, 6 / LIGHT_M_PER_NS])
    assert rows(*POINTS) == [
        {key: value for key, value in row.items() if "node" not in key} for row in flows]
    back = rows("paths", "s.toml", "--from=b", "--to=a")
    for column in ("gain_db", "rms_delay_ns"):
        assert numbers(back, column) == pytest.approx(numbers(flows[:1], column), abs=1e-4)
    assert numbers(rows("paths", "s.toml", "--from=a", "--to=c", "--at=1"), "to_x") == [7]


def test_the_gain_is_that_of_the_link_budget_on_average():
    write("", "s.toml")
    write(HEADER + "".join(f"\n{i},0,{i},1" for i in range(300)))
    found = rows(*POINTS, "--set=channel.shadowing_db=0")
    free = (LIGHT_M_PER_NS / (4 * math.pi * math.sqrt(3.1 * 5.1))) ** 2
    assert sum(10 ** (db / 10) for db in numbers(found, "gain_db")) / 300 == pytest.approx(
        free, rel=0.06)


def test_a_sweep_changes_only_what_it_touches():
    found = rows(*POINTS, "--sweep=wall.1.loss_db=7,10")
    assert [row["wall.1.loss_db"] for row in found] == ["7", "7", "10", "10"]
    gains = numbers(found, "gain_db")
    assert gains[2:] == pytest.approx([gains[0], gains[1] - 3], abs=1e-4)


def test_the_pulse_and_the_band_are_the_radio_s():
    pulses = rows(*POINTS, "--sweep=radio.pulse=gaussian,band-limited")
    assert pulses[0]["gain_db"] == pulses[2]["gain_db"]
    assert pulses[0]["rms_delay_ns"] != pulses[2]["rms_delay_ns"]
    ofdm = rows(*POINTS, "--set=radio.scheme=ofdm-repetition", "--sweep=radio.bands=1,7")
    assert float(ofdm[0]["gain_db"]) != float(ofdm[2]["gain_db"])
    assert min(numbers(ofdm, "rms_delay_ns")) > 1


def test_it_shows_the_channel_that_the_first_run_meets(tmp_path):
    levels, gains = [], []
    for seed in (1, 2):
        succeed("run", "s.toml", "--runs=1", "--log-frames", f"--seed={seed}", f"--out=run{seed}")
        succeed("paths", "s.toml", "--from=a", "--to=b", f"--seed={seed}", f"--out=paths{seed}")
        levels += query(tmp_path / f"run{seed}", """SELECT direct_ebn0_db FROM frames
            WHERE source = 'a' AND destination = 'b' LIMIT 1""")[0]
        rays = query(tmp_path / f"paths{seed}", "SELECT gain_db FROM path_rays")
        gains.append(10 * math.log10(sum(10 ** (db / 10) for (db,) in rays)))
    assert abs(levels[1] - levels[0]) > 0.1
    assert gains[1] - gains[0] == pytest.approx(levels[1] - levels[0], abs=1e-3)


@pytest.mark.parametrize("text", [
    f"{HEADER},from_z,to_z\n0,0,3,4.5,1,2\n",
    "x1,y1,z1,x2,y2,z2\n0,0,1,3,4.5,2\n",
    f",label,{HEADER},from_height_m,to_h,label\n7,\"a, b\",0,0,3,4.5,1,2,c\n",
    "Links\n\nTo X (m);To Y (m);To Z;From X;From Y;From Z;Level\n3;4,5;2;0;0;1;1.200\n"])
def test_a_file_is_read_in_any_form(text):
    write(text)
    (row,) = rows(*POINTS)
    assert [float(row[f"{end}_{axis}"]) for end in ("from", "to") for axis in "xyz"] == [
        0, 0, 1, 3, 4.5, 2]


def test_a_column_that_may_be_a_height_is_noted():
    assert "passed over" not in notes(*POINTS)
    write(f"{HEADER},height\n0,0,3,4,2\n")
    assert "'height' of p.csv is passed over; heights go in from_z and to_z" in notes(*POINTS)


def test_a_row_of_totals_is_noted():
    write(f"label,{HEADER}\na,0,1,3,4\nb,1,1,1,2\nTotal,1,2,4,6\n")
    assert "p.csv:4: the last row is the sum" in notes(*POINTS)
    write(f"label,{HEADER}\na,0,1,3,4\nb,1,1,1,2\nc,1,2,4,7\n")
    assert "sum" not in notes(*POINTS)


def test_odd_pairs_keep_their_rows_and_are_noted():
    write(f"{HEADER}\n0,0,1,1\n2,2,2,2\n5,0,1,1\n1,1,5,2\n")
    found = rows(*POINTS)
    assert [row["gain_db"] == "" for row in found] == [False, True, False, False]
    assert [row["on_wall"] for row in found] == ["0", "0", "1", "1"]
    text = notes(*POINTS)
    assert "p.csv:3, both ends are at one place" in text
    assert "p.csv:4 and 1 more, an end is on a wall" in text


@pytest.mark.parametrize("text, message", [
    (f"{HEADER}\n0,0,1,1\n0,0,one,1\n", "p.csv:3: to_x: 'one' is not a number"),
    (f"{HEADER},to_z\n0,0,1,1,nan\n", "p.csv:2: to_z"),
    (f"{HEADER}\n0,0,1e30,1\n", "p.csv:2: to_x: '1e30' is beyond"),
    (f"{HEADER},label\n0,0,1,,a\n", "p.csv:2: the row has no to_y"),
    (f"{HEADER},label\n0,0,1,5,1,a\n", "p.csv:2: the value 'a' is under no column"),
    (f"{HEADER},z1,from_z\n0,0,1,1,1,1\n", "two columns 'from_z'"),
    (f"{HEADER}\n", "no pair"), ("x,y\n1,2\n", "no header")])
def test_a_bad_file_is_refused(text, message):
    write(text)
    assert message in refusal(*POINTS)


@pytest.mark.parametrize("flags, message", [
    (["--from=a"], "--from: it needs --to"), (["--to=a"], "--to: it needs --from"),
    (["--from=a", "--to=a"], "same node"), (["--from=a", "--to=d"], "--to: unknown node 'd'"),
    (["--points=p.csv", "--from=a"], "either"), (["--points", ""], "--points needs"),
    (["--points=missing.csv"], "missing.csv")])
def test_bad_flags_are_refused(flags, message):
    assert message in refusal("paths", "s.toml", *flags)


def test_a_scenario_without_flows_needs_pairs():
    write("", "s.toml")
    assert "give --points" in refusal("paths", "s.toml")


@pytest.mark.parametrize("flags, key", [
    (["--set=radio.fingers=3"], "radio.fingers"), (["--set=mac.retries=1"], "mac.retries"),
    (["--points=p.csv", "--at=1"], "at"),
    (["--points=p.csv", "--set=node.b.position=[1,1]"], "node.b.position"),
    (["--from=a", "--to=c", "--set=node.b.position=[1,1]"], "node.b.position")])
def test_a_setting_without_effect_is_noted(flags, key):
    assert key in notes("paths", "s.toml", *flags).replace(",", " ").split()
    assert rows("paths", "s.toml", *flags) == rows("paths", "s.toml", *flags[:-1])


def test_a_setting_with_effect_is_not():
    text = notes("paths", "s.toml", "--set=node.b.position=[1,1]", "--set=channel.nlos=CM4",
                 "--set=radio.pulse=gaussian", "--at=1")
    assert not {"node.b.position", "channel.nlos", "radio.pulse", "at"} & {
        word for line in text.splitlines() if "not apply" in line
        for word in line.replace(",", " ").split()}


def test_a_folder_goes_on_with_the_same_pairs_only(tmp_path):
    write(f"{HEADER}\n0,0,3,4\n")
    first = rows(*POINTS, "--out=out")
    with closing(sqlite3.connect("out/results.sqlite")) as database, database:
        database.execute("UPDATE paths SET rays = 12345")
    shutil.copy("p.csv", "same.csv")
    assert rows("paths", "s.toml", "--points=same.csv", "--out=out") == [
        {**first[0], "rays": "12345"}]
    write(f"{HEADER}\n0,0,3,5\n")
    shutil.copy("p.csv", "other.csv")
    for flags in (["--points=p.csv"], ["--points=other.csv"], []):
        assert "never mixed" in refusal("paths", "s.toml", *flags, "--out=out")


def test_many_pairs_keep_their_order_with_any_jobs_and_after_a_stop(tmp_path):
    write(HEADER + "".join(f"\n0,0,1,{i / 1000}" for i in range(5003)))
    found = rows(*POINTS, "--jobs=2", "--out=out")
    assert numbers(found, "to_y") == [i / 1000 for i in range(5003)]
    assert len(list(tmp_path.glob("out/rays*.png"))) == 6
    assert "only for the first 6 pairs" in Path("out/report.html").read_text()
    with closing(sqlite3.connect("out/results.sqlite")) as database, database:
        database.execute("DELETE FROM paths WHERE pair > 5000")
    assert rows(*POINTS, "--jobs=1", "--out=out") == found


def test_the_report_is_drawn_from_the_database_and_names_stay_text(tmp_path):
    name = "<b>`id`@x\"';--"
    write(CORRIDOR.read_text().replace('"sink"', json.dumps(name)), "s.toml")
    succeed("paths", "s.toml", "--out=out")
    (tmp_path / "again").mkdir()
    shutil.copy("out/results.sqlite", "again")
    succeed("report", "again")
    assert_plots(tmp_path / "again", "rays")
    assert Path("again/rays.dat").read_text() == Path("out/rays.dat").read_text()
    assert name in "".join(ElementTree.parse("again/rays.svg").getroot().itertext())
    assert "<td>&lt;b&gt;" in Path("again/report.html").read_text()


def trace(walls, channel="ceiling_m = 0"):
    write(f"wall = [{', '.join(walls)}]\n[channel]\nmodel = 'traced'\ndiffuse = false\n{channel}",
          "s.toml")


def metal(start, end):
    return f"{{from = {start}, to = {end}, material = 'metal'}}"


def test_a_traced_ray_is_stored_with_its_course(tmp_path):
    trace([metal([-50, 4], [50, 4])], "ceiling_m = 0\ndiffraction = false")
    write(f"{HEADER}\n0,0,6,0\n")
    (row,) = rows(*POINTS, "--out=out")
    assert (row["from_z"], row["to_z"], row["rays"]) == ("1", "1", "2")
    free = (LIGHT_M_PER_NS / (4 * math.pi * math.sqrt(3.1 * 5.1))) ** 2
    assert float(row["gain_db"]) == pytest.approx(10 * math.log10(free / 36 + free / 100), abs=0.1)
    assert float(row["rms_delay_ns"]) == pytest.approx(4 / LIGHT_M_PER_NS * 60 / 136, rel=0.02)
    ((kind, *turn),) = query(tmp_path / "out", """
        SELECT kind, x, y, z FROM path_rays JOIN path_turns USING (point, pair, ray)""")
    assert (kind, turn) == ("reflected", pytest.approx([3, 4, 1]))
    assert "\n0 0 3 4 " in Path("out/rays.dat").read_text()


def test_a_wall_delays_the_first_path():
    trace(["{from = [3, -50], to = [3, 50], material = 'concrete', thickness_m = 0.2}"])
    write(f"{HEADER}\n0,0,6,0\n")
    (row,) = rows(*POINTS)
    assert float(row["first_path_ns"]) == pytest.approx(6 / LIGHT_M_PER_NS)
    assert float(row["wall_delay_ns"]) == pytest.approx(
        0.2 * (math.sqrt(5.24) - 1) / LIGHT_M_PER_NS, rel=0.05)


def test_a_point_above_a_low_wall_is_not_on_it():
    trace(["{from = [3, -5], to = [3, 5], material = 'concrete', height_m = 1.5}"], "")
    write(f"{HEADER},to_z\n0,0,3,0,1\n0,0,3,0,2\n")
    assert [row["on_wall"] for row in rows(*POINTS)] == ["1", "0"]


def test_no_ray_leaves_a_metal_room(tmp_path):
    corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]]
    trace([metal(corners[i - 1], corners[i]) for i in range(4)])
    write(f"{HEADER}\n0,0,6,0.5\n")
    (row,) = rows(*POINTS, "--out=out")
    assert [row[column] for column in ("gain_db", "rms_delay_ns", "first_path_ns", "rays")] == [
        "-inf", "", "", "0"]
    assert "p.csv:2, no ray arrives" in Path("out/report.html").read_text()
    assert_plots(tmp_path / "out", "rays")


def test_a_height_above_the_ceiling_is_refused_by_its_line():
    trace([], "")
    write(f"{HEADER},to_z\n0,0,6,0,2\n0,0,6,0,2.8\n")
    assert "ceiling_m = 2.5: p.csv:3: to_z: a height of 2.8 m" in refusal(
        *POINTS, "--sweep=channel.ceiling_m=3,2.5")
