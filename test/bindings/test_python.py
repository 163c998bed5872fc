# SPDX-License-Identifier: GPL-2.0-or-later
"""The Python module."""
import os
import pickle
import random
import signal
import subprocess
import sys
import threading
import tracemalloc

import numpy
import pytest
from command import CORRIDOR, ROOT, rows

import coop_uwb

SHORT = {"duration_s": 1}


def assert_same(result, printed):
    assert list(result.summary.columns) == list(printed[0])
    for (_, ours), theirs in zip(result.summary.iterrows(), printed, strict=True):
        for column, text in theirs.items():
            if isinstance(ours[column], str):
                assert ours[column] == text
            else:
                assert ours[column] == pytest.approx(float(text or "nan"), rel=1e-7, nan_ok=True)


def test_a_run_gives_the_command_s_numbers_every_time():
    printed = rows("run", CORRIDOR, "--set=duration_s=1", "--sweep=radio.fingers=2,5", "--runs=3")
    for _ in range(3):
        result = coop_uwb.run(CORRIDOR, set=SHORT, sweep={"radio.fingers": numpy.array([2, 5])},
                              runs=3, log_frames=True)
        assert_same(result, printed)
    assert result["flows"].groupby("radio.fingers")["sent"].sum().tolist() == [
        int(row["sent"]) for row in printed]
    assert len(result["frames"]) == result["nodes"]["frames"].sum() > 0


def test_a_long_log_of_frames_waits_on_disk_until_it_is_read():
    settings = {"radio.scheme": "direct", "node.sink.position": [3, 0], "mac.type": "aloha",
                "flow.video.rate_kbps": 600, "duration_s": 60}
    tracemalloc.start()
    result = coop_uwb.run(CORRIDOR, set=settings, runs=1, log_frames=True)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    frames = result["frames"]
    assert frames["frame"].tolist() == list(range(1, result["runs"]["frames"][0] + 1))
    assert held < 200 * len(frames)
    assert pickle.loads(pickle.dumps(result))["frames"].equals(frames)


@pytest.mark.parametrize("name, flags", [
    ("link", {"scheme": "ipc", "ebn0_db": 12}), ("channel", {"draws": 100}), ("mask", {}),
    ("range", {"precision": 0.2}), ("coverage", {"grid": 3}), ("place", {"grid": 2}),
    ("paths", {"from": "walker", "to": "sink", "at": 3})])
def test_the_other_commands_do_too(name, flags):
    scenario = [] if name in ("link", "channel") else [CORRIDOR]
    words = [f"--{key.replace('_', '-')}={value}" for key, value in flags.items()]
    result = getattr(coop_uwb, name)(*scenario, **flags)
    assert_same(result, rows(name, *scenario, *words))
    if name == "coverage":
        x, y, delivery = result.grid("delivery", direction="from")
        assert delivery.shape == (len(y), len(x)) and 0.9 < delivery.max() <= 1


def test_trajectory_gives_the_waypoints_of_the_command():
    example = coop_uwb.EXAMPLES / "inspection.toml"
    result = coop_uwb.trajectory(example, grid=3, set={"duration_s": 20})
    assert_same(result, rows("trajectory", example, "--grid=3", "--set=duration_s=20"))
    assert set(result["rival_trajectories"]["plan"]) == {"parked", "given"}


def test_a_built_scenario_with_a_path_is_stored_and_saved(tmp_path):
    name = 'a "b"\\ <ü>'
    scenario = coop_uwb.Scenario(SHORT).add_node(name, position=(0, 0)).add_node("walker")
    scenario.move("walker", lambda t: (1 + t * t, 2)).add_flow("f", name, "walker", rate_kbps=80)
    result = coop_uwb.run(scenario, runs=2, out=tmp_path / "out")
    path = result["positions"].query("node == 'walker'")
    assert path["x"].to_numpy() == pytest.approx(1 + path["time_s"].to_numpy() ** 2, abs=1e-3)
    scenario.save(tmp_path / "saved.toml")
    assert_same(result, rows("run", tmp_path / "saved.toml", "--runs=2"))
    assert coop_uwb.report(tmp_path / "out").exists()


def test_a_scenario_with_inline_lists_takes_more(tmp_path):
    path = tmp_path / "inline.toml"
    path.write_text('flow = []\nnode = [{name = "a", position = [0.1, 0]}, '
                    '{name = "b", count = 2, position = [3, 0]}]\n'
                    'radio = {scheme = "ipc"}\n')
    loaded = coop_uwb.Scenario.load(path)
    more = loaded.copy().add_node("c", position=(5, 0)).add_flow("f", "b1", "c", rate_kbps=80)
    assert loaded.parameters.items() - more.parameters.items() <= {
        ("area", loaded.parameters["area"])}
    assert coop_uwb.run(more, set=SHORT, runs=2).array("received")[0] > 0


