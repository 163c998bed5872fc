# SPDX-License-Identifier: GPL-2.0-or-later
"""The totals of a whole network, and the one screen that run prints."""
import re
import shutil
import sqlite3
import statistics
from contextlib import closing
from pathlib import Path

import pytest
from command import CORRIDOR, ROOT, call, query, refusal, rows, succeed

import coop_uwb

BASELINES = "--sweep=baseline=none,direct,slow,rate-control,fingers,decode-forward,aodv,olsr"
SCHEMES = "--sweep=radio.scheme=direct,ipc"
SHORT = ("run", CORRIDOR, "--set=duration_s=0.3")


def write_tags(folder: Path, count: int) -> Path:
    """Writes a scenario with a row of tags, of which the farther are out of the hub's reach."""
    nodes = "".join(f'{{ name = "tag{i}", position = [{2 + 120 * i / count}, 1], battery_j = 9 }},'
                    for i in range(count))
    flows = "".join(f'{{ name = "up{i}", from = "tag{i}", to = "hub", rate_kbps = {1 + i}, '
                    "packet_bytes = 40 }," for i in range(count))
    path = folder / "tags.toml"
    path.write_text('duration_s = 0.4\nradio = { scheme = "ipc" }\n'
                    f'node = [{{ name = "hub", position = [0, 0] }}, {nodes}]\nflow = [{flows}]\n')
    return path


