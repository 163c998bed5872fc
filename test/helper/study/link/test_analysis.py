"""STOPPM and multiband OFDM with their analysis, through the commands."""
import math
import re

import pytest
from command import CORRIDOR, ROOT, query, refusal, rows, succeed


def test_bounds_are_printed_stored_and_drawn(tmp_path):
    stoppm, ofdm = rows("link", "--sweep=scheme=stoppm,ofdm-full-rate", "--channel=exponential",
                        "--paths=4", "--ebn0-db=12", "--bound", "--out", tmp_path)
    assert float(stoppm["ber"]) < float(stoppm["bound"])
    assert stoppm["pairwise"] == ""
    assert float(ofdm["pairwise"]) < float(ofdm["bound"]) < float(ofdm["asymptote"])
    assert query(tmp_path, "SELECT bound FROM error_rates WHERE point = 0") == [
        (pytest.approx(float(stoppm["bound"])),)]
    assert re.search(r"STOPPM, [\d.]+ Mb/s, bound", (tmp_path / "ber.svg").read_text())


def test_describe_stoppm():
    (row,) = rows("link", "--describe", "--scheme=stoppm", "--tx=3", "--rx=2", "--symbols=4",
                  "--paths=5", "--fading=nakagami", "--nakagami-m=1.4", "--channel=CM2")
    assert float(row["bit_rate_mbps"]) == pytest.approx(2 / 1.2)
    assert float(row["spectral_efficiency"]) == pytest.approx(2 / 1.2 / 2000)
    assert float(row["diversity_order"]) == pytest.approx(1.4 * 3 * 2 * 5)
    assert float(row["pulse_width_limit_ns"]) == pytest.approx(-math.log(0.99) / (0.5 * 12))


def test_describe_ofdm():
    # Two equal paths make the two subcarriers independent, and each has a squared distance of 4.
    (row,) = rows("link", "--describe", "--scheme=ofdm-repetition", "--channel=exponential",
                  "--path-powers-db=0,0")
    assert (row["spectral_efficiency"], row["diversity_order"]) == ("0.5", "2")
    assert float(row["coding_gain_db"]) == pytest.approx(10 * math.log10(4))


@pytest.mark.parametrize("scheme", ["stoppm", "ofdm-repetition"])
@pytest.mark.parametrize("channel", ["CM1", "CM2", "CM3", "CM4"])
def test_a_second_antenna_helps_on_every_model(scheme, channel):
    found = rows("link", f"--scheme={scheme}", f"--channel={channel}", "--ebn0-db=10",
                 "--sweep=fading=auto,nakagami", "--sweep=rx=1,2", "--max-draws=200")
    for one, two in (found[:2], found[2:]):
        assert 0 < float(two["ber"]) < 0.8 * float(one["ber"]) < 0.4


def test_correlation_costs_ofdm_its_antenna_diversity():
    apart, together = rows("link", "--scheme=ofdm-repetition", "--rx=2", "--ebn0-db=10",
                           "--channel=exponential", "--sweep=correlation=0,0.95")
    assert float(together["ber"]) > 3 * float(apart["ber"])


@pytest.mark.parametrize("mac", ["tdma", "aloha"])
@pytest.mark.parametrize("scheme", ["stoppm", "ofdm-repetition", "ofdm-full-rate"])
def test_the_name_and_the_antennas_are_enough(scheme, mac):
    for row in rows("run", CORRIDOR, f"--set=radio.scheme={scheme}", f"--set=mac.type={mac}",
                    "--set=radio.tx=2", "--set=radio.rx=2", "--set=node.sink.position=[1.5,0]",
                    "--set=duration_s=0.3", "--sweep=radio.fidelity=predicted,exact", "--runs=2"):
        assert float(row["delivery"]) > 0.95


def test_a_power_above_the_mask_is_noted():
    text = succeed("run", ROOT / "examples" / "outdoor-stoppm.toml", "--runs=2")
    assert "12.2 dB above the FCC mask" in text


@pytest.mark.parametrize("flags, expected", [
    ("--scheme=ipc --bound", "only stoppm and the OFDM schemes have a bound"),
    ("--scheme=stoppm --bound --rx=2 --fading=nakagami --correlation=0.5", "only with gaussian"),
    ("--scheme=stoppm --detector=fast", "stoppm has no detector 'fast'"),
    ("--scheme=stoppm --rx=4 --correlation=-0.5", "less than -0.333"),
    ("--scheme=direct --detector=energy", "direct has no detector 'energy'"),
    ("--scheme=ofdm-repetition --tx=3", "codes for 1 and 2 antennas"),
    ("--scheme=ofdm-repetition --tx=2 --spread=65", "a band has 128 subcarriers"),
    ("--scheme=ofdm-full-rate --spread=5", "no prime factors but 2 and 3"),
    ("--scheme=ofdm-full-rate --spread=16 --bound", "lists all pairs"),
    ("--scheme=ofdm-full-rate --fading=nakagami --nakagami-m=0.6 --bound", "m of 1 or more"),
    ("--scheme=ofdm-full-rate --path-powers-db=0,-3", "needs channel = exponential"),
])
def test_bad_input(flags, expected):
    assert expected in refusal("link", *flags.split())
