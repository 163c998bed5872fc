"""Python refuses a bad key or value at the call that gives it, and nothing that is valid."""
import numpy
import pytest
from command import CORRIDOR, ROOT, refusal

from coop_uwb import InputError, Scenario


@pytest.mark.parametrize("key, value", [
    ("radio.fingerz", 1), ("fingers", 1), ("node.walker.positon", "[1,2]"), ("node.relay", "true"),
    ("node.walker.name", "x"), ("wall.*.los_db", 3), ("layer.A.materal", "brick")])
def test_a_bad_key_gets_the_command_s_message(key, value):
    expected = refusal("run", CORRIDOR, f"--set={key}={value}").removeprefix("coop-uwb: --set")
    for origin, call in (("set", lambda: Scenario().set(key, value)),
                         ("Scenario", lambda: Scenario({key: value}))):
        with pytest.raises(InputError) as error:
            call()
        assert str(error.value) == origin + expected


@pytest.mark.parametrize("method, arguments, keys, expected", [
    ("set", ["radio.fingers", 0], {}, "radio.fingers: 0 is out of range"),
    ("set", ["radio.fingers", 2.5], {}, "not a whole number"),
    ("set", ["radio.scheme", "ipd"], {}, "nearest is 'ipc'"),
    ("set", ["radio.band_ghz", (8, 6)], {}, "high end first"),
    ("set", ["duration_s", None], {}, "duration_s: None is no number"),
    ("set", ["area", (0, 0, 1)], {}, r"area: expected \[x, y, x, y\]"),
    ("set", ["node.walker.position", "here"], {}, r"node.walker.position: expected \[x, y\]"),
    ("set", ["node.*.relay", "perhaps"], {}, r"node.\*.relay: unknown value"),
    ("set", ["node.walker.waypoints", [(2, 0, 0), (1, 0, 0)]], {}, "times must rise"),
    ("set", [3, 1], {}, "a key is text"),
    ("add_node", ["a"], {"positon": (0, 0)}, "^node 'a': unknown key .* 'node.position'"),
    ("add_node", ["a"], {"position": (0, 0, 1, 2)}, r"node.position: expected \[x, y\]"),
    ("add_node", ["a"], {"position": (0, float("nan"))}, "node.position: expected"),
    ("add_node", ["a"], {"count": None}, "node.count: None is no number"),
    ("add_node", [""], {}, "needs a name"),
    ("add_flow", ["f", "a", "b"], {"rate_kpbs": 1}, "nearest is 'flow.rate_kbps'"),
    ("add_flow", ["f", "a", "b"], {"packet_bytes": 9000}, "out of range"),
    ("add_ranging", ["r", "a", "b"], {"interval": 1}, "nearest is 'ranging.interval_s'"),
    ("add_wall", [(0, 0), (1, 1)], {"material": "concret"}, "nearest is 'concrete'"),
    ("add_wall", [(0, 0, 0), (1, 1)], {}, "wall.from: expected"),
    ("add_box", [(0, 0), (1, 1)], {"height": 2}, "nearest is 'box.height_m'"),
    ("add_layer", ["A"], {"skip": 7}, "layer.skip"),
    ("forbid", [(0, 0), 1], {}, "forbidden.to: expected"),
    ("move", ["walker", [(0, 1, 1)]], {}, "a function of the time")])
def test_a_bad_call_raises_and_changes_nothing(method, arguments, keys, expected):
    scenario = Scenario.load(CORRIDOR).move("walker", lambda t: (t / 2, 0), step_s=6)
    before = scenario.parameters
    with pytest.raises(InputError, match=expected):
        getattr(scenario, method)(*arguments, **keys)
    assert scenario.parameters == before


def test_what_depends_on_other_keys_may_come_in_any_order():
    scenario = Scenario({"node.tag*.battery_j": 5, "wall.1.material": "Drywall"})
    scenario.set("node.tag1.position", numpy.array([1, 2, 1.5])).set("radio.pulses", "AUTO")
    scenario.add_flow("up", "tag1", "hub", rate_kbps="10")
    with pytest.raises(InputError, match="matches no"):
        scenario.parameters
    scenario.add_node("tag", count=2, position=(3, 0)).add_node("hub", position="0, 0")
    values = scenario.add_wall((5, 0), (5, 1), material="steel").parameters
    assert (values["node.tag0.battery_j"], values["wall.1.material"]) == ("5", "plasterboard")


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.toml")), ids=lambda p: p.name)
def test_every_value_that_the_loader_gives_is_taken(path):
    values = Scenario.load(path).parameters
    scenario = Scenario()
    for key, value in values.items():
        scenario.set(key, value)
    assert len(values) > 50
