"""Relays that steer themselves, and walkers among walls."""
import math

import coop_uwb
import pytest
from command import ROOT, refusal, succeed

ESCORT = ROOT / "examples" / "escort.toml"
PARKED = {"node.robot.mobility": "none"}


def make_line(end=(14, 0), start=(1, 1), count=None, **settings):
    scenario = coop_uwb.Scenario({
        "duration_s": 25, "area": [-5, -9, 40, 9], "radio.scheme": "decode-forward",
        "mac.type": "aloha", "channel.los_exponent": 3, "channel.shadowing_db": 0, **settings})
    scenario.add_node("hub", position=(0, 0)).add_node("tag", position=end)
    scenario.add_node("robot", relay=True, position=start, mobility="follow", follow="up",
                      speed_mps=2, **({"count": count} if count else {}))
    return scenario.add_flow("up", "tag", "hub", rate_kbps=4, packet_bytes=50)


def list_path(result, node):
    own = result["positions"].query("node == @node").sort_values("time_s")
    return [(row.time_s, complex(row.x, row.y)) for row in own.itertuples()]


def crosses(path, start, end):
    def side(a, b, point):
        return ((point - a) * (b - a).conjugate()).imag

    return any(side(start, end, a) * side(start, end, b) < 0
               and side(a, b, start) * side(a, b, end) <= 0
               for (_, a), (_, b) in zip(path, path[1:]))


def find_top_speed(path):
    return max(abs(b - a) / (late - early) for (early, a), (late, b) in zip(path, path[1:]))


def test_it_closes_most_of_the_gap_to_a_path_that_knows_the_way():
    half = [[0, 6, -2], [7, 6, 4.5], [19, -5, 4.5], [28, -6, -4], [41, 4.5, -5], [48, 6, -2]]
    parked, known, follows = (coop_uwb.run(ESCORT, set=settings, runs=3).array("delivery")[0]
                              for settings in (PARKED, {"node.robot.waypoints": half}, {}))
    assert known > parked + 0.1
    assert follows > parked + 0.6 * (known - parked)


def test_it_keeps_to_its_speed_and_its_floor_and_does_the_same_again():
    first, again = (coop_uwb.run(ESCORT, set={"warmup_s": 3, "area": [-9, -4, 9, 9]}, runs=1)
                    for _ in range(2))
    path = list_path(first, "robot")
    assert path == list_path(again, "robot") and path[0] == (0, 2)
    assert 1.4 < find_top_speed(path) < 1.5001
    assert -4 <= min(place.imag for _, place in path) < -3.9
    assert not any(-1 <= place.real <= 3 and 3 <= place.imag <= 6 for _, place in path)
    assert not crosses(path, -7 - 2j, -7 + 2j) and not crosses(path, -7 + 2j, -4 + 2j)


def test_where_an_unheard_end_is_makes_no_difference():
    paths = [list_path(coop_uwb.run(make_line(end), runs=1), "robot")
             for end in ((9000, 0), (0, -7000))]
    assert paths[0] == paths[1]
    assert 6 < max(abs(place) for _, place in paths[0]) < 20  # it searches within the hub's reach


def test_it_finds_a_flow_of_which_it_hears_nothing_at_first():
    scenario = make_line(start=(39, 8), duration_s=70).add_wall((25, -6), (25, 10), loss_db=200)
    assert abs(list_path(coop_uwb.run(scenario, runs=1), "robot")[-1][1] - 7) < 3


def test_it_homes_in_on_ends_that_it_can_barely_hear():
    scenario = make_line(start=(70, 8), area=[-5, -20, 75, 20], duration_s=120)
    assert abs(list_path(coop_uwb.run(scenario, runs=1), "robot")[-1][1] - 7) < 3


def test_it_finds_the_corner_from_which_it_sees_both_ends():
    scenario = make_line((9, 9), (1, 0), area=[-1, -1, 10, 11], duration_s=30,
                         **{"channel.los_exponent": 2})
    scenario.add_wall((-1, 1), (8, 1), loss_db=20).add_wall((8, 1), (8, 11), loss_db=20)
    scenario.set("flow.up.start_s", 20)
    assert coop_uwb.run(scenario, set=PARKED, runs=2).array("delivery")[0] < 0.1
    assert coop_uwb.run(scenario, runs=2).array("delivery")[0] > 0.7


def test_a_team_forms_a_chain_if_packets_can_pass_along_it():
    settings = {"radio.scheme": "direct", "cooperation.max_hops": 4, "duration_s": 50}
    result = coop_uwb.run(make_line((28, 0), count=3, **settings), runs=1)
    for index, x in enumerate((21, 14, 7)):
        assert abs(list_path(result, f"robot{index}")[-1][1] - x) < 3


def test_a_team_stands_side_by_side_if_not():
    result = coop_uwb.run(make_line(count=2), runs=1)
    one, other = (list_path(result, f"robot{index}")[-1][1] for index in range(2))
    assert max(abs(one - 7), abs(other - 7)) < 2 and abs(one - other) > 0.3


def test_it_stands_where_nothing_can_be_relayed_and_in_a_study():
    result = coop_uwb.run(ESCORT, set={"baseline": "direct", "duration_s": 3}, runs=1)
    assert {place for _, place in list_path(result, "robot")} == {2}
    assert any("a follower moves only" in note for note in result.notes)
    study = coop_uwb.coverage(ESCORT, grid=14, at=20, confirm=True, runs=2)
    assert study["places"].query("node == 'robot'")[["x", "y"]].values.tolist() == [[2, 0]]


