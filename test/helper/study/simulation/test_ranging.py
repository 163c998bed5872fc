# SPDX-License-Identifier: GPL-2.0-or-later
"""A scenario's two-way ranging, from its keys to its tables and its plot."""
import sqlite3
from contextlib import closing

import coop_uwb
import numpy
import pytest
from command import ROOT, assert_plots, query, refusal, rows, succeed

PAIR = """duration_s = 2
radio = { scheme = "hrp" }
channel = { model = "traced", ceiling_m = 0, diffuse = false }
node = [{ name = "a", position = [0, 0] }, { name = "b", position = [6, 0] },
        { name = "c", position = [0, 3], piconet = 1 }]
[[ranging]]
name = "r"
from = "a"
to = "b"
interval_s = 0.02
"""
# Two rooms with a door between them, and a metal cabinet in the first.
FLAT = """duration_s = 2
radio = { scheme = "hrp", device = "dw1000", hrp_channel = 2 }
box = [{ from = [0, 0], to = [8, 5], material = "concrete" },
       { from = [1.8, 2.6], to = [2.2, 4.2], material = "metal" }]
wall = [{ from = [4, 1], to = [4, 5], material = "concrete", thickness_m = 0.05 }]
node = [{ name = "tag", position = [3, 3.3] }, { name = "seen", position = [1.2, 0.9] },
        { name = "next-door", position = [6.5, 2.9] }, { name = "hidden", position = [1, 3.4] }]
ranging = [{ name = "los", from = "tag", to = "seen", interval_s = 0.02 },
           { name = "wall", from = "tag", to = "next-door", interval_s = 0.02 },
           { name = "blocked", from = "tag", to = "hidden", interval_s = 0.02 }]
"""
FLOW = '[[flow]]\nname = "f"\nfrom = "b"\nto = "a"\nrate_kbps = 20\npacket_bytes = 50\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(PAIR)


def measure(*settings, runs=2):
    (row,) = rows("run", "s.toml", f"--runs={runs}", *(f"--set={word}" for word in settings))
    return {key: float(value or "nan") for key, value in row.items() if key != "name"}


@pytest.mark.parametrize("mac", ["tdma", "aloha", "lr-wpan"])
def test_a_pair_in_free_space_measures_its_distance(mac):
    row = measure(f"mac.type={mac}")
    assert row["exchanges"] == pytest.approx(200, abs=2) and row["completed"] > 0.97
    assert abs(row["bias_m"]) < 0.03 and 0.015 < row["deviation_m"] < 0.045


def test_the_clocks_spoil_only_plain_single_sided_ranging():
    """Each ppm between the clocks costs 15 cm for each millisecond of the reply."""
    clocks = ["node.a.clock_ppm=5", "node.b.clock_ppm=-5", "ranging.r.reply_us=1000"]
    bias = {method: measure(*clocks, f"ranging.r.method={method}")["bias_m"]
            for method in ("double-sided", "single-sided", "single-sided-corrected")}
    assert bias["single-sided"] == pytest.approx(1.5, rel=0.2)
    assert abs(bias["double-sided"]) < 0.03 and abs(bias["single-sided-corrected"]) < 0.05


def test_in_a_flat_a_hidden_direct_path_makes_ranges_too_long(tmp_path):
    (tmp_path / "flat.toml").write_text(FLAT)
    links = {row["name"]: row for row in rows("run", "flat.toml", "--runs=4")}
    assert all(0.02 < float(row["deviation_m"]) < 0.04 for row in links.values())
    los, wall, blocked = (float(links[name]["bias_m"]) for name in ("los", "wall", "blocked"))
    assert abs(los) < 0.05 and los + 0.02 < wall < 0.2 and blocked > wall + 0.2


def test_the_summary_is_that_of_the_exchanges():
    scenario = coop_uwb.Scenario.load(ROOT / "examples" / "ranging.toml")
    result = coop_uwb.run(scenario, runs=3)
    east = result["ranging"].query("name == 'east'")
    errors = (east.measured_m - east.true_m).dropna()
    (row,) = result["ranging_summary"].query("name == 'east'").itertuples()
    assert (row.exchanges, row.runs) == (len(east), 3)
    assert row.completed == pytest.approx(len(errors) / len(east), abs=0.005)
    assert row.bias_m == pytest.approx(errors.groupby(east.run).mean().mean())
    assert row.deviation_m == pytest.approx(errors.groupby(east.run).std().mean())
    assert row.error_p95_m == pytest.approx(
        numpy.sort(errors.abs())[int(numpy.ceil(0.95 * len(errors) - 1e-6)) - 1], rel=0.006)
    assert row.error_p95_m_low <= row.error_p95_m <= row.error_p95_m_high
    assert row.bias_m_low < row.bias_m < row.bias_m_high
    assert east.true_m.iloc[0] == pytest.approx(7.7, abs=0.1)


