# SPDX-License-Identifier: GPL-2.0-or-later
"""Overrides with wildcards, and those of walls from a file."""
from pathlib import Path

import pytest
from command import query, refusal, rows, succeed

import coop_uwb

FLOOR = """
duration_s = 0.2
walls = "walls.csv"
radio = { scheme = "ipc" }
wall = [{ from = [2, -9], to = [2, 9], material = "brick", thickness_m = 0.1 }]
forbidden = [{ from = [0, 5], to = [1, 6] }, { from = [3, 5], to = [4, 6] }]
node = [
  { name = "hub", position = [0, 0] },
  { name = "tag", count = 11, position = [5, 0] },
  { name = "h*", position = [0, 1] },
  { name = "h\u00e9", position = [0, 2] },
]
flow = [
  { name = "up1", from = "tag1", to = "hub", rate_kbps = 50 },
  { name = "up10", from = "tag10", to = "hub", rate_kbps = 50 },
]
"""
TAGS = {f"tag{i}" for i in range(11)}


@pytest.fixture(autouse=True)
def floor(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path("s.toml").write_text(FLOOR)
    Path("walls.csv").write_text("x1;y1;x2;y2;material\n3,5;-9;3,5;9;Dry wall\n4;-9;4;9;wood\n")


def load(settings: str) -> coop_uwb.Scenario:
    scenario = coop_uwb.Scenario.load("s.toml")
    for setting in settings.split():
        scenario.set(*setting.split("="))
    return scenario


def list_values(settings: str, kind: str, name: str) -> dict[str, str]:
    return {key.split(".")[1]: value for key, value in load(settings).parameters.items()
            if key.startswith(f"{kind}.") and key.endswith(f".{name}")}


@pytest.mark.parametrize("pattern, names", [
    ("*", {"hub", "h*", "h\u00e9", *TAGS}), ("tag*", TAGS), ("t?g", TAGS), ("tag1?", {"tag10"}),
    ("*1*", {"tag1", "tag10"}), ("h*", {"h*"}), ("h**", {"hub", "h*", "h\u00e9"}),
    ("h?", {"h*", "h\u00e9"})])
def test_a_pattern_sets_those_that_it_matches(pattern: str, names: set[str]) -> None:
    values = list_values(f"node.{pattern}.battery_j=7", "node", "battery_j")
    assert {name for name, value in values.items() if value == "7"} == names


def test_a_member_beats_its_group_which_beats_the_last_pattern() -> None:
    values = list_values("node.tag1.rx=5 node.tag.rx=4 node.*.rx=2 node.*b.rx=3 node.tag?.rx=6",
                         "node", "rx")
    assert [values[name] for name in ("tag1", "tag2", "hub", "h*")] == ["5", "4", "3", "2"]


def test_groups_grow_and_count_up_by_a_pattern() -> None:
    Path("walk").write_text("".join(f"0 5 {i}\n" for i in range(20)))
    values = list_values("node.t*.trace=walk node.t*.trace_node=3 node.*.count=12", "node",
                         "trace_node")
    assert (values["tag0"], values["tag11"], values["hub"]) == ("3", "14", "auto")
    assert "tag0" not in list_values("node.tag.count=0 node.tag*.rx=2 flow.*.from=h*", "node", "rx")


def test_flows_and_zones_take_patterns() -> None:
    assert list_values("flow.up1?.rate_kbps=9", "flow", "rate_kbps") == {"up1": "50", "up10": "9"}
    assert list_values("forbidden.*.to=[9,9]", "forbidden", "to") == {"1": "[9,9]", "2": "[9,9]"}


@pytest.mark.parametrize("flag, expected", [
    ("--set=node.x*.rx=2", "--set: node.x*.rx: the pattern 'x*' matches no node"),
    ("--sweep=wall.??.loss_db=1,2", "--sweep: wall.??.loss_db: the pattern '??' matches no wall"),
    ("--set=node.hu*.count=2", "matches no group"),
    ("--set=node.tag1.count=2", "a member of a group has no count"),
    ("--set=wall.4.loss_db=1", "unknown wall '4'"),
    ("--set=wall.*.loss=1", "the nearest is 'wall.*.loss_db'"),
    ("--set=wall.*.loss_db=-1", "--set wall.*.loss_db on '1': wall.loss_db: -1 is out of range"),
    ("--set=node.tag?.coordinator=true", "on 'tag1': node.coordinator: the piconet has"),
])
def test_a_bad_pattern_is_refused(flag: str, expected: str) -> None:
    assert expected in refusal("run", "s.toml", flag)


def test_a_loss_and_a_material_replace_each_other() -> None:
    values = load("wall.3.material=glass wall.*.loss_db=4").parameters
    assert [values[f"wall.{n}.material"] for n in (1, 2, 3)] == ["none", "none", "glass"]
    assert (values["wall.1.thickness_m"], values["wall.2.loss_db"]) == ("auto", "4")
    assert load("wall.*.loss_db=auto").parameters == load("").parameters
    light, heavy = (float(row["gain_db"]) for row in rows(
        "paths", "s.toml", "--from=hub", "--to=tag0", "--sweep=wall.*.loss_db=1,5"))
    assert light - heavy == pytest.approx(3 * 4)


def test_a_change_of_the_channel_model_is_noted() -> None:
    assert "statistical in place of traced" in succeed("paths", "s.toml", "--set=wall.*.loss_db=4")
    for kept in ("--set=channel.model=traced", "--set=channel.shadowing_db=1"):
        assert "in place of" not in succeed("paths", "s.toml", "--set=wall.*.loss_db=4", kept)
    assert "in place of" not in succeed("paths", "s.toml", "--set=wall.*.material=wood")
    Path("walls.csv").write_text("x1,y1,x2,y2,loss_db\n4,-9,4,9,3\n")
    assert "traced in place of" in succeed("paths", "s.toml", "--set=wall.*.material=wood")


def test_a_pattern_is_noted_only_if_it_applies_nowhere() -> None:
    command = ("run", "s.toml", "--runs=1", "--set=node.*.speed_mps=3")
    assert "node.*.speed_mps does not apply" in succeed(*command)
    assert "speed_mps" not in succeed(*command, "--set=node.tag5.mobility=random-walk")


def test_a_folder_knows_what_a_pattern_has_set(tmp_path: Path) -> None:
    out = tmp_path / "out"
    command = ("mask", "s.toml", "--out", out)
    patterns = ["--set=node.*.rx=2", "--set=node.t*.rx=3", "--set=wall.2.material=glass"]
    succeed(*command, *patterns, "--sweep=wall.*.loss_db=1,2")
    succeed(*command, *patterns, "--sweep=wall.*.loss_db=2,3")
    assert query(out, "SELECT key, value FROM parameters WHERE swept AND point = 2") == [
        ("wall.*.loss_db", "3"), ("wall.1.loss_db", "3"), ("wall.3.loss_db", "3")]
    assert "with node.tag0.rx = '3'" in refusal(*command, *patterns[::-1],
                                                "--sweep=wall.*.loss_db=2,3")


@pytest.mark.parametrize("settings, names_the_file", [
    ("wall.1.loss_db=4 node.tag*.rx=2", True), ("wall.*.height_m=2 wall.3.loss_db=4", False)])
def test_a_saved_scenario_has_the_walls_as_they_were_set(settings: str,
                                                         names_the_file: bool) -> None:
    load(settings).save("saved.toml")
    assert ("walls.csv" in Path("saved.toml").read_text()) == names_the_file
    assert rows("paths", "saved.toml") == rows(
        "paths", "s.toml", *(f"--set={setting}" for setting in settings.split()))


def test_a_placed_scenario_has_them_too() -> None:
    succeed("place", "s.toml", "--set=wall.*.loss_db=2", "--grid=6", "--out=out")
    values = coop_uwb.Scenario.load("out/placed.toml").parameters
    assert [values.get(f"wall.{n}.loss_db") for n in (1, 2, 3, 4)] == ["2", "2", "2", None]
