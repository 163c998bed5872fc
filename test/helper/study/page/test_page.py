# SPDX-License-Identifier: GPL-2.0-or-later
"""What the report's page says, and how large it gets."""
import base64
import html
import json
import random
import re
import shutil
import signal
import sqlite3
import time
import zlib
from contextlib import closing

import pytest
from command import CORRIDOR, OPEN_SPACE, ROOT, change, query, start, succeed

SCHEMES = "--sweep=radio.scheme=direct,ipc"
PAIR = """duration_s = 0.5
node = [{name = "a", position = [0, 0]}, {name = "b", position = [2, 0]}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 100}]"""
TCP = ("--set=flow.f.protocol=tcp", "--set=flow.f.rate_kbps=auto")


def read(folder):
    return (folder / "report.html").read_text()


def read_answer(folder):
    return html.unescape(re.search('<p id="answer">(.*)</p>', read(folder))[1])


def list_numbers(text):
    return [float(number) for number in re.findall(r"\d+\.\d+", text)]


def read_header(folder):
    return html.unescape(re.search("<header>(.*)</header>", read(folder), re.DOTALL)[1])


def simulate(folder, *words):
    (folder / "pair.toml").write_text(PAIR)
    succeed("run", folder / "pair.toml", *words, "--out", folder)


def read_section(folder, heading):
    return re.search(f"<h2>{heading}</h2>(.*?)</section>", read(folder), re.DOTALL)[1]


def unpack(page, name):
    packed = re.search(f'id="{name}">([^<]*)', page)[1]
    return json.loads(zlib.decompress(base64.b64decode(packed)))


@pytest.fixture(scope="module")
def corridor(tmp_path_factory):
    out = tmp_path_factory.mktemp("corridor")
    succeed("run", CORRIDOR, SCHEMES, "--runs=3", "--set=duration_s=5", "--out", out)
    return out


def test_a_run_leads_with_the_best_delivery_and_then_its_rival(corridor):
    best, first = query(corridor, "SELECT delivery, delivery_low, delivery_high FROM totals "
                        "ORDER BY point DESC")
    answer = read_answer(corridor)
    assert re.fullmatch(r"With IPC, .*95% interval.* arrive, against .* with direct\.", answer)
    assert list_numbers(answer) == pytest.approx([100 * x for x in best + first], abs=0.051)


def test_the_bars_add_up_to_the_accounts(corridor):
    for heading, sql in (
            ("Why packets were lost", "100 - 100 * delivery FROM totals"),
            ("Where the airtime went",
             "100 * sum(seconds) / 15 FROM airtime WHERE use != 'relaying'"),
            ("Where the energy went", "sum(energy_j) / 15 FROM runs")):
        totals = re.findall(r"<strong>([\d.]+)", read_section(corridor, heading))
        assert list(map(float, totals)) == pytest.approx(
            [value for value, in query(corridor, f"SELECT {sql} GROUP BY point")],
            rel=0.006), heading
    assert "<img" in read_section(corridor, "How long packets took")


def test_the_losses_weigh_runs_alike_and_count_tcp_that_never_connects(tmp_path):
    simulate(tmp_path, *TCP, "--runs=3")
    change(tmp_path, "DELETE FROM packet_losses",
           "UPDATE flows SET sent = iif(run = 1, 1000, run % 3), received = iif(run = 1, 1000, 0)",
           "INSERT INTO packet_losses VALUES (0, 2, 'f', 'queue-full', 2)")
    section = read_section(tmp_path, "Why packets were lost")
    assert "66.7% lost" in section
    assert set(re.findall('title="(.*?)"', section)) == {"Queue full: 33.3%", "No route: 33.3%"}
    assert "33.3% (" in read_header(tmp_path)


def test_tcp_is_ranked_by_its_goodput(tmp_path):
    simulate(tmp_path, *TCP, "--runs=2", "--sweep=radio.pulses=4,1")
    best, first = query(tmp_path, "SELECT goodput_kbps, goodput_kbps_low, goodput_kbps_high "
                        "FROM summary ORDER BY point DESC")
    told = re.fullmatch(r"With 1 pulse per symbol, the total goodput is (.*) with 4 pulses.*",
                        read_answer(tmp_path))[1].replace("95%", "")
    assert list(map(float, re.findall(r"[\d.]+", told))) == pytest.approx(best + first, abs=0.51)


