# SPDX-License-Identifier: GPL-2.0-or-later
"""Campaigns that go on and survive."""
import csv
import os
import resource
import shlex
import shutil
import signal
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from command import CORRIDOR, ROOT, query, refusal, rows, start, succeed

RUN = ["run", CORRIDOR, "--set=duration_s=0.5"]
SLOW = ["run", CORRIDOR, "--set=duration_s=30", "--runs=8"]
LINK = ["link", "--scheme=ipc", "--precision=0.15"]
RANGE = ["range", ROOT / "examples" / "open-space.toml", "--precision=0.1"]


def wait_for(find):
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        try:
            if found := find():
                return found
        except (sqlite3.Error, OSError):
            pass
        time.sleep(0.005)
    raise TimeoutError


def has_runs(folder):
    return (folder / "results.sqlite").exists() and query(folder, "SELECT 1 FROM runs")


def workers_of(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def change(folder, sql):
    with closing(sqlite3.connect(folder / "results.sqlite")) as database, database:
        database.execute(sql)


def assert_whole(folder):
    assert query(folder, "PRAGMA integrity_check") == [("ok",)]
    runs = query(folder, "SELECT point, run FROM runs")
    for table in ("flows", "goodput", "nodes"):
        assert query(folder, f"SELECT DISTINCT point, run FROM {table} ORDER BY 1, 2") == runs


def test_more_runs_and_values_extend_a_folder(tmp_path):
    succeed(*RUN, "--sweep=radio.scheme=ipc,isc", "--runs=2", "--out", tmp_path)
    change(tmp_path, "UPDATE nodes SET number = -1")
    more = [*RUN, "--sweep=radio.scheme=direct,ipc", "--runs=3"]
    assert rows(*more, "--out", tmp_path) == rows(*more)
    assert query(tmp_path, "SELECT label, runs FROM summary JOIN points USING (point) ORDER BY 1"
                 ) == [("direct", 3), ("ipc", 3), ("isc", 2)]
    assert query(tmp_path, "SELECT DISTINCT point, run FROM nodes WHERE number = -1") == [
        (0, 1), (0, 2), (1, 1), (1, 2)], "what was stored is not simulated again"
    assert not list(tmp_path.glob("*.old"))


def test_link_goes_on_as_if_it_had_not_stopped(tmp_path):
    succeed("link", "--scheme=ipc", "--precision=0.3", "--ebn0-db=18,36", "--out", tmp_path)
    more = [*LINK, "--ebn0-db=14,18,36"]
    assert rows(*more, "--out", tmp_path) == rows(*more)
    change(tmp_path, "UPDATE error_rates SET bits = 7")
    assert {row["bits"] for row in rows(*more, "--out", tmp_path)} == {"7"}


@pytest.mark.parametrize("ebn0_db, first, then", [(36, 1500, 4000), (6, 200, 800)])
def test_more_draws_give_what_they_give_at_once(tmp_path, ebn0_db, first, then):
    command = ["link", "--fingers=10", f"--ebn0-db={ebn0_db}"]
    rows(*command, f"--max-draws={first}", "--out", tmp_path)
    (later,) = rows(*command, f"--max-draws={then}", "--out", tmp_path)
    assert [later] == rows(*command, f"--max-draws={then}")
    assert (later["draws"], later["converged"]) == (str(then), "0")


def test_swept_levels_keep_their_labels(tmp_path):
    for values in ("5,6", "7"):
        succeed("link", "--max-draws=20", f"--sweep=ebn0_db={values}", "--out", tmp_path)
    assert query(tmp_path, "SELECT label, ebn0_db FROM error_rates JOIN points USING (point)") == [
        (f"ebn0_db = {db}", db) for db in (5, 6, 7)]


def test_a_changed_trace_is_known_by_any_path(tmp_path):
    (tmp_path / "s.toml").write_text(CORRIDOR.read_text().replace("waypoints = ", 'trace = "w" #'))
    (tmp_path / "w").write_text("0 7 0")
    flags = [RUN[2], "--runs=1", "--out", tmp_path / "out"]
    succeed("run", "./s.toml", "--sweep=radio.fingers=2", *flags, cwd=tmp_path)
    (tmp_path / "w").write_text("0 1 0")
    assert "w changed" in refusal("run", tmp_path / "s.toml", "--sweep=radio.fingers=3", *flags)


def test_a_study_does_only_the_missing_points(tmp_path):
    succeed(*RANGE, "--sweep=radio.fingers=5", "--out", tmp_path)
    change(tmp_path, "UPDATE ranges SET range_m = 123")
    first, second = rows(*RANGE, "--sweep=radio.fingers=3,5", "--out", tmp_path)
    assert float(first["range_m"]) < 20 and second["range_m"] == "123"
    (tighter,) = rows(*RANGE[:2], "--sweep=radio.fingers=5", "--precision=0.08", "--out", tmp_path)
    assert float(tighter["range_m"]) < 20


def test_other_results_are_never_mixed_in(tmp_path):
    scenario = Path(shutil.copy(CORRIDOR, tmp_path))
    trace = Path(shutil.copy(ROOT / "examples" / "corridor-walk.ns_movements", tmp_path))
    out = tmp_path / "out"
    command = ["run", scenario, RUN[2], f"--set=node.walker.trace={trace}", "--out", out,
               "--set=node.walker.trace_node=0"]
    succeed(*command, "--runs=1")
    before = (out / "results.sqlite").read_bytes()
    assert "seed 1" in refusal(*command, "--seed=2")
    assert "radio.fingers = '5'" in refusal(*command, "--set=radio.fingers=4")
    assert "pcap = 'false'" in refusal(*command, "--pcap")
    assert "command 'run'" in refusal("mask", scenario, "--out", out)
    for file in (trace, scenario):
        text = file.read_text()
        file.write_text(text.replace("0.0", "0.1") + "\n")
        assert f"{file} changed" in refusal(*command)
        file.write_text(text)
    assert (out / "results.sqlite").read_bytes() == before
    change(out, "UPDATE meta SET value = 'abc' WHERE key = 'build'")
    assert "another version or build" in refusal(*command)


@pytest.mark.parametrize("end", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_campaign_keeps_its_runs_and_goes_on(tmp_path, end):
    process = start(*SLOW, "--out", tmp_path, "--jobs=1", start_new_session=True,
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    wait_for(lambda: has_runs(tmp_path))
    process.send_signal(signal.SIGSTOP)
    assert "is busy" in refusal(*SLOW, "--out", tmp_path)
    assert "is busy" in refusal("report", tmp_path)
    process.send_signal(end)
    process.send_signal(signal.SIGCONT)
    process.communicate(timeout=60)  # which ends only once its workers have
    assert process.returncode == -end
    assert_whole(tmp_path)
    assert 0 < len(has_runs(tmp_path)) < 8
    succeed("report", tmp_path)
    assert "was cut short" in (tmp_path / "report.html").read_text()
    assert rows(*SLOW, "--out", tmp_path) == rows(*SLOW)
    assert "was cut short" not in (tmp_path / "report.html").read_text()


def test_a_full_disk_leaves_the_finished_runs(tmp_path, tmp_path_factory):
    small = tmp_path_factory.mktemp("small")
    succeed(*RUN, "--runs=1", "--out", small)
    room = (small / "results.sqlite").stat().st_size + 20_000
    command = [*RUN, "--runs=80", "--out", tmp_path]
    process = start(*command, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (room, room)))
    _, errors = process.communicate(timeout=120)
    assert process.returncode == 1 and "results.sqlite" in errors
    assert_whole(tmp_path)
    assert 0 < len(has_runs(tmp_path)) < 80
    assert rows(*command) == rows(*command[:-2])


def test_a_crash_is_recorded_and_the_rest_go_on(tmp_path):
    process = start(*SLOW, "--out", tmp_path, "--jobs=1", "--csv",
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)))
    os.kill(int(wait_for(lambda: workers_of(process))[0]), signal.SIGSEGV)
    output, errors = process.communicate(timeout=300)
    ((run, message, command),) = query(tmp_path, "SELECT run, message, command FROM failures")
    assert process.returncode == 1 and command in errors and "Segmentation" in message
    assert next(csv.DictReader(output.splitlines()))["runs"] == "7"
    (alone,) = rows(*shlex.split(command)[1:])

    succeed(*SLOW, "--out", tmp_path)
    assert query(tmp_path, "SELECT * FROM failures") == []
    assert query(tmp_path, f"SELECT sent, received FROM flows WHERE run = {run}") == [
        (int(alone["sent"]), int(alone["received"]))]


def test_precision_adds_runs(tmp_path):
    command = [*RUN, "--set=node.walker.position=[5,0]", "--runs=3", "--precision=0.15"]
    (row,) = rows(*command, "--out", tmp_path)
    assert 3 < int(row["runs"]) < 1000
    for measure in ("delivery", "goodput_kbps", "delay_ms"):
        assert float(row[measure]) - float(row[measure + "_low"]) <= 0.15 * float(row[measure])
    assert rows(*command, "--jobs=1") == [row]
    assert "reached --max-runs" in succeed(*command, "--max-runs=4")


@pytest.mark.parametrize("command, column, grid", [
    ("coverage", "covered", 0.4), ("place", "score", 3)])
def test_precision_adds_draws(command, column, grid):
    def find_margin(*more):
        (row,) = rows(command, CORRIDOR, f"--grid={grid}", "--set=radio.implementation_loss_db=9",
                      "--set=channel.nlos=CM1", *more)
        return (float(row[column]) - float(row[column + "_low"])) / float(row[column])

    wanted = 0.7 * find_margin()
    assert find_margin(f"--precision={wanted}") <= wanted
