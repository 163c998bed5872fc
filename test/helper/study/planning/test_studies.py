# SPDX-License-Identifier: GPL-2.0-or-later
"""The commands range, coverage, place and report."""
import csv
import html
import math

import pytest
from command import CORRIDOR, OPEN_SPACE, ROOT, assert_plots, query, refusal, rows, succeed

OFFICE = ROOT / "examples" / "office.toml"


def is_within(row, column, value, slack=0.0):
    return float(row[f"{column}_low"]) - slack <= value <= float(row[f"{column}_high"]) + slack


def find_range(setting, delivery):
    (row,) = rows("range", OPEN_SPACE, f"--set={setting}", f"--delivery={delivery}",
                  "--precision=0.01")
    assert float(row["range_m_high"]) - float(row["range_m_low"]) < 0.0205 * float(row["range_m"])
    return float(row["range_m"])


@pytest.mark.parametrize("rake, fingers", [("partial", "grid"), ("selective", "peaks")])
def test_range_agrees_with_a_direct_calculation(rake, fingers):
    with open(ROOT / "test" / "reference" / "ranges.csv", newline="") as table:
        expected = {row["delivery"]: float(row["range_m"]) for row in csv.DictReader(table)
                    if row["fingers"] == fingers}
    for delivery in ("0.9", "0.5"):
        assert find_range(f"radio.rake={rake}", delivery) == pytest.approx(expected[delivery],
                                                                           rel=0.018)


@pytest.mark.parametrize("delivery, expected_m", [(0.9, 9.2), (0.5, 16.5)])
def test_a_relayed_range_agrees_with_a_separate_model(delivery, expected_m):
    assert find_range("radio.scheme=ipc", delivery) == pytest.approx(expected_m, rel=0.035)


@pytest.mark.parametrize("rate, flags", [
    ("ber", ["scheme=ipc"]), ("ser", ["scheme=antenna-permutation", "pulses=2"]),
    ("ber", ["scheme=direct", "fec=convolutional"]), ("ber", ["scheme=stoppm", "paths=8"])])
def test_a_rate_is_met_at_its_range_in_link_too(rate, flags):
    (found,) = rows("range", OPEN_SPACE, f"--{rate}=0.003", "--set=radio.rake=selective",
                    "--set=channel.shadowing_db=0", "--set=radio.amplitudes=auto",
                    "--set=radio.positions=auto", *(f"--set=radio.{flag}" for flag in flags))
    mbps = float(found["bit_rate_mbps"])
    ebn0_db = 43.16 - 20 * math.log10(float(found["range_m"])) - 10 * math.log10(mbps / 5)
    near, far = rows("link", f"--ebn0-db={ebn0_db + 0.5},{ebn0_db - 0.5}", "--rake=selective",
                     "--shadowing-db=0", "--geometry=line", "--relays=1",
                     *(f"--{flag}" for flag in flags))
    assert float(near[rate]) < 0.003 < float(far[rate])


