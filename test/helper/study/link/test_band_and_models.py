"""radio.band_ghz and the models of IEEE 802.15.4a, through the commands."""
import math
import tomllib

import coop_uwb
import pytest
from command import CORRIDOR, query, refusal, rows, succeed

LINK = ("link", "--ebn0-db=12", "--max-draws=60")


def test_the_mask_and_the_power_follow_a_swept_band(tmp_path):
    found = rows("mask", CORRIDOR, "--set=radio.pulse=band-limited", "--out", tmp_path,
                 "--sweep=radio.band_ghz=[0.25, 0.75],[3.1,10.6],[2,4]")
    for row, width_mhz in zip(found, (500, 7500, 2000), strict=True):
        assert float(row["tx_power_dbm"]) == pytest.approx(
            -41.25 + 10 * math.log10(0.75 * width_mhz), abs=1e-3)
    assert [round(float(row["margin_db"])) for row in found] == [0, 0, -10]
    ((low, high),) = query(tmp_path, "SELECT min(ghz), max(ghz) FROM spectra")
    assert low < 0.2 and high > 12.4


def test_a_higher_band_loses_more_in_free_space():
    # Equal widths have equal power, and the loss goes by the product of the band's ends.
    low, high = rows("range", CORRIDOR, "--set=radio.pulse=band-limited", "--precision=0.05",
                     "--set=radio.scheme=direct", "--set=radio.estimation=perfect",
                     "--set=channel.los_exponent=2", "--set=channel.shadowing_db=0",
                     "--sweep=radio.band_ghz=[3.1,5.1],[8,10]")
    assert float(low["range_m"]) / float(high["range_m"]) == pytest.approx(
        math.sqrt(80 / (3.1 * 5.1)), rel=0.1)


def test_the_usual_band_is_the_default():
    assert rows(*LINK, "--band-ghz=[3.1, 5.1]", "--positions=4") == rows(
        *LINK, "--positions=4", "--position-shift-ns=0.5", "--finger-spacing-ns=0.5")


def test_link_takes_the_pulse_and_the_steps_that_fit_a_band():
    (stated,) = rows(*LINK, "--band-ghz=4,4.5", "--positions=4", "--pulse=band-limited",
                     "--position-shift-ns=2", "--finger-spacing-ns=2")
    summary = coop_uwb.link(band_ghz=(4, 4.5), positions=4, ebn0_db=12, max_draws=60).summary
    assert summary["ber"][0] == pytest.approx(float(stated["ber"]), rel=1e-5)


def test_a_placed_scenario_keeps_its_band(tmp_path):
    succeed("place", CORRIDOR, "--set=radio.band_ghz=6,8.5", "--set=radio.pulse=band-limited",
            "--set=radio.estimation=perfect", "--set=radio.rake=partial", "--grid=4",
            "--set=duration_s=0.2", "--out", tmp_path)
    assert tomllib.loads((tmp_path / "placed.toml").read_text())["radio"]["band_ghz"] == [6, 8.5]


@pytest.mark.parametrize("band, problem", [
    ("[8.5, 6]", "high end first"), ("[-1, 4]", "out of range"), ("[4, 4]", "too narrow"),
    ("[4, 4.01]", "too narrow"), ("[3100, 5100]", "out of range"), ("[3e9, 5e9]", "out of range"),
    ("4", "not two"), ("[3, 4, 5]", "not two"), ("wide", "not two"), ("[]", "not two"),
    ("[nan, 5]", "not two"), ("[", "not two"),
])
def test_an_impossible_band_is_refused_by_name(band, problem):
    line = refusal("run", CORRIDOR, f"--set=radio.band_ghz={band}")
    assert "radio.band_ghz" in line and problem in line


@pytest.mark.parametrize("flags, words", [
    ("--pulse=gaussian --band-ghz=6,8", "--band-ghz: the gaussian pulse"),
    ("--scheme=ofdm-repetition --band-ghz=3.7444,4.2436", "holds none of OFDM's bands"),
    ("--scheme=ofdm-repetition --band-ghz=6,8.5 --bands=5", "holds only 4"),
    ("--scheme=stoppm --band-ghz=4,4.5 --frame-ns=1.5", "needs a frame of 2 ns"),
    ("--positions=4 --band-ghz=4,4.5 --frame-ns=7", "need a frame of 8 ns"),
])
def test_a_band_that_the_radio_cannot_use_is_refused(flags, words):
    assert words in refusal("link", *flags.split())


def test_link_takes_a_models_own_shadowing():
    own = rows(*LINK, "--channel=4A-cm9")
    assert own == rows(*LINK, "--channel=4a-CM9", "--shadowing-db=3.96")
    assert own != rows(*LINK, "--channel=4a-CM9", "--shadowing-db=3")


def test_the_profile_of_a_long_model_is_whole(tmp_path):
    (row,) = rows("channel", "--channel=4a-cm8", "--draws=64", "--out", tmp_path)
    assert row["channel"] == "4a-CM8"
    profile = query(tmp_path, "SELECT y FROM channel_curves WHERE curve = 'profile'")
    assert sum(2 * 10 ** (db / 10) for (db,) in profile) == pytest.approx(1, abs=1e-3)
