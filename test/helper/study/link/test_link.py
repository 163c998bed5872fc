"""The commands link and channel, against tables from a separate model."""
import csv
import math

import pytest
from command import ROOT, assert_plots, query, refusal, rows


def read(name):
    with open(ROOT / "test" / "reference" / name, newline="") as table:
        return list(csv.DictReader(table))


ROWS = [row for name in ("cooperation", "ppm", "stoppm", "ofdm", "receivers")
        for row in read(f"{name}.csv")]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: ",".join(row.values()))
def test_reference_row(row):
    rate = "ber" if "ber" in row else "ser"
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in row.items()
             if value and key not in (rate, "stderr")]
    (found,) = rows("link", *flags, "--precision=0.025")
    expected = float(row[rate])
    error = math.hypot(float(found[f"{rate}_stderr"]), float(row["stderr"]))
    assert float(found[f"{rate}_stderr"]) <= 0.025 * float(found[rate])
    assert abs(float(found[rate]) - expected) <= 4 * error + 0.03 * expected


def test_channel_matches_the_reference_and_the_standard(tmp_path):
    found = rows("channel", "--draws=5000", "--out", tmp_path)
    for row, expected, spread_ns in zip(found, read("channel.csv"), (5.28, 8.03, 14.28, 25),
                                        strict=True):
        assert row["channel"] == expected.pop("channel")
        for column, value in expected.items():
            assert float(row[column]) == pytest.approx(float(value), rel=0.07), column
        assert float(row["rms_delay_spread_ns"]) == pytest.approx(spread_ns, rel=0.12)
    assert float(found[1]["selective_5_fingers"]) == pytest.approx(0.46, abs=0.02)
    assert query(tmp_path, "SELECT count(*) FROM channels") == [(4,)]
    assert_plots(tmp_path, "realisation", "delay-profile", "captured-energy")


def test_a_point_depends_only_on_the_seed():
    common = ("link", "--scheme=ipc", "--precision=0.03")
    alone = rows(*common, "--ebn0-db=14", "--jobs=1")
    assert alone == rows(*common, "--ebn0-db=10,14", "--jobs=3")[1:]
    assert alone != rows(*common, "--ebn0-db=14", "--seed=2")


def test_a_sweep_keeps_the_bit_rate_and_is_stored(tmp_path):
    found = rows("link", "--sweep=radio.scheme=direct,IPC", "--ebn0-db", "-5,10", "--out", tmp_path)
    assert [(row["radio.scheme"], row["ebn0_db"], row["bit_rate_mbps"]) for row in found] == [
        ("direct", "-5", "5"), ("direct", "10", "5"), ("IPC", "-5", "5"), ("IPC", "10", "5")]
    stored = query(tmp_path, "SELECT ber FROM error_rates ORDER BY point, ebn0_db")
    assert [ber for ber, in stored] == pytest.approx([float(row["ber"]) for row in found])
    assert_plots(tmp_path, "ber", "ser")


def test_eb_counts_every_node_under_both_power_rules():
    equal, each = rows("link", "--scheme=ipc", "--sweep=power=equal-total,per-device",
                       "--ebn0-db=14")
    assert float(each["ber"]) == pytest.approx(float(equal["ber"]), rel=1e-3)


def test_a_rate_too_low_to_measure_is_marked(tmp_path):
    (row,) = rows("link", "--ebn0-db=80", "--max-draws=1000", "--out", tmp_path)
    assert (row["ber"], row["converged"]) == ("0", "0")
    assert "(no errors)" in (tmp_path / "ber.svg").read_text()


@pytest.mark.parametrize("arguments, expected", [
    ("link --fingerz=3", "the nearest is '--fingers'"),
    ("link --fingers=0", "--fingers: 0 is out of range (1 to 256)"),
    ("link --scheme=icp", "--scheme: unknown value 'icp'"),
    ("link --scheme=ipc --relays=2 --pulses=2", "--pulses: ipc with relays = 2 needs at least 3"),
    ("link --scheme=balanced-isc --pulses=3", "needs a multiple of 2"),
    ("link --scheme=isc --relaying=despread", "despread needs the scheme ipc"),
    ("link --scheme=ipc --relays=3 --beta1=1.4", "must be below 1.333"),
    ("link --amplitudes=1", "positions times amplitudes must be 2"),
    ("link --positions=16 --frame-ns=5", "16 positions need a frame of 8 ns"),
    ("link --ebn0-db=10,x", "--ebn0-db: 'x' is not a number"),
    ("link --sweep=fingers=1,nan", "--sweep fingers: 'nan' is not a whole number"),
    ("link --set=radio.finger=1", "the nearest is 'radio.fingers'"),
    ("channel --channel=CM5", "--channel: unknown value 'CM5'"),
    ("lnk", "the nearest is 'link'"),
])
def test_bad_input(arguments, expected):
    assert expected in refusal(*arguments.split())


@pytest.mark.parametrize("flags", [
    "--scheme=ipc --relays=2 --ebn0-db=25",
    "--scheme=ipc --geometry=lens --alignment=none --rake=selective --ebn0-db=15",
    "--scheme=direct --channel=CM1 --ebn0-db=28",
    "--scheme=isc --rx=2 --estimation=pilots --ebn0-db=19",
    "--scheme=ofdm-repetition --channel=exponential --paths=4 --ebn0-db=12"])
def test_weighted_draws_give_what_plain_ones_give(flags):
    (plain,), (weighted,) = (rows("link", *flags.split(), f"--estimator={way}", "--precision=0.04")
                             for way in ("plain", "weighted"))
    assert (plain["weighted"], weighted["weighted"]) == ("0", "1")
    error = math.hypot(float(plain["ber_stderr"]), float(weighted["ber_stderr"]))
    assert float(weighted["ber"]) == pytest.approx(float(plain["ber"]), abs=3.5 * error)
