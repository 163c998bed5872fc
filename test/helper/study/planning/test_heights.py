"""Coverage and placement work at the heights of the flows' ends, or at the one that is given."""
import re

import pytest
from command import call, query, rows

FLOWS = """
flow = [{name = "down", from = "hub", to = "tag", rate_kbps = 5},
        {name = "up", from = "desk", to = "hub", rate_kbps = 5}]
"""
FLOOR = """
duration_s = 0.3
area = [-1, -1, 8, 8]
radio = {scheme = "ipc", rake = "partial", fingers = 8, estimation = "perfect"}
channel = {nlos = "CM1"}
wall = [{from = [-1, 1], to = [6, 1], loss_db = 12}, {from = [6, 1], to = [6, 8], loss_db = 12}]
node = [{name = "hub", position = [0, 0, 3]}, {name = "tag", position = [7, 7, 1.5]},
        {name = "desk", position = [7, 5, 0.5]}, {name = "mast", position = [1, 0, 9]}]
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(FLOOR + FLOWS)
    (tmp_path / "idle.toml").write_text(FLOOR)


def raise_by(metres):
    return [f"--set=node.{name}.position=[{x},{y},{z + metres}]" for name, x, y, z in [
        ("hub", 0, 0, 3), ("tag", 7, 7, 1.5), ("desk", 7, 5, 0.5), ("mast", 1, 0, 9)]]


@pytest.mark.parametrize("words, column, expected", [
    ("coverage s.toml", "height_m", 1), ("coverage s.toml --from=desk", "height_m", 3),
    ("coverage s.toml --from=mast", "height_m", 2),
    ("coverage idle.toml --from=mast", "height_m", 9),
    ("coverage s.toml --at=1 --set=node.tag.waypoints=[[0,7,7,0],[2,7,7,5]]", "height_m", 1.5),
    ("coverage s.toml --height=0", "height_m", 0),
    ("place s.toml", "z", 2), ("place s.toml --height=2.4", "z", 2.4)])
def test_the_height_follows_the_flows_unless_it_is_given(words, column, expected):
    (row,) = rows(*words.split(), "--grid=9")
    assert float(row[column]) == expected


@pytest.mark.parametrize("words, height, score", [
    ("coverage --grid=3", "height_m", "goodput_p5_kbps"),
    ("place --grid=3 --frame-bits=1000", "z", "score"),
    ("place --grid=4.5 --objective=area", "z", "score")])
def test_a_floor_that_is_raised_whole_gives_the_same_answer(tmp_path, words, height, score):
    command, *flags = words.split()
    (low,) = rows(command, "s.toml", *flags, "--out=low")
    (high,) = rows(command, "s.toml", *flags, *raise_by(64), "--out=high", "--confirm", "--runs=20")
    assert float(high[height]) == float(low[height]) + 64
    assert float(high[score]) == float(low[score]) > 0
    rivals = "SELECT placement, score FROM comparisons"
    assert query(tmp_path / "high", rivals) == query(tmp_path / "low", rivals)
    assert float(high["network"]) > 0.2, "from the ground, nothing would arrive"


def test_cells_far_below_are_out_of_reach():
    (row,) = rows("coverage", "s.toml", "--grid=3", "--height=-200", "--confirm", "--runs=4")
    assert float(row["covered"]) == float(row["network"]) == 0


def test_candidates_and_placed_toml_have_heights(tmp_path):
    (row,) = rows("place", "s.toml", "--grid=3", "--height=2.25", "--candidate=7,0",
                  "--candidate=7,0,2.25", "--candidate=7,0,200", "--out=out")
    scores = dict(query(tmp_path / "out", "SELECT placement, score FROM comparisons"))
    assert scores["candidate 1"] == scores["candidate 2"] > scores["no relay"] + 0.1
    assert scores["candidate 3"] == pytest.approx(scores["no relay"], abs=0.02)
    placed = (tmp_path / "out/placed.toml").read_text()
    assert f"position = [{row['x']}, {row['y']}, 2.25]" in placed


def test_a_relay_may_hang_above_a_node():
    over_the_hub = ("place", "s.toml", "--set=area=[-0.5,-0.5,0.5,0.5]", "--grid=1")
    (row,) = rows(*over_the_hub, "--height=4")
    assert [float(row[axis]) for axis in "xyz"] == [0, 0, 4]
    assert "leave no cell" in call(*over_the_hub, "--height=3").stderr


@pytest.mark.parametrize("setting", ["node.tag.position=[7,7,0]", "flow.down.to=mast"])
def test_what_sets_the_height_applies(setting):
    def is_noted(*flags):
        done = call("coverage", "s.toml", "--grid=9", "--csv", f"--set={setting}", *flags)
        assert done.returncode == 0, done.stderr
        return bool(re.search(setting.partition("=")[0] + ".* not apply", done.stderr))

    assert not is_noted() and is_noted("--height=1")