def test_settings_give_a_follower_its_start_in_any_order():
    parked = coop_uwb.Scenario.load(ESCORT).set("node.robot.waypoints", [[0, 1, 1]])
    changes = [("node.robot.position", [4, 1]), ("node.robot.mobility", "Follow")]
    for order in (changes, changes[::-1]):
        values = parked.copy().set(*order[0]).set(*order[1]).parameters
        assert (values["node.robot.mobility"], values["node.robot.position"][1]) == ("follow", "4")
    assert parked.parameters["node.robot.mobility"] == "none"


@pytest.mark.parametrize("settings, text", [
    ("node.robot.relay=false", "only a relay can follow"),
    ("node.robot.follow=telemetri", "unknown flow 'telemetri'; the nearest is 'telemetry'"),
    ("node.robot.follow=", "say which flow"),
    ("node.robot.position=[0,4]", "starts at [0, 4], inside forbidden zone 1"),
    ("node.robot.position=[20,4]", "outside the area"),
    ("node.forklift.mobility=follow", "needs a position to start from"),
    ("flow.telemetry.to=robot", "is an end of that flow"),
    ("node.robot.piconet=1", "another piconet"),
    ("cooperation.hello_interval_s=0", "hello_interval_s is 0"),
    ("area=[9000,0,9010,9] node.robot.position=[9001,1]", "can never hear 'forklift' or 'hub'"),
    ("area=[-7.1,-1,-6.9,1] node.robot.position=[-7.05,0]", "clear of the walls"),
    ("area=[-7.1,-1,-6.9,1] node.robot.mobility=random-walk", "no room")])
def test_what_cannot_work_is_refused(settings, text):
    assert text in refusal("run", ESCORT, *(f"--set={word}" for word in settings.split()))


def test_a_follower_with_waypoints_is_refused(tmp_path):
    (tmp_path / "s.toml").write_text(ESCORT.read_text().replace(
        "speed_mps", "waypoints = [[0, 1, 1]]\nspeed_mps"))
    assert "neither waypoints nor a trace" in refusal("run", tmp_path / "s.toml")


@pytest.mark.parametrize("speed, noted", [(0.02, True), (1, False)])
def test_a_speed_too_low_to_matter_is_noted(speed, noted):
    assert ("too slow to matter" in succeed(
        "run", ESCORT, "--runs=1", "--set=duration_s=8",
        f"--set=node.robot.speed_mps={speed}")) == noted


class Steer:
    def __init__(self, steer):
        self.steer = steer


def test_a_controller_in_python_is_told_what_was_heard():
    def steer(query):
        assert (query.node, query.source, query.destination) == ("robot", "tag", "hub")
        assert query.time_s >= 0 and query.team == ["robot"] and query.speed_mps == 2
        assert query.floor.area == (-5, -9, 40, 9) and not query.floor.is_free((3, 3))
        assert len(query.floor.find_way((1, 3), (5, 3))) == 4
        heard = query.ranges.get("hub")
        assert not heard or abs(heard.range_m - math.hypot(*heard.position)) < 0.6
        return (5, 3) if "tag" in query.neighbours and query.neighbours["tag"].cn0_hz else (1, 1)

    scenario = make_line(duration_s=6).forbid((2, 2), (4, 4))
    scenario.move("tag", lambda time_s: (8 + time_s, 0))
    result = coop_uwb.run(scenario, controller=Steer(steer), runs=2)
    assert list_path(result, "robot")[-1][1] == 5 + 3j


@pytest.mark.parametrize("controller, text", [
    (Steer(lambda query: 1 / 0), "motion controller raised ZeroDivisionError"),
    (Steer(lambda query: (math.nan, 0)), "expected \\(x, y\\) or None"),
    (Steer(lambda query: "up"), "expected \\(x, y\\) or None"),
    (Steer, "method steer")])
def test_a_bad_controller_raises(controller, text):
    with pytest.raises(coop_uwb.InputError, match=text):
        coop_uwb.run(ESCORT, controller=controller, runs=1)


def test_a_folder_goes_on_only_with_a_controller_of_the_same_key(tmp_path):
    def run(key, runs, **settings):
        controller = Steer(lambda query: None)
        controller.key = key
        return coop_uwb.run(ESCORT, set={"duration_s": 1, **settings}, runs=runs,
                            controller=key and controller, out=None if settings else tmp_path)

    run("1", 1)
    assert run("1", 2).array("runs")[0] == 2
    for key in ("2", None):
        with pytest.raises(coop_uwb.InputError, match="controller"):
            run(key, 2)
    assert any("controller does not apply" in note for note in run("1", 1, **PARKED).notes)


@pytest.mark.parametrize("model", ["random-waypoint", "random-walk"])
def test_walkers_go_through_doors_and_zones_and_never_through_walls(model):
    walls = [(2, 2 + 1.2j), (2 + 2.8j, 2 + 4j), (3 + 3j, 4 + 3j), (3 + 3j, 3 + 4j)]
    scenario = coop_uwb.Scenario({"duration_s": 36, "area": [0, 0, 4, 4], "mac.type": "aloha"})
    scenario.add_node("n", count=12, mobility=model).forbid((0, 0), (1, 4))
    scenario.add_flow("f", "n0", "n1", rate_kbps=0.1, packet_bytes=20)
    for start, end in walls:
        scenario.add_wall((start.real, start.imag), (end.real, end.imag))
    result = coop_uwb.run(scenario, runs=1)
    paths = [list_path(result, f"n{index}") for index in range(12)]
    assert not any(crosses(path, *wall) for path in paths for wall in walls)
    assert sum(crosses(path, 2 + 1.2j, 2 + 2.8j) for path in paths) > 6
    assert any(crosses(path, 1, 1 + 4j) for path in paths)
    assert all(0.99 < find_top_speed(path) < 1.0001 for path in paths)
    assert all(abs(place.real - 2) > 0.199 or 1.399 < place.imag < 2.601
               for path in paths for _, place in path)