def assert_one_screen(text: str) -> None:
    assert sum(1 + max(len(line) - 1, 0) // 120 for line in text.splitlines()) <= 24, text


def test_the_totals_follow_from_the_flows(tmp_path: Path) -> None:
    out = tmp_path / "out"
    text = succeed("run", write_tags(tmp_path, 4), "--sweep=radio.pulses=2,16", "--runs=4",
                   "--delivery=0.8", "--out", out)
    expected = []
    for point in (0, 1):
        runs = query(out, f"SELECT 1.0 * sum(received) / sum(sent) FROM flows "
                          f"WHERE point = {point} GROUP BY run")
        flows = query(out, f"SELECT delivery, flow FROM summary WHERE point = {point}")
        expected.append((statistics.mean(share for share, in runs),
                         statistics.mean(share >= 0.8 for share, _ in flows), min(flows)[0]))
        assert query(out, f"SELECT runs, flows, threshold, worst_flow FROM totals "
                          f"WHERE point = {point}") == [(4, 4, 0.8, min(flows)[1])]
        assert f"{100 * expected[-1][0]:.1f} [" in text.splitlines()[3 + point]
    assert 0 < expected[0][0] < expected[1][0]
    for name, first, second in zip(("delivery", "served", "worst_delivery"), *expected):
        for column, values in ((name, [first, second]), (f"{name}_diff", [0, second - first])):
            found = query(out, f"SELECT {column}_low, {column}, {column}_high FROM totals")
            assert [value for _, value, _ in found] == pytest.approx(values)
            assert all(low <= value <= high for low, value, high in found)
    page = (out / "report.html").read_text()
    assert "<summary>Totals</summary>" in page and "deliver 80% or more" in page


def test_one_flow_s_totals_are_its_own() -> None:
    result = coop_uwb.run(CORRIDOR, set={"duration_s": 0.3}, runs=5,
                          sweep={"node.walker.position": ["[7,0]", "[3,0]"]})
    for total in ("delivery", "worst_delivery"):
        for end in ("", "_low", "_high", "_diff", "_diff_low", "_diff_high"):
            assert list(result.totals[total + end]) == pytest.approx(
                list(result.summary["delivery" + end]))
    assert result["totals"].drop(columns="point").equals(result.totals)


def test_another_threshold_simulates_nothing_again(tmp_path: Path) -> None:
    succeed(*SHORT, SCHEMES, "--runs=2", "--out", tmp_path)
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as database, database:
        database.execute("UPDATE flows SET sent = 10, received = 6")
        database.execute("DROP TABLE totals")
        database.execute("ALTER TABLE summary DROP COLUMN hops")
    succeed(*SHORT, "--sweep=radio.scheme=ipc", "--runs=2", "--delivery=0.6", "--out", tmp_path)
    assert query(tmp_path, "SELECT threshold, delivery, served FROM totals") == [(0.6, 0.6, 1)] * 2
    assert query(tmp_path, "PRAGMA user_version") == [(2,)]
    assert "deliver 60% or more" in coop_uwb.report(tmp_path).read_text()
    assert "deliver 70% or more" in coop_uwb.report(tmp_path, delivery=0.7).read_text()
    assert "out of range" in refusal("report", tmp_path, "--delivery=90")


@pytest.mark.parametrize("number, cell", [(1, "95 ["), (2, "96 [")])
def test_an_earlier_database_is_reported_with_totals(tmp_path: Path, number: int,
                                                     cell: str) -> None:
    shutil.copy(ROOT / "test" / f"format-{number}" / "results.sqlite", tmp_path)
    succeed("report", tmp_path)
    totals = (tmp_path / "report.html").read_text().split("<summary>Totals")[1].split("</table>")[0]
    assert f"<td>{cell}" in totals


def test_a_flow_that_sent_nothing_counts_only_if_it_tried(tmp_path: Path) -> None:
    result = coop_uwb.run(write_tags(tmp_path, 3), runs=1, set={
        "routing": "olsr", "flow.up1.rate_kbps": 0.001, "flow.up2.protocol": "tcp",
        "node.tag2.position": [900, 0]})
    assert list(result.summary["sent"])[1:] == [0, 0]
    (totals,) = result.totals.itertuples()
    assert (totals.flows, totals.worst_flow, totals.worst_delivery) == (2, "up2", 0)
    assert any("sent nothing in any run: 'up1'" in note for note in result.notes)


def test_tcp_that_is_served_below_its_rate_is_noted(tmp_path: Path) -> None:
    command = ("run", write_tags(tmp_path, 1), "--runs=1", "--set=flow.up0.protocol=tcp",
               "--set=flow.up0.packet_bytes=500", "--set=duration_s=2", "--delivery=0.5")
    assert "short of its rate: 'up0'" in succeed(*command, "--set=flow.up0.rate_kbps=20000")
    assert "short of its rate" not in succeed(*command, "--set=flow.up0.rate_kbps=100")


def test_twenty_flows_and_seven_baselines_take_one_screen(tmp_path: Path) -> None:
    command = ("run", write_tags(tmp_path, 20), BASELINES, "--runs=2", "--out", tmp_path / "out")
    text = succeed(*command)
    assert_one_screen(text)
    assert max(map(len, text.splitlines())) <= 120
    assert "under half" in text and "differ in bit rate" in text and "report.html" in text
    assert len(query(tmp_path / "out", "SELECT 1 FROM notes WHERE note LIKE '%under half%'")) >= 8
    done = call(*command, "--csv")
    assert len(done.stdout.splitlines()) == 1 + 20 * 8
    assert_one_screen(done.stderr)


def test_many_flows_show_their_worst(tmp_path: Path) -> None:
    command = ("run", write_tags(tmp_path, 30), "--runs=1")
    text = succeed(*command)
    assert_one_screen(text)
    shown = re.findall(r"^(up\d+) ", text, re.MULTILINE)
    assert f"The worst {len(shown)} of 30 flows" in text
    ranked = sorted(rows(*command), key=lambda row: float(row["delivery"] or 2))
    assert shown == [row["flow"] for row in ranked[:len(shown)]]


def test_a_small_scenario_shows_its_flows_and_their_losses() -> None:
    text = succeed(*SHORT, SCHEMES, "--runs=3")
    assert_one_screen(text)
    assert re.search(r"^direct +video .*  (payload|retry-limit) ", text, re.MULTILINE)


def test_notes_that_differ_in_a_number_are_folded(tmp_path: Path) -> None:
    text = succeed("run", write_tags(tmp_path, 3), "--runs=1",
                   "--sweep=radio.eirp_dbm_per_mhz=-40.3,-39.3,-38.3,-37.3,-36.3,-35.3")
    assert_one_screen(text)
    ((least, most),) = re.findall("transmit power is (.*) to (.*) dB above", text)
    assert text.count("transmit power") == 1
    assert float(most) - float(least) == pytest.approx(5, abs=0.11)
