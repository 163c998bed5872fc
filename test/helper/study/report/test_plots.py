"""What the plots show, by their data, their scripts and their SVG."""
import math
import re
import shutil
import sqlite3
import subprocess
from contextlib import closing
from itertools import combinations, groupby
from xml.etree import ElementTree

import pytest
from command import ROOT, assert_plots, change, query, succeed

SVG = "{http://www.w3.org/2000/svg}"
ROOM = '''duration_s = 1
    area = [0, 0, 3, 3]
    radio.scheme = "ipc"
    node = [{name = "a", position = [0.5, 1]}, {name = "b", position = [2.5, 2]},
            {name = "r", position = [1.5, 1], relay = true}]
    flow = [{name = "f", from = "a", to = "b", rate_kbps = 10, packet_bytes = 50}]'''


def make(folder, scenario, command, *words):
    (folder / "s.toml").write_text(scenario)
    succeed(command, folder / "s.toml", "--jobs=1", *words, "--out", folder / "out")
    return folder / "out"


def read_blocks(out, name):
    """Returns the heading and the rows of each block of a plot's data."""
    blocks = [block.splitlines() for block in (out / f"{name}.dat").read_text().split("\n\n\n")]
    return [(lines[0], [list(map(float, line.split())) for line in lines[1:] if line])
            for lines in blocks if lines]


def read_block(out, name, words):
    (rows,) = [rows for heading, rows in read_blocks(out, name) if words in heading]
    return rows


def list_texts(out, name):
    root = ElementTree.parse(out / f"{name}.svg").getroot()
    texts = ("".join(part.itertext()).strip() for part in root.iter(SVG + "text"))
    return [text for text, _ in groupby(texts) if text]


def list_boxes(path):
    """Returns a picture's size, and a box that each upright text at least fills."""
    root = ElementTree.parse(path).getroot()
    boxes = set()  # gnuplot writes a text with a backing twice
    for group in root.iter(SVG + "g"):
        at = re.fullmatch(r"translate\(([-\d.]+),([-\d.]+)\)", group.get("transform", ""))
        text = "".join(group.itertext()).strip()
        if at and text and group.find(SVG + "text") is not None:
            size = float(group.get("font-size"))
            width = 0.45 * size * len(text)
            left = float(at[1]) - width * {"start": 0, "middle": 0.5, "end": 1}[
                group.get("text-anchor")]
            boxes.add((left, float(at[2]) - 0.75 * size, left + width, float(at[2]), text))
    return float(root.get("width")), float(root.get("height")), boxes


