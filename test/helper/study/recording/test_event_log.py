# SPDX-License-Identifier: GPL-2.0-or-later
"""The event log: what its rows hold, and that a run cut short leaves none."""
import signal
import sqlite3
import time

import pytest
from command import CORRIDOR, query, start, succeed

LOGGED = ("run", CORRIDOR, "--log-frames", "--runs=1")


def has_runs(folder):
    try:
        return (folder / "results.sqlite").exists() and bool(query(folder, "SELECT 1 FROM runs"))
    except sqlite3.OperationalError:
        return False


def test_frames_have_their_starts_and_nodes_their_heights(tmp_path):
    succeed(*LOGGED, "--set=duration_s=1", "--set=node.walker.waypoints=[[0,7,0,1],[1,7,0,2]]",
            "--out", tmp_path)
    ((count, shortest, longest),) = query(
        tmp_path, "SELECT count(*), min(time_s - start_s), max(time_s - start_s) FROM frames")
    assert count > 100 and 50e-6 < shortest <= longest < 4e-3
    track = query(tmp_path, "SELECT time_s, z FROM positions WHERE node = 'walker' AND time_s <= 1")
    assert len(track) > 2 and [z for _, z in track] == pytest.approx([1 + t for t, _ in track])


def test_a_run_that_is_cut_short_leaves_no_frames(tmp_path):
    process = start(*LOGGED, "--set=duration_s=3000", "--set=node.walker.position=[7,0]",
                    "--out", tmp_path)
    while "% (" not in (line := process.stderr.readline()) or " 0% (" in line:
        assert line, "it ended before it made any progress"
        time.sleep(0.01)
    process.send_signal(signal.SIGKILL)
    process.communicate(timeout=60)
    assert query(tmp_path, "SELECT count(*) FROM frames") == [(0,)]


def test_a_campaign_that_goes_on_has_each_frame_once(tmp_path):
    words = ("run", CORRIDOR, "--log-frames", "--runs=4", "--set=duration_s=10",
             "--set=radio.scheme=direct", "--set=node.sink.position=[3,0]", "--set=mac.type=aloha")
    process = start(*words, "--jobs=2", "--out", tmp_path / "cut")
    while process.poll() is None and not has_runs(tmp_path / "cut"):
        time.sleep(0.01)
    process.send_signal(signal.SIGKILL)
    process.communicate(timeout=60)
    succeed(*words, "--jobs=2", "--out", tmp_path / "cut")
    succeed(*words, "--jobs=1", "--out", tmp_path / "whole")
    frames = query(tmp_path / "cut", "SELECT * FROM frames")
    assert frames == query(tmp_path / "whole", "SELECT * FROM frames")
    assert [(len(frames),)] == query(tmp_path / "cut", "SELECT sum(frames) FROM runs")
