# SPDX-License-Identifier: GPL-2.0-or-later
"""The command trajectory."""
import itertools
import math
import random
import tomllib

import pytest
from command import ROOT, assert_plots, call, query, refusal, rows, succeed

ROUND = """
duration_s = 20
area = [-12, -12, 12, 12]
radio = { scheme = "decode-forward", rake = "selective" }
channel = { los_exponent = 3 }
mac = { retries = 0 }
node = [
  { name = "hub", position = [0, 0] },
  { name = "tag", waypoints = [[0, 10, -10], [10, 10, 10], [20, -10, 10]] },
  { name = "robot", relay = true, position = [4, -4] },
]
flow = [{ name = "up", from = "tag", to = "hub", rate_kbps = 10, packet_bytes = 78 }]
"""
FAST = "--set=node.robot.speed_mps=1.5"


@pytest.fixture
def scenario(tmp_path):
    path = tmp_path / "s.toml"
    path.write_text(ROUND)
    return path


def read_paths(found):
    paths = {}
    for row in found:
        paths.setdefault(row["relay"], []).append(
            [float(row[key]) for key in ("time_s", "x", "y", "z")])
    return paths


def locate(path, time):
    for (start, *a), (end, *b) in itertools.pairwise(path):
        if start <= time <= end:
            return [p + (q - p) * (time - start) / (end - start) for p, q in zip(a, b)]
    raise AssertionError(f"the path does not hold {time} s")


def measure_to_wall(x, y, wall):
    (ax, ay), (bx, by) = wall["from"], wall["to"]
    share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / math.dist((ax, ay), (bx, by)) ** 2
    share = min(max(share, 0), 1)
    return math.dist((x, y), (ax + share * (bx - ax), ay + share * (by - ay)))


def assert_feasible(text, found):
    """Walks each path in steps of 2 cm, and checks it against the scenario's own text."""
    given = tomllib.loads(text)
    nodes = {node["name"]: node for node in given["node"]}
    left, bottom, right, top = given["area"]
    for name, path in read_paths(found).items():
        assert path[0][:3] == [0, *nodes[name]["position"][:2]]
        assert path[-1][0] == given["duration_s"] and len({point[3] for point in path}) == 1
        gone = 0.0
        for (start, *a), (end, *b) in itertools.pairwise(path):
            length = math.dist(a, b)
            assert end > start and length <= nodes[name]["speed_mps"] * (end - start) + 1e-6
            steps = math.ceil(length / 0.02)
            for step in range(1, steps + 1):
                x, y, _ = (p + (q - p) * step / steps for p, q in zip(a, b))
                gone += length / steps
                assert left <= x <= right and bottom <= y <= top
                for zone in given.get("forbidden", []):
                    assert not (zone["from"][0] < x < zone["to"][0] and
                                zone["from"][1] < y < zone["to"][1])
                for wall in given.get("wall", []):
                    # It may start nearer than its clearance.
                    assert measure_to_wall(x, y, wall) > (0.199 if gone > 0.6 else 0)


def draw_floor(seed):
    """Returns a scenario with walls, a zone, two flows, and one or two robots."""
    draw = random.Random(seed)

    def spot(reach=12):
        return [round(draw.uniform(-reach, reach), 2) for _ in "xy"]

    def walk():
        return [[time, *spot(13)] for time in (0, 8, 16)]

    text = (f"duration_s = 16\narea = [-12, -12, 12, 12]\nchannel = {{ los_exponent = 3 }}\n"
            f"radio = {{ scheme = '{draw.choice(['ipc', 'decode-forward'])}', rake = 'selective' }}"
            f"\ncooperation = {{ max_hops = {draw.choice([1, 1, 3])} }}\n"
            f"[[forbidden]]\nfrom = [-3, 2]\nto = [{draw.randint(0, 9)}, {draw.randint(3, 6)}]\n"
            f"[[node]]\nname = 'hub'\nposition = {spot(5)}\n")
    for _ in range(4):
        x, y = spot(9)
        end = [x + draw.uniform(-8, 8), y + draw.uniform(-8, 8)]
        text += f"[[wall]]\nfrom = {[x, y]}\nto = {end}\nloss_db = {draw.randint(2, 10)}\n"
    for tag in "ab":
        text += (f"[[node]]\nname = '{tag}'\nwaypoints = {walk()}\n[[flow]]\nname = '{tag}'\n"
                 f"from = '{tag}'\nto = 'hub'\nrate_kbps = 5\npacket_bytes = 78\n"
                 f"start_s = {draw.choice([0, 5])}\n")
    for robot in range(1 + seed % 2):
        speed = draw.choice([0.4, 1, 3])
        text += (f"[[node]]\nname = 'r{robot}'\nrelay = true\nspeed_mps = {speed}"
                 f"\nposition = {[spot()[0], -abs(spot()[1])]}\n")
    return text