class Policy:
    def __init__(self, choose):
        self.choose = choose

    def select(self, query):
        return self.choose(query)


def test_a_policy_chooses_the_relays():
    def find_share(choose):
        return coop_uwb.run(CORRIDOR, set=SHORT, runs=2, policy=Policy(choose)).array("relayed")[0]

    assert find_share(lambda query: []) == 0
    assert find_share(lambda query: ["walker"]) == 1
    toss = find_share(lambda query: random.choice([[], ["walker"]]))
    assert 0.3 < toss < 0.7 and toss == find_share(lambda query: random.choice([[], ["walker"]]))


def test_the_interpreter_is_told_of_each_fork_for_a_policy():
    calls = []
    os.register_at_fork(before=lambda: calls.append("before"),
                        after_in_parent=lambda: calls.append("parent"),
                        after_in_child=lambda: calls.append("child"))
    policy = Policy(lambda query: ["walker"] if calls[-2:] == ["before", "child"] else [])
    assert coop_uwb.run(CORRIDOR, set=SHORT, runs=2, policy=policy).array("relayed")[0] == 1
    assert calls == ["before", "parent"] * 2


def test_a_policy_is_told_the_scenarios_time():
    policy = Policy(lambda query: ["walker"] if query.time_s >= 0.5 else [])
    result = coop_uwb.run(CORRIDOR, set={"duration_s": 1, "warmup_s": 5}, runs=1, policy=policy)
    assert result.array("relayed")[0] == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("choose, error, text", [
    (lambda query: 1 / 0, coop_uwb.InputError, "ZeroDivisionError"),
    (lambda query: ["nobody"], coop_uwb.InputError, "nobody"),
    (lambda query: [query.source], coop_uwb.InputError, "an end of the link"),
    (lambda query: os.kill(os.getpid(), signal.SIGKILL), coop_uwb.SimulationError, "Killed")])
def test_a_bad_policy_raises(choose, error, text):
    with pytest.raises(error, match=text):
        coop_uwb.run(CORRIDOR, set=SHORT, runs=1, policy=Policy(choose))


@pytest.mark.parametrize("call, text", [
    (lambda: coop_uwb.Scenario.load("missing.toml"), "missing.toml"),
    (lambda: coop_uwb.run(CORRIDOR, set={"radio.fingerz": 1}), "radio.fingers"),
    (lambda: coop_uwb.run(CORRIDOR, set={"duration_s": float("nan")}), "duration_s"),
    (lambda: coop_uwb.run(CORRIDOR, set={"duration_s": {}}), "no number"),
    (lambda: coop_uwb.run(CORRIDOR, policy=Policy), "method select"),
    (lambda: coop_uwb.link(relay=2), "--relays"),
    (lambda: coop_uwb.range(CORRIDOR, set={"radio.noise_figure_db": 60}), "no distance")])
def test_bad_input_raises(call, text):
    with pytest.raises(coop_uwb.InputError, match=text):
        call()


def test_ctrl_c_stops_a_run_and_the_interpreter_goes_on():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        coop_uwb.run(CORRIDOR, set={"duration_s": 1e6})
    signal.signal(signal.SIGINT, before)
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
    assert coop_uwb.run(CORRIDOR, set=SHORT, runs=1).array("sent")[0] > 0


@pytest.mark.parametrize("name, text", [("mobile-relay", "lowest at"),
                                        ("own-controller", "RunAndTumble delivers"),
                                        ("compare-placements", "Best at (6.")])
def test_the_examples_run(name, text):
    done = subprocess.run([sys.executable, ROOT / "examples" / f"{name}.py"], capture_output=True,
                          text=True, timeout=600)
    assert done.returncode == 0 and text in done.stdout, done.stderr


def test_a_folder_goes_on_only_with_a_policy_of_the_same_key(tmp_path):
    class First:
        def select(self, query):
            return (candidate.relay for candidate in query.candidates[:1])

    def run(policy, name):
        return coop_uwb.run(CORRIDOR, set={"duration_s": 1}, runs=1, policy=policy,
                            out=tmp_path / name).summary

    assert run(First(), "plain").relayed[0] > 0.5
    with pytest.raises(coop_uwb.InputError, match="without a key"):
        run(First(), "plain")
    First.key = "1"
    assert run(First(), "keyed").equals(run(First(), "keyed"))
    First.key = "2"
    with pytest.raises(coop_uwb.InputError, match="policy"):
        run(First(), "keyed")
