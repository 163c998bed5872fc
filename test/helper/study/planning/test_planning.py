# SPDX-License-Identifier: GPL-2.0-or-later
"""The fewest relays, and where they may be mounted."""
import math

import coop_uwb
import pytest

from command import CORRIDOR, ROOT, assert_plots, call, query, refusal, rows, succeed

WAREHOUSE = (ROOT / "examples" / "warehouse.toml", "--set=cooperation.max_hops=3", "--grid=2")
# No relay gains anything until all three corners have one.
MAZE = """
duration_s = 2
area = [0, 0, 20, 16]
channel = { model = "statistical", los_exponent = 1.8 }
cooperation = { max_hops = 8 }
wall = [
    { from = [-1, 4], to = [17, 4], material = "metal" },
    { from = [3, 8], to = [21, 8], material = "metal" },
    { from = [-1, 12], to = [17, 12], material = "metal" },
]
node = [
    { name = "hub", position = [1, 2] },
    { name = "near", position = [4, 2] },
    { name = "far", position = [1, 14] },
]
flow = [
    { name = "easy", from = "near", to = "hub", rate_kbps = 10, packet_bytes = 40 },
    { name = "hard", from = "far", to = "hub", rate_kbps = 10, packet_bytes = 40 },
]
"""


@pytest.fixture
def maze(tmp_path):
    (tmp_path / "maze.toml").write_text(MAZE)
    return tmp_path / "maze.toml"


def run_deliveries(scenario, *flags):
    return [float(row["delivery"])
            for row in rows("run", scenario, "--runs=4", "--set=duration_s=2", *flags)]


def test_the_fewest_relays_serve_the_flows_in_the_network_too(tmp_path):
    command = ("place", *WAREHOUSE, "--relays=auto", "--share=1", "--out", tmp_path)
    found = rows(*command)
    assert 1 <= len(found) <= 2 and all(float(row["served"]) == 1 for row in found)
    counts = query(tmp_path, "SELECT relays, served, chosen FROM relay_counts")
    assert counts[0] == (0, 0.5, 0) and counts[-1] == (len(found), 1, 1) and counts[-2][1] < 1
    flows = query(tmp_path, "SELECT flow, delivery, relays FROM planned_flows WHERE served")
    assert len(flows) == 4 and any("relay1" in relays for _, _, relays in flows)
    assert min(run_deliveries(tmp_path / "placed.toml")) > 0.9
    assert_plots(tmp_path, "share", "plan", "score", "comparison")
    stored = (tmp_path / "results.sqlite").stat().st_size
    assert rows(*command) == found and (tmp_path / "results.sqlite").stat().st_size == stored


def test_a_plan_that_survives_does_without_any_one_relay(tmp_path):
    found = rows("place", *WAREHOUSE, "--share=1", "--survive=1", "--out", tmp_path)
    assert len(found) >= 2 and float(found[0]["survives"]) == 1
    for row in found:
        dead = f"--set=node.relay{row['relay']}.relay=false"
        assert min(run_deliveries(tmp_path / "placed.toml", dead)) > 0.9


@pytest.mark.parametrize("relays", ["auto", "3"])
def test_the_search_goes_round_corners(maze, tmp_path, relays):
    found = rows("place", maze, f"--relays={relays}", "--out", tmp_path / "out")
    assert len(found) == 3 and float(found[0]["served"]) == 1
    assert min(run_deliveries(tmp_path / "out" / "placed.toml")) > 0.9


def test_what_cannot_be_served_is_named(maze, tmp_path):
    lost = "--set=node.far.position=[900,14]"
    message = refusal("place", maze, lost, "--relays=auto", "--out", tmp_path / "none")
    assert "at most 50% can be served. 'hard' is out of reach" in message
    assert not (tmp_path / "none").exists()
    done = call("place", maze, "--relays=auto", "--set=cooperation.max_hops=2")
    assert done.returncode == 2 and "no relays that the search tried serve more" in done.stderr
    done = call("place", maze, lost, "--share=0.5", "--csv")
    assert (done.returncode, len(done.stdout.splitlines())) == (0, 1)  # no relay is needed
    assert "1 of 2 flows stays under 90%: 'hard'" in done.stderr


def test_a_missed_goal_says_how_near_it_came(maze):
    sites = "--sites=[19,4],[1,8],[19,12]"
    assert "With 3 relays it is met only while none fails" in refusal(
        "place", maze, sites, "--share=1", "--survive=1")
    assert "At best, with 3 relays, the mean delivery is 9" in refusal(
        "place", maze, sites, "--share=1", "--delivery=0.9999", "--set=flow.easy.from=far",
        "--set=radio.noise_figure_db=7")


def test_a_name_ends_in_its_relays_number(maze, tmp_path):
    maze.write_text(MAZE.replace("near", "relay2"))
    succeed("place", maze, "--sites=[19,4],[1,8],[19,12]", "--relays=3", "--out", tmp_path / "out")
    assert query(tmp_path / "out", "SELECT node, x, y FROM places WHERE relay") == query(
        tmp_path / "out", "SELECT 'new-relay' || relay, x, y FROM placements")


def test_a_sweep_goes_on_past_a_hopeless_point(maze):
    done = call("place", maze, "--relays=auto", "--sweep=cooperation.max_hops=2,4", "--csv")
    assert [line.split(",")[0] for line in done.stdout.splitlines()[1:]] == ["4"] * 3
    assert "for max_hops = 2, the goal of 95% of the flows cannot be met" in done.stderr