def test_range_with_its_budget_plots_and_confirmation(tmp_path):
    (row,) = rows("range", OPEN_SPACE, "--set=radio.scheme=ipc", "--relay-at=0.3", "--confirm",
                  "--precision=0.05", "--pdf", "--out", tmp_path)
    assert row["agrees"] == "1" and is_within(row, "network", 0.9, 0.02)
    budget = dict(query(tmp_path, "SELECT item, value FROM budgets"))
    assert budget["Eb/N0 of the direct link"] == pytest.approx(
        43.16 - 20 * math.log10(float(row["range_m"])), abs=0.01)
    (fast, near), (slow, far) = query(tmp_path, "SELECT bit_rate_mbps, range_m FROM envelopes "
                                                "WHERE bit_rate_mbps IN (5, 1.25)")
    assert far / near == pytest.approx(math.sqrt(fast / slow), rel=0.1)
    assert_plots(tmp_path, "delivery", "goodput", "envelope")
    assert (tmp_path / "envelope.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("scheme", ["direct", "stoppm", "spatial-multiplexing"])
def test_coverage_in_the_open_is_a_disc_of_the_range(scheme):
    flags = (OPEN_SPACE, f"--set=radio.scheme={scheme}", "--set=radio.rx=2", "--set=radio.paths=6")
    radius_m = float(rows("range", *flags)[0]["range_m"])
    (row,) = rows("coverage", *flags, f"--set=area=[0,0,{1.2 * radius_m},{1.2 * radius_m}]",
                  f"--grid={radius_m / 20}")
    assert is_within(row, "covered", math.pi / 4 / 1.44, 0.03)
    assert row["covered"] == row["covered_direct"]


def test_coverage_of_the_corridor(tmp_path):
    command = ("coverage", CORRIDOR, "--at=5", "--grid=0.5", "--sweep=radio.scheme=direct,ipc")
    direct, ipc = rows(*command, "--confirm", "--out", tmp_path)
    assert direct["agrees"] == ipc["agrees"] == "1"
    assert float(ipc["covered_low"]) > float(direct["covered_high"])
    ((delivery, gain, relay),) = query(tmp_path, "SELECT delivery, gain, relay FROM coverage_cells "
                                                 "WHERE point = 1 AND direction = 'from' "
                                                 "AND x = 7.25 AND y = 6.75")
    assert (delivery, gain, relay) == (pytest.approx(0.97, abs=0.02), pytest.approx(0.73, abs=0.04),
                                       "walker")
    assert_plots(tmp_path, "delivery", "goodput-2", "relay-2", "gain-2")
    assert [row["covered"] for row in rows(*command, "--jobs=1")] == [direct["covered"],
                                                                      ipc["covered"]]


def test_a_relay_goes_to_the_corner_and_into_the_scenario(tmp_path):
    (row,) = rows("place", CORRIDOR, "--relays=1", "--candidate=7,0", "--candidate=[3.5,0]",
                  "--confirm", "--out", tmp_path)
    assert math.dist((float(row["x"]), float(row["y"])), (6, 1)) < 1
    assert float(row["score"]) > 0.97 and row["agrees"] == "1"
    scores = dict(query(tmp_path, "SELECT placement, score FROM comparisons"))
    assert scores["no relay"] == pytest.approx(float(row["score_without"])) == pytest.approx(
        0.24, abs=0.03)
    assert scores["candidate 1"] == pytest.approx(0.97, abs=0.015)
    assert scores["candidate 2"] < scores["midpoint"] < scores["misplaced by 0.5 m"]
    assert_plots(tmp_path, "score", "comparison")
    (placed,) = rows("run", tmp_path / "placed.toml", "--set=duration_s=3", "--runs=5")
    assert float(placed["delivery"]) > 0.9


def test_forbidden_zones_hold_and_a_group_is_written_out(tmp_path):
    scenario = tmp_path / "zoned.toml"
    scenario.write_text(OFFICE.read_text() + "[[forbidden]]\nfrom = [18, 4]\nto = [0, 0]\n")
    found = rows("place", scenario, "--relays=2", "--objective=area", "--from=hub", "--grid=1.5",
                 "--set=node.person3.relay=false", "--set=radio.estimation=perfect",
                 "--set=channel.nlos=CM1", "--set=radio.rake=partial", "--set=radio.fingers=12",
                 "--out", tmp_path / "out")
    assert len(found) == 2 and all(
        float(row["y"]) > 4 and float(row["score"]) > float(row["score_without"]) for row in found)
    text = (tmp_path / "out" / "placed.toml").read_text()
    assert ('"person3"' in text, '"person4"' in text, "perfect" in text) == (True, False, True)
    (again,) = rows("coverage", tmp_path / "out" / "placed.toml", "--from=hub", "--grid=0.5")
    assert is_within(again, "covered", float(found[0]["score"]), 0.03)


@pytest.mark.parametrize("text", [
    "x1,y1,x2,y2,loss_db,material\n-1,1,6,1,0.5,\n6,1,6,8,,brick\n",
    "﻿Floor 2\r\n\r\nMaterial;X1;Y1;X2;Y2;Loss dB\r\n;-1;1;6;1;0,5\r\n;;;;;\r\nBRICK;6;1;6;8"])
def test_walls_come_from_a_csv_file(tmp_path, text):
    (tmp_path / "walls.csv").write_text(text)
    succeed("mask", OPEN_SPACE, f"--set=walls={tmp_path / 'walls.csv'}", "--out", tmp_path / "out")
    assert query(tmp_path / "out", "SELECT x1, y2 FROM shapes WHERE kind = 'wall'") == [(-1, 1),
                                                                                        (6, 8)]
    losses = query(tmp_path / "out", "SELECT value FROM parameters WHERE key LIKE 'wall.%.loss_db'")
    assert [float(value) for value, in losses] == pytest.approx([0.5, 4.0], abs=0.1)


@pytest.mark.parametrize("text, expected", [
    ("x1,y1,x2,y2\n0,0,1,1\n0,5,0,1,1\n", "walls.csv:3: the value '1' is under no column"),
    ("x1,y1,x2,y2,los_db\n", "walls.csv:1: unknown column 'los_db'; the nearest is 'loss_db'"),
    ("x1,y1,x2,y2,material\n0,0,1,1,brik\n", "walls.csv:2: wall.material: unknown value 'brik'"),
    ("x1,y1,x2,y2\n0,0,one,1\n", "walls.csv:2: x2: 'one' is not a number"),
    ("0,0,1,1\n", "no header with the columns x1, y1, x2, y2")])
def test_a_bad_wall_is_named(tmp_path, text, expected):
    (tmp_path / "walls.csv").write_text(text)
    assert expected in refusal("mask", OPEN_SPACE, f"--set=walls={tmp_path / 'walls.csv'}")


@pytest.mark.parametrize("command", [
    ("run", "--runs=2", "--set=duration_s=1"), ("coverage", "--grid=3"), ("place", "--grid=3")])
def test_the_report_comes_again_from_the_database(tmp_path, command):
    name = "<b>`x` & \"y\"</b>"
    scenario = tmp_path / "<i>.toml"
    scenario.write_text(CORRIDOR.read_text().replace('"source"', f"'{name}'"))
    out = tmp_path / "out"
    succeed(command[0], scenario, *command[1:], "--out", out)
    first = {path.name: path.read_bytes() for path in out.iterdir() if path.suffix != ".toml"}
    page = first["report.html"].decode()
    assert "<b>" not in page and "<i>" not in page and name in html.unescape(page)
    assert f"coop-uwb {command[0]} " in page and "data:image/svg+xml;base64," in page

    script = next(out.glob("*.gp"))
    for path in out.iterdir():
        if path.suffix not in (".sqlite", ".toml"):
            path.unlink()
    script.write_text("# mine")
    succeed("report", out)
    assert {name: (out / name).read_bytes() for name in first} == first
    assert script.with_suffix(".gp.old").read_text() == "# mine"


@pytest.mark.parametrize("arguments, expected", [
    (("range", OPEN_SPACE, "--set=radio.eirp_dbm_per_mhz=-110"), "--delivery: no distance meets"),
    (("range", OPEN_SPACE, "--ber=1e-6", "--set=radio.frame_ns=1"), "--ber: no distance meets"),
    (("range", OPEN_SPACE, "--ber=1e-3", "--ser=1e-3"), "not both"),
    (("range", OPEN_SPACE, "--runs=5"), "--runs is for --confirm"),
    (("coverage", OPEN_SPACE), "the area is empty"),
    (("coverage", OFFICE, "--grid=0.01"), "--grid: that makes 1.62e+06 cells"),
    (("coverage", OFFICE, "--from=hib"), "the nearest is 'hub'"),
    (("coverage", OFFICE, "--set=routing=aodv"), "use run for routes"),
    (("place", OFFICE, "--relays=33"), "--relays: 33 is out of range"),
    (("place", OFFICE, "--set=radio.scheme=direct"), "there is none to place"),
    (("place", OFFICE, "--candidate=here"), "--candidate: expected"),
    (("report", ROOT / "examples"), "results.sqlite"),
])
def test_bad_input(tmp_path, arguments, expected):
    out = () if arguments[0] == "report" else ("--out", tmp_path / "out")
    assert expected in refusal(*arguments, *out)
    assert list(tmp_path.iterdir()) == []