def test_the_plan_keeps_half_way_and_runs_as_it_is(scenario, tmp_path):
    out = tmp_path / "out"
    found = rows("trajectory", scenario, FAST, "--confirm", "--runs=12", "--out", out)
    assert list(found[0])[:6] == ["relay", "time_s", "x", "y", "z", "score"]
    (path,) = read_paths(found).values()
    assert len(path) <= 6, "two straight stretches need few waypoints"
    for time, half_way in ((5, (5, 0)), (10, (5, 5)), (15, (0, 5))):
        assert math.dist(locate(path, time)[:2], half_way) < 1.5
    row = found[0]
    assert float(row["score"]) > 0.985 > float(row["score_parked_high"])
    assert float(row["score_parked_low"]) > float(row["score_given_high"])
    assert row["agrees"] == "1" and abs(float(row["network"]) - float(row["fast"])) < 0.03
    assert_plots(out, "trajectory", "comparison", "delivery")
    assert "The waypoints" in (out / "report.html").read_text()

    robot = tomllib.loads((out / "planned.toml").read_text())["node"][2]
    assert robot["waypoints"] == path and "position" not in robot
    (planned,) = rows("run", out / "planned.toml", "--runs=8")
    (half_way,) = rows("run", scenario, "--runs=8",
                       "--set=node.robot.waypoints=[[0,5,-5],[10,5,5],[20,-5,5]]")
    assert float(planned["delivery"]) > float(half_way["delivery"]) - 0.02

    # The folder has the answer, so nothing is planned again.
    again = call("trajectory", scenario, FAST, "--confirm", "--runs=12", "--out", out, "--csv")
    assert again.returncode == 0 and "trajectory:" not in again.stderr
    assert query(out, "SELECT count(*) FROM trajectories") == [(len(path),)]


def test_two_paths_keep_to_a_random_floor(tmp_path):
    text = draw_floor(1)
    (tmp_path / "s.toml").write_text(text)
    found = rows("trajectory", tmp_path / "s.toml", "--grid=1.5")
    assert_feasible(text, found)
    assert len(found) > 2 * len(read_paths(found)), "some robot drives"
    score = float(found[0]["score"])
    assert score > max(float(found[0]["score_parked"]), float(found[0]["score_given"])) - 0.005


def test_the_example_goes_round_its_pit():
    example = ROOT / "examples" / "inspection.toml"
    found = rows("trajectory", example, "--grid=1")
    assert_feasible(example.read_text(), found)
    assert float(found[0]["score_low"]) > float(found[0]["score_parked_high"])


def test_a_group_parts_to_form_a_chain_for_any_number_of_jobs(scenario):
    command = ("trajectory", scenario, "--set=node.robot.count=2", "--set=node.robot.speed_mps=4",
               "--set=node.tag.position=[24,0]", "--set=area=[-2,-6,26,6]", "--grid=2",
               "--set=radio.scheme=direct", "--set=cooperation.max_hops=3")
    found = rows(*command, "--jobs=1")
    assert rows(*command, "--jobs=3") == found
    near, far = sorted(path[-1][1] for path in read_paths(found).values())
    assert abs(near - 8) < 1.5 and abs(far - 16) < 1.5
    assert float(found[0]["score"]) > float(found[0]["score_given"]) + 0.5


def test_on_a_traced_floor_it_drives_to_the_door_and_stays(tmp_path):
    text = """duration_s = 20
area = [0, 0, 16, 8]
radio = { scheme = "decode-forward", rake = "selective" }
wall = [{ from = [8, -20], to = [8, 6], material = "metal" }]
node = [{ name = "hub", position = [2, 1] }, { name = "tag", position = [14, 1] },
        { name = "robot", relay = true, position = [7.9, 1, 0.4], speed_mps = 2 }]
flow = [{ name = "up", from = "tag", to = "hub", rate_kbps = 10, packet_bytes = 78, start_s = 6 }]
"""
    (tmp_path / "s.toml").write_text(text)
    found = rows("trajectory", tmp_path / "s.toml", "--grid=1")
    assert_feasible(text, found)
    (path,) = read_paths(found).values()
    assert len(path) <= 5 and path[-1][2] > 5 and path[-1][3] == 0.4
    assert math.dist(locate(path, 7), locate(path, 20)) < 0.01
    assert float(found[0]["score"]) > 0.95 > 0.5 > float(found[0]["score_given"])


