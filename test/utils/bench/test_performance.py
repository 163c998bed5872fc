# SPDX-License-Identifier: GPL-2.0-or-later
"""The memory that a run takes, and the benchmark's output."""
import csv
import os

from command import CORRIDOR, call, query, start


def measure_peak_mb(*arguments):
    process = start("run", *arguments, "--runs=1")
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return usage.ru_maxrss / 1024


def test_memory_grows_with_neither_time_nor_much_with_nodes(tmp_path):
    def find_peak_mb(*settings):
        return measure_peak_mb(scenario, *(f"--set={text}" for text in settings))

    scenario = tmp_path / "crowd.toml"
    scenario.write_text('''area = [0, 0, 8, 8]
        node = [{name = "n", count = 6, mobility = "random-walk", relay = true}]
        flow = [{name = "f", from = "n1", to = "n2", rate_kbps = 80, packet_bytes = 100}]
        radio = {scheme = "ipc"}''')
    assert find_peak_mb("duration_s=100") < find_peak_mb("duration_s=10") + 2
    assert find_peak_mb("node.n.count=1000", "area=[0,0,100,100]", "warmup_s=0",
                        "duration_s=0.11") < 1000


def test_a_log_of_frames_is_written_as_the_run_goes(tmp_path):
    def find_peak_mb(seconds):
        return measure_peak_mb(CORRIDOR, "--log-frames", "--set=radio.scheme=direct",
                               "--set=node.sink.position=[3,0]", "--set=flow.video.rate_kbps=600",
                               "--set=mac.type=aloha", f"--set=duration_s={seconds}",
                               "--out", tmp_path / str(seconds))

    assert find_peak_mb(100) < find_peak_mb(20) + 8
    assert query(tmp_path / "100", "SELECT count(*) FROM frames")[0][0] > 90000


def test_the_benchmark_compares_decisions_and_prints_ratios():
    done = call("--case=ml-4x4", "--csv", program="coop-uwb-bench")
    found = list(csv.DictReader(done.stdout.splitlines()))
    assert done.returncode == 0, done.stderr
    assert [(row["peer"], row["target"]) for row in found] == [("IT++", "4")] * 2 + [
        ("IT++", "20")] * 2
    assert call("--case=none", program="coop-uwb-bench").returncode == 2