def test_equal_cases_have_no_winner_but_one_may_carry_most(tmp_path):
    simulate(tmp_path, "--runs=2", "--sweep=flow.f.rate_kbps=100,400")
    assert re.fullmatch(r"In both cases, 100.0% \(.*\) of the packets arrive.",
                        read_answer(tmp_path))
    assert "leads" not in read_header(tmp_path)
    assert re.search("most goodput, .* with f: 400 kb/s offered", read_header(tmp_path))


def test_cases_may_differ_in_their_runs(tmp_path):
    simulate(tmp_path, "--runs=3", "--sweep=radio.fingers=4")
    simulate(tmp_path, "--runs=2", "--sweep=radio.fingers=4,5")
    assert "means of 2 to 3 runs" in read_header(tmp_path)
    assert "mean of 2 to 3 runs" in (tmp_path / "goodput.gp").read_text()


@pytest.mark.parametrize("setting, name", [
    ("cooperation.max_hops=3", "up to 3 direct hops"), ("routing=aodv", "AODV"),
    ("baseline=olsr", "OLSR"), ("radio.fingers=4", "direct")])
def test_several_hops_are_not_called_direct(tmp_path, setting, name):
    simulate(tmp_path, "--runs=1", "--set", setting)
    assert read_answer(tmp_path).startswith(f"With {name}, ")


def test_the_floor_under_the_answer_is_that_of_the_best_case(tmp_path):
    simulate(tmp_path, "--runs=1", "--sweep=node.b.position=[900,0],[800,0],[2,0]")
    assert re.findall('id="plot-(floor-plan.*?)"', read(tmp_path))[0] == "floor-plan-3"
    assert '<option value="2" selected>' in read(tmp_path)


def test_the_maps_under_the_answer_are_those_of_the_two_cases_in_it(tmp_path):
    succeed("coverage", CORRIDOR, "--grid=3", "--sweep=radio.noise_figure_db=20,14,2",
            "--out", tmp_path)
    assert re.findall('id="plot-(.*?)"', read(tmp_path))[:2] == ["delivery-3", "delivery"]


def test_many_cases_lead_with_bars_and_fold_their_curves_away(tmp_path):
    simulate(tmp_path, "--runs=2", "--sweep=radio.fingers=" + ",".join(map(str, range(4, 17))))
    top = read(tmp_path).partition("<summary>Losses, airtime and energy")[0]
    assert "Delivery in each case" in top and "Where the" not in top
    assert re.findall('id="plot-(.*?)"', top) == ["floor-plan"]
    assert 'id="plot-goodput"' in read(tmp_path) and 'id="plot-delay"' in read(tmp_path)


def test_runs_that_are_cut_short_have_their_nodes_and_a_replay(tmp_path):
    out = tmp_path / "out"
    process = start("run", CORRIDOR, "--runs=5000", "--jobs=1", "--out", out)
    while not process.stderr.readline().startswith("simulating"):
        assert process.poll() is None
    while query(out, "SELECT count(*) FROM runs") == [(0,)]:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    process.communicate()
    succeed("report", out)
    assert "cut short" in read_header(out)
    assert [node[0] for node in unpack(read(out), "replay-0")["nodes"]] == [
        "source", "sink", "walker"]
    assert "walker" in (out / "floor-plan.svg").read_text()


@pytest.mark.parametrize("words, sql, factor", [
    (("range", OPEN_SPACE, "--precision=0.1"), "range_m, range_m_low, range_m_high FROM ranges", 1),
    (("coverage", CORRIDOR, "--grid=3"), "covered, covered_low, covered_high FROM coverages", 100),
    (("place", CORRIDOR, "--grid=3"), "score, score_low, score_high FROM placements", 100),
    (("link", "--ebn0-db=4,8"), "ber, ber - 1.96 * ber_stderr, ber + 1.96 * ber_stderr FROM "
     "error_rates WHERE ebn0_db = 8", 1)])