def test_a_relay_that_can_only_park_is_called_too_slow(scenario):
    text = succeed("trajectory", scenario, "--set=node.robot.speed_mps=0.1", "--grid=1")
    assert "at 0.1 m/s, 'robot' cannot keep up with a node that goes 2 m/s" in text


@pytest.mark.parametrize("command", [
    ("trajectory", "--grid=2"),
    ("run", "--runs=1", "--set=node.robot.mobility=follow", "--set=node.robot.follow=up")])
def test_a_robot_that_is_shut_in_gets_a_note(scenario, command):
    corners = [[3, -5], [5, -5], [5, -3], [3, -3], [3, -5]]
    walls = [f"[[wall]]\nfrom = {a}\nto = {b}\nloss_db = 1\n"
             for a, b in itertools.pairwise(corners)]
    for count in (3, 4):
        scenario.write_text(ROUND + "".join(walls[:count]))
        text = succeed(command[0], scenario, FAST, *command[1:])
        assert ("shut 'robot' off from the ends" in text) == (count == 4)


def test_a_sweep_notes_a_hopeless_speed_and_a_path_that_is_too_fast(scenario, tmp_path):
    text = succeed("trajectory", scenario, "--sweep=node.robot.speed_mps=0.001,1.1", "--grid=2",
                   "--set=node.robot.waypoints=[[0,5,-5],[10,5,5],[20,-5,5]]", "--out", tmp_path)
    assert "0.001, the speed is too low to matter" in text
    assert "0.001, the given path of 'robot' is faster" in text
    assert "1.1, the" not in text and "does not apply" not in text
    slow, fast = query(tmp_path, "SELECT score - score_given FROM trajectories GROUP BY point")
    assert slow[0] < -0.1 and fast[0] > -0.003
    assert (tmp_path / "planned-2.toml").exists()


def test_a_random_walk_is_planned_for_on_average(scenario, tmp_path):
    scenario.write_text(ROUND.replace('"robot"', '"r\'`<b>\\""'))
    text = succeed("trajectory", scenario, "--set=node.r'`<b>\".speed_mps=3", "--grid=2",
                   "--set=node.tag.mobility=random-waypoint", "--set=node.hub.position=[-12,12]",
                   "--out", tmp_path / "out")
    assert "where they are on average" in text
    waypoints = query(tmp_path / "out", "SELECT x, y FROM trajectories")
    assert len(waypoints) <= 4 and waypoints[-1][0] < -2 and waypoints[-1][1] > 2
    assert "<b>" not in (tmp_path / "out" / "report.html").read_text()
    succeed("mask", tmp_path / "out" / "planned.toml")


def test_a_follower_that_is_not_needed_stays_and_follows_no_more(scenario, tmp_path):
    text = succeed("trajectory", scenario, "--set=node.tag.position=[1,1]", "--grid=2",
                   "--set=node.robot.mobility=follow", "--set=node.robot.follow=up",
                   "--set=node.hub.speed_mps=2", "--out", tmp_path)
    assert "'robot' steers itself" in text
    assert "follow" not in (tmp_path / "planned.toml").read_text()
    succeed("mask", tmp_path / "planned.toml")
    assert "need none of these relays" in text and "node.hub.speed_mps does not apply" in text
    assert [line.split()[1:4] for line in text.splitlines() if line.startswith("robot")] == [
        ["0", "4", "-4"], ["20", "4", "-4"]]


@pytest.mark.parametrize("extra, flags, message", [
    ("", [], "--set node.robot.speed_mps=1.5"),
    ("", [FAST, "--set=node.robot.relay=false"], "give a node relay = true"),
    ("", [FAST, "--set=node.robot.mobility=random-walk"], "'robot' walks at random"),
    ("forbidden = [{ from = [3, -5], to = [5, -3] }]", [FAST], "inside forbidden zone 1"),
    ("", [FAST, "--set=node.robot.position=[13,0]"], "starts at [13, 0], outside the area"),
    ("", ["--set=node.robot.speed_mps=0.01"], "too low to matter"),
    ("", [FAST, "--set=radio.scheme=direct"], "uses no relay"),
    ("", [FAST, "--set=node.tag.position=[300,0]", "--grid=3"], "no place that the relays can"),
    ("", [FAST, "--grid=0.01"], "--grid: that makes"),
    (None, [FAST], "no flow")])
def test_it_says_why_there_is_nothing_to_plan(scenario, extra, flags, message):
    scenario.write_text(ROUND.partition("flow =")[0] if extra is None else ROUND + extra)
    done = call("trajectory", scenario, *flags)
    assert done.returncode == 2 and message in done.stderr.splitlines()[-1]


def test_flags_of_place_are_refused(scenario):
    assert "--relays" in refusal("trajectory", scenario, FAST, "--relays=2")
