# SPDX-License-Identifier: GPL-2.0-or-later
"""What a large piconet spares itself changes no choice on a weak link."""
import pytest

from command import call, query


@pytest.mark.parametrize("drift_m", [0, 0.02])
def test_members_out_of_reach_leave_a_weak_links_rate_and_relay_alone(tmp_path, drift_m):
    scenario = tmp_path / "weak.toml"
    scenario.write_text(f'''duration_s = 1
        radio = {{scheme = "decode-forward", fingers = 2}}
        channel = {{los = "CM2", los_exponent = 3.2, shadowing_db = 0}}
        mac = {{retries = 0}}
        node = [{{name = "hub", position = [0, 0]}},
                {{name = "s", waypoints = [[0, 7, 0], [1, 7, {drift_m}]]}},
                {{name = "r", position = [3.5, 1], relay = true}},
                {{name = "idle", count = 2, position = [5000, 0]}}]
        flow = [{{name = "a", from = "s", to = "hub", rate_kbps = 50, packet_bytes = 200}}]''')
    done = call("run", scenario, "--sweep=node.idle.count=2,135", "--runs=20",
                "--out", tmp_path / "out")
    assert done.returncode == 0, done.stderr
    relayed = [row[0] for row in query(tmp_path / "out",
                                       "SELECT relayed FROM flows ORDER BY point, run")]
    few, many = relayed[:20], relayed[20:]
    assert 0.1 < sum(few) / 20 < 0.9
    assert sum(abs(one - other) for one, other in zip(few, many)) / 20 < 0.05