def assert_legible(out, name):
    """No text is cut off or lies on another, in either layout."""
    for narrow in (0, 1):
        copy = out.parent / f"copy-{name}-{narrow}"
        copy.mkdir()
        for ending in (".gp", ".dat"):
            shutil.copy(out / (name + ending), copy)
        subprocess.run(["gnuplot", "-e", f"svg=1; narrow={narrow}", name + ".gp"], cwd=copy,
                       check=True)
        width, height, boxes = list_boxes(copy / f"{name}.svg")
        assert len(boxes) > 5 and (width == 440) == bool(narrow)
        for box in boxes:
            assert 0 <= box[0] and box[2] <= width and 0 <= box[1] and box[3] <= height, box
        for a, b in combinations(boxes, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (a, b)


def read_scale(out, name):
    return list(map(float, re.search(r"set cbrange \[(.*):(.*)\]",
                                     (out / f"{name}.gp").read_text()).groups()))


@pytest.fixture(scope="module", name="tags")
def run_tags(tmp_path_factory):
    """Eleven flows, named out of order, with one node in each role."""
    flows = ", ".join(f'{{name = "up{i + 1}", from = "tag{i}", to = "hub", rate_kbps = 8, '
                      'packet_bytes = 50}' for i in range(9, -1, -1))
    return make(tmp_path_factory.mktemp("tags"), f'''duration_s = 0.5
        area = [0, 0, 6, 6]
        radio.scheme = "ipc"
        node = [{{name = "idle", position = [5, 5]}}, {{name = "screen", position = [5, 1]}},
                {{name = "hub", position = [3, 3], coordinator = true}},
                {{name = "robot", relay = true, waypoints = [[0, 1, 1], [0.5, 1, 5]]}},
                {{name = "tag", count = 10, mobility = "random-walk", speed_mps = 0.001}}]
        flow = [{flows}, {{name = "down", from = "hub", to = "screen", rate_kbps = 80}}]''',
                "run", "--runs=2", "--sweep=baseline=none,hrp", "--pdf")


def test_each_role_has_its_name_and_a_mark_of_its_own(tags):
    roles = {"source": 10, "sink": 1, "source and sink": 1, "relay": 1, "other node": 1,
             "coordinator": 1}
    script = (tags / "floor-plan.gp").read_text()
    shapes = {re.search(rf'pointtype (\d+ \S+ \S+).*\n *title "{role}"', script)[1]
              for role in roles}
    assert len(shapes) == len(roles)
    for role, count in roles.items():
        assert len(read_block(tags, "floor-plan", f"each: {role})")) == count
    assert read_block(tags, "floor-plan", "each: coordinator") == [[3, 3]]
    assert {*roles, "idle", "hub", "robot", "tag9", "flow"} <= set(list_texts(tags, "floor-plan"))


def test_a_path_has_arrows_along_its_way_and_a_flow_an_arc(tags):
    blocks = read_blocks(tags, "floor-plan")
    (index,) = [i for i, (heading, _) in enumerate(blocks) if "relay's path" in heading]
    assert blocks[index][1] == [[1, 1, 0], [1, 5, 0.5]]
    assert {(x, dx, dy) for x, _, dx, dy in blocks[index + 1][1]} == {(1, 0, 1)}
    arcs = read_block(tags, "floor-plan", "each flow")
    assert (arcs.count([3, 3]), arcs.count([5, 1])) == (11, 1)


def test_a_path_tells_when_its_node_comes_and_goes(tmp_path):
    scenario = ROOM.replace("duration_s = 1", "duration_s = 12").replace(
        "position = [1.5, 1]", "waypoints = [[0, 0, 0], [3.5, 3, 0], [9, 3, 0], [11, 3, 3]]")
    texts = list_texts(make(tmp_path, scenario, "run", "--runs=1"), "floor-plan")
    assert {text for text in texts if text.endswith(" s")} == {"2 s", "3.5–9 s", "10 s", "11–12 s"}


def test_the_total_is_the_mean_of_each_runs_sum(tags):
    total = read_block(tags, "goodput-total", "all flows, IPC")
    sums = query(tags, "SELECT total(goodput_kbps) / 2 FROM goodput WHERE point = 0 "
                       "GROUP BY start_s ORDER BY start_s")
    assert [row[1] for row in total] == pytest.approx([kbps for kbps, in sums])
    assert all(low <= mean <= high and low < high for _, mean, low, high in total)


def test_goodput_is_certain_while_a_flow_does_not_send(tmp_path):
    out = make(tmp_path, ROOM, "run", "--runs=3", "--set=flow.f.start_s=0.5")
    for time_s, _, low, high in read_block(out, "goodput", "goodput_kbps"):
        assert (high > low) == (time_s > 0.5)


def test_flows_are_in_natural_order_with_their_intervals(tags):
    names = ["down", *(f"up{i}" for i in range(1, 11))]
    assert [text for text in list_texts(tags, "flows") if text in names] == names
    stored = {row[0]: row[1:] for row in query(
        tags, "SELECT flow, delivery, delivery_low, delivery_high FROM summary WHERE point = 1")}
    for name, row in zip(names, read_block(tags, "flows", "HRP"), strict=True):
        assert row[1:] == pytest.approx(stored[name])
    assert [text.split(",")[0] for text in list_texts(tags, "goodput-3") if " to hub" in text] == [
        "up8", "up9", "up10"]


def test_the_delays_are_pooled_over_flows_and_runs(tags):
    steps = read_block(tags, "delay", "# delay_ms share (IPC")
    delays = query(tags, "SELECT delay_ms, packets FROM delays WHERE point = 0")
    assert (steps[0][1], steps[-1][1]) == (0, 1)
    for delay_ms, share in steps[1:]:
        assert share == pytest.approx(sum(n for ms, n in delays if ms <= delay_ms * 1.0001) /
                                      sum(n for _, n in delays))


@pytest.mark.parametrize("name", ["floor-plan", "goodput", "goodput-total", "flows", "delay"])
def test_a_runs_plots_are_legible_and_their_pdf_fits_a_column(tags, name):
    assert_plots(tags, name)
    assert_legible(tags, name)
    assert "none" not in list_texts(tags, name)
    assert (tags / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    assert "size width/125.7," in (tags / f"{name}.gp").read_text()  # 440 pixels are 3.5 inches


def test_the_delay_is_logarithmic_only_over_decades_and_may_be_empty(tmp_path):
    out = make(tmp_path, ROOM, "run", "--runs=1")
    assert not (out / "flows.svg").exists() and not (out / "goodput-total.svg").exists()
    for longest, logarithmic in ((50, False), (5000, True)):
        change(out, "DELETE FROM delays",
               f"INSERT INTO delays VALUES (0, 1, 'f', 1, 9), (0, 1, 'f', {longest}, 1)")
        assert ("\nset logscale x" in (out / "delay.gp").read_text()) == logarithmic
    change(out, "DELETE FROM delays", "UPDATE flows SET received = 0")
    assert "IPC: no packet arrived" in list_texts(out, "delay")


@pytest.mark.parametrize("sweeps, legends", [
    ([], ["IPC"]),
    (["baseline=none,hrp"], ["IPC, 5 Mb/s", "HRP, 6.81 Mb/s"]),
    (["baseline=none,slow"], ["IPC, 5 Mb/s", "direct at a quarter of the rate, 1.25 Mb/s"]),
    (["radio.scheme=direct,balanced-isc"], ["direct", "balanced ISC"]),
    (["radio.pulses=2,8"], ["2 pulses per symbol, 5 Mb/s", "8 pulses per symbol, 1.25 Mb/s"]),
    (["radio.noise_figure_db=4,7.5"], ["noise figure 4 dB", "noise figure 7.5 dB"]),
    (["node.r.position=[1,1],[2,1]"], ["r: at [1,1] m", "r: at [2,1] m"]),
    (["node.r.count=1,3"], ["1 × r", "3 × r"]),
    (["flow.*.rate_kbps=5", "radio.rx=1,2"],
     ["5 kb/s offered, 1 receive antenna", "5 kb/s offered, 2 receive antennas"]),
    (["radio.scheme=direct,ipc", "baseline=none,direct"],
     ["direct", "direct (baseline)", "IPC", "direct in place of IPC"]),
])
def test_points_are_named_in_words_with_the_rates_that_differ(tmp_path, sweeps, legends):
    """Only run stores the rates, so mask must find the same from the parameters."""
    for command, name, words in (("run", "delay", ["--runs=1"]), ("mask", "mask", [])):
        (tmp_path / command).mkdir()
        out = make(tmp_path / command, ROOM, command, *words, *(f"--sweep={s}" for s in sweeps))
        assert [text for text in list_texts(out, name) if text in legends] == legends


def test_long_and_odd_names_are_neither_cut_off_nor_overlap(tmp_path):
    name = "Förderband WWW {x} %s_a^b \U0010fffd " * 6
    out = make(tmp_path, f'''duration_s = 0.2
        node = [{{name = "{name}1", position = [500000, 5400000]}},
                {{name = "{name}2", position = [500001, 5400005]}},
                {{name = "twin", position = [500001, 5400005]}}]
        flow = [{{name = "{name}a", from = "{name}1", to = "{name}2", rate_kbps = 50}},
                {{name = "{name}b", from = "{name}1", to = "twin", rate_kbps = 50}}]''',
               "run", "--runs=1", "--sweep=baseline=none,slow", f"--sweep=node.{name}1.tx=1")
    for plot in ("floor-plan", "goodput", "flows"):
        assert_legible(out, plot)
    assert {text[-2:] for text in list_texts(out, "floor-plan") if "…" in text} >= {" 1", " 2"}
    # No font has the last letter, for which gnuplot would blacken a PNG.
    assert "%s_a^b ? " in (out / "goodput.gp").read_text()


def test_a_crowd_with_long_paths_is_thinned(tmp_path):
    out = make(tmp_path, '''duration_s = 0.01
        area = [0, 0, 60, 40]
        mac.type = "aloha"
        node = [{name = "hub", position = [30, 20]},
                {name = "n", count = 200, mobility = "random-walk"}]
        flow = [{name = "f", from = "n0", to = "hub", rate_kbps = 100}]''', "run", "--runs=1")
    # Each node circles for 600 s, in a first run that is not run 1.
    with closing(sqlite3.connect(out / "results.sqlite")) as database, database:
        starts = database.execute("SELECT node, x, y FROM positions WHERE time_s = 0").fetchall()
        database.execute("DELETE FROM positions")
        database.executemany("INSERT INTO positions VALUES (0, 7, ?, ?, ?, ?, 0)", (
            (node, t, x + math.sin(t), y + math.cos(t) - 1)
            for node, x, y in starts for t in range(1 if node == "hub" else 600)))
    succeed("report", out)
    texts = list_texts(out, "floor-plan")
    assert "The nodes in the first 20 s of the first run" in texts
    assert {"hub", "n0"} <= set(texts) and "coordinator" not in texts
    assert 10 < sum(bool(re.fullmatch(r"n\d+", text)) for text in texts) < 150
    assert (out / "floor-plan.svg").stat().st_size < 1e6
    assert_legible(out, "floor-plan")


def test_many_flows_are_ranked(tmp_path):
    out = make(tmp_path, ROOM, "run", "--runs=1")
    change(out, "WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 31) "
                "INSERT INTO flows (point, run, flow, sent, received, delivery) "
                "SELECT 0, 1, 'g' || i, 32, i, i / 32.0 FROM n",
           "INSERT INTO summary (point, flow, delivery) "
           "SELECT 0, flow, delivery FROM flows WHERE flow != 'f'")
    assert [row[:2] for row in read_block(out, "flows", "rank")] == [
        [i, i / 32] for i in range(1, 33)]


def test_the_scale_of_gains_is_even_about_zero_and_wider_than_the_noise(tmp_path):
    out = make(tmp_path, ROOM, "coverage", "--grid=0.5")
    for name in ("delivery", "goodput", "relay", "gain"):
        assert_legible(out, name)
    assert "image-rendering:pixelated" in (out / "gain.svg").read_text()
    assert read_scale(out, "delivery") == [0, 1]
    change(out, "UPDATE coverage_cells SET gain = 0.001 * x")
    assert read_scale(out, "gain") == [-0.1, 0.1]
    change(out, "UPDATE coverage_cells SET gain = iif(x > 2, 0.6, 0)")
    assert read_scale(out, "gain") == [-0.6, 0.6]
    change(out, "UPDATE coverage_cells SET gain = iif(CAST(2 * x AS INTEGER) % 2, 0.02, -0.02)")
    assert 0.2 < read_scale(out, "gain")[1] < 1


def test_sites_that_score_alike_look_alike(tmp_path):
    out = make(tmp_path, ROOM, "place", "--grid=0.5")
    assert "placed relay" in list_texts(out, "plan")
    for name in ("plan", "score", "comparison"):
        assert_legible(out, name)
    change(out, "UPDATE site_scores SET score = 0.9 - 0.001 * (x - 0.25)")
    assert read_scale(out, "score") == pytest.approx([0.7, 0.9])
    change(out, "UPDATE site_scores SET score = 0.001 * x")
    assert read_scale(out, "score") == pytest.approx([0, 0.2])
    change(out, "UPDATE site_scores SET score = iif(x > 2, 0.9, 0.3)")
    assert read_scale(out, "score") == pytest.approx([0.3, 0.9])


def test_the_first_format_is_drawn_with_roles_and_names(tmp_path):
    shutil.copy(ROOT / "test" / "format-1" / "results.sqlite", tmp_path)
    succeed("report", tmp_path)
    assert {"source", "sink", "relay"} <= set(list_texts(tmp_path, "floor-plan"))
    assert "IPC" in list_texts(tmp_path, "goodput")