def test_the_plan_is_for_the_flows_own_packets(maze):
    def find_score(*flags):
        return float(rows("place", maze, "--relays=auto", "--share=1", "--delivery=0.5",
                          "--sites=[19,4],[1,8],[19,12]", "--set=radio.noise_figure_db=9",
                          "--set=flow.hard.packet_bytes=1400", *flags)[0]["score"])
    assert find_score() == find_score("--frame-bits=11496") < find_score("--frame-bits=600") - 0.01


def test_relays_for_an_area_cover_it(tmp_path):
    flags = ("--from=source", "--delivery=0.8", "--set=radio.scheme=decode-forward")
    found = rows("place", CORRIDOR, *flags, "--objective=area", "--share=0.9", "--grid=1.5",
                 "--out", tmp_path)
    (mapped,) = rows("coverage", tmp_path / "placed.toml", *flags, "--grid=0.5")
    assert float(mapped["covered_direct"]) < 0.8 < 0.88 < float(mapped["covered"])
    assert float(found[0]["served"]) == pytest.approx(float(mapped["covered"]), abs=0.03)


def test_relays_go_on_walls_that_are_high_enough(tmp_path):
    (tmp_path / "low.toml").write_text("""
        area = [0, 0, 30, 10]
        radio = { scheme = "decode-forward", implementation_loss_db = 14 }
        wall = [{ from = [12, 6], to = [18, 6], material = "wood", height_m = 0.8 },
                { from = [10, 9], to = [20, 9], material = "brick" }]
        node = [{ name = "a", position = [0, 5] }, { name = "b", position = [30, 5] }]
        flow = [{ name = "f", from = "a", to = "b", rate_kbps = 1 }]
        """)
    (row,) = rows("place", tmp_path / "low.toml", "--mount=walls", "--height=2", "--grid=1",
                  "--out", tmp_path / "out")
    assert (abs(float(row["y"]) - 9), float(row["z"])) == (pytest.approx(0.102), 2)
    scored = query(tmp_path / "out", "SELECT count(*) FROM site_scores WHERE score NOT NULL")
    assert scored == [(20,)]
    assert_plots(tmp_path / "out", "score")


def test_the_search_chooses_the_height_that_sees_over_a_rack(tmp_path):
    (tmp_path / "rack.toml").write_text("""
        area = [0, -1, 20, 1]
        radio = { scheme = "decode-forward" }
        channel = { ceiling_m = 8, ceiling_material = "wood", diffraction = false, reflections = 0 }
        wall = [{ from = [10.2, -50], to = [10.2, 50], material = "metal", height_m = 4 }]
        node = [{ name = "a", position = [0, 0, 1] }, { name = "b", position = [20, 0, 1] }]
        flow = [{ name = "f", from = "a", to = "b", rate_kbps = 1 }]
        """)
    (row,) = rows("place", tmp_path / "rack.toml", "--heights=1,3,5", "--grid=2")
    assert float(row["z"]) == 5 and float(row["score"]) > 0.9 > 0.1 > float(row["score_without"])


@pytest.mark.parametrize("text", [
    "x,y\n2,0.5\n7,0\n7,5\n", 'name,x,y\nA,2,0.5\n"by the\n# ""big""\n\ndoor",7,0\nC,7,5\n',
    "\ufeffSockets\r\nName;X_m;Y_m;Z\r\nA;2;0,5;\r\nB;7;0;0\r\nC;7;5;\r\n"])
def test_relays_stand_at_listed_sites(tmp_path, text):
    (tmp_path / "sites.csv").write_text(text)
    (row,) = rows("place", CORRIDOR, "--sites", tmp_path / "sites.csv")
    assert (row["x"], row["y"], row["z"]) == ("7", "0", "0")


@pytest.mark.parametrize("rest", ["B,7,0\n", '"B",7,0\n', "B,7,0\n" * 200 + 'C",7,1\n'])
def test_an_open_quote_swallows_no_sites(tmp_path, rest):
    (tmp_path / "sites.csv").write_text('name,x,y\n"A,2,0.5\n' + rest)
    assert "sites.csv:2: a quote is not closed" in refusal(
        "place", CORRIDOR, "--sites", tmp_path / "sites.csv")


def test_a_folder_takes_no_other_sites(tmp_path):
    command = ("place", CORRIDOR, "--sites", tmp_path / "sites.csv", "--out", tmp_path / "out")
    (tmp_path / "sites.csv").write_text("x,y\n7,0\n")
    succeed(*command)
    (tmp_path / "sites.csv").write_text("x,y\n7,1\n")
    assert "sites.csv changed" in refusal(*command)


def test_python_takes_lists():
    result = coop_uwb.place(CORRIDOR, relays="auto", share=1, sites=[(2, 0.5), (7, 0)],
                            heights=[0, 0.5])
    assert list(result.summary["x"]) == [7] and math.isnan(result.summary["survives"][0])
    assert list(result["relay_counts"]["served"]) == [0, 1]


@pytest.mark.parametrize("flags, expected", [
    (("--survive=1",), "--survive: one relay has none to stand in for it"),
    (("--relays=auto", "--share=95"), "--share: 95 is out of range"),
    (("--sites=[7,0]", "--relays=2"), "--relays: there is only 1 site for 2"),
    (("--sites=[7,0]", "--mount=walls"), "--sites: relays are mounted at these or on walls"),
    (("--sites=[6,4]",), "--sites: a relay at (6, 4) stands on wall"),
    (("--sites=missing.csv",), "missing.csv"),
    (("--heights=1,two",), "--heights: 'two' is no height"),
    (("--heights=1,2", "--height=1"), "--heights: give these or one height"),
])
def test_bad_input(flags, expected):
    assert expected in refusal("place", CORRIDOR, *flags)
