# SPDX-License-Identifier: GPL-2.0-or-later
"""A lack of memory ends with what was too large and what would help, and loses nothing finished."""
import os
import re
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from command import BIN, CORRIDOR, ROOT, query, start

LIMIT_MB = 160
CROWD = '''duration_s = 0.01
    area = [0, 0, 5, 5]
    mac = {type = "lr-wpan"}
    node = [{name = "n", count = 2, mobility = "random-walk"}]
    flow = [{name = "f", from = "n0", to = "n1", rate_kbps = 100, packet_bytes = 50}]'''

pytestmark = pytest.mark.skipif(b"__asan_init" in (BIN / "coop-uwb").read_bytes(),
                                reason="the address sanitizer cannot start under a limit")


def run_short_of_memory(*arguments):
    """Returns the last line of a command that fails under ulimit -v."""
    process = start(*arguments, "--jobs=1",
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, [LIMIT_MB << 20] * 2))
    errors = process.communicate(timeout=300)[1]
    assert process.returncode == 1, errors
    return errors.splitlines()[-1]


@pytest.fixture
def crowd(tmp_path):
    (tmp_path / "crowd.toml").write_text(CROWD)
    return tmp_path / "crowd.toml"


def test_a_run_names_its_nodes_and_the_other_runs_are_kept(tmp_path, crowd):
    line = run_short_of_memory("run", crowd, "--runs=1", "--sweep=node.n.count=2,5000",
                               "--out", tmp_path / "out")
    assert re.search(r"out of memory at \d+ MB while \w+ up 5000 nodes and 1 flow; "
                     r"try fewer nodes \(node.NAME.count\)", line), line
    assert query(tmp_path / "out", "SELECT point FROM runs") == [(0,)]
    assert query(tmp_path / "out", "SELECT point FROM failures") == [(1,)]


def test_plots_that_fail_too_do_not_hide_the_cause(tmp_path, crowd, monkeypatch):
    (tmp_path / "gnuplot").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "gnuplot").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    assert "up 5000 nodes" in run_short_of_memory(
        "run", crowd, "--runs=1", "--sweep=node.n.count=2,5000", "--out", tmp_path / "out")


def test_loading_names_the_walls_or_the_file(tmp_path):
    walls = tmp_path / "walls.csv"
    walls.write_text("x1,y1,x2,y2\n" + "".join(f"{i},20,{i},21\n" for i in range(99000)))
    assert "out of memory while building a floor of 99" in run_short_of_memory(
        "run", CORRIDOR, f"--set=walls={walls}")
    track = tmp_path / "track.csv"
    track.write_text("time,x,y\n" + "".join(f"{i},{i % 7},{i % 3}\n" for i in range(2500000)))
    assert f"out of memory while reading {track} (" in run_short_of_memory(
        "run", CORRIDOR, f"--set=node.walker.trace={track}")


def test_a_study_names_its_cells():
    line = run_short_of_memory("coverage", ROOT / "examples" / "office.toml", "--grid=0.03")
    assert "out of memory" in line and "180000 grid cells of 0.03 m; try a larger --grid" in line


def test_a_worker_that_is_killed_is_known_by_its_stage(tmp_path, crowd):
    process = start("run", crowd, "--runs=1", "--jobs=1", "--sweep=duration_s=0.01,20000",
                    "--out", tmp_path / "out")
    while not re.search(r" 5[1-9]% \(1 of 2", line := process.stderr.readline()):
        assert line, "it ended before its second run was under way"
    (worker,) = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    os.kill(int(worker), signal.SIGKILL)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 1
    assert re.search(r"Killed, as by the kernel when it is out of memory, at \d+ MB while "
                     r"simulating 2 nodes and 1 flow for 20000 s; try", errors), errors
    assert query(tmp_path / "out", "SELECT point FROM runs") == [(0,)]


def test_python_gets_the_same_words(tmp_path, crowd):
    pytest.importorskip("coop_uwb")
    script = f'''
import resource, coop_uwb
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, [used + (80 << 20)] * 2)
for sweep in ({{"node.n.count": [5000]}}, {{"node.n.count": range(9000, 9100)}}, None):
    try:
        print(len(coop_uwb.run({str(crowd)!r}, runs=1, jobs=1, sweep=sweep).summary))
    except (MemoryError, coop_uwb.SimulationError) as error:
        print(type(error).__name__, error)'''
    worker, own, afterwards = subprocess.check_output([sys.executable, "-c", script], text=True,
                                                      timeout=300).splitlines()
    assert worker.startswith("SimulationError") and "up 5000 nodes" in worker
    assert own.startswith("MemoryError out of memory while loading") and "--sweep" in own
    assert afterwards == "1"