def test_failed_exchanges_are_rows_without_a_range(tmp_path):
    text = succeed("run", "s.toml", "--runs=2", "--set=mac.type=aloha", "--out=out",
                   "--sweep=node.b.position=[6,0],[900,0]", "--set=ranging.r.start_s=0.5",
                   "--set=ranging.r.stop_s=1.5")
    assert "under half of the exchanges of 'r' complete" in text and "deviation cm" in text
    out = tmp_path / "out"
    assert query(out, "SELECT count(*), count(measured_m), round(avg(true_m)), min(time_s) >= 0.5, "
                 "max(time_s) < 1.51 FROM ranging GROUP BY point") == [
                     (100, 100, 6, 1, 1), (100, 0, 900, 1, 1)]
    assert query(out, "SELECT completed, bias_m FROM ranging_summary WHERE point = 1") == [
        (0, None)]
    assert query(out, "SELECT 1 FROM airtime WHERE use = 'ranging'")
    assert_plots(out, "ranging")
    assert "<summary>Ranging</summary>" in (out / "report.html").read_text()


def test_flows_and_ranging_share_a_run(tmp_path):
    (tmp_path / "s.toml").write_text(PAIR + FLOW)
    text = succeed("run", "s.toml", "--runs=2")
    assert "total delivery" in text and "bias cm" in text
    assert [(row["flow"], row["delivery"]) for row in rows("run", "s.toml", "--runs=2")] == [
        ("f", "1")]


def test_a_folder_goes_on_even_without_the_tables_of_ranging(tmp_path):
    (tmp_path / "flow.toml").write_text(PAIR.partition("[[ranging]]")[0] + FLOW)
    succeed("run", "flow.toml", "--runs=1", "--out=old")
    with closing(sqlite3.connect(tmp_path / "old" / "results.sqlite")) as database:
        for name in ("ranging", "ranging_runs", "ranging_errors", "ranging_summary"):
            database.execute(f"DROP TABLE {name}")
    succeed("report", "old")
    assert rows("run", "flow.toml", "--runs=2", "--out=old")[0]["runs"] == "2"
    succeed("run", "s.toml", "--runs=1", "--out=out")
    assert rows("run", "s.toml", "--runs=3", "--out=out") == rows("run", "s.toml", "--runs=3")


def test_precision_adds_runs():
    (row,) = rows("run", "s.toml", "--runs=2", "--precision=0.3", "--set=duration_s=0.5")
    assert 2 < int(row["runs"]) < 100 and float(row["completed_low"]) >= 0.7


def test_a_name_stays_text(tmp_path):
    name = "`x` '\"<b>; --"
    scenario = coop_uwb.Scenario({"radio.scheme": "hrp", "duration_s": 0.5})
    scenario.add_node("a", position=(0, 0)).add_node("b", position=(2, 0))
    scenario.add_ranging(name, "a", "b", method="single-sided").add_ranging("007", "b", "a")
    scenario.save("saved.toml")
    assert coop_uwb.Scenario.load("saved.toml").parameters == scenario.parameters
    assert list(coop_uwb.run("saved.toml", runs=1, out="out").summary.name) == [name, "007"]
    assert "<b>" not in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize("old, new, words", [
    ('to = "b"', 'to = "bb"', "s.toml:9: ranging.to: unknown node 'bb'"),
    ('to = "b"', 'to = "a"', "s.toml:9: ranging.to: the ranging ends where it starts"),
    ('to = "b"', 'to = "c"', "s.toml:9: ranging.to: the two nodes are in different piconets"),
    ('to = "b"', "", "s.toml:6: this ranging needs 'to'"),
    ("0.02", "0", "s.toml:10: ranging.interval_s"),
    ("interval_s = 0.02", "start_s = 3", "s.toml:10: ranging.start_s"),
    ("interval_s = 0.02", 'method = "double"', "s.toml:10: ranging.method"),
    ("[[ranging]]", "[ranging]", "with double brackets")])
def test_mistakes_are_named_with_their_line(tmp_path, old, new, words):
    (tmp_path / "s.toml").write_text(PAIR.replace(old, new))
    assert words in refusal("run", "s.toml")
