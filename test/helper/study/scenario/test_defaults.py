# SPDX-License-Identifier: GPL-2.0-or-later
"""The defaults of networks and studies, and what the output says of genies."""
import pytest
from command import query, refusal, rows, succeed

LINE = """
duration_s = 0.3
area = [-1, -3, 41, 3]
node = [{name = "a", position = [0, 0]}, {name = "b", position = [30, 0]},
        {name = "r", position = [15, 1], relay = true}]
flow = [{name = "f", from = "a", to = "b", rate_kbps = 50}]
"""
RUN = ("run", "s.toml", "--runs=1")
ROUGH = ("range", "s.toml", "--precision=0.05")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.toml").write_text(LINE)


def list_rates(*flags):
    return [float(row["bit_rate_mbps"]) for row in rows(*RUN, *flags)]


def test_a_network_has_a_real_receiver_and_link_that_of_the_papers(tmp_path):
    succeed("run", "s.toml", "--out=run")
    succeed("link", "--ebn0-db=0", "--out=link")
    sql = ("SELECT value FROM parameters WHERE key IN ('radio.rake', 'cooperation.alignment') "
           "ORDER BY key")
    assert query(tmp_path / "run", sql) == [("measured",), ("selective",)]
    assert query(tmp_path / "link", sql) == [("ideal",), ("partial",)]
    assert query(tmp_path / "run", "SELECT runs FROM summary") == [(40,)]


def test_runs_that_all_succeed_do_not_prove_100_per_cent():
    (row,) = rows("run", "s.toml", "--set=node.b.position=[1,0]", "--runs=5")
    assert float(row["delivery"]) == 1
    assert float(row["delivery_low"]) == pytest.approx(0.025 ** (1 / 5), abs=1e-4)


def test_ideal_alignment_is_marked_as_a_genie():
    flags = ("--set=radio.scheme=ipc", "--sweep=cooperation.alignment=measured,ideal")
    assert [row["genie_bound"] for row in rows(*RUN, *flags)] == ["0", "1"]
    assert "ideal alignment is a genie" in succeed(*RUN, *flags)
    assert "genie" not in succeed(*RUN, flags[0])


def test_a_scheme_without_relays_ignores_their_number():
    assert len({row["range_m"] for row in rows(*ROUGH, "--sweep=cooperation.relays=0,1,2,3")}) == 1
    assert list_rates("--set=cooperation.relays=4") == list_rates() == [5]


@pytest.mark.parametrize("flags, pulses", [
    (["--set=radio.scheme=ipc", "--sweep=cooperation.relays=0,1,2,3"], 4),
    (["--set=cooperation.relays=3", "--sweep=radio.scheme=direct,decode-forward,ipc"], 4),
    (["--set=radio.scheme=balanced-isc", "--sweep=cooperation.relays=1,2"], 6),
    (["--set=radio.scheme=ipc", "--set=cooperation.relays=3", "--sweep=baseline=none,direct"], 4)])
def test_the_points_of_a_sweep_have_one_bit_rate(flags, pulses):
    rates = list_rates(*flags)
    assert rates == pytest.approx([10 / pulses] * len(rates), rel=1e-4)


def test_a_folder_takes_no_point_at_another_bit_rate():
    flags = (*RUN, "--set=radio.scheme=ipc", "--out=out")
    succeed(*flags, "--sweep=cooperation.relays=1,2")
    assert "another bit rate" in refusal(*flags, "--sweep=cooperation.relays=1,2,3")


def test_a_map_takes_the_relays_that_the_network_would(tmp_path):
    # Measured selection keeps a margin, and so pays for a relay where the genie goes direct.
    succeed("coverage", "s.toml", "--set=radio.scheme=ipc", "--grid=6", "--out=out",
            "--sweep=cooperation.selection=measured,genie")
    measured, genie = query(tmp_path / "out", """SELECT avg(delivery), avg(goodput_kbps)
        FROM coverage_cells WHERE x > 25 GROUP BY point ORDER BY point""")
    assert genie[0] < measured[0] < genie[0] + 0.01
    assert 0.95 * genie[1] < measured[1] < 0.99 * genie[1]
