# SPDX-License-Identifier: GPL-2.0-or-later
"""Campaigns under a real mpirun."""
import subprocess

import pytest

from command import BIN, CORRIDOR, ROOT, query, succeed

MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader",
          "--mca", "pml", "ob1", "-np"]


def dump(folder):
    names = query(folder, "SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'meta'")
    return {name: sorted(query(folder, f"SELECT * FROM {name}"), key=repr) for (name,) in names}


@pytest.mark.parametrize("command", [
    ["run", CORRIDOR, "--set=duration_s=0.5", "--sweep=radio.scheme=direct,ipc", "--runs=4",
     "--precision=0.01", "--max-runs=6", "--delivery=0.5", "--set=wall.*.loss_db=2"],
    ["paths", CORRIDOR, "--sweep=channel.nlos=CM2,CM3"],
    ["place", CORRIDOR, "--share=1", "--grid=2", "--sweep=cooperation.max_hops=1,2"],
    ["trajectory", ROOT / "examples" / "inspection.toml", "--grid=3", "--set=duration_s=20"],
    ["link", "--scheme=ipc", "--precision=0.15", "--sweep=relays=1,2", "--ebn0-db=14,30"],
    ["range", ROOT / "examples" / "open-space.toml", "--precision=0.1",
     "--sweep=radio.fingers=3,5", "--confirm", "--runs=4"]], ids=lambda words: words[0])
def test_ranks_give_what_one_process_gives(tmp_path, command):
    alone = succeed(*command, "--jobs=1", "--out", tmp_path / "alone")
    words = [*MPIRUN, "3", BIN / "coop-uwb", *map(str, command), "--out", tmp_path / "ranks"]
    spread = subprocess.run(words, capture_output=True, text=True, timeout=600)
    assert (spread.returncode, spread.stdout) == (0, alone), spread.stderr
    assert dump(tmp_path / "ranks") == dump(tmp_path / "alone")


def test_bad_input_ends_all_ranks_with_one_message():
    done = subprocess.run([*MPIRUN, "3", BIN / "coop-uwb", "run", "missing.toml"],
                          capture_output=True, text=True, timeout=120)
    assert done.returncode == 2 and done.stderr.count("missing.toml") == 1


@pytest.mark.parametrize("more", [{}, {"SLURM_PTY_PORT": "4711", "PMI_SIZE": "4"},
                                  {"SLURM_PTY_PORT": "4711", "PMIX_RANK": "0"}])
def test_a_command_in_an_interactive_slurm_shell_works_alone(monkeypatch, more):
    alone = succeed("run", CORRIDOR, "--runs=1", "--set=duration_s=0.2")
    shell = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0", "SLURM_TASK_PID": "1"}
    for name, value in {**shell, **more}.items():
        monkeypatch.setenv(name, value)
    assert succeed("run", CORRIDOR, "--runs=1", "--set=duration_s=0.2") == alone