def test_a_study_leads_with_its_number_and_heads_tables_with_words(tmp_path, words, sql, factor):
    succeed(*words, "--out", tmp_path)
    (expected,) = query(tmp_path, f"SELECT {sql}")
    assert list_numbers(read_answer(tmp_path)) == pytest.approx(
        [factor * value for value in expected], abs=0.006 if words[0] == "link" else 0.051)
    headings = re.findall("<th>(.*?)</th>", read(tmp_path))
    assert len(headings) > 8 and [text for text in headings if "_" in text] == []
    assert 'id="replay"' not in read(tmp_path)


def test_flows_are_in_the_order_of_their_numbers_and_baselines_have_names(tmp_path):
    flows = ",".join(f"{{name = 'up{i}', from = 'a', to = 'b', rate_kbps = 20}}"
                     for i in (10, 2, 1))
    (tmp_path / "s.toml").write_text(
        "duration_s = 0.2\nradio.scheme = 'ipc'\nnode = [{name = 'a', position = [0, 0]}, "
        f"{{name = 'b', position = [2, 0]}}]\nflow = [{flows}]\n")
    succeed("run", tmp_path / "s.toml", "--sweep=baseline=none,hrp", "--runs=1", "--out", tmp_path)
    table = read(tmp_path).split("<summary>Flows</summary>")[1].split("</table>")[0]
    assert re.findall("<tr><td>(.*?)</td><td>(.*?)</td>", table) == [
        (case, f"up{i}") for case in ("IPC", "HRP") for i in (1, 2, 10)]
    assert "one run, which gives no interval" in read(tmp_path)
    assert "differ in bit rate: " in read(tmp_path).split("</header>")[0]


def test_a_share_just_short_of_all_is_not_called_all(corridor, tmp_path):
    shutil.copy(corridor / "results.sqlite", tmp_path)
    change(tmp_path, "UPDATE flows SET sent = 100000, received = iif(point, 99999, 1)")
    assert list_numbers(read_answer(tmp_path))[::3] == [99.9, 0.1]


def test_a_long_run_of_many_points_stays_under_ten_megabytes(tmp_path):
    """The nodes' random jumps, which neither thin nor compress, stand in for hours of walking.
    Whole, they would take 0.9 MB for each point."""
    points, nodes, sightings = 14, 100, 1200
    (tmp_path / "s.toml").write_text(
        "duration_s = 0.1\narea = [0, 0, 5, 4]\n"
        "flow = [{name = 'f', from = 'n0', to = 'n1', rate_kbps = 50}]\n"
        f"node = [{{name = 'n', count = {nodes}, mobility = 'random-waypoint'}}]\n")
    succeed("run", tmp_path / "s.toml", "--runs=1", "--out", tmp_path,
            "--sweep=mac.queue_packets=" + ",".join(str(20 + i) for i in range(points)))
    draw = random.Random(1).uniform
    with closing(sqlite3.connect(tmp_path / "results.sqlite")) as database, database:
        database.execute("UPDATE parameters SET value = '36000' WHERE key = 'duration_s'")
        database.execute("DELETE FROM positions")
        database.executemany("INSERT INTO positions VALUES (0, 1, ?, ?, ?, ?, 0)", (
            (f"n{node}", 36000 * i / sightings, draw(0, 900), draw(0, 900))
            for node in range(nodes) for i in range(sightings)))
        database.execute("INSERT INTO positions SELECT points.point, run, node, time_s, x, y, z "
                         "FROM points, positions WHERE points.point > 0")
    succeed("report", tmp_path)
    page = read(tmp_path)
    assert len(page.encode()) < 10e6
    for point in range(points):
        paths = unpack(page, f"replay-{point}")["tracks"]["paths"]
        assert len(paths) == nodes and all(len(path) > 3 * 100 for path in paths)


def test_the_first_release_s_results_are_reported_whole(tmp_path):
    shutil.copy(ROOT / "test" / "format-1" / "results.sqlite", tmp_path)
    succeed("report", tmp_path)
    assert re.findall("<h2>(.*?)</h2>", read(tmp_path)) == [
        "Why packets were lost", "Where the airtime went", "Where the energy went",
        "How long packets took", "Replay", "Details"]
    assert list_numbers(read_answer(tmp_path))[0] == pytest.approx(100 * query(
        tmp_path, "SELECT delivery FROM summary WHERE point = 1")[0][0], abs=0.051)
